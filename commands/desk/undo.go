package desk

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// Undo reverses each request's last change, by a new entry.
func (rs Requests) Undo(ctx context.Context, reason string) (report.Outcome, error) {
	var tally report.Tally
	err := rs.Incident.changeRequests(ctx, func(b *batch) error {
		for _, r := range rs.Named {
			if slices.ContainsFunc(rs.Named, func(other *order.Request) bool { return r.Number.Under(other.Number) }) {
				continue // its parent's undo covers it
			}
			logs, err := b.familyLogs(ctx, r)
			if err != nil {
				return err
			}
			last, _ := logbook.LastChange(logs[r.Number])
			if err := cmp.Or(checkUndoable(r, last), b.checkOwn(last)); err != nil {
				return err
			}
			if err := b.undo(ctx, r, last, logs, reason); err != nil {
				return err
			}
			tally.Changed(r, report.Undone(r, last))
		}
		return nil
	})
	return tally.Outcome(rs.Named, 0), err
}

// familyLogs holds the entries of a request and of each of its members.
type familyLogs map[order.Number][]logbook.Entry

func (inc *Incident) familyLogs(ctx context.Context, r *order.Request) (familyLogs, error) {
	family := append(inc.Members(r), r)
	entries, err := inc.Log(ctx, family...)
	bySubject := map[logbook.Subject][]logbook.Entry{}
	for _, e := range entries {
		bySubject[e.Subject] = append(bySubject[e.Subject], e)
	}
	logs := familyLogs{}
	for _, member := range family {
		logs[member.Number] = bySubject[storage.SubjectOf(member.Number)]
	}
	return logs, err
}

func checkUndoable(r *order.Request, last logbook.Entry) error {
	switch {
	case last.Change[order.CameFromKey] != nil:
		return refusal.New("%s came by reassignment. "+
			"To take that back, undo it where it started: /order %s undo inc: %s.",
			r.Number, r.CameFrom.Request, r.CameFrom.Chain)
	case last.Change.Text(order.CancelReason.Name) == report.ReassignmentUndone:
		return refusal.New("%s was cancelled because its reassignment was undone, and the resource has gone back. "+
			"To bring it here again, reassign it from there.", r.Number)
	case len(last.Was) == 0:
		return refusal.New("Nothing has happened to %s since it was created, and a number is never taken back. "+
			"To withdraw it, type /order %[1]s cancel.", r.Number)
	case last.Action == logbook.Reorder:
		return refusal.New("%s was reordered as %s, and a number is never taken back. "+
			"To withdraw that, type /order %[2]s cancel.", r.Number, r.ReorderedAs)
	case last.Action == logbook.Deny:
		return refusal.New("%s was denied, which dispatch cannot undo. Reorder it instead.", r.Number)
	case last.Action == logbook.Approve && !r.TakenDown():
		return refusal.New("The last change to %s is %s's own decision (approve), which dispatch cannot undo. "+
			"Cancel it instead.", r.Number, last.Actor.Name)
	}
	return nil
}

// undo reverses one of a request's entries, and whatever its members had from it.
// Those that it carried have entries of their own to reverse. Those added since began with its values.
func (b *batch) undo(
	ctx context.Context, r *order.Request, undone logbook.Entry, logs familyLogs, reason string,
) error {
	was := map[order.Number]order.Request{r.Number: *r} // each that has gone back, as it was before that
	if err := b.revert(ctx, r, undone, reason); err != nil {
		return err
	}
	cause := cmp.Or(undone.CarriedBy, undone.Seq)
	for _, member := range b.Members(r) {
		before := *member
		log := logs[member.Number]
		carried, wasCarried := logbook.LastStanding(log, func(e logbook.Entry) bool { return e.CarriedBy == cause })
		parentWas, parentWentBack := was[member.Number.Parent()]
		parent, _ := b.book.Request(member.Number.Parent())
		var err error
		switch {
		case wasCarried && !hasMovedOn(member, carried):
			err = b.revert(ctx, member, carried, reason)
		case parentWentBack && addedAfter(log, undone) && member.FollowBack(&parentWas, parent):
			_, err = b.save(ctx, change{request: member, action: logbook.Undo, text: report.UndoneAlong(member)})
		default:
			continue
		}
		if err != nil {
			return err
		}
		was[member.Number] = before
	}
	return nil
}

