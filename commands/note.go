package commands

import (
	"context"
	"fmt"
	"regexp"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

func noteCommands() Table {
	return Table{{
		Name: "order note", Right: staff.Ask, Help: "Add a note to a request's log. Start with injury: to keep it for supervisors",
		Example: "/order C-3 note ONCC expects an answer by 1300 with: Kass", takes: manyRequests, scope: anyIncident, prose: true,
		arg: Key{Name: "text", Label: "text", required: true, long: true}, keys: []Key{keyWith, keyAt},
		button: "Note", offered: anyRequest, run: note,
	}}
}

var injuryLead = regexp.MustCompile(`(?i)^\s*[*_]*injur(?:y|ies|ed)[*_]*\s*(?:[:=：–—]|-\s)[*_]*\s*`)

func note(ctx context.Context, c *call) (message.Message, error) {
	for _, r := range c.requests {
		if err := c.note(ctx, r.Number, c.entry(logbook.Note, c.arg())); err != nil {
			return message.Message{}, err
		}
	}
	return c.say(fmt.Sprintf("%s note logged (#%d)", order.NumbersOf(c.requests), c.book.Head.Seq)), nil
}

// note logs someone's words on a request. Words about an injury go to supervisors only, and at once.
func (c *call) note(ctx context.Context, n order.Number, e logbook.Entry) error {
	e.Subject = storage.SubjectOf(n)
	text := injuryLead.ReplaceAllString(e.Text, "")
	if text == e.Text {
		c.book.Append(e)
		return nil
	}
	e.Action, e.Topic, e.Private, e.Text = logbook.Injury, logbook.TopicInjury, true, text
	return c.appendUrgent(ctx, e)
}
