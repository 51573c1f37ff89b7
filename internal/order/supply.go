package order

import (
	"cmp"
	"slices"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
)

// Shipment is one part of a supply that is filled in parts.
type Shipment struct {
	Count  int          `json:"count"`
	Source string       `json:"source,omitempty"`
	ETA    miltime.Time `json:"eta,omitzero"`
	At     miltime.Time `json:"at"`
}

// Ordered returns the quantity asked for, which is one unless it is a supply's.
func (r *Request) Ordered() int { return max(r.Quantity.Count, 1) }

// Shipped returns the quantity sent so far in shipments.
func (r *Request) Shipped() (count int) {
	for _, s := range r.Shipments {
		count += s.Count
	}
	return count
}

// ShortShipped reports whether some of the quantity has shipped, but not all.
func (r *Request) ShortShipped() bool { return r.Shipped() > 0 && r.Shipped() < r.Ordered() }

// ship records a shipment, which with no quantity is all that is left. The
// request shows the latest shipment's source and travel.
func (r *Request) ship(a Act) error {
	left := r.Ordered() - r.Shipped()
	count := cmp.Or(a.Quantity.Count, left)
	switch issue := a.Quantity.Issue; {
	case count > left:
		return refusal.At(Qty.Name, refusal.New("%s has only %d of %d left to ship. If more were ordered, type /order %s edit qty: first.", r.Number, left, r.Ordered(), r.Number))
	case issue != "" && r.Quantity.Issue != "" && issue != r.Quantity.Issue:
		return refusal.At(Qty.Name, refusal.New("%s was ordered by the %s, not the %s. Give the quantity in %s.", r.Number, r.Quantity.Issue, issue, r.Quantity.Issue))
	}
	a.Quantity = Quantity{}
	r.Edit(a.Details, append(a.Set(), ETD, ETA)...)
	r.Shipments = append(slices.Clip(r.Shipments), Shipment{Count: count, Source: cmp.Or(r.Resource, string(r.Unit)), ETA: a.ETA, At: a.At})
	r.FillRelayed = false
	r.Settle(a)
	return nil
}

// Settle fills a supply once its whole quantity has shipped, as it may have
// after the quantity is lowered.
func (r *Request) Settle(a Act) {
	if !r.Status.Pending() || r.Shipped() < r.Ordered() {
		return
	}
	Fill.effect(r, a)
	r.Status = Filled
	for _, s := range r.Shipments {
		if !r.ETA.IsZero() {
			r.ETA = miltime.Later(r.ETA, s.ETA) // it is all there when the slowest part is
		}
	}
}
