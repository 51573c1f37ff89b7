package desk

import (
	"cmp"
	"context"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
)

// Filter picks requests. Values of one sort widen it, and each sort narrows it.
type Filter struct {
	Letters    []order.Letter
	Statuses   []order.Status
	Owed       bool
	Mine       bool
	AtRisk     bool
	Overdue    bool
	EnRoute    bool
	Priorities []order.Priority
	Office     string // words of where it was last placed
	Like       string // words of the description
}

func (f Filter) passes(r *order.Request, v report.View, me chat.PersonID) bool {
	switch {
	case len(f.Letters) > 0 && !slices.Contains(f.Letters, r.Number.Letter()):
		return false
	case len(f.Statuses) > 0 && !r.Status.In(f.Statuses...):
		return false
	case f.Owed && !v.Incident.Owes(r).Any(), f.AtRisk && !v.Policy.AtRisk(r, v.Now):
		return false
	case f.Overdue && !v.Policy.Overdue(r, v.Now), f.EnRoute && v.Policy.Stage(r, v.Now) != order.EnRoute:
		return false
	case len(f.Priorities) > 0 && !slices.Contains(f.Priorities, cmp.Or(r.Priority, order.Routine)):
		return false
	case f.Office != "" && !r.PlacedWith(f.Office):
		return false
	case f.Like != "" && !r.Mentions(f.Like) && !r.IsKind(f.Like):
		return false
	}
	return !f.Mine || r.Asked.By.ID == me || r.Handler.ID == me
}

// onlyLive reports whether no request could pass that is not live.
func (f Filter) onlyLive() bool {
	pending := list.Filter(f.Statuses, order.Status.Pending)
	return f.Owed || f.AtRisk || f.Overdue || len(pending) > 0 && len(pending) == len(f.Statuses)
}

// List returns the listed requests that pass a filter, emergencies first, and the size of each roster.
func (inc *Incident) List(ctx context.Context, f Filter) ([]*order.Request, report.Rosters, error) {
	read := inc.book.All
	if f.onlyLive() {
		read = inc.Live
	}
	requests, err := read(ctx)
	if err != nil {
		return nil, nil, err
	}
	v := inc.View()
	passed := list.Filter(order.Listed(requests, inc.book.Request), func(r *order.Request) bool {
		return f.passes(r, v, inc.session.Person.ID)
	})
	slices.SortStableFunc(passed, order.EmergenciesFirst)
	return passed, report.CountRosters(requests), nil
}

// Count says how many of each kind of resource are where, among the requests that pass a filter.
func (inc *Incident) Count(ctx context.Context, f Filter, typed string) (message.Message, error) {
	requests, _, err := inc.List(ctx, f)
	if err != nil {
		return message.Message{}, err
	}
	paces, err := inc.paces(ctx, requests)
	return inc.View().Count(requests, paces, typed), err
}
