package teams

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

// What a paragraph and a run cost in JSON, beyond their text.
const (
	paragraphCost = 150
	runCost       = 60
)

// limits keep a card and its buttons under 20,000 characters of JSON, which is the least that Teams has allowed.
var limits = message.Limits{Page: 14_000, Piece: 4000, Section: 60, Button: 260, Link: 200, Size: size}

func size(text string) int {
	escapes := strings.Count(text, `"`) + strings.Count(text, `\`)
	return bot.UTF16Len(text) + escapes + paragraphCost*(1+strings.Count(strings.TrimSpace(text), "\n")) +
		runCost*strings.Count(text, "{")
}

// Limits says how much fits in one message.
func (*Adapter) Limits() message.Limits { return limits }

// A set of buttons is one row, in which labels are clipped to fit. Teams would drop a seventh.
const (
	phoneWidth  = 40 // in letters
	buttonWidth = 7  // beyond its label
)

// inRows cuts some buttons into sets that fit a phone.
func inRows(buttons []message.Button) [][]message.Button {
	var rows [][]message.Button
	used := phoneWidth
	for _, b := range buttons {
		width := utf8.RuneCountInString(b.Label) + buttonWidth
		if used += width; used > phoneWidth {
			rows = append(rows, nil)
			used = width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], b)
	}
	return rows
}

// render lays out an envelope's message.
func render(e bot.Envelope) outgoing {
	if e.Plain {
		return plainText(e.Message)
	}
	return layout{}.message(e.Message, e.ID)
}

// layout draws messages for everyone's eyes or, if it is targeted, for one person's.
type layout struct{ targeted bool }

// message draws one page. A label, if it has one, is hidden in it for Find.
func (l layout) message(m message.Message, label string) outgoing {
	c := newCard(l.body(m))
	_, c.Teams.Entities = pings(m)
	if label != "" {
		c.Body[0].ID = labelPrefix + label
	}
	out := carrying(attachment{ContentType: cardType, Content: c})
	out.Summary = inert.Replace(words.Clip(m.Headline(), 150))
	return out
}

const labelPrefix = "delivery-"

// inert takes out of a text what could format it, where it cannot be put in a run.
var inert = strings.NewReplacer(
	"<", "‹", ">", "›", "[", "(", "]", ")", "{", "(",
	"*", "∗", "_", " ", "`", "'", "~", "-",
)

func (l layout) body(m message.Message) []element {
	lines := slices.Clone(m.Lines)
	var body []element
	if m.Title != "" {
		body = paragraphs(run{Text: m.Tone.Mark() + m.Title, Weight: "bolder", Size: "medium"})
	} else if len(lines) > 0 {
		lines[0] = m.Tone.Mark() + lines[0]
	}
	if text, _ := pings(m); text != "" {
		body = append(body, element{Type: "TextBlock", Spacing: "small", Text: text, Wrap: true})
	}
	body = append(body, paragraphs(run{Text: strings.Join(lines, "\n")})...)
	for _, s := range m.Sections {
		section := paragraphs(run{Text: s.Title, Weight: "bolder"})
		for _, row := range s.Rows {
			section = append(section, l.row(row)...)
		}
		body = append(body, setOff(section, len(body) > 0)...)
	}
	if m.Link != "" {
		body = append(body, paragraph(linked(run{Text: m.Link}, m.Link)))
	}
	footer := run{Text: logHead.ReplaceAllString(m.Footer, "$1\u200b$2"), Size: "small", Subtle: true}
	body = append(body, setOff(paragraphs(footer), false)...)
	for _, buttons := range inRows(m.Buttons) {
		body = append(body, l.buttons(buttons...))
	}
	if len(body) == 0 {
		return paragraphs(run{Text: "(Nothing to show.)"})
	}
	return body
}

// logHead matches the halves of a hash, which is wider than a phone unless it is given a place to break.
var logHead = regexp.MustCompile(`([[:xdigit:]]{32})([[:xdigit:]]{32})`)

func (l layout) row(row message.Row) []element {
	var runs []run
	for _, span := range row.Spans() {
		r := linked(run{Text: span.Text}, span.Link)
		if span.Strong {
			r.Weight = "bolder"
		}
		if last := len(runs) - 1; last >= 0 && runs[last] == (run{Text: runs[last].Text}) && r == (run{Text: r.Text}) {
			runs[last].Text += r.Text
		} else {
			runs = append(runs, r)
		}
	}
	out := paragraphs(runs...)
	if row.Button != nil {
		out = append(out, l.buttons(*row.Button))
	}
	return out
}

func linked(r run, address string) run {
	if address != "" {
		r.Opens = &action{Type: "Action.OpenUrl", URL: address}
	}
	return r
}

// buttons draws a set. Only a click of one kind can open a dialog, so that is settled now.
func (l layout) buttons(buttons ...message.Button) element {
	set := element{Type: "ActionSet", Spacing: "small"}
	for _, b := range buttons {
		data := &payload{Ours: pressed{Action: b.Action.Encode()}}
		drawn := action{Type: "Action.Execute", Verb: "press", Title: b.Label, Data: data}
		if b.Action.Ask {
			drawn.Type = "Action.Submit"
			drawn.Verb = ""
			data.Teams.Type = openDialog
		}
		if bot.IsPick(&b.Action) {
			data.Ours.Label = b.Label
			data.Ours.Targeted = l.targeted
		}
		if b.Primary {
			drawn.Style = "positive"
		}
		set.Actions = append(set.Actions, drawn)
	}
	return set
}

// pings returns the text that mentions those of a message's people who are on Teams, and what ties it to them.
func pings(m message.Message) (string, []mention) {
	var texts []string
	var mentions []mention
	for _, user := range bot.MentionedUsers(m, Name) {
		person := m.Mentions[slices.IndexFunc(m.Mentions, func(p chat.Person) bool { return p.ID == Name.ID(user) })]
		name := strings.ReplaceAll(inert.Replace(words.Clip(person.Name, 40)), "&", "+")
		texts = append(texts, "<at>"+name+"</at>")
		who := account{ID: asTeamsHasIt(user), Name: name}
		mentions = append(mentions, mention{Type: "mention", Text: texts[len(texts)-1], Mentioned: who})
	}
	return strings.Join(texts, ", "), mentions
}

// plainText is for a message whose card was rejected. It goes as escaped HTML, in which Markdown means nothing.
func plainText(m message.Message) outgoing {
	text, mentions := pings(m)
	m.Mentions = nil
	lines := strings.Split(html.EscapeString(m.String()), "\n")
	text = words.Join("<br>", text, strings.Join(lines, "<br>"))
	return outgoing{Type: "message", TextFormat: "xml", Text: text, Entities: mentions}
}
