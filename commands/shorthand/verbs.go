package shorthand

import (
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// fit is how well a command suits the state of some requests.
type fit int

const (
	unfit    fit = iota
	repeats      // they have taken its step already, so it can only supply details
	advances     // or it takes no step, and applies to them
)

func (c *clause) fit(spec *syntax.Spec) fit {
	worst := advances
	for _, r := range c.requests() {
		switch {
		case spec.Step != nil && spec.Step.Allows(r.Status):
		case spec.Step != nil && spec.Step.Repeats(r.Status):
			worst = repeats
		case spec.Step != nil, spec.Fits != nil && !spec.Fits(r):
			return unfit
		}
	}
	return worst
}

// candidate is a command that a word of the clause may mean.
type candidate struct {
	spec *syntax.Spec
	at   int
}

// candidates returns the commands on requests that the clause's words of one class could mean, in order.
func (c *clause) candidates(class v.Class) []candidate {
	var found []candidate
	for i, t := range c.ts {
		for _, sense := range t.senses {
			spec := c.spec(sense.Name)
			if sense.Class == class && !t.used && spec != nil && spec.Takes != syntax.NoRequests && !c.cuesTime(i) {
				found = append(found, candidate{spec, i})
			}
		}
	}
	return found
}

// cuesTime reports whether a word such as "arrive" leads to a time that is still to come, and so is no verb.
func (c *clause) cuesTime(i int) bool {
	if !c.ts[i].means(v.Cue, "eta") || isPast(c.ts[i]) {
		return false
	}
	at := c.factAfter(i, v.Clock, v.Span)
	return at >= 0 && !c.hasPassed(c.ts[at])
}

// read reads a clause that is not a new order.
func (c *clause) read() reading {
	if c.fireUnsure {
		return c.readBothWays()
	}
	if c.isQuestion() {
		return c.lookUp()
	}
	searches := c.ts.at(c.ts.skip(0, slash, v.Polite)).means(v.Verb, commandFind)
	if len(c.numbers) == 0 && (searches || !c.findSubject()) {
		return c.readWithoutRequests()
	}
	if c.namesWhatWasMeant() {
		const question = "Undo your last change? Then type it again, with the right number."
		return reading{doubts: []string{question}, options: [][]draft{{{spec: c.spec(commandUndo), fire: c.fire}}}}
	}
	if missing := c.missing(); len(missing) > 0 {
		return c.readUnseen(missing)
	}
	return c.readAction()
}

// readAction tries each way to read the clause, the most plainly said first.
func (c *clause) readAction() reading {
	verbs := c.candidates(v.Verb)
	if len(verbs) > 0 && verbs[0].spec.Prose {
		return c.as(verbs[0].spec, verbs[0].at).readProse()
	}
	if len(verbs) > 0 && verbs[0].spec.Name == commandUndo { // any other verb is what it takes back
		return c.readStated(verbs[0])
	}
	if r, ok := c.readFellThrough(); ok {
		return r
	}
	acts := slices.DeleteFunc(slices.Clone(verbs), func(verb candidate) bool { return isFeeble(verb.spec) })
	if fitting := list.Filter(acts, func(verb candidate) bool { return c.fit(verb.spec) == advances }); fitting != nil {
		return c.readStated(c.meantOf(fitting))
	}
	var near []reading // that fell short
	for _, hint := range c.candidates(v.Hint) {
		if r, ok := c.readHinted(hint); ok && r.certain() {
			return r
		} else if ok {
			near = append(near, r)
		}
	}
	if len(acts) > 0 && len(near) > 0 && c.fit(acts[0].spec) == repeats {
		return c.orKept(near[0])
	}
	if len(acts) > 0 && takesReason(acts[0].spec) && c.fit(acts[0].spec) == repeats && c.ts.some(isTelling) {
		return sure(c.kept()) // "E-12 UTF relayed to Ops"
	}
	if len(acts) > 0 {
		slices.SortStableFunc(acts, func(a, b candidate) int { return int(c.fit(b.spec) - c.fit(a.spec)) })
		return c.readStated(acts[0])
	}
	if first := c.ts.at(c.ts.skip(0, slash, request, fire, v.Filler)); c.mixedCase && !first.capitalised() {
		if r, ok := c.readSlip(); ok {
			return r
		}
	}
	for _, read := range []func([]candidate) (reading, bool){c.readImplied, c.readEdit} {
		if r, ok := read(verbs); ok && r.certain() {
			return r
		} else if ok {
			near = append([]reading{r}, near...)
		}
	}
	return c.readVerbless(verbs, near)
}

// meantOf returns the first verb, or the one that is stated in its place: "C-3 is not UTF. Filled with Tahoe".
func (c *clause) meantOf(verbs []candidate) candidate {
	first := verbs[0]
	_, end := c.ts.phrase(first.at)
	if c.ts.at(first.at - 1).is(v.Negation) {
		for _, verb := range verbs[1:] {
			if verb.at > end && verb.spec != first.spec && isPast(c.ts[verb.at]) && c.moodOf(verb) == statement {
				return verb
			}
		}
	}
	return first
}

// takesReason reports whether a command's own words are free text, which can hold anything.
func takesReason(spec *syntax.Spec) bool {
	return spec.Arg.Name != "" && spec.Arg.Holds == syntax.Prose
}

// isFeeble reports whether a command's word often stands beside a stronger one, as in "update: C-4 filled".
func isFeeble(spec *syntax.Spec) bool {
	return slices.Contains([]string{commandEdit, report.CommandComplete, report.CommandShow, commandNote}, spec.Name)
}

// longestPreamble is how many loose words may lead up to a step. More may govern it in a way that is not known.
const longestPreamble = 2

const unsureIfDone = "I cannot tell whether that has happened."

// readStated reads the clause as a command whose verb it has.
func (c *clause) readStated(verb candidate) reading {
	mood := c.moodOf(verb)
	switch {
	case mood == remark && c.ts.has(unit) && !c.ts.has(hedges...):
		mood = unsure
	case mood == remark && c.mayPlan(verb):
		attempt := c.as(c.spec(commandTentative), verb.at).fill()
		attempt.values[syntax.KeyNote.Name] = c.kept().values["text"]
		attempt.doubt("Is that a tentative release?")
		return c.orKept(attempt.result())
	case mood == remark:
		return sure(c.kept())
	case c.tellsOfHarm() && c.fit(verb.spec) == repeats:
		return sure(c.kept())
	case verb.spec.Name == commandRelease && c.sendsOn():
		attempt := c.as(c.spec(commandReassign), verb.at).fill()
		attempt.doubt("That names another incident, so it may be a reassignment.")
		return c.orKept(attempt.result())
	case verb.spec.Name == commandRelease && c.plansRelease(verb.at, mood):
		verb.spec = c.spec(commandTentative)
	case mood == future && verb.spec.Name == commandArrive:
		c.ts[verb.at].senses = sense(v.Cue, "eta")
		return c.readAction()
	case mood == future && verb.spec.Name != commandTentative && verb.spec.Name != commandReassign:
		if !c.ts.has(v.Clock, trip, unit) {
			return sure(c.kept())
		}
		mood = doubtIf(!c.as(verb.spec, verb.at).fill().isWellKnown())
	}
	attempt := c.as(verb.spec, verb.at).fill()
	if verb.spec.Step == order.Cancel && attempt.ts.some(c.isNews) && !attempt.result().certain() {
		attempt.doubts = []string{"Does that take back a step, or cancel the whole request?"}
		r := attempt.result()
		r.options = [][]draft{{c.draft(commandUndo, nil)}, {c.draft(verb.spec.Name, nil)}}
		return c.orKept(r)
	}
	if verb.spec.Step == order.Release && attempt.onlySlashSays() {
		attempt.doubt(unclear)
	}
	if mood == unsure || verb.spec.Step != nil && attempt.preamble > longestPreamble {
		attempt.doubt(unsureIfDone)
	}
	switch c.fit(verb.spec) {
	case unfit:
		return c.readUnfit(attempt)
	case repeats:
		return c.readRepeat(attempt)
	case advances:
	}
	return c.orKept(attempt.result())
}

// readProse reads a note, whose words are its own.
func (c *clause) readProse() reading {
	ts := c.ts[c.verbAt+1:]
	ts = ts[ts.skip(0, colon, pause):]
	if lead := ts.skip(0, v.Link); ts.at(lead).is(request) && ts.at(lead).used {
		for len(ts) > 0 && (ts[0].used || ts[0].is(colon, pause, v.Link)) {
			ts = ts[1:]
		}
	}
	for ts.at(len(ts) - 1).is(stop) {
		ts = ts[:len(ts)-1]
	}
	if len(c.ts[:c.verbAt].runs()) > 0 || len(ts) == 0 {
		return sure(c.kept())
	}
	return sure(c.draft(c.command.Name, message.Values{c.command.Arg.Name: ts.String()}))
}

// namesWhatWasMeant reports whether the clause's request is the right one, not the one to undo: "oops that was E-10".
func (c *clause) namesWhatWasMeant() bool {
	at := slices.IndexFunc(c.ts, func(t thing) bool { return t.is(request) })
	if at < 0 || !c.ts[:at].mean(v.Verb, commandUndo) {
		return false
	}
	_, last := words.Last(v.Fold(c.ts[at-1].text))
	return slices.Contains([]string{"was", "meant", "been", "be"}, last)
}
