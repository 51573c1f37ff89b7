// Package syntax cuts a typed line into its parts. It knows the shape of the
// command language, and nothing of what any command means.
package syntax

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Pair is a key and its value.
type Pair struct {
	Key, Value string
	Start      int // where the key begins in the text
}

// keyStart matches a word that could be a key. Pasted styling may surround it.
var keyStart = regexp.MustCompile(`^[*_~` + "`" + `]*([A-Za-z][A-Za-z_-]*?)[*_~` + "`" + `]*(?:[ \x{a0}]?[:=：])(?:[*_~]+(?:\s|$))?`)

var closers = map[rune]string{'"': `"”“`, '“': `”"“`, '”': `”"`, '„': `“”"`, '\'': `'’`, '‘': `’'`}

// candidates finds the words outside quotes that look like keys. Those that are
// keys come with their values, each of which runs to the next.
func candidates(text string, isKey func(string) bool) (keys, others []Pair) {
	var valueStarts []int
	for i, boundary := 0, true; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if boundary {
			if end := quoted(text[i:]); end > 0 {
				i, boundary = i+end, false
				continue
			}
			if match := keyStart.FindStringSubmatch(text[i:]); match != nil && !strings.HasPrefix(text[i+len(match[0]):], "//") {
				pair := Pair{Key: strings.ReplaceAll(strings.ToLower(match[1]), "-", "_"), Start: i}
				if isKey(pair.Key) {
					i += len(match[0])
					keys, valueStarts = append(keys, pair), append(valueStarts, i)
					continue
				}
				others = append(others, pair)
			}
		}
		i, boundary = i+size, unicode.IsSpace(r) || r == ',' || r == ';'
	}
	for i := range keys {
		end := len(text)
		if i+1 < len(keys) {
			end = keys[i+1].Start
		}
		keys[i].Value = Unquote(text[valueStarts[i]:end])
	}
	return keys, others
}

// quoted returns the length of the quotation that text starts with, or 0. A
// quote that is never closed at the end of a word, as in 6" hose, is just a character.
func quoted(text string) int {
	open, size := utf8.DecodeRuneInString(text)
	if closers[open] == "" {
		return 0
	}
	for i, r := range text[size:] {
		end := size + i + utf8.RuneLen(r)
		if !strings.ContainsRune(closers[open], r) {
			continue
		}
		if next, _ := utf8.DecodeRuneInString(text[end:]); end == len(text) || !unicode.IsLetter(next) && !unicode.IsDigit(next) {
			return end
		}
	}
	return 0
}

// Unquote trims a value, and takes off the quotes if they surround all of it.
func Unquote(text string) string {
	text = strings.TrimSpace(strings.TrimRight(strings.TrimSpace(text), ",;"))
	if text == "" || quoted(text) != len(text) {
		return text
	}
	_, first := utf8.DecodeRuneInString(text)
	_, last := utf8.DecodeLastRuneInString(text)
	return strings.TrimSpace(text[first : len(text)-last])
}

// Split returns the words before the first of the known keys, and each key with
// its value. It refuses a word that is nearly a key. Strays are the other words
// that looked like keys and were kept as text.
func Split(text string, known []string) (lead string, pairs []Pair, strays []string, err error) {
	pairs, others := candidates(text, func(key string) bool { return slices.Contains(known, key) })
	for _, other := range others {
		// Two letters are near to too much, such as "re:" and "as:".
		if near, ok := words.Nearest(other.Key, known); ok && len(other.Key) > 2 {
			return "", nil, nil, refusal.New("%s is not a key of this command. Did you mean %s:? To keep it as text, put it in quotes.", words.Quote(other.Key+":"), near)
		}
		strays = append(strays, other.Key)
	}
	if err := checkColons(text, known, pairs); err != nil {
		return "", nil, nil, err
	}
	lead = text
	if len(pairs) > 0 {
		lead = text[:pairs[0].Start]
	}
	return Unquote(lead), pairs, strays, nil
}

// bareKey matches a quotation, or else a key with no colon before what can only be its value.
var bareKey = regexp.MustCompile(`["“][^"”]*["”]|(?:^|\s)(?:((?i:eta|etd|needed))\s+(\d{3,4}\b|\d{1,2}[:/]\d\S*|\d{1,2}[ap]m\b|\+\d\S*|(?i:today|tomorrow)\b)|((?i:unit))\s+([A-Za-z]{2}-\w{3,4}\b)|((?i:qty))\s+(\d+))`)

// checkColons refuses "eta 1500", which would otherwise be kept as part of a name. A note may say what it likes.
func checkColons(text string, known []string, pairs []Pair) error {
	given := func(key string) int { return slices.IndexFunc(pairs, func(p Pair) bool { return p.Key == key }) }
	if note := given("note"); note >= 0 {
		text = text[:pairs[note].Start]
	}
	for _, m := range bareKey.FindAllStringSubmatch(text, -1) {
		if key := strings.ToLower(m[1] + m[3] + m[5]); slices.Contains(known, key) && given(key) < 0 {
			return NoColon(key, m[2]+m[4]+m[6])
		}
	}
	return nil
}

// NoColon is the refusal of a key that lacks its colon.
func NoColon(key, value string) error {
	return refusal.New("A key needs its colon. Did you mean %s? To keep it as text, put it in quotes.", words.Quote(key+": "+value))
}

// Trailing finds the last of the known keys in free text.
func Trailing(text string, known []string) (Pair, bool) {
	pairs, _ := candidates(text, func(key string) bool { return slices.Contains(known, key) })
	if len(pairs) == 0 {
		return Pair{}, false
	}
	return pairs[len(pairs)-1], true
}

// Leading splits off a key that starts the text.
func Leading(text string) (key, rest string, ok bool) {
	match := keyStart.FindStringSubmatch(text)
	if match == nil {
		return "", text, false
	}
	return strings.ToLower(match[1]), strings.TrimSpace(text[len(match[0]):]), true
}
