package order

import (
	"regexp"
	"slices"
	"strings"

	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// How many requests one command may name, and how many it may create.
const (
	MaxNamed = 500
	MaxCount = 100
)

// Range is a run of numbers with one letter and one parent, both ends included.
type Range struct {
	First Number `json:"first"`
	Last  Number `json:"last"`
}

var (
	rangeJoint = regexp.MustCompile(` ?(?:\.{2,3}|THRU|THROUGH| TO ) ?`)
	// A hyphen between two numbers joins them too: C-1-C-4.
	hyphenJoint = regexp.MustCompile(`(\d) ?- ?([A-Z]-?\d)`)
	shortRange  = regexp.MustCompile(`^( ?[A-Z]-?\d+)-(\d+ ?)$`) // C-4-10
	listJoint   = regexp.MustCompile(`[,;&]| AND `)
	nextNumber  = regexp.MustCompile(`(\d) ([A-Z]-?\d)`)
	digitsOnly  = regexp.MustCompile(`^\d+$`)
)

// ParseRange reads C-1..C-4, C-1 thru C-4, C-1..4, C-1-4, or one number.
func ParseRange(typed string) (Range, error) {
	typed = shortRange.ReplaceAllString(words.Fold(typed), "$1..$2")
	ends := rangeJoint.Split(hyphenJoint.ReplaceAllString(typed, "$1..$2"), 2)
	first, err := ParseNumber(ends[0])
	if err != nil || len(ends) == 1 {
		return Range{first, first}, err
	}
	if digitsOnly.MatchString(ends[1]) {
		shown := first.String()
		ends[1] = shown[:strings.LastIndexAny(shown, "-.")+1] + ends[1]
	}
	last, err := ParseNumber(ends[1])
	switch {
	case err != nil:
		return Range{}, err
	case first.letter != last.letter || first.Parent() != last.Parent():
		return Range{}, refusal.New("%s to %s is not a range: both ends need the same letter and parent. "+
			"List them with a comma.", first, last)
	case first.Compare(last) > 0:
		return Range{}, refusal.New("%s to %s runs backwards. Type %s..%s.", first, last, last, first)
	}
	return Range{first, last}, nil
}

// Holds reports whether a request's root lies in a range of roots.
func (r Range) Holds(n Number) bool {
	return r.First.Compare(n.Root()) <= 0 && n.Root().Compare(r.Last) <= 0
}

func (r Range) String() string {
	if r.First == r.Last {
		return r.First.String()
	}
	return r.First.String() + " to " + r.Last.String()
}

// Numbers is a list of requests.
type Numbers []Number

// ParseNumbers reads numbers and ranges with commas between them, and returns
// each request once, in order.
func ParseNumbers(typed string) (Numbers, error) {
	if !strings.ContainsAny(typed, " ,") {
		if n, err := ParseNumber(typed); err == nil {
			return Numbers{n}, nil // as most are
		}
	}
	var all Numbers
	for _, item := range listJoint.Split(nextNumber.ReplaceAllString(words.Fold(typed), "$1,$2"), -1) {
		if strings.TrimSpace(item) == "" {
			continue
		}
		r, err := ParseRange(item)
		if err != nil {
			return nil, err
		}
		if len(all)+r.Last.Last()-r.First.Last() >= MaxNamed {
			return nil, refusal.New("One command can name at most %d requests. Split it into several.", MaxNamed)
		}
		for n := r.First; n.Compare(r.Last) <= 0; n.parts[n.depth()-1]++ {
			all = append(all, n)
		}
	}
	if len(all) == 0 {
		return nil, refusal.New("Name the request, such as C-4.")
	}
	slices.SortFunc(all, Number.Compare)
	return slices.Compact(all), nil
}

// String writes "C-1 to C-4, E-2, E-3". ParseNumbers reads it back.
func (ns Numbers) String() string {
	var items []string
	for _, run := range ns.Runs() {
		items = append(items, run.Range().String())
	}
	return strings.Join(items, ", ")
}

// Runs cuts the numbers into those that are written as one range, and those that stand alone.
func (ns Numbers) Runs() []Numbers {
	var runs []Numbers
	for i := 0; i < len(ns); {
		end := i
		for end+1 < len(ns) && ns[end+1].follows(ns[end]) {
			end++
		}
		if end == i+1 {
			end = i
		}
		runs = append(runs, ns[i:end+1])
		i = end + 1
	}
	return runs
}

// Range returns the range from the first number to the last.
func (ns Numbers) Range() Range { return Range{ns[0], ns[len(ns)-1]} }

// Sorted returns a sorted copy.
func (ns Numbers) Sorted() Numbers { return slices.SortedFunc(slices.Values(ns), Number.Compare) }

func (n Number) follows(m Number) bool {
	m.parts[m.depth()-1]++
	return n == m
}

// Block is a range of numbers that someone else issues, such as the cache.
type Block struct {
	Range
	Holder string `json:"holder"`
}

// NextFree returns the first root after a serial that lies in no block.
func NextFree(letter Letter, after int, blocks []Block) (Number, error) {
	next := letter.Number(after + 1)
	for {
		i := slices.IndexFunc(blocks, func(b Block) bool { return b.Holds(next) })
		if i < 0 {
			break
		}
		next = letter.Number(blocks[i].Last.Serial() + 1)
	}
	if next.Serial() > MaxSerial {
		return Number{}, refusal.New("No %s number is left after %d. Type a free number in place of the letter.",
			letter, MaxSerial)
	}
	return next, nil
}

var numbersInText = regexp.MustCompile(
	`\b[ACEOS]-?\d+(?:\.\d+)*(?:(?: ?\.\. ?| TO | THRU | THROUGH | ?- ?)[ACEOS]-?\d+|(?:\.\.| THRU )\d+)?\b`)

// NumbersIn returns the requests that a text names, in order. What is no number, or no range, it passes over.
func NumbersIn(text string) Numbers {
	var all Numbers
	for _, typed := range numbersInText.FindAllString(words.Fold(text), MaxNamed) {
		numbers, _ := ParseNumbers(typed)
		all = append(all, numbers...)
	}
	return slices.Compact(all.Sorted())
}
