package report

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/words"
)

// Letter is a post as it is mailed. Its message has nothing private in it, and speaks of no button or command.
type Letter struct {
	Subject    string
	Message    message.Message
	Short      bool // it is for a pager, and has only its lines
	Attachment *message.File
}

// Letter writes a post for someone who is not in the chat. Its link, if it has one, is where they can answer it.
func (v View) Letter(topic message.Topic, post message.Message, at miltime.Time, link Link) Letter {
	m := post.Public()
	m.Mentions = nil
	m.Buttons = nil
	m.Link = link.URL
	switch {
	case link.URL != "":
		m.Footer = fmt.Sprintf("The link is for you alone, and works until %s. Opening it changes nothing.",
			v.show(miltime.At(link.Expires)))
	case topic == message.Confirmation && len(post.Buttons) > 0:
		m.Footer = "To acknowledge this, or to answer keep, kill or alternative, phone expanded dispatch."
	case topic == message.Escalation:
		m.Footer = "Answer this in the chat, or phone the desk."
	default:
		m.Footer = headInFooter.FindString(post.Footer)
	}
	subject := v.heading(post, at) + ": " + gist(m)
	if len(post.OnlyPrivate().Sections) > 0 {
		m.Line(v.wherePrivate())
	}
	m.Footer = words.Join("\n", m.Footer, "Replies are not read. Times are "+v.Policy.Zone.String()+".")
	return Letter{Subject: words.Clip(strings.ReplaceAll(subject, dot, ", "), longestSubject), Message: m}
}

const longestSubject = 150

// headInFooter finds the log's head in a briefing's footer. It is mailed so that a copy lives outside the database.
var headInFooter = regexp.MustCompile(logbook.HeadLabel + ".*")

func (v View) wherePrivate() string {
	where := "by direct message in the chat"
	if channel, ok := v.Incident.Bound(incident.Supervisor); ok {
		where = fmt.Sprintf("in %s on %s", channel, channel.Platform)
	}
	return "There are private details, which are never mailed. Supervisors have them " + where + ", and in the log."
}

// heading says which fire's post a letter is, and of when.
func (v View) heading(post message.Message, at miltime.Time) string {
	kind, _, _ := strings.Cut(post.Title, dot)
	return words.Join(" ", words.Clip(v.Incident.Name, 40), words.Lower(kind), v.show(at))
}

// gist returns what a post says first.
func gist(m message.Message) string {
	said := list.Filter(m.Lines, func(line string) bool { return !strings.HasPrefix(line, lateMark) })
	if len(said) > 0 {
		return words.OneLine(said[0])
	}
	if len(m.Sections) > 0 {
		return words.OneLine(m.Sections[0].Rows[0].String())
	}
	return ""
}

// textLength is how much one text message holds, which a gateway counts over the subject and the body.
const textLength = 160

// inTextAlphabet keeps a text from falling to an alphabet that holds less than half as much.
var inTextAlphabet = strings.NewReplacer(dot, ", ", "×", "x", "…", "...", "“", `"`, "”", `"`, "’", "'", "→", "to")

// ShortLetter writes a post as one text message.
func (v View) ShortLetter(post message.Message, at miltime.Time) Letter {
	m := post.Public()
	subject := inTextAlphabet.Replace(v.heading(m, at))
	body := gist(m)
	if len(m.Lines) > 0 && len(m.Sections) > 0 {
		body = words.Join(" ", Sentence(body), m.Sections[0].Named().Sorted().String())
	}
	const spare = len("() ...") // for a gateway's brackets, and the mark of a cut
	room := max(textLength-spare-utf8.RuneCountInString(subject), textLength/3)
	body = inTextAlphabet.Replace(words.Clip(inTextAlphabet.Replace(body), room))
	return Letter{Subject: subject, Message: message.Say(body), Short: true}
}
