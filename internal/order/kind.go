package order

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"dispatchbot/internal/words"
)

// Kind is what a request is for, written so that "T3 engines" and "Engine, Type 3" are one.
type Kind string

var (
	shortType = regexp.MustCompile(`^(?:t|type|typ)([1-7])(ia)?$`)
	typeAndIA = regexp.MustCompile(`^([1-7])(ia)$`)
	numerals  = map[string]string{"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7"}
)

// Kind returns what the request is for.
func (r *Request) Kind() Kind {
	return Kind(r.Number.Letter()) + Kind(strings.Join(r.kindTerms(), " "))
}

func (r *Request) kindTerms() []string {
	var terms []string
	for _, term := range words.Terms(r.Description) {
		afterType := len(terms) > 0 && terms[len(terms)-1] == "type"
		if match := shortType.FindStringSubmatch(term); match != nil {
			terms = append(terms, "type "+match[1], match[2])
		} else if afterType {
			level, ia, _ := strings.Cut(typeAndIA.ReplaceAllString(cmp.Or(numerals[term], term), "$1 $2"), " ")
			terms = append(terms[:len(terms)-1], "type "+level, ia)
		} else {
			terms = append(terms, singular(term, r.Number.Letter()))
		}
	}
	slices.Sort(terms)
	return slices.DeleteFunc(terms, func(term string) bool { return term == "" })
}

// singular takes the s off a plural. A position's code has four letters, and may end in one.
func singular(term string, letter Letter) string {
	if len(term) < 4 || len(term) == 4 && letter == Overhead {
		return term
	}
	return strings.TrimSuffix(term, "s")
}

// IsKind reports whether all the words of a text are among those of the request's kind, however they are spelled.
func (r *Request) IsKind(text string) bool {
	asked := Request{Number: r.Number, Details: Details{Description: text}}
	wanted := asked.kindTerms()
	have := r.kindTerms()
	isMissing := func(term string) bool { return !slices.Contains(have, term) }
	return len(wanted) > 0 && !slices.ContainsFunc(wanted, isMissing)
}
