package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/schedule"
	"dispatchbot/internal/words"
)

// Routine is one of an incident's scheduled posts.
type Routine struct {
	Topic    message.Topic
	Schedule schedule.Schedule
	Next     miltime.Time
}

// Header shows Blocks 1 to 11, and how the incident is set up.
func (v View) Header(routines []Routine, head logbook.Head) message.Message {
	inc := v.Incident
	m := message.Message{Title: inc.Title(), Footer: logHead(head)}
	m.Line(words.Join(dot, "Opened "+inc.Opened.ShowYear(v.Policy.Zone), words.Labelled("CLOSED", v.show(inc.Closed))))
	m.Line(v.HeaderOwed())
	var header, posts, channels, blocks []string
	for _, s := range incident.Settings {
		if shownElsewhere := slices.Contains([]string{"name", "briefing", "confirmation"}, s.Key); !shownElsewhere {
			header = append(header, words.Labelled(words.Capital(s.Label)+":", s.Show(inc)))
		}
	}
	for _, r := range routines {
		when := words.Capital(string(r.Topic)) + ": " + r.Schedule.Said()
		posts = append(posts, words.Join(dot, when, words.Labelled("next", v.show(r.Next))))
	}
	for _, b := range inc.Bindings {
		channels = append(channels, fmt.Sprintf("%s: %s on %s", b.Purpose, b.Channel, b.Channel.Platform))
	}
	for _, m := range inc.Mailings {
		channels = append(channels, fmt.Sprintf("%s: mail to %s", m.Purpose, mailing(m)))
	}
	for _, b := range inc.Blocks {
		blocks = append(blocks, b.String()+": "+b.Holder)
	}
	m.Add("header", "Order header", message.Rows(header...))
	m.Add("schedules", "Scheduled posts", message.Rows(posts...))
	m.Add("channels", "Channels", message.Rows(channels...))
	m.Add("offices", "Ordering channels", v.offices())
	m.Add("blocks", "Reserved numbers", message.Rows(blocks...))
	return m
}

func headerDebts(inc *incident.Incident) string {
	var labels []string
	for _, s := range inc.Owed() {
		labels = append(labels, s.Label)
	}
	return words.And(labels)
}

// HeaderOwed says what the header owes, if anything, and how to supply it.
func (v View) HeaderOwed() string {
	var keys []string
	for _, s := range v.Incident.Owed() {
		keys = append(keys, s.Key+": …")
	}
	if len(keys) == 0 {
		return ""
	}
	return "The order header owes its " + headerDebts(v.Incident) + ". A supervisor types /incident set " +
		strings.Join(keys, " ")
}

// HeaderNeeds is the entry for what requests have made the header need.
func (v View) HeaderNeeds() string {
	return "The order header now needs " + words.And(v.Incident.Needs())
}

// Opened says that the incident has been opened.
func (v View) Opened() Outcome {
	inc := v.Incident
	what := fmt.Sprintf("opened as %s (%d) at %s, in %s. This is its main channel",
		inc.Number, inc.Number.Year, v.show(inc.Opened), inc.Zone)
	return Outcome{
		Entry: "Opened " + inc.Title(),
		What:  what + words.Labelled(". Coordinates", inc.Coordinates.String()),
		Next:  v.HeaderOwed(),
	}
}

// HeaderSet says how the header differs from before. If it does not, the outcome has no entry.
func (v View) HeaderSet(before *incident.Incident) Outcome {
	var changes []string
	for _, s := range incident.Settings {
		was := s.Show(before)
		if now := s.Show(v.Incident); now != was {
			changes = append(changes, s.Label+" "+words.Join(" → ", was, cmp.Or(now, "(none)")))
		}
	}
	o := unchanged("that is how it was already set")
	if text := strings.Join(changes, ", "); text != "" {
		o = Outcome{Entry: "Set " + text, What: "set " + text}
	}
	o.Next = v.HeaderOwed()
	return o
}

