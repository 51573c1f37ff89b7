//go:build linux

package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
	"dispatchbot/storage"
)

// history gives an incident closed requests with ten entries each, all before its last briefing, and 50 live ones.
func (l *lab) history(closed int) string {
	url := l.database()
	now := time.Now().Add(-24 * time.Hour)
	store := pgtest.Open(l.b, url, storage.Real)
	engine := commands.New(store, testkit.Config(l.b, nil), func() time.Time { return now }, testkit.Log(l.b))
	do := func(format string, args ...any) {
		in := commands.Input{Person: chat.Operator, Role: staff.EDSP, Line: fmt.Sprintf(format, args...)}
		answer := engine.Run(l.b.Context(), in)
		if answer.Outcome != commands.Done {
			l.b.Fatal(answer)
		}
	}
	do("/incident open 2026-CA-MDF-1 Big code: P5 location: ICP")
	for first := 1; first <= closed; first += 100 {
		do("/order new 100 O TFLD %d needed: +1h from: SPUL", first)
		actions := []string{
			"place CA-ONCC",
			"note one",
			"fill Dana Reyes unit: CA-LNF etd: +1h eta: +2h",
			"relay",
			"note two",
			"arrive",
			"note three",
			"release home etd: +1h eta: +2h",
			"relay",
		}
		for _, action := range actions {
			do("/order O-%d..O-%d %s", first, first+99, action)
		}
	}
	now = time.Now()
	testkit.Must(l.b, engine.PostDue(l.b.Context(), "2026-CA-MDF-000001"))
	do("/order new 50 E engine needed: +30h from: SPUL")
	testkit.Must(l.b, pgtest.Exec(l.b, url, "VACUUM ANALYZE"))
	return url
}

// BenchmarkHistory compares costs on an incident of 50,000 closed requests
// and 500,000 entries with those on a tenth of that.
func BenchmarkHistory(b *testing.B) {
	l := newLab(b)
	desks := []desk{l.desk(present, l.history(5_000)), l.desk(present, l.history(50_000))}
	for _, d := range desks {
		d.timed(1, 100, "/dispatch channel main")
	}
	cases := [][2]string{{"action", "/order new O DIVS %d needed: +30h"}, {"confirm", "/confirm"}, {"brief", "/brief"}}
	for _, c := range cases {
		took := make([][]time.Duration, 2)
		for n := range 101 {
			for i, d := range desks {
				_, t := d.timed(1, 100, strings.Replace(c[1], "%d", strconv.Itoa(n), 1))
				took[i] = append(took[i], t)
			}
		}
		b.ReportMetric(milliseconds(median(took[1])), c[0]+"-ms")
		b.ReportMetric(float64(median(took[1]))/float64(median(took[0])), c[0]+"-ratio")
	}
	b.ReportMetric(0, "ns/op")
}

// BenchmarkIdle measures resident memory with every platform on, ten seconds after a little work.
func BenchmarkIdle(b *testing.B) {
	chats := []standin.Chat{standin.NewSlack(b), standin.NewDiscord(b), standin.NewTeams(b)}
	mail := standin.NewMailServer(b, standin.StartTLS)
	s := present.site(b, chats...)
	maps.Copy(s.env, mail.Env())
	s.env["DISPATCHBOT_LISTEN"] = "127.0.0.1:0"
	bot := s.start("--data", "d")
	chats[0].AwaitBot()
	chats[0].Type("1", "100", openLavaButte).Answer("opened")
	for _, chat := range chats[1:] {
		chat.AwaitBot()
		chat.Type("1", "100", "/dispatch channel main").Answer("main")
	}
	chats[0].Type("1", "100", "/dispatch mail confirmations spul@example.org").Answer("spul@example.org")
	chats[0].Type("1", "100", "/order 10 T1 crews needed tomorrow 0600").Answer("ordered")
	time.Sleep(10 * time.Second)
	b.ReportMetric(memory(bot.cmd, "VmRSS")/(1<<20), "resident-MiB")
	b.ReportMetric(memory(bot.cmd, "RssFile")/(1<<20), "of-which-code-MiB")
	b.ReportMetric(0, "ns/op")
}

