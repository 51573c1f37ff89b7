package shorthand

import (
	"fmt"

	"dispatchbot/commands/syntax"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// mendLabels reads a slip for a key as that key, and doubts it.
func (c *clause) mendLabels() {
	for i, t := range c.ts {
		if !t.unknown() || !c.ts.labels(i) || len(t.text) < len("eta") {
			continue
		}
		if _, isKey := c.command.Key(v.Fold(t.text)); isKey {
			continue
		}
		if near, ok := words.Nearest(t.text, c.command.TypedNames()); ok {
			c.ts[i].text = near
			c.doubt(fmt.Sprintf("%s is not a key. Did you mean %s:?", words.Quote(t.text+":"), near))
		}
	}
}

// labelEnd returns where the value of a label ends: at the next label, or with its line.
func (c *clause) labelEnd(start int) int {
	end := start
	for !c.ts.at(end).is(edge, stop) && !c.ts[end].used && (end == start || !c.ts.labels(end)) {
		end++
	}
	return end
}

// takeLabelledProse takes what follows "note:" and its like, whatever it holds, up to the next key.
func (c *clause) takeLabelledProse() {
	ts := c.ts
	for i, t := range ts {
		if !ts.labels(i) || t.used {
			continue
		}
		k, ok := c.key(v.Fold(t.text))
		if t.means(v.Verb, commandNote) {
			k, ok = c.key(syntax.KeyNote.Name)
		}
		if !ok || k.Holds != syntax.Prose && k.Holds != syntax.Choice && k.Holds != syntax.Code {
			continue
		}
		end := i + 2
		for end < len(ts) && ts[end].text != "\n" && (!ts.labels(end) || len(c.keysCued(end)) == 0 && !ts[end].used) {
			end++
		}
		if k.Holds == syntax.Code {
			end = i + 2 + codeLength(c.command, ts[i+2:end])
		}
		c.values[k.Name] = ts[i+2 : end].tidied().value()
		ts[i:end].use()
	}
}

// codeLength returns how much of a value is its code: all, unless it runs on to the word for another key, and a fact.
func codeLength(spec *syntax.Spec, ts things) int {
	for i := 1; i < len(ts); i++ {
		if _, isKey := spec.Key(ts[i].as(v.Cue)); isKey && ts.at(i+1).is(facts...) {
			return i
		}
	}
	return len(ts)
}