// Reserved says that someone else issues a block of numbers.
func Reserved(block order.Block) Outcome {
	text := block.String() + " reserved for " + block.Holder
	return Outcome{Entry: text, What: text, Next: "We number around them."}
}

// Bound says that a channel has a purpose.
func Bound(channel chat.Channel, purpose incident.Purpose) Outcome {
	o := Outcome{
		Entry: fmt.Sprintf("Bound %s as %s", channel, purpose),
		What:  fmt.Sprintf("this is now its %s channel", purpose),
	}
	if purpose == incident.Supervisor {
		o.Next = "Injury details are posted here, so keep it to supervisors."
	}
	return o
}

// Using says that someone has chosen the incident for their commands.
func (v View) Using() Outcome {
	return Outcome{
		Entry: "Works on " + v.Incident.Title(),
		What:  "your commands now mean this incident, wherever the channel does not say",
	}
}

// LooseEnds is what stands between an incident and its closing. Each is empty if there is none.
type LooseEnds struct{ Unfinished, Owed, Unrelayed string }

// LooseEnds names the live requests that are unfinished, owe documentation, or were never relayed.
func (v View) LooseEnds(live []*order.Request) LooseEnds {
	var unfinished, owed, unrelayed Groups
	for _, r := range live {
		if !r.Finished() && r.Listed(v.Find) {
			unfinished.Add("("+r.Status.Word()+")", r.Number)
		}
		debts := v.Incident.Owes(r)
		if debts.Relay {
			unrelayed.Add("never relayed", r.Number)
		}
		owed.Add(words.Labelled("owes", words.And(debts.Documentation())), r.Number)
	}
	return LooseEnds{
		Unfinished: unfinished.String(),
		Owed:       words.Join("; ", owed.String(), words.Labelled("the header owes", headerDebts(v.Incident))),
		Unrelayed:  words.Clip(unrelayed.String(), 300),
	}
}

// Closed says that the incident has been closed, waiving what was owed if anything was.
func (v View) Closed(owed, waiver string) Outcome {
	text := "closed"
	if owed != "" {
		text += ", waiving what is owed (" + owed + "): " + waiver
	}
	return Outcome{
		Entry: words.Capital(text),
		What:  words.Clip(text, 600),
		Next: "Its scheduled posts stop, and it takes notes only. " +
			"For the final package, type /incident export package inc: " + string(v.Incident.Chain()),
	}
}

// Reopened says that the incident is open again.
func Reopened() Outcome {
	return Outcome{Entry: "Reopened", What: "reopened, and its scheduled posts start again"}
}

// IncidentLine is an incident as a list of them has it.
type IncidentLine struct {
	Name               string
	Chain              logbook.Chain
	Open, Here, Chosen bool
}

func (l IncidentLine) String() string { return l.Name + " (" + string(l.Chain) + ")" }

// Incidents lists the incidents.
func Incidents(incidents []IncidentLine) message.Message {
	if len(incidents) == 0 {
		return message.Say("There are no incidents yet. A supervisor opens one with /incident open NUMBER NAME.")
	}
	var open, closed []string
	for _, inc := range incidents {
		text := inc.String()
		if inc.Here {
			text += dot + "bound to this channel"
		}
		if inc.Chosen {
			text += dot + "your choice"
		}
		if inc.Open {
			open = append(open, text)
		} else {
			closed = append(closed, text)
		}
	}
	m := message.Message{Title: "Incidents"}
	m.Add("open", "Open", message.Rows(open...))
	m.Add("closed", "Closed", message.Rows(closed...))
	return m
}

// File hands over a file of the record as it stands.
func (v View) File(file message.File, head logbook.Head) message.Message {
	m := message.Say(v.Incident.Name + " as of " + v.show(v.Now) + ".")
	m.Tone = message.Good
	m.Footer = logHead(head)
	m.File = &file
	return m
}
