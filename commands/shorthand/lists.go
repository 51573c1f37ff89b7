package shorthand

import (
	"slices"

	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// startsOrder reports whether a new order, with its time, follows news of a request.
func (s *scene) startsOrder(ts things, i, lead int) bool {
	_, end := ts.phrase(i)
	if at := slices.IndexFunc(ts[i:end], asksFor); at >= 0 && !ts[i+at].is(v.Number) {
		lead = ts.skip(i+at+1, v.Filler)
	} else if !ts[i-1].is(stop) || ts.labels(i) && ts[i].is(v.Cue) {
		return false
	}
	line := ts[i:]
	if end := line.find(stop); end >= 0 {
		line = line[:end]
	}
	return isCountedItem(ts, lead) && line.has(v.Clock, v.Soon, v.Day)
}

// startsAnotherItem reports whether something else to order starts here, and not more about the last.
func (s *scene) startsAnotherItem(g gist, ts things, i, lead int) bool {
	before := ts[i-1]
	if ts.at(lead).is(v.Hint) && !ts.at(lead).is(v.Number, v.Kind, v.Cue) && before.is(breaks...) {
		lead = ts.skip(lead+1, v.Filler)
	} else if ts.at(lead).reads("need", "needs") && isCountedItem(ts, lead+1) && before.is(breaks...) {
		lead++
	}
	t := ts.at(lead)
	_, end := ts.phrase(lead)
	phrase := ts[min(lead, len(ts)):min(end, len(ts))]
	letter := countedLetter(ts, lead)
	switch {
	case before.is(stop):
		return startsItemLine(ts[i:], lead-i)
	case t.article() && ts.at(lead+1).reads("trainee"), before.text == "\t" || before.text == "|":
		return false
	case letter == "" && before.is(breaks...):
		isPosition := g.coded && g.letter == order.Overhead && t.under(g.letter) && len(t.text) == len("DIVS")
		isOverhead := before.is(v.Also) && g.letter != order.Overhead && t.under(order.Overhead) && t.shouted()
		return !g.with && (isPosition || isOverhead || g.quantity && t.is(v.Kind) && phrase.has(quantity))
	case !g.quantity && t.is(quantity) && g.letter == letter && (!phrase.has(v.Kind) || t.is(size)) && !g.counted:
		return false
	case letter == "" || t.is(size) && !before.is(breaks...), g.letter == "" && !before.is(breaks...):
		return false
	case g.with:
		comesAlong := letter == order.Supply && g.letter != letter || t.article() ||
			letter == order.Overhead && len(phrase.at(phrase.find(v.Kind)).text) > len("TFLDs")
		return before.is(breaks...) && !comesAlong
	}
	return before.is(breaks...) || lead == i && !before.is(v.Link, v.Cue, mark, colon, v.Purpose) && !t.article()
}

// startsItemLine reports whether a line of a list is another item, or a heading for those after it.
func startsItemLine(ts things, lead int) bool {
	if end := ts.find(stop); end >= 0 {
		ts = ts[:end]
	}
	first := ts.at(lead)
	switch {
	case ts.at(len(ts) - 1).is(colon), ts[0].is(v.Every):
		return true
	case ts.labels(lead), first.is(v.Cue, v.Clock, v.Day, v.Place, v.With) && !first.is(v.Kind, v.Hint, v.Number):
		return false
	}
	onlyUnknown := !ts[0].is(v.Polite, mark) && !ts.some(func(t thing) bool { return !t.unknown() })
	return first.is(v.Number, quantity, nfes) || ts.has(v.Kind) || onlyUnknown && len(ts) == 1
}

// isCountedItem reports whether a count at a place is of something that can be ordered.
func isCountedItem(ts things, i int) bool { return countedLetter(ts, i) != "" }

func countedLetter(ts things, i int) order.Letter {
	if !ts.at(i).is(v.Number, quantity) || ts.at(i).is(v.Clock, size) && !ts.at(i).is(quantity) {
		return ""
	}
	if ts[i].is(quantity) && !ts[i].is(size) && (ts.at(i+1).unknown() || ts.at(i+1).reads("of")) {
		return order.Supply
	}
	const reach = 6
	for j := i + 1; j < i+reach; j++ {
		switch t := ts.at(j); {
		case t.is(v.Kind):
			return order.Letter(t.as(v.Kind))
		case t.is(nfes):
			return order.Supply
		case t.is(breaks...), t.is(v.Number, v.Clock, v.With), t.is(v.Link) && !t.reads("of"):
			return ""
		}
	}
	return ""
}
