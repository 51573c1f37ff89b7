package commands

import (
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

func (c *call) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}

// say returns an answer: a line that names the incident and what was recorded,
// then a line of warnings and whatever else is to be done.
func (c *call) say(recorded string, next ...string) message.Message {
	if _, backdated := c.values[keyAt.Name]; backdated && !strings.Contains(recorded, miltime.Show(c.at, c.zone())) {
		recorded += " (as of " + miltime.Show(c.at, c.zone()) + ")"
	}
	if c.book != nil && c.book.Incident != nil {
		recorded = c.book.Incident.Name + ": " + recorded
	}
	for _, stray := range c.strays {
		if slices.Contains([]string{"needed", "etd", "eta", "unit", "qty", "deliver", "by"}, stray) {
			c.warn("“%s:” is not a key of this command, so it was kept as text", stray)
		}
	}
	warnings := c.warnings
	if len(warnings) > 4 {
		warnings = append(warnings[:3:3], fmt.Sprintf("and %d more like these", len(warnings)-3))
	}
	m := message.Say(sentence(recorded), words.Join(" ", sentence(words.Labelled("Warning:", strings.Join(warnings, "; "))), words.Join(" ", next...)))
	if m.Tone = message.Good; len(warnings) > 0 {
		m.Tone = message.Waiting
	}
	return m
}

// sentence ends text with a full stop, unless it is empty or has an end already.
func sentence(text string) string {
	if text == "" || strings.ContainsAny(text[len(text)-1:], ".?!") {
		return text
	}
	return text + "."
}

// sayOwed is say, followed by what the requests owe.
func (c *call) sayOwed(recorded string, requests []*order.Request, more ...string) message.Message {
	var owed grouped
	for _, r := range requests {
		owed.add(c.book.Incident.Owes(r).String(), r.Number)
	}
	next := owed.String()
	if len(owed) == 1 && len(owed[0].numbers) == len(requests) {
		next = words.Capital(owed[0].text)
	}
	m := c.say(recorded, append([]string{sentence(next)}, more...)...)
	if len(requests) == 1 {
		m.Buttons = c.owedButtons(c.book.Incident, requests[0])
	}
	return m
}

// grouped says one thing of several requests: "C-1 to C-4 placed with CA-ONCC".
type grouped []group

type group struct {
	text    string
	numbers order.Numbers
}

func (g *grouped) add(text string, n order.Number) {
	if i := slices.IndexFunc(*g, func(other group) bool { return other.text == text }); i >= 0 {
		(*g)[i].numbers = append((*g)[i].numbers, n)
	} else if text != "" {
		*g = append(*g, group{text, order.Numbers{n}})
	}
}

func (g grouped) String() string {
	parts := make([]string, len(g))
	for i, item := range g {
		parts[i] = item.numbers.String() + " " + item.text
	}
	return strings.Join(parts, "; ")
}

// describe writes the values that differ between two states of a request, leaving some out.
func (c *call) describe(before, after *order.Request, except ...*order.Field) string {
	fields := slices.DeleteFunc(after.Set(), func(f *order.Field) bool {
		return slices.Contains(except, f) || f.Same(&before.Details, &after.Details)
	})
	return after.Describe(c.zone(), fields...)
}
