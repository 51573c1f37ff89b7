package shorthand

import (
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// readWithoutRequests reads a clause that names no request and orders nothing.
func (c *clause) readWithoutRequests() reading {
	ts := c.ts
	lead := ts.skip(0, slash, v.Polite, fire, pause)
	first := ts.at(lead)
	rest := ts[min(lead+1, len(ts)):].trimmed()
	switch spec := c.spec(first.as(v.Verb)); {
	case c.tellsOfHarm():
		return sure(c.kept())
	case spec != nil && spec.Name == commandUndo:
		return sure(c.draft(commandUndo, message.Values{"reason": rest.String()}))
	case ts.mean(v.Verb, commandUndo) && !ts.has(v.Negation):
		return reading{doubts: []string{"Undo your last change?"}, options: [][]draft{{c.draft(commandUndo, nil)}}}
	case spec != nil && spec.Name == commandFind && len(rest) > 0:
		return sure(c.draft(commandFind, message.Values{"text": rest.String()}))
	case spec != nil && spec.Name == commandNote && len(rest) > 0:
		return sure(c.draft(commandLog, message.Values{"text": rest.String()}))
	case ts.has(slip):
		return c.readZero()
	case ts.has(v.Office, unit) && ts.some(c.isNews) && first.reads("show"): // "show the engines placed with ONCC"
		ts[lead].senses = sense(v.Filler, "")
	case spec != nil && (spec.Name == commandList || spec.Name == report.CommandShow), c.onlyPicks(),
		ts.some(func(t thing) bool { return t.means(v.Verb, commandList) && t.isPhrase() }):
		return c.lookUp()
	}
	if r, ok := c.readByKind(); ok {
		return r
	}
	typed := words.Quote(ts[ts.skip(0, slash):].String())
	if len(ts.trimmed()) < 3 {
		return reading{doubts: []string{typed + " names no request, and nothing to order."}}
	}
	return reading{doubts: []string{"That names no request, and nothing to order."}, options: [][]draft{{c.kept()}}}
}

// onlyPicks reports whether the clause is nothing but words that pick requests for a list.
func (c *clause) onlyPicks() bool {
	return c.ts.has(v.Filter) && !c.ts.mentions("is", "was", "that") && !c.ts.some(func(t thing) bool {
		return !t.used && !t.is(padding...) && !t.is(v.Filter, v.Kind, typing, v.Day) && !t.means(v.Verb, commandList)
	})
}

// readZero reads "0-12" as O-12, and asks if that was meant.
func (c *clause) readZero() reading {
	ts := slices.Clone(c.ts)
	i := ts.find(slip)
	ts[i].senses = requestShape(c.scene, "O"+ts[i].text[1:])
	if ts[i].senses == nil {
		return reading{doubts: []string{words.Quote(ts[i].text) + " is not a request number."}}
	}
	r := c.newClause(ts, c.shared).read()
	r.doubts = []string{words.Quote(ts[i].text) + " starts with a zero. Did you mean " + ts[i].as(request) + "?"}
	return r
}

// readByKind reads "the dozer is cancelled" as being about the requests of that kind that could be.
// It asks which, unless the clause counts them, or there is only one.
func (c *clause) readByKind() (reading, bool) {
	verbs := append(c.candidates(v.Verb), c.candidates(v.Hint)...)
	at := c.ts.find(v.Kind)
	if at < 0 {
		at = c.ts.find(typing)
	}
	if len(verbs) == 0 && c.ts.has(v.Clock) && c.ts.at(c.ts.skipBack(at-1, v.Number, typing)).reads("the") {
		verbs = []candidate{{c.spec(commandEdit), at}} // "the three EMTs are not needed until Friday"
	}
	if len(verbs) == 0 || at < 0 {
		return reading{}, false
	}
	var fitting order.Numbers
	for _, r := range c.fire.Record().Requests {
		one := c.as(nil, -1)
		one.numbers = order.Numbers{r.Number}
		if c.isOfKind(r, c.ts[:at+1]) && one.fit(verbs[0].spec) == advances {
			fitting = append(fitting, r.Number)
		}
	}
	counted := c.ts[:max(at, verbs[0].at)].find(v.Number)
	if all := c.ts.find(v.Every); counted < 0 && all >= 0 && c.ts.at(all+1).number() == len(fitting) {
		counted = all + 1
	}
	isPlural := c.ts[at].plural() && verbs[0].spec.Step == order.Place && c.areOpenAndAlike(fitting)
	meansAll := counted < 0 && (len(fitting) == 1 || c.ts[:at].has(v.Every) || isPlural)
	if len(fitting) > 0 && (meansAll || c.ts.at(counted).number() == len(fitting)) {
		c.numbers = fitting
		c.ts[max(counted, 0) : counted+1].use()
		c.ts[:at+1].useBefore(at+1, v.Kind, typing, v.Number, v.Filter, v.Filler)
		c.ts[verbs[0].at].used = verbs[0].at == at // though "cancelled" picks requests too
		return c.readAction(), true
	}
	asked := reading{doubts: []string{"Which request is that?"}}
	for _, n := range fitting[:min(len(fitting), mostChoices)] {
		one := c.as(nil, -1)
		one.numbers = order.Numbers{n}
		options := one.readAction().options
		asked.options = append(asked.options, options[:min(len(options), 1)]...)
	}
	return c.orKept(asked), len(asked.options) > 0
}

// isOfKind reports whether a request is for the kind that some words end with, and of any type that they give.
func (c *clause) isOfKind(r *order.Request, ts things) bool {
	kind := ts[len(ts)-1]
	digit := func(t thing) string { return strings.Trim(v.Fold(t.text), "types -") }
	own := c.scan(r.Description)
	if i := ts.find(typing); i >= 0 {
		isKind := kind.is(typing) || kind.means(v.Kind, string(r.Number.Letter()))
		return isKind && digit(own.at(own.find(typing))) == digit(ts[i])
	}
	_, noun := words.Last(kind.text)
	return r.Mentions(kind.text) || kind.means(v.Kind, string(r.Number.Letter())) &&
		strings.HasPrefix(v.Fold(r.Description), strings.TrimSuffix(v.Fold(noun), "s")) // "line EMTs" are EMTF
}

// areOpenAndAlike reports whether a plural can only mean all of some requests.
func (c *clause) areOpenAndAlike(numbers order.Numbers) bool {
	all := c.as(nil, -1)
	all.numbers = numbers
	return !slices.ContainsFunc(all.requests(), func(r *order.Request) bool {
		return r.Status != order.Open || r.Description != all.first().Description
	})
}
