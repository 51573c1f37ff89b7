package shorthand

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"

	"dispatchbot/commands/syntax"
	v "dispatchbot/internal/vocabulary"
)

// Write returns a call as the reader would write it.
func (r Reader) Write(call syntax.Call, desk Desk) string { return r.newScene(desk, "").line(call) }

func allShapes() []shape { return slices.Concat(letterShapes, digitShapes, signShapes) }

func ruleName(i int) string {
	return fmt.Sprint("rule ", i, " ", runtime.FuncForPC(reflect.ValueOf(rules[i].senses).Pointer()).Name())
}

// Finders names every shape and rule.
func Finders() []string {
	var names []string
	for _, sh := range allShapes() {
		names = append(names, sh.pattern.String())
	}
	for i := range rules {
		names = append(names, ruleName(i))
	}
	return names
}

// Find returns the senses of each thing that shapes and rules make of a message, and which of them had a part.
func (r Reader) Find(message string, desk Desk) (found map[string][]v.Sense, finders []string) {
	s := r.newScene(desk, message)
	ts := s.cut(message)
	for _, sh := range allShapes() {
		if ts.some(func(t thing) bool {
			text := v.Fold(t.text)
			return sh.pattern.FindString(text) == text && sh.senses(s, text) != nil
		}) {
			finders = append(finders, sh.pattern.String())
		}
	}
	for i := range rules {
		before := slices.Clone(ts)
		if ts = rules[i].compose(s, ts); !reflect.DeepEqual(before, ts) {
			finders = append(finders, ruleName(i))
		}
	}
	found = map[string][]v.Sense{}
	for _, t := range ts {
		found[t.text] = t.senses
	}
	return found, finders
}
