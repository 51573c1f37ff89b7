package desk

import (
	"context"
	"slices"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/storage"
)

const (
	// clockSlack is how far a clock may be set back with no more than that delay to a post.
	clockSlack = 10 * time.Minute
	// mendClockEvery keeps two replicas whose clocks differ from undoing each other's posts all day.
	mendClockEvery = time.Hour
	// clockTroubleLife is how long people are told that the clock went back.
	clockTroubleLife = 12 * time.Hour
)

func (inc *Incident) clockKey() string { return "clock " + string(inc.Chain()) }

// clockWentBack reports whether posts or alarms bear a time that is still to come, and so would silence real ones.
func (inc *Incident) clockWentBack(ctx context.Context, watched []*order.Request) (bool, error) {
	limit := inc.session.tx.Now.Add(clockSlack)
	lastSlot, err := inc.book.LastSlot(ctx)
	rungAhead := func(r *order.Request) bool { return len(r.AlarmsUntil(miltime.At(limit))) < len(r.Alarms) }
	ahead := lastSlot.After(limit) || inc.Header().ScheduledFrom.After(limit) || slices.ContainsFunc(watched, rungAhead)
	if err != nil || !ahead {
		return false, err
	}
	_, mendedLately, err := inc.session.Repeat(ctx, inc.clockKey(), mendClockEvery)
	return !mendedLately, err
}

// mendClock forgets the posts and alarms that a clock made while it was ahead, and tells the supervisor.
func (inc *Incident) mendClock(ctx context.Context) error {
	watched, err := inc.Watched(ctx)
	if err != nil {
		return err
	}
	if wentBack, err := inc.clockWentBack(ctx, watched); err != nil || !wentBack {
		return err
	}
	s := inc.session
	now := miltime.At(s.tx.Now)
	s.tx.Remember(inc.clockKey(), "", "")
	if err := inc.book.ForgetSlots(ctx, s.tx.Now); err != nil {
		return err
	}
	if inc.Header().ScheduledFrom.After(s.tx.Now) {
		inc.Header().ScheduledFrom = s.tx.Now.UTC()
		inc.book.RecordIncident(s.bareEntry(logbook.SetHeader, report.ScheduleReset))
	}
	if err := inc.changeRequests(ctx, func(b *batch) error { return b.forgetAlarms(ctx, watched, now) }); err != nil {
		return err
	}
	trouble := storage.Trouble{Kind: storage.ClockJumped, Text: report.ClockWentBack}
	if _, err := s.tx.NoteTrouble(ctx, trouble, clockTroubleLife); err != nil {
		return err
	}
	askedAhead := list.Filter(watched, func(r *order.Request) bool { return r.Asked.At.After(now.Add(clockSlack)) })
	return inc.tellSupervisor(ctx, inc.View().ClockNotice(askedAhead))
}

func (b *batch) forgetAlarms(ctx context.Context, requests []*order.Request, after miltime.Time) error {
	for _, r := range requests {
		if kept := r.AlarmsUntil(after); len(kept) < len(r.Alarms) {
			r.Alarms = kept
			c := change{request: r, action: logbook.Alert, text: report.AlarmForgotten}
			if _, err := b.save(ctx, c); err != nil {
				return err
			}
		}
	}
	return nil
}
