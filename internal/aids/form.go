package aids

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Form is a blank supplemental form.
type Form struct {
	Heading
	Rating    bool               `toml:"rating"`    // it is about a person, and private
	Worksheet bool               `toml:"worksheet"` // it stands in for an agency's form, and says so
	Notify    []incident.Purpose `toml:"notify"`    // who is passed it once it is finished
	Fields    []Field            `toml:"fields"`
}

// Field is one question.
type Field struct {
	Key      string   `toml:"key"`
	Label    string   `toml:"label"`
	Hint     string   `toml:"hint"`
	Type     Type     `toml:"type"`
	Choices  []string `toml:"choices"`
	Required bool     `toml:"required"` // for the form to be finished
	From     string   `toml:"from"`     // where its first value comes from; see Starts

	Notice       string `toml:"notice"`        // warn if this time is nearer than that
	Most         int    `toml:"most"`          // warn if this list is longer than that
	Before       string `toml:"before"`        // this time is before that other field's…
	By           string `toml:"by"`            // …by at least this long, and is that if not given
	RemarksBelow int    `toml:"remarks_below"` // a lower number needs the field "remarks"
}

// Type says how a field is read.
type Type string

// The types.
const (
	Text    Type = ""
	Long    Type = "long"
	Time    Type = "time"
	Number  Type = "number"
	List    Type = "list"    // places, with commas between
	Weights Type = "weights" // a name and its pounds on each line
)

// Starts lists what a field can start from.
var Starts = []string{"", "roster", "needed", "deliver", "from", "contact", "code", "phone", "latlong", "role"}

func (f *Form) check(name string) error {
	if f.Name = name; len(f.Fields) == 0 {
		return errors.New("it has no fields")
	}
	for _, purpose := range f.Notify {
		if !slices.Contains(incident.Purposes(), purpose) {
			return fmt.Errorf("notify: %q is not a channel's purpose", purpose)
		}
	}
	for i, field := range f.Fields {
		_, noticeErr := miltime.ParseSpan(cmp.Or(field.Notice, "1h"))
		_, byErr := miltime.ParseSpan(cmp.Or(field.By, "1h"))
		switch {
		case !plainName.MatchString(field.Key) || strings.ContainsAny(field.Key, "-0123456789") || field.Label == "":
			return fmt.Errorf("field %d needs a label, and a key of lower-case letters and underscores", i+1)
		case slices.Index(f.Keys(), field.Key) != i || slices.Contains([]string{"inc", "more", "about", "kind"}, field.Key):
			return fmt.Errorf("the key %s is taken", field.Key)
		case !slices.Contains([]Type{Text, Long, Time, Number, List, Weights}, field.Type) || !slices.Contains(Starts, field.From):
			return fmt.Errorf("%s has a type or a from that is not known", field.Key)
		case noticeErr != nil || byErr != nil || field.Before != "" && !slices.Contains(f.Keys(), field.Before):
			return fmt.Errorf("%s has a notice or a by that is no length of time, or a before that is no key", field.Key)
		}
	}
	return nil
}

// Keys lists the form's keys.
func (f Form) Keys() []string {
	keys := make([]string, len(f.Fields))
	for i, field := range f.Fields {
		keys[i] = field.Key
	}
	return keys
}

// Filled is a form that someone has begun. It keeps its own labels, so that it
// reads the same after the blank has changed. Its JSON names are part of the stored format.
type Filled struct {
	Kind      string      `json:"kind"`
	Title     string      `json:"title"`
	About     string      `json:"about"` // a request's number, or a person's name
	Worksheet bool        `json:"worksheet,omitempty"`
	Answers   []Answer    `json:"answers"`
	Missing   []string    `json:"missing,omitempty"` // the keys that it needs to be finished
	Warnings  []string    `json:"warnings,omitempty"`
	Saved     order.Stamp `json:"saved"`

	Number       int         `json:"number,omitempty"` // of a rating
	Rated        chat.Person `json:"rated,omitzero"`
	Rater        chat.Person `json:"rater,omitzero"`
	Acknowledged order.Stamp `json:"acknowledged,omitzero"`
}

// Answer is what one field holds.
type Answer struct {
	Key     string       `json:"key"`
	Label   string       `json:"label"`
	Text    string       `json:"text,omitempty"` // as it could be typed again
	Time    miltime.Time `json:"time,omitzero"`
	Loads   []Load       `json:"loads,omitempty"`
	Derived bool         `json:"derived,omitempty"` // from another field, which it follows
}

// Answer returns what a field holds, which may be nothing.
func (f Filled) Answer(key string) Answer {
	if i := slices.IndexFunc(f.Answers, func(a Answer) bool { return a.Key == key }); i >= 0 {
		return f.Answers[i]
	}
	return Answer{}
}

// Finished reports whether nothing that the form needs is missing.
func (f Filled) Finished() bool { return len(f.Missing) == 0 && len(f.Answers) > 0 }

