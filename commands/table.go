package commands

import (
	"context"
	"slices"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// Group is a slash command: the first word of several commands.
type Group struct {
	Name string
	Help string
	Hint string
}

// Groups lists the slash commands.
var Groups = []Group{
	{"order", "Ask for a resource, or record what happened to a request", "C-4 fill Lassen IHC eta: 1500"},
	{"utf", "Record that a request could not be filled", "O-12 none available"},
	{"confirm", "The confirmation list for the supply unit", "[ack]"},
	{"brief", "The shift briefing, now", "[desk]"},
	{"nte", "Not-to-exceed rules and alerts", "C 4h"},
	{"log", "The desk log and its follow-ups", "shortage: no Type 1 crews left"},
	{"shift", "Who is on which desk, and the hand-off", "on crews"},
	{"demob", "Who is here, gone or about to go", "here"},
	{"form", "Supplemental forms and performance ratings", "manifest C-1"},
	{"aid", "Checklists, the glossary, the phone list and emergency plans", "support"},
	{"incident", "Open, set up and close incidents; files in and out", "open CA-MDF-000412 Lava Butte"},
	{"dispatch", "Help, roles and channels; also reaches every other command", "help"},
}

// Command is one entry of the table. The parser, help, forms, buttons,
// completion and the reference page all come from it.
type Command struct {
	Name    string   // "order fill"; a group's name alone is what that group does with no verb
	Also    []string // other spellings of the verb
	Right   staff.Right
	Help    string
	Example string

	takes  arity
	arg    Key // the words before the first key
	keys   []Key
	scope  scope
	prose  bool // the argument is someone's own words, so only trailing keys count
	hidden bool // reached by a button, never typed

	openKeys bool // its keys depend on its argument, so its handler reads them

	// once reports whether the same command from the same person, soon after,
	// is a repeat that must make nothing.
	once func(*call) bool

	button  string                    // the label of its button
	direct  bool                      // the button acts at once, with no form
	offered func(*order.Request) bool // whether a request's full menu has the button
	likely  []order.Status            // in which states its card does too
	menu    bool                      // the button is on the main menu
	form    func(context.Context, *call, *message.Form) error

	run handler
}

// DefaultVerb is the spelling that makes a command what its group does when no verb is typed.
const DefaultVerb = "(default)"

type handler func(context.Context, *call) (message.Message, error)

// arity is how many requests a command names.
type arity int

const (
	noRequests arity = iota
	oneRequest
	manyRequests
)

// scope is what a command needs by way of an incident.
type scope int

const (
	openIncident scope = iota
	anyIncident        // a closed one will do
	noIncident
)

// Key is something that a command can be told, by "key: value" or in a form.
type Key struct {
	Name     string
	Label    string
	Hint     string
	Choices  []string
	field    *order.Field // the request's value that it gives
	leadIn   string       // a word that people put before it, as the bot does in answering
	required bool
	long     bool
	formOnly bool // typed, it is part of the argument
	typeOnly bool // too rare to take up room in a form
	file     bool
}

const timeHint = "1500, 7/15 0600 or tomorrow 1800"

// Every command that works on an incident takes keyInc, and every action takes these three.
var (
	keyInc   = Key{Name: "inc", Label: "incident", Hint: "a number or a name", typeOnly: true}
	keyAt    = Key{Name: "at", Label: "when it happened", Hint: "if not now"}
	keyWith  = Key{Name: "with", Label: "who was spoken to"}
	keyNote  = Key{Name: "note", Label: "note", long: true}
	keyAgain = Key{Name: "again", Label: "make another just like the last", Choices: []string{"yes", "no"}, typeOnly: true}
)

// key returns the key that gives one of a request's values.
func key(name string, field *order.Field, hint string) Key {
	return Key{Name: name, Label: field.Label, Hint: hint, Choices: field.Choices, field: field}
}

func (k Key) needed() Key           { k.required = true; return k }
func (k Key) after(word string) Key { k.leadIn = word; return k }
func (k Key) rare() Key             { k.typeOnly = true; return k }

// action returns a command's own keys followed by those of every action.
func action(keys ...Key) []Key { return append(slices.Clone(keys), keyWith, keyAt, keyNote) }

// Table is every command.
type Table []*Command

// NewTable returns the commands, in the order that help lists them.
func NewTable() Table {
	return slices.Concat(
		askCommands(), rosterCommands(), lifeCommands(), noteCommands(), editCommands(), undoCommands(), lookCommands(),
		approvalCommands(), alertCommands(), demobCommands(), reassignCommands(), listCommands(), deskLogCommands(), shiftCommands(),
		incidentCommands(), closingCommands(), channelCommands(), peopleCommands(), quoteCommands(), importCommands(), exportCommands(),
		supplementCommands(), aidCommands(), linkCommands(), homeCommands(), helpCommands())
}

// Group returns the command's first word.
func (c *Command) Group() string {
	group, _, _ := strings.Cut(c.Name, " ")
	return group
}

// Verb returns the command's second word, if it has one.
func (c *Command) Verb() string {
	_, verb, _ := strings.Cut(c.Name, " ")
	return verb
}

// Keys returns the keys that can be typed after the command.
func (c *Command) Keys() []Key {
	keys := slices.DeleteFunc(slices.Clone(c.keys), func(k Key) bool { return k.formOnly })
	if c.scope != noIncident && c.arg.Name != keyInc.Name {
		keys = append(keys, keyInc)
	}
	return keys
}

func keyNames(keys []Key) []string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.Name
	}
	return names
}

// Usage writes the command's shape: "/order REQS fill [RESOURCE]".
func (c *Command) Usage() string {
	arg := strings.ToUpper(c.arg.Label)
	if arg != "" && !c.arg.required {
		arg = "[" + arg + "]"
	}
	return "/" + words.Join(" ", c.Group(), [...]string{"", "REQ", "REQS"}[c.takes], c.Verb(), arg)
}

func (t Table) named(name string) (*Command, bool) {
	i := slices.IndexFunc(t, func(c *Command) bool { return c.Name == name })
	if i < 0 {
		return nil, false
	}
	return t[i], true
}

// In returns the commands of a group that can be typed.
func (t Table) In(group string) Table {
	return slices.DeleteFunc(slices.Clone(t), func(c *Command) bool { return c.hidden || c.Group() != group })
}

func (t Table) verb(group, verb string) (*Command, bool) {
	for _, c := range t {
		if !c.hidden && c.Group() == group && (c.Verb() == verb || slices.Contains(c.Also, verb)) {
			return c, true
		}
	}
	return nil, false
}

func (t Table) verbs(group string) []string {
	var verbs []string
	for _, c := range t.In(group) {
		if c.Verb() != "" {
			verbs = append(verbs, c.Verb())
		}
	}
	return verbs
}

func groupNames() []string {
	names := make([]string, len(Groups))
	for i, g := range Groups {
		names[i] = g.Name
	}
	return names
}
