//go:build unix

package main

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
)

func TestExitStatuses(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	testkit.Contains(t, s.expect(done, "", "version"), "dispatchbot", "go1.")
	testkit.Contains(t, s.expect(done, "", "--help"), "drill", "verify")
	steps := s.expect(done, "", "setup", "discord", "--app-id", "42")
	testkit.Contains(t, steps, "client_id=42", "permissions=326417632320")
	wrongCalls := []string{
		"frobnicate",
		"export --format doc",
		"setup irc",
		"import",
		"drill --sample x.txt",
		"verify --head 12",
	}
	for _, call := range wrongCalls {
		testkit.Contains(t, s.expect(wrongCall, "", strings.Fields(call)...), "--help")
	}
	testkit.Contains(t, s.expect(failed, "", "export", "--data", "nowhere"), "no database in nowhere")
	testkit.Contains(t, s.expect(failed, "", "drill", "missing.txt"), "missing.txt")
	s.env["DISPATCHBOT_TIMEZONE"] = "Mars/Olympus"
	testkit.Contains(t, s.expect(failed, "", "--data", "d"), "DISPATCHBOT_TIMEZONE")
}

func TestSetupPrintsEachPlatformsSteps(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, name := range platformNames() {
		testkit.Contains(t, s.expect(done, "", "setup", name), "1. ", strings.ToUpper(name)+"_")
	}
	s.env["DISCORD_TOKEN"] = "NDI.rest.of-it" // which starts with 42, in base 64
	testkit.Contains(t, s.expect(done, "", "setup", "discord"), "client_id=42&")
	testkit.Contains(t, s.expect(done, "", "setup", "teams", "--app-id", standin.TeamsApp), "dispatchbot-teams.zip")
	_, err := os.Stat(filepath.Join(s.dir, "dispatchbot-teams.zip"))
	testkit.Must(t, err)
}

