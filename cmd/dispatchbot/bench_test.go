//go:build linux

package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"syscall"
	"testing"
	"time"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
)

// style is a way to type a request's life, from the first ask to release.
type style struct {
	ask     string // with a place for what makes it unlike the last
	actions []string
}

var (
	strictly = style{"/order new O DIVS %d needed: +30h from: SPUL/ICP", []string{
		"place CA-ONCC with: Kass",
		"fill Dana Reyes unit: CA-LNF etd: +1h eta: +5h",
		"relay SPUL",
		"note called about the truck",
		"release Susanville etd: +1h eta: +5h",
		"relay SPUL",
	}}
	asSpoken = style{"/order need a DIVS in 30 hours per SPUL note: %d", []string{
		"placed with ONCC, talked to Kass",
		"filled Dana Reyes CA-LNF ETD +1h ETA +5h",
		"relayed to SPUL",
		"note called about the truck",
		"released to Susanville ETD +1h ETA +5h",
		"relayed to SPUL",
	}}
)

var ordered = regexp.MustCompile(`O-\d+`)

// work takes requests through their lives until time is up, and returns how long each action took.
func (d desk) work(typed style, user, channel int, until time.Time) []time.Duration {
	var took []time.Duration
	for time.Now().Before(until) {
		text, t := d.timed(user, channel, fmt.Sprintf(typed.ask, time.Now().UnixNano()))
		took = append(took, t)
		for _, action := range typed.actions {
			_, t := d.timed(user, channel, "/order "+ordered.FindString(text)+" "+action)
			took = append(took, t)
		}
	}
	return took
}

// crowd is some people at work on some incidents.
type crowd struct{ people, incidents int }

const roundLength = time.Second

// figure is the median latency in milliseconds of one person, or the actions a second of several.
func (c crowd) figure(d desk, typed style) float64 {
	var people sync.WaitGroup
	took := make([][]time.Duration, c.people)
	start := time.Now()
	for i := range took {
		people.Go(func() { took[i] = d.work(typed, 10+i, 100+i%c.incidents, start.Add(roundLength)) })
	}
	people.Wait()
	if c.people == 1 {
		return milliseconds(median(took[0]))
	}
	return float64(len(slices.Concat(took...))) / time.Since(start).Seconds()
}

// pgbench is the same figure for pgbench's own transaction.
func (c crowd) pgbench(l *lab, url string) float64 {
	out := l.pgbench(url, "-M", "prepared",
		"-c", strconv.Itoa(c.people), "-j", strconv.Itoa(min(c.people, 2)), "-T", fmt.Sprint(roundLength.Seconds()))
	tps, _ := strconv.ParseFloat(regexp.MustCompile(`tps = ([\d.]+)`).FindStringSubmatch(out)[1], 64)
	if c.people == 1 {
		return 1000 / tps
	}
	return tps
}

// entrant starts a program on a database of its own, and returns what measures a round of it.
// Between rounds it is suspended, so that its deliveries take no time from the others.
func (c crowd) entrant(l *lab, p program, typed style) func() float64 {
	url := l.database()
	d := l.desk(p, url)
	for i := range c.incidents {
		d.timed(1, 100+i, fmt.Sprintf("/incident open CA-MDF-%d Fire %[1]d code: P5 location: ICP", i+1))
	}
	for range 3 { // so that PostgreSQL plans as it does for a database in use
		c.figure(d, typed)
	}
	testkit.Must(l.b, pgtest.Exec(l.b, url, "ANALYZE"))
	signal := func(s syscall.Signal) { testkit.Must(l.b, d.cmd.Process.Signal(s)) }
	signal(syscall.SIGSTOP)
	l.b.Cleanup(func() { signal(syscall.SIGCONT) })
	return func() float64 {
		signal(syscall.SIGCONT)
		defer signal(syscall.SIGSTOP)
		return c.figure(d, typed)
	}
}

// BenchmarkDesk measures from Slack's socket to the answer, with deliveries running, beside the base
// commit and pgbench on the same cluster. They take short turns, since a shared machine's speed drifts. Each figure
// is the median of its rounds, and so is each ratio to the base commit's figure in the same round.
func BenchmarkDesk(b *testing.B) {
	const rounds = 31
	l := newLab(b)
	baseline := l.database()
	l.pgbench(baseline, "-i", "-s", "16")
	for _, c := range []crowd{{1, 1}, {16, 16}, {16, 1}} {
		b.Run(fmt.Sprint(c.people, " on ", c.incidents), func(b *testing.B) {
			l.b = b
			entrants := map[string]func() float64{
				"pgbench":   func() float64 { return c.pgbench(l, baseline) },
				"base":      c.entrant(l, base, strictly),
				"strict":    c.entrant(l, present, strictly),
				"shorthand": c.entrant(l, present, asSpoken),
			}
			figures := map[string][]float64{}
			for range rounds {
				for _, name := range slices.Sorted(maps.Keys(entrants)) {
					figures[name] = append(figures[name], entrants[name]())
				}
			}
			unit := "-per-s"
			if c.people == 1 {
				unit = "-ms"
			}
			for name, each := range figures {
				b.ReportMetric(median(each), name+unit)
			}
			for _, name := range []string{"strict", "shorthand"} {
				b.ReportMetric(medianRatio(figures[name], figures["base"]), name+"/base")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

func medianRatio(figures, against []float64) float64 {
	ratios := make([]float64, len(figures))
	for round := range ratios {
		ratios[round] = figures[round] / against[round]
	}
	return median(ratios)
}
