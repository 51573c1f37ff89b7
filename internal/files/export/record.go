// Package export writes an incident's record as files, and checks a final package.
package export

import (
	"slices"

	"dispatchbot/internal/aids"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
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
	Contacts  []incident.Contact
	Forms     []aids.Filled
	Ratings   []aids.Filled
	Handoffs  []staff.Handoff
	Posts     []Post

	Progress func(done, total int) // is told how many of a package's exports are written; may be nil

	abridged bool // entries have lost their bodies with their cell numbers, so it cannot be verified
}

// Post is a briefing or a confirmation list as it went out.
type Post struct {
	Topic   message.Topic
	At      miltime.Time
	Message message.Message
}

// Withheld returns the record without what is private. Its chain still verifies.
func (r Record) Withheld() Record {
	r.Ratings = nil
	if slices.ContainsFunc(r.Log, func(e logbook.Entry) bool { return e.Private && e.Seal.Body != "" }) {
		r.Log = slices.Clone(r.Log)
		for i, e := range r.Log {
			r.Log[i] = e.Withheld()
		}
	}
	r.Posts = slices.Clone(r.Posts)
	for i, post := range r.Posts {
		r.Posts[i].Message = post.Message.Public()
	}
	return r
}

// WithoutCells returns the record as someone who is not a dispatcher may have it.
func (r Record) WithoutCells() Record {
	r.Requests = slices.Clone(r.Requests)
	for i, request := range r.Requests {
		if request.Cell != "" {
			without := *request
			without.Cell = ""
			r.Requests[i] = &without
		}
	}
	r.Log = slices.Clone(r.Log)
	for i, e := range r.Log {
		r.Log[i] = e.WithoutCells()
		r.abridged = r.abridged || r.Log[i].Seal.Body != e.Seal.Body
	}
	return r
}

// Only returns the record of some requests, with their subordinates, entries and forms.
func (r Record) Only(keep func(order.Number) bool) Record {
	kept := map[string]bool{}
	var requests []*order.Request
	for _, request := range r.Requests {
		parentKept := kept[request.Number.Parent().String()]
		if keep(request.Number) || parentKept {
			kept[request.Number.String()] = true
			requests = append(requests, request)
		}
	}
	r.Requests = requests
	r.Log = list.Filter(r.Log, func(e logbook.Entry) bool { return kept[e.Request()] })
	r.Forms = list.Filter(r.Forms, func(f aids.Filled) bool { return kept[f.About] })
	return r
}

func (r Record) show(t miltime.Time) string { return t.Show(r.Policy.Zone) }

func (r Record) showYear(t miltime.Time) string { return t.ShowYear(r.Policy.Zone) }

// withheld stands in for the text of a private entry.
const withheld = "(withheld: for supervisors only)"

func isWithheld(e logbook.Entry) bool { return e.Private && e.Seal.Body == "" }
