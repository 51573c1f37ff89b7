package shorthand

import (
	"fmt"
	"slices"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// takePlan takes when a release is planned for: the first time that is not an arrival.
func (c *clause) takePlan() {
	for i, t := range c.ts {
		arrives := c.ts[max(i-3, 0):i].mentions("eta")
		switch {
		case !t.free(v.Clock):
		case c.open(c.command.Arg) && !arrives:
			c.take(c.command.Arg, i)
			c.ts.useBefore(i, v.Link, v.Cue, colon)
		default:
			c.ts[i].senses = sense(v.Aside, "") // the journey is recorded with the release
		}
	}
	if from, to, ok := c.route(); ok {
		c.values[order.Nearest.Key()] = c.ts[from].text
		c.values[order.Jetport.Key()] = c.ts[to].text
		c.ts[from : to+1].use()
	}
}

func (c *clause) checkPlan() {
	if !c.open(c.command.Arg) || c.fit(c.command) == repeats {
		return
	}
	day := c.ts.at(c.ts.find(v.Day))
	if i := c.ts.find(v.Day); i >= 0 {
		c.ts[i].used = true
	}
	c.vary("When will it be free to travel?", c.likelyTimes(c.command.Arg.Name, day, false)...)
}

// takeHome takes "home" as where a resource is going, if the clause names nowhere else.
func (c *clause) takeHome() {
	i := slices.IndexFunc(c.ts, func(t thing) bool { return strings.HasSuffix(v.Fold(t.text), "home") })
	if i < 0 || !c.open(c.command.Arg) || c.ts[i].unknown() {
		return
	}
	c.values[c.command.Arg.Name] = "home"
	if town := c.ts.at(i + 2); c.ts.at(i+1).reads("in") && c.isNameWord(town) {
		c.giveText(c.command.Arg, c.ts[i+2:c.nameEnd(c.command.Arg, i+2)])
	}
	c.ts[i].used = true
	c.ts.useBefore(i, v.Link)
}

// route finds two airports, one after the other.
func (c *clause) route() (from, to int, ok bool) {
	var airports []int
	for i, t := range c.ts {
		if !t.used && airportCode.MatchString(t.text) && (t.unknown() || t.is(v.Place)) {
			airports = append(airports, i)
		}
	}
	if len(airports) != 2 || airports[1]-airports[0] > 4 {
		return 0, 0, false
	}
	return airports[0], airports[1], true
}

// takeLeg takes a flight's ends, its number, and any ticket that is given with it.
func (c *clause) takeLeg() {
	ts := c.ts
	if from, to, ok := c.route(); ok {
		c.values[syntax.KeyRoute.Name] = ts[from].text + " to " + ts[to].text
		ts[from].used = true
		ts[to].used = true
	}
	ticket := message.Values{}
	for i, t := range ts {
		next := ts.at(ts.skip(i+1, colon, v.Link))
		switch {
		case t.free(v.Carrier) && next.free(digits):
			c.values[syntax.KeyCarrier.Name] = t.text
			c.values[syntax.KeyFlight.Name] = next.text
		case t.free(v.Cue) && t.means(v.Cue, order.Locator.Key()) && next.unknown():
			ticket[order.Locator.Key()] = next.text
		case t.free(money):
			ticket[order.Cost.Key()] = t.text
			ts[i].used = true
			continue
		default:
			continue
		}
		ts[i : ts.skip(i+1, colon, v.Link)+1].use()
	}
	if len(ticket) > 0 {
		c.after = append(c.after, c.draft(commandTicket, ticket))
	}
}

// takeDestination takes the incident that a resource goes on to, and its request there. If it names none, it asks.
func (c *clause) takeDestination() {
	c.takeTrip()
	key := syntax.KeyElsewhere.Name
	at := c.ts.find(fire, elsewhere)
	if at < 0 {
		return
	}
	there := c.fireOf(c.ts[at])
	name := c.ts[at].as(elsewhere)
	if there != nil {
		name = string(there.Chain)
	}
	for i, t := range c.ts {
		if t.free(v.Incident, elsewhere) || t.is(fire) && c.fireOf(t) == there {
			c.ts[i].used = true
			c.ts.useBefore(i, v.Link, v.Filler)
		}
	}
	if i := c.ts.find(request); i >= 0 {
		c.values[key] = name + " " + c.ts[i].as(request)
		c.ts[i].used = true
		c.ts.useBefore(i, v.Link, v.Filler, v.Verb)
		return
	}
	letter := c.letter()
	c.values[key] = name + " " + string(letter)
	if there == nil {
		return
	}
	var ways []message.Values
	for _, r := range there.Record().Requests {
		if r.Number.IsRoot() && r.Number.Letter() == letter && r.Status.Pending() && len(ways) < mostChoices-1 {
			ways = append(ways, message.Values{key: words.Join(" ", name, r.Number.String())})
		}
	}
	if len(ways) > 0 {
		c.vary(fmt.Sprintf("Which of %s's requests does it fill?", there.Name), append(ways, message.Values{})...)
	}
}

// mayPlan reports whether a release that is denied is given a time in a later phrase: "not yet, but Friday 0800".
func (c *clause) mayPlan(verb candidate) bool {
	_, end := c.ts.phrase(verb.at)
	isToCome := func(t thing) bool { return t.free(v.Clock) && !c.hasPassed(t) }
	return verb.spec.Name == commandRelease && c.ts[end:].some(isToCome) && !isConditional(c.ts) &&
		c.fit(c.spec(commandTentative)) == advances
}

// onlySlashSays reports whether a sentence has been typed after /demob, in which nothing says that it is a release.
func (c *clause) onlySlashSays() bool {
	isSaid := c.ts[c.verbAt+1:].some(func(t thing) bool {
		return t.means(v.Verb, commandRelease) || t.means(v.Cue, "etd") && !t.is(v.Link)
	})
	isSentence := len(strings.Fields(strings.Join(c.spare, " "))) > 3
	return c.ts.at(c.verbAt-1).text == "/" && isSentence && (!isSaid || c.ts.leadsWith(v.Negation))
}