func TestTheConsoleKeepsItsRecordAsAnOrdinaryUser(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.env["HOME"] = s.dir
	run := func(stdin string, args ...string) string {
		cmd := s.command(args...)
		cmd.Stdin = strings.NewReader(stdin)
		if os.Geteuid() == 0 {
			testkit.Must(t, os.Chown(s.dir, 65534, 65534))
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return string(out)
	}
	shown := run(openLavaButte + "\n/order new C \x1b[2Jcrew needed: +1h at: -5h\n:at 0600\n")
	testkit.Contains(t, shown, "Type, for example", "C-1 ordered", "NTE alert", "only in a drill", "\uFFFD[2Jcrew")
	var export struct {
		Requests []struct{ Number, Status string }
	}
	testkit.Must(t, json.Unmarshal([]byte(run("", "export", "--incident", "CAMDF-412", "--format", "json")), &export))
	if len(export.Requests) != 1 || export.Requests[0].Number != "C-1" || export.Requests[0].Status != "open" {
		t.Errorf("exported %v", export)
	}
	if pids, _ := filepath.Glob(filepath.Join(s.dir, "*", "*", "*", "postgres", "postmaster.pid")); len(pids) > 0 {
		t.Error("the cluster was left running")
	}
}

func TestADrillAndARealRecordNeverMeet(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.copyData("real")
	s.copyData("practice")
	s.expect(done, openLavaButte, "--data", "real")
	testkit.Contains(t, s.expect(failed, "", "drill", "--data", "real"), "real records")

	s.env["DATABASE_URL"] = "not even an address"
	s.env["SLACK_BOT_TOKEN"] = "nor a token"
	script := ":at 2026-07-14 0800\n" + openLavaButte + "\n/order new C crew needed: 7/30 0600"
	s.expect(done, script, "drill", "--data", "practice")
	// After time switched off, only the latest missed slot posts, and says that it is late.
	resumed := s.expect(done, ":at 2026-07-17 0700", "drill", "--data", "practice", "--json")
	testkit.Contains(t, resumed, "LATE: this was due at 7/17 0630", "LATE: this was due at 7/17 0500")
	if strings.Count(resumed, "\n") != 2 {
		t.Errorf("want one briefing and one list:\n%s", resumed)
	}
	testkit.Lacks(t, s.expect(done, ":at 2026-07-17 0701", "drill", "--data", "practice", "--json"), "post")
	s.env["DATABASE_URL"] = ""
	s.env["SLACK_BOT_TOKEN"] = ""
	testkit.Contains(t, s.expect(failed, "", "--data", "practice"), "holds a drill")
}

func TestTheRealIROCExportImportsWholeAndOnce(t *testing.T) {
	t.Parallel()
	testkit.Shared(t, "data/field/iroc-export.xml")
	s := newSite(t)
	file := testkit.SharedPath("data/field/iroc-export.xml")
	url := s.outside()
	testkit.Contains(t, s.expect(done, "", "import", file, "--dry-run"), "Preview", "188 requests added")
	testkit.Contains(t, s.expect(failed, "", "import", file, "--incident", "CA-MDF-412"), "This file is for Starry")
	imported := s.expect(done, "", "import", file, "--zone", "Alaska")
	testkit.Contains(t, imported, "188 requests added (77 of them subordinates)", "S-23", "6/25/2025")
	const besides = 4 // the incident in both logs, the file, and which of its rows have been reported on
	entries := pgtest.Count(t, url, `SELECT count(*) FROM entries`)
	testkit.Contains(t, s.expect(done, "", "import", file), "nothing changed")
	if n := pgtest.Count(t, url, `SELECT count(*) FROM entries`); n != entries || n != 188+besides {
		t.Errorf("%d entries after the first import, and %d after the second", entries, n)
	}
	testkit.Contains(t, s.expect(done, "", "export"), `"etd": "2026-06-22T10:00:00-08:00"`)

	for _, list := range []string{"airports", "unit-ids-2017"} {
		s.expect(done, "", "catalog", testkit.SharedPath("data/field/"+list+".csv"))
	}
	answers := s.expect(done, "/order O-1 edit unit: AK-FAZZ\n/order O-1 leg FAI to DEN etd: 7/1 0900 eta: 1730")
	testkit.Contains(t, answers, "AK-FAZZ is not a known unit id", "ETA 7/1 1730 MDT")
}

func TestAFailingBackupIsToldAndShowsInDoctor(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.copyData("data")
	s.env["DISPATCHBOT_BACKUPS_KEPT"] = "0"
	s.expect(done, openLavaButte, "--data", "data")
	testkit.Must(t, os.WriteFile(filepath.Join(s.dir, "data", "backups"), nil, 0o600))

	s.env["DISPATCHBOT_BACKUPS_KEPT"] = "2"
	s.start("--data", "data").printed("The bot needs attention")
	testkit.Contains(t, s.expect(failed, "", "doctor", "--data", "data"), "FAIL", "nightly backup is failing")
}

func TestBackupWhileRunningAndRestore(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.copyData("first")
	s.env["DISPATCHBOT_BACKUPS_KEPT"] = "0" // so that tonight's is not made before the old ones are there
	s.expect(done, openLavaButte+"\n/order new C crew needed: +1h\n/log injury: a sawyer's ankle", "--data", "first")
	backups := filepath.Join(s.dir, "first", "backups")
	testkit.Must(t, os.MkdirAll(backups, 0o700))
	for _, name := range []string{"nightly-2020-01-01.zip", "nightly-2020-01-02.zip", "mine.zip"} {
		testkit.Must(t, os.WriteFile(filepath.Join(backups, name), nil, 0o600))
	}

	s.env["DISPATCHBOT_BACKUPS_KEPT"] = "2"
	console := s.start("--data", "first")
	console.printed("Type, for example")
	s.expect(done, "", "backup", "b.zip", "--data", "first")
	eventually(t, func() string {
		kept, _ := filepath.Glob(filepath.Join(backups, "*.zip"))
		if len(kept) != 3 || !strings.Contains(kept[1], "2020-01-02") {
			return "tonight's backup in place of the oldest"
		}
		return ""
	})
	console.typeIn("/order list") // the backup's process has left, and the cluster is still up
	console.printed("1 request")

	testkit.Contains(t, s.expect(failed, "", "restore", "b.zip", "--data", "first"), "not empty")
	exported := func(args ...string) string {
		_, record, _ := strings.Cut(s.expect(done, "", append(args, "export", "--private")...), `"chain"`)
		return record
	}
	before := exported("--data", "first")
	testkit.Contains(t, s.expect(done, "", "verify", "b.zip"), "ok    2")
	out := filepath.Join(s.dir, "out.json")
	testkit.Must(t, os.WriteFile(out, nil, 0o644)) //nolint:gosec // so that the export must narrow it
	s.expect(done, "", "export", "--private", "--out", out, "--data", "first")
	if info, err := os.Stat(out); err != nil || info.Size() == 0 || info.Mode().Perm() != 0o600 {
		t.Errorf("the export is %v, %v", info, err)
	}
	s.outsideAndEmpty()
	testkit.Contains(t, s.expect(done, "", "restore", "b.zip"), "ok    2")
	if after := exported(); after != before || !strings.Contains(after, "ankle") {
		t.Errorf("restored:\n%s\nwant:\n%s", after, before)
	}
	answers := s.expect(done, "/order new C another needed: +1h\n/log press: a call")
	testkit.Contains(t, answers, "C-2 ordered", "Press notice")
}

func TestHealthMetricsDoctorAndACleanStop(t *testing.T) {
	t.Parallel()
	slack := standin.NewSlack(t)
	discord := standin.NewDiscord(t)
	teams := standin.NewTeams(t)
	s := newSite(t, slack, discord, teams)
	s.outside()
	s.env["DISPATCHBOT_LISTEN"] = "127.0.0.1:0"
	bot := s.start()
	base := "http://" + bot.printed(`address=(\S+)`)
	slack.AwaitSockets(2)
	discord.AwaitSockets(1)
	slack.Type("1", "100", openLavaButte).Answer("opened")
	discord.Type("1", "100", "/dispatch channel main").Answer("main channel")
	teams.AwaitBot()
	teams.Type("1", "100", "/dispatch channel main").Answer("main channel")
	discord.Type("1", "100", "/order new C crew needed: +72h").Answer("C-1")
	teams.Await("", "C-1")
	slack.Await("", "C-1")
	discord.Await("", "C-1")

	for _, path := range []string{"/healthz", "/readyz"} {
		if status, body, _ := get(t, base+path); status != http.StatusOK {
			t.Errorf("%s: %d %s", path, status, body)
		}
	}
	_, metrics, _ := get(t, base+"/metrics")
	testkit.Contains(t, metrics,
		`dispatchbot_command_duration_seconds_count{outcome="done",platform="discord"} 2`,
		`dispatchbot_connected{to="slack"} 1`,
		`dispatchbot_connected{to="teams"} 1`,
		"dispatchbot_delivery_backlog",
		"dispatchbot_delivery_oldest_age_seconds",
		"dispatchbot_scheduler_lag_seconds",
	)

	eventually(t, func() string {
		if report := s.expect(done, "", "doctor"); strings.Contains(report, "has a card yet") {
			return report
		}
		return ""
	})
	slack.SetScopes("commands,chat:write")
	slack.SetFault(func(call standin.Call) standin.Fault {
		if call.Channel == "100" {
			return standin.Fault{Code: "not_in_channel"}
		}
		return standin.Fault{}
	})
	discord.SetRights(0, 1<<10)
	report := s.expect(failed, "", "doctor")
	testkit.Contains(t, report,
		"ok    Database",
		"FAIL  Slack scopes: missing channels:history",
		"/invite @dispatchbot",
		"FAIL  Reading a Slack thread",
		"FAIL  Discord Message Content intent",
		"Send Messages in Threads",
	)

	if err := bot.signal(syscall.SIGTERM); err != nil {
		t.Errorf("SIGTERM: %v\n%s", err, bot.output())
	}
	s.env["SLACK_BOT_TOKEN"] = "xoxb-wrong-secret"
	refused := s.expect(failed, "") + s.expect(failed, "", "doctor")
	testkit.Contains(t, refused, "SLACK_BOT_TOKEN was refused", "FAIL  Slack bot token")
	testkit.Lacks(t, refused+report, "-secret")
}

var manualCall = regexp.MustCompile("(?m)(?:^|`|run ./cmd/)dispatchbot ((?:--|[a-z]+ [^`]|[a-z]+$)[^`#>\n]*)")

func TestEveryCallInTheManualIsAGoodOne(t *testing.T) {
	t.Parallel()
	pages, err := filepath.Glob("../../docs/*.md")
	testkit.Must(t, err)
	calls := 0
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		testkit.Must(t, err)
		for _, call := range manualCall.FindAllStringSubmatch(string(text), -1) {
			calls++
			if _, err := new(commandLine).parse(strings.Fields(call[1])); err != nil {
				t.Errorf("%s: dispatchbot %s: %v", page, call[1], err)
			}
		}
	}
	if calls < 15 {
		t.Errorf("found only %d calls", calls)
	}
}
