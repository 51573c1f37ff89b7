package order

import (
	"cmp"
	"slices"
	"time"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Journey is a time en route.
type Journey time.Duration

func parseJourney(typed string) (Journey, error) {
	span, err := miltime.ParseSpan(typed)
	if err == nil && span <= 0 {
		err = refusal.New("A time en route is a length of time, such as 3h30.")
	}
	return Journey(span), err
}

func (j Journey) String() string { return miltime.Span(time.Duration(j)) }

// MarshalText writes it as it is typed.
func (j Journey) MarshalText() ([]byte, error) { return []byte(j.String()), nil }

// UnmarshalText reads that.
func (j *Journey) UnmarshalText(text []byte) (err error) {
	*j, err = parseJourney(string(text))
	return err
}

// Depart records that the resource has set out, with any new word of when it will arrive.
func (r *Request) Depart(a Act) error {
	if !r.Status.Assigned() && r.Shipped() == 0 {
		return refusal.New("%s is %s, so nothing can have set out for it. %s",
			r.Number, r.Status.Word(), r.advice(Arrive))
	}
	if !r.ATD.IsZero() && !a.ATD.IsZero() && !a.ATD.Equal(r.ATD) {
		return &ConflictError{ATD}
	}
	r.ATD = cmp.Or(a.ATD, r.ATD, a.At)
	r.Edit(a.Details, a.Set()...)
	return nil
}

// Reckon works out the times that follow from what has changed: an actual departure stands
// as the ETD if there was none, and a time en route gives the ETA unless one came with it.
func (r *Request) Reckon(before *Request) {
	departure := cmp.Or(r.ATD, r.ETD)
	hasNews := ETE.Changed(before, r) || ATD.Changed(before, r) || r.ATD.IsZero() && ETD.Changed(before, r)
	if hasNews && r.ETE > 0 && !departure.IsZero() && !ETA.Changed(before, r) && r.ArrivedAt.IsZero() {
		r.Edit(Details{ETA: departure.Add(time.Duration(r.ETE))}, ETA)
	}
	if ATD.Changed(before, r) && r.ETD.IsZero() && (r.ETA.IsZero() || !r.ETA.Before(r.ATD)) {
		r.ETD = r.ATD
	}
}

// IsInbound reports whether a leg brings a resource here that has not arrived: it sets out
// by when that is expected, or goes on within a day from where the journey here has got to.
func (r *Request) IsInbound(leg Leg) bool {
	start := cmp.Or(leg.ETD, leg.ETA)
	if r.Status != Filled || len(r.Legs) > 0 || start.IsZero() {
		return false
	}
	sofar := journeyOf(r.Inbound)
	goesOn := words.Fold(sofar.To) == words.Fold(leg.From) && !start.After(sofar.ETA.Add(miltime.Day))
	return goesOn || !start.After(cmp.Or(r.ETA, r.Needed))
}

// AddInbound adds a leg to the journey here. The first and the last stand in for an ETD and an ETA that were not given.
func (r *Request) AddInbound(leg Leg, zone *time.Location) (err error) {
	if !r.Status.WasFilled() {
		return refusal.New("%s is %s, so it has no journey here. Fill it first.", r.Number, r.Status.Word())
	}
	was := journeyOf(r.Inbound)
	legs, err := withLeg(r.Inbound, leg, zone)
	if err != nil || slices.Equal(legs, r.Inbound) {
		return err
	}
	r.Inbound = legs
	r.FillRelayed = false
	now := journeyOf(legs)
	if r.ETD.IsZero() || r.ETD.Equal(was.ETD) {
		r.ETD = now.ETD
	}
	if r.ETA.IsZero() || r.ETA.Equal(was.ETA) {
		r.ETA = now.ETA
	}
	return nil
}

// PastETA reports whether a resource should be here, and nobody has said that it is.
func (r *Request) PastETA(now miltime.Time) bool {
	isResource := r.Number.IsRoot() && r.Number.Letter() != Supply
	return isResource && r.Status == Filled && !r.ETA.IsZero() && !r.ETA.After(now)
}
