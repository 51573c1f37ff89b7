package shorthand

import (
	"slices"
	"strings"
	"unicode"

	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// The classes that come from a thing's shape or from the record, and not from the vocabulary.
const (
	request   v.Class = "request"   // named by its numbers
	fire      v.Class = "fire"      // named by its chain
	elsewhere v.Class = "elsewhere" // the number of an incident that is not ours
	digits    v.Class = "digits"    // whatever else they may be
	trip      v.Class = "trip"      // an ETD and an ETA, with a bar between
	unit      v.Class = "unit"
	phone     v.Class = "phone"
	quantity  v.Class = "quantity"
	size      v.Class = "size" // 20 person, 1.5 inch
	typing    v.Class = "type" // Type 3
	nfes      v.Class = "nfes"
	money     v.Class = "money"
	named     v.Class = "named" // Hwy 299: a name with its number
	quoted    v.Class = "quoted"
	slash     v.Class = "slash" // the slash command that starts a line
	colon     v.Class = "colon"
	pause     v.Class = "pause" // a comma and its like
	stop      v.Class = "stop"  // a new line or a semicolon
	query     v.Class = "query" // a question mark
	mark      v.Class = "mark"  // any other punctuation
	edge      v.Class = "edge"  // what lies beyond either end
)

var (
	// facts are what a name may never swallow.
	facts = []v.Class{v.Clock, trip, v.Day, v.Span, unit, phone, quantity, money, elsewhere}
	// hedges make a line something other than a statement.
	hedges = []v.Class{v.Negation, v.Condition, v.Maybe, v.Retraction}
	// breaks end a phrase.
	breaks = []v.Class{pause, stop, v.Also, query, edge}
	// padding can be dropped from either end of a value.
	padding = []v.Class{
		v.Filler, v.Link, v.Polite, v.Also, v.Every, v.Renewal, v.Through, slash, colon, pause, stop, query, mark,
	}
)

// thing is a stretch of a message, with all that it could mean.
type thing struct {
	start, end int
	text       string // as it was typed
	senses     []v.Sense
	resource   order.Number // the request that it names by its resource, if any
	used       bool         // a reading has accounted for it
}

func (t thing) is(classes ...v.Class) bool {
	for i := range t.senses {
		if slices.Contains(classes, t.senses[i].Class) {
			return true
		}
	}
	return false
}

// free reports whether the thing is of one of some classes, and not yet accounted for.
func (t thing) free(classes ...v.Class) bool { return !t.used && t.is(classes...) }

func (t thing) means(class v.Class, name string) bool {
	return slices.Contains(t.senses, v.Sense{Class: class, Name: name})
}

// as returns which of a class the thing is, or nothing.
func (t thing) as(class v.Class) string {
	for _, s := range t.senses {
		if s.Class == class {
			return s.Name
		}
	}
	return ""
}

func (t thing) without(classes ...v.Class) thing {
	t.senses = list.Filter(t.senses, func(s v.Sense) bool { return !slices.Contains(classes, s.Class) })
	return t
}

// unknown reports whether the thing is a word that nothing is known of, as most names are.
func (t thing) unknown() bool { return len(t.senses) == 0 }

// reads reports whether the thing is one of some words.
func (t thing) reads(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(t.text, word) })
}

func (t thing) article() bool { return t.reads("a", "an") }

// under reports whether the thing is a kind that is ordered under a letter.
func (t thing) under(letter order.Letter) bool { return t.means(v.Kind, string(letter)) }

// shouted reports whether the thing has no small letters.
func (t thing) shouted() bool { return t.text == strings.ToUpper(t.text) }

// isPhrase reports whether the thing is several words, which say more than one little word does.
func (t thing) isPhrase() bool { return strings.Contains(t.text, " ") }

func (t thing) capitalised() bool { return t.text != "" && unicode.IsUpper([]rune(t.text)[0]) }

func (t thing) possessive() bool {
	return strings.HasSuffix(t.text, "'s") || strings.HasSuffix(t.text, "’s")
}

func (t thing) plural() bool { return strings.HasSuffix(v.Fold(t.text), "s") }

// things is a message, or part of one.
type things []thing

var beyond = thing{senses: []v.Sense{{Class: edge}}}

func (ts things) at(i int) thing {
	if i < 0 || i >= len(ts) {
		return beyond
	}
	return ts[i]
}

// find returns the place of the first free thing of some classes, or -1.
func (ts things) find(classes ...v.Class) int {
	return slices.IndexFunc(ts, func(t thing) bool { return t.free(classes...) })
}

func (ts things) has(classes ...v.Class) bool { return ts.find(classes...) >= 0 }

