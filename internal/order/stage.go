package order

import (
	"time"

	"dispatchbot/internal/miltime"
)

// Stage is where a request's resource is.
type Stage string

// The stages.
const (
	Unfilled  Stage = "pending"
	EnRoute   Stage = "en route"
	OnFire    Stage = "on the fire"
	GoingHome Stage = "going home"
	Gone      Stage = "gone"
	GivenUp   Stage = "given up"
)

// ArrivalPresumed is how long after its ETA a resource counts as there, since most arrivals are never reported.
const ArrivalPresumed = 2 * time.Hour

// Stage is the one rule for where a request's resource is.
func (p Policy) Stage(r *Request, now miltime.Time) Stage {
	switch r.Status {
	case Proposed, Open, Placed, UTF:
		return Unfilled
	case Filled:
		expected := r.ETA.After(now.Add(-ArrivalPresumed)) || r.ETA.IsZero() && r.Imported == ""
		if expected || p.AtRisk(r, now) {
			return EnRoute
		}
		return OnFire
	case Arrived:
		return OnFire
	case Tentative:
		return GoingHome
	case Released:
		if r.ReleaseETA.After(now) {
			return GoingHome
		}
	case Cancelled, Killed:
		return GivenUp
	case Reassigned:
	}
	return Gone
}
