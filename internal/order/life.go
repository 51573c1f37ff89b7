package order

import (
	"cmp"
	"slices"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
)

// Step is one move in a request's life.
type Step struct {
	Action   logbook.Action
	from     []Status
	to       Status
	repeat   []Status // where taking it again may supply what is owed
	past     string
	detaches bool // a subordinate that takes it alone no longer follows its parent
	effect   func(*Request, Act)
}

var unfilled = []Status{Open, Placed, UTF}

// The steps.
var (
	Approve = &Step{
		Action: logbook.Approve, past: "approved",
		from: []Status{Proposed}, to: Open,
		effect: approve,
	}
	Deny = &Step{
		Action: logbook.Deny, past: "denied",
		from: []Status{Proposed}, to: Cancelled,
		effect: deny, detaches: true,
	}
	Place = &Step{
		Action: logbook.Place, past: "placed",
		from: unfilled, to: Placed,
		effect: place,
	}
	Unable = &Step{
		Action: logbook.UTF, past: "marked UTF",
		from: []Status{Open, Placed}, to: UTF, repeat: []Status{UTF},
		effect: func(r *Request, a Act) { r.UTFBy = cmp.Or(a.UTFBy, r.Office(), "expanded dispatch") },
	}
	Fill = &Step{
		Action: logbook.Fill, past: "filled",
		from: unfilled, to: Filled, repeat: slices.Concat(AssignedStatuses, GoneStatuses),
		effect: fill,
	}
	Arrive = &Step{
		Action: logbook.Arrive, past: "marked arrived",
		from: []Status{Filled}, to: Arrived, repeat: []Status{Arrived},
		effect: func(r *Request, a Act) { r.ArrivedAt = a.At },
	}
	Plan = &Step{
		Action: logbook.Tentative, past: "given a tentative release",
		from: []Status{Filled, Arrived}, to: Tentative, repeat: []Status{Tentative},
		effect: func(*Request, Act) {}, detaches: true,
	}
	Release = &Step{
		Action: logbook.Release, past: "released",
		from: AssignedStatuses, to: Released, repeat: []Status{Released},
		effect: release, detaches: true,
	}
	Reassign = &Step{
		Action: logbook.Reassign, past: "reassigned",
		from: AssignedStatuses, to: Reassigned,
		effect: end, detaches: true,
	}
	Cancel = &Step{
		Action: logbook.Cancel, past: "cancelled",
		from: []Status{Proposed, Open, Placed, UTF, Filled}, to: Cancelled, repeat: []Status{Cancelled},
		effect: end, detaches: true,
	}
	Kill = &Step{
		Action: logbook.Kill, past: "killed",
		from: unfilled, to: Killed, repeat: []Status{Killed},
		effect: end, detaches: true,
	}
)

// Act is the taking of a step: by whom, when, and with what details.
type Act struct {
	Stamp
	Details
	Office Unit // where a request is placed
	With   string

	Decider string // whose decision it is, if the actor only took it down
	Via     string // and how it came
}

// Decision returns the act as the commander's or the representative's word.
func (a Act) Decision() Decision {
	if a.Decider == "" {
		return Decision{Stamp: a.Stamp}
	}
	return Decision{Stamp{By: chat.Person{Name: a.Decider}, At: a.At}, Witness{By: a.By, Via: a.Via}}
}

func end(r *Request, a Act) { r.EndedAt = a.At }

func release(r *Request, a Act) {
	end(r, a)
	r.takeItinerary(a)
}

func fill(r *Request, a Act) {
	r.FilledAt = a.At
	r.clearUTF()
}

func place(r *Request, a Act) {
	if r.Status == Placed && len(r.Placements) > 0 {
		last := r.Placements[len(r.Placements)-1]
		if last.Office.Is(a.Office) && (a.With == "" || a.With == last.With) {
			return
		}
	}
	r.Placements = append(slices.Clip(r.Placements), Placement{Office: a.Office, With: a.With, At: a.At})
	if extra := len(r.Placements) - mostPlacements; extra > 0 {
		r.Placements = slices.Delete(r.Placements, 1, 1+extra)
	}
	r.clearUTF()
}

func (r *Request) clearUTF() {
	r.UTFBy = ""
	r.UTFReason = ""
}

