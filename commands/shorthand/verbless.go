package shorthand

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// readVerbless is for a clause that no command clearly fits: it is a look-up, a note, or a question back.
func (c *clause) readVerbless(verbs []candidate, near []reading) reading {
	rest := c.as(c.spec(report.CommandShow), -1)
	for _, verb := range verbs {
		rest.ts[verb.at].used = true
	}
	if !rest.hasContent() && len(near) == 0 {
		return sure(c.draft(report.CommandShow, nil))
	}
	if r, ok := c.readSlip(); ok {
		return r
	}
	if err := c.checkLabels(verbs); err != nil {
		return reading{fault: err}
	}
	isNear := slices.ContainsFunc(near, func(r reading) bool { return !slices.Contains(r.doubts, unclear) })
	if c.isOnlyRemark(verbs) && !isNear {
		return sure(c.kept())
	}
	asked := reading{}
	for _, r := range near {
		asked.options = append(asked.options, r.options...)
		asked.doubts = r.doubts
	}
	if len(near) == 0 {
		asked = reading{options: c.nextSteps(), doubts: []string{unclear}}
	}
	return c.orKept(asked)
}

// checkLabels refuses an edit whose only key is none of its own.
func (c *clause) checkLabels(verbs []candidate) error {
	if len(verbs) == 0 || verbs[0].spec.Name != commandEdit {
		return nil
	}
	label := verbs[0].at + 1
	if !c.ts.at(label).unknown() || !c.ts.labels(label) {
		return nil
	}
	usual := list.Filter(verbs[0].spec.Keys, func(k syntax.Key) bool { return k.Field != nil && c.reaches(k) })
	return refusal.New("%s is not a key. %s can change its %s.",
		words.Quote(c.ts[label].text+":"), c.first().Number, words.And(syntax.Names(usual)))
}

// isOnlyRemark reports whether a clause talks about a request, with no fact that may be meant to change it.
func (c *clause) isOnlyRemark(verbs []candidate) bool {
	ts := c.ts
	isHedged := ts.some(func(t thing) bool { return t.free(hedges...) && !t.reads("instead of") }) || c.tellsOfHarm()
	switch {
	case !isHedged && !ts.has(v.Remark, v.Future, v.Aside, v.Speaks):
		return false
	case ts.mentions("eta") && ts.has(v.Clock) && !ts.has(v.Condition) && c.first().Status.Pending():
		return false
	case ts.has(v.Condition, v.Maybe):
		return true
	case c.hintsAtStep():
		return false
	case len(verbs) > 0 && verbs[0].spec.Name == commandEdit:
		return false
	case ts.has(unit) && c.first().Status.Pending() && (!ts.has(v.Speaks) || ts.at(ts.find(unit)-1).reads("to")):
		return false
	case !isHedged && c.startsLikeNews():
		return false
	case ts.mentions("eta", "etd") && ts.has(v.Clock, digits):
		return false
	}
	return isHedged || !ts.has(v.Clock) || !ts.has(v.Verb, v.Hint)
}

// hintsAtStep reports whether the phrase that names the request plainly suggests a step that it could take.
func (c *clause) hintsAtStep() bool {
	return slices.ContainsFunc(c.candidates(v.Hint), func(hint candidate) bool {
		start, end := c.ts.phrase(hint.at)
		phrase := c.ts[start:end]
		isPlain := !phrase.has(hedges...) && !phrase.has(v.Future, v.Remark, v.Speaks) && isPast(c.ts[hint.at])
		return isPlain && c.ts.at(hint.at+1).is(request) && c.fit(hint.spec) == advances
	})
}

// startsLikeNews reports whether a verb that is not known leads to the request, or a whole hint follows it.
func (c *clause) startsLikeNews() bool {
	i := c.ts.skip(0, slash, v.Polite)
	first := c.ts.at(i)
	second := c.ts.at(i + 1)
	if first.is(request) {
		return second.is(v.Hint) && second.isPhrase() && !second.is(v.Remark)
	}
	return first.unknown() && first.resource.IsZero() && second.is(request)
}

// hasContent reports whether any word that is not accounted for says something.
func (c *clause) hasContent() bool {
	return c.ts.some(func(t thing) bool {
		return !t.used && !t.is(padding...) && !c.restates(t) && !t.reads("eta", "etd")
	})
}

// nextSteps reads the clause as each step that its requests are likely to take next, those with least left over first.
func (c *clause) nextSteps() [][]draft {
	var attempts []*clause
	for _, spec := range c.grammar.Specs {
		if spec.Step == nil || !c.first().Status.In(spec.Likely...) || c.fit(spec) != advances {
			continue
		}
		attempt := c.as(spec, -1).fill()
		if !spec.Arg.Required && spec.Name != commandTentative || attempt.values[spec.Arg.Name] != "" {
			attempts = append(attempts, attempt)
		}
	}
	shortfall := func(a *clause) int {
		switch {
		case a.isBorneOut() && a.command.Step != order.Unable:
			return 0
		case a.command.Step == order.Fill, a.command.Step == order.Arrive:
			return 1
		}
		return 2 + len(a.doubts)
	}
	slices.SortStableFunc(attempts, func(a, b *clause) int { return shortfall(a) - shortfall(b) })
	var options [][]draft
	for _, attempt := range attempts {
		options = append(options, attempt.result().options[0])
	}
	return options
}

// readSlip reads the clause again with a word that is nearly a verb put right, and asks if that was meant.
func (c *clause) readSlip() (reading, bool) {
	i := c.ts.skip(0, slash, request, fire, v.Filler)
	t := c.ts.at(i)
	near, ok := words.Nearest(t.text, slices.Sorted(maps.Keys(c.ownVerbs)))
	if !t.unknown() || !ok || len(t.text) < len("fill") && !strings.HasPrefix(near, v.Fold(t.text)) {
		return reading{}, false
	}
	mended := c.as(nil, -1)
	mended.ts[i].senses = sense(v.Verb, c.ownVerbs[near].Name)
	r := mended.readAction()
	r.doubts = []string{fmt.Sprintf("Did you mean %s for %s?", near, words.Quote(t.text))}
	return c.orKept(r), true
}