// mentions reports whether any thing is one of some words, whether or not it is accounted for.
func (ts things) mentions(words ...string) bool {
	return slices.ContainsFunc(ts, func(t thing) bool { return t.reads(words...) })
}

// some reports whether anything holds of any of the things.
func (ts things) some(holds func(thing) bool) bool { return slices.ContainsFunc(ts, holds) }

// mean reports whether any thing has a sense, whether or not it is accounted for.
func (ts things) mean(class v.Class, name string) bool {
	return ts.some(func(t thing) bool { return t.means(class, name) })
}

func (ts things) last() thing { return ts.at(len(ts) - 1) }

// skip returns the first place, from i on, that holds none of some classes.
func (ts things) skip(i int, classes ...v.Class) int {
	for i < len(ts) && ts[i].is(classes...) {
		i++
	}
	return i
}

// skipBack is skip, towards the start.
func (ts things) skipBack(i int, classes ...v.Class) int {
	for i >= 0 && ts.at(i).is(classes...) {
		i--
	}
	return i
}

// phrase returns where the phrase that holds a place starts and ends.
func (ts things) phrase(i int) (start, end int) {
	start = i
	for !ts.at(start - 1).is(breaks...) {
		start--
	}
	end = i
	for !ts.at(end).is(breaks...) {
		end++
	}
	return start, end
}

// leadsWith reports whether the first phrase has a thing of some classes.
func (ts things) leadsWith(classes ...v.Class) bool {
	_, end := ts.phrase(0)
	return ts[:end].has(classes...)
}

func (ts things) use() {
	for i := range ts {
		ts[i].used = true
	}
}

// useBefore accounts for the words of some classes that lead up to a place.
func (ts things) useBefore(i int, classes ...v.Class) {
	for i--; ts.at(i).free(classes...) && ts[i].text != ")"; i-- {
		ts[i].used = true
	}
}

// labels reports whether the thing at a place is followed by a colon.
func (ts things) labels(i int) bool {
	isSurname := ts.at(i-1).is(v.Honorific) && ts.at(i).unknown()
	return ts.at(i+1).is(colon) && !isSurname && (!ts.at(i+2).is(stop, edge) || ts[i].is(v.Cue))
}

// runs returns each stretch that is not yet accounted for, without its padding.
func (ts things) runs() []things {
	var runs []things
	for i := 0; i < len(ts); i++ {
		start := i
		for i < len(ts) && !ts[i].used {
			i++
		}
		if run := ts[start:i].trimmed(); len(run) > 0 {
			runs = append(runs, run)
		}
	}
	return runs
}

// trimmed drops the padding from both ends, but not a bracket that belongs to what is left.
func (ts things) trimmed() things {
	isPadding := func(t thing) bool { return t.is(padding...) && !t.is(v.Kind, v.Place, v.Negation, v.Aside) }
	start := 0
	for start < len(ts) && (isPadding(ts[start]) || ts[start].reads("a", "an")) {
		start++
	}
	end := len(ts)
	for end > start && (isPadding(ts[end-1]) || ts[end-1].is(v.With)) {
		end--
	}
	count := func(bracket string) int {
		return len(slices.DeleteFunc(slices.Clone(ts[start:end]), func(t thing) bool { return t.text != bracket }))
	}
	if ts.at(end).text == ")" && count("(") > count(")") {
		end++
	}
	if ts.at(start-1).text == "(" && count(")") > count("(") {
		start--
	}
	return ts[start:end]
}

// String is the things as they were typed, on one line.
func (ts things) String() string {
	var text strings.Builder
	for i, t := range ts {
		switch {
		case t.text == "\n" || t.text == "\t":
			text.WriteString(",")
			continue
		case i > 0 && (t.start > ts[i-1].end || ts[i-1].is(stop, pause) && strings.TrimSpace(ts[i-1].text) == ""):
			text.WriteString(" ")
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// value is String, without the quotes if it is one quotation.
func (ts things) value() string {
	if len(ts) == 1 && ts[0].is(quoted) {
		return ts[0].as(quoted)
	}
	return ts.String()
}

func onlyIf(ts things, holds bool) things {
	if holds {
		return ts
	}
	return nil
}

// tidied drops the punctuation that ends some things.
func (ts things) tidied() things {
	for ts.at(len(ts)-1).is(pause, stop) && ts[len(ts)-1].text != "." {
		ts = ts[:len(ts)-1]
	}
	return ts
}

// closed drops from the end of a name its punctuation, and a bracket that it does not close.
func (ts things) closed() things {
	for len(ts) > 0 && (ts[len(ts)-1].is(pause, v.Also) || ts[len(ts)-1].is(mark) && ts[len(ts)-1].text != ")") {
		ts = ts[:len(ts)-1]
	}
	return ts
}
