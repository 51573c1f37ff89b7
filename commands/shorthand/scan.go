package shorthand

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"dispatchbot/commands/syntax"
	v "dispatchbot/internal/vocabulary"
)

// gluedCue matches "eta1500".
var gluedCue = regexp.MustCompile(`(?i)\b(eta|etd|ete|ata|atd|nte|nlt|nfes|qty)(\d)`)

// gluedTrip matches "d1045 a1415".
var gluedTrip = regexp.MustCompile(`(?i)\bd(\d{4})[ ,/]+a(\d{4})\b`)

// unglue sets a cue apart from its value.
func unglue(text string) string {
	for i := 1; i < len(text); i++ {
		if unicode.IsDigit(rune(text[i])) && unicode.IsLetter(rune(text[i-1])) {
			return gluedTrip.ReplaceAllString(gluedCue.ReplaceAllString(text, "$1 $2"), "ETD $1 ETA $2")
		}
	}
	return text
}

// scan finds the things in a message, each with all that it could mean where it stands.
func (s *scene) scan(message string) things {
	ts := s.cut(message)
	for i := range rules {
		ts = rules[i].compose(s, ts)
	}
	return s.weigh(ts)
}

// cut cuts a message into words and shapes. At each place the longest wins, and keeps every sense of that length.
func (s *scene) cut(message string) things {
	text := unglue(v.Tidy(message))
	folded := v.Fold(text)
	ts := make(things, 0, len(text)/4+1)
	for i := 0; i < len(text); {
		if text[i] == ' ' {
			i++
			continue
		}
		length, senses := s.next(text[i:], folded[i:], ts.at(len(ts)-1), i)
		ts = append(ts, thing{start: i, end: i + length, text: text[i : i+length], senses: senses})
		i += length
	}
	return ts
}

func (s *scene) next(text, folded string, previous thing, at int) (int, []v.Sense) {
	spaced := previous.end < at || previous.is(breaks...) || previous.is(colon)
	if length := syntax.Quoted(text); length > 0 && spaced {
		return length, []v.Sense{{Class: quoted, Name: syntax.Unquote(text[:length])}}
	}
	if text[0] == '/' && (previous.is(edge) || previous.is(stop)) {
		return slashCommand(folded), []v.Sense{{Class: slash}}
	}
	if length, day := s.cuedDate(previous, folded); length > 0 {
		return length, day
	}
	length, senses := s.words.Match(folded)
	evidenceLength, evidence := s.evidence.Match(folded)
	length, senses = longer(length, senses, evidenceLength, evidence)
	if shapeLength, shape := s.shape(folded); shapeLength > length || shapeLength == length && !isUnit(shape) {
		length, senses = longer(length, senses, shapeLength, shape)
	}
	if v.InWord(text) {
		if length == 0 || length < wordLength(text) && isPlain(senses) {
			senses = nil
			length = wordLength(text)
		}
		return length, senses
	}
	signLength, sign := punctuation(text, previous.end < at)
	return longer(length, senses, signLength, []v.Sense{{Class: sign}})
}

// isPlain reports whether a word means nothing that would be missed if it were part of a name, as in Long-Bell.
func isPlain(senses []v.Sense) bool { return len(senses) == 1 && senses[0].Class == v.Common }

func isUnit(senses []v.Sense) bool { return len(senses) > 0 && senses[0].Class == unit }

func longer(length int, senses []v.Sense, otherLength int, others []v.Sense) (int, []v.Sense) {
	switch {
	case otherLength > length:
		return otherLength, others
	case otherLength == length:
		return length, slices.Concat(senses, others)
	}
	return length, senses
}

// neutralSlash matches the slash commands that say nothing by themselves. Any other is read as a word.
var neutralSlash = regexp.MustCompile(`^/ ?(?:dispatch +/?order\b|(?:order|ordr|odrer|oder|orde|ordre)\b|dispatch\b)?`)

func slashCommand(folded string) int {
	return len(neutralSlash.FindString(folded[:min(len(folded), window)]))
}

// wordLength measures a word that is not known, with any hyphens, stops and apostrophes inside it.
func wordLength(text string) int {
	for i, r := range text {
		inside := strings.ContainsRune("-.'’", r) && v.InWord(text[i+utf8.RuneLen(r):])
		if !inside && !v.InWord(text[i:]) {
			return i
		}
	}
	return len(text)
}

func punctuation(text string, spaced bool) (int, v.Class) {
	r, length := utf8.DecodeRuneInString(text)
	standsAlone := !v.InWord(text[length:])
	switch {
	case r == '\n' || r == ';':
		return length, stop
	case r == ':' || r == '=':
		return length, colon
	case strings.HasPrefix(text, ".."):
		return len(text) - len(strings.TrimLeft(text, ".")), v.Through
	case r == '?':
		return length, query
	case strings.ContainsRune(",\t|!", r), r == '.' && standsAlone, (r == '-' || r == '/') && spaced && standsAlone:
		return length, pause
	}
	return length, mark
}
