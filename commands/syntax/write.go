package syntax

import (
	"slices"
	"strings"

	"dispatchbot/internal/words"
)

// Line writes a call as a strict line that reads back as that call. A value is
// quoted if the strict language needs it, or if the caller says so.
func (c Call) Line(needsQuotes func(Key, string) bool) string {
	spec := c.Spec
	written := func(k Key) string {
		value := words.OneLine(c.Text(k))
		isBare := k.Name == KeyWanted.Name || spec.Prose // each of which has rules of its own
		if value != "" && !isBare && (needsQuotes(k, value) || !c.ReadsBack(k, value)) {
			return Quote(value)
		}
		return value
	}
	parts := []string{"/" + spec.Group(), Compact(c.Text(KeyRequests)), spec.Verb(), written(spec.Arg)}
	for _, k := range spec.TypedKeys() {
		parts = append(parts, words.Labelled(k.Name+":", written(k)))
	}
	return words.Join(" ", parts...)
}

// Compact writes a list of requests as one word.
func Compact(requests string) string { return compactor.Replace(requests) }

var compactor = strings.NewReplacer(" to ", "..", ", ", ",")

// ReadsBack reports whether a value with no quotes is read whole, and as it is.
func (c Call) ReadsBack(k Key, value string) bool {
	known := append(Names(c.Spec.Keys), KeyInc.Name)
	if c.Spec.Arg.Name != "" {
		known = append(known, c.Spec.Arg.Name)
	}
	p, err := split(value, known)
	first, _ := words.First(words.Lower(value))
	startsOddly := first == k.LeadIn || slices.Contains(known, first)
	return err == nil && p.lead == value && !startsOddly && !opensQuote.MatchString(value)
}

// Quote puts a value in quotes that it does not itself close.
func Quote(value string) string {
	if !strings.ContainsAny(value, closers['"']) {
		return `"` + value + `"`
	}
	return "«" + strings.ReplaceAll(value, "»", `"`) + "»"
}

// IsQuotedIn reports whether a value stands in quotes in the line that it was read from.
func IsQuotedIn(line, value string) bool {
	for i, r := range line {
		if length := Quoted(line[i:]); closers[r] != "" && length > 0 && Unquote(line[i:i+length]) == value {
			return true
		}
	}
	return false
}
