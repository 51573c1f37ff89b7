package shorthand

import (
	"fmt"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// readEdit reads the clause as new values for its requests. It reports whether it has any.
func (c *clause) readEdit(verbs []candidate) (reading, bool) {
	verb := candidate{c.spec(commandEdit), -1}
	for _, stated := range verbs {
		if verb.at < 0 && (stated.spec.Name == commandEdit || stated.spec.Name == report.CommandComplete) {
			verb = stated
		}
	}
	attempt := c.as(c.spec(commandEdit), verb.at).fill()
	changes := slices.ContainsFunc(attempt.command.Keys, func(k syntax.Key) bool {
		return attempt.values[k.Name] != "" && (k.Field != nil || k.Name == syntax.KeyArrived.Name)
	})
	if !changes && len(attempt.variants) == 0 || c.deniesChange(attempt) {
		return reading{}, false
	}
	isFact := slices.ContainsFunc([]string{"eta", "etd", "needed", "unit", "cell", "deliver", "qty", "priority"},
		attempt.has)
	corrects := verb.at >= 0 || c.ts.has(v.Renewal, former) || c.ts.mentions("wrong", "should be a", "should be an")
	if c.tellsOfHarm() && verb.at < 0 && !attempt.has("eta") && !attempt.has("needed") {
		return reading{}, false // a name or a place in it is of who is hurt
	}
	isNeed := func(t thing) bool { return t.means(v.Cue, "needed") && !t.is(v.Link) || asksFor(t) }
	if attempt.has("needed") && !attempt.has("deliver") && !c.ts.some(isNeed) {
		isFact = false // "ONCC expects an answer by 1300"
	}
	if c.supposesChange(attempt) {
		attempt.doubt(unsureIfDone)
	}
	if len(attempt.spare) > 0 && !corrects && (!isFact || attempt.has("needed") && attempt.ts.has(v.Future)) {
		attempt.doubt(unclear)
	}
	if r, ok := c.departure(attempt); ok {
		return r, true
	}
	attempt.command = verb.spec
	return attempt.result(), true
}

// deniesChange reports whether a new value is denied, or is only supposed and is not an ETA.
func (c *clause) deniesChange(attempt *clause) bool {
	isDenied := slices.ContainsFunc(c.leadsToValues(attempt), func(lead things) bool {
		denial := lead.at(lead.find(v.Negation, v.Retraction))
		isDelay := denial.is(v.Negation) && c.ts[c.placeOf(denial):].some(isUntil) // "did not get off until 0915"
		return !denial.is(edge) && !denial.reads("wrong") && !isDelay
	})
	return isDenied || isConditional(c.ts) || c.supposesChange(attempt) && !attempt.has("eta")
}

func (c *clause) supposesChange(attempt *clause) bool {
	return slices.ContainsFunc(c.leadsToValues(attempt), func(lead things) bool {
		return lead.has(v.Maybe) && !lead[lead.find(v.Maybe)].reads("probably", "looks like", "likely")
	})
}

// leadsToValues returns, for each thing that an attempt has taken, what comes before it in its phrase.
func (c *clause) leadsToValues(attempt *clause) []things {
	var leads []things
	for i, t := range attempt.ts {
		if t.used && !c.ts[i].used {
			start, _ := c.ts.phrase(i)
			leads = append(leads, attempt.ts[start:i])
		}
	}
	return leads
}

// reaches reports whether a key is of a part of its life that the clause's request is in.
func (c *clause) reaches(k syntax.Key) bool {
	status := c.first().Status
	switch {
	case k.Field == nil:
		return k.Name != syntax.KeyArrived.Name
	case k.Field == order.ETA || k.Field == order.ETD:
		isLate := status == order.Arrived && c.ts.mentions("eta", "etd")
		return status == order.Filled || isLate || status.Pending() && c.first().Shipped() > 0
	case k.Field == order.Qty:
		return c.letter() == order.Supply
	case k.Field == order.Planned:
		return status == order.Tentative
	case slices.Contains(order.ReleaseFields, k.Field):
		return status.Gone()
	case slices.Contains(order.FillFields, k.Field), slices.Contains(order.DemobFields, k.Field):
		return status.WasFilled()
	case k.Field == order.Needed:
		return status.Pending() || c.ts.mentions("needed", "need time")
	}
	return slices.Contains(order.AskFields, k.Field)
}

// mayChange reports whether a cue is enough to change a value that is text. Little words mostly are not.
func (c *clause) mayChange(k syntax.Key, cue, value thing, isWeak bool) bool {
	isChange := c.verbAt >= 0 || c.ts.has(v.Renewal) || c.has("needed") || c.ts.has(v.Sooner)
	pending := c.first().Status.Pending()
	switch k.Field {
	case nil:
		return true
	case order.Deliver:
		isETA := cue.reads("at") && c.has("eta") && !c.ts.mentions("instead") // "1030 at the helibase"
		isRedirected := isChange && !isETA && !c.ts.at(c.placeOf(cue)-1).unknown() || cue.reads("to") && pending
		isInstead := c.ts.mentions("instead", "instead of", "rather than")
		isRenamed := (c.verbAt >= 0 || isInstead) && cue.reads("to") && value.unknown()
		return !isWeak && !cue.reads("going to") || value.is(v.Place) && isRedirected || isRenamed
	case order.From:
		return !isWeak && !cue.reads("per")
	case order.Description:
		return pending && !value.is(v.Place, v.Number, quantity) && !isWeak
	case order.Resource:
		return !isWeak || c.verbAt >= 0 && c.followsVerb(cue)
	}
	return !isWeak || k.Field == order.Route
}

// keyForChangedTime returns which time is being changed, if the clause says that one is.
func (c *clause) keyForChangedTime(t thing) string {
	if c.has("etd") && c.hasOpen("eta") {
		return "eta"
	}
	isChange := c.verbAt >= 0 || c.ts.has(v.Renewal, v.Later, v.Sooner, v.Future, former) || t.is(changed)
	mentions := func(key string) bool {
		return c.ts.some(func(cue thing) bool { return !cue.used && cue.means(v.Cue, key) && !cue.is(v.Link) })
	}
	switch status := c.first().Status; {
	case status.Pending() && c.verbAt < 0 && c.hasPassed(t) && !mentions("needed"):
	case status.Pending() && (isChange || mentions("needed") || c.has("deliver")) && !mentions("eta"):
		return "needed"
	case status == order.Filled && !c.hasPassed(t) && (isChange || mentions("eta") || c.shared.givesETAs):
		return "eta"
	case status == order.Tentative && isChange:
		return order.Planned.Key()
	}
	return ""
}

// takeChanges takes the changes that are not said as a value: a delay, a new type, and a last work day.
func (c *clause) takeChanges() {
	if c.first().Status == order.Filled {
		c.takeTrip()
	}
	c.takeDelay()
	c.takeLastDay()
	isChange := c.verbAt >= 0 || c.ts.has(v.Renewal) && !c.ts.has(v.Office, unit)
	if i := c.ts.find(typing); i >= 0 && c.first().Status.Pending() && isChange {
		for j, t := range c.ts { // the last is the new one, unless it is denied
			if t.free(typing) && !c.ts.at(j-1).is(v.Former) && !c.ts.at(j-2).is(v.Former) {
				i = j
			}
		}
		end := c.ts.skip(i+1, v.Kind)
		c.values[order.Description.Key()] = c.redescribed(c.ts[i:end])
		c.ts[i:end].use()
	}
}

// takeCorrectedName takes another name for the resource, from a clause that says that it corrects something.
func (c *clause) takeCorrectedName() {
	k, open := c.key(order.Resource.Key())
	isTravel := c.has("eta") || c.has("etd") || c.has("unit")
	if open && isTravel && c.first().Resource == "" && c.first().Status.Assigned() &&
		(c.mixedCase || c.ts.mean(v.Kind, string(c.letter()))) {
		c.takeName(k) // which is owed
		return
	}
	corrects := c.verbAt >= 0 || c.ts.has(v.Retraction, former) || c.ts.mentions("actually")
	if !open || !corrects {
		return
	}
	swapsPerson := c.letter() == order.Overhead && c.ts.mentions("swap", "in place of")
	for _, start := range c.nameStarts() {
		run := c.ts[start:c.nameEnd(k, start)]
		isPerson := swapsPerson && len(run) == 2 && c.isProper(run[1])
		if (c.namesResource(run.String()) || isPerson) && run.some(c.isNew) {
			c.giveText(k, run)
			return
		}
	}
}

// redescribed returns a new description, in which a type alone takes the place of the old type.
func (c *clause) redescribed(run things) string {
	if len(run) > 1 || !run[0].is(typing) || len(c.numbers) == 0 {
		return run.value()
	}
	old := c.scan(c.first().Description)
	if i := old.find(typing); i >= 0 {
		old[i].text = run[0].text
		return old.String()
	}
	return run.String() + " " + old.String()
}

func (c *clause) takeDelay() {
	i := c.ts.find(v.Span)
	cue := c.ts.find(v.Later, v.Sooner)
	if i < 0 || cue < 0 || c.ts.has(v.Clock) || len(c.numbers) > 1 || c.ts.at(i+1).reads("out") {
		return
	}
	r := c.first()
	key := "eta"
	was := r.ETA
	if r.Status.Pending() {
		key = "needed"
		was = r.Needed
	}
	if _, ok := c.key(key); !ok || was.IsZero() {
		return
	}
	shift := c.ts[i].span()
	if c.ts[cue].is(v.Sooner) {
		shift = -shift
	}
	c.values[key] = c.show(was.Add(shift))
	c.ts[i].used = true
	c.ts[cue].used = true
	c.ts.useBefore(i, v.Link, v.Cue)
}

// takeLastDay gives an assignment the length that ends it on a day. It starts on its arrival, unless that is known.
func (c *clause) takeLastDay() {
	cue := slices.IndexFunc(c.ts, func(t thing) bool { return t.free(v.Cue) && t.means(v.Cue, "last_day") })
	r := c.first()
	if cue < 0 || !r.Status.Assigned() || c.factAfter(cue, v.Day) < 0 {
		return
	}
	at := c.factAfter(cue, v.Day)
	last := c.dayOf(c.ts[at])
	first := r.FirstDay
	if first.IsZero() {
		first = last.AddDays(1 - int(c.fire.Record().Length))
		if !r.ArrivedAt.IsZero() {
			first = miltime.DateOf(r.ArrivedAt.In(c.zone()))
		}
		c.values[order.FirstDay.Key()] = first.String()
	}
	days := last.Start(c.zone()).Sub(first.Start(c.zone())).Round(miltime.Day) / miltime.Day
	c.values[order.Length.Key()] = fmt.Sprint(int(days) + 1 - r.Extension)
	c.ts[cue : at+1].use()
}

// mayBeQuantity reports whether what looks like a supply's new time could be its new quantity: "bump S-1 to 1200".
func (c *clause) mayBeQuantity(t thing) bool {
	return t.is(v.Number) && c.hasOpen("qty") && !c.ts.has(v.Later, v.Sooner, v.Day) && !c.ts.mentions("move", "moved")
}
