package order_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for typed, want := range map[string]string{
		"c4":                     "C-4",
		"C-04":                   "C-4",
		"C–4":                    "C-4",
		"C—4":                    "C-4",
		"_C-4_":                  "C-4",
		"C #4":                   "C-4",
		"e-96.3.1":               "E-96.3.1",
		"C-1.10,C-1.2, c1":       "C-1, C-1.2, C-1.10",
		"C-10,C-9,C-9":           "C-9, C-10",
		"C-1..C-4":               "C-1 to C-4",
		"c1…c4":                  "C-1 to C-4",
		"C-1 through 4":          "C-1 to C-4",
		"C-1-C-4":                "C-1 to C-4",
		"C-1-4":                  "C-1 to C-4",
		"C-1.2..4":               "C-1.2 to C-1.4",
		"0-12":                   "Did you mean O-12?",
		"X-1":                    "starts with A, C, E, O or S",
		"C-0":                    "out of range",
		"C-99999999999999999999": "out of range",
		"C-1.1.1.1.1":            "too deep",
		"C-4..C-1":               "runs backwards",
		"C-1..E-4":               "not a range",
		"C-1..C-501":             "at most 500",
		"C-1-4-7":                "not a request number",
	} {
		numbers, err := order.ParseNumbers(typed)
		rightRefusal := err != nil && strings.Contains(err.Error(), want)
		rightNumbers := err == nil && numbers.String() == want
		if !rightRefusal && !rightNumbers {
			t.Errorf("%q is %q, want %q: %v", typed, numbers, want, err)
		}
	}
}

func TestUnitsAndNames(t *testing.T) {
	for typed, want := range map[string]order.Unit{
		"CALNF":        "CA-LNF",
		"uscalnf":      "CA-LNF",
		"Ca-Lnf":       "CA-LNF",
		"or500s":       "OR-500S",
		"CA–ONCC":      "CA-ONCC",
		"cache":        "cache",
		"IDAHO":        "IDAHO",
		"Costco":       "Costco",
		"NICC":         "NICC",
		"Ace  Rentals": "Ace Rentals",
	} {
		if got := order.ParseUnit(typed); got != want {
			t.Errorf("%q is %q, want %q", typed, got, want)
		}
	}
}

// The life of a request, written out again from the rules: each step, where it starts, and where it ends.
var life = []struct {
	step *order.Step
	from string
	to   order.Status
}{
	{order.Approve, "proposed", order.Open},
	{order.Deny, "proposed", order.Cancelled},
	{order.Place, "open utf placed", order.Placed},
	{order.Unable, "open placed", order.UTF},
	{order.Fill, "open placed utf", order.Filled},
	{order.Arrive, "filled", order.Arrived},
	{order.Plan, "filled arrived", order.Tentative},
	{order.Release, "filled arrived tentative", order.Released},
	{order.Reassign, "filled arrived tentative", order.Reassigned},
	{order.Cancel, "proposed open placed utf filled", order.Cancelled},
	{order.Kill, "utf open placed", order.Killed},
}

func stateOf(t *rapid.T, r order.Request) logbook.Change {
	data, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	state, err := logbook.StateOf(data)
	if err != nil {
		t.Fatal(err)
	}
	return state
}

