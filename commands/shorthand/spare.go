package shorthand

import (
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// takeSpare makes a note of the words that are left, and doubts any that may matter.
func (c *clause) takeSpare() {
	for _, run := range c.ts.runs() {
		if !run.some(c.says) {
			continue
		}
		c.spare = append(c.spare, run.String())
		c.countPreamble(run)
		if i := slices.IndexFunc(run, func(t thing) bool { return c.matters(run, t) }); i >= 0 {
			c.doubt(cannotPlace(run.String()))
		}
	}
	if len(c.spare) == 0 {
		return
	}
	if _, ok := c.command.Key(syntax.KeyNote.Name); !ok {
		c.doubt(cannotPlace(c.spare[0]))
		return
	}
	c.values[syntax.KeyNote.Name] = words.Join(", ", append(slices.Clone(c.spare), c.values[syntax.KeyNote.Name])...)
}

// countPreamble counts the loose words that lead up to the verb in its own sentence.
func (c *clause) countPreamble(run things) {
	for _, t := range run {
		at := c.placeOf(t)
		if at < c.verbAt && c.says(t) && !c.ts[at:c.verbAt].mentions(".", "so") {
			c.preamble++
		}
	}
}

// says reports whether a word that is left over adds anything.
func (c *clause) says(t thing) bool {
	isReason := t.is(v.Hint) && takesReason(c.command) && c.command.Step != nil && !t.is(v.Filler, v.Link)
	if isReason || c.matters(things{t}, t) || t.is(v.Negation, v.Harm, v.Aside, v.Place) && !t.is(v.Title) {
		return true
	}
	return !t.is(padding...) && !t.is(grammatical...) && !t.article() && c.isNew(t)
}

// grammatical are the words that hold a sentence together, and are no news by themselves.
var grammatical = []v.Class{
	v.Cue, v.Verb, v.Hint, v.Later, v.Sooner, v.With, v.Incident, v.Future, v.Heading, v.Speaks, v.Bidding,
}

// matters reports whether a thing that is left over might change what the clause means.
func (c *clause) matters(run things, t thing) bool {
	i := c.placeOf(t)
	switch spec := c.spec(t.as(v.Verb)); {
	case t.is(v.Clock, trip):
		return !c.ts.at(i-1).is(v.Condition, v.Through)
	case t.is(v.Span):
		return c.ts.at(i+1).reads("to", "till", "past") && c.ts.at(i+2).is(v.Number) // "ten minutes to ten"
	case t.is(quantity) && !t.is(size):
		return c.letter() == order.Supply && c.command.Step != order.Arrive && !run.has(v.Partial) && !c.has("qty")
	case t.is(unit):
		_, hasUnit := c.command.Key("unit")
		return hasUnit && t.as(unit) != c.values["unit"]
	case t.is(v.Office) && c.is(commandPlace):
		return isAbbreviated(t) && !c.scan(c.values[c.command.Arg.Name]).some(isNamedOffice) && !run.has(v.Future)
	case t.is(v.Number) && c.ts.at(i-1).is(v.Cue) && isTimeCue(c.ts[i-1]) && !c.ts[i-1].is(v.Link, v.Filler):
		return !t.article()
	case t.reads("eta", "etd") && !run.has(hedges...) && len(run) > 1 && c.values[v.Fold(t.text)] == "":
		return c.ts.at(i+1).unknown() && c.ts[i+1].text[0] <= '9'
	case t.is(digits) && c.ts.at(i-1).reads("at", "by") && !c.ts.at(i+1).unknown() && c.is(commandFill):
		return true
	case t.is(v.Day):
		return len(run) == 1 && !c.isToday(t)
	case t.is(fire, elsewhere, slip):
		return true
	case t.is(request):
		lead := c.ts.at(c.ts.skipBack(i-1, request, pause, v.Also))
		isKept := lead.reads("keep", "keeping", "want", "wants", "need", "needs")
		isInPassing := c.ts.at(i-1).is(v.With, v.Link, v.Purpose)
		return c.command.Takes != syntax.NoRequests && c.holds(t) && !isInPassing && !isKept
	case t.is(digits, v.Number) && len(run.trimmed()) == 1 && !c.restates(t):
		return !t.reads("a", "an", "one", "another", "single")
	case c.ts.labels(i) && t.unknown() && !c.words.TellsOfHarm(t.text):
		return true
	case spec != nil && spec.Step != nil && spec.Step != order.Approve && spec != c.command && !t.is(v.Cue, v.Kind):
		isBareNews := len(run) <= 3 && !run.has(hedges...) && !run.has(v.Future)
		isEcho := c.fit(spec) == repeats && c.command.Step != order.Cancel
		return isBareNews && !c.ts.at(i-1).reads("its", "their", "in") && !isEcho && !c.isPartOfPlan(spec)
	}
	return false
}

// isPartOfPlan reports whether a word for a release, or for a plan of one, only repeats the clause's verb.
func (c *clause) isPartOfPlan(spec *syntax.Spec) bool {
	homeward := []string{commandTentative, commandRelease, commandReassign}
	return slices.Contains(homeward, spec.Name) && slices.Contains(homeward, c.command.Name) &&
		(spec.Name != commandTentative && spec.Name != commandReassign || c.is(commandTentative))
}

// setAsideRemarks keeps as they are the later phrases that speak of something else: "will demob 8/20 0700".
func (c *clause) setAsideRemarks() {
	ts := c.ts
	if c.verbAt < 0 || c.is(report.CommandNew) {
		return
	}
	for i := c.verbAt + 1; i < len(ts); i++ {
		if !ts[i-1].is(breaks...) {
			continue
		}
		_, end := ts.phrase(i)
		phrase := ts[i:end]
		lead := phrase.at(phrase.skip(0, v.Filler))
		otherVerb := phrase.some(func(t thing) bool { return t.is(v.Verb) && !t.is(v.Cue) })
		if lead.free(v.Condition) || lead.free(v.Future, v.Maybe, v.Negation) && otherVerb {
			for j := range phrase {
				phrase[j].senses = sense(v.Aside, "")
			}
		}
	}
}
