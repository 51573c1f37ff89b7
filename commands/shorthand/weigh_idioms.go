package shorthand

import (
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// weighIdiom is for words that mean something else beside certain others. It reports whether it applied.
func weighIdiom(ts things, i int) bool {
	t := ts[i]
	after := ts.at(i + 1)
	switch {
	case t.reads("let", "cut", "turn", "turned", "send", "sent", "sending", "letting", "cutting") && letsGo(ts, i):
		ts[i].senses = sense(v.Verb, commandRelease)
	case t.reads("kicked", "bounced") && after.is(request) && ts.at(i+2).reads("back"):
		ts[i].senses = sense(v.Verb, commandUTF)
		ts[i+2].senses = sense(v.Filler, "")
	case t.reads("let") && letsKnow(ts, i):
		ts[i].senses = sense(v.Verb, report.CommandRelay)
	case t.reads("oops", "whoops") && ts[i:].has(digits, v.Clock, unit, quantity):
		ts[i].senses = sense(v.Verb, commandEdit)
	case t.text == "~" && ts.at(i-1).is(edge, slash, stop) && !after.is(v.Clock, v.Number): // it is struck through
		ts[i].senses = sense(v.Retraction, "")
	case t.reads("cancel") && isSurname(ts, i):
		ts[i].senses = nil
	case t.reads("keep", "keeping", "retain", "leave") && ts.at(ts.skip(i+1, v.Filler)).is(request):
		ts[i].senses = sense(v.Retraction, "")
	case t.text == "/" && isAbbreviated(ts.at(i-1)) && ts[i-1].is(v.Office) && after.unknown(): // "ONCC/Kass"
		ts[i].senses = sense(v.Cue, syntax.KeyWith.Name)
	case ts.labels(i) && formLabels[v.Fold(t.text)] != "":
		ts[i].senses = sense(v.Cue, formLabels[v.Fold(t.text)])
	case t.means(v.Verb, commandArrive) && isWhereTold(ts, i):
		ts[i].senses = sense(v.Title, "")
	case t.is(v.Verb) && t.is(v.Filter) && isPast(t) && ts.at(i-1).reads("the", "that") && after.is(v.Kind):
		ts[i].senses = sense(v.Filler, "") // "the cancelled dozer"
	case t.reads("place") && after.reads("of"):
		ts[i].senses = sense(v.Filler, "")
	case t.reads("we're", "we’re"):
		ts[i] = t.without(v.Question)
	case t.reads("new") && (after.is(v.Cue) && !after.is(v.Kind, v.Link) || after.reads("time")):
		ts[i] = t.without(v.Verb)
	case t.text == "." && endsAbbreviation(ts, i):
		ts[i].senses = sense(mark, "")
	default:
		return false
	}
	return true
}

// formLabels are the questions that a form asks, with the key that each answer is for.
var formLabels = map[string]string{"when": "needed", "where": "deliver", "who": "from", "how many": "qty"}

// isWhereTold reports whether "at incident" says where someone is who was told, and not that a resource is there.
func isWhereTold(ts things, i int) bool {
	start, _ := ts.phrase(i)
	first, _ := words.First(v.Fold(ts[i].text))
	return (first == "at" || first == "on") && ts.at(i-1).unknown() && ts[start:i].some(isTelling)
}

// isTelling reports whether a word says that something has been passed on.
func isTelling(t thing) bool {
	return t.means(v.Verb, report.CommandRelay) || t.reads("let") || t.means(v.Hint, report.CommandRelay) && isPast(t)
}

// isSurname reports whether a verb stands in the name of who fills a request.
func isSurname(ts things, i int) bool {
	start, _ := ts.phrase(i)
	isBeside := ts.at(i-1).unknown() || ts.at(i+1).text == "," && ts.at(i+2).unknown()
	return isBeside && ts[start:i].mean(v.Verb, commandFill) && !ts.at(ts.skip(i+1, v.Filler)).is(request)
}

// endsAbbreviation reports whether a full stop follows an initial or a short form, and so ends no sentence.
func endsAbbreviation(ts things, i int) bool {
	before := ts.at(i - 1)
	isInitial := len(before.text) <= 2 && before.capitalised() && ts.at(i+1).capitalised()
	return isInitial || before.is(v.Honorific) || before.reads("mt", "st", "no", "ft")
}

// letsGo reports whether a verb is the first half of "cut Okafor loose", and makes nothing of the second.
func letsGo(ts things, i int) bool {
	isWho := func(t thing) bool {
		isName := t.unknown() && !t.reads("loose")
		return isName || t.is(request, v.Kind, digits, v.Also) || t.reads("the", "them", "him", "her")
	}
	end := i + 1
	for isWho(ts.at(end)) {
		end++
	}
	if end == i+1 || !ts.at(end).reads("go", "loose", "home") {
		return false
	}
	ts[end].senses = sense(v.Filler, "")
	return true
}

// letsKnow reports whether "let" starts "let Tess know who is filling it", and makes nothing of the second half.
func letsKnow(ts things, i int) bool {
	_, end := ts.phrase(i)
	know := i + slices.IndexFunc(ts[i:end], func(t thing) bool { return t.reads("know") })
	if know <= i+1 || ts[i+1].is(v.Filler) && !ts[i+1].reads("the") || !ts[know:end].mean(v.Verb, commandFill) {
		return false
	}
	for j := know; j < end; j++ {
		if !ts[j].is(request, v.Clock) {
			ts[j].senses = sense(v.Filler, "")
		}
	}
	return true
}
