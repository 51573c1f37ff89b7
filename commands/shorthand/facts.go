package shorthand

import (
	"fmt"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// classesOf gives the things that can be the value of each sort of key that is not text.
var classesOf = map[syntax.Sort][]v.Class{
	syntax.Time:     {v.Clock, v.Span},
	syntax.Date:     {v.Day},
	syntax.Span:     {v.Span},
	syntax.Days:     {v.Span, v.Number},
	syntax.UnitID:   {unit},
	syntax.Phone:    {phone},
	syntax.Quantity: {quantity, v.Number},
	syntax.Request:  {request},
	syntax.Money:    {money},
}

func (c *clause) takeCuedFacts() {
	c.takeTimesBeforeCues()
	for _, isTurn := range []func(int) bool{
		c.ts.labels,
		func(i int) bool { return !c.ts[i].is(v.Link, v.Filler) },
		func(int) bool { return true },
	} {
		for i := range c.ts {
			if isTurn(i) {
				c.takeFactCued(i)
			}
		}
	}
}

func (c *clause) takeFactCued(cue int) {
	ts := c.ts
	for _, k := range c.keysCued(cue) {
		classes, isFact := classesOf[k.Holds]
		if !isFact {
			continue
		}
		if k.Field == order.Needed { // "needed 2 weeks" is for how long
			classes = []v.Class{v.Clock}
		}
		at := c.factAfter(cue, classes...)
		switch {
		case at >= 0 && (k.Holds != syntax.Time || c.suits(k, ts[cue], ts[at])):
			c.take(k, at)
			ts.useBefore(at, v.Link, colon, v.Renewal)
		case k.Field == order.ETD && ts.at(cue+1).reads("now", "right now"):
			c.values[k.Name] = "now"
			ts[cue+1].used = true
		case isCountedItem(ts, cue+2) && k.Field == order.Needed: // "Need: 2 tenders"
			continue
		case ts.labels(cue) && !ts.at(cue+2).is(v.Soon, v.Day, v.Maybe) && c.labelEnd(cue+2) > cue+2:
			end := c.labelEnd(cue + 2) // the strict language says what is wrong with it, if anything is
			c.values[k.Name] = ts[cue+2 : end].tidied().value()
			ts[cue:end].use()
		default:
			continue
		}
		ts[cue].used = true
		return
	}
}

// factAfter returns the place of the fact that a cue leads to, or -1. Only a cue of its own can reach past other words.
func (c *clause) factAfter(cue int, classes ...v.Class) int {
	ts := c.ts
	reach := 7
	if ts[cue].is(v.Link, v.Filler) || !slices.Contains(classes, v.Clock) {
		reach = 0
	}
	for i := cue + 1; i < len(ts); i++ {
		switch t := ts[i]; {
		case t.free(classes...), t.free(v.Number) && c.looksLikeClock(cue, i, classes):
			return i
		case t.is(v.Link, colon, v.Renewal, mark) || t.used && t.is(request), t.text == "-" && i == cue+1:
		case reach == 0, t.is(breaks...), t.is(v.Clock, trip), isTimeCue(t) && !t.is(v.Filler, v.Hint, v.Verb):
			return -1
		default:
			reach--
		}
	}
	return -1
}

func isTimeCue(t thing) bool {
	return t.means(v.Cue, "eta") || t.means(v.Cue, "etd") || t.means(v.Cue, "needed")
}

// looksLikeClock reports whether a number straight after a cue for a time is one: "ETD 11", or "by 930".
func (c *clause) looksLikeClock(cueAt, i int, classes []v.Class) bool {
	t := c.ts[i]
	cue := c.ts[cueAt]
	next := c.ts.at(i + 1)
	adjacent := c.ts.skip(cueAt+1, v.Link, colon, v.Renewal) == i || c.ts[i-1].reads("at", "around")
	isNoun := next.is(v.Kind, typing, size, v.Filler) && !next.is(v.Renewal, v.Link) && !isTimeCue(next)
	counts := isNoun || next.unknown() || next.is(v.Common) && !next.is(v.Cue) || asksFor(cue) && !cue.reads("needed")
	if !slices.Contains(classes, v.Clock) || !adjacent || counts {
		return false
	}
	_, isClock := clockIn(t, "")
	isHour := t.number() <= 12 && !t.reads("a", "an", "one", "another")
	return isClock || isHour && (!cue.is(v.Link, v.Filler) || cue.reads("by"))
}

// suits reports whether a time can be a key's, if all that leads to it is a little word.
func (c *clause) suits(k syntax.Key, cue, time thing) bool {
	if !cue.is(v.Link, v.Filler) || c.ts.labels(c.placeOf(cue)) {
		return true
	}
	if cue.reads("at") && k.Name == "eta" {
		return c.has("etd") && !c.ts.at(c.placeOf(cue)-1).means(v.Verb, c.command.Name)
	}
	if cue.reads("out", "off") {
		return k.Field == order.ETD
	}
	followsETD := k.Name == "eta" && cue.reads("there", "in") && c.has("etd")
	return !c.hasPassed(time) || k.Field == order.Needed || followsETD
}

// takeTimesBeforeCues reads "1100 ETD 1500 ETA", and "2 hrs out".
func (c *clause) takeTimesBeforeCues() {
	ts := c.ts
	last := -1
	for i, t := range ts {
		if t.free(v.Span) && ts.at(i+1).reads("out", "away") {
			ts[i+1].senses = sense(v.Cue, "eta")
		}
		if t.free(v.Cue) && isTimeCue(ts[i]) && !ts[i].is(v.Link, v.Filler) {
			last = i
		}
	}
	if last < 0 || c.factAfter(last, v.Clock, v.Span, trip) >= 0 || !ts.at(last-1).free(v.Clock, v.Span) {
		return
	}
	for i := last; i > 0; i-- {
		keys := c.keysCued(i)
		if len(keys) == 0 || keys[0].Holds != syntax.Time || ts[i].is(v.Link) || !ts[i-1].free(v.Clock, v.Span) {
			continue
		}
		if cue := ts.at(i - 2); cue.free(v.Cue) && isTimeCue(cue) && !cue.is(v.Link) && !ts.at(i-3).is(v.Clock) {
			return // that time has a cue of its own
		}
		c.take(keys[0], i-1)
		ts[i].used = true
	}
}

// takeBareFacts gives each fact that nothing led to the one key that could have it.
func (c *clause) takeBareFacts() {
	for i, t := range c.ts {
		isFact := t.is(facts...) || t.is(v.Number, digits)
		describes := t.is(size) || c.is(report.CommandNew) && t.is(quantity, unit, phone)
		if t.used || !isFact || describes {
			continue
		}
		_, isClock := clockIn(t, "")
		isLed := c.ts.at(i-1).reads("at", "@") || c.ts.at(i-1).means(v.Verb, commandArrive)
		if isClock && !t.is(v.Clock) && isLed && !c.ts.at(i+1).unknown() {
			t.senses = sense(v.Clock, t.text[:1]+":"+t.text[1:]) // "at 930"
			c.ts[i] = t
		}
		if t.is(v.Clock) && !c.isInName(i) {
			c.takeBareTime(i)
			continue
		}
		if keys := c.keysThat(func(k syntax.Key) bool { return c.couldHave(k, t) }); len(keys) > 0 {
			c.take(keys[0], i)
			c.ts.useBefore(i, v.Link, v.Cue, colon)
		}
	}
}

// couldHave reports whether a key could have a fact that no cue led to.
func (c *clause) couldHave(k syntax.Key, t thing) bool {
	isArg := k.Name == c.command.Arg.Name
	switch {
	case !c.open(k), k.Holds == syntax.Time, k.Holds == syntax.Request:
		return false
	case k.Holds == syntax.Quantity:
		if c.ts.at(c.placeOf(t)+1).is(v.Place, v.Geography, v.Namer) && !t.is(quantity) {
			return false // "the 2800 road"
		}
		isChange := !c.is(commandEdit) || c.verbAt >= 0 || c.ts.has(v.Renewal) || t.is(changed) ||
			c.ts.at(c.placeOf(t)-1).means(v.Cue, order.Description.Key())
		return c.letter() == order.Supply && isChange && t.is(quantity, v.Number) && !t.article()
	case k.Holds == syntax.Date, k.Holds == syntax.Days, k.Holds == syntax.Span:
		isLed := !t.is(v.Number) || c.ts.at(c.ts.skipBack(c.placeOf(t)-1, padding...)).used
		return isArg && t.is(classesOf[k.Holds]...) && !t.article() && isLed
	case t.is(unit) && k.Holds != syntax.UnitID:
		_, hasUnit := c.command.Key("unit")
		return !hasUnit && (k.Holds == syntax.Office || k.Holds == syntax.Place && isArg)
	}
	return t.is(classesOf[k.Holds]...)
}

// isInName reports whether four digits are part of a resource's name, as in Engine 1312.
func (c *clause) isInName(i int) bool {
	before := c.ts.at(i - 1)
	afterKind := before.free(v.Kind) && !before.is(v.Cue) && !before.plural() && !before.reads("ihc")
	isNumber := c.ts[i].is(v.Number) || c.ts[i].is(digits) && c.has("etd") && c.has("eta")
	return c.hasOpen("resource") && isNumber && (afterKind || before.reads("e", "h", "#", "unit"))
}

// take gives a key the fact at a place.
func (c *clause) take(k syntax.Key, at int) {
	t := c.ts[at]
	c.ts[at].used = true
	switch k.Holds {
	case syntax.Time:
		c.takeTime(k, at)
	case syntax.Days:
		c.values[k.Name] = max(t.as(v.Number), fmt.Sprint(int(t.span().Hours())/24))
	case syntax.Phone:
		c.values[k.Name] = t.text
	case syntax.Date, syntax.Span, syntax.UnitID, syntax.Quantity, syntax.Request, syntax.Money,
		syntax.Prose, syntax.Name, syntax.Person, syntax.Office, syntax.Place, syntax.Choice, syntax.Code:
		for _, class := range slices.Backward(append([]v.Class{unit}, classesOf[k.Holds]...)) {
			if t.is(class) {
				c.values[k.Name] = t.as(class)
			}
		}
		if t.is(v.Day) {
			c.values[k.Name] = c.dayOf(t).String()
		}
	}
}
