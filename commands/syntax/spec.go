// Package syntax turns what a person typed, clicked or filled in into a [Call],
// and reads a call's text as the typed values that the desk takes. It reads no
// database, and changes nothing.
package syntax

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// Spec is how one command is typed, and who may type it.
type Spec struct {
	Name    string   // "order fill"; a group's name alone is what that group does with no verb
	Also    []string // other spellings of the verb
	Right   staff.Right
	Help    string
	Example string // in the exact form, which a refusal can offer since it needs no reading
	Natural string // the same example as a dispatcher would put it, if that differs

	Takes Arity
	Scope Scope
	Arg   Key // the words before the first key
	Keys  []Key

	Step   *order.Step               // that it takes, if any
	Fits   func(*order.Request) bool // whether a request can take it as it stands; nil if none is offered it
	Likely []order.Status            // in which states it is likely to come next

	Prose     bool // the argument is someone's own words, so only trailing keys count
	Clears    bool // a hyphen in place of a value clears it
	AsksBare  bool // typed with nothing after it, it opens its form
	BlankKeys bool // its keys are those of the supplemental form that its argument names
	Rebinds   bool // it gives its channel to an incident, so a closed one has no claim on the channel
	Unseen    bool // its requests need not be in the record
	Optional  bool // it can do without its requests
	Hidden    bool // reached by a button, never typed
}

// DefaultVerb is the spelling that makes a command what its group does when no verb is typed.
const DefaultVerb = "(default)"

// Arity is how many requests a command names, as its usage shows it.
type Arity string

// The arities.
const (
	NoRequests   Arity = ""
	OneRequest   Arity = "REQ"
	ManyRequests Arity = "REQS"
)

// Scope is what a command needs by way of an incident.
type Scope int

// The scopes.
const (
	OpenIncident Scope = iota
	AnyIncident        // a closed one will do
	NoIncident         // or it finds its own
)

// Group returns the command's first word.
func (s *Spec) Group() string {
	group, _, _ := strings.Cut(s.Name, " ")
	return group
}

// Verb returns the command's second word, if it has one.
func (s *Spec) Verb() string {
	_, verb, _ := strings.Cut(s.Name, " ")
	return verb
}

// AllKeys yields the argument, if there is one, and then the keys.
func (s *Spec) AllKeys() iter.Seq[Key] {
	return func(yield func(Key) bool) {
		if s.Arg.Name == "" || yield(s.Arg) {
			slices.Values(s.Keys)(yield)
		}
	}
}

// TypedKeys returns the keys that can be typed after the command.
func (s *Spec) TypedKeys() []Key {
	keys := append(make([]Key, 0, len(s.Keys)+1), s.Keys...)
	keys = slices.DeleteFunc(keys, func(k Key) bool { return k.FormOnly })
	if s.takesInc() {
		keys = append(keys, KeyInc)
	}
	return keys
}

// TypedNames returns the names of the TypedKeys.
func (s *Spec) TypedNames() []string {
	names := make([]string, 0, len(s.Keys)+2)
	for i := range s.Keys { // by place, since a key is large to copy
		if !s.Keys[i].FormOnly {
			names = append(names, s.Keys[i].Name)
		}
	}
	if s.takesInc() {
		names = append(names, KeyInc.Name)
	}
	return names
}

func (s *Spec) takesInc() bool { return s.Scope != NoIncident && s.Arg.Name != KeyInc.Name }

// Key returns the argument or the key that has a name.
func (s *Spec) Key(name string) (Key, bool) {
	if name != "" && s.Arg.Name == name {
		return s.Arg, true
	}
	for i := range s.Keys { // by place, since a key is large to copy
		if s.Keys[i].Name == name {
			return s.Keys[i], true
		}
	}
	return Key{}, false
}

// KeyAtFault returns the name of the key that a refusal is about, which may have named a request's field instead.
func (s *Spec) KeyAtFault(name string) string {
	for k := range s.AllKeys() {
		if k.Field != nil && k.Field.Name == name {
			return k.Name
		}
	}
	return name
}

// Usage writes the command's shape: "/order REQS fill [RESOURCE]".
func (s *Spec) Usage() string {
	arg := strings.ToUpper(s.Arg.Label)
	if arg != "" && !s.Arg.Required {
		arg = "[" + arg + "]"
	}
	return "/" + words.Join(" ", s.Group(), string(s.Takes), s.Verb(), arg)
}

// FirstExample returns the example to teach first.
func (s *Spec) FirstExample() string { return cmp.Or(s.Natural, s.Example) }

// Who names the roles that may use the command.
func (s *Spec) Who() string {
	switch {
	case slices.Equal(s.Right, staff.Anyone):
		return "anyone"
	case slices.Equal(s.Right, staff.Read):
		return "any role"
	}
	return strings.Join(words.Strings(s.Right), ", ")
}