// irocRow returns one row of an IROC export, with a place for its number.
func irocRow() string {
	return `<row><ReqNumber>O-%d</ReqNumber><ResName>Last%[1]d, First</ResName>` +
		`<FilledCatalogItemCode>FFT2</FilledCatalogItemCode>` +
		`<FilledCatalogItemName>Firefighter Type 2</FilledCatalogItemName>` +
		`<ResProvUnitCode>AK-FAS</ResProvUnitCode><JetPort>FAIRBANKS INTL (FAI)</JetPort>` +
		`<MobETD>` + time.Now().Format("2006-01-02") + `T18:00:00.00000000</MobETD>` +
		`<Other>` + strings.Repeat("as long as a real row ", 24) + `</Other></row>`
}

// BenchmarkFiles measures the binary's time and peak memory as it imports IROC exports
// and order lists, and writes the final package of what they brought.
func BenchmarkFiles(b *testing.B) {
	l := newLab(b)
	for _, kind := range []struct{ name, head, row, tail string }{
		{"iroc", `<dataSet><row><IncNumber>CA-MDF-000412</IncNumber></row>`, irocRow(), `</dataSet>`},
		{"csv", "NFES,Description,Qty,Unit of issue,Needed\n", "606,gas can %d,10,ea,2099-07-20 0600\n", ""},
	} {
		for _, rows := range []int{2_000, 20_000} {
			b.Run(fmt.Sprint(kind.name, " ", rows), func(b *testing.B) {
				s := present.site(b)
				s.env["DATABASE_URL"] = l.database()
				s.expect(done, openLavaButte)
				var file strings.Builder
				for n := range rows {
					fmt.Fprintf(&file, kind.row, n+1)
				}
				data := []byte(kind.head + file.String() + kind.tail)
				testkit.Must(b, os.WriteFile(filepath.Join(s.dir, "file"), data, 0o600))
				testkit.Contains(b, s.measure(b, "import", "file"), fmt.Sprint(rows, " requests added"))
				s.measure(b, "export", "--format", "package", "--out", "final.zip")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

// measure runs a subcommand, reports its time and its peak memory, and returns what it printed.
func (s *site) measure(b *testing.B, args ...string) string {
	start := time.Now()
	cmd := s.command(args...)
	var out strings.Builder
	cmd.Stdout = &out
	testkit.Must(b, cmd.Start())
	var peak float64 // not from rusage, which counts what this process held when it forked
	for now := 1.0; now > 0; time.Sleep(5 * time.Millisecond) {
		now = memory(cmd, "VmHWM")
		peak = max(peak, now)
	}
	testkit.Must(b, cmd.Wait())
	b.ReportMetric(time.Since(start).Seconds(), args[0]+"-s")
	b.ReportMetric(peak/1e6, args[0]+"-MB")
	return out.String()
}

// BenchmarkOneRequest compares the cost of a request's 1,000th placement or reply with that of its first.
func BenchmarkOneRequest(b *testing.B) {
	const worn, samples = 1000, 41
	l := newLab(b)
	d := l.desk(present, l.database())
	d.timed(1, 100, openLavaButte)
	cards := make([]standin.Message, samples+1)
	for i := range cards {
		d.timed(1, 100, fmt.Sprintf("/order new C crew %d needed: +30h", i))
		cards[i] = d.Await("100", fmt.Sprintf("C-%d · OPEN", i+1))
	}
	place := func(request, n int) {
		d.timed(1, 100, fmt.Sprintf("/order C-%d place CA-ONCC with: Desk%d", request+1, n))
	}
	reply := func(request, n int) {
		m := standin.Message{User: "1", Channel: "100", Thread: cards[request].ID, Text: fmt.Sprint("call ", n)}
		d.AwaitReaction(d.Say(m))
	}
	for name, do := range map[string]func(request, n int){"placement": place, "reply": reply} {
		for n := range worn - samples/2 {
			do(0, n)
		}
		var first, late []time.Duration
		for n := range samples {
			first = append(first, timeOf(func() { do(n+1, 0) }))
			late = append(late, timeOf(func() { do(0, worn+n) }))
		}
		b.ReportMetric(float64(median(late))/float64(median(first)), name+"-ratio")
	}
	b.ReportMetric(0, "ns/op")
}
