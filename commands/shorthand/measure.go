package shorthand

import (
	"slices"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// longestName is how many things a name can have.
const longestName = 24

// nameEnd returns where the name that starts at a place ends.
func (c *clause) nameEnd(k syntax.Key, start int) int {
	ts := c.ts
	if ts.at(start).free(quoted) {
		return start + 1
	}
	if k.Holds == syntax.Code && !ts.at(start).is(breaks...) && !ts[start].used {
		return start + ts[start:].wordLength() // whatever its parts look like
	}
	limit := start
	for limit < min(len(ts), start+longestName) {
		if ts[limit].used || ts[limit].is(stop) || c.endsValue(k, limit) || ts.labels(limit) {
			break
		}
		limit++
	}
	run := ts[min(start, limit):limit]
	var length int
	switch k.Holds {
	case syntax.Name:
		length = c.resourceLength(run)
	case syntax.Person:
		length = c.personLength(run)
	case syntax.Office:
		length = c.officeLength(run)
	case syntax.Code, syntax.Place, syntax.Prose, syntax.Choice, syntax.Time, syntax.Date, syntax.Span, syntax.Days,
		syntax.UnitID, syntax.Phone, syntax.Quantity, syntax.Request, syntax.Money:
		length = c.placeLength(run, k)
	}
	return start + len(run[:length].closed())
}

// endsValue reports whether a thing is a fact that a key's text may not swallow.
func (c *clause) endsValue(k syntax.Key, i int) bool {
	t := c.ts[i]
	switch {
	case !t.is(facts...):
		return t.is(fire)
	case t.is(unit):
		return c.hasOpen("unit")
	case t.is(v.Clock):
		return !c.isInName(i)
	case t.is(quantity) && t.is(size):
		return false
	case t.is(phone):
		return k.Name != "contact"
	}
	return true
}

// speech are the words of a sentence, as against those of a name.
var speech = slices.Concat(hedges, []v.Class{
	v.Remark, v.Future, v.Cue, v.Verb, v.Hint, v.Filler, v.Link, v.With, v.Polite, v.Value, v.Aside, v.Soon,
	v.Question, v.Partial, v.Renewal, v.Later, v.Harm, v.Every, v.Purpose, v.Common, v.Speaks, v.Bidding, query,
})

// isSpeech reports whether a thing is a word of a sentence, which no name runs on into.
func (c *clause) isSpeech(t thing) bool {
	isNoun := t.is(v.Kind, v.Place, v.Geography, v.Office, v.Title, v.Honorific) && !t.is(v.Hint)
	isInitial := len(t.text) == 1 && v.InWord(t.text) && !t.is(v.With) && !t.reads("i", "n")
	isProper := t.is(v.Value, v.Later, v.Partial) && c.mixedCase && t.capitalised() && len(t.text) > 2 && !t.shouted()
	return t.is(speech...) && !isNoun && !isInitial && !isProper
}

// resourceLength measures a resource's name, which can hold commas, numbers and brackets.
func (c *clause) resourceLength(run things) int {
	isTold := false // it has a word that tells it from others
	depth := 0
	for i, t := range run {
		next := run.at(i + 1)
		switch {
		case t.text == "(":
			depth++
		case t.text == ")":
			depth--
		case depth > 0:
		case t.is(v.Also):
			if !next.unknown() && !next.is(digits) && len(next.text) > 1 {
				return i
			}
		case t.is(pause):
			surname := i <= 2 && t.text == "," && c.letter() == order.Overhead && c.couldBeForename(next)
			listed := len(c.numbers) > 1 && t.text == ","
			if isTold && !surname && !listed && !next.reads("inc", "llc", "jr") {
				return i
			}
		case t.reads("of", "the") && next.unknown() && i > 0 && !run[i-1].is(v.Link):
		case i > 0 && run[i-1].is(request, named) && next.unknown(): // "A-1 Land Clearing"
		case t.reads("from") && i > 0 && c.letter() == order.Equipment && c.isProper(next): // its owner
		case run.at(i-1).text == "," && c.couldBeForename(t):
		case c.isSpeech(t), isTold && t.is(size), isTold && t.under(order.Overhead) && len(t.text) == len("STEN"):
			return i
		case isTold && run[i-1].reads("ihc", "hotshots", "shots") && (t.unknown() || t.is(v.Number) && next.is(v.Kind)):
			return i
		}
		isTold = isTold || t.unknown() || t.is(digits, request, v.Geography)
		if depth < 0 {
			return i
		}
	}
	return len(run)
}

// personLength measures who someone is: a name, and the titles and offices that go with it.
func (c *clause) personLength(run things) int {
	names := 0
	for i, t := range run {
		next := run.at(i + 1)
		isPost := func(t thing) bool { return t.is(v.Title, v.Office, v.Place, unit) }
		switch {
		case isPost(t), t.is(v.Honorific):
		case t.is(mark, pause) && len(t.text) == 1 && t.text != "." && i > 0:
			if !isPost(next) && (t.is(pause) || c.isSpeech(next) || next.is(edge)) && t.text != ")" {
				return i
			}
		case t.reads("at", "in", "from", "the", "of", "with", "w/", "@") && i > 0:
			j := run.skip(i+1, v.Filler)
			if leadsToPost := isPost(run.at(j)) || run.at(j).unknown() && isPost(run.at(j+1)); !leadsToPost {
				return i
			}
		case t.is(mark):
		case t.is(breaks...), c.isSpeech(t), t.is(digits, typing, request, size, quantity), t.is(v.Kind) && i > 0:
			return i
		case names > 0 && c.mixedCase && run[0].capitalised() && !t.capitalised():
			return i
		default:
			names++
			runsOn := names == 2 && (!c.mixedCase || !t.capitalised()) && next.unknown()
			if names > 3 || runsOn {
				return i
			}
		}
	}
	return len(run)
}

// officeLength measures an office, which ends with the last word for one.
func (c *clause) officeLength(run things) int {
	for i, t := range run {
		if t.is(v.Office, unit) {
			end := run.skip(i, v.Office, unit)
			if !run.at(end).reads("at", ",", "(") || !run.at(end+1).is(v.Office, unit) {
				return end
			}
			continue
		}
		if t.reads("at", ",", "(") && i > 0 && run[i-1].is(v.Office) {
			continue
		}
		if t.is(breaks...) || c.isSpeech(t) || t.is(digits, v.Kind) && i > 0 || i == 4 {
			return i
		}
	}
	return len(run)
}

// placeLength measures a place, or a way to one.
func (c *clause) placeLength(run things, k syntax.Key) int {
	for i, t := range run {
		leadsOn := k.Field == order.Route && t.reads("to", "and", "then") && !run.at(i+1).is(edge)
		switch {
		case leadsOn, i > 0 && c.narrowsPlace(c.placeOf(t)), t.is(v.Geography) && run.at(i-1).unknown():
		case t.reads("of", "the") && i > 0 && !run.at(i+1).is(edge):
		case t.is(breaks...), c.isSpeech(t), t.text == "(" && i > 0, t.is(nfes, multiple):
			return i
		case k.Holds == syntax.Prose:
		case i > 0 && t.is(v.Kind, typing, size) && !t.is(v.Place) && !t.reads("trailer", "tent", "yurt", "van"):
			return i
		case t.is(v.Number) && run.at(i+1).is(v.Kind, typing):
			return i
		case i == 1 && t.unknown() && run[0].reads("camp", "fort", "station"):
		case i > 0 && run[i-1].is(v.Place) && (t.unknown() || t.is(v.Title) && !t.is(v.Place)):
			return i
		}
	}
	return len(run)
}

// wordLength measures what is written with no space in it.
func (ts things) wordLength() int {
	end := 1
	for end < len(ts) && ts[end].start == ts[end-1].end && !ts[end].is(stop) && ts[end].text != "," {
		end++
	}
	return len(ts[:end].closed())
}

// couldBeForename reports whether a word after a surname could be the rest of the name, as Guy and Rich can.
func (c *clause) couldBeForename(t thing) bool {
	return !c.isSpeech(t) || isPlain(t.senses) && t.capitalised() && c.ts.at(c.placeOf(t)+1).is(pause, unit)
}

// narrowsPlace reports whether a little word joins two parts of one place: "the 1700 road at Cedar Spring".
func (c *clause) narrowsPlace(i int) bool {
	before := c.ts.at(i - 1)
	return c.ts[i].reads("at", "@") && before.is(named) && before.is(v.Place) && !c.ts.at(i+1).is(v.Clock, digits, edge)
}
