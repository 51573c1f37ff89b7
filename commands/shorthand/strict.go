package shorthand

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// Strict returns the calls of a message that needs no reading: it is in the strict language,
// a command on each line or one in all, and no value of it could be swallowing a fact.
// Of the desk it needs only the time and the names of the other fires.
func (r Reader) Strict(message string, thread syntax.Thread, desk Desk) ([]syntax.Call, bool) {
	desk.Here = nil
	s := r.newScene(desk, message)
	lines := []string{message}
	if several := strings.Split(strings.TrimSpace(message), "\n"); !slices.ContainsFunc(several, isNotCommand) {
		lines = several
	}
	calls := make([]syntax.Call, len(lines))
	for i, line := range lines {
		if first, _ := words.First(line); order.LooksLikeNumber(first) && hasKey.MatchString(line) && len(lines) == 1 {
			line = "/order " + line // the exact form needs no slash
		}
		call, err := r.Grammar.Parse(line, thread)
		if err != nil || !s.isPlain(call, line) {
			return nil, false
		}
		calls[i] = call
	}
	return calls, true
}

var hasKey = regexp.MustCompile(`^\S+ [a-z]+ [^\n]*\b[a-z_]+: [^\n]*$`)

func isNotCommand(line string) bool { return !strings.HasPrefix(strings.TrimSpace(line), "/") }

// Reads reports whether the reader has anything to say of a command. The rest are always strict.
func Reads(spec *syntax.Spec) bool {
	isAnswer := spec.Group() == "confirm" && spec.Takes != syntax.NoRequests
	return spec.Takes != syntax.NoRequests && !isAnswer || slices.Contains(alsoRead, spec.Name)
}

var alsoRead = []string{report.CommandNew, commandList, commandLog, "brief", "confirm", commandHandoff}

func (s *scene) isPlain(call syntax.Call, line string) bool {
	spec := call.Spec
	switch {
	case call.Action.Ask || !Reads(spec):
		return true
	case spec.Name == commandLog:
		namesFire := call.Has(syntax.KeyInc) || strings.Contains(call.Arg(), "inc:")
		return namesFire || s.fireOfEntry(s.scan(call.Arg())) == nil
	case spec.Prose:
		first, _ := words.First(call.Arg())
		return spec.Takes == syntax.NoRequests || !order.LooksLikeNumber(first) || isNumberFirst(line)
	case call.CheckRequired() != nil && (spec.Name == report.CommandNew || spec.Name == commandPlace),
		!s.isWellFormed(call):
		return false
	}
	return !list.Any(spec.AllKeys(), func(k syntax.Key) bool {
		value := call.Text(k)
		if k.Name == syntax.KeyWanted.Name {
			wanted, _ := call.Wanted() // it is well formed
			k = syntax.KeyDescription
			value = wanted.Details.Description
		}
		return value != "" && s.swallows(call, k, value) && !syntax.IsQuotedIn(line, value)
	})
}

// isNumberFirst reports whether a line names its requests before its verb, so that any after it are only words.
func isNumberFirst(line string) bool {
	_, rest := words.First(line)
	second, _ := words.First(rest)
	return order.LooksLikeNumber(second)
}

// isWellFormed reports whether the strict language can read all of a call's values.
func (s *scene) isWellFormed(call syntax.Call) bool {
	times := miltime.Reader{Zone: time.UTC, Now: s.Now}
	if _, err := call.Details(&order.Request{}, times); err != nil || checkOwnSyntax(call, times) != nil {
		return false
	}
	switch call.Spec.Name {
	case report.CommandNew:
		wanted, _ := call.Wanted() // it has just been checked
		severalSupplies := wanted.Letter == order.Supply && wanted.Count > 1 && call.Values["qty"] == ""
		return !severalSupplies
	case commandTentative:
		return call.Arg() != "" || len(call.Values) > 1
	}
	return true
}

// swallows reports whether a value, unless it is quoted, may hold something that belongs elsewhere.
func (s *scene) swallows(call syntax.Call, k syntax.Key, value string) bool {
	_, isFact := classesOf[k.Holds]
	switch {
	case k.Holds == syntax.Days || k.Holds == syntax.Span:
		return len(s.scan(value)) > 1 || len(strings.Fields(value)) > 2
	case k.Private, k.Long && k.Name != syntax.KeyDescription.Name, slices.Contains(neverRead, k.Name):
		return false
	case k.Holds == syntax.Phone && !strings.ContainsFunc(value, unicode.IsLetter):
		return false
	case k.Holds == syntax.Choice:
		return false
	case k.Holds == syntax.Code:
		ts := s.scan(value)
		return codeLength(call.Spec, ts) < len(ts)
	case isFact && k.Holds != syntax.UnitID && k.Holds != syntax.Phone:
		return false
	}
	ts := s.scan(value)
	takesUnit := k.Holds != syntax.Name && (k.Name != call.Spec.Arg.Name || !takesReason(call.Spec))
	if len(ts) == 1 && (ts[0].is(unit) && takesUnit || ts[0].is(phone) && k.Holds == syntax.Phone) {
		return false
	}
	for i := range ts {
		if s.changesMeaning(call, k, ts, i) || leadsToKey(call, k, ts, i) || isLooseFact(call, k, ts[i]) {
			return true
		}
	}
	return false
}

