// Package words reads and writes words as people do: it folds what chat clients
// do to identifiers, finds the word that a typo meant, and joins lists.
package words

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"dispatchbot/internal/list"
)

// Storable replaces what PostgreSQL cannot hold, and leaves the rest as typed.
func Storable(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", "\uFFFD")
}

// WithoutOverrides takes out the invisible marks that make text show in another order than it was typed.
func WithoutOverrides(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, s)
}

// Visible takes out every character that only formats, and so cannot be seen.
func Visible(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, s)
}

// Fold returns an identifier in upper case with plain hyphens and single
// spaces, without invisible characters or the marks that pasted styling leaves.
func Fold(s string) string {
	s = strings.Map(func(r rune) rune {
		switch {
		case r < utf8.RuneSelf:
			return unicode.ToUpper(r)
		case unicode.Is(unicode.Pd, r), r == '−':
			return '-'
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return unicode.ToUpper(r)
	}, norm.NFKC.String(s))
	return strings.Trim(OneLine(s), "*_~` ")
}

// Lower is Fold in lower case, for verbs, keys and choices.
func Lower(s string) string { return strings.ToLower(Fold(s)) }

var strokes = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "’", "'", "‘", "'")

// Plain returns text in lower case and without accents, for searching.
func Plain(s string) string {
	return strokes.Replace(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(Lower(s))))
}

// OneLine turns each run of white space into one space.
func OneLine(s string) string {
	isOtherSpace := func(r rune) bool { return r != ' ' && unicode.IsSpace(r) }
	if !strings.Contains(s, "  ") && !strings.ContainsFunc(s, isOtherSpace) {
		return strings.TrimSpace(s) // as most text is, with no copy
	}
	return strings.Join(strings.Fields(s), " ")
}

// First splits off the first word.
func First(s string) (word, rest string) {
	s = strings.TrimSpace(s)
	if i := strings.IndexFunc(s, unicode.IsSpace); i >= 0 {
		return s[:i], strings.TrimSpace(s[i:])
	}
	return s, ""
}

// Last splits off the last word.
func Last(s string) (rest, word string) {
	fields := strings.Fields(s)
	if len(fields) == 0 {
		return "", ""
	}
	return strings.Join(fields[:len(fields)-1], " "), fields[len(fields)-1]
}

// Terms returns the runs of letters and digits in s, in lower case.
func Terms(s string) []string {
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// HasPhrase reports whether text holds phrase as whole words, singular or
// plural, whatever the case and punctuation.
func HasPhrase(text, phrase string) bool {
	have := Terms(text)
	want := Terms(phrase)
	if len(want) == 0 {
		return false
	}
	same := func(a, b string) bool { return a == b || a == b+"s" || a+"s" == b }
	for i := 0; i+len(want) <= len(have); i++ {
		if slices.EqualFunc(have[i:i+len(want)], want, same) {
			return true
		}
	}
	return false
}

// Clip shortens s to at most n characters, and marks the cut.
func Clip(s string, n int) string {
	if utf8.RuneCountInString(s) <= n {
		return s
	}
	return string([]rune(s)[:n-1]) + "…"
}

// Quote shows typed text inside a sentence.
func Quote(s string) string { return "“" + Clip(OneLine(s), 60) + "”" }

// Capital puts the first letter in upper case.
func Capital(s string) string {
	r, size := utf8.DecodeRuneInString(s)
	if size == 0 {
		return s
	}
	return string(unicode.ToUpper(r)) + s[size:]
}

// Join joins the parts that are not empty.
func Join(sep string, parts ...string) string {
	filled := list.Filter(parts, func(part string) bool { return part != "" })
	return strings.Join(filled, sep)
}

// Labelled returns label and value, or nothing when there is no value.
func Labelled(label, value string) string {
	if value == "" {
		return ""
	}
	return label + " " + value
}

// Strings converts a list of named strings.
func Strings[S ~string](items []S) []string {
	out := make([]string, len(items))
	for i, item := range items {
		out[i] = string(item)
	}
	return out
}

// And writes "a, b and c".
func And[S ~string](items []S) string { return joinList(Strings(items), " and ") }

// Or writes "a, b or c".
func Or[S ~string](items []S) string { return joinList(Strings(items), " or ") }

func joinList(items []string, last string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + last + items[len(items)-1]
}

// Count writes "1 request" or "2 requests".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "ry"):
		return fmt.Sprintf("%d %sies", n, strings.TrimSuffix(noun, "y"))
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
