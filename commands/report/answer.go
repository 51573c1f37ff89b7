package report

import (
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Outcome is what was done, in words.
type Outcome struct {
	Entry    string           // as the log has it
	What     string           // as the answer has it
	Requests []*order.Request // whose debts the answer goes on to name
	Next     string           // whatever else is to be done or known
	More     []string         // further lines
}

func unchanged(why string) Outcome { return Outcome{What: why + ", so nothing changed"} }

// Answer returns a line that names the incident and what was recorded, then a line of warnings and
// whatever else is to be done. The view may have no incident, and asOf is zero unless a time was given.
func (v View) Answer(o Outcome, asOf miltime.Time, warnings []string) message.Message {
	what := o.What
	if !asOf.IsZero() && !strings.Contains(what, v.show(asOf)) {
		what += " (as of " + v.show(asOf) + ")"
	}
	if v.Incident != nil {
		what = v.Incident.Name + ": " + what
	}
	m := message.Say(Sentence(what), words.Join(" ", Warned(warnings), Sentence(v.debts(o.Requests)), o.Next))
	m.Line(o.More...)
	m.Tone = message.Good
	if len(warnings) > 0 {
		m.Tone = message.Waiting
	}
	return m
}

// Warned joins the first few warnings in a sentence.
func Warned(warnings []string) string {
	const most = 4
	if len(warnings) > most {
		rest := fmt.Sprintf("and %d more like these", len(warnings)-most+1)
		warnings = append(slices.Clip(warnings[:most-1]), rest)
	}
	return Sentence(words.Labelled("Warning:", strings.Join(warnings, "; ")))
}

// debts says what requests owe, without their numbers if all owe alike.
func (v View) debts(requests []*order.Request) string {
	var owed Groups
	for _, r := range requests {
		owed.Add(v.Incident.Owes(r).String(), r.Number)
	}
	if len(owed) == 1 && len(owed[0].numbers) == len(requests) {
		return words.Capital(owed[0].text)
	}
	return owed.String()
}

// Sentence ends text with a full stop, unless it is empty or has an end already.
func Sentence(text string) string {
	if text == "" || strings.ContainsAny(text[len(text)-1:], ".?!") {
		return text
	}
	return text + "."
}

// Groups says one thing of several requests: "C-1 to C-4 placed with CA-ONCC".
type Groups []group

type group struct {
	text    string
	numbers order.Numbers
}

// Add says a text of a request, unless it is empty.
func (g *Groups) Add(text string, n order.Number) {
	if i := slices.IndexFunc(*g, func(other group) bool { return other.text == text }); i >= 0 {
		(*g)[i].numbers = append((*g)[i].numbers, n)
	} else if text != "" {
		*g = append(*g, group{text, order.Numbers{n}})
	}
}

func (g Groups) String() string {
	parts := make([]string, len(g))
	for i, item := range g {
		parts[i] = item.numbers.String() + " " + item.text
	}
	return strings.Join(parts, "; ")
}

// Tally gathers what one verb did to each of its requests.
type Tally struct{ done, unchanged Groups }

// Changed says what was done to a request.
func (t *Tally) Changed(r *order.Request, text string) { t.done.Add(text, r.Number) }

// Noted is for a request that only got the words that came with the verb.
func (t *Tally) Noted(r *order.Request) { t.done.Add("note logged", r.Number) }

// Unchanged is for a request to which the verb added nothing.
func (t *Tally) Unchanged(r *order.Request) {
	t.unchanged.Add("is already "+r.Status.Word()+" and has all that", r.Number)
}

// Outcome sums the tally up, with how many members were carried along.
func (t *Tally) Outcome(requests []*order.Request, carried int) Outcome {
	what := t.done.String()
	if carried > 0 {
		what += " (with " + words.Count(carried, "subordinate") + ")"
	}
	if len(t.unchanged) > 0 {
		what = words.Join("; ", what, t.unchanged.String()+", so nothing changed there")
	}
	return Outcome{What: what, Requests: requests}
}

// AlreadyRecorded answers a command that was typed again, with what it made the first time.
func AlreadyRecorded(made string) message.Message {
	return message.Say("Already recorded, so nothing more was made. "+made,
		"If you do mean another, type it with again: yes.")
}

// Together joins the answers to two commands of one message. Buttons for one request would be ambiguous, and go.
func Together(first, next message.Message) message.Message {
	if first.String() == "" {
		return next
	}
	first.Line(next.Title)
	first.Line(next.Lines...)
	first.Sections = slices.Concat(first.Sections, next.Sections)
	first.Buttons = nil
	if next.Tone == message.Waiting {
		first.Tone = next.Tone
	}
	if next.File != nil {
		first.File = next.File
	}
	return first
}

// ReadBack gives the facts that any action can have, for an answer that must show where each word went.
func ReadBack(with, note string) string {
	return words.Join(", ", words.Labelled("spoke with", with), words.Labelled("note:", words.Clip(note, 200)))
}
