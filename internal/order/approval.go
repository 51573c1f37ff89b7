package order

import (
	"cmp"
	"slices"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// approvedFields are what a commander's approval covers: what, how many and when.
var approvedFields = []*Field{Description, Qty, Needed}

// Witness says that a dispatcher recorded a decision which was given outside the bot.
type Witness struct {
	By  chat.Person `json:"by"`
	Via string      `json:"via,omitempty"` // such as radio
}

func (w Witness) String() string {
	return words.Join(", ", words.Labelled("via", w.Via), words.Labelled("recorded by", w.By.Name))
}

// Decision is a commander's or a representative's word: their own, or as a dispatcher took it down.
type Decision struct {
	Stamp
	Witness Witness `json:"witness,omitzero"`
}

// Who names whose decision it is, and how it came if that was not through the bot.
func (d Decision) Who() string {
	if how := d.Witness.String(); how != "" {
		return d.By.Name + " (" + how + ")"
	}
	return d.By.Name
}

// Objection is the representative's refusal to concur.
type Objection struct {
	Decision
	Reason string `json:"reason,omitempty"`
}

func approve(r *Request, a Act) {
	r.Approved = a.Decision()
	r.EarlierApproval = Decision{}
}

func deny(r *Request, a Act) {
	r.EndedAt = a.At
	r.CancelledBy = a.Decision().Who()
	r.Denied = true
}

// ApprovalLapsed reports whether the request has changed since the commander approved it.
func (r *Request) ApprovalLapsed() bool { return !r.EarlierApproval.IsZero() }

// LapseApproval takes the approval and the representative's word off a request that is no
// longer what they were given for. One that has not been placed goes back to the commander.
func (r *Request) LapseApproval(before *Request) {
	if !slices.ContainsFunc(approvedFields, func(f *Field) bool { return f.Changed(before, r) }) {
		return
	}
	if r.Status == Open && !r.Approved.IsZero() {
		r.Status = Proposed
	}
	r.EarlierApproval = cmp.Or(r.Approved, r.EarlierApproval)
	r.Approved = Decision{}
	r.Concurred = Decision{}
	r.Declined = Objection{}
}

// AwaitsCommander reports whether the commander has yet to approve the request as it stands.
func (r *Request) AwaitsCommander() bool {
	return r.Status == Proposed || r.ApprovalLapsed() && !r.Status.Ended()
}

// IsProposalOf reports whether someone put the request to the commander, and it has not been placed.
func (r *Request) IsProposalOf(person chat.PersonID) bool {
	return r.Asked.By.ID == person && r.TakesConcurrence() && r.Status.In(Proposed, Open)
}

// TakesConcurrence reports whether the request has been put to the commander.
func (r *Request) TakesConcurrence() bool {
	return r.Status == Proposed || !r.Approved.IsZero() || r.ApprovalLapsed()
}

// Concur records the agency representative's agreement, in place of any objection.
func (r *Request) Concur(d Decision) error {
	r.Concurred = cmp.Or(r.Concurred, d)
	r.Declined = Objection{}
	return r.checkTakesConcurrence()
}

// Decline records that the representative does not agree. The commander's word still decides.
func (r *Request) Decline(o Objection) error {
	if r.Declined.IsZero() || o.Reason != "" && o.Reason != r.Declined.Reason {
		r.Declined = o
	}
	r.Concurred = Decision{}
	return r.checkTakesConcurrence()
}

func (r *Request) checkTakesConcurrence() error {
	if !r.TakesConcurrence() {
		return refusal.New("%s did not go through approval, so there is nothing to concur with.", r.Number)
	}
	return nil
}

// TakenDown reports whether the request's approval was given elsewhere, and recorded by a dispatcher.
func (r *Request) TakenDown() bool { return r.Approved.Witness != Witness{} }
