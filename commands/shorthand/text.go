package shorthand

import (
	"regexp"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// takeCuedText takes each name that a cue leads to. It works backwards, so that a name ends where the next cue starts.
func (c *clause) takeCuedText() {
	ts := c.ts
	for i := range slices.Backward(ts) {
		for _, k := range c.keysCued(i) {
			start, end := c.textAfter(k, i)
			if end <= start {
				continue
			}
			c.giveText(k, ts[start:end])
			c.cued = c.cued || k.Name == c.command.Arg.Name
			ts[i:end].use()
			ts.useBefore(i, v.Cue, v.Purpose)
			break
		}
	}
}

// textAfter returns the stretch that a cue gives to a key, which is empty if there is none.
func (c *clause) textAfter(k syntax.Key, cue int) (start, end int) {
	ts := c.ts
	if _, isFact := classesOf[k.Holds]; isFact {
		return 0, 0
	}
	if ts.labels(cue) {
		return cue + 2, c.labelledEnd(k, cue+2)
	}
	start = cue + 1
	for ts.at(start).free(v.Link, v.Filler, v.Renewal) && !startsValue(k, ts[start]) {
		start++
	}
	if k.Field == order.Description && ts.at(start).article() {
		start++
	}
	if k.Holds == syntax.Office && ts.at(start).article() {
		return 0, 0 // "with a dispatcher"
	}
	isWeak := c.isWeakCue(k, ts[cue])
	if c.is(commandEdit) && !c.mayChange(k, ts[cue], ts.at(start), isWeak) {
		return 0, 0
	}
	end = c.nameEnd(k, start)
	if end == start && k.Field == order.Deliver && ts[cue].reads("deliver to") && ts.at(start).free(v.Common) {
		end = c.nameEnd(k, start+1) // "the day sleeping area"
	}
	if isWeak && !c.isPlausible(k, ts[cue], ts[min(start, end):end]) {
		return 0, 0
	}
	return start, end
}

// startsValue reports whether a little word is part of what follows a cue, as "move" is in "to move iron".
func startsValue(k syntax.Key, t thing) bool {
	return t.is(v.Place, v.Title, v.Office, v.Kind) || k.Holds == syntax.Place && t.reads("move", "push")
}

// labelledEnd returns where the text after a label ends. Only a resource's name cannot start with a fact.
func (c *clause) labelledEnd(k syntax.Key, start int) int {
	limit := c.labelEnd(start)
	end := start
	for end < limit && (!c.endsValue(k, end) || end == start && k.Holds != syntax.Name) {
		end++
	}
	return start + len(c.ts[start:end].closed())
}

// isWeakCue reports whether a cue is a word that often leads to something else.
func (c *clause) isWeakCue(k syntax.Key, cue thing) bool {
	switch {
	case k.Holds == syntax.Name && !c.is(commandEdit):
		return !cue.reads("vendor", "named", "by the name of")
	case cue.reads("per"):
		return k.Holds == syntax.Office
	}
	isLittle := cue.is(v.Link, v.With, v.Filler) && !cue.isPhrase()
	return isLittle || cue.reads("from", "by", "into", "thru", "through", "via", "req")
}

func (c *clause) giveText(k syntax.Key, run things) {
	text := run.value()
	if len(run) == 1 && run[0].is(unit) {
		text = run[0].as(unit)
	}
	if i := run.find(unit); i > 0 && k.Holds == syntax.Office && run[0].is(v.Office) {
		text = run[i].as(unit) // "the GACC, OR-NWC"
	}
	if k.Field == order.Description {
		text = c.redescribed(run)
	}
	office := run.at(run.find(v.Office, unit))
	if len(run) > 1 && isAbbreviated(office) && c.command.Step == order.Unable {
		c.values["by"] = office.text // "per Kass ONCC"
		k = syntax.KeyWith
	}
	c.values[k.Name] = text
	run.use()
}

// isAbbreviated reports whether an office has a name of its own, as ONCC has and "dispatch" has not.
func isAbbreviated(office thing) bool {
	isShort := len(office.text) <= len("RMACC") && !office.reads("cache", "state", "ecc")
	return office.is(unit) || office.is(v.Office) && isShort
}

var airportCode = regexp.MustCompile(`^[A-Z]{3}$`)

// isPlausible reports whether some words can be a key's value, if all that leads to them is a little word.
func (c *clause) isPlausible(k syntax.Key, cue thing, run things) bool {
	if len(run) == 0 {
		return false
	}
	first := run[0]
	isProper := first.unknown() && (first.capitalised() || !c.mixedCase || cue.reads("to", "at", "@"))
	switch {
	case k.Holds == syntax.Place && k.Field == order.Route:
		return true
	case k.Holds == syntax.Place && c.narrowsPlace(c.placeOf(cue)):
		return false
	case k.Holds == syntax.Place && cue.reads("in", "into", "for"):
		isPost := c.ts.at(c.placeOf(cue)-1).unknown() && first.is(v.Title)
		isNamed := c.mixedCase && first.capitalised() && first.unknown()
		return isNamed || run.has(v.Place, unit) && !cue.reads("for") && !isPost && !c.namesPlaceAlone()
	case k.Holds == syntax.Place:
		isPurpose := first.is(v.Purpose) && !first.is(v.Place)
		return !isPurpose && (run.has(v.Place, v.Geography, unit, named, quoted, v.Title) || isProper)
	case k.Holds == syntax.Office:
		other := c.ts.find(v.Office, unit)
		hasOther := c.ts[c.verbAt+1:].has(v.Office, unit) || other > 0 && c.ts[:other].has(v.With)
		afterVerb := c.verbAt >= 0 && c.placeOf(cue) > c.verbAt
		isNamedFirst := afterVerb && c.isNameWord(c.ts.at(c.verbAt+1)) // "Burns w/ Shay"
		isOnly := !hasOther && !isNamedFirst && (k.Name == c.command.Arg.Name || cue.reads("by") && isProper)
		return run.has(v.Office, unit) || isOnly
	case k.Holds == syntax.Person && cue.reads("from") && c.followsPerson(cue): // "Mr. Ellery from Logistics"
		return false
	case k.Holds == syntax.Person && cue.reads("from") && takesReason(c.command) && c.command.Step != nil &&
		c.ts.at(c.placeOf(cue)-1).unknown(): // "borrowing from the district"
		return false
	case k.Holds == syntax.Person && cue.reads("for"):
		return run.has(v.Honorific) || run.has(v.Title) && run.some(thing.unknown)
	case k.Holds == syntax.Person && cue.reads("at", "@"):
		return false
	case k.Holds == syntax.Person && cue.reads("from", "by", "via", "thru") && c.is(report.CommandNew):
		return !run.has(v.Office) && (run.has(v.Title, v.Honorific) || isProper && !run.has(v.Kind, v.Geography))
	case k.Holds == syntax.Person:
		return run.has(v.Title, v.Honorific, v.Office, v.Place, unit, quoted) || first.unknown()
	case k.Holds == syntax.Name:
		return c.is(commandEdit) // a fill weighs all the names that it has
	}
	return true
}

// namesPlaceAlone reports whether a whole phrase is a place, which is then likelier than one in a sentence.
func (c *clause) namesPlaceAlone() bool {
	return c.ts.some(func(t thing) bool {
		i := c.placeOf(t)
		return t.free(v.Place) && c.ts.at(i-1).is(pause) && c.ts.at(i+1).is(breaks...)
	})
}

func (c *clause) followsPerson(t thing) bool {
	at := c.placeOf(t)
	return c.mixedCase && c.isNameWord(c.ts.at(at-1)) && c.ts[max(at-3, 0):at].has(v.Honorific)
}

// followsVerb reports whether only little words and what is accounted for stand between the verb and a thing.
func (c *clause) followsVerb(t thing) bool {
	return !c.ts[c.verbAt+1:].some(func(between thing) bool {
		return between.start < t.start && !between.used && !between.is(padding...) && !c.restates(between)
	})
}

// takeArgument finds the command's own words, if no cue has led to them, and then who else the clause names.
func (c *clause) takeArgument() {
	arg := c.command.Arg
	if c.is(report.CommandNew) {
		return
	}
	if _, isFact := classesOf[arg.Holds]; arg.Name != "" && c.open(arg) && !isFact && arg.Holds != syntax.Prose {
		c.takeName(arg)
	}
	c.takeSpeaker()
	c.takeStrays()
	if arg.Name == "" || arg.Holds != syntax.Prose || !c.open(arg) {
		return
	}
	var parts []string
	for _, run := range c.ts.runs() {
		if c.couldBeReason(run) {
			parts = append(parts, c.reason(run).value())
			c.countPreamble(run)
			run.use()
		}
	}
	c.values[arg.Name] = words.Join(", ", parts...)
}

// couldBeReason reports whether some words say something, and are not another order, request or fact.
func (c *clause) couldBeReason(run things) bool {
	isOrder := run.some(asksFor) && run.has(v.Clock)
	hasRequest := run.some(func(t thing) bool { return t.is(request) && c.matters(run, t) })
	isFact := len(run) == 1 && c.matters(run, run[0])
	hasWords := run.some(func(t thing) bool { return !t.is(digits, request, v.Also, pause) })
	return hasWords && !isOrder && !hasRequest && !isFact && run.some(c.says)
}

// reason gives back to a reason the little words that trimming took from it, as from "all committed".
func (c *clause) reason(run things) things {
	start := c.placeOf(run[0])
	end := start + len(run)
	for c.ts.at(start-1).free(v.Filler, v.Every, v.Renewal) && start-1 > c.verbAt {
		start--
	}
	for c.ts.at(end).free(v.Filler, v.Renewal) && !c.ts[end].is(v.Link) {
		end++
	}
	return c.ts[start:end]
}
