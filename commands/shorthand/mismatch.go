package shorthand

import (
	"errors"
	"fmt"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// readUnfit is for a command that its requests cannot take as they stand. It may be for
// another fire's, or a step may have gone unrecorded. If not, the desk says why it cannot be done.
func (c *clause) readUnfit(attempt *clause) reading {
	r := c.first()
	asked := reading{doubts: []string{fmt.Sprintf("%s is %s.", r.Number, r.Status.Word())}}
	meant := attempt.result()
	asked.options = c.atOtherFires(attempt)
	switch step := attempt.command.Step; {
	case r.Status.Pending() && r.Status != order.Proposed && follows(c.spec(commandFill), attempt.command):
		fill := c.draft(commandFill, asOf(meant.options[0]))
		asked.options = append(asked.options, slices.Concat([]draft{fill}, meant.options[0]))
		if step == order.Release {
			asked.options = slices.Insert(asked.options, 0, []draft{c.draft(commandCancel, nil)})
		}
	case step == order.Cancel && r.Status.Assigned():
		note := message.Values{"note": attempt.values[attempt.command.Arg.Name]}
		asked.options = append(asked.options, []draft{c.draft(commandRelease, note)})
	case step == order.Kill && r.Status == order.Filled:
		attempt.command = c.spec(commandCancel)
		return attempt.result()
	case step == order.Approve || step == order.Deny:
		return sure(c.kept())
	}
	if len(asked.options) == 0 {
		return sure(meant.options[0]...)
	}
	return c.orKept(asked)
}

// atOtherFires reads the clause as being about the same numbers on each other fire where it fits.
func (c *clause) atOtherFires(attempt *clause) [][]draft {
	var options [][]draft
	for _, f := range c.Fires[:min(len(c.Fires), 2*mostChoices)] {
		there := *attempt
		there.fire = f
		if f != c.fire && !c.namesFire && len(there.missing()) == 0 && there.fit(attempt.command) == advances {
			there.after = nil
			options = append(options, there.result().options[0])
		}
	}
	return options
}

// readRepeat is for a step that has been taken. It may supply what is owed, or change a value.
func (c *clause) readRepeat(attempt *clause) reading {
	edit := message.Values{}
	conflicts := false
	for k := range attempt.command.AllKeys() {
		value := attempt.values[k.Name]
		if k.Field == nil || value == "" {
			if _, shared := c.spec(commandEdit).Key(k.Name); shared && value != "" {
				edit[k.Name] = value
			}
			continue
		}
		edit[k.Field.Key()] = value
		r := *c.first()
		if details, err := r.Read(order.Typed{k.Field: value}, c.times(c.fire)); err == nil {
			_, differs := errors.AsType[*order.ConflictError](r.Complete(details))
			conflicts = conflicts || differs
		}
	}
	if relay := c.spec(report.CommandRelay); attempt.addsNothing() && c.fit(relay) == advances {
		attempt = c.as(relay, attempt.verbAt).fill() // "C-2 fill to the helibase"
		attempt.doubt(fmt.Sprintf("%s is already filled. Was that relayed?", c.first().Number))
	}
	if !conflicts {
		return c.orKept(attempt.result())
	}
	corrects := c.ts.has(v.Renewal) || c.ts.mean(v.Verb, commandEdit)
	if (corrects || attempt.command.Name == commandTentative) && len(attempt.doubts) == 0 {
		return sure(c.draft(commandEdit, edit))
	}
	r := c.first()
	asked := reading{
		doubts:  []string{fmt.Sprintf("%s is already %s, with other details.", r.Number, r.Status.Word())},
		options: append(c.atOtherFires(attempt), []draft{c.draft(commandEdit, edit)}),
	}
	return c.orKept(asked)
}

// addsNothing reports whether a fill has only spare words, and someone that it went to.
func (c *clause) addsNothing() bool {
	hasValue := list.Any(c.command.AllKeys(), func(k syntax.Key) bool { return k.Field != nil && c.has(k.Name) })
	return c.is(commandFill) && !hasValue && c.ts.at(c.verbAt+1).reads("to")
}

// readUnseen is for requests that the desk does not have, which were most likely made in IROC.
func (c *clause) readUnseen(missing order.Numbers) reading {
	verbs := c.candidates(v.Verb)
	takeIn := c.draft(commandTakeIn, nil)
	takeIn.numbers = missing
	if len(verbs) > 0 && verbs[0].spec == takeIn.spec {
		return sure(c.as(takeIn.spec, verbs[0].at).fill().result().options[0]...)
	}
	var others [][]draft
	if len(verbs) > 0 {
		others = c.atOtherFires(c.as(verbs[0].spec, verbs[0].at).fill())
	}
	first := []draft{takeIn}
	c.move(c.fire, missing, order.Open)
	if len(verbs) > 0 && c.fit(verbs[0].spec) == unfit || len(verbs) == 0 && c.givesOnlyTravel() {
		fill := c.draft(commandFill, nil)
		fill.numbers = missing
		first = append(first, fill)
		c.move(c.fire, missing, order.Filled)
	}
	r := c.readAction()
	if r.certain() && r.options[0][0].spec.Name == report.CommandShow {
		return r
	}
	for i, option := range r.options {
		for j := range first {
			first[j].values = asOf(option)
		}
		r.options[i] = slices.Concat(first, option)
	}
	if c.fire.Record().IROCNumbers {
		return r
	}
	unseen := fmt.Sprintf("%s has no %s. If IROC made it, take it in.", c.fire.Name, missing)
	r.doubts = append([]string{unseen}, r.doubts...)
	r.options = slices.Concat(r.options[:min(len(r.options), 1)], others, r.options)
	return r
}

// asOf gives a step that went unrecorded the time of the one that follows it, by which it had been taken.
func asOf(next []draft) message.Values {
	return message.Values{syntax.KeyAt.Name: next[0].values[syntax.KeyAt.Name]}
}

// givesOnlyTravel reports whether the clause has an ETA and no name, as news of a resource on its way does.
func (c *clause) givesOnlyTravel() bool { return c.ts.mentions("eta") && !c.ts.some(thing.unknown) }
