// Package vocabulary holds the words of the trade, and what each can mean.
//
// The words are data, in the TOML files of content/. A center's own files, laid
// out the same way, add to them.
package vocabulary

import (
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/pelletier/go-toml/v2"

	"dispatchbot/internal/files/textfile"
	"dispatchbot/internal/words"
)

//go:embed content/*.toml
var content embed.FS

// Sense is one thing that a phrase can mean.
type Sense struct {
	Class Class
	Name  string // which of its class, such as the command of a verb; empty for a plain class
}

// Words gives phrases their senses. The zero Words has none.
type Words struct {
	senses map[string][]Sense
	names  map[Class][]string // that a center's files may use; nil while ours are read
	starts map[string]bool    // each run of words that a longer phrase starts with

	injuryWords map[Sense]bool // wounds and parts of the body, which mean something only together
}

// builtIn is read once, since it never changes.
var builtIn = sync.OnceValues(func() (*Words, error) { return read(nil) })

// Open reads our words, and then any in a center's own folder.
func Open(dir string) (*Words, error) {
	if dir == "" {
		return builtIn()
	}
	if _, err := os.ReadDir(dir); err != nil {
		return nil, err
	}
	return read(os.DirFS(dir))
}

func read(own fs.FS) (*Words, error) {
	w := &Words{}
	if err := w.load(content, "content/*.toml"); err != nil || own == nil {
		return w, err
	}
	w.names = map[Class][]string{}
	for _, class := range namedClasses {
		w.names[class] = w.Names(class)
	}
	w.names[Hint] = w.names[Verb]
	return w, w.load(own, "*.toml")
}

func (w *Words) load(source fs.FS, pattern string) error {
	paths, _ := fs.Glob(source, pattern) // the pattern is well formed
	for _, path := range paths {
		if err := w.loadFile(source, path); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

// plainTable is the table whose keys are classes. In any other, the table is the class and its keys are names.
const plainTable = "words"

func (w *Words) loadFile(source fs.FS, path string) error {
	data, err := fs.ReadFile(source, path)
	if err != nil {
		return err
	}
	var tables map[string]map[string]string
	if err := toml.Unmarshal([]byte(textfile.Decode(data)), &tables); err != nil {
		return fmt.Errorf("each line under a [heading] must be a name, =, and its words in quotes: %w", err)
	}
	for _, table := range slices.Sorted(maps.Keys(tables)) {
		for _, name := range slices.Sorted(maps.Keys(tables[table])) {
			sense, err := w.senseOf(table, name)
			if err != nil {
				return err
			}
			for phrase := range strings.FieldsFuncSeq(tables[table][name], endsPhrase) {
				w.Add(phrase, sense)
			}
		}
	}
	return nil
}

func endsPhrase(r rune) bool { return r == ',' || r == '\n' }

func (w *Words) senseOf(table, name string) (Sense, error) {
	known, isClosed := w.names[Class(table)]
	switch {
	case table == plainTable && slices.Contains(plainClasses, Class(name)):
		return Sense{Class: Class(name)}, nil
	case table == plainTable:
		return Sense{}, fmt.Errorf("[%s] has no list %q: it has %s", table, name, words.And(plainClasses))
	case isClosed && !slices.Contains(known, name):
		return Sense{}, fmt.Errorf("[%s] has no %q: it has %s", table, name, words.And(known))
	case slices.Contains(namedClasses, Class(table)):
		return Sense{Class: Class(table), Name: name}, nil
	}
	return Sense{}, fmt.Errorf("there is no heading [%s]: there are %s and %s",
		table, strings.Join(words.Strings(namedClasses), ", "), plainTable)
}

// Add gives a phrase another sense.
func (w *Words) Add(phrase string, sense Sense) {
	if w.senses == nil {
		w.senses = map[string][]Sense{}
		w.starts = map[string]bool{}
		w.injuryWords = map[Sense]bool{}
	}
	if sense.Class == Wound || sense.Class == Body {
		w.injuryWords[Sense{sense.Class, plain(Fold(strings.TrimSpace(phrase)))}] = true
		return
	}
	var built strings.Builder
	for part := range parts(Fold(Tidy(strings.TrimSpace(phrase)))) {
		w.starts[built.String()] = true
		built.WriteString(" " + part)
	}
	key := built.String()
	if key != "" && !slices.Contains(w.senses[key], sense) {
		w.senses[key] = append(w.senses[key], sense)
	}
}

// Match returns the length and the senses of the longest phrase that folded text starts with.
func (w *Words) Match(folded string) (length int, senses []Sense) {
	length, senses = w.matchListed(folded)
	if injury := w.injuryLength(folded); injury > length {
		return injury, []Sense{{Class: Harm}}
	}
	return length, senses
}

func (w *Words) matchListed(folded string) (length int, senses []Sense) {
	var built strings.Builder
	for part, end := range parts(folded) {
		built.WriteByte(' ')
		built.WriteString(part)
		key := built.String()
		if found := w.lookUp(key); len(found) > 0 {
			length = end
			senses = found
		}
		if !w.starts[key] {
			break
		}
	}
	return length, senses
}

// lookUp returns a phrase's senses, and those that its singular has as a noun.
func (w *Words) lookUp(key string) []Sense {
	senses := slices.Clip(w.senses[key])
	if !strings.HasSuffix(key, "s") {
		return senses
	}
	singulars := []string{key[:len(key)-1], strings.TrimSuffix(key, "es"), strings.TrimSuffix(key, "ies") + "y"}
	for _, singular := range singulars {
		for _, sense := range w.senses[singular] {
			if slices.Contains(countable, sense.Class) && !slices.Contains(senses, sense) {
				senses = append(senses, sense)
			}
		}
	}
	return senses
}

// Names lists the names that a class has been given.
func (w *Words) Names(class Class) []string {
	names := map[string]bool{}
	for _, senses := range w.senses {
		for _, sense := range senses {
			if sense.Class == class {
				names[sense.Name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// KindOf returns the letter of the first thing in a text that can be ordered.
func (w *Words) KindOf(text string) (letter string, found bool) {
	for rest := Fold(text); rest != ""; _, rest = words.First(rest) {
		_, senses := w.Match(rest)
		if i := slices.IndexFunc(senses, func(s Sense) bool { return s.Class == Kind }); i >= 0 {
			return senses[i].Name, true
		}
	}
	return "", false
}
