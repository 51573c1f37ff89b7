package message

import (
	"strconv"
	"strings"

	"dispatchbot/internal/logbook"
)

// Action is a command that a button or a form stands for.
type Action struct {
	Command  string        `json:"command"` // its words: "order fill"
	Incident logbook.Chain `json:"incident,omitempty"`
	Requests string        `json:"requests,omitempty"`
	Arg      string        `json:"arg,omitempty"`
	Revision int           `json:"revision,omitempty"` // of the request when the button was drawn; 0 for any
	Ask      bool          `json:"ask,omitempty"`      // open the command's form rather than run it
}

// Button offers an action.
type Button struct {
	Label   string `json:"label"`
	Primary bool   `json:"primary,omitempty"`
	Action  Action `json:"action"`
}

// Encode writes the action for a platform to hand back. Cards outlive a
// release, so the encoding is part of the stored format.
func (a Action) Encode() string {
	kind := "do"
	if a.Ask {
		kind = "ask"
	}
	return strings.Join([]string{kind, a.Command, string(a.Incident), a.Requests, strconv.Itoa(a.Revision), a.Arg}, "|")
}

// DecodeAction reads what Encode wrote.
func DecodeAction(encoded string) (Action, bool) {
	parts := strings.SplitN(encoded, "|", 6)
	if len(parts) != 6 {
		return Action{}, false
	}
	revision, err := strconv.Atoi(parts[4])
	return Action{Ask: parts[0] == "ask", Command: parts[1], Incident: logbook.Chain(parts[2]),
		Requests: parts[3], Revision: revision, Arg: parts[5]}, err == nil
}

// Form asks for the keys of a command.
type Form struct {
	Title  string  `json:"title"`
	Intro  string  `json:"intro,omitempty"`
	Action Action  `json:"action"`
	Fields []Field `json:"fields"`
}

// Field asks for one key.
type Field struct {
	Key      string   `json:"key"`
	Label    string   `json:"label"`
	Hint     string   `json:"hint,omitempty"`
	Value    string   `json:"value,omitempty"`
	Problem  string   `json:"problem,omitempty"` // why the value was refused
	Choices  []string `json:"choices,omitempty"`
	Required bool     `json:"required,omitempty"`
	Long     bool     `json:"long,omitempty"`
	File     bool     `json:"file,omitempty"`
}

// Values are the answers to a form, or the keys of a typed command.
type Values map[string]string

// More is the key of a field that holds other fields as "key: value" lines,
// for a platform whose forms are too small to give each its own.
const More = "more"

// Fold returns the form with at most n fields, the last of which holds the rest.
func (f Form) Fold(n int) Form {
	if len(f.Fields) <= n {
		return f
	}
	more := Field{Key: More, Label: "More: fill in any that you have", Long: true}
	for _, field := range f.Fields[n-1:] {
		more.Value += field.Key + ": " + field.Value + "\n"
		more.Problem += field.Problem
	}
	f.Fields = append(f.Fields[:n-1:n-1], more)
	return f
}

// Button returns a button that opens the form, for where it cannot be opened at once.
func (f Form) Button() Button {
	f.Action.Ask, f.Action.Revision = true, 0
	return Button{Label: "Open the form", Primary: true, Action: f.Action}
}
