package shorthand

import (
	"cmp"
	"fmt"
	"slices"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// takeFire finds which incident the clause names, if it names one.
func (c *clause) takeFire() {
	ts := c.ts
	for i, t := range ts {
		if !t.free(fire) || c.isDestination(i) {
			continue
		}
		named, sure := c.weighFire(i)
		switch f := c.fireOf(t); {
		case !named:
			ts[i].senses = nil
			continue
		case c.namesFire && f != c.fire:
			c.doubt("That names both " + c.fire.Name + " and " + f.Name + ".")
			continue
		default:
			c.fire = f
		}
		c.namesFire = true
		c.fireUnsure = !sure && c.fire != c.shared.fire
		if ts.at(i + 1).is(v.Place) { // its own base
			ts[i].senses = sense(v.Place, "")
			continue
		}
		ts[i].used = true
		ts.useBefore(i, v.Link, v.Filler, v.Incident, colon)
		for j := i + 1; ts.at(j).is(v.Incident, colon) && !ts.at(j).is(fire); j++ {
			ts[j].used = true
		}
	}
}

// weighFire reports whether a fire's word names that fire, and whether that is sure.
func (c *clause) weighFire(i int) (named, sure bool) {
	before := c.ts.at(i - 1)
	after := c.ts.at(i + 1)
	if before.reads("the") {
		before = c.ts.at(i - 2)
	}
	inLongerName := after.unknown() && (after.capitalised() || !c.mixedCase)
	switch {
	case before.reads("from", "off") && c.isOrigin(i) && c.ts[:i].some(reassigns):
		return true, false
	case before.reads("from", "off", "with", "w/", "like", "as", "than", "via"):
		return false, false
	case c.ts[i].is(v.Incident), after.is(v.Incident), before.is(v.Incident):
		return true, true
	case before.reads("on", "for"), before.is(edge, slash, stop):
		return true, !inLongerName || !c.mixedCase
	case inLongerName && c.ts[:i].some(func(t thing) bool { return t.means(v.Verb, commandFill) }):
		return false, false
	}
	return true, !inLongerName && !before.unknown()
}

// isDestination reports whether a fire is where a resource is being sent on to.
func (c *clause) isDestination(i int) bool {
	before := c.ts[:i]
	lead := i - 1
	for c.ts.at(lead).reads("the") {
		lead--
	}
	var first order.Number
	for _, t := range slices.Backward(before) {
		if first = cmp.Or(t.resource, first); t.is(request) {
			first = t.numbers()[0]
		}
	}
	if before.some(reassigns) {
		return !c.isOrigin(i) && (!first.IsZero() && !c.ts.at(lead).reads("from") || c.ts.at(lead).reads("to"))
	}
	r, ok := c.request(c.fire, first)
	goesTo := c.ts.at(lead).reads("to", "going to", "goes to", "headed to")
	return goesTo && ok && r.Status.Assigned() && c.fireOf(c.ts[i]) != c.fire
}

func reassigns(t thing) bool { return t.means(v.Verb, commandReassign) }

// isOrigin reports whether a fire is the one that a resource leaves: inc: names it, or it is going to another.
// If it is coming here, the number is more likely ours, and the fire is only where it was.
func (c *clause) isOrigin(i int) bool {
	if c.ts.at(i-1).is(colon) && c.ts.at(i-2).reads(syntax.KeyInc.Name) {
		return !c.ts.at(i - 3).reads("to")
	}
	return c.ts.at(i+1).reads("to") && c.ts.at(i+2).is(fire) && c.fireOf(c.ts[i+2]) != c.shared.fire
}

// readBothWays asks whether a word names the other fire, or is part of a name.
func (c *clause) readBothWays() reading {
	there := *c
	there.fireUnsure = false
	ts := slices.Clone(c.ts)
	for i := range ts {
		ts[i].used = false
		if ts[i].is(fire) {
			ts[i].senses = nil
		}
	}
	both := reading{doubts: []string{fmt.Sprintf("Is that for %s, or for %s?", c.fire.Name, c.shared.fire.Name)}}
	var certain []reading
	for _, r := range []reading{there.read(), c.newClause(ts, c.shared).read()} {
		both.options = append(both.options, r.options[:min(len(r.options), 1)]...)
		if r.certain() {
			certain = append(certain, r)
		}
	}
	if len(certain) == 1 {
		both.options = slices.Concat(certain[0].options[:1], both.options)
	}
	return both
}
