package shorthand_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/testkit"
)

var unseen = flag.String("unseen", "", "a file of labelled lines to score, which is not yet in the corpus")

// grade is how well a line was read.
type grade string

const (
	right    grade = "right"
	oneClick grade = "one click"
	missed   grade = "missed"
	unsorted grade = "unsorted" // all is recorded, but a name stands in a note or a reason, and not under its key
	misread  grade = "misread"
)

// TestTheCorpus holds every line to the grade that it is marked with, or else to being read rightly at once.
func TestTheCorpus(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob("testdata/*.tsv")
	if err != nil || len(files) == 0 {
		t.Fatal("no corpus: ", err)
	}
	reader := newReader(t)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			for i, line := range labelled(t, file) {
				if got, why := line.grade(reader); got != line.want {
					t.Errorf("line %d: %s, want %s: %q\n%s", i+1, got, line.want, line.typed, why)
				}
			}
		})
	}
}

// TestUnseenLines scores a new set, which proves something only the first time.
func TestUnseenLines(t *testing.T) {
	if *unseen == "" {
		return
	}
	reader := newReader(t)
	counts := map[grade]int{}
	lines := labelled(t, *unseen)
	for i, line := range lines {
		got, why := line.grade(reader)
		counts[got]++
		if got != right || testing.Verbose() {
			fmt.Printf("%d %s: %q = %s\n    %s\n", i+1, strings.ToUpper(string(got)), line.typed, line.meaning, why)
		}
	}
	fmt.Println(len(lines), "lines:", counts)
	percent := func(count int) int { return count * 100 / len(lines) }
	if counts[misread] > 0 || percent(counts[right]) < 90 || percent(counts[right]+counts[oneClick]) < 97 {
		t.Error("the set does not pass")
	}
}

type labelledLine struct {
	typed, meaning string
	want           grade
}

func labelled(tb testing.TB, file string) []labelledLine {
	tb.Helper()
	data, err := os.ReadFile(file)
	testkit.Must(tb, err)
	var lines []labelledLine
	for row := range strings.Lines(string(data)) {
		columns := append(strings.Split(strings.TrimRight(row, "\r\n"), "\t"), string(right))
		typed := strings.NewReplacer(`\n`, "\n", `\t`, "\t").Replace(columns[0])
		lines = append(lines, labelledLine{typed, columns[1], grade(columns[2])})
	}
	return lines
}

func (l labelledLine) grade(reader shorthand.Reader) (grade, string) {
	desk := newDesk()
	if calls, ok := reader.Strict(l.typed, syntax.Thread{}, otherFires(desk)); ok {
		acts, err := actsOf(reader, l.typed, calls, desk)
		if !errors.Is(err, errUnseen) {
			return l.gradeRecord(acts, err, "strict")
		}
	}
	reading, err := reader.Read(l.typed, desk)
	if err != nil {
		return l.gradeRecord(nil, err, "")
	}
	if reading.Question == "" {
		acts, err := actsOfLines(reader, l.typed, reading.Lines, desk)
		return l.gradeRecord(acts, err, reading.Lines)
	}
	asked := reading.Question + " " + strings.Join(reading.Choices, " ¦ ")
	if l.allows("ask") || l.allows("nothing") {
		return right, asked
	}
	for _, choice := range reading.Choices {
		acts, err := actsOfLines(reader, l.typed, choice, desk)
		if got, _ := l.gradeRecord(acts, err, choice); got == right {
			return oneClick, asked
		}
	}
	return missed, asked
}

func otherFires(desk shorthand.Desk) shorthand.Desk {
	desk.Fires = desk.Fires[1:]
	return desk
}

// actsOfLines is actsOf for lines that the reader wrote, each of which must need no more reading.
func actsOfLines(reader shorthand.Reader, typed, lines string, desk shorthand.Desk) ([]act, error) {
	calls, ok := reader.Strict(lines, syntax.Thread{}, otherFires(desk))
	if !ok {
		return nil, errors.New("THAT IS NOT STRICT")
	}
	return actsOf(reader, typed, calls, desk)
}

func (l labelledLine) meanings() []string { return strings.Split(l.meaning, " || ") }

func (l labelledLine) allows(meaning string) bool {
	return slices.ContainsFunc(l.meanings(), func(m string) bool { return strings.HasPrefix(m, meaning) })
}

func (l labelledLine) gradeRecord(acts []act, refused error, lines string) (grade, string) {
	changes := slices.ContainsFunc(acts, func(a act) bool { return !a.isHarmless() })
	looks := len(acts) > 0 && !slices.ContainsFunc(acts, func(a act) bool { return a.verb != "look" })
	switch {
	case l.allows("nothing") && !changes, l.allows("look") && looks:
		return right, fmt.Sprint(lines, " ", refused)
	case refused != nil:
		return missed, lines + " refused: " + refused.Error()
	}
	var found []string
	for _, meaning := range l.meanings() {
		if found = differences(acts, parseMeaning(meaning)); len(found) == 0 {
			return right, lines
		}
	}
	if looks {
		return missed, lines
	}
	isWrong := func(difference string) bool { return !strings.HasPrefix(difference, keptElsewhere) }
	if !slices.ContainsFunc(found, isWrong) {
		return unsorted, lines + " → " + strings.Join(found, "; ")
	}
	return misread, lines + " → " + strings.Join(found, "; ")
}
