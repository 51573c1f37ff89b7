package shorthand

import (
	"cmp"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// checkOffice puts right an office that is only who was spoken to, and offers the next in turn if none is named.
func (c *clause) checkOffice() {
	office := c.command.Arg
	given := c.values[office.Name]
	if next := c.nextOffice(); given == "" && next != "" {
		c.vary("With which office?", message.Values{office.Name: string(next)})
	}
	named := c.ts.find(v.Office, unit)
	if given == "" || named < 0 || c.has(syntax.KeyWith.Name) || c.scan(given).has(v.Office, unit) {
		return
	}
	start := named
	for c.isNameWord(c.ts.at(start - 1)) {
		start--
	}
	if named < c.verbAt {
		c.values[syntax.KeyWith.Name] = given
		c.giveText(office, c.ts[start:c.ts.skip(named, v.Office, unit)])
	}
}

func (c *clause) nextOffice() order.Unit {
	if next := c.fire.Record().NextOffice; next != nil {
		return next(c.requests()...)
	}
	return ""
}

// takeSharedOffice gives a UTF that names no office to the one that the message began by speaking for.
func (c *clause) takeSharedOffice() {
	if c.hasOpen("by") {
		c.values["by"] = c.shared.office
	}
}

// speakingOffice returns the office that a message's news comes from, if it starts by naming one.
func speakingOffice(ts things) string {
	office := ts.at(ts.skip(0, slash, v.Filler, v.Link, v.Cue, v.Verb, fire, v.Speaks))
	if !office.is(v.Office, unit) || !isAbbreviated(office) {
		return ""
	}
	return cmp.Or(office.as(unit), office.text)
}

// isNamedOffice reports whether a word tells an office from others, as "the GACC" does not.
func isNamedOffice(t thing) bool {
	return t.unknown() || t.is(v.Office, unit) && !t.reads("gacc", "the gacc", "region")
}
