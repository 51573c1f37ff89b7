package syntax

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"dispatchbot/commands/desk"
	"dispatchbot/internal/aids"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Route is how a call was made.
type Route int

// The routes.
const (
	Typed Route = iota
	Clicked
	Submitted
)

// Thread is the request in whose thread something was said, if any.
type Thread struct {
	Chain   logbook.Chain `json:"chain,omitempty"`
	Request string        `json:"request,omitempty"`
}

// Call is a command with what it was told, whichever route it came by.
type Call struct {
	Spec   *Spec
	Route  Route
	Values message.Values
	Action message.Action // of the button or the form; a typed line may set only Ask
	Thread Thread
	Blank  aids.Form // that it fills in, if its spec has BlankKeys

	strays []string // words that looked like keys, and were kept as text
}

// Clone returns a call whose values can be altered.
func (c Call) Clone() Call {
	c.Values = maps.Clone(c.Values)
	return c
}

// Arg returns the words before the first key, or what a button gave in their place.
func (c Call) Arg() string { return cmp.Or(c.Text(c.Spec.Arg), c.Action.Arg) }

// Text returns what a key was given.
func (c Call) Text(k Key) string { return c.Values[k.Name] }

// Has reports whether a key was given.
func (c Call) Has(k Key) bool { return c.Text(k) != "" }

// Yes reports whether a key was given a word for yes.
func (c Call) Yes(k Key) bool {
	flag, _ := words.ParseFlag(c.Text(k)) // any other word is not one
	return flag == words.Yes
}

// Clues returns what the call says of its incident.
func (c Call) Clues() desk.Clues {
	return desk.Clues{
		Named:     incident.ParseReference(c.Text(KeyInc)),
		Chain:     cmp.Or(c.Action.Incident, c.Thread.Chain),
		Rebinding: c.Spec.Rebinds,
	}
}

// Requests returns the requests that the call names. One that opens a form may name none yet.
func (c Call) Requests() (order.Numbers, error) {
	if !c.Has(KeyRequests) && (c.Spec.Takes == NoRequests || c.Spec.Optional || c.Action.Ask) {
		return nil, nil
	}
	numbers, err := order.ParseNumbers(c.Text(KeyRequests))
	if err == nil && c.Spec.Takes == OneRequest && len(numbers) > 1 {
		err = c.misuse("This works on one request at a time.")
	}
	return numbers, refusal.At(KeyRequests.Name, err)
}

// misuse returns a refusal that goes on to give the command's example.
func (c Call) misuse(reason string) error {
	return refusal.New("%s Type it like this: %s", reason, c.Spec.Example)
}

// CheckRequired refuses a call that lacks something which its command cannot go without.
func (c Call) CheckRequired() error {
	for k := range c.Spec.AllKeys() {
		isArg := k.Name == c.Spec.Arg.Name
		expected := !k.FormOnly
		if c.Route == Submitted {
			expected = !isArg || !k.TypedOnly // what is one argument when typed may be several fields in a form
		}
		if !k.Required || !expected || c.Has(k) {
			continue
		}
		what := words.Quote(k.Name + ":")
		if isArg || k.FormOnly {
			_, plainly, _ := strings.Cut(k.Label, "] ") // without a part that may be left out
			what = "the " + cmp.Or(plainly, k.Label)
		}
		return refusal.At(k.Name, c.misuse("This cannot go without "+what+"."))
	}
	return nil
}

// Details reads the values that the call gives for a request, on which the meaning of some depends.
func (c Call) Details(r *order.Request, times miltime.Reader) (order.Details, error) {
	typed := order.Typed{}
	for k := range c.Spec.AllKeys() {
		if k.Field != nil && c.Has(k) && !c.clears(k) {
			typed[k.Field] = c.Text(k)
		}
	}
	return r.Read(typed, times)
}

// ForeignKeys returns the keys of other commands that were typed, and kept as text.
func (c Call) ForeignKeys() []string {
	telling := []string{"needed", "etd", "eta", "unit", "qty", "deliver", "by"}
	return list.Filter(c.strays, func(stray string) bool { return slices.Contains(telling, stray) })
}

// IsPrivate reports whether the call has a value that only supervisors will read.
func (c Call) IsPrivate() bool {
	return slices.ContainsFunc(c.Spec.Keys, func(k Key) bool { return k.Private && c.Has(k) }) && c.Emergency().Declared
}

// Screen takes what is private out of text.
type Screen interface {
	ScreenValue(text string) string
	ScreenProse(text string) string
}

// Screened returns the call with every value screened, except those that the
// desk screens whole: a private key's, and an argument that is prose.
func (c Call) Screened(screen Screen) Call {
	c = c.Clone()
	for _, name := range slices.Sorted(maps.Keys(c.Values)) {
		switch k, _ := c.Spec.Key(name); {
		case k.Private, c.Spec.Prose && name == c.Spec.Arg.Name:
		case k.Long && k.Name != KeyDescription.Name:
			c.Values[name] = screen.ScreenProse(c.Values[name])
		default:
			c.Values[name] = screen.ScreenValue(c.Values[name])
		}
	}
	return c
}

// Canonical writes values in the order of their keys.
func Canonical(values message.Values, separator string) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		pairs = append(pairs, words.Labelled(key+":", values[key]))
	}
	return words.Join(separator, pairs...)
}
