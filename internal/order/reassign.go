package order

import (
	"cmp"

	"dispatchbot/internal/refusal"
)

// Receive fills the request with a resource reassigned from another, which
// from names. The original order is kept through any number of incidents.
func (r *Request) Receive(old *Request, from Ref, a Act) error {
	if !Fill.Allows(r.Status) {
		return refusal.New("%s there is %s, so it cannot take %s. Name an unfilled request, or a letter for a new one.",
			r.Number, r.Status.Word(), old.Number)
	}
	r.move(Fill, a)
	r.CameFrom = from
	r.Origin = cmp.Or(old.Origin, from)
	r.Extension = old.Extension
	r.Edit(old.Details, Resource, HomeUnit, Cell, Jetport, Local, Vendor, Agreement, Inspection, Home, FirstDay, Length)
	r.ETD = a.ETD
	r.ETA = a.ETA
	r.National = cmp.Or(r.National, old.National)
	return nil
}
