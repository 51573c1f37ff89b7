package teams

import (
	"crypto/rand"
	"encoding/json"
	"slices"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
)

// input is what an element has if it asks for something. Only the client checks it, so the bot checks again.
type input struct {
	Label        string   `json:"label,omitempty"`
	Value        string   `json:"value,omitempty"`
	Multiline    bool     `json:"isMultiline,omitempty"`
	Required     bool     `json:"isRequired,omitempty"`
	ErrorMessage string   `json:"errorMessage,omitempty"`
	Choices      []choice `json:"choices,omitempty"`
}

type choice struct {
	Title string `json:"title"`
	Value string `json:"value"`
}

// pickedPerson starts the value of a person who is picked from a list.
const pickedPerson = "person:"

// formCard draws a form for a dialog. With no people to pick from, a person is typed.
func formCard(form message.Form, people []chat.Person) card {
	body := paragraphs(run{Text: form.Intro})
	for i, field := range form.Fields {
		if field.Seldom && i > 0 && !form.Fields[i-1].Seldom {
			body = append(body, setOff(paragraphs(run{Text: "Less often needed", Weight: "bolder"}), true)...)
		}
		body = append(body, fieldElement(field, people))
		body = append(body, paragraphs(run{Text: field.Problem, Color: "attention"})...)
		if field.Problem == "" {
			body = append(body, paragraphs(run{Text: field.Hint, Size: "small", Subtle: true})...)
		}
	}
	c := newCard(body)
	data := &payload{Ours: pressed{Action: form.Action.Encode(), Form: rand.Text()}}
	c.Actions = []action{{Type: "Action.Submit", Title: "Record", Style: "positive", Data: data}}
	return c
}

func fieldElement(field message.Field, people []chat.Person) element {
	e := element{Type: "Input.ChoiceSet", ID: field.Key}
	e.input = input{Label: field.Label, Value: field.Value, Required: field.Required}
	if field.Required {
		e.ErrorMessage = "This is needed."
	}
	switch {
	case field.Picks == message.Person && field.Value == "" && len(people) > 0:
		for _, person := range people {
			_, user := person.ID.Split()
			e.Choices = append(e.Choices, choice{Title: inert.Replace(person.Name), Value: pickedPerson + user})
		}
	case field.Picks == message.Date && field.Value == "": // one that has a value must be able to take a hyphen
		e.Type = "Input.Date"
	case len(field.Choices) > 0 && (field.Value == "" || slices.Contains(field.Choices, field.Value)):
		for _, text := range field.Choices {
			e.Choices = append(e.Choices, choice{Title: text, Value: text})
		}
	default:
		e.Type = "Input.Text"
		e.Multiline = field.Long
	}
	return e
}

// readPayload returns which button was pressed, and the inputs that came with it.
func readPayload(data json.RawMessage) (pressed, message.Values) {
	var p payload
	var inputs map[string]any
	_ = bot.DecodeJSON(data, &p) // one that is not ours has no action, and is refused
	_ = bot.DecodeJSON(data, &inputs)
	values := message.Values{}
	for key, value := range inputs {
		if text, isInput := value.(string); isInput {
			values[key] = strings.ReplaceAll(text, "\r\n", "\n")
		}
	}
	return p.Ours, values
}
