// Package export writes an incident's record as files, and checks a final package.
package export

import (
	"slices"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
)

// Record is everything about an incident at one moment.
type Record struct {
	Incident  *incident.Incident
	Policy    order.Policy
	Made      miltime.Time
	Head      logbook.Head
	Requests  []*order.Request
	Log       []logbook.Entry
	FollowUps []incident.FollowUp
}

// Withheld returns the record without the bodies of its private entries. Its chain still verifies.
func (r Record) Withheld() Record {
	r.Log = slices.Clone(r.Log)
	for i, e := range r.Log {
		r.Log[i] = e.Withheld()
	}
	return r
}
