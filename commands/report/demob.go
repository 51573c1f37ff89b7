package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Binder is one of the lists that the demob desk keeps.
type Binder struct {
	Name, Title, Help string
	Statuses          []order.Status
	holds             func(*order.Request) bool // nil for all in those statuses
}

// The binders that have rules of their own.
const (
	BinderHere = "here"
	binderAir  = "air"
)

// Binders lists the binders.
var Binders = []Binder{{
	Name: BinderHere, Title: "Here or on the way",
	Help:     "List who is on the incident or on the way, by last work day",
	Statuses: order.AssignedStatuses,
	holds:    func(r *order.Request) bool { return r.Number.Letter() != order.Supply },
}, {
	Name: "gone", Title: "Gone", Help: "List who has been released or reassigned",
	Statuses: order.GoneStatuses,
}, {
	Name: "schedule", Title: "Tentative releases", Help: "Show the tentative release schedule",
	Statuses: []order.Status{order.Tentative},
}, {
	Name: binderAir, Title: "Air travel", Help: "List who goes home by air, with tickets and legs",
	Statuses: append([]order.Status{order.Released}, order.AssignedStatuses...),
	holds:    (*order.Request).Flies,
}, {
	Name: "reassign", Title: "Waiting for reassignment", Help: "List who is available for reassignment",
	Statuses: order.AssignedStatuses,
	holds:    func(r *order.Request) bool { return r.Reassignable == words.Yes },
}}

// Binder lists the requests in a binder, with buttons for the others.
func (v View) Binder(b Binder, requests []*order.Request) message.Message {
	rosters := CountRosters(requests)
	listed := list.Filter(requests, func(r *order.Request) bool {
		ownTicket := b.Name == binderAir && (r.Locator != "" || len(r.Legs) > 0)
		return (r.Listed(v.Find) || ownTicket) && (b.holds == nil || b.holds(r))
	})
	m := message.Message{Title: v.title(b.Title)}
	listed = v.byDeparture(listed)
	m.AddSection(section(b.Name, "", listed, rowsAlike(listed, func(r *order.Request) string {
		if b.Name == binderAir {
			return v.flight(r)
		}
		return words.Join(dot, v.departure(r), rosters.note(r))
	})))
	if len(listed) == 0 {
		m.Line("Nobody is on this list.")
	}
	undated := list.Filter(listed, func(r *order.Request) bool { return r.FirstDay.IsZero() })
	if b.Name == BinderHere && len(undated) > 0 {
		m.Footer = fmt.Sprintf("%d with no first work day, and so no last-day alert. "+
			"Type /order %s edit first_day: and the date.", len(undated), undated[0].Number)
	}
	for _, other := range Binders {
		if other.Name != b.Name {
			action := message.Action{Command: other.Command(), Incident: v.Incident.Chain()}
			m.Buttons = append(m.Buttons, message.Button{Label: other.Title, Action: action})
		}
	}
	return m
}

func (v View) flight(r *order.Request) string {
	return words.Join(dot,
		v.departure(r),
		r.Describe(v.Policy.Zone, order.Jetport, order.Cost, order.Locator),
		cmp.Or(strings.Join(v.legs(r.Legs), "; "), "no itinerary yet"),
		strings.Join(r.TravelWarnings(v.Policy.Zone), "; "))
}

func (v View) departure(r *order.Request) string {
	var lastDay, available string
	if r.Status.Assigned() {
		lastDay = words.Labelled("last work day", v.Policy.LastDay(r).String())
		if r.Reassignable == words.Yes {
			available = "available for reassignment"
		}
	}
	return words.Join(dot, v.state(r), lastDay, r.Describe(v.Policy.Zone, order.Travel), available)
}

// never is later than any time that a request holds, so that one with none sorts last.
func (v View) never() miltime.Time { return v.Now.Add(999 * miltime.Day) }

// byDeparture sorts those who leave soonest first, and those with no date last.
func (v View) byDeparture(requests []*order.Request) []*order.Request {
	leaves := func(r *order.Request) miltime.Time {
		var lastDay miltime.Time
		if !r.FirstDay.IsZero() {
			lastDay = v.Policy.LastDay(r).AddDays(1).Start(v.Policy.Zone)
		}
		return cmp.Or(r.EndedAt, r.Planned, lastDay, v.never())
	}
	slices.SortStableFunc(requests, func(a, b *order.Request) int { return leaves(a).Std().Compare(leaves(b).Std()) })
	return requests
}
