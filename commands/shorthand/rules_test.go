package shorthand_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"dispatchbot/commands/shorthand"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/vocabulary"
)

// example is a line of testdata/rules.txt.
type example struct {
	message, stretch string
	sense            vocabulary.Sense // with no name, any of its class
	mustMatch        bool
}

func parseExample(line string) example {
	typed, meaning, _ := strings.Cut(line, " => ")
	before, rest, _ := strings.Cut(typed, "[")
	stretch, after, _ := strings.Cut(rest, "]")
	meaning, denied := strings.CutPrefix(strings.TrimSpace(meaning), "not ")
	class, name, _ := strings.Cut(meaning, " ")
	return example{
		message:   before + stretch + after,
		stretch:   stretch,
		sense:     vocabulary.Sense{Class: vocabulary.Class(class), Name: name},
		mustMatch: !denied,
	}
}

func (e example) isMatchedBy(sense vocabulary.Sense) bool {
	return sense.Class == e.sense.Class && (e.sense.Name == "" || sense.Name == e.sense.Name)
}

func TestEachRuleMatchesWhatItMustAndNothingThatItMustNot(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile("testdata/rules.txt")
	testkit.Must(t, err)
	reader := newReader(t)
	unproven := shorthand.Finders()
	for _, group := range strings.Split(string(data), "\n\n")[1:] {
		heading, lines, _ := strings.Cut(group, "\n")
		sides := map[bool]bool{}
		for line := range strings.Lines(lines) {
			e := parseExample(line)
			sides[e.mustMatch] = true
			found, finders := reader.Find(e.message, newDesk())
			if slices.ContainsFunc(found[e.stretch], e.isMatchedBy) != e.mustMatch {
				t.Errorf("%s: found %v", strings.TrimSpace(line), found)
			}
			if e.mustMatch {
				unproven = slices.DeleteFunc(unproven, func(name string) bool { return slices.Contains(finders, name) })
			}
		}
		if len(sides) < 2 {
			t.Errorf("%q needs both what must match and what must not", heading)
		}
	}
	for _, name := range unproven {
		t.Errorf("no example needs %s", name)
	}
}
