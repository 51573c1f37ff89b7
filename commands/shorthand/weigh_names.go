package shorthand

import (
	"regexp"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// weighName is for words that may be a name, or part of what is ordered.
func (s *scene) weighName(ts things, i int) bool {
	t := ts[i]
	before := ts.at(i - 1)
	switch {
	case t.is(fire) && !t.is(v.Incident) && inName(ts, i):
		ts[i] = t.without(fire)
	case t.is(fire, request) && isCounted(ts, i), s.mixedCase && isSizeCode(ts, i):
		ts[i].senses = nil
	case t.unknown() && centerName.MatchString(v.Fold(t.text)):
		ts[i].senses = sense(v.Office, "")
	case s.mixedCase && t.capitalised() && isPartOfName(ts, i):
		ts[i].senses = nil
	case t.is(v.Month) && ts.at(i+1).is(v.Month, v.Weekday): // "April Friday"
		for j := i; ts.at(j).is(v.Month, v.Weekday); j++ {
			ts[j].senses = nil
		}
	case t.is(v.Span) && before.under(order.Aircraft) && !t.isPhrase(): // "helicopter 58H"
		ts[i].senses = nil
	case t.is(v.Kind) && before.reads("our", "my") && ts[i+1:].some(asksFor) && !ts.has(request):
		ts[i].senses = sense(v.Title, "") // "our coordinator asked for"
	case t.under(order.Overhead) && !t.is(v.Title) && ts.at(i+1).is(v.Bidding) && ts.has(request):
		ts[i].senses = sense(v.Title, "")
	case t.is(request) && namesFirm(ts, i):
		ts[i].senses = sense(named, "")
	case s.isName(ts, i):
		ts[i].senses = nil
	case t.is(v.Kind) && t.is(v.Title, v.Honorific) && !isWanted(ts, i):
		ts[i] = t.without(v.Kind)
	case t.is(v.Kind) && before.is(v.Number, quantity, typing, size) && !t.is(v.Title):
		ts[i] = t.without(v.Verb, v.Hint, v.Cue, v.Filler, v.Value, v.Office, v.Place, v.Remark)
	default:
		return false
	}
	return true
}

// isCounted reports whether a word stands between a count and a supply: "200 cedar stakes", "6 O2 cylinders".
func isCounted(ts things, i int) bool {
	before := ts.at(i - 1)
	after := ts.at(i + 1)
	isSupply := after.under(order.Supply) || after.unknown() && after.plural()
	return i <= 3 && before.is(v.Number) && !before.is(v.Clock) && isSupply
}

// isSizeCode reports whether a little word in capitals ends an item, as the size or the pattern of a supply does.
func isSizeCode(ts things, i int) bool {
	t := ts[i]
	isLittle := len(t.text) == 2 && t.shouted() && t.is(v.Filler, v.Cue, v.Geography, v.Zone, v.Verb)
	return isLittle && ts.at(i+1).is(stop, edge) && ts[:i].has(v.Kind) && !ts.has(request)
}

// centerName matches the short name of a dispatch center, such as COIDC.
var centerName = regexp.MustCompile(`^[a-z]{1,3}(cc|dc|ifc)$`)

// isName reports whether a word of speech is someone's name: Will Smith, or Hope Valley.
func (s *scene) isName(ts things, i int) bool {
	t := ts[i]
	before := ts.at(i - 1)
	after := ts.at(i + 1)
	isSpeech := t.is(v.Maybe, v.Future, v.Retraction, v.Filler, v.Purpose, v.Remark, v.Common)
	isKnown := t.is(v.Kind, v.Cue, v.Verb, v.Negation, v.Question) && !t.reads("will")
	startsSentence := before.is(edge, slash, stop, colon, request) ||
		ts.at(i-2).text == "/" && i == 2 && !t.is(v.Maybe) ||
		before.is(pause) && (before.text == "." || !ts.at(i-2).unknown())
	switch {
	case !isSpeech || isKnown, ts.labels(i):
		return false
	case !s.mixedCase || !t.capitalised() || t.shouted() || t.isPhrase():
		isLed := before.means(v.Verb, commandFill) || before.reads("per", "with", "w/")
		return t.reads("will", "may", "hope", "mark", "chance") && isLed && (after.unknown() || after.is(v.Geography))
	case startsSentence:
		return t.is(v.Common) && after.unknown() && after.capitalised() // Long Valley
	}
	return !t.is(v.Link) && !t.reads("the", "request", "order") && !strings.ContainsAny(t.text, "'’")
}

// isPartOfName reports whether a number or a day is only a word of a name: Three Creek, or Tom Friday.
func isPartOfName(ts things, i int) bool {
	after := ts.at(i + 1)
	if ts[i].is(v.Weekday) {
		return isSurname(ts, i) && ts.at(ts.skip(i+1, pause)).is(unit)
	}
	return ts[i].is(v.Number) && !ts[i].article() && after.is(v.Geography) && after.capitalised() && !after.is(v.Kind)
}

// namesFirm reports whether what looks like a second request starts the name of who fills the first: A-1 Logging.
func namesFirm(ts things, i int) bool {
	before := ts.at(ts.skipBack(i-1, v.With, v.Link, v.Hint, v.Verb))
	isOtherLetter := before.is(request) && before.numbers()[0].Letter() != ts[i].numbers()[0].Letter()
	isWrittenOtherwise := strings.Contains(before.text, "-") && !strings.Contains(ts[i].text, "-")
	return isOtherLetter && (ts[i].reads("a-1", "a1") || isWrittenOtherwise) && ts.at(i+1).unknown()
}

// inName reports whether a fire's word is part of some other name: Willow Creek, or filled with Willow IHC.
func inName(ts things, i int) bool {
	after := ts.at(i + 1)
	if after.is(v.Geography) && !after.is(v.Incident) {
		return true
	}
	j := i - 1
	for ts.at(j).is(v.Filler, v.With, unit, pause, colon) && !ts.at(j).reads("on") || ts.at(j).reads("by") {
		j--
	}
	afterFill := ts.at(j).means(v.Verb, commandFill) || ts.at(j).is(request) && ts.at(j-1).means(v.Verb, commandFill)
	return after.is(v.Kind) && !after.is(v.Title) && afterFill || after.is(v.Kind) && after.reads("ihc", "hotshots")
}

// isWanted reports whether a position is being ordered, and is not who asks or who was told.
func isWanted(ts things, i int) bool {
	before := ts.at(i - 1)
	after := ts.at(i + 1)
	asks := after.means(v.Hint, report.CommandNew)
	speaks := after.is(v.Remark, v.Verb, colon) || asks && !after.reads("need") || after.unknown()
	switch {
	case before.is(v.Number, typing, request), before.as(v.Verb)+before.as(v.Hint) == report.CommandNew:
		return !asks || after.is(v.Cue)
	case before.is(pause, v.Also):
		return ts.at(i-2).under(order.Overhead) && !speaks
	case before.is(edge, slash, stop, fire):
		return !speaks || after.is(multiple)
	}
	return before.reads("line", "more", "additional", "night", "day")
}
