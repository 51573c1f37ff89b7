package shorthand

import (
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// speakerKeys are those that can take who spoke, the most telling first.
var speakerKeys = []string{"by", "from", syntax.KeyWith.Name}

// takeSpeaker takes the office or the person that the news came from: "ONCC UTF", "Dana says", "placed NICC Kass".
func (c *clause) takeSpeaker() {
	for _, name := range speakerKeys {
		k, open := c.key(name)
		isRequester := name == "from"
		if !open || c.is(commandEdit) && isRequester || c.is(report.CommandNew) && !isRequester {
			continue
		}
		for _, start := range c.nameStarts() {
			if who := c.speakerAt(k, start); len(who) > 0 {
				c.giveSpeaker(k, who)
				break
			}
		}
	}
}

// mention is some words that may be who spoke, and what stands round them.
type mention struct {
	who           things
	start, end    int
	before, after thing // the second past any filler
	isSubject     bool  // of the clause's verb
	isPerson      bool
	speaks        bool
	standsAlone   bool
}

// speakerAt returns the speaker that starts at a place, if one does.
func (c *clause) speakerAt(k syntax.Key, start int) things {
	who := c.ts[start:c.nameEnd(k, start)]
	if !who.some(c.isNew) {
		return nil
	}
	m := c.mentionOf(who, start)
	switch {
	case k.Holds == syntax.Office:
		return onlyIf(who, c.isSpeakingOffice(m))
	case !m.isPerson:
		return nil
	case c.is(report.CommandNew):
		return onlyIf(who, !who.has(v.Kind) && (m.speaks || c.signsOrder(m)))
	case k.Name != syntax.KeyWith.Name:
		return onlyIf(who, m.speaks || m.isSubject || who.has(v.Title) && m.standsAlone)
	}
	isGiven := m.standsAlone || m.before.reads("to") && c.ts.at(m.end).used
	tookIt := c.command.Step == order.Place && isGiven && len(who) <= 3
	return onlyIf(who, !who.has(v.Kind) && (m.speaks || tookIt) && c.values["by"] != who.String())
}

func (c *clause) mentionOf(who things, start int) mention {
	ts := c.ts
	end := start + len(who)
	next := end
	for ts.at(next).is(v.Filler) && !ts[next].is(v.Speaks) || ts.at(next).used && next != c.verbAt {
		next++
	}
	before := ts.at(start - 1)
	after := ts.at(next)
	asks := asksFor(after) && !after.is(v.Cue) && (start < c.verbAt || after.reads("requesting"))
	owns := who.last().possessive() && ts.at(end).reads("list", "ask", "order", "request", "word", "call")
	opens := before.used || before.is(breaks...) || before.is(v.With)
	closes := ts.at(end).used || ts.at(end).is(breaks...)
	return mention{
		who:         who,
		start:       start,
		end:         end,
		before:      before,
		after:       after,
		isSubject:   next == c.verbAt,
		isPerson:    who.has(v.Title, v.Honorific) || c.isProper(who[0]) && !who.has(v.Geography, v.Place),
		speaks:      ts.at(end).is(v.Speaks, v.Bidding) || after.is(v.Speaks, v.Bidding) || asks || owns,
		standsAlone: opens && closes || before.text == "(" && ts.at(end).text == ")",
	}
}

// isSpeakingOffice reports whether an office is the one that gave the news, and is not part of the reason.
func (c *clause) isSpeakingOffice(m mention) bool {
	startsPhrase := m.before.is(breaks...) || m.before.is(slash)
	isSubject := m.isSubject || m.after.is(v.Hint, v.Negation) && startsPhrase
	isSource := m.before.reads("from") && c.ts.at(m.start-2).used ||
		m.speaks && !c.ts.has(v.Office, unit) && !c.mixedCase
	switch {
	case m.who[0].reads("national", "region", "state", "gacc"):
		return false
	case !m.who.has(v.Office, unit):
		return (isSubject || isSource) && c.isProper(m.who[0]) && len(m.who) <= 2
	}
	stands := m.before.used || m.before.is(edge, slash, pause) || m.before.reads("at", "from") && m.start < c.verbAt
	return stands || m.speaks || isSubject || isSource
}

// signsOrder reports whether a name that nothing leads to is who asked for an order.
func (c *clause) signsOrder(m mention) bool {
	ts := c.ts
	switch {
	case ts[m.end:].mentions("requesting", "asking", "is asking"): // someone else did
		return false
	case ts.at(m.end).reads("order", "request"):
		return true
	case !ts[:m.start].has(v.Kind) || len(m.who) > 3:
		return false
	case m.standsAlone && m.before.is(breaks...) && c.has("deliver"):
		return true
	}
	isLast := len(ts[m.end:].trimmed()) == 0 && c.has("needed") && ts.at(ts.skipBack(m.start-1, padding...)).used
	return isLast && (m.who.has(v.Title) || m.before.reads("for"))
}

// giveSpeaker gives a key who spoke, and accounts for the word that said so.
func (c *clause) giveSpeaker(k syntax.Key, who things) {
	end := c.placeOf(who[0]) + len(who)
	c.giveText(k, who)
	if who.last().possessive() {
		c.values[k.Name] = strings.TrimRight(strings.TrimSuffix(c.values[k.Name], "s"), "'’")
		c.ts[end:min(end+1, len(c.ts))].use()
		return
	}
	next := c.ts.skip(end, v.Filler)
	said := c.ts.at(next)
	isReason := said.is(v.Negation) || said.means(v.Hint, c.command.Name) || said.means(v.Hint, commandCancel)
	if said.is(v.Speaks) && !isReason {
		c.ts[end : next+1].use()
	}
}
