package bot_test

import (
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
	"dispatchbot/storage"
)

func TestAPanicInOneIncidentStopsNoOthersAlerts(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t)).withCrews()
	d.do(supervisor, "200", "/incident open OR-FWF-207 Juniper Flat code: P6", "opened")
	d.do(supervisor, "200", "/order new E dozer needed: 7/15 0600", "E-1")
	d.stop()
	d.at("2026-07-14 1200")

	// The first reading of the clock is for Lava Butte, which sorts first.
	panicked := false
	now := func() time.Time {
		if !panicked {
			panicked = true
			panic("a fault in one incident")
		}
		return d.bot.Now()
	}
	var logged strings.Builder
	b := bot.New(d.bot.Store, d.bot.Config, now, slog.New(slog.NewTextHandler(&logged, nil)))
	_, err := b.PostDue(t.Context())
	testkit.Contains(t, fmt.Sprint(err), lavaButte, "a fault in one incident")
	testkit.Contains(t, logged.String(), "scheduler_test.go")

	const alerts = `SELECT count(*) FROM posts WHERE chain = '2026-OR-FWF-000207' AND topic = 'nte'`
	if n := pgtest.Count(t, d.url, alerts); n != 1 {
		t.Errorf("the next incident has %d alerts, want 1", n)
	}
}

func TestALockedIncidentHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t)).withCrews()
	d.do(supervisor, "200", "/incident open OR-FWF-207 Juniper Flat code: P6", "opened")
	d.do(supervisor, "200", "/order new E dozer needed: 7/15 0600", "E-1")

	release := d.holdChainFrom(pgtest.Open(t, d.url, storage.Either)) // as a large import does
	const crowd = 3 * storage.MaxActions
	var waiting sync.WaitGroup
	for range crowd {
		waiting.Go(func() {
			d.bot.Answer(t.Context(), commands.Input{
				Person:  chat.Person{ID: chat.PersonID(d.Person(dispatcher)), Name: "user2"},
				Channel: chat.Channel{Platform: "slack", ID: "elsewhere"},
				Line:    "/order C-1 note from the crowd inc: CA-MDF-000412",
			})
		})
	}
	d.eventually("the crowd to wait", func() bool {
		return pgtest.Count(t, d.url, `SELECT count(*) FROM pg_stat_activity
			WHERE datname = current_database() AND wait_event = 'advisory'
				AND xact_start < now() - interval '200 ms'`) > 0 // one under its lock, and the rest behind that
	})
	d.do(supervisor, "200", "/order E-1 note still at work", "E-1")
	d.at("2026-07-14 1200")
	d.Await("200", "NTE alert")

	release()
	waiting.Wait()
	if n := d.logged("from the crowd"); n != crowd {
		t.Errorf("%d of %d notes were logged", n, crowd)
	}
}
