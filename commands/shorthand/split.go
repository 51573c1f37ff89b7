package shorthand

import (
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// gist is what a clause has said so far.
type gist struct {
	verb     *syntax.Spec // its first that is not an order
	request  bool
	resource order.Number // that it names by who fills it
	known    bool         // that request is in the record
	said     bool         // something of its own, after the request
	letter   order.Letter
	quantity bool
	counted  bool
	coded    bool // what it orders is named by a position code
	with     bool // it is listing what comes with the thing ordered
	prose    bool // the rest of the line is someone's own words
	heading  bool // it has words, but no request and nothing to order
}

func (g gist) orders() bool { return (g.letter != "" || g.quantity) && !g.known && g.verb == nil }

// split cuts a message into clauses, each of which says one thing.
func (s *scene) split(ts things) []things {
	var clauses []things
	var g gist
	start := 0
	for i, t := range ts {
		mayStart := i > start && !t.used && !t.is(breaks...)
		if mayStart && s.startsClause(g, ts, i) && (ts[i-1].is(stop) || !isSupposed(ts, i)) {
			clauses = append(clauses, ts[start:i])
			start = i
			g = gist{}
		}
		if !t.used {
			s.extend(&g, ts, i)
		}
	}
	return append(clauses, ts[start:])
}

func (s *scene) extend(g *gist, ts things, i int) {
	t := ts[i]
	switch {
	case t.is(request):
		g.known = g.known || s.exists(t.numbers()[0])
		g.request = true
		g.heading = false
		return
	case !t.resource.IsZero() && (!g.request && g.letter == "" || ts.at(i-1).is(v.Kind) && i <= 2):
		g.request = true
		g.known = true
		g.resource = t.resource
	case t.is(stop):
		g.with = false
		g.prose = false
		return
	case t.is(v.With):
		g.with = true
	case t.is(v.Kind) && !g.with && g.letter == "":
		g.letter = order.Letter(t.as(v.Kind))
		g.coded = len(strings.TrimSuffix(t.text, "s")) <= len("DIVS")
	case t.is(quantity, nfes):
		g.quantity = true
	case t.is(v.Number):
		g.counted = true
	}
	spec := s.spec(t.as(v.Verb))
	acts := spec != nil && spec.Takes != syntax.NoRequests && (!isFeeble(spec) || spec.Prose)
	if acts && g.verb == nil && (g.request || g.letter == "") {
		g.verb = spec
		g.prose = spec.Prose
	}
	g.prose = g.prose || ts.labels(i) && t.reads("note", "notes", "remarks", "comments")
	hasContent := !t.is(padding...) && !t.is(fire, v.Incident) || t.is(v.Verb)
	g.said = g.said || g.request && hasContent
	g.heading = !g.request && g.letter == "" && !g.quantity && (g.heading || hasContent || t.is(fire))
}

func (s *scene) startsClause(g gist, ts things, i int) bool {
	atStop := ts[i-1].is(stop)
	atPause := ts[i-1].is(breaks...)
	lead := i
	for ts.at(lead).is(v.Filler, v.Polite, mark, slash, fire, v.Incident, colon) && !ts.at(lead).is(v.Verb, v.Kind) {
		lead++
	}
	t := ts.at(lead)
	isOfThread := !s.Thread.IsZero() && g.verb != nil && !g.request
	switch {
	case g.prose:
		return false
	case ts[i].is(slash):
		return true
	case isOfThread && t.is(request):
		return atStop || atPause && ts.at(lead+1).is(v.Verb)
	case atStop && g.heading && !isOfThread:
		return true
	case !atStop && t.is(request) && t.numbers()[0] == g.resource && (g.verb == nil || ts.at(lead+1).is(pause)):
		return false
	case ts[i-1].text == "." && t.is(request) && g.request && g.verb != nil && s.exists(t.numbers()[0]):
		return true
	case ts[i-1].text == "." && atPause && g.request && s.namesAnother(ts, i):
		return true
	case !atPause && t.is(request) && (ts[i].is(v.Incident, v.Filler) || ts[i-1].is(v.Filler)):
		return false
	case ts[i-1].is(v.Also) && g.request && isForRequest(ts, i-2) && isForRequest(ts, i):
		return true // "Engine 44 for E-1 and Engine 47 for E-2"
	case atPause && g.request && (g.said || g.verb != nil) && s.startsNews(g, ts, i):
		return true
	case t.is(request):
		return (atPause || lead == i) && s.startsWithRequest(g, ts, i, lead)
	case t.is(v.Verb) && !g.orders() && s.startsWithVerb(g, ts, i, lead):
		return true
	case g.orders():
		return s.startsAnotherItem(g, ts, i, lead)
	case atPause && g.request:
		return s.startsOrder(ts, i, lead) || s.startsWithHint(g, ts, lead)
	}
	return false
}

// namesAnother reports whether a sentence starts with a verb, or a word such as "holding", and a request of its own.
func (s *scene) namesAnother(ts things, i int) bool {
	t := ts.at(i + 1)
	isOwn := t.is(request) && s.exists(t.numbers()[0]) && !ts[:i].mean(request, t.as(request))
	return isOwn && ts[i].is(v.Verb, v.Retraction)
}

// isForRequest reports whether the phrase at a place is some words, and then the request that they are for.
func isForRequest(ts things, i int) bool {
	start, end := ts.phrase(max(i, 0))
	return end-start > 2 && ts[end-1].is(request) && ts[end-2].reads("for")
}

// isSupposed reports whether a place is in a sentence that starts with a condition, which governs all of it.
func isSupposed(ts things, i int) bool {
	start := i
	for !ts.at(start-1).is(stop, edge) && ts[start-1].text != "." {
		start--
	}
	return isConditional(things{ts.at(ts.skip(start, slash, v.Filler))}) && start < i
}

// startsNews reports whether a phrase has a request and a verb of its own, in any order.
func (s *scene) startsNews(g gist, ts things, i int) bool {
	_, end := ts.phrase(i)
	phrase := ts[i:end]
	at := slices.IndexFunc(phrase, func(t thing) bool {
		isOther := !t.resource.IsZero() && t.resource != g.resource && !ts[:i].mean(request, t.resource.String())
		return isOther || t.is(request) && s.exists(t.numbers()[0])
	})
	if at < 0 || g.verb == nil && !ts[i-1].is(v.Also) || phrase.has(v.Condition) {
		return false
	}
	isRepeated := ts[:i].mean(request, phrase[at].as(request))
	isListed := at == 0 && ts.at(ts.skipBack(i-1, breaks...)).is(request)
	if at == 0 && ts[i-1].is(v.Also) && !isListed && phrase.has(v.Renewal) && ts[i:].has(v.Clock) {
		return !isRepeated // "and Plumas is now 1400"
	}
	return !isRepeated && !isListed && g.verb != nil && phrase.some(func(t thing) bool {
		spec := s.spec(t.as(v.Verb))
		return spec != nil && spec.Takes != syntax.NoRequests || t.is(v.Later) ||
			t.reads("eta", "put", "sent", "gave", "pushed", "more like", "slipped to")
	})
}

func (s *scene) startsWithRequest(g gist, ts things, i, lead int) bool {
	isOfKind := g.letter == ts[lead].numbers()[0].Letter() && ts[i-1].is(v.Kind) && !g.counted && !g.request
	startsLine := g.verb != nil && g.request && ts[i-1].is(stop) && !ts.at(ts.skip(lead, request)).is(breaks...)
	if !g.said && !g.orders() && !startsLine || isOfKind { // "Engines E-7 and E-8"
		return false
	}
	rest := ts[ts.skip(lead, request, v.Filler, v.Also, v.Every, colon, fire):]
	hasOwnVerb := rest.at(0).is(v.Verb) || rest.at(0).means(v.Cue, "eta") && s.exists(ts[lead].numbers()[0])
	previous := i - 1
	for ts.at(previous).is(breaks...) && previous > 0 {
		previous--
	}
	namesResource := g.verb != nil && g.verb.Name == commandFill && !s.exists(ts[lead].numbers()[0])
	switch before := ts[i-1]; {
	case before.is(stop):
		return true
	case lead == i && before.resource == ts[lead].numbers()[0]:
		return false // "Nguyen O-2"
	case g.verb != nil && g.verb.Name == commandFill && lead == i && endsCallSign(ts, i) && !isOwnNews(rest.at(0)):
		return false
	case namesResource && !rest.at(0).is(v.Verb), ts[previous].is(request) && !hasOwnVerb && !g.orders():
		return false
	case before.is(breaks...):
		return !g.orders() || g.request || hasOwnVerb
	}
	startsRow := s.exists(ts[lead].numbers()[0]) && (rest.at(0).unknown() || rest.at(0).is(v.Kind, v.Clock))
	isNextRow := startsRow && ts[i-1].is(digits, unit, v.Clock) && !g.orders()
	return isNextRow || hasOwnVerb && !ts[i-1].is(v.Link, v.With, v.Cue, v.Filler, fire, v.Verb, v.Hint)
}

// endsCallSign reports whether all that stands between a verb and a number is a unit's code: "filled SHF E-41".
func endsCallSign(ts things, i int) bool {
	code := ts[i-1]
	isCode := code.is(unit) || len(code.text) <= len("ONCC") && (code.unknown() || code.is(v.Office))
	return isCode && ts.at(ts.skipBack(i-2, v.With)).is(v.Verb)
}

func isOwnNews(t thing) bool { return t.is(v.Verb) && !t.means(v.Cue, "eta") }

// startsWithVerb reports whether a verb starts a clause: for requests of its own, or as the next step of the same ones.
func (s *scene) startsWithVerb(g gist, ts things, i, lead int) bool {
	spec := s.spec(ts[lead].as(v.Verb))
	if spec == nil || !g.request || !Reads(spec) {
		return false
	}
	atPause := ts[i-1].is(breaks...)
	next := ts.at(ts.skip(lead+1, v.Filler, v.Kind, fire))
	isSameRequest := next.is(request) && next.numbers()[0] == g.resource
	switch {
	case isSameRequest && (g.verb == nil || g.verb.Step == order.Approve):
		return false
	case spec.Name == commandReassign && g.verb == nil && ts.at(lead+1).is(fire):
		return false
	case next.is(request) && s.exists(next.numbers()[0]):
		runsOn := lead == i && g.said && !ts[i-1].is(v.Link, v.Negation, v.Future)
		return atPause && (g.said || g.verb != nil || ts[:i].has(v.Retraction)) || runsOn
	case ts[lead].means(v.Cue, "eta") && !isPast(ts[lead]) && g.verb != nil && g.verb.Name == commandFill:
		return false // "and arrive tomorrow"
	case spec.Name == report.CommandNew:
		return atPause && s.startsOrder(ts, i, lead)
	case g.verb == nil:
		return atPause && g.said && spec.Name == report.CommandRelay || !g.known && g.letter != "" && spec.Step != nil
	case g.verb == spec || !follows(g.verb, spec):
		return false
	}
	isReason := takesReason(g.verb) && spec.Step != order.Place && spec.Name != commandReorder
	if isReason {
		return atPause && lead == i && takesReason(spec)
	}
	return atPause || lead == i && isPast(ts[i]) && !ts[i-1].is(v.Link, v.Negation, v.Future, v.Filler)
}

// follows reports whether one command can come straight after another.
func follows(first, second *syntax.Spec) bool {
	status := order.Filled // as it is for most that take no step
	if first.Step != nil {
		status = first.Step.LeadsTo()
	}
	if second.Step != nil {
		return second.Step.Allows(status)
	}
	return second.Name == report.CommandRelay && status.WasFilled() ||
		second.Name == commandReorder && status.In(order.ReorderableStatuses...)
}

// startsWithHint reports whether "told SPUL" follows a fill, or "sent to NICC" a UTF.
func (s *scene) startsWithHint(g gist, ts things, lead int) bool {
	t := ts.at(lead)
	to := ts.at(ts.skip(lead+1, v.Link, v.Filler, v.With))
	isPerson := to.is(v.Title, v.Honorific) || t.reads("passed", "told", "notified") && to.unknown()
	switch {
	case g.verb == nil:
		return false
	case t.means(v.Hint, report.CommandRelay) && isPerson:
		return g.verb.Step == order.Fill || g.verb.Step == order.Release
	case t.means(v.Hint, commandPlace) && to.is(v.Office, unit):
		return g.verb.Step == order.Unable && isPast(t)
	}
	return false
}
