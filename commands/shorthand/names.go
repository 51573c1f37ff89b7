package shorthand

import (
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// mostNames is how many possible names are weighed. Any after those are in a long remark.
const mostNames = 12

// nameStarts returns each place where a name could start.
func (c *clause) nameStarts() []int {
	var starts []int
	for i, t := range c.ts {
		before := c.ts.at(i - 1)
		begins := before.used || before.is(padding...) || before.is(edge) || before.article() || c.isSpeech(before)
		isWord := !t.is(padding...) || t.is(v.Title, v.Office, v.Place, v.Kind)
		if !t.used && begins && isWord && !c.isSpeech(t) && !t.article() {
			starts = append(starts, i)
		}
	}
	return starts[:min(len(starts), mostNames)]
}

// takeName gives a key the run of words that is most like its sort of name, if any is.
func (c *clause) takeName(k syntax.Key) {
	var best things
	most := 0
	for _, start := range c.nameStarts() {
		run := c.ts[start:c.nameEnd(k, start)]
		if len(run) == 0 {
			continue
		}
		if score := c.nameScore(k, run); score > most {
			best = run
			most = score
		}
	}
	if best != nil {
		c.cued = c.cued || c.ts.at(c.placeOf(best[0])-1).is(v.Link, v.With)
		c.giveText(k, best)
		c.ts.useBefore(c.placeOf(best[0]), v.Link, v.With, v.Filler)
	}
}

// isProper reports whether a word is likely to be part of a name.
func (c *clause) isProper(t thing) bool {
	return t.unknown() && (t.capitalised() || !c.mixedCase) || t.is(quoted)
}

// points is a score if something holds.
func points(score int, holds bool) int {
	if holds {
		return score
	}
	return 0
}

// nameScore weighs the evidence that some words are a key's name. At zero or less they are not.
func (c *clause) nameScore(k syntax.Key, run things) int {
	start := c.placeOf(run[0])
	proper := run.some(c.isProper)
	ownWords := run.some(c.isNew)
	followsVerb := start > c.verbAt && c.followsVerb(run[0]) && c.isFresh(start)
	speaks := c.ts.at(start + len(run)).is(v.Speaks)
	switch k.Holds {
	case syntax.Name:
		return c.resourceScore(run) + points(2, followsVerb) - points(3, speaks)
	case syntax.Office:
		return points(4, run.has(v.Office, unit)) + points(1, followsVerb) - points(2, !ownWords)
	case syntax.Person:
		isTalk := c.ts.at(start-1).is(v.Future, v.Common) && !proper
		return points(3, proper) + points(2, followsVerb) + points(2, run.has(v.Honorific)) +
			points(1, run.has(v.Title)) - points(1, isTalk) - points(4, !ownWords)
	case syntax.Place:
		stands := start > c.verbAt && (c.isFresh(start) || c.ts.at(start-1).used)
		isBare := proper && len(run) <= 3 && stands && !c.ts.has(v.Harm)
		lead := c.ts.at(c.ts.skipBack(start-1, v.Filler))
		isHere := lead.reads("at", "in", "into", "from", "@") || run.last().reads("icp", "camp")
		return points(2, run.has(v.Place, v.Geography, quoted)) + points(1, isBare) - points(4, !ownWords || isHere)
	case syntax.Prose, syntax.Choice, syntax.Code, syntax.Time, syntax.Date, syntax.Span, syntax.Days,
		syntax.UnitID, syntax.Phone, syntax.Quantity, syntax.Request, syntax.Money:
	}
	return points(1, followsVerb)
}

// resourceScore weighs the evidence that some words name the resource that fills a request.
func (c *clause) resourceScore(run things) int {
	supply := c.letter() == order.Supply
	lead, next := c.around(run)
	end := c.placeOf(run[0]) + len(run)

	proper := run.some(c.isProper) || run.has(v.Geography) && len(run) > 1
	numbered := run.has(request, named) || run.some(hasDigit) || run.has(digits) && (len(run) > 1 || !supply)
	ofItsKind := run.mean(v.Kind, string(c.letter()))
	isSource := supply && run.has(v.Office)
	isDistinct := proper || numbered || isSource
	isAside := c.mixedCase && !isDistinct && !c.isFresh(c.placeOf(run[0]))
	isLed := lead.reads("by", "with", "w/", "w") || lead.reads("is") && run[0].is(request) ||
		supply && lead.reads("from", "at", "of")
	isSubject := c.ts.at(c.ts.skip(end, v.Filler, v.Future)).start == c.ts.at(c.verbAt).start

	score := points(3, isDistinct) +
		points(1, run.some(thing.unknown)) +
		points(2, ofItsKind && (proper || numbered)) +
		points(2, next.is(unit) || lead.is(unit)) +
		points(2, isLed) +
		points(3, isLed && run[0].is(request)) +
		points(1, isSubject) -
		points(2, !isDistinct && !run.some(thing.unknown) && !run.has(v.Kind)) -
		points(2, !run.some(c.isNew)) -
		points(2, isAside)
	if supply {
		return score - points(4, run.has(v.Place) && !isSource) + points(3, isSource && len(run) > 1)
	}
	isOtherName := run.last().is(v.Office) || run[0].is(v.Title, v.Honorific) || run.has(v.Place) && !ofItsKind
	return score +
		points(3, ofItsKind && numbered) -
		points(4, isOtherName) -
		points(3, lead.reads("to", "at", "in", "from", "via", "leaving", "of"))
}

// around returns the things on either side of a name, past those that only join.
func (c *clause) around(run things) (lead, next thing) {
	ts := c.ts
	before := c.placeOf(run[0]) - 1
	after := before + 1 + len(run)
	for ts.at(before).is(v.Filler, mark) && !ts.at(before).is(v.Link) {
		before--
	}
	for ts.at(after).is(pause, mark, v.With) || ts.at(after).reads("from", "of", "out", "off", "the") {
		after++
	}
	return ts.at(before), ts.at(after)
}

func hasDigit(t thing) bool { return t.unknown() && strings.ContainsAny(t.text, "0123456789") }

// isFresh reports whether a place is not in the middle of a remark.
func (c *clause) isFresh(i int) bool {
	start, _ := c.ts.phrase(i)
	return !c.ts[start:i].some(func(t thing) bool {
		return !t.used && !t.is(padding...) && !t.is(v.With, v.Hint, v.Future) && !c.restates(t) && !t.article()
	})
}
