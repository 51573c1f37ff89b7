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

// pair is a key and its value.
type pair struct {
	key, value string
	start      int // where the key begins in the text
	valueStart int
}

// styling is what pasted text may have round a word.
const styling = "[*_~`]*"

// longestKey is more bytes than any key has, with its styling and its colon.
const longestKey = 40

// keyStart matches a word that could be a key.
var keyStart = regexp.MustCompile(`^` + styling + `([A-Za-z][A-Za-z_-]*?)` + styling +
	`(?:[ \x{a0}]?[:=：])(?:[*_~]+(?:\s|$))?`)

// candidates finds the words outside quotes that look like keys. Those that are
// known come with their values, each of which runs to the next.
func candidates(text string, known []string) (keys []pair, others []string) {
	atBoundary := true
	for i := 0; i < len(text); {
		if length := Quoted(text[i:]); atBoundary && length > 0 {
			i += length
			atBoundary = false
			continue
		}
		if key, length := keyAt(text[i:], atBoundary); slices.Contains(known, key) {
			keys = append(keys, pair{key: key, start: i, valueStart: i + length})
			i += length
			continue
		} else if key != "" {
			others = append(others, key)
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		i += size
		atBoundary = unicode.IsSpace(r) || r == ',' || r == ';'
	}
	end := len(text)
	for i, p := range slices.Backward(keys) {
		keys[i].value = Unquote(text[p.valueStart:end])
		end = p.start
	}
	return keys, others
}

// keyAt returns what looks like a key at the start of a word, and its length with its colon.
func keyAt(text string, atBoundary bool) (key string, length int) {
	if !atBoundary || !strings.ContainsAny(text[:min(len(text), longestKey)], ":=：") {
		return "", 0
	}
	match := keyStart.FindStringSubmatch(text)
	if match == nil || strings.HasPrefix(text[len(match[0]):], "//") { // a link is no key
		return "", 0
	}
	return strings.ReplaceAll(strings.ToLower(match[1]), "-", "_"), len(match[0])
}

// parts is what follows a verb.
type parts struct {
	lead       string // the words before the first key
	leadQuoted bool
	pairs      []pair
	strays     []string // other words that looked like keys, and were kept as text
}

// split cuts text at the known keys. It refuses a word that is nearly one.
func split(text string, known []string) (parts, error) {
	pairs, strays := candidates(text, known)
	for _, stray := range strays {
		// Two letters are near to too much, such as "re:" and "as:".
		if near, ok := words.Nearest(stray, known); ok && len(stray) > 2 {
			return parts{}, refusal.New("%s is not a key of this command. Did you mean %s:? "+
				"To keep it as text, put it in quotes.", words.Quote(stray+":"), near)
		}
	}
	lead := text
	if len(pairs) > 0 {
		lead = text[:pairs[0].start]
	}
	p := parts{lead: Unquote(lead), pairs: pairs, strays: strays}
	p.leadQuoted = !strings.HasPrefix(strings.TrimSpace(text), p.lead)
	return p, checkColons(text, known, pairs)
}

// bareKey matches a key with no colon before what can only be its value.
var bareKey = regexp.MustCompile(`(?:^|\s)(?:` +
	`((?i:eta|etd|needed))\s+(\d{3,4}\b|\d{1,2}[:/]\d\S*|\d{1,2}[ap]m\b|\+\d\S*|(?i:today|tomorrow)\b)|` +
	`((?i:unit))\s+([A-Za-z]{2}-\w{3,4}\b)|` +
	`((?i:qty))\s+(\d+))`)

// checkColons refuses "eta 1500", which would otherwise be kept as part of a name. A note may say what it likes.
func checkColons(text string, known []string, pairs []pair) error {
	given := func(key string) int { return slices.IndexFunc(pairs, func(p pair) bool { return p.key == key }) }
	if note := given(KeyNote.Name); note >= 0 {
		text = text[:pairs[note].start]
	}
	lower := strings.ToLower(text)
	isLacking := func(key string) bool { return strings.Contains(lower, key) && given(key) < 0 }
	if !slices.ContainsFunc([]string{"eta", "etd", "needed", "unit", "qty"}, isLacking) {
		return nil
	}
	for _, m := range bareKey.FindAllStringSubmatch(withoutQuotations(text), -1) {
		if key := strings.ToLower(m[1] + m[3] + m[5]); slices.Contains(known, key) && given(key) < 0 {
			return noColon(key, m[2]+m[4]+m[6])
		}
	}
	return nil
}

func noColon(key, value string) error {
	return refusal.New("A key needs its colon. Did you mean %s? To keep it as text, put it in quotes.",
		words.Quote(key+": "+value))
}

// lastPair finds the last of the known keys in free text.
func lastPair(text string, known []string) (pair, bool) {
	pairs, _ := candidates(text, known)
	if len(pairs) == 0 {
		return pair{}, false
	}
	return pairs[len(pairs)-1], true
}

// leadingKey splits off a key that starts the text.
func leadingKey(text string) (key, rest string, ok bool) {
	match := keyStart.FindStringSubmatch(text)
	if match == nil {
		return "", text, false
	}
	return strings.ToLower(match[1]), strings.TrimSpace(text[len(match[0]):]), true
}
