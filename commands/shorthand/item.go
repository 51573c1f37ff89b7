package shorthand

import (
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

func asksFor(t thing) bool {
	return t.means(v.Verb, report.CommandNew) || t.means(v.Hint, report.CommandNew)
}

// signs is what suggests that a clause is a new order.
type signs struct {
	lead    thing // its first word
	asks    bool
	timed   bool
	counted bool
}

// isOrder reports whether the clause asks for something new.
func (c *clause) isOrder() bool {
	ts := c.ts
	lead := ts.at(ts.skip(0, slash, v.Polite, mark, pause, stop, fire))
	s := signs{
		lead:    lead,
		asks:    ts.some(func(t thing) bool { return !t.used && asksFor(t) }),
		timed:   ts.has(v.Clock, v.Soon, v.Day),
		counted: lead.is(v.Number, quantity, nfes) && !lead.is(v.Clock),
	}
	isKnown := len(c.requests()) > 0
	switch {
	case c.isQuestion(), c.isCaption():
		return false
	case lead.means(v.Verb, report.CommandNew):
		headsPaste := ts.at(c.placeOf(lead) + 1).is(stop)
		hasItem := ts.has(quantity, nfes, quoted) || ts.some(thing.unknown) && !headsPaste
		return ts.has(v.Kind) || hasItem && !isKnown
	case isKnown, c.tellsOfStep(s), c.isAboutSomethingElse(s):
		return false
	case !ts.has(v.Kind, quantity, nfes) && !c.hasPositionCode():
		return len(c.numbers) == 0 && c.ordersUnknownKind(s)
	case len(c.numbers) > 0:
		return !ts.mentions("eta", "etd") && !ts.some(func(t thing) bool { return t.is(trip) })
	case s.asks || s.timed:
		return true
	}
	isList := ts.has(v.Filter) && !ts.has(v.Number, quantity)
	isTalk := hasRemark(ts) && !s.counted
	return !isList && !isTalk
}

// isCaption reports whether the clause is a line that only says what sort of list follows: "Overhead for Friday".
func (c *clause) isCaption() bool {
	isItem := func(t thing) bool {
		isCategory := len(t.as(v.Filter)) == 1
		return t.is(v.Kind) && !isCategory || t.is(quantity, nfes, typing, request) || t.is(v.Number) && !t.is(v.Clock)
	}
	isLabel := c.ts.tidied().last().is(colon) && !c.ts.has(v.Number, quantity, nfes)
	return c.ts.last().text == "\n" && (isLabel || !c.ts.some(isItem) && !c.shared.inList)
}

// tellsOfStep reports whether the clause has a verb that is news, as it is not in "2 crews to arrive by 0600".
func (c *clause) tellsOfStep(s signs) bool {
	ts := c.ts
	i := slices.IndexFunc(ts, c.isNews)
	if i < 0 {
		return false
	}
	if len(c.numbers) > 0 && ts[i].means(v.Verb, commandFill) {
		return true
	}
	wants := s.asks || s.counted
	isTold := isPast(ts[i]) || len(c.numbers) > 0 || i < ts.find(v.Kind) || !wants && !s.timed
	isWished := wants && (ts[i].is(v.Cue, v.Purpose) || ts.at(i-1).reads("to", "be", "to be"))
	return isTold && !isWished
}

// isAboutSomethingElse reports whether the clause is about another command, a person hurt, or what is on order.
func (c *clause) isAboutSomethingElse(s signs) bool {
	switch {
	case s.lead.is(v.Verb) && !s.lead.is(v.Kind, v.Hint, v.Filler, v.Heading):
		return true
	case c.tellsOfHarm() && (!s.asks || !s.timed):
		return true
	case s.asks && !c.sendsUp():
		isChange := s.lead.is(v.Renewal, v.Later, v.Sooner) // "move the pumps up"
		return c.speaksOfKnown() && (isChange || c.ts.at(c.ts.find(v.Kind)+1).reads("order", "request"))
	case c.sendsUp(), c.speaksOfKnown(), !c.Thread.IsZero() && !s.counted:
		return true
	}
	namesResource := len(c.numbers) == 0 && len(c.byResource()) > 0
	return namesResource && (!s.counted || !s.lead.resource.IsZero())
}

// sendsUp reports whether the clause is like "Pushed all four engine requests up to the GACC".
func (c *clause) sendsUp() bool {
	verb := c.ts.at(c.ts.skip(0, slash, v.Filler, fire))
	return verb.means(v.Hint, commandPlace) && isPast(verb) && !asksFor(verb) && c.ts.has(v.Office, unit)
}

// ordersUnknownKind reports whether the clause is shaped as an order, though the vocabulary lacks what it asks for.
func (c *clause) ordersUnknownKind(s signs) bool {
	ts := c.ts
	isListed := c.shared.inList && s.lead.unknown() && len(ts.trimmed()) == 1
	hasItem := ts.some(thing.unknown) || ts.has(typing)
	isAsked := s.asks && s.timed || ts.has(multiple)
	return s.counted || isListed || isAsked && hasItem && !ts.tidied().last().is(colon)
}

// speaksOfKnown reports whether the clause is about "the dozer", and so about one that has been ordered.
func (c *clause) speaksOfKnown() bool {
	kind := c.ts.find(v.Kind)
	if c.ts.at(kind+1).reads("order") && isPast(c.ts.at(kind+2)) {
		return true // "hose order shipped"
	}
	return kind > 0 && c.ts.at(c.ts.skipBack(kind-1, typing, v.Number, v.Filter)).reads("the", "those", "our")
}

// takeItem takes how many of what are wanted, and under which letter.
func (c *clause) takeItem() {
	ts := c.ts
	c.takeBarePlace()
	c.takeNameRequest()
	c.takeSpeaker()
	c.takeStrays()
	c.checkLead()
	for i, t := range ts {
		leadsIn := asksFor(t) && !t.is(v.Kind, v.Number) && !ts[:i].has(v.Kind)
		if !t.used && (leadsIn || t.is(v.Soon)) {
			ts[i].used = !asksByName(t)
		}
	}
	count := c.takeCount()
	letter, stated := c.takeLetter()
	head := c.head()
	if !stated {
		letter = c.letterOf(head, count)
	}
	c.describe(head)
	c.noteTrainee()
	if letter == "" {
		c.askLetter(count)
		return
	}
	c.values[syntax.KeyCategory.Name] = string(letter)
	c.giveCount(letter, count)
}

// takeBarePlace takes a place that nothing leads to, unless it is part of what is wanted.
func (c *clause) takeBarePlace() {
	k, open := c.key("deliver")
	if !open {
		return
	}
	for i := range slices.Backward(c.ts) {
		if place := c.placeEndingAt(i); len(place) > 0 {
			c.giveText(k, place)
			return
		}
	}
	for i, t := range c.ts {
		before := c.ts.at(c.ts.skipBack(i-1, pause))
		if t.free(v.Place) && before.used && before.is(v.Clock) && !c.ts.at(i+1).is(v.Speaks, v.Hint) {
			c.giveText(k, c.ts[i:max(c.nameEnd(k, i), i+1)]) // "0700 ICP double lunched"
			return
		}
	}
}

func (c *clause) placeEndingAt(i int) things {
	ts := c.ts
	t := ts[i]
	if c.isAirport(i) {
		return ts[i : i+1]
	}
	next := ts.at(i + 1)
	ends := next.used || next.is(breaks...) || next.is(v.Cue, v.Clock, v.Polite)
	if start, end := ts.phrase(i); end == i+1 && start < i && c.isKnownPlace(ts[start:start+1]) &&
		!ts[start:end].some(func(t thing) bool { return t.used || !t.capitalised() }) {
		return ts[start:end] // "Paisley Community Center"
	}
	if !t.free(v.Place, v.Geography) || !ends {
		return nil
	}
	start := i
	for ts.at(start-1).free(v.Place, v.Geography, named) || !ts.at(start-1).used && ts.at(start-1).unknown() {
		start--
	}
	if count := ts.at(start - 1); count.free(v.Number, quantity, size, typing) && !count.is(multiple) {
		start = i // the words before it are what is wanted
	}
	lead := ts.at(start - 1)
	isBase := t.reads("icp", "camp", "base", "spike", "spike camp", "helibase") || t.is(named) && !t.is(v.Title) ||
		c.isKnownPlace(ts[i:i+1])
	isApart := lead.reads("for") && isBase || lead.is(multiple) || !lead.free(v.Link, v.Purpose, v.Number, quantity)
	follows := isApart && ts[:start].has(v.Kind, typing, nfes, quantity, multiple)
	heads := start == i && lead.is(edge, slash, stop) && !t.is(v.Kind, v.Title)
	return onlyIf(ts[start:i+1], (t.is(v.Place) || start < i) && (follows || heads))
}

// isAirport reports whether three capitals stand alone in an order for an aircraft.
func (c *clause) isAirport(i int) bool {
	t := c.ts[i]
	alone := !t.used && c.ts.at(i-1).is(breaks...) && c.ts.at(i+1).is(breaks...)
	return alone && t.unknown() && airportCode.MatchString(t.text) && c.ts.mean(v.Kind, string(order.Aircraft))
}

// checkLead doubts an order that starts with talk, and has no word that asks for anything.
func (c *clause) checkLead() {
	first := c.ts.find(v.Kind, quantity, nfes, typing)
	asks := func(t thing) bool { return asksFor(t) || t.means(v.Cue, "needed") && !t.is(v.Link) }
	if first < 0 || c.ts.some(asks) {
		return
	}
	isTalk := func(t thing) bool {
		return t.free(v.Remark, v.Future, v.Hint) || !t.used && t.reads("is", "are", "was", "the")
	}
	isTold := c.ts[first+1:].at(0).is(v.Hint) && isPast(c.ts[first+1]) && !c.ts[:first].has(v.Number) // "faller took a"
	if c.ts[:first].some(isTalk) || isTold {
		c.doubt("I cannot tell whether that is an order.")
	}
}
