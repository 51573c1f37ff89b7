package shorthand

import (
	"slices"
	"strconv"
	"strings"

	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// part is one place in a rule's pattern.
type part struct {
	classes  []v.Class
	words    []string
	optional bool
}

func of(classes ...v.Class) part { return part{classes: classes} }

func word(words ...string) part { return part{words: words} }

func maybe(words ...string) part { return part{words: words, optional: true} }

// rule makes one thing of several. It is given those that matched the parts that are not optional, and
// the thing after them. It returns no sense if they only look like one.
type rule struct {
	pattern []part
	senses  func(s *scene, ts things) []v.Sense
}

func when(senses func(*scene, things) []v.Sense, pattern ...part) rule { return rule{pattern, senses} }

// rules run in order, each on what those before it have made. Each has its examples in testdata/rules.txt.
var rules = slices.Concat([]rule{
	when(aside, of(v.Negation), of(v.Harm)),
	when(numberInWords, of(v.Number), maybe("-"), of(v.Number)),
	when(sameNumber, of(v.Number), word("("), of(digits), word(")")),
	when(howMany, of(v.Number), word("of"), word("them", "those", "em")),
	when(catalogNumber, word("nfes"), maybe("#", "no", "number", ":", "-"), maybe("#", ".", ":"), of(digits)),
	when(lengthOfTime, of(digits, v.Number), maybe("-"), of(v.Period)),
	when(amount, of(digits, v.Number), maybe("-", "s"), of(v.Issue, v.Measure)),
	when(numberedRoad, of(digits), word("rd", "road", "spur")),
	when(crossroads, word("jct", "junction"), maybe("of"), of(digits, named), word("and", "&", "/"), of(digits, named),
		maybe("roads", "rds")),
	when(nameWithNumber, of(v.Namer), maybe("-", "#", "."), of(digits)),
	when(callSign, word("h", "t", "n"), word("-"), part{}),
	when(nameWithLetter, word("div", "division", "branch", "dp", "helispot"), maybe("-"), part{}),
	when(share, of(v.Number, quantity), word("of", "/", "out of"), maybe("the"), of(v.Number, quantity)),
	when(spacedRequest, word("a", "c", "e", "o", "s", "alpha", "charlie", "echo", "oscar", "sierra"),
		maybe("-", "#"), of(digits)),
	when(originalOrder, word("reassigned", "reassignment", "reassign"), word("from"), of(elsewhere), of(request)),
	when(originalOrder, of(v.Cue), maybe(":"), of(elsewhere), maybe(",", "/"), of(request)),
	when(requestRange, of(request), of(v.Through), of(request, digits)),
	when(nextRequest, of(request), word(",", "and", "&", "/", "+"), maybe("and", "&"), of(digits)),
}, timeRules)

// compose makes one thing of each stretch that the rule fits.
func (r *rule) compose(s *scene, ts things) things {
	for i := 0; i < len(ts); i++ {
		for r.pattern[0].matches(&ts[i]) {
			made, length := r.apply(s, ts[i:])
			if length == 0 {
				break
			}
			ts = slices.Replace(ts, i, i+length, made) // which the same rule may go on from
		}
	}
	return ts
}

// apply returns the thing that the rule makes at the start of some things, and of how many.
func (r *rule) apply(s *scene, ts things) (thing, int) {
	places := make([]int, 0, 4)
	length := 0
	for _, p := range r.pattern {
		switch found := length < len(ts) && p.matches(&ts[length]); {
		case found && p.optional:
			length++
		case found:
			places = append(places, length)
			length++
		case !p.optional:
			return thing{}, 0
		}
	}
	matched := make(things, 0, len(places)+1)
	for _, i := range append(places, length) {
		matched = append(matched, ts.at(i))
	}
	senses := r.senses(s, matched)
	if senses == nil {
		return thing{}, 0
	}
	return thing{start: ts[0].start, end: ts[length-1].end, text: ts[:length].String(), senses: senses}, length
}

// matches reports whether a thing fits. An empty part fits anything.
func (p *part) matches(t *thing) bool {
	return t.is(p.classes...) || t.reads(p.words...) || p.classes == nil && p.words == nil
}

func (t thing) number() int {
	n, _ := strconv.Atoi(t.as(v.Number)) // 0 if it is none
	return n
}

func aside(*scene, things) []v.Sense { return sense(v.Aside, "") }

func numberInWords(_ *scene, ts things) []v.Sense {
	first := ts[0].number()
	second := ts[1].number()
	switch {
	case ts[1].is(digits):
		return nil
	case second == 100 || second == 1000 || ts[1].reads("dozen"):
		return sense(v.Number, strconv.Itoa(first*second))
	case !ts[0].is(digits) && first%10 == 0 && first >= 20 && second < first && !ts[1].article():
		return sense(v.Number, strconv.Itoa(first+second))
	}
	return nil
}

// sameNumber reads "two (2)".
func sameNumber(_ *scene, ts things) []v.Sense {
	if ts[0].number() != ts[2].number() {
		return nil
	}
	return sense(v.Number, ts[0].as(v.Number))
}

// howMany reads "24 of them".
func howMany(_ *scene, ts things) []v.Sense {
	return append(sense(v.Number, ts[0].as(v.Number)), v.Sense{Class: multiple})
}

func catalogNumber(_ *scene, ts things) []v.Sense { return sense(nfes, ts[1].as(digits)) }

// amount reads a quantity or a size. Some, such as 500 gal, could be either.
func amount(_ *scene, ts things) []v.Sense {
	isTime := ts[0].is(v.Clock) && !ts[0].is(v.Number)
	isModal := ts[1].reads("can") && !ts[2].is(v.Kind, v.Link) || ts[1].reads("personnel") && ts[2].is(v.Kind)
	if isTime || isModal || ts[0].reads("a", "an", "another") && !ts[1].is(v.Issue) {
		return nil
	}
	var senses []v.Sense
	if ts[1].is(v.Issue) && ts[0].is(v.Number) {
		senses = sense(quantity, ts[0].as(v.Number)+" "+v.Fold(ts[1].text))
	}
	if ts[1].is(v.Measure) {
		senses = append(senses, v.Sense{Class: size})
	}
	isFew := ts[1].plural() || ts[0].number() < 5 && !ts[1].reads("person")
	if ts[1].is(v.Kind) && !ts[1].under(order.Supply) && isFew {
		return nil // "2 SEATs", "1 doz"
	}
	return senses
}

func nameWithNumber(_ *scene, ts things) []v.Sense {
	number := ts[1]
	isTime := number.is(v.Clock) && (!number.is(v.Number) || ts[0].is(v.Place, v.Title, v.Geography, v.Period))
	isCount := ts[0].is(v.Filler, v.Hint, v.Negation) && (!ts[0].capitalised() || ts[2].is(v.Kind, typing))
	if isTime && (!ts[0].reads("road", "rd") || !number.is(v.Number)) || isCount {
		return nil
	}
	return nameLike(ts[0])
}

// numberedRoad reads "the 2100 road", which is no time.
func numberedRoad(s *scene, ts things) []v.Sense {
	if ts[0].text[0] == '0' || ts[1].reads("road") && ts[2].is(v.Kind) || ts[1].is(v.Kind) {
		return nil
	}
	return crossroads(s, ts)
}

func crossroads(*scene, things) []v.Sense { return []v.Sense{{Class: named}, {Class: v.Place}} }

// callSign reads "H-52R".
func callSign(_ *scene, ts things) []v.Sense {
	if !ts[2].unknown() || ts[0].end != ts[1].start {
		return nil
	}
	return sense(named, "")
}

func nameWithLetter(_ *scene, ts things) []v.Sense {
	isLetter := len(ts[1].text) <= 2 && v.InWord(ts[1].text) && !ts[1].is(v.Link)
	if !isLetter && !ts[1].unknown() && !ts[1].reads("zulu") {
		return nil
	}
	return nameLike(ts[0])
}

// nameLike keeps that a name is of a place, or of who works there.
func nameLike(namer thing) []v.Sense {
	senses := sense(named, "")
	for _, class := range []v.Class{v.Place, v.Title} {
		if namer.is(class) {
			senses = append(senses, v.Sense{Class: class})
		}
	}
	return senses
}

// share reads "30 of 50".
func share(_ *scene, ts things) []v.Sense {
	some, issue, _ := strings.Cut(ts[0].as(quantity)+ts[0].as(v.Number), " ")
	all, allIssue, _ := strings.Cut(ts[2].as(quantity)+ts[2].as(v.Number), " ")
	part, _ := strconv.Atoi(some)
	whole, _ := strconv.Atoi(all)
	isTime := ts[2].is(v.Clock) && (ts[0].is(v.Clock) || ts[1].text == "/")
	if part > whole || isTime || ts[2].is(size) && ts[0].is(quantity) {
		return nil
	}
	return append(sense(quantity, strings.TrimSpace(some+" "+max(issue, allIssue))), v.Sense{Class: v.Partial})
}

// spacedRequest reads "C 4", if there is one.
func spacedRequest(s *scene, ts things) []v.Sense {
	n, err := order.ParseNumber(ts[0].text[:1] + ts[1].text)
	if err != nil || ts[0].text == "a" || !s.exists(n) || ts[2].is(v.Kind, typing) {
		return nil
	}
	return sense(request, n.String())
}

func (t thing) numbers() order.Numbers {
	numbers, _ := order.ParseNumbers(t.as(request)) // none if it is no request
	return numbers
}

// requestRange reads "E-7 to 10". Its ends must both be known, or both be new.
func requestRange(s *scene, ts things) []v.Sense {
	sofar := ts[0].numbers()
	first := sofar[len(sofar)-1]
	span, err := order.ParseNumbers(first.String() + ".." + ts[2].as(request) + ts[2].as(digits))
	if err != nil || len(span) < 2 {
		return nil
	}
	certain := ts[1].reads("thru", "through", "..", "...") || ts[2].is(request)
	alike := s.exists(first) == s.exists(span[len(span)-1]) && len(span) <= order.MaxCount
	apart := ts[1].text == "-" && ts[1].start > ts[0].end && ts[3].is(v.Kind, typing)
	if !certain && (!alike || ts[2].is(v.Clock) || apart) || ts[1].text == "-" && !alike {
		return nil
	}
	return sense(request, slices.Concat(sofar, span[1:]).String())
}

// nextRequest reads the 8 of "E-7, 8".
func nextRequest(s *scene, ts things) []v.Sense {
	sofar := ts[0].numbers()
	last := sofar[len(sofar)-1]
	serial := ts[2].number()
	next := last.Letter().Number(serial)
	follows := s.exists(next) && !ts[3].is(v.Kind, typing) || !s.exists(last) && serial == last.Serial()+1
	if !last.IsRoot() || serial <= last.Serial() || !follows || ts[1].text == "/" && serial > last.Serial()+1 {
		return nil
	}
	return sense(request, append(sofar, next).String())
}
