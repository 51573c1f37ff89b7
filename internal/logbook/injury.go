package logbook

import (
	"regexp"
	"slices"
	"strings"

	"dispatchbot/internal/words"
)

// InjuryReport is text that tells of a person hurt, which only supervisors may read.
type InjuryReport struct {
	Before  string // what stands before the marker, such as the name that it ran on from
	Details string // all of the text, less a marker that starts it
}

var (
	labelSign = regexp.MustCompile(`[:=：–—]|-\s`)
	// label matches a word that heads what follows it, with any styling that was pasted along.
	label = regexp.MustCompile(`[*_]*(\pL+)[*_]*\s*(` + labelSign.String() + `)[*_]*\s*`)
)

var (
	injuryWords = []string{"injury", "injuries", "injured"}
	injuryKin   = []string{"hurt", "medical", "medevac", "illness"}
)

// FindInjury finds the marker that makes text private. It is
// "injury:" anywhere, or a slip or another word for it that heads a line or a value.
func FindInjury(text string) (InjuryReport, bool) {
	if !labelSign.MatchString(text) { // which is far quicker to tell
		return InjuryReport{}, false
	}
	for _, match := range label.FindAllStringSubmatchIndex(text, -1) {
		before := strings.TrimRight(text[:match[0]], " \t")
		word := strings.ToLower(text[match[2]:match[3]])
		hasColon := strings.ContainsAny(text[match[4]:match[5]], ":=：")
		if !marksInjury(before, word, hasColon) {
			continue
		}
		if strings.Trim(before, " \n!") == "" {
			return InjuryReport{Details: text[match[1]:]}, true
		}
		return InjuryReport{Before: strings.TrimRight(before, " \n,;"), Details: text}, true
	}
	return InjuryReport{}, false
}

func marksInjury(before, word string, hasColon bool) bool {
	if before == "" || strings.ContainsAny(before[len(before)-1:], "\n:!") {
		return slices.Contains(injuryWords, word) || hasColon && MeansInjury(word)
	}
	_, previous := words.Last(strings.ToLower(before))
	return hasColon && slices.Contains(injuryWords, word) && previous != "no"
}

// MeansInjury reports whether a word is "injury", a slip for it, or another word for it.
func MeansInjury(word string) bool {
	_, slip := words.Nearest(word, []Topic{TopicInjury})
	return slip || slices.Contains(injuryWords, word) || slices.Contains(injuryKin, word)
}
