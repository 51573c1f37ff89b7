package shorthand

import (
	"maps"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// sharedKeys are what a heading or a last line can give to every item.
var sharedKeys = []string{"needed", "deliver", "from", "shift", "priority"}

// orderList is the new orders of a message, with what its headings say of them.
type orderList struct {
	items   []item
	heading item // as it stands
	doubts  []string
}

// item is one new order, or a heading.
type item struct {
	*clause
	place int   // among the message's readings
	day   thing // that it names apart from any time
}

func (c *clause) asItem() item {
	attempt := c.as(c.spec(report.CommandNew), -1)
	for i, t := range attempt.ts {
		if asksFor(t) && !t.is(v.Number, v.Kind) && attempt.verbAt < 0 {
			attempt.verbAt = i
		}
	}
	return item{clause: attempt}
}

// addHeading takes what a line with nothing to order gives to the items after it, and to those before that lack it.
func (l *orderList) addHeading(c *clause) {
	h := c.asItem()
	h.heads = true
	h.takeLabelledProse()
	h.takeCuedFacts()
	h.takeSetValues()
	h.takeCuedText()
	h.takeBareFacts()
	h.takeSpeaker()
	h.takeStrays()
	if k, open := h.key("deliver"); open {
		if i := slices.IndexFunc(h.ts, func(t thing) bool { return t.free(v.Place) && !t.is(v.Title) }); i >= 0 {
			h.giveText(k, h.ts[i:i+1])
		} else if i := h.ts.find(v.Place); i >= 0 && (h.ts.has(v.Every) || h.has("needed")) {
			h.giveText(k, h.ts[i:i+1])
		}
	}
	h.day = h.ts.at(h.ts.find(v.Day))
	if h.ts.has(hedges...) || h.ts.has(v.Clock) {
		l.doubts = append(l.doubts, cannotPlace(c.ts.trimmed().String()))
	}
	for _, it := range l.items {
		it.inherit(h, sharedKeys...)
	}
	if l.heading.clause != nil {
		if !h.day.is(v.Day) {
			h.day = l.heading.day
		}
		h.inherit(l.heading, sharedKeys...)
	}
	l.heading = h
}

func (l *orderList) add(c *clause, place int) {
	it := c.asItem()
	it.place = place
	if i := it.ts.find(v.Day); i >= 0 && !it.ts.has(v.Clock) && it.isDayOfTime(i) {
		it.day = it.ts[i]
		it.ts[i].used = true
		it.ts.useBefore(i, v.Link, v.Cue)
	}
	it.fill()
	if l.heading.clause != nil {
		if !it.day.is(v.Day) {
			it.day = l.heading.day
		}
		it.inherit(l.heading, sharedKeys...)
	}
	l.items = append(l.items, it)
}

// inherit takes from another item some values that it lacks.
func (it item) inherit(from item, keys ...string) {
	for _, key := range keys {
		if it.values[key] != "" || from.values[key] == "" {
			continue
		}
		it.values[key] = from.values[key]
		if len(from.variants) > 0 && from.variants[0][key] != "" {
			var ways []message.Values
			for _, variant := range from.variants {
				ways = append(ways, message.Values{key: variant[key]})
			}
			it.vary(from.doubts[0], ways...)
		}
	}
	if from.namesFire && !it.namesFire {
		it.fire = from.fire
	}
}

// finish shares out what one item says for several, and puts each item's reading in its place.
func (l *orderList) finish(readings []reading) {
	if len(l.items) == 0 {
		l.doubts = slices.DeleteFunc(l.doubts, func(string) bool { return !l.heading.ts.has(hedges...) })
		return
	}
	for i := len(l.items) - 2; i >= 0; i-- {
		next := l.items[i+1]
		if l.items[i].values["needed"] == "" {
			l.items[i].inherit(next, sharedKeys...)
			if !l.items[i].day.is(v.Day) {
				l.items[i].day = next.day
			}
		}
		l.items[i].inherit(item{clause: &clause{values: next.values}}, "from")
	}
	for i, it := range l.items {
		if i > 0 && it.values["needed"] == "" && !it.day.is(v.Day) {
			it.inherit(l.items[i-1], sharedKeys...)
		} else if i > 0 {
			it.inherit(item{clause: &clause{values: l.items[i-1].values}}, "from")
		}
		readings[it.place] = it.reading()
	}
}

func (it item) reading() reading {
	needed := it.values["needed"]
	switch {
	case needed == "":
		night := it.values["shift"] == string(order.NightShift)
		question := whenNeeded
		if it.ts.some(func(t thing) bool { return t.is(v.Soon) }) {
			question += " A time is something to plan by, and ASAP is not."
		}
		it.vary(question, it.likelyTimes("needed", it.day, night)...)
	case it.day.is(v.Day) && !strings.ContainsAny(needed, "+-/") && len(it.variants) == 0:
		it.values["needed"] = it.dayOf(it.day).ISO() + " " + needed
	}
	if it.values[syntax.KeyDescription.Name] == "" {
		return reading{doubts: []string{"That does not say what is wanted."}}
	}
	if it.fireUnsure {
		it.doubt("Is that for " + it.fire.Name + "?")
	}
	if it.fire.Record().IROCNumbers && len(it.numbers) == 0 {
		it.doubt("IROC numbers this incident's requests, so type its number first. Or give it our next one.")
		it.takeNextNumbers()
	}
	if it.isHedged() || it.tellsOfPast() || it.startsWithHarm() {
		it.doubt("I cannot tell whether that is an order.")
		r := it.result()
		r.options = slices.Insert(r.options, 0, []draft{it.kept()})
		return r
	}
	return it.result()
}

// takeNextNumbers gives the item the numbers after the last that the record has.
func (it item) takeNextNumbers() {
	letter := order.Letter(it.values[syntax.KeyCategory.Name])
	last := it.fire.Record().LastSerial(letter)
	count := it.draft(report.CommandNew, it.values).count()
	for serial := last + 1; len(it.numbers) < count && letter != ""; serial++ {
		if _, taken := it.request(it.fire, letter.Number(serial)); !taken {
			it.numbers = append(it.numbers, letter.Number(serial))
		}
	}
	it.move(it.fire, it.numbers, order.Open)
}

// isHedged reports whether an order is denied, conditional, or only talked about.
func (it item) isHedged() bool {
	first := slices.IndexFunc(it.ts, func(t thing) bool { return t.is(v.Kind, quantity, nfes) })
	isHedge := func(t thing) bool { return t.is(hedges...) && !t.is(v.Link) }
	return it.ts[:max(first, 0)].some(isHedge) || it.ts.some(undoesOrder)
}

// tellsOfPast reports whether an order starts with what was done, and is needed at a time that has just gone by.
func (it item) tellsOfPast() bool {
	lead := it.ts.at(it.ts.skip(0, slash, v.Filler))
	needed := thing{senses: sense(v.Clock, it.values["needed"])}
	return lead.is(v.Verb, v.Hint) && isPast(lead) && !asksFor(lead) && it.hasPassed(needed)
}

// startsWithHarm reports whether an order's description may be who is hurt, and not what is wanted for them.
func (it item) startsWithHarm() bool {
	harm := slices.IndexFunc(it.ts, func(t thing) bool { return t.is(v.Harm) })
	isKind := func(t thing) bool { return t.is(v.Kind) }
	return harm > 0 && it.ts[:harm].some(isKind) && it.ts[harm:].some(isKind) && it.ts[harm:].some(asksFor)
}

// undoesOrder reports whether a word hedges an order wherever it stands, as most after the thing wanted do not.
func undoesOrder(t thing) bool {
	isCalledOff := t.means(v.Hint, commandCancel) && !t.is(v.Cue, v.Namer) && len(t.text) > len("dropped")
	isHeld := t.is(v.Condition, v.Retraction) && !t.is(v.Link, v.Purpose) && !t.reads("standby", "holding")
	return isCalledOff || isHeld || t.is(v.Maybe) && t.isPhrase()
}

func cloneWith(values message.Values, key, value string) message.Values {
	clone := message.Values{}
	maps.Copy(clone, values)
	clone[key] = value
	return clone
}
