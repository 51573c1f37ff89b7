package shorthand

import (
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

const unclear = "I cannot tell what happened."

// readHinted reads the clause as a command that one of its words only suggests.
func (c *clause) readHinted(hint candidate) (reading, bool) {
	if c.fit(hint.spec) != advances || c.moodOf(hint) == remark {
		return reading{}, false
	}
	if takesReason(hint.spec) {
		c = c.as(hint.spec, -1)
		c.ts[hint.at].senses = sense(v.Aside, "") // it is the reason too
	}
	attempt := c.as(hint.spec, hint.at)
	attempt.ts[hint.at].used = !takesReason(hint.spec)
	if !attempt.fill().isBorneOut() {
		return reading{}, false
	}
	said := c.moodOf(hint)
	isToCome := said == future && hint.spec.Step != order.Fill
	if said == unsure || isToCome || len(attempt.spare) > 0 && !attempt.isWellKnown() {
		attempt.doubt(unclear)
	}
	return attempt.result(), true
}

// isBorneOut reports whether a command that was only hinted at found what it would need.
func (c *clause) isBorneOut() bool {
	arg := c.values[c.command.Arg.Name]
	switch c.command.Name {
	case commandPlace:
		isCode := len(arg) <= len("ONCC") && (arg == strings.ToUpper(arg) || arg == strings.ToLower(arg))
		isLed := c.cued || strings.HasSuffix(v.Fold(c.ts.at(c.verbAt).text), " to")
		return arg != "" && (c.scan(arg).has(v.Office, unit) || len(c.spare) == 0 && isCode && isLed)
	case commandFill:
		return c.isWellKnown() || arg != "" && c.namesResource(arg)
	case report.CommandRelay:
		whom := c.scan(arg)
		isName := len(whom) == 1 && whom[0].unknown() && c.mixedCase && whom[0].capitalised() && len(c.spare) == 0
		return c.isWellKnown() || whom.has(v.Title, v.Honorific) || isName && c.ts.at(c.verbAt).reads("told")
	case commandArrive:
		return c.plainlyArrives() || c.isWellKnown()
	case commandCancel:
		return c.plainlyCancels()
	case commandDepart:
		return len(c.spare) == 0
	case commandRelease:
		return false // it is too grave to be hinted at, and is offered with the other next steps
	}
	return arg != "" || c.command.Arg.Name == ""
}

// plainlyArrives reports whether a hint is all that is said. A little word needs a time or the base after it.
func (c *clause) plainlyArrives() bool {
	hint := c.ts.at(c.verbAt)
	if !hint.is(v.Link) {
		return len(c.spare) == 0
	}
	standsAlone := c.ts.at(c.verbAt+1).is(edge, v.Clock, pause) && !hint.reads("at")
	return standsAlone && len(c.spare) == 0 || c.isAtBase()
}

// plainlyCancels reports whether a hint is a whole phrase, or is said of the request itself, and not only for a time.
func (c *clause) plainlyCancels() bool {
	hint := c.ts.at(c.verbAt)
	isPlain := strings.Contains(hint.text, " ") || c.ts.at(c.verbAt+1).is(request, edge)
	return isPlain && !c.ts.some(func(t thing) bool {
		return t.free(v.Condition, v.Clock, v.Day) || t.reads("til", "till", "until")
	})
}

// isAtBase reports whether all that follows the verb is the incident's own base.
func (c *clause) isAtBase() bool {
	place := c.ts.at(c.ts.skip(c.verbAt+1, v.Filler))
	isBase := place.reads("icp", "camp", "base", "base camp", "helibase", "staging", "inc", c.fire.Record().Location)
	return isBase && (len(c.spare) == 0 || len(c.spare) == 1 && c.spare[0] == place.text)
}

var receipts = []string{"received", "rcvd", "recd", "delivered to", "delivered at"}

// isWellKnown reports whether a command has details that no other would, so that spare words need cause no doubt.
func (c *clause) isWellKnown() bool {
	switch c.command.Name {
	case commandFill:
		isHomeUnit := c.has("unit") && !strings.HasSuffix(c.values["unit"], "C") // a center's id ends so
		name := c.values["resource"]
		isNamed := name != "" && (!c.mixedCase || c.has("unit") || name != v.Fold(name))
		isGot := c.ts.at(c.verbAt).reads("got", "we got") && name != "" && c.namesResource(name)
		return isGot || isNamed && (isHomeUnit || c.has("eta") || c.has("etd")) || c.has("qty") && c.has("eta")
	case commandPlace:
		return c.cued && c.scan(c.values["office"]).has(v.Office, unit) && isPast(c.ts.at(c.verbAt))
	case commandArrive:
		isReceived := c.letter() == order.Supply && c.ts.at(c.verbAt).reads(receipts...)
		return isReceived || c.ts.at(c.verbAt).reads("at") && c.isAtBase()
	case report.CommandRelay:
		afterFill := c.shared.verb != nil && c.shared.verb.Step != nil
		return c.has("whom") && !c.ts.has(v.Negation, v.Renewal) && c.ts.some(func(t thing) bool {
			return afterFill || t.means(v.Verb, commandFill) || t.reads("info", "information", "eta", "details")
		})
	}
	return c.is(commandReassign) || c.is(commandExtend) && c.has(c.command.Arg.Name)
}

// namesResource reports whether a name is of the kind that the request asks for, with something to tell it from others.
func (c *clause) namesResource(name string) bool {
	ts := c.scan(name)
	sameKind := ts.mean(v.Kind, string(c.letter()))
	return sameKind && (ts.at(0).unknown() || ts.at(len(ts)-1).is(digits) && len(ts) > 1)
}

// readImplied reads a clause with no verb as the step that its facts belong to, or as the clause before it was read.
func (c *clause) readImplied(verbs []candidate) (reading, bool) {
	if c.ts.has(v.Condition, v.Maybe, v.Retraction) {
		return reading{}, false
	}
	if reassign := c.spec(commandReassign); c.sendsOn() && c.fit(reassign) == advances {
		return c.as(reassign, -1).fill().result(), true
	}
	isEdit := len(verbs) > 0 && verbs[0].spec.Name == commandEdit
	if spec := c.shared.verb; spec != nil && spec.Step != nil && c.fit(spec) == advances && !isEdit && !c.denies(spec) {
		attempt := c.as(spec, -1).fill()
		isProse := takesReason(spec) && attempt.values[spec.Arg.Name] != "" && len(c.shared.numbers) > 0
		if attempt.isWellKnown() {
			return attempt.result(), true
		}
		if len(attempt.spare) > 0 || (isProse || c.ts.has(v.Remark)) && !c.shared.isHeaded {
			attempt.doubt(unclear)
		}
		return attempt.result(), true
	}
	changes := isEdit || c.ts.some(func(t thing) bool {
		isNeed := t.means(v.Cue, "needed") && !t.means(v.Cue, "eta") || t.reads("deliver")
		return isNeed && !t.is(v.Link, v.Hint) || t.is(v.Sooner, v.Later) || t.reads("make it", "make that")
	})
	lead := c.ts.skip(0, slash, request, pause, v.Also, v.Filler, mark)
	lead = min(lead, max(c.ts.find(unit, v.Office)-1, 0))
	isWithOffice := c.ts.at(lead).is(v.With, v.Through) && c.ts.at(lead+1).is(unit, v.Office)
	for _, name := range []string{commandFill, commandPlace} {
		if c.fit(c.spec(name)) != advances || changes || name == commandFill && isWithOffice {
			continue
		}
		attempt := c.as(c.spec(name), -1).fill()
		placed := name == commandPlace && attempt.cued && attempt.isBorneOut() && len(attempt.spare) == 0
		isPlain := len(attempt.spare) == 0 || attempt.ts.has(v.Aside) && len(attempt.spare) == 1 // "Times to follow"
		filled := name == commandFill && (attempt.isWellKnown() || isPlain && attempt.isBorneOut())
		isTalk := c.ts.has(v.Future, v.Speaks) && !attempt.has("unit") && !attempt.has("etd") && !c.ts.mentions("eta")
		if (filled && !isTalk || placed) && !c.ts.leadsWith(v.Negation) {
			return attempt.result(), true
		}
	}
	return reading{}, false
}

// denies reports whether a clause with no verb starts with a denial that cannot be a command's reason.
func (c *clause) denies(spec *syntax.Spec) bool {
	return !takesReason(spec) && c.ts.at(c.ts.skip(0, request, v.Filler)).is(v.Negation)
}
