package shorthand_test

import (
	"testing"
	"time"

	"dispatchbot/commands"
	"dispatchbot/commands/shorthand"
	"dispatchbot/internal/aids"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/vocabulary"
)

var (
	pacific, _ = time.LoadLocation("America/Los_Angeles")
	times      = miltime.Reader{Zone: pacific, Now: time.Date(2026, 8, 11, 10, 0, 0, 0, pacific)}
)

func newReader(tb testing.TB) shorthand.Reader {
	tb.Helper()
	library, err := aids.Open("")
	testkit.Must(tb, err)
	words, err := vocabulary.Open("")
	testkit.Must(tb, err)
	return shorthand.NewReader(commands.NewTable().Grammar(library), words)
}

// held is some requests that are alike.
type held struct {
	numbers  string
	what     string
	status   order.Status
	resource string
	etd, eta string
	quantity int
}

// newDesk returns the desk that every line of the corpus is typed at. testdata/README.md describes it.
func newDesk() shorthand.Desk {
	here := newFire("2026-OR-FWF-000207", "Juniper Flat", "Paisley ICP", []held{
		{numbers: "C-1", what: "Type 1 crew", status: order.Arrived, resource: "Winema IHC"},
		{
			numbers: "C-2", what: "Type 1 crew", status: order.Filled,
			resource: "Prineville IHC", etd: "0700", eta: "1300",
		},
		{numbers: "C-3..4", what: "Type 1 crew", status: order.Placed},
		{numbers: "C-5", what: "Type 1 crew", status: order.Open},
		{numbers: "E-1..4", what: "Type 4 engine", status: order.Placed},
		{numbers: "E-5", what: "Type 4 engine", status: order.Arrived, resource: "Engine 421"},
		{numbers: "E-6", what: "Type 4 engine", status: order.Filled, resource: "Engine 633", etd: "0800", eta: "1130"},
		{numbers: "E-7..10", what: "Type 6 engine", status: order.Open},
		{numbers: "E-11", what: "dozer", status: order.Placed},
		{numbers: "E-12", what: "water tender", status: order.UTF},
		{numbers: "E-13", what: "dozer", status: order.Cancelled},
		{numbers: "O-1", what: "DIVS", status: order.Arrived, resource: "Okafor, Ben"},
		{numbers: "O-2", what: "SOFR", status: order.Arrived, resource: "Nguyen, Tina"},
		{numbers: "O-3", what: "TFLD", status: order.Filled, resource: "Brandt, Carl", etd: "0700", eta: "1900"},
		{numbers: "O-4..6", what: "HEQB", status: order.Placed},
		{numbers: "O-7..9", what: "EMTF", status: order.Open},
		{numbers: "S-1", what: "hose", status: order.Placed, quantity: 60},
		{numbers: "S-2", what: "pumps", status: order.Open, quantity: 4},
		{
			numbers: "S-3", what: "water", status: order.Filled, quantity: 40,
			resource: "Redmond cache", etd: "0800", eta: "1100",
		},
		{numbers: "A-1", what: "Type 2 helicopter", status: order.Placed},
		{numbers: "A-2", what: "Type 3 helicopter", status: order.Filled, resource: "H-408", etd: "0830", eta: "1015"},
	})
	other := newFire("2026-OR-DEF-000318", "Cedar", "Sisters ICP", []held{
		{numbers: "C-1..2", what: "Type 2 crew", status: order.Placed},
		{numbers: "E-1..2", what: "Type 3 engine", status: order.Open},
		{numbers: "O-1", what: "DIVS", status: order.Placed},
		{numbers: "O-2", what: "DIVS", status: order.Open},
	})
	return shorthand.Desk{Now: times.Now, Fires: []*shorthand.Fire{here, other}, Here: here}
}

func newFire(chain logbook.Chain, name, location string, all []held) *shorthand.Fire {
	record := shorthand.Record{Location: location, Zone: pacific, Length: 14}
	for _, h := range all {
		numbers, _ := order.ParseNumbers(h.numbers)
		for _, n := range numbers {
			record.Requests = append(record.Requests, h.request(n, location))
		}
	}
	record.Find = order.Among(record.Requests)
	return &shorthand.Fire{Chain: chain, Name: name, Record: func() shorthand.Record { return record }}
}

func (h held) request(n order.Number, location string) *order.Request {
	at := func(typed string) miltime.Time {
		t, _ := times.Read(typed, miltime.Nearest) // none for nothing
		return t
	}
	r := &order.Request{Number: n, Status: h.status, Details: order.Details{
		Description: h.what,
		Quantity:    order.Quantity{Count: h.quantity},
		Needed:      at("8/12 0600"),
		Deliver:     location,
		Resource:    h.resource,
		ETD:         at(h.etd),
		ETA:         at(h.eta),
	}}
	if h.status != order.Open {
		r.Placements = []order.Placement{{Office: "OR-NWC"}}
	}
	if h.status == order.Arrived {
		r.ArrivedAt = at("0705")
	}
	return r
}