func TestTheLifeOfARequest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		now := miltime.At(time.Date(2026, 7, 14, 8, 0, 0, 0, time.UTC))
		start := rapid.SampledFrom([]order.Status{order.Proposed, order.Open}).Draw(t, "start")
		r := order.Request{Number: order.Crew.Number(1), Status: start}
		replayed := stateOf(t, r)
		for range rapid.IntRange(1, 25).Draw(t, "steps") {
			move := life[rapid.IntRange(0, len(life)-1).Draw(t, "step")]
			now = now.Add(time.Minute)
			act := order.Act{Stamp: order.Stamp{At: now}, Office: "NICC"}
			if move.step == order.Fill {
				act.Resource = rapid.SampledFrom([]string{"", "Lassen IHC", "Plumas IHC"}).Draw(t, "resource")
			}
			allowed := slices.Contains(strings.Fields(move.from), string(r.Status))
			next := r
			err := next.Take(move.step, act)
			switch {
			case allowed && (err != nil || next.Status != move.to):
				t.Fatalf("%s from %s gives %s: %v", move.step.Action, r.Status, next.Status, err)
			case err != nil:
				continue
			case !allowed && next.Status != r.Status:
				t.Fatalf("%s moved it from %s to %s", move.step.Action, r.Status, next.Status)
			case r.Resource != "" && next.Resource != r.Resource:
				t.Fatalf("%s was overwritten with %s", r.Resource, next.Resource)
			}
			again := next
			_ = again.Take(move.step, act) // it may be refused, so long as nothing changes
			if !equal(t, again, next) {
				t.Fatalf("%s a second time changed %+v to %+v", move.step.Action, next, again)
			}
			change, was := stateOf(t, r).Diff(stateOf(t, next))
			undone, err := logbook.Revert(next, logbook.Entry{Body: logbook.Body{Change: change, Was: was}})
			if err != nil || !equal(t, undone, r) {
				t.Fatalf("undoing %s gives %+v, want %+v: %v", move.step.Action, undone, r, err)
			}
			replayed.Apply(change)
			r = next
		}
		left, _ := replayed.Diff(stateOf(t, r))
		if len(left) > 0 {
			t.Fatalf("replaying the changes misses %v", left)
		}
	})
}

func equal(t *rapid.T, a, b order.Request) bool {
	change, _ := stateOf(t, a).Diff(stateOf(t, b))
	return len(change) == 0
}

func TestAnETAsMissingDay(t *testing.T) {
	times := miltime.Reader{Zone: time.UTC, Now: time.Date(2026, 7, 14, 15, 0, 0, 0, time.UTC)}
	departing := func(typed string) *order.Request {
		etd, _ := times.Read(typed, miltime.Next)
		return &order.Request{Details: order.Details{ETD: etd}}
	}
	for want, c := range map[string]struct {
		request *order.Request
		typed   order.Typed
	}{
		"7/14 1100": {&order.Request{}, order.Typed{order.ETD: "0900", order.ETA: "1100"}},
		"7/14 1330": {departing("7/14 0900"), order.Typed{order.ETA: "1330"}},
		"7/15 1230": {departing("7/14 0900"), order.Typed{order.ETA: "1230"}},
		"7/17 0500": {departing("7/16 0900"), order.Typed{order.ETA: "0500"}},
	} {
		got, err := c.request.Read(c.typed, times)
		if err != nil || got.ETA.Show(time.UTC) != want {
			t.Errorf("%s, want %s: %v", got.ETA.Show(time.UTC), want, err)
		}
	}
}

func FuzzNumbers(f *testing.F) {
	f.Add("C-1..C-4, e96.3.1 thru 4")
	f.Fuzz(func(t *testing.T, typed string) {
		numbers, err := order.ParseNumbers(typed)
		back, backErr := order.ParseNumbers(numbers.String())
		readsBack := backErr == nil && slices.Equal(back, numbers)
		if err == nil && !readsBack {
			t.Errorf("%s reads back as %s: %v", numbers, back, backErr)
		}
	})
}

func FuzzFields(f *testing.F) {
	for _, seed := range []string{"10 ea", "$412.60", "7 days", "2h", "CALNF", "yes"} {
		f.Add(seed)
	}
	times := miltime.Reader{Zone: time.UTC, Now: time.Date(2026, 7, 14, 15, 0, 0, 0, time.UTC)}
	f.Fuzz(func(t *testing.T, typed string) {
		for _, field := range order.Fields {
			r := &order.Request{Asked: order.Stamp{At: miltime.At(times.Now)}}
			details, err := r.Read(order.Typed{field: strings.ToValidUTF8(typed, "")}, times)
			stored, _ := json.Marshal(details)
			var back order.Details
			backErr := json.Unmarshal(stored, &back)
			readsBack := backErr == nil && back == details
			if err == nil && !readsBack {
				t.Errorf("%s %q is stored as %s, which reads back differently", field.Name, typed, stored)
			}
		}
	})
}