// hasMovedOn reports whether a request has left the status that an entry gave it.
func hasMovedOn(r *order.Request, e logbook.Entry) bool {
	status := order.Status(e.Change.Text(order.StatusKey))
	return status != "" && status != r.Status
}

// addedAfter reports whether a log is that of a member who was put on the roster after an entry.
func addedAfter(log []logbook.Entry, e logbook.Entry) bool {
	return slices.ContainsFunc(log, func(own logbook.Entry) bool {
		return own.Action == logbook.Add && own.Seq > e.Seq
	})
}

func (b *batch) revert(ctx context.Context, r *order.Request, undone logbook.Entry, reason string) error {
	reverted, err := logbook.Revert(*r, undone)
	if err != nil {
		return fmt.Errorf("undo #%d: %w", undone.Seq, err)
	}
	*r = reverted
	_, err = b.save(ctx, change{
		request: r,
		action:  logbook.Undo,
		text:    report.Undid(undone, reason),
		undoes:  undone.Seq,
		always:  true,
	})
	return err
}

// takeBack reverses what followed from a state that a request has been taken back out of.
func (b *batch) takeBack(ctx context.Context, before, r *order.Request) error {
	if before.EmergencyRelease == words.Yes && r.EmergencyRelease != words.Yes {
		isEmergency := func(e logbook.Entry) bool { return e.Action == logbook.Emergency }
		if err := b.strikeUndone(ctx, r.Number, isEmergency); err != nil {
			return err
		}
	}
	switch {
	case before.Status == r.Status:
		return nil
	case before.Status == order.Released:
		return b.strikeFinalRelease(ctx, r)
	case before.Status == order.Reassigned && before.ReassignedTo.Chain != "":
		return b.unreceive(ctx, before.ReassignedTo)
	}
	return nil
}

// strikeUndone strikes a request's entries that told of a release, now undone.
func (inc *Incident) strikeUndone(ctx context.Context, n order.Number, told func(logbook.Entry) bool) error {
	log, err := inc.book.Entries(ctx, storage.SubjectOf(n))
	reversed := logbook.Reversed(log)
	for _, e := range log {
		if told(e) && reversed[e.Seq] == "" {
			inc.strike(e, inc.session.bareEntry(logbook.Strike, report.Struck(e, report.ReleaseUndone).Entry))
		}
	}
	return err
}

// unreceive takes back the other order's side of one reassignment, unless work has gone on there since.
func (inc *Incident) unreceive(ctx context.Context, to order.Ref) error {
	other, err := inc.session.open(ctx, to.Chain, to.Request)
	if err != nil {
		return err
	}
	if err := other.CheckOpen(); err != nil {
		return err
	}
	r, err := other.Request(ctx, to.Request)
	if err != nil {
		return err
	}
	logs, err := other.familyLogs(ctx, r)
	if err != nil {
		return err
	}
	last, _ := logbook.LastChange(logs[r.Number])
	if last.Change[order.CameFromKey] == nil {
		return refusal.New("%s has worked on %s %s since the reassignment. Undo that there first.",
			last.Actor.Name, other.Header().Name, r.Number)
	}
	return other.changeRequests(ctx, func(b *batch) error {
		if last.Creates() {
			return b.withdraw(ctx, r, report.ReassignmentUndone)
		}
		return b.undo(ctx, r, last, logs, "")
	})
}

// withdraw cancels a request that should not have been made, since a number is never taken back.
// A member that came by a reassignment goes only when that one is undone.
func (b *batch) withdraw(ctx context.Context, r *order.Request, reason string) error {
	c := change{request: r, action: logbook.Cancel, text: "cancelled: " + reason, together: true}
	c.steps = []*order.Step{order.Cancel}
	c.act = order.Act{Stamp: b.session.stamp()}
	c.leave = func(member *order.Request) bool { return !member.CameFrom.IsZero() }
	r.Status = order.Cancelled
	r.EndedAt = c.act.At
	r.CancelledBy = b.session.Person.Name
	r.CancelReason = reason
	_, err := b.save(ctx, c)
	return err
}
