package shorthand

import (
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// weighNumber is for what may be a time or a day.
func (s *scene) weighNumber(ts things, i int) {
	t := ts[i]
	switch {
	case t.is(digits) && !t.is(v.Day) && isCatalogNumber(ts, i):
		ts[i].senses = sense(nfes, t.text)
	case t.is(v.Weekday) && (len(t.text) > len("sat") || ts.at(i-1).is(v.Link, v.Cue)):
		ts[i].senses = sense(v.Day, s.dayOf(t).ISO())
	case t.is(v.Clock) && t.is(v.Number) && (startsItem(ts, i) || ts.at(ts.skipBack(i-1, v.Link)).reads("number")):
		ts[i] = t.without(v.Clock)
	case isBullet(ts, i):
		ts[i].senses = sense(mark, "")
		ts[i+1].senses = ts[i].senses
	case t.is(ordinal) && ts.at(ts.skip(i+1, v.Link)).is(v.Clock):
		ts[i].senses = comingDay(s, things{{}, t})
	}
}

// isCatalogNumber reports whether digits beside a supply are its NFES number, and not a time.
func isCatalogNumber(ts things, i int) bool {
	t := ts[i]
	before := ts.at(i - 1)
	after := ts.at(i + 1)
	switch {
	case len(t.text) != len("0146"):
		return len(t.text) == len("001016") && t.text[0] == '0'
	case before.text == "(" && after.text == ")":
		return ts.at(i - 2).under(order.Supply)
	case before.is(stop) && ts[i:].leadsWith(quantity) && !after.is(v.Issue, v.Day):
		return true // it heads a row that has a quantity of its own
	case t.text[0] != '0' || !before.is(stop, edge, slash, quantity):
		return false
	}
	isOtherTime := func(other thing) bool { return other.is(v.Clock) && other.start != t.start }
	return (after.under(order.Supply) || ts.at(i+2).under(order.Supply)) && ts.some(isOtherTime)
}

// startsItem reports whether four digits are a count, as in "1200 sack lunches", and not a time.
func startsItem(ts things, i int) bool {
	before := ts.at(i - 1)
	after := ts.at(i + 1)
	isCued := before.is(v.Link, v.Day) || before.is(v.Cue) && !before.is(v.Hint)
	isSupply := after.under(order.Supply) || after.unknown() && ts.at(i+2).under(order.Supply)
	return isSupply && !after.is(v.Place, v.Title) && !isCued
}

// isBullet reports whether a number starts a line of a list: "1." or "2)".
func isBullet(ts things, i int) bool {
	return ts[i].is(digits) && len(ts[i].text) <= 2 && ts.at(i-1).is(stop, edge, slash) && ts.at(i+1).reads(".", ")")
}
