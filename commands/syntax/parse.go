package syntax

import (
	"strings"
	"unicode/utf8"

	"dispatchbot/commands/report"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// MaxLine is the most characters that a command may have.
const MaxLine = 4000

// CheckLength refuses text that is too long to be a command.
func CheckLength(text string) error {
	if n := utf8.RuneCountInString(text); n > MaxLine {
		return refusal.New("That is %d characters, and a command can have at most %d. "+
			"Split it, or put long text in the request's thread.", n, MaxLine)
	}
	return nil
}

// line is a typed line, part read.
type line struct {
	group    string
	requests string // that stood before the verb
	rest     string
	thread   Thread
}

// Parse reads a typed line. In a request's thread, its number can be left out.
func (g Grammar) Parse(text string, thread Thread) (Call, error) {
	if err := CheckLength(text); err != nil {
		return Call{}, err
	}
	group, rest, err := splitGroup(text)
	if err != nil {
		return Call{}, err
	}
	first, topic := words.First(rest)
	if words.Lower(first) == "help" && group != groupDispatch && (topic == "" || group == groupOrder) {
		return g.Parse("/dispatch help "+group+" "+topic, Thread{})
	}
	l := newLine(group, rest)
	l.thread = thread
	call, ok := g.takeVerb(&l)
	if !ok {
		return call, g.noSuchVerb(l)
	}
	if err := call.takeRequests(&l); err != nil {
		return call, err
	}
	if call.Spec.BlankKeys {
		err = call.readBlank(g.Aids, l.rest)
	} else {
		err = call.readKeys(l.rest)
	}
	return call, err
}

// Asks reports whether a line asks for a form. For most lines the verb is enough to tell.
func (g Grammar) Asks(text string) bool {
	group, rest, err := splitGroup(text)
	if err != nil {
		return false
	}
	l := newLine(group, rest)
	if call, ok := g.takeVerb(&l); !ok || !call.Action.Ask && !call.Spec.BlankKeys {
		return false
	}
	call, err := g.Parse(text, Thread{})
	return err == nil && call.Action.Ask
}

// ReplyLine returns the line that a command in a request's thread stands for, such
// as "fill Lassen IHC". It may name another request first, or be any other command.
func (g Grammar) ReplyLine(text string, thread Thread) string {
	first, _ := words.First(text)
	verb := strings.TrimPrefix(words.Lower(first), "/")
	spec, isVerb := g.Verb(groupOrder, verb)
	switch named, _ := leadingRequests(text, true); {
	case named != "" || isVerb && spec.Takes == NoRequests:
		text = "/order " + text
	case isVerb || !isGroup(verb) && verb != "help":
		text = "/order " + thread.Request + " " + strings.TrimPrefix(text, "/")
	}
	return text
}

// splitGroup takes off the slash command, and /dispatch where it stands before another.
func splitGroup(text string) (group, rest string, err error) {
	first, rest := words.First(text)
	group = strings.TrimPrefix(words.Lower(first), "/")
	if group == "help" || group == "?" {
		return groupDispatch, "help " + rest, nil
	}
	if !isGroup(group) {
		return "", "", noSuchGroup(text)
	}
	second, _ := words.First(rest)
	if group == groupDispatch && isGroup(strings.TrimPrefix(words.Lower(second), "/")) {
		return splitGroup(rest)
	}
	return group, rest, nil
}

func noSuchGroup(text string) error {
	first, _ := words.First(text)
	typed := strings.TrimPrefix(words.Lower(first), "/")
	if near, ok := words.Nearest(typed, GroupNames()); ok {
		return refusal.New("%s is not a command. Did you mean /%s?", words.Quote(first), near)
	}
	if order.LooksLikeNumber(typed) {
		rest := words.Clip(words.OneLine(strings.TrimPrefix(text, "/")), 60)
		return refusal.New("A command starts with its name. Did you mean /order %s?", rest)
	}
	return refusal.New("%s is not a command. Type /dispatch help to see them.", words.Quote(first))
}

func newLine(group, rest string) line {
	if group == groupUTF {
		return line{group: groupOrder, rest: "utf " + rest}
	}
	l := line{group: group, rest: rest}
	if group == groupOrder || group == groupConfirm {
		l.requests, l.rest = leadingRequests(rest, true)
	}
	return l
}

// takeVerb finds the command, and takes its verb off the line.
func (g Grammar) takeVerb(l *line) (Call, bool) {
	call := Call{Values: message.Values{}, Thread: l.thread}
	first, rest := words.First(l.rest)
	verb := strings.TrimRight(words.Lower(first), ",.")
	if l.group == groupOrder {
		verb = strings.TrimSuffix(verb, ":") // "/order C-4 note: called twice"
	}
	if spec, ok := g.Verb(l.group, verb); ok && verb != "" {
		l.rest = rest
		call.Spec = spec
		call.Action.Ask = rest == "" && spec.AsksBare
		return call, true
	}
	spec, ok := g.withoutVerb(*l)
	if !ok {
		return call, false
	}
	call.Spec = spec
	call.Action.Ask = spec.Name == report.CommandNew
	return call, true
}

// withoutVerb finds what a group does when the line has none of its verbs.
func (g Grammar) withoutVerb(l line) (*Spec, bool) {
	folded := words.Lower(l.rest)
	bare := folded == "" || strings.HasPrefix(folded, KeyInc.Name+":") || strings.HasPrefix(folded, KeyInc.Name+"=")
	switch spec, ok := g.Named(l.group); {
	case l.requests != "" && l.group != groupOrder:
		return nil, false
	case ok && (bare || spec.Arg.Name != ""):
		return spec, true
	case !bare:
		return nil, false
	case l.group != groupOrder:
		return g.Verb(l.group, DefaultVerb)
	case l.requests == "" && l.thread.Request == "":
		return g.Named(report.CommandNew)
	}
	return g.Named(report.CommandShow)
}

func (g Grammar) noSuchVerb(l line) error {
	if _, err := order.ParseNumbers(l.requests); l.requests != "" && err != nil {
		return err
	}
	first, more := words.First(l.rest)
	typed := words.Quote(first)
	choices := g.Verbs(l.group)
	if l.group == groupDispatch {
		choices = append(choices, GroupNames()...)
	}
	near, ok := words.Nearest(strings.TrimRight(words.Lower(first), ",."), choices)
	startsSentence := ok && len(strings.Fields(more)) > 2 && near[0] != words.Lower(first)[0] // "will take" is no kill
	if ok && !startsSentence {
		meant := words.Join(" ", l.group, l.requests, near)
		return refusal.New("%s is not something that /%s does. Did you mean /%s?", typed, l.group, meant)
	}
	if l.group == groupOrder && l.requests == "" && l.thread.Request == "" {
		return refusal.New("%s is neither a request number nor a verb. "+
			"To ask for something, start with /order new; for the rest, type /order help.", typed)
	}
	return refusal.New("%s is not something that /%s does. Type %s.", typed, l.group, words.Or(g.Verbs(l.group)))
}

// takeRequests finds the call's requests: before its verb, after it, or in its thread.
func (c *Call) takeRequests(l *line) error {
	switch {
	case c.Spec.Takes == NoRequests && l.requests != "":
		return c.misuse("/" + c.Spec.Name + " takes no request number before it.")
	case c.Spec.Takes == NoRequests:
		return nil
	case l.requests != "":
		c.Values[KeyRequests.Name] = l.requests
		return nil
	}
	requests, rest := leadingRequests(l.rest, false)
	if named, _ := order.ParseNumbers(requests); l.thread.Request != "" && named == nil {
		c.Values[KeyRequests.Name] = l.thread.Request
		return nil
	}
	if requests == "" && c.Spec.Optional {
		return nil
	}
	if requests == "" {
		return refusal.New("Name the request, like this: %s", c.Spec.Example)
	}
	next, _ := words.First(rest)
	if _, err := order.ParseNumber(next); err == nil && !c.Spec.Prose {
		return refusal.New("%s could be another request or part of the text. "+
			"For both, type %s,%s; otherwise put it in quotes.", words.Quote(next), requests, next)
	}
	c.Values[KeyRequests.Name] = requests
	l.rest = rest
	return nil
}