// Allows reports whether the step would move a request on from a status.
func (s *Step) Allows(status Status) bool { return status.In(s.from...) }

// LeadsTo returns the status that the step gives.
func (s *Step) LeadsTo() Status { return s.to }

// Repeats reports whether a request in a status has taken the step, and can take it again to supply what is owed.
func (s *Step) Repeats(status Status) bool { return status.In(s.repeat...) }

// move takes a step that the request's status allows, by the request's own action.
func (r *Request) move(s *Step, a Act) {
	s.effect(r, a)
	r.Status = s.to
	if s.detaches && !r.Number.IsRoot() {
		r.Detached = true
	}
}

// Take moves the request on, or supplies details to a step that it has taken
// already. After an error the request must be thrown away.
func (r *Request) Take(s *Step, a Act) error {
	filling := s == Fill && s.Allows(r.Status)
	givingUp := s == Cancel || s == Kill
	switch {
	case filling && r.completesShipment(a.Details):
	case filling && r.Number.Letter() == Supply && (a.Quantity.Count > 0 || r.Shipped() > 0):
		return r.ship(a)
	case givingUp && r.Status.Pending() && r.Shipped() > 0: // only the rest is given up
		r.move(Fill, a)
	case s == Cancel && r.Status == Filled && r.ShortShipped(): // and was already
	case s.Allows(r.Status):
		r.move(s, a)
	case s == Approve && r.ApprovalLapsed():
		approve(r, a)
	case s == Approve && !r.Approved.IsZero():
	case !s.Repeats(r.Status):
		return refusal.New("%s is %s, so it cannot be %s. %s", r.Number, r.Status.Word(), s.past, r.advice(s))
	}
	if s == Fill && a.Quantity.Count > 0 {
		supply := r.Number.Letter() == Supply
		if supply && (a.Quantity.Count != r.Ordered() || len(r.Shipments) > 1) {
			return Qty.refuse("%s has nothing left to ship. To order more, type /order new S.", r.Number)
		}
		if supply || a.Quantity.Count == 1 {
			a.Quantity = Quantity{}
		}
	}
	return r.Complete(a.Details)
}

// advice says what to type in place of a step that the request cannot take.
func (r *Request) advice(s *Step) string {
	order := "/order " + r.Number.String()
	givingUp := s == Cancel || s == Kill
	switch {
	case r.Status == Proposed:
		return "It waits for the incident commander. If they approved it on paper or by radio, type " +
			order + " approve by: NAME via: radio."
	case s == Deny && r.ApprovalLapsed():
		return "It has been placed, so ask dispatch to cancel it, or to change it back."
	case s == Approve || s == Deny:
		return "Only a proposed request waits for approval."
	case r.Status.GivenUp():
		return "To ask again, type " + order + " reorder needed: TIME."
	case r.Status.Pending():
		return "Fill it first with " + order + " fill, or cancel it with " + order + " cancel."
	case givingUp && r.Status == Filled:
		return "Type " + order + " cancel."
	case givingUp && r.Status == Arrived:
		return "To send it home, type " + order + " release."
	case givingUp && r.Status == Tentative:
		return "To send it home, type " + order + " release. " +
			"To withdraw the tentative release, type " + order + " undo."
	}
	return "If that is a mistake, type " + order + " undo."
}

// Reorder returns a copy of a cancelled or killed request under a new number,
// linked both ways, and proposed to the commander if it is to be.
func (r *Request) Reorder(n Number, needed miltime.Time, asked Stamp, propose bool) (*Request, error) {
	switch {
	case !r.Status.GivenUp():
		return nil, refusal.New("%s is %s. Only a UTF, cancelled or killed request can be reordered; "+
			"for another like it, type /order new.", r.Number, r.Status.Word())
	case !r.ReorderedAs.IsZero():
		return nil, refusal.New("%s was already reordered as %s. For one more, type /order new.",
			r.Number, r.ReorderedAs)
	}
	again := &Request{Number: n, Status: Open, Asked: asked, Replaces: r.Number}
	again.Edit(r.Details, AskFields...)
	again.Needed = needed
	again.NTE = miltime.Time{}
	if propose {
		again.Status = Proposed
	}
	r.ReorderedAs = n
	return again, nil
}

// mostPlacements is how many a request carries: the first, and the latest. Its log has them all.
const mostPlacements = 25
