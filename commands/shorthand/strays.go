package shorthand

import (
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// strays returns each name that no cue has led to and no key has taken. Such a name may matter.
func (c *clause) strays() []mention {
	var found []mention
	ts := c.ts
	for start := 0; start < len(ts) && len(found) < mostNames; start++ {
		end := start
		for c.isNameWord(ts.at(end)) || ts.at(end).text == "." && ts.at(end-1).free(v.Honorific) && end > start {
			end++
		}
		if who := ts[start:end]; who.some(thing.unknown) && who.some(c.isNew) && len(who) <= 4 {
			found = append(found, c.mentionOf(who, start))
		}
		start = end
	}
	return list.Filter(found, func(m mention) bool {
		return m.standsAlone || m.speaks || c.isPlainlyName(m) || c.tookOrder(m)
	})
}

func (c *clause) isNameWord(t thing) bool {
	isCode := c.mixedCase && t.shouted() || hasDigit(t)
	isFirm := t.is(named) && t.reads("a-1", "a1")
	return !t.used && (t.is(v.Honorific) || isFirm || t.unknown() && c.isProper(t) && !isCode)
}

// isPlainlyName reports whether capitals or a title show some words to be a name, wherever they stand.
func (c *clause) isPlainlyName(m mention) bool {
	startsSentence := m.before.is(edge, slash, stop, colon) || m.before.text == "."
	return m.who.has(v.Honorific) || c.mixedCase && (len(m.who) > 1 || !startsSentence)
}

// takeStrays gives a stray name to the key that lacks one, and asks if two keys do.
func (c *clause) takeStrays() {
	person, ok := c.personKey()
	if !ok {
		return
	}
	for _, m := range c.strays() {
		given := c.values[person.Name]
		isWhere := m.before.reads("at", "in", "near", "of", "on") ||
			c.ts.at(m.end).is(v.Geography, v.Place, v.Kind, v.Office)
		isTitled := m.who.has(v.Honorific) || c.ts.at(c.ts.skipBack(m.start-1, pause)).is(v.Title)
		isWho := m.speaks || isTitled || m.before.reads("called", "phoned") || c.tookOrder(m)
		switch {
		case isWhere, c.describesItem(m), m.before.reads("says", "said"):
		case c.hasOpen("deliver") && (c.isKnownPlace(m.who) || c.standsBeforeRequester(m)):
			c.values["deliver"] = m.who.String()
			m.who.use()
		case given != "" && !c.namesSomeone(given) && (isWho || m.standsAlone || person.Name == "whom"):
			c.giveSpeaker(person, m.who)
			c.values[person.Name] += ", " + given
		case given == "" && (isWho || c.signsOff(m)):
			c.giveSpeaker(person, m.who)
		case m.standsAlone && c.is(report.CommandNew) && !c.heads && c.hasOpen("deliver"):
			c.askWhoOrWhere(m.who)
		}
	}
}

// tookOrder reports whether a name is of who took a request at the office that it was placed with.
func (c *clause) tookOrder(m mention) bool {
	return c.is(commandPlace) && c.has(c.command.Arg.Name) && (c.mixedCase || m.before.reads("to"))
}

// standsBeforeRequester reports whether a name is between an order's time and who asked, where its place is typed.
func (c *clause) standsBeforeRequester(m mention) bool {
	return m.before.is(v.Clock) && c.ts.at(m.end).reads("per")
}

// signsOff reports whether a name that stands alone can only be a person's, and not a place or the whole reason.
func (c *clause) signsOff(m mention) bool {
	isReason := takesReason(c.command) && !c.is(report.CommandNew) && len(c.ts.runs()) == 1 &&
		len(c.ts.runs()[0]) == len(m.who)
	return c.mixedCase && m.standsAlone && (len(m.who) > 1 || !c.hasOpen("deliver") && !isReason)
}

// personKey returns the key for the person that a name in the clause most likely is.
func (c *clause) personKey() (syntax.Key, bool) {
	for _, name := range []string{"whom", "from", "by", syntax.KeyWith.Name} {
		if k, ok := c.command.Key(name); ok && k.Holds == syntax.Person {
			return k, !c.is(commandEdit) && !c.is(commandFill)
		}
	}
	return syntax.Key{}, false
}

// describesItem reports whether a name may be what is ordered, or a part of that.
func (c *clause) describesItem(m mention) bool {
	start, end := c.ts.phrase(m.start)
	isApart := m.before.used || m.speaks || !c.ts[start:end].has(v.Kind, nfes, quantity)
	return c.is(report.CommandNew) && !c.heads && (!isApart || !c.ts.has(v.Kind) || m.before.is(v.With))
}

// namesSomeone reports whether a value has a name of its own, as "Ops" and "the incident" have not.
func (c *clause) namesSomeone(value string) bool { return c.scan(value).some(thing.unknown) }

// isKnownPlace reports whether some words start the name of the incident's base, as its town does.
func (c *clause) isKnownPlace(name things) bool {
	return strings.HasPrefix(v.Fold(c.fire.Record().Location)+" ", v.Fold(name.String())+" ")
}

func (c *clause) askWhoOrWhere(name things) {
	text := name.String()
	ways := []message.Values{{"from": text}, {"deliver": text}, {syntax.KeyNote.Name: text}}
	if c.has("from") {
		ways = ways[1:]
	}
	c.vary("What is "+words.Quote(text)+"?", ways...)
	name.use()
}
