package message

// Form asks for the keys of a command.
type Form struct {
	Title  string  `json:"title"`
	Intro  string  `json:"intro,omitempty"`
	Action Action  `json:"action"`
	Fields []Field `json:"fields"`

	Subject string `json:"-"` // the id of a draft with what it is about, where its action cannot say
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
	Picks    Picks    `json:"picks,omitempty"`
	Seldom   bool     `json:"seldom,omitempty"` // it follows those that are used most
}

// Picks is what a field holds that a platform may have a picker for.
type Picks string

// What can be picked. A person comes back as their mention, and a date as 2026-07-14.
const (
	Person Picks = "person"
	Date   Picks = "date"
)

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
	f.Action.Ask = true
	f.Action.Revision = 0
	f.Action.Shown = ""
	f.Action.Given = f.Subject
	return Button{Label: "Open the form", Primary: true, Action: f.Action}
}
