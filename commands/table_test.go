package commands

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
)

func TestEveryExampleParsesAsItsOwnCommand(t *testing.T) {
	table := NewTable()
	for _, cmd := range table {
		if cmd.hidden {
			continue
		}
		if inv, err := table.parse(cmd.Example, ""); err != nil || inv.cmd != cmd || cmd.Help == "" {
			t.Errorf("%s: its example %q does not parse as it, or it has no help: %v", cmd.Name, cmd.Example, err)
		}
	}
}

func TestEveryButtonFitsDiscordsID(t *testing.T) {
	for _, cmd := range NewTable() {
		action := message.Action{Command: cmd.Name, Incident: "2026-MA-MASX-DCRRX-0300-ABCDEFGHI", Requests: "E-199999.10.10.10", Revision: 999, Arg: "duty officer", Ask: true}
		if back, ok := message.DecodeAction(action.Encode()); !ok || back != action || len(action.Encode()) > 100 {
			t.Errorf("%q is too long, or does not decode", action.Encode())
		}
	}
}

func TestWaysOfNamingRequests(t *testing.T) {
	table := NewTable()
	for line, want := range map[string]string{
		"/order C-1,C-3 fill": "C-1,C-3", "/order C-1, C-3 fill": "C-1, C-3", "/order C-1 , C-3 fill": "C-1 , C-3", "/order C-1 C-3 fill": "C-1 C-3",
		"/order C-1 .. C-4 fill": "C-1 .. C-4", "/order fill C-1 thru 4 x": "C-1 thru 4", "/order C 4 fill": "C4", "/order fill C-1 and C-2": "C-1 and C-2",
		"/utf O-12, none left": "O-12,", "/order release C-1 to Boise": "C-1", "/order fill E-1 N16NS": "E-1", "/DISPATCH /Order c4 FILL": "c4",
	} {
		if inv, err := table.parse(line, ""); err != nil || inv.values["requests"] != want {
			t.Errorf("%s names %q, want %q: %v", line, inv.values["requests"], want, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	table := NewTable()
	for _, cmd := range table {
		f.Add(cmd.Example)
	}
	f.Add(`/order C-1 fill "unclosed eta: ‘x’ unit=` + strings.Repeat("é", 4001))
	f.Fuzz(func(t *testing.T, line string) {
		inv, err := table.parse(line, "")
		if _, refused := refusal.As(err); err != nil && !refused || err == nil && inv.cmd == nil {
			t.Errorf("neither a command nor a refusal: %v", err)
		}
		if _, err := table.invoke(message.Action{Command: "order fill"}, message.Values{message.More: line}); err != nil {
			if _, refused := refusal.As(err); !refused {
				t.Error(err)
			}
		}
	})
}

// The manual's transcripts are run by its own tests. This holds the commands in its sentences to the table.
func TestEveryCommandThatTheManualMentionsParses(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal("no manual: ", err)
	}
	table, mention := NewTable(), regexp.MustCompile("`(/(?:"+strings.Join(groupNames(), "|")+")(?: [^`]*)?)`")
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range mention.FindAllStringSubmatch(string(text), -1) {
			if _, err := table.parse(match[1], ""); err != nil {
				t.Errorf("%s: %s: %v", page, match[1], err)
			}
		}
	}
}
