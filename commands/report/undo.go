package report

import (
	"fmt"
	"maps"
	"slices"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// UndoButtons returns a button that takes back each stretch of entries.
func UndoButtons(stretches []logbook.Stretch) []message.Button {
	buttons := make([]message.Button, len(stretches))
	for i, stretch := range stretches {
		arg := fmt.Sprintf("%d %d", stretch.First, stretch.Last)
		buttons[i].Label = "Undo"
		buttons[i].Action = message.Action{Command: CommandTakeBack, Incident: stretch.Chain, Arg: arg}
		if len(stretches) > 1 {
			buttons[i].Label = "Undo on " + string(stretch.Chain)
		}
	}
	return buttons
}

// EnteredInError is why a request is cancelled when the message that made it is undone.
const EnteredInError = "entered in error"

// TakenBack gathers what undoing a message did, from its last entry to its first.
type TakenBack struct {
	requests map[order.Number]string
	struck   []string
}

// Undone is for a change to a request.
func (t *TakenBack) Undone(r *order.Request, e logbook.Entry) { t.say(r, Undone(r, e)) }

// Withdrawn is for a request that the message made.
func (t *TakenBack) Withdrawn(r *order.Request) {
	t.say(r, "cancelled as "+EnteredInError+", since a number is never taken back")
}

func (t *TakenBack) say(r *order.Request, text string) {
	if t.requests == nil {
		t.requests = map[order.Number]string{}
	}
	t.requests[r.Number] = text
}

// Struck is for a note.
func (t *TakenBack) Struck(e logbook.Entry) { t.struck = append(t.struck, fmt.Sprintf("#%d", e.Seq)) }

// IsEmpty reports whether nothing was done.
func (t *TakenBack) IsEmpty() bool { return len(t.requests)+len(t.struck) == 0 }

// Outcome sums it up.
func (t *TakenBack) Outcome() Outcome {
	var groups Groups
	for _, n := range slices.SortedFunc(maps.Keys(t.requests), order.Number.Compare) {
		groups.Add(t.requests[n], n)
	}
	return Outcome{What: words.Join("; ", groups.String(), words.Labelled("struck entry", words.And(t.struck)))}
}

// UndoneAlong is the entry of a member that loses what it had from its parent's undone change.
func UndoneAlong(r *order.Request) string {
	return "Back to " + r.Status.Word() + ", along with " + r.Number.Parent().String()
}

// Undone answers for a request whose last change was undone.
func Undone(r *order.Request, e logbook.Entry) string {
	return fmt.Sprintf("is %s again: undid %s", r.Status.Word(), quoteEntry(e))
}
