package order

import "slices"

// Status is where a request stands in its life.
type Status string

// The statuses.
const (
	Proposed   Status = "proposed"
	Open       Status = "open"
	Placed     Status = "placed"
	UTF        Status = "utf"
	Filled     Status = "filled"
	Arrived    Status = "arrived"
	Tentative  Status = "tentative"
	Released   Status = "released"
	Reassigned Status = "reassigned"
	Cancelled  Status = "cancelled"
	Killed     Status = "killed"
)

// The statuses, by the part of a request's life that they belong to.
var (
	PendingStatuses  = []Status{Proposed, Open, Placed, UTF}
	AssignedStatuses = []Status{Filled, Arrived, Tentative}
	GoneStatuses     = []Status{Released, Reassigned}
	GivenUpStatuses  = []Status{Cancelled, Killed}

	// ReorderableStatuses are those from which a request can be asked for again, under a new number.
	ReorderableStatuses = []Status{UTF, Cancelled, Killed}

	// Statuses lists every status in the order of a request's life.
	Statuses = slices.Concat(PendingStatuses, AssignedStatuses, GoneStatuses, GivenUpStatuses)
)

// In reports whether the status is one of those given.
func (s Status) In(set ...Status) bool { return slices.Contains(set, s) }

// Pending reports whether the request is still to be filled.
func (s Status) Pending() bool { return s.In(PendingStatuses...) }

// Assigned reports whether a resource is on its way to the incident or at it.
func (s Status) Assigned() bool { return s.In(AssignedStatuses...) }

// Gone reports whether the resource came and has left.
func (s Status) Gone() bool { return s.In(GoneStatuses...) }

// GivenUp reports whether the request was cancelled or killed.
func (s Status) GivenUp() bool { return s.In(GivenUpStatuses...) }

// Ended reports whether nothing more can happen to the request.
func (s Status) Ended() bool { return s.Gone() || s.GivenUp() }

// WasFilled reports whether a resource was found, wherever it is now.
func (s Status) WasFilled() bool { return s.Assigned() || s.Gone() }

// Word is the status as dispatchers write it.
func (s Status) Word() string {
	if s == UTF {
		return "UTF"
	}
	return string(s)
}
