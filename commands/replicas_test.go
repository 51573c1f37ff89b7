package commands_test

import (
	"fmt"
	"sync"
	"testing"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/files/catalog"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
)

// asMB runs a line as someone who has only the role that was granted.
func (o office) asMB(receipt, line string) commands.Answer {
	return o.Run(o.t.Context(), commands.Input{
		Receipt: receipt,
		Person:  chat.Person{ID: chat.Console.ID("MB"), Name: "MB"},
		Channel: chat.Channel{Platform: chat.Console},
		Line:    line,
	})
}

// newRememberingOffice returns an office that has MB, Lava Butte and C-1 in its memory.
func newRememberingOffice(t *testing.T) office {
	o := newOffice(t)
	o.do("/incident open CA-MDF-412 Lava Butte code: P5")
	o.do("/dispatch grant MB edrc")
	for _, line := range []string{"/order new C crew needed: 1900", "/order C-1 note one", "/order C-1 note two"} {
		if answer := o.asMB("", line); answer.Outcome != commands.Done {
			t.Fatalf("%s: %s", line, answer)
		}
	}
	return o
}

func TestWhatAReplicaRemembersNeverOutlivesAnothersChange(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		elsewhere []string
		line      string
		want      string
	}{
		"a step":       {[]string{"/order C-1 fill Tahoe IHC"}, "/order C-1 arrive", "C-1 arrived"},
		"an end":       {[]string{"/order C-1 cancel not needed"}, "/order C-1 place CA-ONCC", "cancelled"},
		"a number":     {[]string{"/order new C crew needed: 2000"}, "/order new C crew needed: 2100", "C-3 ordered"},
		"a role":       {[]string{"/dispatch grant MB viewer"}, "/order C-1 note three", "Nothing was changed"},
		"a name":       {[]string{"/incident set name: Lava Ridge"}, "/order C-1 note three", "Lava Ridge"},
		"a close":      {[]string{"/order C-1 cancel no", "/incident close waive: out"}, "/order C-1 undo", "closed"},
		"another fire": {[]string{"/incident open CA-MDF-413 Willow code: P5"}, "/log which", "Which incident"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := newRememberingOffice(t)
			other := o.replica()
			for _, line := range c.elsewhere {
				other.do(line)
			}
			testkit.Contains(t, o.asMB("", c.line).String(), c.want)
			o.verify()
		})
	}
}

func TestACatalogThatAnotherProcessLoadsIsUsedAtOnce(t *testing.T) {
	t.Parallel()
	o := newRememberingOffice(t)
	units := []catalog.Item{{Code: "CA-LNF", Name: "Lassen"}}
	testkit.Must(t, o.replica().store.ReplaceCatalog(t.Context(), catalog.Units, units))
	testkit.Contains(t, o.asMB("", "/order C-1 fill Tahoe IHC unit: CA-XYZ").String(), "CA-XYZ is not a known")
}

func TestCommitsThatFailTogetherAreEachMadeOnce(t *testing.T) {
	t.Parallel()
	const people, notes = 8, 20
	o := newRememberingOffice(t)
	var crowd sync.WaitGroup
	for _, replica := range []office{o, o.replica()} { // each hears every line, as on Discord
		for person := range people {
			crowd.Go(func() {
				for n := range notes {
					note := fmt.Sprintf("heard twice, %d of %d", n, person)
					answer := replica.asMB(note, "/order C-1 note "+note)
					if answer.Outcome != commands.Done && answer.Outcome != commands.Repeated {
						t.Errorf("%s: %s", note, answer)
					}
				}
			})
		}
	}
	crowd.Wait()
	if n := pgtest.Count(t, o.url, `SELECT count(*) FROM entries WHERE body LIKE '%heard twice%'`); n != people*notes {
		t.Errorf("%d entries for %d notes", n, people*notes)
	}
	o.verify()
}

func (o office) verify() {
	o.t.Helper()
	findings, err := o.store.Verify(o.t.Context(), func(logbook.Head) {})
	testkit.Must(o.t, err)
	for _, f := range findings {
		if f.Problem != "" {
			o.t.Errorf("%s: %s", f.Chain, f.Problem)
		}
	}
}
