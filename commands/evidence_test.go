package commands_test

import (
	"testing"
	"time"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/storage"
)

func TestTheReaderKnowsWhatAnotherReplicaHasDone(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	other := o.replica()
	o.do("/incident open CA-MDF-412 Lava Butte code: P5")
	o.do("/order 2 T1 crews needed 1900")
	other.do("/order C-1 fill Tahoe IHC")
	other.do("/order C-2 fill Plumas IHC")
	testkit.Contains(t, o.do("/order Tahoe arrived"), "C-1 arrived")

	other.do("/order C-2 edit resource: Lassen IHC")
	testkit.Contains(t, o.do("/order Lassen arrived"), "C-2 arrived")
}

func TestAClosedRequestsNumberIsStillKnownToTheReader(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	o.do("/incident open OR-FWF-207 Juniper code: P5 numbering: iroc")
	o.do("/order new E-9 dozer needed: 1800 from: SPUL")
	o.do("/order E-9 cancel not needed")
	testkit.Contains(t, o.try("RT", "/order 2 dozers 1800").String(), "E-10,E-11")
	testkit.Contains(t, o.do("/order where is E-9"), "CANCELLED")
}

func TestAQuestionInShorthandDoesNotWaitForABusyIncident(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	o.do("/incident open CA-MDF-412 Lava Butte code: P5")
	o.do("/order 2 T1 crews needed 1900")
	o.do("/incident open CA-MDF-413 Willow code: P5")
	o.do("/order new C crew needed: 1900 inc: Willow")
	o.do("/incident use Lava Butte")
	for _, holder := range []office{o, o.replica()} {
		err := holder.store.Do(t.Context(), storage.Origin{}, time.Now(), func(tx *storage.Tx) error {
			_, err := tx.Book(t.Context(), "2026-CA-MDF-000413")
			ask := commands.Input{Person: chat.Operator, Role: staff.EDSP, Line: "where is C-1"}
			ask.Thread = &storage.Thread{Chain: "2026-CA-MDF-000413", Request: "C-1"}
			testkit.Contains(t, o.Run(t.Context(), ask).String(), "C-1 · OPEN")
			testkit.Contains(t, o.do("/order C-1 placed with ONCC"), "Lava Butte: C-1 placed")
			o.do("/order C-1 undo")
			return err
		})
		testkit.Must(t, err)
	}
}

func TestTheReaderForgetsARecordThatWasPutBack(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	for _, crew := range []string{"C-1", "C-2"} {
		o.do("/incident open CA-MDF-412 Lava Butte code: P5")
		o.do("/order new 2 C crew needed: 1900 note: " + crew)
		o.do("/order " + crew + " fill Tahoe IHC")
		testkit.Contains(t, o.do("/order Tahoe arrived"), crew+" arrived")
		o.do("/order where is Tahoe")
		testkit.Must(t, pgtest.Exec(t, o.url,
			`SET session_replication_role = replica; TRUNCATE entries, chains, incidents, requests, records`))
	}
}
