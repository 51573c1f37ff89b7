package commands

import (
	"slices"
	"strings"
	"unicode/utf8"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// MaxLine is the most characters that a command may have.
const MaxLine = 4000

// keyRequests holds a command's requests among its values, where a form can ask for them.
var keyRequests = Key{Name: "requests", Label: "request", Hint: "C-4", required: true}

// invocation is a command with what it was told, whether typed, clicked or filled in.
type invocation struct {
	cmd    *Command
	values message.Values
	action message.Action // of the button or form, if it came from one
	strays []string       // words that looked like keys, and were kept as text
}

// parse reads a typed line. In a request's thread, its number can be left out.
func (t Table) parse(line, thread string) (invocation, error) {
	if n := utf8.RuneCountInString(line); n > MaxLine {
		return invocation{}, refusal.New("That is %d characters, and a command can have at most %d. Split it, or put long text in the request's thread.", n, MaxLine)
	}
	group, rest, err := splitGroup(line)
	if err != nil {
		return invocation{}, err
	}
	if first, topic := words.First(rest); words.Lower(first) == "help" && (topic == "" || group == "order") && group != "dispatch" {
		return t.parse("/dispatch help "+group+" "+topic, "")
	}
	if group == "utf" {
		group, rest = "order", "utf "+rest
	}
	var requests string
	if group == "order" {
		requests, rest = syntax.Requests(rest, true)
	}
	cmd, rest, ask, err := t.splitVerb(group, requests, rest, thread)
	if err != nil {
		return invocation{}, err
	}
	inv := invocation{cmd: cmd, values: message.Values{}, action: message.Action{Ask: ask}}
	switch {
	case cmd.takes == noRequests && requests != "":
		return inv, refusal.New("/order %s takes no request number before it. Type it like this: %s", cmd.Verb(), cmd.Example)
	case cmd.takes != noRequests && requests == "":
		if requests, rest, err = requestsAfterVerb(cmd, rest, thread); err != nil {
			return inv, err
		}
	}
	if requests != "" {
		inv.values[keyRequests.Name] = requests
	}
	return inv, inv.readKeys(rest)
}

// splitGroup takes off the slash command, and /dispatch where it stands before another.
func splitGroup(line string) (group, rest string, err error) {
	first, rest := words.First(line)
	group = strings.TrimPrefix(words.Lower(first), "/")
	if group == "help" || group == "?" {
		return "dispatch", "help " + rest, nil
	}
	if !slices.Contains(groupNames(), group) {
		if near, ok := words.Nearest(group, groupNames()); ok {
			return "", "", refusal.New("%s is not a command. Did you mean /%s?", words.Quote(first), near)
		}
		if order.LooksLikeNumber(group) {
			return "", "", refusal.New("A command starts with its name. Did you mean /order %s?", words.Clip(words.OneLine(strings.TrimPrefix(line, "/")), 60))
		}
		return "", "", refusal.New("%s is not a command. Type /dispatch help to see them.", words.Quote(first))
	}
	if second, _ := words.First(rest); group == "dispatch" && slices.Contains(groupNames(), strings.TrimPrefix(words.Lower(second), "/")) {
		return splitGroup(rest)
	}
	return group, rest, nil
}

// splitVerb finds the command, and reports whether the line only asks for its form.
func (t Table) splitVerb(group, requests, text, thread string) (cmd *Command, rest string, ask bool, err error) {
	first, rest := words.First(text)
	verb := strings.TrimRight(words.Lower(first), ",.")
	if cmd, ok := t.verb(group, verb); ok && verb != "" {
		return cmd, rest, rest == "" && cmd.takes == noRequests && cmd.form != nil, nil
	}
	if cmd, ok := t.verb(group, strings.TrimSuffix(verb, ":")); ok && group == "order" && verb != ":" && verb != "" {
		return cmd, rest, false, nil // "/order C-4 note: called twice"
	}
	onlyKeys := text == "" || strings.HasPrefix(verb, keyInc.Name+":") || strings.HasPrefix(verb, keyInc.Name+"=")
	if group == "order" && onlyKeys {
		if requests == "" && thread == "" {
			cmd, _ = t.named("order new")
			return cmd, text, true, nil
		}
		cmd, _ = t.named("order show")
		return cmd, text, false, nil
	}
	if cmd, ok := t.named(group); ok && (onlyKeys || cmd.arg.Name != "") {
		return cmd, text, false, nil
	}
	if cmd, ok := t.verb(group, DefaultVerb); ok && onlyKeys {
		return cmd, text, false, nil
	}
	if _, err := order.ParseNumbers(requests); requests != "" && err != nil {
		return nil, "", false, err
	}
	choices := t.verbs(group)
	if group == "dispatch" {
		choices = append(choices, groupNames()...)
	}
	if near, ok := words.Nearest(verb, choices); ok {
		return nil, "", false, refusal.New("%s is not something that /%s does. Did you mean /%s?", words.Quote(first), group, words.Join(" ", group, requests, near))
	}
	if group == "order" && requests == "" && thread == "" {
		return nil, "", false, refusal.New("%s is neither a request number nor a verb. To ask for something, start with /order new; for the rest, type /order help.", words.Quote(first))
	}
	return nil, "", false, refusal.New("%s is not something that /%s does. Type %s.", words.Quote(first), group, words.Or(t.verbs(group)))
}

func requestsAfterVerb(cmd *Command, text, thread string) (requests, rest string, err error) {
	requests, rest = syntax.Requests(text, false)
	if named, _ := order.ParseNumbers(requests); thread != "" && named == nil {
		return thread, text, nil
	}
	if requests == "" {
		return "", "", refusal.New("Name the request, like this: %s", cmd.Example)
	}
	next, _ := words.First(rest)
	if _, err := order.ParseNumber(next); err == nil && !cmd.prose {
		return "", "", refusal.New("%s could be another request or part of the text. For both, type %s,%s; otherwise put it in quotes.", words.Quote(next), requests, next)
	}
	return requests, rest, nil
}

func (inv *invocation) readKeys(text string) error {
	cmd := inv.cmd
	if cmd.prose || cmd.openKeys {
		inv.values[cmd.arg.Name] = text
		return nil
	}
	known := keyNames(cmd.Keys())
	if cmd.arg.field != nil || cmd.arg.Name == keyInc.Name {
		known = append(known, cmd.arg.Name) // "fill resource: Lassen IHC"
	}
	lead, pairs, strays, err := syntax.Split(text, known)
	if err != nil {
		return err
	}
	if lead != "" {
		first, rest := words.First(lead)
		switch first = words.Lower(first); {
		case rest != "" && first == cmd.arg.leadIn:
			lead = rest
		case rest != "" && slices.Contains(known, first) && (cmd.arg.Name == "" || first == "by") && strings.HasPrefix(strings.TrimSpace(text), lead):
			return syntax.NoColon(first, rest)
		case cmd.arg.Name == "":
			return refusal.New("/%s takes no words of its own, so %s would be lost. Type it like this: %s", cmd.Name, words.Quote(lead), cmd.Example)
		}
		inv.values[cmd.arg.Name] = lead
	}
	for _, pair := range pairs {
		if _, twice := inv.values[pair.Key]; twice {
			return refusal.New("%s is given twice. Give it once, and put quotes round any text that only looks like a key.", words.Quote(pair.Key+":"))
		}
		if pair.Value == "" {
			return refusal.New("%s has nothing after it. Give it a value, or leave it out.", words.Quote(pair.Key+":"))
		}
		inv.values[pair.Key] = pair.Value
	}
	inv.strays = strays
	return nil
}

// invoke reads a click or a submitted form.
func (t Table) invoke(action message.Action, values message.Values) (invocation, error) {
	cmd, ok := t.named(action.Command)
	if !ok {
		return invocation{}, refusal.New("That button is not one that this bot knows. Type /dispatch for the menu.")
	}
	inv := invocation{cmd: cmd, action: action, values: message.Values{}}
	set := func(key, value string) {
		if value = strings.TrimSpace(words.Storable(value)); value != "" {
			inv.values[key] = value
		}
	}
	set(keyRequests.Name, action.Requests)
	for key, value := range values {
		if key != message.More {
			set(key, value)
		}
	}
	// The field that holds other fields has one on each line.
	var key string
	for line := range strings.Lines(values[message.More]) {
		name, value, ok := syntax.Leading(strings.TrimSpace(line))
		switch {
		case ok && (cmd.openKeys || slices.Contains(keyNames(cmd.keys), name)):
			key = name
			set(key, value)
		case strings.TrimSpace(line) == "":
		case ok || key == "":
			inv.values[message.More] = values[message.More]
			return inv, refusal.At(message.More, refusal.New("%s does not start with one of the form's keys. Keep each key, and type its value after the colon.", words.Quote(line)))
		default:
			set(key, inv.values[key]+"\n"+line)
		}
	}
	return inv, nil
}