// neverRead are the keys whose values are kept whatever they hold.
var neverRead = []string{syntax.KeyInc.Name, syntax.KeyWanted.Name, syntax.KeyRoute.Name, order.Original.Key()}

// changesMeaning reports whether a thing in a value is another fire, request, verb or order, or a hedge.
func (s *scene) changesMeaning(call syntax.Call, k syntax.Key, ts things, i int) bool {
	t := ts[i]
	isArg := k.Name == call.Spec.Arg.Name || k.Name == syntax.KeyDescription.Name
	isProse := k.Holds == syntax.Prose
	spec := s.spec(t.as(v.Verb))
	switch {
	case t.is(fire):
		return !call.Has(syntax.KeyInc)
	case t.is(request, stop, slip), ts.labels(i) && !t.is(v.Harm) && (!isProse || t.is(v.Cue)):
		return true
	case !isArg:
		return false
	case k.Name == syntax.KeyDescription.Name:
		return isCountedItem(ts, i) && (i == 0 || ts[i-1].is(breaks...))
	case spec != nil && (spec.Step != nil || spec.Name == report.CommandRelay) && !t.is(v.Kind):
		return call.CheckCancel(nil) == nil
	case isProse:
		return isMoreThanReason(call, ts, i)
	}
	return isMoreThanName(k, ts, i)
}

// isMoreThanReason reports whether a thing in a reason is who gave it, another order, or a hedge.
func isMoreThanReason(call syntax.Call, ts things, i int) bool {
	t := ts[i]
	_, hasBy := call.Spec.Key("by")
	isOffice := i <= 1 && t.is(v.Office, unit) && !ts.at(i-1).is(v.Negation)
	isSpeaker := isOffice || i == 0 && t.is(v.Title) || t.is(v.Speaks)
	continuesList := i == 0 && t.is(digits, v.Through, v.Also)
	return hasBy && call.Values["by"] == "" && isSpeaker ||
		!hasBy && !call.Has(syntax.KeyWith) && t.is(v.Speaks) ||
		asksFor(t) && ts.has(v.Clock) ||
		t.is(query, v.Condition, v.Maybe, v.Retraction) ||
		continuesList
}

// isMoreThanName reports whether a thing in a name is a hedge, part of a sentence, or the start of another name.
func isMoreThanName(k syntax.Key, ts things, i int) bool {
	t := ts[i]
	switch {
	case t.is(hedges...), t.is(query, v.Partial), t.is(v.Future) && k.Holds != syntax.Person:
		return true
	case k.Holds == syntax.Office:
		return t.text == "," || ts.at(i-1).is(v.Office, unit)
	case k.Holds != syntax.Name:
		return false
	}
	isSentence := t.is(v.Hint, v.Remark, v.Cue, v.Speaks) && !t.is(v.Kind, v.With, v.Link, v.Filler, v.Geography)
	isRelay := t.means(v.Hint, report.CommandRelay) && ts.at(i+1).reads("to") // "read to Ops"
	return isSentence || isRelay || len(ts) == 1 && t.is(v.Number)
}

// leadsToKey reports whether a thing in a value is the little word that led to it, or leads to a key not given.
func leadsToKey(call syntax.Call, k syntax.Key, ts things, i int) bool {
	t := ts[i]
	isLittle := t.is(v.Link, v.With, v.Filler) && !t.is(v.Kind, v.Place, v.Title)
	if i == 0 && len(ts) > 1 && k.Holds != syntax.Prose && isLittle {
		return true
	}
	next := ts.at(ts.skip(i+1, v.Filler))
	toPerson := t.reads("per", "via") || t.reads("by", "from") && (i == 0 || next.is(v.Title) || isAbbreviated(next))
	toPlace := next.is(v.Place) && k.Holds != syntax.Person && k.Holds != syntax.Place
	name, _, _ := strings.Cut(t.as(v.Value), ":")
	return slices.ContainsFunc(call.Spec.Keys, func(other syntax.Key) bool {
		isSet := other.Private || other.Holds == syntax.Code
		isCued := t.means(v.Cue, other.Name) && (toPerson || toPlace && other.Holds == syntax.Place)
		return !call.Has(other) && other.Name != k.Name && (isCued || isSet && other.Name == name)
	})
}

// isLooseFact reports whether a thing is a fact that a value must not keep. Prose keeps those that have no key.
func isLooseFact(call syntax.Call, k syntax.Key, t thing) bool {
	if !t.is(facts...) || t.is(size) && !t.is(quantity) {
		return false
	}
	return k.Holds != syntax.Prose || slices.ContainsFunc(call.Spec.Keys, func(other syntax.Key) bool {
		isRare := other.Name == syntax.KeyAt.Name && call.Spec.Name == report.CommandNew || other.Field == order.NTE
		isOtherSort := t.is(v.Clock) && other.Holds != syntax.Time
		return !call.Has(other) && !isRare && !isOtherSort && t.is(classesOf[other.Holds]...) && !t.is(size, v.Span)
	})
}
