package docs

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"dispatchbot/internal/testkit"
)

// layers runs from the top down. A package is in the first layer that its path starts with.
var layers = []string{"cmd/", "bot/", "bot", "commands", "storage", "config", "internal/"}

// owners gives each library to the one part of the program that may import it.
var owners = map[string]string{
	"github.com/slack-go/":            "bot/slack",
	"github.com/bwmarrin/":            "bot/discord",
	"github.com/golang-jwt/":          "bot/teams",
	"github.com/wneessen/":            "bot/mail",
	"github.com/jackc/pgx/v5/pgxpool": "storage",
	"github.com/riverqueue/":          "storage",
	"github.com/pressly/":             "storage",
	"database/sql":                    "storage",
}

var testSupport = []string{
	"internal/testkit",
	"internal/testkit/pgtest",
	"internal/testkit/script",
	"internal/testkit/standin",
}

func layer(path string) int {
	return slices.IndexFunc(layers, func(prefix string) bool { return strings.HasPrefix(path, prefix) })
}

// mayImport reports whether one of our packages may import another.
func mayImport(from, to string) bool {
	runsDown := layer(from) >= 0 && layer(to) >= layer(from)
	betweenAdapters := strings.HasPrefix(from, "bot/") && strings.HasPrefix(to, "bot/")
	return runsDown && !betweenAdapters && !slices.Contains(testSupport, to)
}

func TestImportsRunOneWay(t *testing.T) {
	const format = `{{.ImportPath}} {{len .Doc}} {{join .Imports " "}}`
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", format, "dispatchbot/...").Output()
	testkit.Must(t, err)
	testkit.Contains(t, string(out), "dispatchbot/bot/slack ")
	for line := range strings.Lines(string(out)) {
		fields := strings.Fields(line)
		from := strings.TrimPrefix(fields[0], "dispatchbot/")
		if fields[1] == "0" {
			t.Errorf("%s has no doc comment", from)
		}
		if slices.Contains(testSupport, from) {
			continue
		}
		for _, path := range fields[2:] {
			to, ours := strings.CutPrefix(path, "dispatchbot/")
			if ours && !mayImport(from, to) {
				t.Errorf("%s imports %s", from, to)
			}
			for library, owner := range owners {
				if strings.HasPrefix(path, library) && !strings.HasPrefix(from, owner) {
					t.Errorf("%s imports %s, which only %s may", from, path, owner)
				}
			}
		}
	}
}
