// Package message defines what the bot says, in terms that suit every platform.
//
// All text here is plain and unescaped. An adapter renders a Message within its
// platform's limits, and is the only place that escapes it.
package message

import (
	"slices"
	"strings"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/words"
)

// Tone is how a message should strike the eye. The words always say it too.
type Tone string

// The tones. The zero Tone is neutral.
const (
	Good    Tone = "good"
	Waiting Tone = "waiting"
	Bad     Tone = "bad"
	Done    Tone = "done"
)

// Topic says what kind of post a message is.
type Topic string

// The topics.
const (
	Card         Topic = "card"
	Thread       Topic = "thread"
	NTE          Topic = "nte"
	Escalation   Topic = "escalation"
	Confirmation Topic = "confirmation"
	Briefing     Topic = "briefing"
	Notice       Topic = "notice"
)

// Message is an answer or a post. Posts are stored, so its JSON names are part of the stored format.
type Message struct {
	Title    string        `json:"title,omitempty"`
	Tone     Tone          `json:"tone,omitempty"`
	Lines    []string      `json:"lines,omitempty"`
	Sections []Section     `json:"sections,omitempty"`
	Footer   string        `json:"footer,omitempty"`
	Buttons  []Button      `json:"buttons,omitempty"`
	Mentions []chat.Person `json:"mentions,omitempty"` // the only people whom it may ping
	Link     string        `json:"-"`                  // an address of ours, to be shown so that it can be followed
	Form     *Form         `json:"-"`
	File     *File         `json:"-"`
}

// Section is a headed list.
type Section struct {
	ID    string `json:"id"`
	Title string `json:"title,omitempty"`
	Rows  []Row  `json:"rows"`
}

// Row is one line of a list.
type Row struct {
	Request string `json:"request,omitempty"` // leads the line
	Text    string `json:"text"`
	Private string `json:"private,omitempty"` // follows the text, for supervisors only
}

// Say returns a message of the lines that are not empty.
func Say(lines ...string) Message {
	var m Message
	m.Line(lines...)
	return m
}

// Line adds the lines that are not empty.
func (m *Message) Line(lines ...string) {
	for _, line := range lines {
		if line != "" {
			m.Lines = append(m.Lines, line)
		}
	}
}

// Add adds a section, unless it has no rows.
func (m *Message) Add(id, title string, rows []Row) {
	if len(rows) > 0 {
		m.Sections = append(m.Sections, Section{ID: id, Title: title, Rows: rows})
	}
}

// Rows makes a row of each line that is not empty.
func Rows(lines ...string) []Row {
	var rows []Row
	for _, line := range Say(lines...).Lines {
		rows = append(rows, Row{Text: line})
	}
	return rows
}

// Public returns the message without the details that only supervisors may read.
func (m Message) Public() Message {
	m.Sections = slices.Clone(m.Sections)
	for i := range m.Sections {
		rows := slices.Clone(m.Sections[i].Rows)
		for j, row := range rows {
			if row.Private != "" {
				rows[j].Private = "(details are for supervisors only)"
			}
		}
		m.Sections[i].Rows = rows
	}
	return m
}

// Rest is the row after its request number.
func (r Row) Rest() string { return words.Join(" ", r.Text, r.Private) }

func (r Row) String() string { return words.Join(" ", r.Request, r.Rest()) }

// Headline is the title, or else the first line, for a notification.
func (m Message) Headline() string {
	headline, _, _ := strings.Cut(Message{Title: m.Title, Lines: m.Lines, Sections: m.Sections}.String(), "\n")
	return headline
}

// String is the whole message as plain text.
func (m Message) String() string {
	lines := Say(m.Title).Lines
	if len(m.Mentions) > 0 {
		lines = append(lines, m.Attention())
	}
	lines = append(lines, m.Lines...)
	for _, s := range m.Sections {
		if s.Title != "" {
			lines = append(lines, s.Title)
		}
		for _, row := range s.Rows {
			lines = append(lines, "  "+row.String())
		}
	}
	return words.Join("\n", strings.Join(lines, "\n"), m.Link, m.Footer)
}

// Attention names the people mentioned, without pinging them.
func (m Message) Attention() string {
	names := make([]string, len(m.Mentions))
	for i, person := range m.Mentions {
		names[i] = "@" + person.Name
	}
	return strings.Join(names, " ")
}
