// Package logbook defines the legal record: entries, the hash chain that links
// them, and the changes from which every stored state can be replayed.
//
// How an entry hashes is part of the stored format, and must never change.
// docs/format.md describes it for anyone who checks a log without this code.
package logbook

import (
	"strconv"
	"strings"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/words"
)

// Chain names a log: an incident's key, or Office.
type Chain string

// Office is the log of what belongs to no incident, such as roles and shifts.
const Office Chain = "office"

// Kind is a sort of thing that a log keeps the state of.
type Kind string

// The kinds of subject.
const (
	Incident  Kind = "incident"
	Request   Kind = "request"
	FollowUp  Kind = "followup"
	Form      Kind = "form"
	Rating    Kind = "rating"
	Checklist Kind = "checklist"
	Contact   Kind = "contact"
	Member    Kind = "member"
	Shift     Kind = "shift"
	Handoff   Kind = "handoff"
	Link      Kind = "link"
	File      Kind = "file"
	Sheet     Kind = "sheet" // how sheets with certain headings are to be read
)

// Subject is the one thing that an entry is about: "request:C-4". A desk log entry has none.
type Subject string

// Of returns the subject of this kind with a given name.
func (k Kind) Of(name string) Subject { return Subject(string(k) + ":" + name) }

// Numbered returns the nth subject of this kind.
func (k Kind) Numbered(n int) Subject { return k.Of(strconv.Itoa(n)) }

// Split returns the subject's kind and name.
func (s Subject) Split() (Kind, string) {
	kind, name, _ := strings.Cut(string(s), ":")
	return Kind(kind), name
}

// Entry is one line of a log. It is never changed once sealed.
type Entry struct {
	Seq         int64
	Subject     Subject
	Action      Action
	Actor       chat.Person
	At          time.Time // when it happened
	RecordedAt  time.Time
	Private     bool // the body is for supervisors, and is withheld from everyone else
	MadePrivate bool // it was sealed as public, and a later entry withheld it
	Body
	Seal Seal
}

// Body is the part of an entry that can be withheld without breaking the chain.
type Body struct {
	Text      string `json:"text,omitempty"`
	With      string `json:"with,omitempty"` // who was spoken to
	Note      string `json:"note,omitempty"`
	Topic     Topic  `json:"topic,omitempty"`
	Ref       int64  `json:"ref,omitempty"`    // the entry that this one strikes, undoes or amends
	CarriedBy int64  `json:"along,omitempty"`  // the parent request's entry that carried this one along
	Source    string `json:"source,omitempty"` // the chat message that this entry came from
	Typed     string `json:"typed,omitempty"`  // the message as it was typed, if it had to be interpreted
	Change    Change `json:"change,omitempty"` // the subject's new values
	Was       Change `json:"was,omitempty"`    // and its old ones

	// Restates is what replaying needs of the entry that this one withholds, with that one's words taken out.
	Restates *Body `json:"restates,omitempty"`
}

// Request returns the number of the request that the entry is about, if any.
func (e Entry) Request() string {
	if kind, name := e.Subject.Split(); kind == Request {
		return name
	}
	return ""
}

// Withheld returns the entry as someone who may not read private bodies sees it.
func (e Entry) Withheld() Entry {
	if !e.Private {
		return e
	}
	var kept Body
	if e.MadePrivate {
		kept.Ref = e.Ref
	}
	e.Body = kept
	e.Seal.Body = ""
	e.Seal.Salt = nil
	return e
}

// SealedPrivate reports whether the entry was private when it was written.
func (e Entry) SealedPrivate() bool { return e.Private && !e.MadePrivate }

// cellKey is the key of a request's cell number.
const cellKey = "cell"

// Lean returns an entry that creates its subject without the decoded copy of all that subject's values,
// which its seal has too. One with a cell number stays whole, for WithoutCells to find.
func (e Entry) Lean() Entry {
	if e.Creates() && e.Change[cellKey] == nil {
		e.Change = nil
	}
	return e
}

// WithoutCells returns an entry about a request as someone who is not a dispatcher sees it:
// without the cell number that it sets or replaces, or any phone number in a note.
func (e Entry) WithoutCells() Entry {
	if e.Request() == "" || e.Private {
		return e
	}
	cells := []string{e.Change.Text(cellKey), e.Was.Text(cellKey)}
	text := words.WithoutNumbers(e.Text, cells...)
	if e.Action.Remark() {
		text = words.WithoutPhones(text)
	}
	note := words.WithoutPhones(e.Note)
	if text != e.Text || note != e.Note || e.Change[cellKey] != nil {
		e.Body = Body{Text: text, With: e.With, Note: note, Topic: e.Topic, Ref: e.Ref, CarriedBy: e.CarriedBy}
		e.Seal.Body = ""
		e.Seal.Salt = nil
	}
	return e
}

// Label says what sort of entry this is, where its own words do not. It is never private.
func (e Entry) Label() string {
	kind, name := e.Subject.Split()
	switch {
	case e.Action == Injury:
		return "injury:"
	case e.Action == Emergency:
		return "emergency release:"
	case e.Action == Amend:
		return "edited a reply to:"
	case e.Action == Resolve:
		return "resolved F-" + name + ":"
	case kind == FollowUp && e.Action == Log:
		return "follow-up F-" + name + ":"
	case kind == Rating:
		return "performance rating:"
	case e.Topic != "" && !e.Private:
		return string(e.Topic) + ":"
	}
	return ""
}
