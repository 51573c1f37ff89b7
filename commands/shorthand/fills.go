package shorthand

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// checkFill doubts a part of a supply with no quantity, and gives a list of resources to as many requests.
func (c *clause) checkFill() {
	isSupply := c.letter() == order.Supply
	partly := c.ts.has(v.Partial) || strings.Contains(v.Fold(c.ts.at(c.verbAt).text), "part")
	count, _ := words.First(c.values["qty"])
	if r := c.first(); count == strconv.Itoa(r.Quantity.Count) && r.Shipped() == 0 {
		delete(c.values, "qty") // it is all of it
		partly = false
	}
	if isSupply && partly && !c.has("qty") {
		c.doubt("It does not say how many were sent.")
	}
	if !isSupply && c.ts.has(v.Partial) && c.ts.has(quantity) {
		c.doubt("It does not say which were filled.")
	}
	if with := c.scan(c.values[syntax.KeyWith.Name]); len(with) == 1 && with[0].is(phone) && c.hasOpen("cell") {
		c.values["cell"] = with[0].text
		delete(c.values, syntax.KeyWith.Name)
	}
	if !c.has("resource") && c.ts.some(func(t thing) bool { return t.free(named, v.Span) || !t.used && hasDigit(t) }) {
		c.doubt("I cannot tell who fills it.")
	}
	if len(c.numbers) < 2 {
		c.takeOwner()
		return
	}
	names := c.listed(c.scan(c.values["resource"]))
	if len(names) != len(c.numbers) {
		return
	}
	for i, n := range c.numbers[1:] {
		other := c.draft(commandFill, cloneWith(c.values, "resource", names[i+1]))
		other.numbers = order.Numbers{n}
		c.after = append(c.after, other)
	}
	c.numbers = c.numbers[:1]
	c.values["resource"] = names[0]
}

// takeOwner adds to a piece of equipment's name the firm that is named apart from it: "A-1 Logging, Dozer 2".
func (c *clause) takeOwner() {
	for _, m := range c.strays() {
		if c.letter() == order.Equipment && c.has("resource") && m.standsAlone && len(m.who) > 1 && !c.has("unit") {
			c.values["resource"] = m.who.String() + ", " + c.values["resource"]
			m.who.use()
		}
	}
}

// listed splits "engines 11, 12 and 13" into the name of each.
func (c *clause) listed(ts things) []string {
	var names []string
	var kind string
	for len(ts) > 0 {
		_, end := ts.phrase(0)
		name := ts[:end]
		ts = ts[ts.skip(end, pause, v.Also, stop, query):]
		switch {
		case len(name) == 0:
		case len(names) == 0 && len(name) > 1 && name[len(name)-1].is(digits):
			kind = strings.TrimSuffix(name[:len(name)-1].String(), "s") + " "
			names = append(names, kind+name[len(name)-1].text)
		case len(name) == 1 && name[0].is(digits):
			names = append(names, kind+name[0].text)
		default:
			names = append(names, name.String())
		}
	}
	return names
}

// takeTrip reads "1100/1500" as an ETD and an ETA.
func (c *clause) takeTrip() {
	i := c.ts.find(trip)
	if i < 0 {
		return
	}
	cue := c.ts.at(i - 1)
	if cue.reads("eta") && !c.ts.at(i-3).reads("etd") { // it is a window, and not a trip
		return
	}
	c.values["etd"], c.values["eta"], _ = strings.Cut(c.ts[i].as(trip), "|")
	c.ts[i].used = true
	c.ts.useBefore(i, v.Cue, mark, colon)
}

// readFellThrough asks what to do about a fill that will not come. As a note, it would leave the request filled.
func (c *clause) readFellThrough() (reading, bool) {
	at := slices.IndexFunc(c.ts, func(t thing) bool { return t.means(v.Hint, commandReorder) })
	isUnfilled := func(r *order.Request) bool { return r.Status != order.Filled }
	if at < 0 || slices.ContainsFunc(c.requests(), isUnfilled) || c.ts[:at].has(hedges...) || c.ts.has(v.Clock) {
		return reading{}, false
	}
	cancel := c.draft(commandCancel, message.Values{order.CancelReason.Key(): c.kept().values["text"]})
	again := c.likelyTimes("needed", thing{}, false)[0]
	if needed := c.first().Needed; needed.After(c.now()) {
		again["needed"] = c.show(needed)
	}
	return c.orKept(reading{
		doubts:  []string{fmt.Sprintf("%s would still stand as filled. Order it again?", c.numbers)},
		options: [][]draft{{cancel, c.draft(commandReorder, again)}, {cancel}},
	}), true
}
