//go:build linux

package main

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
)

// These measure what a dispatcher waits for, while the bot keeps to Slack's real rate limits.

// BenchmarkBigDay types all of a large fire's first day at once, in one channel, and waits for its cards.
func BenchmarkBigDay(b *testing.B) {
	l := newLab(b)
	url := l.database()
	d := l.desk(present, url)
	start := time.Now()
	for line := range strings.Lines(string(testkit.Shared(b, "drills/big-day.txt"))) {
		if strings.HasPrefix(line, "/") {
			d.timed(1, 100, strings.TrimSpace(line))
		}
	}
	const unread = `(SELECT count(*) FROM feeds JOIN chains USING (chain) WHERE seen < seq)`
	for _, stage := range [][2]string{{"last-card-s", "stale > 0"}, {"last-thread-s", "stale IS NOT NULL"}} {
		for pgtest.Count(b, url, `SELECT count(*) + `+unread+` FROM cards WHERE `+stage[1]) > 0 {
			time.Sleep(100 * time.Millisecond)
		}
		b.ReportMetric(time.Since(start).Seconds(), stage[0])
	}
	b.ReportMetric(float64(pgtest.Count(b, url, `SELECT count(*) FROM cards`)), "cards")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkReconnection measures from a dropped connection to the last of 50 missed replies, among 1,000 threads.
func BenchmarkReconnection(b *testing.B) {
	const threads, missed = 1000, 50
	slack := standin.NewSlack(b)
	url := newLab(b).database()
	unpaced := newSite(b, slack)
	unpaced.useDatabase(url)
	d := desk{slack, unpaced.start()}
	d.AwaitBot()
	d.timed(1, 100, openLavaButte)
	for n := range threads {
		d.timed(1, 100, fmt.Sprintf("/order new C crew %d needed: +30h", n))
	}
	for pgtest.Count(b, url, `SELECT count(*) FROM cards WHERE stale IS NULL`) < threads {
		time.Sleep(100 * time.Millisecond)
	}
	testkit.Must(b, d.signal(syscall.SIGTERM))

	paced := present.site(b, slack)
	paced.useDatabase(url)
	paced.start()
	slack.AwaitBot()
	time.Sleep(5 * time.Second) // for the reading that follows any start
	slack.SetDeaf(true)
	var replies []standin.Message
	for n := range missed {
		card := slack.Await("100", fmt.Sprintf("C-%d · OPEN", 1+n*threads/missed))
		reply := standin.Message{User: "1", Channel: "100", Thread: card.ID, Text: "called"}
		replies = append(replies, slack.Say(reply))
	}
	slack.SetDeaf(false)
	took := timeOf(func() {
		slack.Drop()
		for _, reply := range replies {
			slack.AwaitReaction(reply)
		}
	})
	b.ReportMetric(took.Seconds(), "s")
	b.ReportMetric(0, "ns/op")
}
