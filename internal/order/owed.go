package order

import (
	"fmt"
	"slices"

	"dispatchbot/internal/words"
)

// Owed is what a request's record still lacks.
type Owed struct {
	Fields      []*Field
	Form        string // the kind of supplemental form
	Approval    bool   // of a change that was made after it was placed
	Concurrence bool
	DutyOfficer bool // a local agency must hear that its resource was released
	Relay       bool
}

// foodPhrases name what the national food and shower contracts supply.
var foodPhrases = []string{"caterer", "catering", "mobile food", "food service", "shower"}

// formsByPhrase gives the supplemental form that a kind of request cannot go without.
var formsByPhrase = []struct {
	kind    string
	phrases []string
}{
	{"food", foodPhrases},
	{"infrared", []string{"infrared", "ir flight", "ir mapping"}},
}

// Owes returns what is owed. The delivery point is not, where the order's header has a location.
func (r *Request) Owes(headerHasLocation bool) Owed {
	var owed Owed
	need := func(fields ...*Field) {
		for _, f := range fields {
			if !f.IsSet(&r.Details) {
				owed.Fields = append(owed.Fields, f)
			}
		}
	}
	if !r.Independent() {
		return owed // its root answers for it
	}
	if r.Status == Cancelled {
		need(CancelledBy, CancelReason)
	}
	if r.Status.GivenUp() {
		return owed
	}

	supply := r.Number.Letter() == Supply
	if r.TakenIn {
		need(Description, Needed)
	}
	if r.Number.IsRoot() && !r.Mirrored && !r.TakenIn {
		if !headerHasLocation {
			need(Deliver)
		}
		need(From)
		owed.Form = r.formOwed()
		owed.Concurrence = !r.Approved.IsZero() && r.Concurred.IsZero() && r.Declined.IsZero()
	}
	owed.Approval = r.ApprovalLapsed() && r.Status != Proposed && !r.Status.Gone()
	if r.Status == UTF {
		need(UTFReason)
	}
	if r.Number.IsRoot() && r.Imported == "" && (r.Status.WasFilled() || r.Shipped() > 0) {
		switch {
		case !supply:
			need(Resource, HomeUnit, ETD, ETA)
		case r.Unit == "":
			need(Resource, ETA)
		default:
			need(ETA)
		}
		owed.Relay = !r.FillRelayed && !r.Status.Gone() && !r.RelaysItinerary()
	}
	if r.Status == Released && r.Imported != Released && !supply {
		if !r.hasItinerary() {
			need(ReleasedTo, ReleaseETD, ReleaseETA)
		}
		owed.Relay = !r.ReleaseRelayed
		owed.DutyOfficer = r.isLocal() && r.DutyOfficer.IsZero()
	}
	return owed
}

// hasItinerary reports whether the legs say when the resource leaves, and where and when it arrives.
func (r *Request) hasItinerary() bool {
	return len(r.Legs) > 0 && !r.Legs[0].ETD.IsZero() && !r.Legs[len(r.Legs)-1].ETA.IsZero()
}

func (r *Request) formOwed() string {
	for _, form := range formsByPhrase {
		if r.isFor(form.phrases...) && !slices.Contains(r.Forms, form.kind) {
			return form.kind
		}
	}
	return ""
}

// isFor reports whether the request asks for one of these things. People, a
// request's support, and numbered cache items only mention them.
func (r *Request) isFor(phrases ...string) bool {
	_, cacheItem := r.NFES()
	asked := Request{Details: Details{Description: r.Description}}
	return !r.isPeople() && !cacheItem && r.Supports.IsZero() && asked.Mentions(phrases...)
}

func (r *Request) isPeople() bool { return r.Number.Letter() == Overhead || r.Number.Letter() == Crew }

// NFES returns the catalog number that starts a supply's description.
func (r *Request) NFES() (string, bool) {
	terms := words.Terms(r.Description)
	if len(terms) > 1 && terms[0] == "nfes" {
		terms = terms[1:]
	}
	if len(terms) == 0 || !digitsOnly.MatchString(terms[0]) || (len(terms[0]) != 4 && len(terms[0]) != 6) {
		return "", false
	}
	return fmt.Sprintf("%06s", terms[0]), true
}

// NeedsCoordinates reports whether the request makes the incident's coordinates owed.
func (r *Request) NeedsCoordinates() bool {
	return r.Number.Letter() == Aircraft || r.isFor(foodPhrases...) ||
		!r.isPeople() && r.Mentions("radio", "4390", "004390")
}

// isLocal reports whether the resource is a local agency's: as set by hand, or
// else by the X that ends the identifiers of county and local units.
func (r *Request) isLocal() bool {
	if r.Local != "" {
		return r.Local == words.Yes
	}
	return r.Unit.IsID() && r.Unit[len(r.Unit)-1] == 'X'
}

// Documentation names what is owed, relaying aside.
func (o Owed) Documentation() []string {
	var names []string
	for _, f := range o.Fields {
		if f == CancelledBy {
			names = append(names, "who cancelled")
		} else {
			names = append(names, f.Label)
		}
	}
	if o.Form != "" {
		names = append(names, "the "+o.Form+" form")
	}
	if o.Approval {
		names = append(names, "the commander's approval of its change")
	}
	if o.Concurrence {
		names = append(names, "the representative's concurrence")
	}
	if o.DutyOfficer {
		names = append(names, "telling the duty officer")
	}
	return names
}

// Any reports whether anything is owed, relaying included.
func (o Owed) Any() bool { return o.Relay || len(o.Documentation()) > 0 }

// String writes "unit and ETA owed; not yet relayed", or nothing.
func (o Owed) String() string {
	var documentation, relay string
	if names := o.Documentation(); len(names) > 0 {
		documentation = "owed: " + words.And(names)
	}
	if o.Relay {
		relay = "not yet relayed"
	}
	return words.Join("; ", documentation, relay)
}
