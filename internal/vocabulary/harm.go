package vocabulary

import (
	"slices"
	"strings"
)

// negationReach is how many words after "no" or "nobody" are still denied.
const negationReach = 4

// TellsOfHarm reports whether text says that a person is hurt. "No injuries" and "burned area" do not.
func (w *Words) TellsOfHarm(text string) bool {
	_, hurt := w.BeforeHarm(text)
	return hurt
}

// BeforeHarm is TellsOfHarm, and returns the first phrase of the text if the harm comes after it.
func (w *Words) BeforeHarm(text string) (before string, hurt bool) {
	text = Tidy(text)
	folded := Fold(text)
	denied := 0
	for i := 0; i < len(folded); {
		if folded[i] == ' ' {
			i++
			continue
		}
		length, senses := w.Match(folded[i:])
		length = max(length, partLength(folded[i:]))
		isPunctuation := !InWord(folded[i:]) && folded[i] != '/'
		endsPhrase := isPunctuation && !InWord(folded[i+length:]) || folded[i:i+length] == "for"
		if endsPhrase && before == "" {
			before = strings.TrimSpace(text[:i])
		}
		i += length
		switch {
		case has(senses, Harm) && denied == 0 && !w.deniedAfter(folded[i:]):
			return before, true
		case has(senses, Negation):
			denied = negationReach
		case isPunctuation:
			denied = 0
		case has(senses, Harm), has(senses, Filler), has(senses, Also), has(senses, Link):
			denied = max(denied-1, 0)
		default: // "no crew injuries" denies one, but "no brakes driver injured" does not
			denied = max(denied-negationReach+1, 0)
		}
	}
	return "", false
}

// injuryLength measures the wound and the part of the body that text starts with, if it does: "cut to his left calf".
func (w *Words) injuryLength(folded string) int {
	start := 0
	for part, end := range parts(folded) {
		isBody := w.injuryWords[Sense{Body, part}] || w.injuryWords[Sense{Body, strings.TrimSuffix(part, "s")}]
		switch {
		case start == 0 && !w.injuryWords[Sense{Wound, part}]:
			return 0
		case start > 0 && isBody:
			if length, _ := w.matchListed(folded[start:]); start+length > end {
				return 0 // "cut hand line"
			}
			return end
		case start > 0 && !slices.Contains(beforeBody, part):
			return 0
		}
		start = end
	}
	return 0
}

var beforeBody = strings.Fields("a an the his her their to on left right l r lt rt lower upper")

// deniedAfter reports whether what follows a word shows that nobody is hurt: "injuries: none", or "Burnt River".
func (w *Words) deniedAfter(rest string) bool {
	if _, senses := w.Match(strings.TrimLeft(rest, " ")); has(senses, Geography) && !has(senses, Cue) {
		return true
	}
	var said []string
	for part := range parts(rest) {
		if slices.Contains([]string{"\n", ",", ";", "."}, part) || len(said) > 1 {
			break
		}
		if InWord(part) {
			said = append(said, part)
		}
	}
	return slices.Equal(said, []string{"none"}) || slices.Equal(said, []string{"none", "reported"})
}

func has(senses []Sense, class Class) bool {
	return slices.ContainsFunc(senses, func(s Sense) bool { return s.Class == class })
}
