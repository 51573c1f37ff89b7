package commands_test

import (
	"fmt"
	"testing"
	"time"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/storage"
)

// office is an engine on a database of its own, for tests that scripts cannot tell.
type office struct {
	*commands.Engine
	t     *testing.T
	url   string
	store *storage.Store
}

func newOffice(t *testing.T) office { return officeAt(t, pgtest.URL(t)) }

// replica returns another engine on the same database.
func (o office) replica() office { return officeAt(o.t, o.url) }

func officeAt(t *testing.T, url string) office {
	store := pgtest.Open(t, url, storage.Real)
	now := func() time.Time { return time.Date(2026, 7, 14, 15, 0, 0, 0, time.UTC) }
	return office{commands.New(store, testkit.Config(t, nil), now, testkit.Log(t)), t, url, store}
}

func (o office) try(who, line string) commands.Answer {
	return o.Run(o.t.Context(), commands.Input{
		Person:  chat.Person{ID: chat.Console.ID(who), Name: who},
		Role:    staff.EDSP,
		Channel: chat.Channel{Platform: chat.Console},
		Line:    line,
	})
}

func (o office) do(line string) string {
	o.t.Helper()
	answer := o.try("RT", line)
	if answer.Outcome != commands.Done {
		o.t.Fatalf("%s: %s", line, answer)
	}
	return answer.String()
}

func TestARequestKeepsItsFirstAndLatestPlacementsAndItsLogKeepsAll(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	o.do("/incident open CA-MDF-412 Lava Butte code: P5")
	o.do("/order new C crew needed: 1900")
	for n := range 30 {
		o.do(fmt.Sprint("/order C-1 place CA-ONCC with: Desk", n))
	}
	const kept = `SELECT count(*) FROM requests, json_array_elements(state -> 'placements') p WHERE p ->> 'with' ~ $1`
	if all, ends := pgtest.Count(t, o.url, kept, ""), pgtest.Count(t, o.url, kept, "k(0|29)$"); all != 25 || ends != 2 {
		t.Errorf("it has %d placements, and %d of its first and last", all, ends)
	}
	if n := pgtest.Count(t, o.url, `SELECT count(*) FROM entries WHERE action = 'place'`); n != 30 {
		t.Errorf("its log has %d", n)
	}
}

func TestALineFromNobodyInParticularFindsTheOneOpenIncident(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	o.do("/incident open CA-MDF-411 Willow code: P5")
	o.do("/incident close waive: a test")
	o.do("/incident open CA-MDF-412 Lava Butte code: P5")
	answer := o.Run(t.Context(), commands.Input{Role: staff.EDSP, Line: "/order list"})
	testkit.Contains(t, answer.String(), "Lava Butte")
}
