package docs

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"dispatchbot/commands"
	"dispatchbot/commands/syntax"
	"dispatchbot/config"
	"dispatchbot/internal/list"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/words"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the manual")

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	testkit.Must(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// hold checks that a page reads as it should or, with -update, makes it so.
func hold(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		testkit.Must(t, os.WriteFile(path, []byte(want), 0o600))
	}
	have := strings.Split(read(t, path)+"\n(the end)", "\n")
	for i, line := range strings.Split(want+"\n(the end)", "\n") {
		if have[i] != line {
			t.Fatalf("%s:%d is out of date; run go test ./docs -update\nhave: %s\nwant: %s", path, i+1, have[i], line)
		}
	}
}

const generatedMark = "<!-- What follows is written by: go test ./docs -update -->\n"

func holdGenerated(t *testing.T, path, generated string) {
	t.Helper()
	written, _, _ := strings.Cut(read(t, path), generatedMark)
	hold(t, path, written+generatedMark+generated)
}

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

func TestTheCommandReferenceIsTheTable(t *testing.T) {
	var page strings.Builder
	grammar := commands.NewTable().Grammar(nil)
	for _, group := range syntax.Groups {
		fmt.Fprintf(&page, "\n## /%s\n\n%s.\n", group.Name, group.Help)
		for _, cmd := range grammar.In(group.Name) {
			fmt.Fprintf(&page, "\n### %s\n\n%s. Who may: %s.", cmd.Usage(), cmd.Help, cmd.Who())
			also := list.Filter(cmd.Also, func(verb string) bool { return verb != syntax.DefaultVerb })
			if len(also) > 0 {
				fmt.Fprintf(&page, " Also typed %s.", words.Or(also))
			}
			example := code(cmd.Example)
			if cmd.Natural != "" {
				example = "Type “" + cmd.Natural + "”, or exactly " + example
			}
			fmt.Fprintf(&page, "\n\n%s\n%s", example, keyList(cmd.TypedKeys()))
		}
	}
	holdGenerated(t, "commands.md", page.String())
}

// keyList explains a command's own keys, and only names those that are plain or that the page's opening explains.
func keyList(keys []syntax.Key) string {
	var items, usual []string
	for _, k := range keys {
		if slices.Contains([]string{"inc", "at", "with", "note"}, k.Name) || k.Explain() == "" {
			usual = append(usual, code(k.Name+":"))
		} else {
			items = append(items, "- "+code(k.Name+":")+" "+k.Explain())
		}
	}
	if len(keys) == 0 {
		return ""
	}
	return "\n" + words.Join("\n", append(items, words.Labelled("-", strings.Join(usual, " ")))...) + "\n"
}

func TestTheSettingsPageIsTheTable(t *testing.T) {
	page := "\n| Key | Environment | Default | Meaning |\n|---|---|---|---|\n"
	var long string
	for _, s := range config.Settings {
		fallback := code(s.Default)
		if len(s.Default) > 40 {
			fallback = "below"
			long += fmt.Sprintf("\nThe default of %s: %s.\n", code(s.Key), s.Default)
		}
		page += fmt.Sprintf("| %s | %s | %s | %s |\n", code(s.Key), code(s.Env()), fallback, s.Help)
	}
	holdGenerated(t, "settings.md", page+long)
}

func TestThePackagesSettingsFileNamesOnlyRealSettings(t *testing.T) {
	names := regexp.MustCompile(`(?m)^#(\w+)=`).FindAllStringSubmatch(read(t, "../deploy/dispatchbot.env"), -1)
	if len(names) == 0 {
		t.Error("it names none")
	}
	for _, name := range names {
		testkit.Contains(t, read(t, "settings.md"), "| `"+name[1]+"` |")
	}
}
