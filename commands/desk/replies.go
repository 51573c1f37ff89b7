package desk

import (
	"context"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/storage"
)

// Earlier returns what the session's chat message has already been logged as, in any log, oldest first.
func (s *Session) Earlier(ctx context.Context) ([]logbook.Entry, error) {
	if s.Occasion.Source == "" {
		return nil, nil
	}
	return s.tx.FromSource(ctx, s.Occasion.Source)
}

// Amend logs another wording of a reply in a request's thread, beside the earlier entries, which stay as they are.
// It fails with storage.ErrRepeated if the log has that wording already.
func (inc *Incident) Amend(
	ctx context.Context, thread []*order.Request, earlier []logbook.Entry, text string, edited bool,
) error {
	first := earlier[0]
	last := earlier[len(earlier)-1]
	e := inc.session.entry(logbook.Amend, text)
	e.Private = slices.ContainsFunc(earlier, func(old logbook.Entry) bool { return old.Private })
	if injury, found := logbook.FindInjury(text); found && e.Private {
		e.Text = injury.Details
	}
	known := func(old logbook.Entry) bool { return old.Text == e.Text }
	editCameFirst := first.Action == logbook.Note && !slices.ContainsFunc(earlier, known)
	switch {
	case last.Action == logbook.Retract, edited && known(last), !edited && !editCameFirst:
		return storage.ErrRepeated
	case !edited:
		e.Note = report.WordingBeforeEdit
	}
	return inc.logBesideEach(ctx, thread, earlier, e)
}

// NoteRefused logs a reply whose command was not carried out. Unlike a note, it acknowledges no alert.
// It fails with storage.ErrRepeated if the log has that wording already.
func (inc *Incident) NoteRefused(
	ctx context.Context, thread []*order.Request, earlier []logbook.Entry, text string,
) (logbook.Entry, error) {
	e := inc.session.entry(logbook.Note, text)
	e.Note = report.NotCarriedOut
	if len(earlier) > 0 {
		e.Action = logbook.Amend
		e.Private = slices.ContainsFunc(earlier, func(old logbook.Entry) bool { return old.Private })
		if earlier[len(earlier)-1].Text == text {
			return e, storage.ErrRepeated
		}
	}
	if len(thread) == 0 {
		e.Action = logbook.Log
		e.Topic = logbook.TopicActivity
		return inc.remark(ctx, e)
	}
	var last logbook.Entry
	for _, r := range thread {
		e.Subject = storage.SubjectOf(r.Number)
		var err error
		if last, err = inc.remark(ctx, e); err != nil || last.Private {
			return last, err
		}
	}
	return last, nil
}

// Retract logs that a reply was deleted in chat. It fails with storage.ErrRepeated if there is nothing to retract.
func (inc *Incident) Retract(ctx context.Context, thread []*order.Request, earlier []logbook.Entry) error {
	if len(earlier) == 0 || earlier[len(earlier)-1].Action == logbook.Retract {
		return storage.ErrRepeated
	}
	e := inc.session.entry(logbook.Retract, report.Retracted(earlier[0]))
	if e.Actor.ID == "" { // a platform need not say who deleted it
		e.Actor = earlier[0].Actor
	}
	return inc.logBesideEach(ctx, thread, earlier, e)
}

// Restore logs that a reply's deletion was undone. It fails with storage.ErrRepeated if the log has none to undo.
func (inc *Incident) Restore(ctx context.Context, thread []*order.Request, earlier []logbook.Entry) error {
	if len(earlier) == 0 || earlier[len(earlier)-1].Action != logbook.Retract {
		return storage.ErrRepeated
	}
	return inc.logBesideEach(ctx, thread, earlier, inc.session.entry(logbook.Note, report.Restored(earlier[0])))
}

// logBesideEach logs news of a reply on each of its thread's requests or, if it has none, in the desk log.
// What is private goes on the first alone, so the supervisor hears once.
func (inc *Incident) logBesideEach(
	ctx context.Context, thread []*order.Request, earlier []logbook.Entry, e logbook.Entry,
) error {
	if len(thread) == 0 {
		_, err := inc.remark(ctx, e)
		return err
	}
	if _, hurt := inc.session.findInjury(e.Text); hurt || e.Private {
		thread = thread[:1]
	}
	for _, r := range thread {
		own := slices.IndexFunc(earlier, func(old logbook.Entry) bool { return old.Request() == r.Number.String() })
		if len(thread) == 1 {
			own = 0
		}
		if err := inc.logBeside(ctx, r, earlier[max(own, 0)], e); err != nil {
			return err
		}
	}
	return nil
}

// logBeside logs news of a reply: with its first entry if that is in the thread's family, else on the thread's request.
func (inc *Incident) logBeside(ctx context.Context, thread *order.Request, first, e logbook.Entry) error {
	e.Subject = storage.SubjectOf(thread.Number)
	log, err := inc.Log(ctx, append(inc.Members(thread), thread)...)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(log, func(own logbook.Entry) bool { return slices.Equal(own.Seal.Hash, first.Seal.Hash) }) {
		e.Subject = first.Subject
		e.Ref = first.Seq
	}
	_, err = inc.remark(ctx, e)
	return err
}
