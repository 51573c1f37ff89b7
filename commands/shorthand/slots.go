package shorthand

import (
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// fill gives each of the command's keys the thing that is its value, the most clearly marked first.
func (c *clause) fill() *clause {
	judge := judgementOf(c.command.Name)
	c.mendLabels()
	c.takeLabelledProse()
	c.setAsideRemarks()
	if judge.before != nil {
		judge.before(c)
	}
	c.takeCuedFacts()
	c.takeSetValues()
	c.takeCuedText()
	c.takeBareFacts()
	c.takeArgument()
	if judge.after != nil {
		judge.after(c)
	}
	c.takeSpare()
	return c
}

// judgement is what the reader knows of one command beyond its keys. Most commands need none.
type judgement struct{ before, after func(*clause) }

func judgementOf(command string) judgement {
	switch command {
	case report.CommandNew:
		return judgement{after: (*clause).takeItem}
	case commandPlace:
		return judgement{after: (*clause).checkOffice}
	case commandUTF:
		return judgement{after: (*clause).takeSharedOffice}
	case commandReorder:
		return judgement{after: (*clause).askWhenNeeded}
	case commandFill:
		return judgement{before: (*clause).takeTrip, after: (*clause).checkFill}
	case commandEdit:
		return judgement{before: (*clause).takeChanges, after: (*clause).takeCorrectedName}
	case commandTentative:
		return judgement{before: (*clause).takePlan, after: (*clause).checkPlan}
	case commandRelease:
		return judgement{before: (*clause).takeTrip, after: (*clause).takeHome}
	case commandReassign:
		return judgement{before: (*clause).takeDestination}
	case commandLeg:
		return judgement{before: (*clause).takeLeg}
	}
	return judgement{}
}

// open reports whether a key can still take a value.
func (c *clause) open(k syntax.Key) bool {
	return c.values[k.Name] == "" && !k.FormOnly && (!c.is(commandEdit) || c.reaches(k))
}

// key returns the command's open key of a name.
func (c *clause) key(name string) (syntax.Key, bool) {
	k, ok := c.command.Key(name)
	return k, ok && c.open(k)
}

func (c *clause) hasOpen(name string) bool {
	_, open := c.key(name)
	return open
}

// keysCued returns the open keys that the thing at a place leads to.
func (c *clause) keysCued(i int) []syntax.Key {
	t := c.ts[i]
	if t.used || !t.is(v.Cue) && !c.ts.labels(i) {
		return nil
	}
	endsVerb := c.ts.at(i-1).means(v.Verb, commandFill) && (t.is(v.With) || t.reads("by"))
	if endsVerb && c.is(commandFill) && c.ts.labels(i) {
		return list.Filter([]syntax.Key{c.command.Arg}, c.open) // "Filled by:"
	}
	k, isKey := c.command.Key(v.Fold(t.text))
	if isKey && c.ts.labels(i) && (c.open(k) || k.Name == syntax.KeyArrived.Name) {
		return []syntax.Key{k}
	}
	return c.keysThat(func(k syntax.Key) bool { return t.means(v.Cue, c.cueOf(k)) && c.open(k) })
}

func (c *clause) keysThat(suit func(syntax.Key) bool) []syntax.Key {
	var keys []syntax.Key
	for k := range c.command.AllKeys() {
		if suit(k) {
			keys = append(keys, k)
		}
	}
	return keys
}

// cueOf returns the name under which the vocabulary lists a key's cues.
func (c *clause) cueOf(k syntax.Key) string {
	if k.Field == order.Planned {
		return "etd"
	}
	return strings.TrimPrefix(k.Name, "release_")
}

// takeSetValues takes the phrases that are a key and its value in one, such as "night shift".
func (c *clause) takeSetValues() {
	for i, t := range c.ts {
		name, value, ok := strings.Cut(t.as(v.Value), ": ")
		if !ok {
			continue
		}
		denied := c.ts.at(i-1).is(v.Negation) || c.ts.at(i-1).reads("an", "a") && c.ts.at(i-2).is(v.Negation)
		if k, ok := c.key(name); ok && !t.used && !denied && !c.ts.labels(i) {
			c.values[k.Name] = value
			c.ts[i].used = !t.isPhrase() || k.Field != nil || k.Holds == syntax.Code
			c.ts.useBefore(i, v.Link)
		}
	}
}
