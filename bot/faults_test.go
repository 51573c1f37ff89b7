package bot_test

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
)

var faults = []standin.Fault{
	{Cut: true},
	{Cut: true, After: true},
	{Status: http.StatusInternalServerError},
	{Status: http.StatusBadGateway, After: true},
	{Status: http.StatusTooManyRequests},
}

// One short shift is played again and again, with each call to the platform failing in its turn.
func TestWhicheverCallFailsEverythingArrivesOnce(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.settled()
		made := 1
		for n := 1; made >= n-1; n++ { // until a shift has ended before its failing call
			fault := faults[(n+*seed+pick(d, 0, 2, 4))%len(faults)]
			made = 0
			d.SetFault(func(call standin.Call) standin.Fault {
				if call.Kind == "other" {
					return standin.Fault{}
				}
				made++
				if made == n {
					return fault
				}
				return standin.Fault{}
			})
			numbered := strings.NewReplacer("#", fmt.Sprint(n)).Replace
			d.do(dispatcher, ops, numbered("/order new E-# type # dozer needed: 7/20 0600"))
			d.do(dispatcher, ops, numbered("/log press: paper # called"))
			d.settled()
			d.do(dispatcher, ops, numbered("/order E-# fill Number # Dozer"))
			d.settled()
			d.SetFault(nil)
			texts := []string{
				"E-# · ",
				"E-# · FILLED",
				"paper # called",
				"Asked for type # dozer",
				"Filled with Number # Dozer",
			}
			for _, text := range texts {
				d.once(ops, numbered(text))
			}
			if made < 4 {
				t.Fatalf("the shift made only %d calls", made)
			}
		}
	})
}

func TestAnEditThatOvertakesItsMessageLosesNeither(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.SetDeaf(true)
		reply := d.reply(stranger, card, "first wording")
		late := d.LastEvent()
		d.SetDeaf(false)
		d.Edit(reply, "second wording")
		d.eventually("the edit", func() bool { return d.logged("second wording") == 1 })
		late()
		d.eventually("the message", func() bool { return d.logged("first wording") == 1 })
	})
}

func TestAPanicCostsOnlyItsOwnCommand(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		faulty := func(context.Context) { panic("a fault in one handler") }
		testkit.Must(t, d.bot.Turn(chat.PersonID(d.Person(dispatcher)), faulty))
		d.do(dispatcher, ops, "/order C-1 fill", "filled")
	})
}

func TestOnePersonsFloodWaitsItsTurn(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		d.do(supervisor, "200", "/incident open OR-FWF-207 Juniper Flat code: P6")
		release := d.holdChain()
		var flood []*standin.Exchange
		for n := range 60 { // more than there are connections to the database
			flood = append(flood, d.Type(dispatcher, ops, fmt.Sprint("/order C-1 note number ", n)))
		}
		d.do(supervisor, "200", "/order new C crew needed: 1900", "Juniper Flat: C-1")
		release()
		for _, x := range flood {
			d.check(x, "note logged")
		}
	})
}

// A bot that dies just after a job's work leaves the job to be run again, beside the one that followed it.
func TestAJobThatIsRunAgainPostsNothingTwice(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.settled()
		sending := make(chan struct{})
		resume := make(chan struct{})
		var first atomic.Bool
		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Kind == "post" && !first.Swap(true) {
				close(sending)
				return standin.Fault{Until: resume}
			}
			return standin.Fault{}
		})
		d.do(dispatcher, ops, "/order C-1 note the bus has a flat")
		<-sending
		const runAgain = `UPDATE river_job SET state = 'available', finalized_at = NULL WHERE state = 'completed'`
		testkit.Must(t, pgtest.Exec(t, d.url, runAgain))
		d.eventually("the old jobs", func() bool {
			return pgtest.Count(t, d.url, `SELECT count(*) FROM river_job WHERE finalized_at IS NULL`) <= 1
		})
		close(resume)
		d.settled()
		d.once(ops, "the bus has a flat")
	})
}

func TestAReplyMadeInAnOutageIsLoggedWhenItEnds(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewDiscord(t))
	d.timing.Rechecks = nil // the outage outlasts them
	card := d.withCrews().card("C-1", "OPEN")
	d.settled()
	testkit.Must(t, pgtest.Exec(t, d.url, `ALTER TABLE receipts RENAME key TO unusable`))
	d.reply(stranger, card, "the bus has a flat")
	d.Await(ops, "NOT recorded yet")
	testkit.Must(t, pgtest.Exec(t, d.url, `ALTER TABLE receipts RENAME unusable TO key`))
	d.eventually("the reply", func() bool { return d.logged("the bus has a flat") == 1 })
}
