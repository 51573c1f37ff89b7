// Package message defines what the bot says, in terms that suit every platform.
//
// All text here is plain and unescaped. An adapter renders a Message within its
// platform's limits, and is the only place that escapes it.
package message

import (
	"slices"
	"strings"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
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

// Mark returns the dot that leads a message of the tone, where it can have no colour of its own.
func (t Tone) Mark() string {
	return map[Tone]string{Good: "🟢 ", Waiting: "🟡 ", Bad: "🔴 ", Done: "⚪ "}[t]
}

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

// Answerable are the posts under which replies are logged.
var Answerable = []Topic{NTE, Escalation, Confirmation}

// Message is an answer or a post. Posts are stored, so its JSON names are part of the stored format.
type Message struct {
	Title    string        `json:"title,omitempty"`
	Tone     Tone          `json:"tone,omitempty"`
	Lines    []string      `json:"lines,omitempty"`
	Sections []Section     `json:"sections,omitempty"`
	Footer   string        `json:"footer,omitempty"`
	Buttons  []Button      `json:"buttons,omitempty"`
	Mentions []chat.Person `json:"mentions,omitempty"` // the only people whom it may ping
	More     []Section     `json:"-"`                  // what Fit has left for a thread or a file
	Link     string        `json:"-"`                  // an address of ours, to be shown so that it can be followed
	Form     *Form         `json:"-"`
	File     *File         `json:"-"`
}

// Section is a headed list.
type Section struct {
	ID    string `json:"id"`
	Title string `json:"title,omitempty"`
	Rows  []Row  `json:"rows"`

	Requests order.Numbers `json:"requests,omitempty"` // that it is about, where its rows group or only count them
	Share    int           `json:"share,omitempty"`    // how many more rows than others it keeps for each of theirs
}

// Named returns each request that the section is about, once.
func (s Section) Named() order.Numbers {
	var named order.Numbers
	seen := map[order.Number]bool{}
	add := func(numbers order.Numbers) {
		for _, n := range numbers {
			if !seen[n] {
				seen[n] = true
				named = append(named, n)
			}
		}
	}
	add(s.Requests)
	for _, row := range s.Rows {
		add(row.Named())
	}
	return named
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

// AddSection is Add for a section that has more to it.
func (m *Message) AddSection(s Section) {
	if len(s.Rows) > 0 {
		m.Sections = append(m.Sections, s)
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
	return m.withRows(func(row Row) Row {
		if row.Private != "" {
			row.Private = "(details are for supervisors only)"
		}
		return row
	})
}

// OnlyPrivate returns the message's title with just those rows that have details for supervisors.
func (m Message) OnlyPrivate() Message {
	private := Message{Title: m.Title, Tone: m.Tone}
	for _, s := range m.Sections {
		private.Add(s.ID, s.Title, list.Filter(s.Rows, func(row Row) bool { return row.Private != "" }))
	}
	return private
}

// withRows returns a copy of the message in which each row has been altered.
func (m Message) withRows(alter func(Row) Row) Message {
	m.Sections = slices.Clone(m.Sections)
	for i := range m.Sections {
		rows := make([]Row, len(m.Sections[i].Rows))
		for j, row := range m.Sections[i].Rows {
			rows[j] = alter(row)
		}
		m.Sections[i].Rows = rows
	}
	return m
}

// Named returns the requests that the message's sections are about, in order of their numbers.
func (m Message) Named() order.Numbers {
	var named order.Numbers
	for _, s := range m.Sections {
		named = append(named, s.Named()...)
	}
	return slices.Compact(named.Sorted())
}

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
