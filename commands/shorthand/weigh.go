package shorthand

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// weigh takes from each thing the senses that its neighbours rule out, and adds those of the table of commands.
func (s *scene) weigh(ts things) things {
	for i := range ts {
		s.addOwnVerb(&ts[i])
	}
	for i := range ts {
		if ts.at(i-1).text == "/" && speaksForItself(ts, i) {
			ts[i].senses = sense(slash, "")
		}
		if !weighIdiom(ts, i) && !s.weighName(ts, i) {
			s.weighNumber(ts, i)
		}
	}
	return ts
}

// speaksForItself reports whether the sentence after a command such as /utf is a question, or has that verb or
// a more exact one. The command then says nothing, since the sentence may deny it.
func speaksForItself(ts things, command int) bool {
	verb := ts[command].as(v.Verb)
	sentence := ts[command+1:]
	sentence = sentence[:cmp.Or(sentence.find(stop, pause)+1, len(sentence))]
	asks := sentence.at(0).is(v.Question) && !sentence.at(0).reads("will", "can")
	if _, isStep := moreExact[verb]; !isStep {
		return false
	}
	return asks || sentence.some(func(t thing) bool {
		own := t.as(v.Verb)
		isSame := own == verb && (sentence.has(v.Negation) || t.start == sentence[0].start)
		return isSame || slices.Contains(moreExact[verb], own) || verb == commandRelease && t.means(v.Hint, commandExtend)
	})
}

// moreExact gives each step that is typed as a slash command the verbs that it stands in for.
var moreExact = map[string][]string{
	commandFill:    nil,
	commandUTF:     nil,
	commandCancel:  {commandKill, commandUndo},
	commandRelease: {commandTentative, commandReassign, commandExtend},
}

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
	return t.means(v.Verb, report.CommandRelay) || t.means(v.Hint, report.CommandRelay) && isPast(t)
}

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

// addOwnVerb lets each of /order's verbs mean its command, unless the vocabulary makes it only a hint.
func (s *scene) addOwnVerb(t *thing) {
	if !v.InWord(t.text) || t.is(digits, request, v.Clock) {
		return
	}
	spec, ok := s.verbs()[v.Fold(t.text)]
	if ok && !t.means(v.Hint, spec.Name) && !t.means(v.Verb, spec.Name) {
		t.senses = append(sense(v.Verb, spec.Name), t.senses...)
	}
}

func (s *scene) verbs() map[string]*syntax.Spec {
	if s.ownVerbs == nil {
		s.ownVerbs = map[string]*syntax.Spec{}
		group, _, _ := strings.Cut(report.CommandNew, " ")
		for _, spec := range s.grammar.In(group) {
			for _, verb := range append([]string{spec.Verb()}, spec.Also...) {
				s.ownVerbs[verb] = spec
			}
		}
	}
	return s.ownVerbs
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
	return isOtherLetter && ts[i].reads("a-1", "a1") && ts.at(i+1).unknown()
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
	return before.reads("line", "more", "additional")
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
