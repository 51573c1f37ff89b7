package export

import (
	"cmp"
	"strings"

	"dispatchbot/internal/files/paper"
	"dispatchbot/internal/list"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Worksheets prints a demob worksheet for each resource that travels on its own.
func (r Record) Worksheets() ([]byte, error) {
	const whyNone = "a worksheet is for a resource that has been filled"
	return printAll(r, worksheetsTitle, r.travellers(), whyNone, r.worksheet)
}

const worksheetsTitle = "Demob worksheets"

func (r Record) travellers() []*order.Request {
	find := order.Among(r.Requests)
	return list.Filter(r.Requests, func(q *order.Request) bool {
		own := q.Listed(find) || len(q.Legs) > 0
		return own && q.CheckTravels() == nil && q.Number.Letter() != order.Supply
	})
}

func (r Record) worksheet(q *order.Request) paper.Form {
	zone := r.Policy.Zone
	warnings := words.Capital(strings.Join(q.TravelWarnings(zone), "; "))
	return r.form("Demobilization Worksheet: "+q.Number.String(),
		boxes(
			box("Name", q.Resource, 2),
			box("Position or kind", q.Description, 2),
			box("Home unit", string(q.Unit), 1),
			box("Cell", q.Cell, 1),
		),
		boxes(
			box("Dispatch office", r.Incident.Office, 1),
			box("Agency charge code", r.Incident.Code, 1),
			box("CBA/zone code", r.Incident.CBA, 1),
			box("Purpose code", cmp.Or(r.Incident.Purpose, "Critical Mission"), 1),
		),
		boxes(
			box("Original order", q.Origin.String(), 1),
			box("Last work day", r.Policy.LastDay(q).String(), 1),
			box("Available for reassignment", string(q.Reassignable), 1),
		),
		boxes(
			box("Free to travel at the incident", r.show(q.Planned), 1),
			box("Free to travel at the airport", r.show(q.AtAirport), 1),
			box("Mode", string(q.Travel), 1),
			box("Status", q.Status.Word(), 1),
		),
		boxes(
			box("Nearest jetport", q.Nearest, 1),
			box("Home jetport", q.Jetport, 1),
			box("Home town", q.Home, 1),
			box("Ticket cost", order.Cost.Show(&q.Details, zone), 1),
			box("Record locator", q.Locator, 1),
		),
		boxes(
			box("Government travel card", string(q.TravelCard), 1),
			box("Has a rental car", string(q.RentalCar), 1),
			box("Itinerary complete", string(q.Booked), 1),
		),
		boxes(
			box("Released to", q.ReleasedTo, 2),
			box("ETD", r.show(q.ReleaseETD), 1),
			box("ETA", r.show(q.ReleaseETA), 1),
		),
		boxes(box("Warnings", warnings, 1)),
		r.itinerary(q),
		r.checklist(q),
		r.whoWasTold(q),
	)
}

func (r Record) itinerary(q *order.Request) paper.Part {
	part := emptyTable("Itinerary (each time is local to its own end)",
		column("From", 2),
		column("ETD", 2),
		column("To", 2),
		column("ETA", 2),
		column("Carrier", 2),
		column("Flight", 1),
		column("Drive home", 1.3),
	)
	for _, leg := range q.Legs {
		var drive string
		if leg.Drive > 0 {
			drive = miltime.Span(leg.Drive)
		}
		row := paper.Cells(leg.From, r.show(leg.ETD), leg.To, r.show(leg.ETA), leg.Carrier, leg.Flight, drive)
		part.Rows = append(part.Rows, row)
	}
	return part
}

func (r Record) checklist(q *order.Request) paper.Part {
	part := emptyTable("Notification checklist", column("Itinerary", 3), column("By", 2), column("Date and time", 2))
	for _, step := range order.Filings {
		done := q.Filed[step]
		part.Rows = append(part.Rows, paper.Cells(words.Capital(step.Said()), done.By.Name, r.show(done.At)))
	}
	return part
}

func (r Record) whoWasTold(q *order.Request) paper.Part {
	part := emptyTable("Who was told", column("Whom", 3), column("By", 2), column("Date and time", 2))
	for _, notice := range q.Told {
		if notice.Demob {
			whom := cmp.Or(notice.Whom, "(not said)")
			part.Rows = append(part.Rows, paper.Cells(whom, notice.By.Name, r.show(notice.At)))
		}
	}
	return part
}
