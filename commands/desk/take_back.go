package desk

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
)

// lastLife is how long someone's last message can be undone without naming its requests.
const lastLife = 12 * time.Hour

func (s *Session) lastKey() string { return "last " + string(s.Person.ID) }

// Written returns the entries that the session has written, on each incident that one of its actions was about.
func (s *Session) Written() []logbook.Stretch {
	var stretches []logbook.Stretch
	for _, inc := range s.worked {
		if stretch := inc.book.Written(); stretch.First > 0 && !slices.Contains(stretches, stretch) {
			stretches = append(stretches, stretch)
		}
	}
	return stretches
}

// RememberLast keeps what the session has written as its person's last change, if it has written anything.
func (s *Session) RememberLast() error {
	if !s.tx.HasEntries() {
		return nil
	}
	data, err := json.Marshal(s.Written())
	if err != nil {
		return fmt.Errorf("remember a change: %w", err)
	}
	s.tx.Remember(s.lastKey(), string(data), "")
	return nil
}

// Last returns what the person's last change wrote, or refuses.
func (s *Session) Last(ctx context.Context) ([]logbook.Stretch, error) {
	data, found, err := s.Repeat(ctx, s.lastKey(), lastLife)
	if err != nil {
		return nil, err
	}
	var stretches []logbook.Stretch
	if found {
		if err := json.Unmarshal([]byte(data), &stretches); err != nil {
			return nil, fmt.Errorf("recall a change: %w", err)
		}
	}
	if len(stretches) == 0 {
		return nil, errNothingToUndo
	}
	return stretches, nil
}

var errNothingToUndo = refusal.New("Your last change is not one that can be undone, or has been already. " +
	"To undo a request's, name it: /order C-4 undo.")

// TakeBack reverses all that one message did on an incident. A request that it made is
// cancelled, since a number is never taken back, and a note is struck.
func (s *Session) TakeBack(ctx context.Context, stretch logbook.Stretch, reason string) (report.Outcome, error) {
	inc, err := s.Incident(ctx, Clues{Chain: stretch.Chain})
	if err != nil {
		return report.Outcome{}, err
	}
	entries, err := inc.book.Stretch(ctx, stretch)
	if err != nil {
		return report.Outcome{}, err
	}
	var done report.TakenBack
	err = inc.changeRequests(ctx, func(b *batch) error {
		for _, e := range slices.Backward(entries) {
			if err := b.takeBackEntry(ctx, e, reason, &done); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && done.IsEmpty() {
		err = errNothingToUndo
	}
	return done.Outcome(), err
}

func (b *batch) takeBackEntry(ctx context.Context, e logbook.Entry, reason string, done *report.TakenBack) error {
	later, err := b.book.EntriesAfter(ctx, e.Seq, e.Subject)
	if err != nil || e.CarriedBy != 0 || logbook.Reversed(later)[e.Seq] != "" {
		return err
	}
	n, _ := order.ParseNumber(e.Request()) // none if it is about something else
	isNote := e.Action == logbook.Note || e.Action == logbook.Log || e.Action == logbook.Injury
	_, isChange := logbook.LastChange([]logbook.Entry{e})
	if !isNote && (n.IsZero() || !isChange || slices.Contains(irreversible, e.Action)) {
		return nil
	}
	if err := b.checkOwn(e); err != nil {
		return err
	}
	if isNote {
		b.strike(e, b.session.entry(logbook.Strike, report.Struck(e, reason).Entry))
		done.Struck(e)
		return b.dropFollowUp(ctx, e)
	}
	r, err := b.Request(ctx, n)
	if err != nil {
		return err
	}
	if since, changed := logbook.LastChange(later); changed {
		if err := checkUndoable(r, since); err != nil {
			return err // so that nobody is told to undo what cannot be
		}
		return refusal.New("%s has worked on %s since: %s. Undo that first, or use edit.",
			since.Actor.Name, n, cmp.Or(since.Withheld().Text, report.Withheld))
	}
	if e.Creates() {
		done.Withdrawn(r)
		return b.withdraw(ctx, r, report.EnteredInError)
	}
	logs, err := b.familyLogs(ctx, r)
	if err == nil {
		err = checkUndoable(r, e)
	}
	if err == nil {
		err = b.undo(ctx, r, e, logs, reason)
	}
	done.Undone(r, e)
	return err
}

// irreversible are the changes that taking a message back leaves alone. A file is too much to take back unseen.
var irreversible = []logbook.Action{logbook.Reorder, logbook.Import}

// checkOwn refuses a recorder the undoing of what someone else did.
func (b *batch) checkOwn(e logbook.Entry) error {
	if err := b.CheckOpen(); err != nil || e.Actor.ID == b.session.Person.ID {
		return err
	}
	return b.session.Require(staff.Dispatch, "undo what someone else did")
}
