package shorthand_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/vocabulary"
)

const rounds = 3000

func seeded(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, 0)) //nolint:gosec // a failure must come again
}

func pick[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

// awkward are words that could be taken for something else, or that the strict language must quote.
var awkward = []string{
	"Lassen", "IHC", "Engine", "44", "E-44", "1500", "8/13", "CA-LNF", "530-555-0111", "Cedar", "not", "if", "maybe",
	"filled", "cancel", "eta", "eta:", "note:", "per", "w/", "by", "to", "ICP", "30 cs", "O'Brien",
	`"`, `6"`, "“", "”",
	`\`, ",", ";", "?", "(T)", "/order", "Type 2", "tomorrow", "and", "José", "inc:", "3 dozers", "-",
}

func randomValue(random *rand.Rand, k syntax.Key) string {
	if k.Field == order.Original {
		return "MT-LNF-000017 E-25"
	}
	switch k.Holds {
	case syntax.Time:
		return pick(random, "0930", "8/11 0900", "8/10 2330 MDT")
	case syntax.Date:
		return pick(random, "8/12", "9/1")
	case syntax.Span:
		return pick(random, "2h", "1h30m")
	case syntax.Days:
		return pick(random, "7", "14")
	case syntax.Quantity:
		return pick(random, "3", "30 cs")
	case syntax.Money:
		return "$412.50"
	case syntax.Request:
		return "E-5"
	case syntax.Choice, syntax.Code:
		return ""
	case syntax.Prose, syntax.Name, syntax.Person, syntax.Office, syntax.Place, syntax.UnitID, syntax.Phone:
	}
	text := make([]string, 1+random.IntN(4))
	for i := range text {
		text[i] = pick(random, awkward...)
	}
	return strings.Join(text, " ")
}

// ownShape gives a value to each key that has a syntax of its own.
var ownShape = map[string]string{
	"order new " + syntax.KeyWanted.Name:         "2 E Type 3 engine",
	"order reassign " + syntax.KeyElsewhere.Name: "Cedar E-1",
	"order leg " + syntax.KeyRoute.Name:          "RDM to BOI",
}

func randomCall(random *rand.Rand, spec *syntax.Spec) syntax.Call {
	values := message.Values{}
	for _, k := range spec.TypedKeys() {
		if k.Name != syntax.KeyInc.Name && !spec.Prose && (k.Required || random.IntN(3) == 0) {
			values[k.Name] = randomValue(random, k)
		}
	}
	if spec.Arg.Name != "" {
		values[spec.Arg.Name] = randomValue(random, spec.Arg)
	}
	if value, ok := ownShape[spec.Name+" "+spec.Arg.Name]; ok {
		values[spec.Arg.Name] = value
	}
	if spec.Takes != syntax.NoRequests {
		values[syntax.KeyRequests.Name] = "E-5"
	}
	maps.DeleteFunc(values, func(_, value string) bool { return value == "" })
	return syntax.Call{Spec: spec, Values: values}
}

func TestAWrittenLineReadsBackAsItsCall(t *testing.T) {
	t.Parallel()
	reader := newReader(t)
	desk := otherFires(newDesk())
	specs := slices.DeleteFunc(reader.Grammar.In("order"), func(spec *syntax.Spec) bool {
		return spec.Takes == syntax.NoRequests && spec.Verb() != "new"
	})
	random := seeded(1)
	for range rounds {
		call := randomCall(random, pick(random, specs...))
		line := reader.Write(call, desk)
		read, ok := reader.Strict(line, syntax.Thread{}, desk)
		if !ok || len(read) != 1 || read[0].Spec != call.Spec || !maps.Equal(read[0].Values, call.Values) {
			t.Fatalf("%q was written as\n%s\nwhich reads back (%t) as %v", call.Values, line, ok, read)
		}
	}
}

// talk is what goes between the times and the requests of a random line.
var talk = []string{
	"filled", "placed", "with", "ONCC", "Lassen IHC", "CA-LNF", "eta", "etd", "needed", "at", "by", "to", "ICP", "utf",
	"cancel", "arrived", "released", "and", ",", ";", "not", "per Kass", "now", "2 engines", "50 cs MREs", "order",
	"tomorrow", "new", "flat tire", "note", "relayed", "SPUL", "Cedar", "leaving", "if", "tentative", "\n", "is",
}

// randomLine returns a line, and the times and requests in it, no two of which are alike.
func randomLine(random *rand.Rand) (line string, clocks []string, numbers order.Numbers) {
	parts := []string{"/order"}
	for i := range 2 + random.IntN(7) {
		switch random.IntN(5) {
		case 0:
			clock := fmt.Sprintf("%02d%02d", 6+random.IntN(16), 31+i)
			clocks = append(clocks, clock)
			parts = append(parts, clock)
		case 1:
			n := pick(random, order.Crew, order.Equipment, order.Overhead).Number(1 + i)
			numbers = append(numbers, n)
			parts = append(parts, n.String())
		default:
			parts = append(parts, pick(random, talk...))
		}
	}
	return strings.Join(parts, " "), clocks, numbers
}

func TestNoTimeOrRequestIsSilentlyLost(t *testing.T) {
	t.Parallel()
	reader := newReader(t)
	desk := newDesk()
	random := seeded(2)
	recorded := 0
	for range rounds {
		line, clocks, numbers := randomLine(random)
		reading, err := reader.Read(line, desk)
		acts, refused := actsOfLines(reader, "", reading.Lines, desk)
		if err != nil || refused != nil || !slices.ContainsFunc(acts, func(a act) bool { return a.verb != "look" }) {
			continue // it was refused, asked about or answered
		}
		recorded++
		kept := fmt.Sprint(reading.Lines, acts)
		for _, n := range numbers {
			clocks = append(clocks, n.String())
		}
		if i := slices.IndexFunc(clocks, func(fact string) bool { return !strings.Contains(kept, fact) }); i >= 0 {
			t.Errorf("%q loses %s:\n%s", line, clocks[i], reading.Lines)
		}
	}
	if recorded < rounds/10 {
		t.Errorf("only %d of %d lines were recorded, which proves little", recorded, rounds)
	}
}

func FuzzRead(f *testing.F) {
	reader := newReader(f)
	desk := newDesk()
	for _, line := range labelled(f, "testdata/set1.tsv") {
		f.Add(line.typed, false)
	}
	f.Add("filled Lassen IHC eta 1500", true)
	f.Fuzz(func(t *testing.T, line string, inThread bool) {
		desk := desk
		if inThread {
			desk.Thread = order.Crew.Number(3)
		}
		reading, err := reader.Read(line, desk)
		if err != nil {
			return
		}
		if (reading.Lines == "") == (len(reading.Choices) == 0) {
			t.Fatalf("it must either record or ask: %+v", reading)
		}
		for _, written := range append(reading.Choices, reading.Lines) {
			if _, ok := reader.Strict(written, syntax.Thread{}, otherFires(desk)); !ok && written != "" {
				t.Fatalf("%q would need reading again", written)
			}
		}
	})
}

func BenchmarkReadLongestLine(b *testing.B) {
	for _, line := range []struct{ name, start, piece string }{
		{"prose", "/order C-3 filled Lassen IHC ETA 1500. ", "They say that the road is closed at the bridge, and "},
		{"list", "/order needed 8/12 1500 at DP-9:\n", "24 ea drip torch, red, with fuel, for the burn NFES 0241\n"},
		{"news", "/order ", "C-3 filled Lassen IHC CA-LNF ETD 1100 ETA 1500; "},
	} {
		b.Run(line.name, func(b *testing.B) {
			const length = 4000
			benchmarkRead(b, (line.start + strings.Repeat(line.piece, length))[:length])
		})
	}
}

func BenchmarkReadUsualLine(b *testing.B) {
	benchmarkRead(b, "/order C-4 filled Lassen IHC CA-LNF ETD 1100 ETA 1500")
}

func benchmarkRead(b *testing.B, line string) {
	b.Helper()
	reader := newReader(b)
	desk := newDesk()
	var err error
	for b.Loop() {
		_, err = reader.Read(line, desk)
	}
	testkit.Must(b, err)

}

func TestEveryVerbOfTheVocabularyIsACommand(t *testing.T) {
	t.Parallel()
	reader := newReader(t)
	for _, name := range slices.Concat(reader.Words.Names(vocabulary.Verb), reader.Words.Names(vocabulary.Hint)) {
		if _, ok := reader.Grammar.Named(name); !ok {
			t.Errorf("there is no command %q", name)
		}
	}
}

func TestANewCommandIsUnderstoodFromItsEntryInTheTable(t *testing.T) {
	t.Parallel()
	usual := newReader(t)
	grammar := usual.Grammar
	grammar.Specs = append(slices.Clone(grammar.Specs), &syntax.Spec{
		Name:  "order inspect",
		Takes: syntax.ManyRequests,
		Keys:  syntax.ActionKeys(syntax.Key{Name: "by", Holds: syntax.Person}),
	})
	reading, err := shorthand.NewReader(grammar, usual.Words).Read("inspect e5 at 0930 by Ruiz", newDesk())
	testkit.Must(t, err)
	testkit.Contains(t, reading.Lines, "/order E-5 inspect", "by: Ruiz", "at: 0930")
}