// Standing says how far the form has got.
func (f Filled) Standing(zone *time.Location) string {
	switch {
	case !f.Finished():
		return "half done; it still needs " + words.And(f.Missing)
	case !f.Acknowledged.IsZero():
		return "acknowledged by " + f.Acknowledged.By.Name + " at " + f.Acknowledged.At.Show(zone)
	case f.Number > 0:
		return "finished, and not yet acknowledged"
	}
	return "finished"
}

// Remarks lists the total weight, the warnings, and that the form is only a worksheet, where each applies.
func (f Filled) Remarks() (remarks []string) {
	var total int
	for _, answer := range f.Answers {
		total += answer.Total()
	}
	if total > 0 {
		remarks = append(remarks, "Total weight: "+Pounds(total)+" lb")
	}
	for _, warning := range f.Warnings {
		remarks = append(remarks, "Warning: "+warning)
	}
	if f.Worksheet {
		remarks = append(remarks, "This is a worksheet, not the agency's own form.")
	}
	return remarks
}

// Fill returns a form with some answers added or changed. A hyphen clears one.
func (f Form) Fill(old Filled, typed map[string]string, times miltime.Reader) (Filled, error) {
	filled := old
	filled.Kind, filled.Title, filled.Worksheet, filled.Answers, filled.Missing, filled.Warnings = f.Name, f.Title, f.Worksheet, nil, nil, nil
	for _, field := range f.Fields {
		answer := old.Answer(field.Key)
		if text, ok := typed[field.Key]; ok && text != answer.Text {
			var err error
			if answer, err = field.read(text, times); err != nil {
				return old, refusal.At(field.Key, refusal.In(field.Label, err))
			}
		}
		answer.Key, answer.Label = field.Key, field.Label
		filled.Answers = append(filled.Answers, answer)
	}
	for i, field := range f.Fields {
		if err := filled.review(field, &filled.Answers[i], times); err != nil {
			return old, err
		}
	}
	return filled, nil
}

func (field Field) read(text string, times miltime.Reader) (answer Answer, err error) {
	switch answer.Text = text; {
	case text == "-":
		return Answer{}, nil
	case field.Choices != nil:
		answer.Text, err = words.Choose(text, "one of the choices", field.Choices)
	case field.Type == Time:
		answer.Time, err = times.Read(text, miltime.Next)
		answer.Text = answer.Time.Show(times.Zone)
	case field.Type == Number:
		if n, bad := strconv.Atoi(strings.ReplaceAll(text, ",", "")); bad != nil || n < 0 {
			err = refusal.New("%s is not a whole number.", words.Quote(text))
		}
	case field.Type == Weights:
		answer.Loads, err = parseLoads(text)
	}
	return answer, err
}

// review applies a field's checks. A half-done form is kept; only a score that lacks its remarks is refused.
func (f *Filled) review(field Field, answer *Answer, times miltime.Reader) error {
	if other := f.Answer(field.Before); !other.Time.IsZero() {
		by, _ := miltime.ParseSpan(field.By) // checked when the form was loaded
		if latest := other.Time.Add(-by); answer.Text == "" || answer.Derived {
			answer.Time, answer.Text, answer.Derived = latest, latest.Show(times.Zone), true
		} else if answer.Time.After(latest) {
			f.Warnings = append(f.Warnings, fmt.Sprintf("%s should be %s before %s, by %s", strings.ToLower(field.Label), miltime.Span(by), strings.ToLower(other.Label), latest.Show(times.Zone)))
		}
	}
	if notice, _ := miltime.ParseSpan(field.Notice); notice > 0 && !answer.Time.IsZero() && answer.Time.Sub(times.Start()) < notice {
		f.Warnings = append(f.Warnings, fmt.Sprintf("that is under %.0f hours' notice", notice.Hours()))
	}
	if n := len(splitList(answer.Text)); field.Most > 0 && n > field.Most {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%d %s, and at most %d are preferred", n, strings.ToLower(field.Label), field.Most))
	}
	if score, err := strconv.Atoi(answer.Text); err == nil && score < field.RemarksBelow && f.Answer("remarks").Text == "" {
		return refusal.At("remarks", refusal.New("%s is scored %d, which needs remarks. Add remarks: and say what must improve.", field.Label, score))
	}
	if unweighed := slices.ContainsFunc(answer.Loads, func(l Load) bool { return l.Total() == 0 }); unweighed {
		f.Missing = append(f.Missing, "a weight for each of the "+field.Key)
	} else if field.Required && answer.Text == "" {
		f.Missing = append(f.Missing, field.Key)
	}
	return nil
}

func splitList(text string) []string {
	text = strings.NewReplacer(" and ", ",", " then ", ",", ";", ",", "\n", ",").Replace(text)
	items := slices.DeleteFunc(strings.Split(text, ","), func(item string) bool { return strings.TrimSpace(item) == "" })
	if codes := strings.Fields(text); len(items) == 1 && !slices.ContainsFunc(codes, func(code string) bool { return len(code) != 3 }) {
		return codes // "BOI RDM MSO"
	}
	return items
}
