package bot_test

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"
	"time"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
	"dispatchbot/storage"
)

// readiness returns what /readyz says.
func (d *desk) readiness() string {
	mux := http.NewServeMux()
	d.bot.Route(mux)
	answer := httptest.NewRecorder()
	mux.ServeHTTP(answer, httptest.NewRequestWithContext(d.t.Context(), http.MethodGet, "/readyz", nil))
	return answer.Body.String()
}

func TestAClockThatJumpsAheadAndBackSilencesNothing(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.at("2026-08-13 0900")
		d.Await(ops, "Shift briefing · Lava Butte (CA-MDF-000412) · 8/13")
		d.Await(ops, "alert")
		d.do(dispatcher, ops, "/order new E dozer needed: 1900")

		d.at("2026-07-14 0801")
		testkit.Contains(t, d.Await(ops, "clock was ahead, and has gone back").Text, "E-1", "dozer")
		testkit.Contains(t, d.readiness(), "ready", "warning: The bot's clock was ahead")
		d.at("2026-07-14 1200")
		d.Await(ops, "NTE alert · Lava Butte (CA-MDF-000412) · 7/14 1200")
		d.at("2026-07-14 1830")
		d.Await(ops, "Shift briefing · Lava Butte (CA-MDF-000412) · 7/14 1830")
		d.Await(ops, "Confirmation list · Lava Butte (CA-MDF-000412) · 7/14")
		d.settled()
		d.once(ops, "clock was ahead, and has gone back")
	})
}

func TestTheSupervisorHearsWhenNothingCanBeRecorded(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t))
	d.url = pgtest.URL(t)
	d.store = pgtest.Open(t, d.url, storage.Real)
	d.withCrews().do(supervisor, edsp, "/dispatch channel edsp")
	d.stop()
	d.timing.HealthCheck = 20 * time.Millisecond
	d.start().eventually("the second run to check in", func() bool {
		return pgtest.Count(t, d.url, `SELECT count(*) FROM replicas WHERE connected IS NOT NULL`) == 2
	})

	testkit.Must(t, pgtest.Exec(t, d.url, `
		CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
		CREATE TRIGGER no_room BEFORE INSERT ON receipts EXECUTE FUNCTION no_room()`))
	notice := d.Await(edsp, "Nothing is being recorded")
	testkit.Contains(t, notice.Text, "disk is full", "on paper")
	if !slices.Equal(notice.Pings, []string{supervisor}) {
		t.Errorf("it pings %v, want the supervisor", notice.Pings)
	}
	testkit.Must(t, pgtest.Exec(t, d.url, `DROP TRIGGER no_room ON receipts`))
	d.Await(edsp, "recording again")
	d.once("", "Nothing is being recorded")
}

func TestAfterDowntimeTheBotSaysHowLongItWasAway(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.eventually("it to check in", func() bool {
			return pgtest.Count(t, d.url, `SELECT count(connected) FROM replicas`) == 1
		})
		d.stop()
		testkit.Must(t, pgtest.Exec(t, d.url, `UPDATE replicas SET connected = now() - interval '3 hours'`))
		testkit.Contains(t, d.start().Await(ops, "I was away for 3h").Text, "to 7/14 0800")
	})
}

func TestASecondInstallOnOneSlackAppIsNoticedAndAReplicaIsNot(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t)).start()
	checkedIn := func(n int) func() bool {
		return func() bool { return pgtest.Count(t, d.url, `SELECT count(connected) FROM replicas`) == n }
	}
	d.eventually("the first to check in", checkedIn(1))
	d.run(d.newBot())
	d.AwaitSockets(4)
	d.eventually("its replica to check in", checkedIn(2))

	trial := deskWithoutChat(t, d.env)
	trial.bot = trial.newBot()
	trial.run(trial.bot)
	d.Await(standin.Direct(supervisor), "Another bot, with another database")
	testkit.Contains(t, trial.readiness(), "warning: Another bot")
	testkit.Lacks(t, d.readiness(), "warning")
}
