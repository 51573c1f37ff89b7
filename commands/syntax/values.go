package syntax

import (
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// readKeys reads the argument and the keys that follow a verb.
func (c *Call) readKeys(text string) error {
	arg := c.Spec.Arg
	if c.Spec.Prose {
		c.set(arg.Name, text)
		return nil
	}
	known := c.Spec.TypedNames()
	if arg.Field != nil || arg.Name == KeyInc.Name {
		known = append(known, arg.Name) // "fill resource: Lassen IHC"
	}
	parts, err := split(text, known)
	if err != nil {
		return err
	}
	c.strays = parts.strays
	if err := c.readArg(parts, known); err != nil {
		return err
	}
	for _, p := range parts.pairs {
		key := words.Quote(p.key + ":")
		if _, twice := c.Values[p.key]; twice {
			return refusal.New("%s is given twice. "+
				"Give it once, and put quotes round any text that only looks like a key.", key)
		}
		if p.value == "" {
			return refusal.New("%s has nothing after it. Give it a value, or leave it out.", key)
		}
		c.Values[p.key] = p.value
	}
	return nil
}

func (c *Call) readArg(parts parts, known []string) error {
	arg := c.Spec.Arg
	first, rest := words.First(parts.lead)
	first = words.Lower(first)
	startsWithKey := rest != "" && !parts.leadQuoted && slices.Contains(known, first)
	switch {
	case parts.lead == "":
	case rest != "" && first == arg.LeadIn && !parts.leadQuoted:
		c.set(arg.Name, rest)
	case startsWithKey && (arg.Name == "" || first == "by"):
		return noColon(first, rest)
	case arg.Name == "":
		lost := words.Quote(parts.lead)
		return c.misuse("/" + c.Spec.Name + " takes no words of its own, so " + lost + " would be lost.")
	default:
		c.set(arg.Name, parts.lead)
	}
	return nil
}

// set gives a key a value, unless that is blank.
func (c *Call) set(key, value string) {
	value = strings.TrimSpace(words.Storable(value))
	if value != "" {
		c.Values[key] = value
	}
}

// KnowsIncident reports whether a reference could mean one of the office's incidents.
type KnowsIncident func(incident.Reference) (bool, error)

// TakeTrailing takes from the end of someone's own words each key whose value makes sense.
func (c *Call) TakeTrailing(times miltime.Reader, knows KnowsIncident) error {
	if !c.Spec.Prose || c.Route != Typed {
		return nil
	}
	for {
		text := c.Text(c.Spec.Arg)
		p, ok := lastPair(text, Names([]Key{KeyWith, KeyAt, KeyInc}))
		if _, twice := c.Values[p.key]; !ok || twice || p.value == "" || p.start == 0 {
			return nil
		}
		if sensible, err := makesSense(p, times, knows); err != nil || !sensible {
			return err
		}
		c.Values[p.key] = p.value
		c.Values[c.Spec.Arg.Name] = strings.TrimSpace(text[:p.start])
	}
}

func makesSense(p pair, times miltime.Reader, knows KnowsIncident) (bool, error) {
	switch p.key {
	case KeyAt.Name:
		return isPastSomewhere(p.value, times), nil
	case KeyInc.Name:
		ref := incident.ParseReference(p.value)
		if ref.SurelyNumber() { // a wrong number must not send the words to another incident
			return true, nil
		}
		return knows(ref)
	}
	const longestName = 6
	return len(strings.Fields(p.value)) <= longestName && !strings.Contains(p.value, "\n"), nil
}
