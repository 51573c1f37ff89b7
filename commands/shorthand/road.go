package shorthand

import (
	"maps"
	"slices"

	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// departure reads an edit of the ETD as the actual departure, if the clause says that the resource has left.
// A dispatcher who types "ETD" means that.
func (c *clause) departure(edit *clause) (reading, bool) {
	depart := c.spec(commandDepart)
	left := c.nearest(edit.values["etd"])
	saysLeft := c.ts.some(func(t thing) bool { return t.means(v.Cue, "etd") && !t.is(v.Link) })
	isPast := !left.IsZero() && !left.After(c.now()) && c.now().Sub(left) <= lately
	hasLeft := slices.ContainsFunc(c.requests(), func(r *order.Request) bool { return !r.ATD.IsZero() })
	if !isPast || !saysLeft || hasLeft || c.ts.mentions("etd", "edt") || c.fit(depart) != advances {
		return reading{}, false
	}
	attempt := *edit
	attempt.command = depart
	attempt.values = maps.Clone(edit.values)
	attempt.values[depart.Arg.Name] = edit.values["etd"]
	delete(attempt.values, "etd")
	for name, value := range attempt.values {
		if _, isKey := depart.Key(name); !isKey && value != "" {
			return reading{}, false
		}
	}
	return attempt.result(), true
}
