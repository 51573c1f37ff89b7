package order

import (
	"slices"
	"strings"

	"dispatchbot/internal/list"
	"dispatchbot/internal/refusal"
)

// Lookup finds another request of the same incident.
type Lookup func(Number) (*Request, bool)

// Among returns a Lookup in a list of requests.
func Among(requests []*Request) Lookup {
	byNumber := make(map[Number]*Request, len(requests))
	for _, r := range requests {
		byNumber[r.Number] = r
	}
	return func(n Number) (*Request, bool) {
		r, ok := byNumber[n]
		return r, ok
	}
}

// Independent reports whether no parent answers for the request, or carries it along.
func (r *Request) Independent() bool { return r.Number.IsRoot() || r.Detached }

// Listed reports whether the request has a line of its own in every list. Any
// other is a member that stands as its parent does, and is counted in that line.
func (r *Request) Listed(find Lookup) bool {
	if r.Independent() {
		return true
	}
	parent, ok := find(r.Number.Parent())
	return !ok || parent.Status != r.Status
}

// Listed returns the requests that have a line of their own.
func Listed(requests []*Request, find Lookup) []*Request {
	return list.Filter(requests, func(r *Request) bool { return r.Listed(find) })
}

// inherited are the fields that a member has from its parent unless given its own.
var inherited = []*Field{
	Needed, Deliver, From, UTFBy, UTFReason, CancelledBy, CancelReason, HomeUnit, ETD, ATD, ETA, RON, Route,
	FirstDay, Length, Planned, Travel, Reassignable, ReleasedTo, ReleaseETD, ReleaseETA,
}

// noPosition starts the description of a member that was given none.
const noPosition = "member of "

// Position returns what a member is, or nothing if nobody said.
func (r *Request) Position() string {
	if strings.HasPrefix(r.Description, noPosition) {
		return ""
	}
	return r.Description
}

// NewMember returns a new subordinate of the request, in its parent's state.
func (r *Request) NewMember(n Number, d Details, asked Stamp) (*Request, error) {
	if r.Finished() {
		return nil, refusal.New("%s is %s, so nobody can be added to it.", r.Number, r.Status.Word())
	}
	member := &Request{
		Number:     n,
		Status:     r.Status,
		Asked:      asked,
		Placements: r.Placements,
		FilledAt:   r.FilledAt,
		ArrivedAt:  r.ArrivedAt,
		Extension:  r.Extension,
	}
	member.Description = noPosition + r.Number.String()
	for _, f := range inherited {
		f.copy(&member.Details, &r.Details)
	}
	member.Edit(d, d.Set()...)
	return member, nil
}

// Follow brings a member along after its parent has changed from before to after,
// by some steps or, with none, by an edit. It reports whether the member is
// still with its parent, and so whether its own members should follow.
func (r *Request) Follow(before, after *Request, steps []*Step, a Act) bool {
	if r.Detached || r.Finished() && r.Status != before.Status {
		return false
	}
	for _, s := range steps {
		parentTookIt := before.Status != after.Status || s == Place
		if parentTookIt && s.Allows(r.Status) {
			s.effect(r, a)
			r.Status = s.statusAfter(after)
		}
	}
	if after.Status.Ended() && r.Status != after.Status {
		return false
	}
	r.inherit(before, after)
	return true
}

// statusAfter returns where the step leaves a member. Giving up the rest of a supply leaves it filled.
func (s *Step) statusAfter(parent *Request) Status {
	if s.to.GivenUp() {
		return parent.Status
	}
	return s.to
}

// FollowBack takes from a member what it had from a change of its parent's, now
// undone, that was made before the member was added. It reports whether the
// member is still with its parent.
func (r *Request) FollowBack(before, after *Request) bool {
	movedOn := r.Status != before.Status
	if r.Detached || movedOn && before.Status != after.Status {
		return false
	}
	if !movedOn {
		r.Status = after.Status
	}
	if slices.Equal(r.Placements, before.Placements) {
		r.Placements = after.Placements
	}
	inheritValue(&r.FilledAt, before.FilledAt, after.FilledAt)
	inheritValue(&r.ArrivedAt, before.ArrivedAt, after.ArrivedAt)
	r.Extension += after.Extension - before.Extension
	r.inherit(before, after)
	return true
}

// inherit changes each value that the member had from its parent as the parent's has changed.
func (r *Request) inherit(before, after *Request) {
	for _, f := range inherited {
		if f.Same(&r.Details, &before.Details) {
			f.copy(&r.Details, &after.Details)
		}
	}
}

func inheritValue[T comparable](own *T, before, after T) {
	if *own == before {
		*own = after
	}
}

// FewRequests is the most requests that get a card each when they are ordered, or worked, together.
const FewRequests = 5

// JoinOrder makes a new request one of those that are asked for together, if they are several of one letter.
func (r *Request) JoinOrder(together Numbers) {
	span := together.Range()
	if len(together) > 1 && span.First.letter == span.Last.letter && r.Number.IsRoot() {
		r.Order = Range{span.First.Root(), span.Last.Root()}
		r.SharesCard = len(together) > FewRequests
	}
}
