package export

import (
	"cmp"
	"fmt"
	"slices"

	"dispatchbot/internal/files/paper"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Orders prints the resource order: one form for each category, and then the entries that belong to none.
func (r Record) Orders() ([]byte, error) { return r.orders().PDF() }

func (r Record) orders() paper.Document {
	var forms []paper.Form
	for _, letter := range order.Letters {
		category := r.Only(func(n order.Number) bool { return n.Letter() == letter })
		if len(category.Requests) == 0 {
			continue
		}
		title := "Resource Order: " + words.Capital(string(letter.Desk()))
		documentation := r.block13("13. Documentation", category.Log)
		parts := append(r.header(), category.block12(), documentation)
		parts = append(parts, r.alertsSummed(category.Log)...)
		forms = append(forms, r.form(title, append(parts, signers(category.Log))...))
	}
	general := list.Filter(r.Log, func(e logbook.Entry) bool { return e.Request() == "" })
	if len(general) > 0 {
		documentation := r.block13("13. Documentation that concerns no one request", general)
		parts := append(r.header(), documentation, signers(general))
		forms = append(forms, r.form("Dispatch Log", parts...))
	}
	doc := r.paperwork("Resource order", slices.Values(forms))
	doc.Landscape = true
	return doc
}

// header is Blocks 1 to 11.
func (r Record) header() []paper.Part {
	inc := r.Incident
	return []paper.Part{
		boxes(
			box("1. Initial date/time", r.showYear(inc.Opened), 1),
			box("2. Incident/project name", inc.Name, 2),
			box("3. Incident/project order number", inc.Number.String(), 1.5),
			box("4. Financial code / office reference", words.Join(" / ", inc.Code, inc.Reference), 1.5),
		),
		boxes(
			box("5. Descriptive location", lines(inc.Location, words.Labelled("Bill to:", inc.Billing)), 2),
			box("6. Sec, twn, rng, base mdm", inc.Legal, 1),
			box("7. Map reference", inc.Map, 1),
			box("8. Incident base/phone", inc.Phone, 1),
			box("9. Jurisdiction/agency", inc.Jurisdiction, 1),
			box("10. Ordering office", inc.Office, 1),
		),
		boxes(
			box("11. Aircraft information: lat/long", inc.Coordinates.String(), 2),
			box("Bearing", inc.Bearing, 0.5),
			box("Distance", inc.Distance, 0.5),
			box("VOR", inc.VOR, 0.5),
			box("Air contact, frequency", words.Join(", ", inc.AirContact, inc.AirFrequency), 1.2),
			box("Ground contact, frequency", words.Join(", ", inc.GroundContact, inc.GroundFrequency), 1.3),
			box("Reload base", inc.Reload, 0.7),
			box("Other aircraft/hazards", inc.Hazards, 1.3),
		),
	}
}

// block12 is the table of requests.
func (r Record) block12() paper.Part {
	part := emptyTable("12. Requests (✓ marks what has been relayed)",
		column("Request number", 5),
		column("Ordered", 5.4),
		column("From / to", 6),
		column("Qty", 3),
		column("Resource requested", 12),
		column("Needed", 5.4),
		column("Deliver to", 7),
		column("Placed with", 7),
		column("Agency ID", 5.6),
		column("Resource assigned", 13),
		column("ETD / ETA", 8.4),
		column("Released", 9.6),
	)
	for _, q := range r.Requests {
		part.Rows = append(part.Rows, r.block12Row(q))
	}
	return part
}

// particulars are what else was asked of a resource.
var particulars = []*order.Field{
	order.Supports, order.NameRequest, order.Trainee, order.Tools, order.Meals, order.Transport,
}

func (r Record) block12Row(q *order.Request) []paper.Cell {
	ordered := r.show(q.Asked.At)
	from := lines(q.From, q.Asked.By.Name)
	if q.Mirrored {
		ordered = ""
		from = "imported"
	}
	return []paper.Cell{
		{Text: q.Number.String(), Bold: q.Number.IsRoot()},
		{Text: ordered},
		{Text: from},
		{Text: cmp.Or(q.Quantity.String(), "1")},
		{Text: lines(q.Description, words.Capital(q.Describe(r.Policy.Zone, particulars...)))},
		{Text: r.show(q.Needed)},
		{Text: q.Deliver},
		{Text: r.placedText(q)},
		{Text: string(q.Unit)},
		r.assignedCell(q),
		{Text: lines(r.departure(q), words.Labelled("ETA", r.show(q.ETA)), tick(q.FillRelayed))},
		{Text: r.releasedText(q)},
	}
}

func (r Record) departure(q *order.Request) string {
	return cmp.Or(words.Labelled("ATD", r.show(q.ATD)), words.Labelled("ETD", r.show(q.ETD)))
}

func tick(relayed bool) string {
	if relayed {
		return "✓"
	}
	return ""
}

func (r Record) placedText(q *order.Request) string {
	var placed []string
	for _, p := range q.Placements {
		placed = append(placed, words.Join(" ", string(p.Office), p.With), r.show(p.At))
	}
	return lines(placed...)
}

func (r Record) releasedText(q *order.Request) string {
	if !q.Status.Gone() {
		return ""
	}
	return lines(
		r.show(q.EndedAt),
		words.Labelled("to", q.ReleasedTo),
		reassignment(q),
		words.Labelled("ETD", r.show(q.ReleaseETD)),
		words.Labelled("ETA", r.show(q.ReleaseETA)),
		tick(q.ReleaseRelayed),
	)
}

// assignedCell is the column where a dispatcher writes CX and UTF, in red.
func (r Record) assignedCell(q *order.Request) paper.Cell {
	inRed := func(parts ...string) paper.Cell { return paper.Cell{Text: lines(parts...), Red: true, Bold: true} }
	switch q.Status {
	case order.Cancelled:
		return inRed(words.Join(" ", "CX", r.show(q.EndedAt), q.CancelledBy), q.Resource, q.CancelReason)
	case order.Killed:
		return inRed(words.Labelled("UTF", string(q.UTFBy)), "Killed "+r.show(q.EndedAt), q.CancelReason)
	case order.UTF:
		return inRed("UTF "+string(q.UTFBy), q.UTFReason)
	case order.Proposed, order.Open, order.Placed,
		order.Filled, order.Arrived, order.Tentative, order.Released, order.Reassigned:
		// The column holds the resource, if there is one yet.
	}
	var shipped string
	if len(q.Shipments) > 0 {
		shipped = fmt.Sprintf("%d of %d shipped", q.Shipped(), q.Ordered())
	}
	origin := words.Labelled("Original order", q.Origin.String())
	hired := words.Capital(q.Describe(r.Policy.Zone, order.Vendor, order.Agreement, order.Inspection))
	return paper.Cell{Text: lines(origin, q.Resource, hired, shipped, words.Labelled("Jetport", q.Jetport))}
}

func reassignment(q *order.Request) string {
	if q.Status != order.Reassigned {
		return ""
	}
	return words.Join(" ", "Reassigned", words.Labelled("to", q.ReassignedTo.String()))
}
