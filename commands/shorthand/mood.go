package shorthand

import (
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// mood is whether a clause says that its verb has happened, or is to be done. Only a statement acts.
type mood int

const (
	statement mood = iota
	future
	unsure
	remark // it is denied, conditional, or only talked about
)

func (c *clause) moodOf(verb candidate) mood { return max(c.moodBefore(verb), c.moodAfter(verb)) }

func (c *clause) moodBefore(verb candidate) mood {
	ts := c.ts
	t := ts[verb.at]
	start, _ := ts.phrase(verb.at)
	lead := ts[start:verb.at]
	isBare := !isPast(t) && !strings.Contains(t.text, " ") && !strings.HasSuffix(v.Fold(t.text), "ing")
	previous := verb.at - 1
	for ts.at(previous).is(v.Filler, request) && !ts.at(previous).is(v.Link) || ts.at(previous).article() {
		previous--
	}
	givesReason := takesReason(verb.spec) && !ts.at(previous).is(hedges...) && !lead.has(v.Bidding) &&
		len(lead) > 0 && len(lead)-lead.find(v.Negation) > 3
	switch {
	case verb.spec.Step == order.Arrive && lead.mentions("there is", "there are", "theres", "there's"):
		return remark
	case ts[:verb.at].has(v.Condition), lead.has(v.Maybe, v.Retraction), lead.has(v.Negation) && !givesReason:
		return remark
	case ts[:start].has(v.Maybe, v.Retraction) && verb.spec.Name != commandUndo:
		return unsure
	case lead.has(v.Bidding):
		return doubtIf(verb.spec.Step == order.Fill || verb.spec.Step == order.Arrive || verb.spec.Step == order.Unable)
	case lead.has(v.Future), ts.at(previous).reads("to") && ts.at(previous-1).is(request):
		return future
	case ts.at(previous).reads("to", "be") && t.is(v.Verb):
		return unsure
	case isBare && t.is(v.Verb) && (ts.at(previous).reads("on", "for", "about", "of", "re") || hasRemark(lead)):
		return remark
	}
	return statement
}

// hasRemark reports whether some things talk about what follows them, as "waiting" does and "has" does not.
func hasRemark(ts things) bool {
	return ts.some(func(t thing) bool { return t.free(v.Remark) && !t.is(v.Filler, v.Speaks) })
}

func (c *clause) moodAfter(verb candidate) mood {
	ts := c.ts
	t := ts[verb.at]
	_, end := ts.phrase(verb.at)
	rest := ts[verb.at+1 : end]
	later := ts[end:]
	givesReason := takesReason(verb.spec)
	next := ts.skip(verb.at+1, v.Filler, request, colon, query, pause)
	startsRemark := ts.at(next).reads("no", "w/o", "without") && !ts.at(next+1).is(edge, pause)
	denied := ts.at(next).is(v.Negation) && !startsRemark
	switch {
	case ts.at(verb.at + 1).is(query), ts.at(verb.at+1).is(v.Retraction) && ts.at(verb.at+2).is(request):
		return remark
	case verb.spec.Step == order.Unable && strings.HasSuffix(v.Fold(t.text), " fill") && isAwaited(ts, verb.at):
		return remark
	case denied && !givesReason, isConditional(rest), isConditional(later) && !isPast(t):
		return remark
	case ts.at(next).means(v.Verb, "order deny"), rest.has(v.Retraction) && !givesReason:
		return remark
	case verb.spec.Step == order.Arrive && rest.has(v.Day) && !c.hasPassed(rest[rest.find(v.Day)]):
		return future
	case givesReason:
		return doubtIf(!isPast(t) && ts[verb.at:].has(v.Maybe) || takesBack(later))
	case rest.has(v.Maybe) && !hedgesFact(rest):
		return unsure
	}
	isRetracted := later.has(v.Retraction) && !later.has(former) // "not E-7, holding that one" is about another
	return doubtIf(isRetracted || later.has(v.Maybe) && len(later.trimmed()) <= 3 && !hedgesFact(later))
}

// isAwaited reports whether "no fill" means that none has come so far.
func isAwaited(ts things, verb int) bool {
	first, _ := words.First(v.Fold(ts[verb].text))
	return (first == "no" || first == "negative") && ts.mentions("still", "yet", "info", "information", "so far")
}

func doubtIf(doubtful bool) mood {
	if doubtful {
		return unsure
	}
	return statement
}

// isConditional reports whether some things set a condition. "None until Friday" does not.
func isConditional(ts things) bool {
	return ts.some(func(t thing) bool { return t.free(v.Condition) && !t.is(v.Link) })
}

func isUntil(t thing) bool { return t.reads("til", "till", "until") }

// takesBack reports whether a later phrase withdraws what was just said. A mistake can be a reason.
func takesBack(ts things) bool {
	return ts.some(func(t thing) bool {
		return t.free(v.Retraction) && t.reads("not yet", "never mind", "nevermind", "nvm", "wait", "hold off", "hold")
	})
}

// hedgesFact reports whether a maybe is only about a time, as in "ETA probably 1500".
func hedgesFact(ts things) bool {
	return ts.at(ts.skip(ts.find(v.Maybe)+1, v.Link, v.Cue, v.Filler)).is(v.Clock, v.Span)
}

// plansRelease reports whether a release is said to happen in the future. A future ETD or ETA does not make it so.
func (c *clause) plansRelease(verbAt int, said mood) bool {
	ts := c.ts
	isNow := func(t thing) bool { return t.means(v.Verb, commandRelease) && ts.at(c.placeOf(t)+1).reads("now") }
	if said == future || ts.some(isNow) {
		return said == future
	}
	_, end := ts.phrase(verbAt)
	for i, t := range ts {
		if t.free(v.Clock, v.Day) && !isTravelTime(ts, i) && !c.hasPassed(t) {
			leavesToday := ts.mentions("eta") && t.is(v.Clock) && c.isToday(t)
			isJourney := c.saysDone() && (i > end || leavesToday)
			return !isJourney
		}
	}
	return false
}

// isTravelTime reports whether a time is said to be a departure or an arrival.
func isTravelTime(ts things, i int) bool {
	isCue := func(t thing) bool {
		return (t.means(v.Cue, "etd") || t.means(v.Cue, "eta")) && !t.is(v.Link, v.Verb, v.Filler)
	}
	leaves := ts.at(i-1).reads("out", "off") && ts[i+1:].has(v.Clock)
	arrives := ts.at(i-1).reads("in", "home") && ts[:i].has(v.Clock)
	return ts[:i].some(isCue) || leaves || arrives
}

// sendsOn reports whether the clause names an incident for its resource to go to.
func (c *clause) sendsOn() bool { return c.ts.has(fire, elsewhere) }

// saysDone reports whether any word for a release is in the past.
func (c *clause) saysDone() bool {
	return c.ts.some(func(t thing) bool { return t.means(v.Verb, commandRelease) && isPast(t) })
}

// isPast reports whether a verb says that something has happened.
func isPast(t thing) bool {
	first, _ := words.First(v.Fold(t.text))
	irregular := []string{"sent", "gave", "told", "went", "got", "made", "came", "put", "took", "cut", "left", "ata"}
	return strings.HasSuffix(first, "d") && first != "send" && first != "extend" || slices.Contains(irregular, first) ||
		t.means(v.Verb, commandUTF) || t.means(v.Verb, report.CommandRelay) && first != "relay"
}
