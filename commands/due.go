package commands

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/schedule"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

// lateAfter is how long after its slot a post is marked late.
const lateAfter = 2 * time.Minute

// routine is a post that goes out on a schedule.
type routine struct {
	topic    message.Topic
	purpose  incident.Purpose
	schedule schedule.Schedule
	write    func(context.Context, *storage.Tx, *storage.Book) (message.Message, error)
}

func (e *Engine) routines(inc *incident.Incident) []routine {
	return []routine{
		{message.Confirmation, incident.Confirmations, inc.Confirmation.Or(e.config.Confirmation), e.confirmation},
		{message.Briefing, incident.Supervisor, inc.Briefing.Or(e.config.Briefing),
			func(ctx context.Context, tx *storage.Tx, b *storage.Book) (message.Message, error) {
				return e.briefing(ctx, tx, b, "")
			}},
	}
}

// after returns the moment after which the routine's slots are still to post.
func (r routine) after(ctx context.Context, b *storage.Book) (time.Time, error) {
	mark, err := b.Mark(ctx, r.topic)
	if b.Incident.ScheduledFrom.After(mark.At) {
		return b.Incident.ScheduledFrom, err
	}
	return mark.At, err
}

// NextDue returns when an incident next has something to post, which may be in
// the past. It is the zero time if nothing ever will be due, as things stand.
func (e *Engine) NextDue(ctx context.Context, chain logbook.Chain) (time.Time, error) {
	var next miltime.Time
	err := e.store.Read(ctx, storage.Origin{}, e.now(), func(tx *storage.Tx) error {
		b, err := tx.Book(ctx, chain)
		if err != nil || !b.Incident.IsOpen() {
			return err
		}
		policy := b.Incident.Policy(e.config.Policy)
		for _, r := range e.routines(b.Incident) {
			after, err := r.after(ctx, b)
			if err != nil {
				return err
			}
			if slot, ok := r.schedule.Next(after, policy.Zone); ok {
				next = miltime.Sooner(next, miltime.At(slot.At))
			}
		}
		watched, err := watchedRequests(ctx, b, policy)
		for _, r := range watched {
			for _, w := range order.Watches {
				at, _ := policy.NextRing(r, w)
				next = miltime.Sooner(next, at)
			}
		}
		return err
	})
	return next.Std(), err
}

// watchedRequests leaves out the subordinates whose last work day is their parent's, which speaks for them.
func watchedRequests(ctx context.Context, b *storage.Book, policy order.Policy) ([]*order.Request, error) {
	watched, err := b.Watched(ctx)
	return slices.DeleteFunc(watched, func(r *order.Request) bool {
		parent, ok := b.Request(r.Number.Parent())
		return ok && policy.LastDay(parent) == policy.LastDay(r)
	}), err
}

// PostDue makes the posts that an incident has due. Whichever replica locks the
// incident first makes them, and the others find nothing left to do.
func (e *Engine) PostDue(ctx context.Context, chain logbook.Chain) error {
	return e.store.Do(ctx, storage.Origin{}, e.now(), func(tx *storage.Tx) error {
		b, err := tx.Book(ctx, chain)
		if err != nil || !b.Incident.IsOpen() {
			return err
		}
		for _, r := range e.routines(b.Incident) {
			if err := r.post(ctx, tx, b); err != nil {
				return err
			}
		}
		return e.ring(ctx, tx, b)
	})
}

// post makes the routine's latest slot that is due. Any before it were missed, and are passed over.
func (r routine) post(ctx context.Context, tx *storage.Tx, b *storage.Book) error {
	after, err := r.after(ctx, b)
	if err != nil {
		return err
	}
	slot, due := r.schedule.Latest(after, tx.Now, b.Incident.TimeZone())
	if !due {
		return nil
	}
	m, err := r.write(ctx, tx, b) // before the claim moves the mark that a briefing starts from
	if err != nil {
		return err
	}
	if claimed, err := b.Claim(ctx, r.topic, slot); err != nil || !claimed {
		return err
	}
	if tx.Now.Sub(slot.At) > lateAfter {
		m.Lines = slices.Insert(m.Lines, 0, "LATE: this was due at "+miltime.Show(slot.At, b.Incident.TimeZone())+", when the bot was not running. It shows how things stand now.")
	}
	b.Post(r.topic, r.purpose, m)
	return nil
}

// ring raises the alerts and escalations that are due. Those bound for the same channels share a post.
func (e *Engine) ring(ctx context.Context, tx *storage.Tx, b *storage.Book) error {
	v := e.viewOf(b, tx.Now)
	watched, err := watchedRequests(ctx, b, v.Policy)
	if err != nil {
		return err
	}
	var escalations []report.Overdue
	alerts := map[string][]report.Overdue{}
	for _, r := range watched {
		for _, w := range order.Watches {
			at, escalates := v.Policy.NextRing(r, w)
			if at.IsZero() || at.After(v.Now) {
				continue
			}
			overdue := report.Overdue{Request: r, Watch: w}
			entry := logbook.Entry{Action: logbook.Alert, Actor: chat.Bot, Body: logbook.Body{Text: "Alert: " + v.Why(overdue)}}
			if escalates {
				entry.Action, entry.Text = logbook.Escalate, "Escalated to the supervisor: "+v.Why(overdue)
				escalations = append(escalations, overdue)
			} else {
				channels := strings.Join(b.Incident.Destinations(deskPurpose(r)), " ")
				alerts[channels] = append(alerts[channels], overdue)
			}
			v.Policy.Ring(r, w, v.Now)
			b.RecordRequest(entry, r)
		}
	}
	for _, channels := range slices.Sorted(maps.Keys(alerts)) {
		m := v.Alert(alerts[channels])
		if m.Mentions, err = onDesks(ctx, tx, alerts[channels]); err != nil {
			return err
		}
		b.Post(message.NTE, deskPurpose(alerts[channels][0].Request), m)
	}
	if len(escalations) > 0 {
		m := v.Escalation(escalations)
		if m.Mentions, err = e.supervisors(ctx, tx); err != nil {
			return err
		}
		b.Post(message.Escalation, incident.Supervisor, m)
	}
	return nil
}

func deskPurpose(r *order.Request) incident.Purpose {
	return incident.Purpose(r.Number.Letter().Desk())
}

// onDesks returns whoever is on the desks that work some requests.
func onDesks(ctx context.Context, tx *storage.Tx, overdue []report.Overdue) ([]chat.Person, error) {
	shifts, err := storage.List[staff.Shift](ctx, tx, logbook.Office, logbook.Shift)
	var people []chat.Person
	for _, shift := range shifts {
		if slices.ContainsFunc(overdue, func(o report.Overdue) bool { return slices.Contains(shift.Desks, o.Request.Number.Letter().Desk()) }) {
			people = append(people, shift.Person)
		}
	}
	return people, err
}

// nextSlots says when each of an incident's scheduled posts next goes out.
func (e *Engine) nextSlots(inc *incident.Incident, now time.Time) []report.Routine {
	var next []report.Routine
	for _, r := range e.routines(inc) {
		routine := report.Routine{Topic: r.topic, Schedule: r.schedule}
		if slot, ok := r.schedule.Next(now, inc.TimeZone()); ok && inc.IsOpen() {
			routine.Next = miltime.At(slot.At)
		}
		next = append(next, routine)
	}
	return next
}
