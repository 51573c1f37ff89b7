package standin

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"dispatchbot/bot"
	"dispatchbot/internal/testkit"
)

// longestCard is the least that Teams has allowed: 40 KB, counted as UTF-16.
const longestCard = 20_000

var loadCardSchema = sync.OnceValues(func() (*jsonschema.Schema, error) {
	return CompileShared("data/teams/cards/adaptive-card-1.5.0.schema.json")
})

// CompileShared compiles a schema of the outside data. It passes over any pattern that Go cannot read.
func CompileShared(name string) (*jsonschema.Schema, error) {
	data, err := os.ReadFile(testkit.SharedPath(name))
	if err != nil {
		return nil, err
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	compiler.UseRegexpEngine(func(pattern string) (jsonschema.Regexp, error) {
		if strings.Contains(pattern, "(?!") || strings.Contains(pattern, "(?=") {
			pattern = ""
		}
		return regexp.Compile(pattern)
	})
	if err := compiler.AddResource("schema.json", document); err != nil {
		return nil, err
	}
	return compiler.Compile("schema.json")
}

// cardSchema is schemaFor, for Adaptive Cards.
func cardSchema(tb testing.TB) *jsonschema.Schema {
	tb.Helper()
	schema, err := loadCardSchema()
	if errors.Is(err, os.ErrNotExist) && !testkit.UnderCI() {
		tb.Logf("cards are NOT checked against Microsoft's schema: %v", err)
		return nil
	}
	testkit.Must(tb, err)
	return schema
}

type cardElement struct {
	Type, ID, Text, Label, Value string
	Inlines                      []struct {
		Text, Color  string
		SelectAction struct{ URL string }
	}
	Actions []json.RawMessage
	Choices []struct{ Title, Value string }
}

type teamsEntity struct {
	Text      string
	Mentioned struct{ ID string }
}

// shownCard is a card as a person sees it.
type shownCard struct {
	Message
	form     Form
	problems map[string]string
}

// readCard checks a card, and reads it.
func (t *Teams) readCard(content []byte) shownCard {
	t.checkCard(content)
	var card struct {
		Body    []cardElement
		Actions []struct {
			Type string
			Data json.RawMessage
		}
		MSTeams struct{ Entities []teamsEntity }
	}
	_ = json.Unmarshal(content, &card) // it has been checked
	var shown shownCard
	shown.form = Form{Values: map[string]string{}, Labels: map[string]string{}, Pickers: map[string]Picker{}}
	for _, submit := range card.Actions {
		if shown.form.metadata = string(submit.Data); submit.Type != "Action.Submit" {
			t.violation("a dialog whose button is an %s", submit.Type)
		}
	}
	var line string
	for i, e := range card.Body {
		switch e.Type {
		case "RichTextBlock":
			line = t.readRuns(&shown, e)
			shown.Text += line + "\n"
		case "TextBlock":
			shown.Text += t.readPings(&shown.Message, e.Text, card.MSTeams.Entities) + "\n"
		case "ActionSet":
			isLast := !slices.ContainsFunc(card.Body[i:], func(e cardElement) bool { return e.Type != "ActionSet" })
			t.readButtons(&shown.Message, e, line, isLast)
		default:
			shown.form.read(e)
		}
	}
	return shown
}

func (t *Teams) checkCard(content []byte) {
	if length := bot.UTF16Len(string(content)); length > longestCard {
		t.violation("a card of %d characters", length)
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(content))
	if card, isObject := document.(map[string]any); isObject && t.schema != nil {
		delete(card, "msteams") // which is Teams' own addition
		err = t.schema.Validate(card)
	}
	if err != nil {
		t.violation("a card: %.2000v", err)
	}
}

func (t *Teams) readRuns(shown *shownCard, e cardElement) string {
	var line strings.Builder
	for _, run := range e.Inlines {
		line.WriteString(run.Text)
		if strings.Contains(run.Text, "{{") || strings.Contains(run.Text, "\n") {
			t.violation("a run that would not show as it is: %q", run.Text)
		}
		if address := run.SelectAction.URL; address != "" {
			shown.link(run.Text, address)
		}
		if run.Color == "attention" {
			shown.problems = map[string]string{shown.form.Keys[len(shown.form.Keys)-1]: run.Text}
		}
	}
	return line.String()
}

// readPings reads a text in which only mentions may stand, since anything else could be taken for Markdown.
func (t *Teams) readPings(m *Message, text string, entities []teamsEntity) string {
	rest := text
	for _, entity := range entities {
		rest = strings.Replace(rest, entity.Text, "", 1)
		m.Pings = append(m.Pings, userOf(entity.Mentioned.ID))
	}
	if strings.Trim(rest, ", ") != "" {
		t.violation("Markdown would be read in %q", text)
	}
	return text
}

func (t *Teams) readButtons(m *Message, set cardElement, line string, isLast bool) {
	if len(set.Actions) > 6 {
		t.violation("a set of %d buttons, of which it would draw six", len(set.Actions))
	}
	for _, drawn := range set.Actions {
		var button struct{ Title string }
		_ = json.Unmarshal(drawn, &button) // it has been checked
		if isLast {
			m.Buttons = append(m.Buttons, Button{Label: button.Title, Value: string(drawn)})
		} else {
			m.Beside = append(m.Beside, Button{Label: line, Value: string(drawn)})
		}
	}
}

func (f *Form) read(input cardElement) {
	f.Keys = append(f.Keys, input.ID)
	f.Values[input.ID] = input.Value
	f.Labels[input.ID] = input.Label
	switch {
	case input.Type == "Input.Date":
		f.Pickers[input.ID] = DatePicker
	case len(input.Choices) > 0 && strings.HasPrefix(input.Choices[0].Title, "user"):
		f.Pickers[input.ID] = PersonPicker
		f.choices = map[string]string{}
		for _, person := range input.Choices {
			f.choices[person.Title] = person.Value
		}
	case input.Type == "Input.ChoiceSet":
		f.Pickers[input.ID] = ChoicePicker
	}
}

// Card returns the JSON of one of the bot's messages.
func (t *Teams) Card(m Message) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.cards[m.ID]
}
