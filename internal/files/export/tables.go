package export

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dispatchbot/internal/files/sheet"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
)

// table is a sheet to write. Each cell is a string, an int, a miltime.Time or a miltime.Date.
type table struct {
	name   string
	header []string
	length int
	row    func(i int) []any
}

// requestTable has a row for each request. The importer knows its columns by these names.
func (r Record) requestTable() table {
	fields := fieldColumns()
	t := table{name: "Requests", header: []string{"Request", "Status", "Quantity", "Issue"}}
	for _, f := range fields {
		t.header = append(t.header, f.Heading())
	}
	t.header = append(t.header,
		"Asked", "Placed with", "Filled", "Arrived", "Ended", "Last work day",
		"Relayed", "Origin", "Owed", "System of record",
		"Incident", "Incident name", "Financial code", "Zone",
	)
	for _, f := range laterColumns {
		t.header = append(t.header, f.Heading())
	}
	t.header = append(t.header, "Placed at", "Approved by", "Approved at", "Inbound itinerary", "Itinerary home")
	t.length = len(r.Requests)
	t.row = func(i int) []any { return r.requestRow(r.Requests[i], fields) }
	return t
}

// laterColumns follow all the others, so that those keep their places from one release to the next.
var laterColumns = []*order.Field{
	order.Vendor, order.Agreement, order.Inspection, order.ATD, order.ETE, order.RON,
	order.NameRequest, order.Trainee, order.Tools, order.Meals, order.Transport,
	order.TravelCard, order.RentalCar, order.Booked,
}

// fieldColumns lists the fields, with the most read first. The quantity and the origin have columns of their own.
func fieldColumns() []*order.Field {
	first := []*order.Field{order.Description, order.Needed, order.Resource, order.HomeUnit, order.ETD, order.ETA}
	rest := list.Filter(order.Fields, func(f *order.Field) bool {
		return f != order.Qty && f != order.Original && !slices.Contains(first, f) && !slices.Contains(laterColumns, f)
	})
	return slices.Concat(first, rest)
}

func (r Record) requestRow(q *order.Request, fields []*order.Field) []any {
	row := []any{q.Number.String(), string(q.Status), q.Ordered(), q.Quantity.Issue}
	for _, f := range fields {
		row = append(row, r.fieldCell(q, f))
	}
	owed := r.Incident.Owes(q)
	relayed := (q.FillRelayed || q.ReleaseRelayed) && !owed.Relay
	row = append(row,
		q.Asked.At, string(q.Office()), q.FilledAt, q.ArrivedAt, q.EndedAt, r.Policy.LastDay(q),
		yesOrBlank(relayed), q.Origin.String(), strings.Join(owed.Documentation(), ", "), yesOrBlank(q.Mirrored),
		string(r.Incident.Chain()), r.Incident.Name, r.Incident.Code, r.Incident.Zone,
	)
	for _, f := range laterColumns {
		row = append(row, r.fieldCell(q, f))
	}
	var placed miltime.Time
	if len(q.Placements) > 0 {
		placed = q.Placements[len(q.Placements)-1].At
	}
	return append(row, placed, q.Approved.Who(), q.Approved.At, r.itineraryCell(q.Inbound), r.itineraryCell(q.Legs))
}

func (r Record) itineraryCell(legs []order.Leg) string {
	described := make([]string, len(legs))
	for i, leg := range legs {
		described[i] = leg.Describe(r.Policy.Zone)
	}
	return strings.Join(described, "; ")
}

func yesOrBlank(yes bool) string {
	if yes {
		return "yes"
	}
	return ""
}

func (r Record) fieldCell(q *order.Request, f *order.Field) any {
	if t, isTime := f.Time(&q.Details); isTime {
		return t
	}
	if f == order.FirstDay {
		return q.FirstDay
	}
	return f.Show(&q.Details, r.Policy.Zone)
}

func (r Record) logTable() table {
	t := table{name: "Log"}
	t.header = []string{
		"Entry", "Request", "Happened", "Recorded",
		"By", "Action", "Topic",
		"Text", "Spoke with", "Note",
		"Reversed by", "Hash", "Account",
	}
	reversed := logbook.Reversed(r.Log)
	t.length = len(r.Log)
	t.row = func(i int) []any {
		e := r.Log[i]
		if isWithheld(e) {
			e.Text = withheld
		}
		return []any{
			int(e.Seq), e.Request(), miltime.At(e.At), miltime.At(e.RecordedAt),
			e.Actor.Name, string(e.Action), string(e.Topic),
			e.Text, e.With, e.Note,
			string(reversed[e.Seq]), e.Seal.Hash.String(), string(e.Actor.ID),
		}
	}
	return t
}

// CSV writes the requests, with a byte-order mark so that Excel reads their accents.
func (r Record) CSV() ([]byte, error) { return r.requestTable().csv(r.Policy.Zone) }

// LogCSV writes the log.
func (r Record) LogCSV() ([]byte, error) { return r.logTable().csv(r.Policy.Zone) }

func (t table) csv(zone *time.Location) ([]byte, error) {
	out := bytes.NewBufferString("\uFEFF")
	w := csv.NewWriter(out)
	_ = w.Write(t.header) // the writer keeps any error
	record := make([]string, len(t.header))
	for n := range t.length {
		for i, cell := range t.row(n) {
			record[i] = sheet.Guard(cellText(cell, zone))
		}
		_ = w.Write(record)
	}
	if w.Flush(); w.Error() != nil {
		return nil, fmt.Errorf("write %s as CSV: %w", t.name, w.Error())
	}
	return out.Bytes(), nil
}

func cellText(cell any, zone *time.Location) string {
	switch cell := cell.(type) {
	case miltime.Time:
		return cell.ISO(zone)
	case miltime.Date:
		return cell.ISO()
	case int:
		return strconv.Itoa(cell)
	}
	return fmt.Sprint(cell)
}
