package order

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
)

// CheckTravels refuses a request that has no resource to send home.
func (r *Request) CheckTravels() error {
	if !r.Status.Assigned() && r.Status != Released {
		return refusal.New("%s is %s, so it has no journey home to plan.", r.Number, r.Status.Word())
	}
	return nil
}

// AddLeg adds a leg to the journey home.
func (r *Request) AddLeg(leg Leg, zone *time.Location) error {
	if err := r.CheckTravels(); err != nil {
		return err
	}
	legs, err := withLeg(r.Legs, leg, zone)
	if err == nil && !slices.Equal(legs, r.Legs) {
		r.Legs = legs
		r.ReleaseRelayed = false
	}
	return err
}

// Extend adds days to the assignment.
func (r *Request) Extend(days Days) error {
	if !r.Status.Assigned() {
		return refusal.New("%s is %s, so it has no assignment to extend.", r.Number, r.Status.Word())
	}
	r.Extension += int(days)
	return nil
}

// Flies reports whether the resource goes home by air.
func (r *Request) Flies() bool {
	return r.Travel == Commercial || r.Travel == Charter || r.Locator != "" ||
		slices.ContainsFunc(r.Legs, func(l Leg) bool { return l.Flight != "" })
}

// TravelWarnings points out legs that overlap, and an arrival home after 2200.
func (r *Request) TravelWarnings(zone *time.Location) []string {
	var warnings []string
	leavesFirst := !r.ReleaseETD.IsZero() && r.ReleaseETD.Before(miltime.Sooner(r.ETA, r.ArrivedAt))
	if leavesFirst && !r.ETA.IsZero() && r.Status == Released {
		warnings = append(warnings, fmt.Sprintf("it leaves at %s, before its ETA here of %s",
			r.ReleaseETD.Show(zone), r.ETA.Show(zone)))
	}
	home := r.ReleaseETA
	for i, leg := range r.Legs {
		if i > 0 && !leg.ETD.IsZero() && leg.ETD.Before(r.Legs[i-1].ETA) {
			warnings = append(warnings, fmt.Sprintf("legs overlap: it leaves %s at %s, but reaches %s only at %s",
				leg.From, leg.ETD.Show(zone), r.Legs[i-1].To, r.Legs[i-1].ETA.Show(zone)))
		}
		if i == len(r.Legs)-1 && !leg.ETA.IsZero() {
			home = miltime.Later(home, leg.ETA.Add(leg.Drive))
		}
	}
	if !home.IsZero() && lateAtNight(home.In(zone)) && r.Status != Reassigned {
		warnings = append(warnings, "home at "+home.Show(zone)+", which is after 2200")
	}
	return warnings
}

// lateAtNight reports whether a time is after 2200. The small hours are the night before, running on.
func lateAtNight(local time.Time) bool { return local.Format("1504") > "2200" || local.Hour() < 5 }

// TravelChanged reports whether the journey home differs from before.
func (r *Request) TravelChanged(before *Request) bool {
	return ReleaseETD.Changed(before, r) || ReleaseETA.Changed(before, r) || !slices.Equal(before.Legs, r.Legs)
}

// takeItinerary gives a release whatever it was not told of where and when, from the journey home.
func (r *Request) takeItinerary(a Act) {
	home := journeyOf(r.Legs)
	if a.ReleasedTo == "" {
		r.ReleasedTo = cmp.Or(r.ReleasedTo, home.To)
	}
	if a.ReleaseETD.IsZero() && (a.ReleaseETA.IsZero() || !a.ReleaseETA.Before(home.ETD)) {
		r.ReleaseETD = cmp.Or(r.ReleaseETD, home.ETD)
	}
	if a.ReleaseETA.IsZero() && !home.ETA.Before(a.ReleaseETD) {
		r.ReleaseETA = cmp.Or(r.ReleaseETA, home.ETA)
	}
}

// Filing is a step of the demob worksheet's notification checklist.
type Filing string

// The steps.
const (
	SentToICP    Filing = "icp"
	InIROC       Filing = "iroc"
	InTravelBook Filing = "travel"
	InGoneBook   Filing = "gone"
)

// Filings lists the steps in the worksheet's order.
var Filings = []Filing{SentToICP, InIROC, InTravelBook, InGoneBook}

// Said names the step in words.
func (f Filing) Said() string {
	return map[Filing]string{
		SentToICP:    "sent to ICP",
		InIROC:       "entered in IROC",
		InTravelBook: "filed in the travel notebook",
		InGoneBook:   "filed in the Gone notebook",
	}[f]
}

// File ticks steps of the checklist. One that is ticked already keeps its first stamp.
func (r *Request) File(steps []Filing, by Stamp) error {
	filed := map[Filing]Stamp{}
	for _, step := range steps {
		filed[step] = by
	}
	maps.Copy(filed, r.Filed)
	r.Filed = filed
	return r.CheckTravels()
}
