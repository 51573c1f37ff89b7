package shorthand

import (
	"cmp"
	"slices"

	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// takeSubject finds the clause's requests: the first list of them that the record has, or else the first.
func (c *clause) takeSubject() {
	ts := c.ts
	var places []int
	for i, t := range ts {
		if t.free(request) && !c.isMentioned(i) {
			places = append(places, i)
		}
	}
	if len(places) == 0 {
		return
	}
	at := places[max(slices.IndexFunc(places, func(i int) bool { return c.holds(ts[i]) }), 0)]
	if last := places[len(places)-1]; ts.at(at-1).is(v.Kind) && ts.at(last-1).reads("request", "req", "order") {
		at = last // "Engine E-4 is filling request E-8"
	}
	known := c.holds(ts[at])
	for {
		c.numbers = append(c.numbers, ts[at].numbers()...)
		ts[at].used = true
		next := ts.skip(at+1, pause, stop, v.Also, mark, v.Through)
		if ts.at(next).reads("or", "nor") && ts.some(deniesAll) {
			next++
		}
		isResource := known && next == at+1 && !c.holds(ts.at(next))
		if !ts.at(next).free(request) || isResource || ts.at(next-1).reads("to", ">") {
			break
		}
		if ts[at:next].has(v.Through) && !ts[next-1].is(pause) { // which would have been a range, if it could be
			_, err := order.ParseNumbers(ts[at].text + ".." + ts[next].text)
			c.fault = cmp.Or(err, refusal.New("%s is not a range.", ts[at:next+1]))
		}
		ts[at:next].use()
		at = next
	}
	c.takeStrayNumbers(at + 1)
	slices.SortFunc(c.numbers, order.Number.Compare)
	c.numbers = slices.Compact(c.numbers)
}

// takeStrayNumbers reads "E-7 cancel 8 and 9" as being about all three, and asks if it is.
func (c *clause) takeStrayNumbers(verb int) {
	rest := c.ts[min(verb+1, len(c.ts)):]
	letter := c.letter()
	isStray := func(t thing) bool { return t.is(digits) && c.exists(letter.Number(t.number())) }
	isOther := func(t thing) bool { return !isStray(t) && !t.is(v.Also, pause) }
	spec := c.spec(c.ts.at(verb).as(v.Verb))
	if spec == nil || !takesReason(spec) || spec.Step == nil || !rest.some(isStray) || rest.some(isOther) {
		return
	}
	for _, t := range list.Filter(rest, isStray) {
		c.numbers = append(c.numbers, letter.Number(t.number()))
	}
	rest.use()
	c.doubt("Is that for " + c.numbers.String() + "?")
}

// deniesAll reports whether a word makes "or" mean each, as in "unable to fill C-3 or C-4".
func deniesAll(t thing) bool { return t.means(v.Verb, commandUTF) || t.means(v.Hint, commandCancel) }

// isMentioned reports whether a request is spoken of in passing, or is no request but a name that looks like one.
func (c *clause) isMentioned(i int) bool {
	t := c.ts[i]
	before := c.ts[:i]
	lead := before.last()
	kind := before.at(before.find(v.Kind, quantity))
	asks := before.has(v.Number, quantity) || before.some(asksFor)
	ordering := kind.is(v.Kind, quantity) && asks && !c.ts.some(c.isNews)
	if !c.holds(t) {
		inThread := !c.Thread.IsZero() && before.has(v.Verb)
		isNumbering := lead.reads("as", "on", "#", "number", "numbers", "(", "under", "use") || lead.is(breaks...)
		return inThread || ordering && !isNumbering || lead.is(v.Number) && i <= 2
	}
	if lead.reads("as", "like") {
		return ordering
	}
	if lead.reads("for") {
		return ordering && !kind.under(t.numbers()[0].Letter())
	}
	isPurpose := lead.is(v.Purpose) && before.at(i-2).reads("to") && !lead.reads("cover", "fill", "take")
	return ordering && (isPurpose || lead.means(v.Cue, "supports"))
}

// holds reports whether the clause's fire has a thing's first request.
func (c *clause) holds(t thing) bool {
	if !t.is(request) {
		return false
	}
	_, ok := c.request(c.fire, t.numbers()[0])
	return ok
}

// requests returns those of the clause's requests that the record has.
func (c *clause) requests() []*order.Request {
	var requests []*order.Request
	for _, n := range c.numbers {
		if r, ok := c.request(c.fire, n); ok {
			requests = append(requests, r)
		}
	}
	return requests
}

func (c *clause) missing() order.Numbers {
	return slices.DeleteFunc(slices.Clone(c.numbers), func(n order.Number) bool {
		_, ok := c.request(c.fire, n)
		return ok
	})
}

// first returns the clause's first request, or an open one if the record has none of them.
func (c *clause) first() *order.Request {
	if requests := c.requests(); len(requests) > 0 {
		return requests[0]
	}
	r := &order.Request{Status: order.Open}
	if len(c.numbers) > 0 {
		r.Number = c.numbers[0]
	}
	return r
}

// byResource finds the requests whose resources the clause names: "Plumas IHC arrived".
func (c *clause) byResource() order.Numbers {
	var found order.Numbers
	for _, t := range c.ts {
		if !t.resource.IsZero() && c.fire == c.Here && !slices.Contains(found, t.resource) {
			found = append(found, t.resource)
		}
	}
	slices.SortFunc(found, order.Number.Compare)
	return found
}

// restates reports whether a thing only says again what the clause's request is, or who fills it.
func (c *clause) restates(t thing) bool {
	if t.is(v.Kind, typing) || t.possessive() && slices.Contains(c.numbers, t.resource) {
		return true
	}
	if len(c.numbers) > 1 && t.number() == len(c.numbers) && c.ts.at(c.placeOf(t)+1).is(v.Kind, typing) {
		return true
	}
	terms := words.Terms(t.text)
	return slices.ContainsFunc(c.requests(), func(r *order.Request) bool {
		own := words.Terms(r.Resource + " " + r.Description)
		isNew := func(term string) bool { return !slices.Contains(own, term) }
		return len(terms) > 0 && !slices.ContainsFunc(terms, isNew)
	})
}

// isNew reports whether a thing says more than the clause's request already does.
func (c *clause) isNew(t thing) bool { return !c.restates(t) }

// findSubject finds the requests of a clause that names none: those before it, its thread's, or its resource's.
func (c *clause) findSubject() bool {
	switch named := c.byResource(); {
	case len(named) > 0 && (c.Thread.IsZero() || c.ts.at(c.ts.skip(0, slash, v.Filler)).unknown()):
		c.numbers = named
	case len(c.shared.numbers) > 0:
		c.numbers = c.shared.numbers
	case !c.Thread.IsZero() && !c.namesFire:
		c.numbers = order.Numbers{c.Thread}
	}
	return len(c.numbers) > 0
}
