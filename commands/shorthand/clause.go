package shorthand

import (
	"maps"
	"slices"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// The commands that the reader has some judgement of, beyond their keys.
const (
	commandPlace     = "order place"
	commandFill      = "order fill"
	commandDepart    = "order depart"
	commandArrive    = "order arrive"
	commandCancel    = "order cancel"
	commandKill      = "order kill"
	commandExtend    = "order extend"
	commandUTF       = "order utf"
	commandEdit      = "order edit"
	commandNote      = "order note"
	commandUndo      = "order undo"
	commandHandoff   = "shift handoff"
	commandReorder   = "order reorder"
	commandTentative = "order tentative"
	commandRelease   = "order release"
	commandReassign  = "order reassign"
	commandLeg       = "order leg"
	commandTicket    = "order ticket"
	commandTakeIn    = "order take-in"
	commandList      = "order list"
	commandFind      = "order find"
	commandLog       = "log"
)

// clause is a part of a message that says one thing, on its way to being read as one command.
type clause struct {
	*scene
	shared sharing
	ts     things

	fire       *Fire
	namesFire  bool
	fireUnsure bool // the word that names it may be part of a name
	numbers    order.Numbers
	fault      error // in how it names them

	command  *syntax.Spec
	verbAt   int // -1 if the verb is implied
	values   message.Values
	heads    bool // it gives values to a list of orders, and is none itself
	cued     bool // a cue led to the argument
	spare    []string
	preamble int // how many words before the verb say something that no key has taken
	doubts   []string
	variants []message.Values // that differ in what is in doubt
	after    []draft          // what else the clause does
}

func (s *scene) newClause(ts things, shared sharing) *clause {
	c := &clause{scene: s, shared: shared, ts: slices.Clone(ts), fire: shared.fire, verbAt: -1}
	c.takeFire()
	if at := c.ts.find(fire, elsewhere); at >= 0 && !c.ts[:at].has(request) && len(c.byResource()) == 1 {
		c.numbers = c.byResource() // the number that follows is the other incident's
		return c
	}
	c.takeSubject()
	return c
}

// as returns a copy of the clause, to be read as one command.
func (c *clause) as(command *syntax.Spec, verbAt int) *clause {
	attempt := *c
	attempt.ts = slices.Clone(c.ts)
	attempt.doubts = slices.Clone(c.doubts)
	attempt.command = command
	attempt.verbAt = verbAt
	attempt.values = message.Values{}
	for i, t := range attempt.ts {
		saysAgain := command != nil && t.means(v.Verb, command.Name) && !t.is(v.Cue, v.Kind) && command.Step != nil
		attempt.ts[i].used = t.used || i == verbAt || saysAgain
	}
	return &attempt
}

// placeOf returns where one of the clause's things is.
func (c *clause) placeOf(t thing) int {
	i, _ := slices.BinarySearchFunc(c.ts, t.start, func(other thing, start int) int { return other.start - start })
	return i
}

// has reports whether a key has been given a value.
func (c *clause) has(key string) bool { return c.values[key] != "" }

// is reports whether the clause is being read as a command.
func (c *clause) is(command string) bool { return c.command.Name == command }

func (c *clause) letter() order.Letter { return c.first().Number.Letter() }

func (c *clause) doubt(question string) { c.doubts = append(c.doubts, question) }

// vary gives each way of reading the clause its own values.
func (c *clause) vary(question string, ways ...message.Values) {
	c.doubt(question)
	if len(c.variants) == 0 {
		c.variants = []message.Values{{}}
	}
	var varied []message.Values
	for i := range max(len(ways), len(c.variants)) {
		values := maps.Clone(nth(c.variants, i))
		maps.Copy(values, nth(ways, i))
		varied = append(varied, values)
	}
	c.variants = varied
}

func (c *clause) draft(command string, values message.Values) draft {
	return draft{spec: c.spec(command), fire: c.fire, numbers: c.numbers, values: values}
}

// result returns the clause's reading as its command.
func (c *clause) result() reading {
	r := reading{doubts: c.doubts}
	for i := range max(len(c.variants), 1) {
		values := maps.Clone(c.values)
		if len(c.variants) > 0 {
			maps.Copy(values, c.variants[i])
		}
		r.options = append(r.options, append([]draft{c.draft(c.command.Name, values)}, c.after...))
	}
	return r
}

// kept returns the clause as it was typed, as a note on its requests or else in the desk log.
func (c *clause) kept() draft {
	ts := c.ts[c.ts.skip(0, slash, stop, pause, v.Also):]
	for ts.at(len(ts)-1).is(stop, pause) && len(ts) > 1 {
		ts = ts[:len(ts)-1]
	}
	if len(c.numbers) == 0 || len(c.missing()) > 0 {
		d := c.draft(commandLog, message.Values{"text": ts.String()})
		d.numbers = nil
		return d
	}
	if lead := ts.skip(0, request, v.Also, pause, colon); ts[0].is(request) && lead < len(ts) {
		ts = ts[lead:]
	}
	return c.draft(commandNote, message.Values{"text": ts.String()})
}

// orKept adds to a reading that is in doubt the choice of keeping the words as a note.
func (c *clause) orKept(r reading) reading {
	if !r.certain() {
		r.options = append(r.options[:min(len(r.options), mostChoices-1)], []draft{c.kept()})
	}
	return r
}

// isNews reports whether a word tells of a step that a request has taken.
func (c *clause) isNews(t thing) bool {
	spec := c.spec(t.as(v.Verb))
	return spec != nil && spec.Step != nil && !t.used
}

// isHeading reports whether the clause only gives what the others share.
func (c *clause) isHeading() bool {
	if len(c.numbers) > 0 || c.isQuestion() || c.isOrder() || c.tellsOfHarm() {
		return false
	}
	if !c.Thread.IsZero() && c.ts.has(v.Verb) && !c.ts.trimmed().at(1).is(edge) && len(c.shared.numbers) == 0 {
		return false // it is news of the thread's request
	}
	return len(c.shared.numbers) == 0 && len(c.byResource()) == 0 || !c.ts.has(v.Verb, v.Hint)
}

// headingVerb returns the command that a heading such as "fills:" gives the lines below it.
func (c *clause) headingVerb() *syntax.Spec {
	if i := slices.IndexFunc(c.ts, c.isNews); i >= 0 && !c.ts.has(hedges...) {
		return c.spec(c.ts[i].as(v.Verb))
	}
	return c.shared.verb
}

// dayToCome returns the day that the clause names apart from any time, if that is after today.
func (c *clause) dayToCome() things {
	if !c.hasLaterDay() {
		return nil
	}
	return things{c.ts[c.ts.find(v.Day)]}
}

// takeHeadingDay gives the clause its heading's day, unless it names one.
func (c *clause) takeHeadingDay() {
	isDated := func(t thing) bool { return t.is(v.Day) || strings.Contains(t.as(v.Clock), "-") }
	if !c.ts.some(isDated) {
		c.ts = slices.Concat(c.shared.day, c.ts)
	}
}

func (c *clause) tellsOfHarm() bool { return c.words.TellsOfHarm(c.ts.String()) }
