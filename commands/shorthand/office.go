package shorthand

import (
	"cmp"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// readOffice reads a message that starts with a command on no request, such as /briefing or /incident new.
func (s *scene) readOffice(ts things) (reading, bool) {
	at := ts.skip(0, slash)
	first := ts.at(at)
	spec := s.spec(first.as(v.Verb))
	if own, ok := s.grammar.Named(v.Fold(first.text)); ok && spec == nil && Reads(own) {
		spec = own
	}
	if spec == nil || spec.Group() == s.spec(report.CommandNew).Group() {
		return reading{}, false
	}
	if ts.at(at+1).is(request) && spec.Name != commandLog {
		return reading{}, false
	}
	isSlash := ts[0].text == "/"
	if spec.Name == commandLog {
		return s.readLog(ts[at+1:]), isSlash || !ts.has(request)
	}
	if !isSlash && ts.has(request, v.Kind) && spec.Name != commandHandoff {
		return reading{}, false
	}
	c := &clause{scene: s, shared: sharing{fire: s.Here}, ts: slices.Clone(ts), fire: s.Here}
	c = c.as(spec, at)
	if spec.Name == "incident open" {
		c.takeHeader()
	} else if spec.Scope != syntax.NoIncident {
		c.takeFire()
	}
	c.fill()
	if pause := ts.find(breaks...); spec.Name == commandHandoff && len(c.spare) > 0 && pause >= 0 && !ts.has(colon) {
		c.values[syntax.KeyNote.Name] = ts[pause+1:].String() // word for word
	}
	return c.result(), true
}

// takeHeader takes a new incident's number and name, in either order.
func (c *clause) takeHeader() {
	c.takeCuedText()
	if i := c.ts.find(elsewhere); i >= 0 {
		c.ts[i].used = true
		if runs := c.ts.runs(); len(runs) > 0 {
			c.values[c.command.Arg.Name] = c.ts[i].text + " " + runs[0].String()
			runs[0].use()
		}
	}
}

// readLog reads an entry for the desk log.
func (s *scene) readLog(ts things) reading {
	there := cmp.Or(s.fireOfEntry(ts), s.Here)
	rest := ts.skip(0, v.Link, v.Filler, fire, v.Incident)
	if there != s.Here && ts[:rest].has(fire) && ts.at(rest).is(colon, pause) {
		ts = ts[rest+1:]
	}
	return sure(draft{spec: s.spec(commandLog), fire: there, values: message.Values{"text": ts.String()}})
}

// fireOfEntry returns the fire that heads an entry for the log, or that it ends by being for, if any.
func (s *scene) fireOfEntry(ts things) *Fire {
	end := len(ts) - 1
	for ts.at(end).is(v.Incident, pause) && !ts.at(end).is(fire) {
		end--
	}
	there := s.fireOf(ts.at(ts.skip(0, v.Link, v.Filler)))
	if there == nil && ts.at(end-1).reads("on", "for", "the") {
		return s.fireOf(ts.at(end))
	}
	return there
}

// isForOffice reports whether a message starts with a slash command that is on no request, or a slip for one.
// The strict language says best what is wrong with those.
func isForOffice(message string) bool {
	first, rest := words.First(message)
	name, slashed := strings.CutPrefix(words.Lower(first), "/")
	near, ok := words.Nearest(name, syntax.GroupNames())
	second, _ := words.First(rest)
	isOnRequests := slices.Contains([]string{"order", "utf", "demob"}, near) || order.LooksLikeNumber(second)
	return slashed && ok && !isOnRequests
}
