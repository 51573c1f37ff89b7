package aids

import (
	"slices"
	"strings"

	"dispatchbot/internal/words"
)

// Term is a word, with its other spellings, and what it means.
type Term struct {
	Names   []string
	Meaning string
}

// squash keeps the slash that tells w/o from wo and a/c from ac, and a sign that is all there is.
func squash(name string) string {
	if terms := words.Terms(strings.ReplaceAll(name, "/", "slash")); len(terms) > 0 {
		return strings.Join(terms, "")
	}
	return strings.TrimSpace(name)
}

// Define returns the terms with exactly this name or, if there is none, those that are near it.
func (l *Library) Define(typed string) (terms []Term, exact bool) {
	matching := func(matches func(name string) bool) []Term {
		return slices.DeleteFunc(slices.Clone(l.Terms), func(t Term) bool { return !slices.ContainsFunc(t.Names, matches) })
	}
	if terms = matching(func(name string) bool { return squash(name) == squash(typed) }); len(terms) > 0 {
		return terms, true
	}
	return matching(func(name string) bool {
		_, slip := words.Nearest(squash(typed), []string{squash(name)})
		return slip && len(typed) > 2 || words.HasPhrase(name, typed) || len(typed) > 3 && strings.Contains(squash(name), squash(typed))
	}), false
}
