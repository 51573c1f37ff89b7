package order

import (
	"slices"
	"time"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Leg is one part of a journey, here or home. Each time is local to its own end.
type Leg struct {
	From    string        `json:"from"`
	To      string        `json:"to"`
	ETD     miltime.Time  `json:"etd,omitzero"`
	ETA     miltime.Time  `json:"eta,omitzero"`
	Carrier string        `json:"carrier,omitempty"`
	Flight  string        `json:"flight,omitempty"`
	Drive   time.Duration `json:"drive,omitempty"` // on from where the leg ends
}

// Describe writes the leg on one line.
func (l Leg) Describe(zone *time.Location) string {
	var drive string
	if l.Drive > 0 {
		drive = "then a " + miltime.Span(l.Drive) + " drive"
	}
	return words.Join(", ", l.From+" to "+l.To, words.Join(" ", l.Carrier, l.Flight),
		words.Labelled("ETD", l.ETD.Show(zone)), words.Labelled("ETA", l.ETA.Show(zone)), drive)
}

// withLeg returns an itinerary with another leg. One between the same
// two places replaces the earlier, as when a flight is rebooked.
func withLeg(legs []Leg, leg Leg, zone *time.Location) ([]Leg, error) {
	if err := checkTrip(leg.ETD, leg.ETA, zone); err != nil || slices.Contains(legs, leg) {
		return legs, refusal.At(ETA.Name, err)
	}
	legs = slices.DeleteFunc(slices.Clone(legs), func(l Leg) bool {
		return words.Fold(l.From) == words.Fold(leg.From) && words.Fold(l.To) == words.Fold(leg.To)
	})
	at := slices.IndexFunc(legs, func(l Leg) bool { return !leg.ETD.IsZero() && l.ETD.After(leg.ETD) })
	if at < 0 {
		at = len(legs)
	}
	return slices.Insert(legs, at, leg), nil
}

// journeyOf sums some legs as one, with the drive that ends them.
func journeyOf(legs []Leg) Leg {
	if len(legs) == 0 {
		return Leg{}
	}
	last := legs[len(legs)-1]
	whole := Leg{From: legs[0].From, ETD: legs[0].ETD, To: last.To}
	if !last.ETA.IsZero() {
		whole.ETA = last.ETA.Add(last.Drive)
	}
	return whole
}
