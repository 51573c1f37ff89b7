package syntax

import (
	"slices"
	"strings"

	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

var joiners = []string{",", "..", "...", "-", "&", "AND", "THRU", "THROUGH", "TO"}

// Requests splits off the request numbers that text starts with: C-4, or a list
// or range of them however it is spaced. With spaced set, numbers that have only
// a space between them belong together too.
func Requests(text string, spaced bool) (requests, rest string) {
	word, rest := words.First(text)
	if _, isLetter := order.ParseLetter(word); isLetter {
		if next, after := words.First(rest); startsWithDigit(next) { // "C 4"
			word, rest = word+next, after
		}
	}
	if !order.LooksLikeNumber(word) {
		return "", strings.TrimSpace(text)
	}
	for requests = word; ; {
		next, after := words.First(rest)
		second, afterSecond := words.First(after)
		folded, sofar := words.Fold(next), words.Fold(requests)
		isNumber := order.LooksLikeNumber(next)
		switch {
		case slices.Contains(joiners, folded) && (order.LooksLikeNumber(second) || startsWithDigit(second) && (folded[0] == '.' || strings.HasPrefix(folded, "TH"))):
			requests, rest = requests+" "+next+" "+second, afterSecond
		case isNumber && (spaced || strings.HasSuffix(sofar, ",") || strings.HasSuffix(sofar, "..")),
			!isNumber && order.LooksLikeNumber(strings.TrimLeft(folded, ",.")):
			requests, rest = requests+" "+next, after
		default:
			return requests, rest
		}
	}
}

func startsWithDigit(word string) bool { return word != "" && word[0] >= '0' && word[0] <= '9' }
