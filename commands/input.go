package commands

import (
	"cmp"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

// Input is something that a person typed, clicked or submitted.
type Input struct {
	Receipt  string // unique to this input, if the platform could deliver it twice
	Person   chat.Person
	Role     staff.Role // overrides the person's own, in the console and for a mailed link
	Channel  chat.Channel
	Direct   bool          // the channel is a direct message
	Mentions []chat.Person // the people named in the text, where they read "@name"
	// ParseUser reads an id in the platform's own form, which only its adapter knows. It may be nil.
	ParseUser func(typed string) (chat.PersonID, bool)

	Line string // "/order C-4 fill"

	Action *message.Action // in place of a line
	Values message.Values  // the answers to the action's form, or what to start the form with
	FormID string          // the same for a form that is submitted twice

	Thread   *storage.Thread // if it was said in a request's thread
	Reply    *Reply          // in place of a line: a message in that thread
	Public   bool            // everyone in the channel will see the answer
	Upload   *message.File
	Progress func(done, total int)                   // is told how far an import or a package has got
	Open     func(name string) (message.File, error) // reads a file on this machine; no chat platform sets it
}

// Typed returns the person's own text, to give back when it could not be recorded.
func (in Input) Typed() string {
	if in.Reply != nil {
		return in.Reply.Text
	}
	return cmp.Or(in.Line, syntax.Canonical(in.Values, "\n"))
}

func (in Input) actor() desk.Actor {
	return desk.Actor{
		Receipt: in.Receipt, Person: in.Person, Role: in.Role,
		Channel: in.Channel, Public: in.Public, Direct: in.Direct,
		Small: in.Reply != nil,
	}
}

func (in Input) thread() syntax.Thread {
	if in.Thread == nil {
		return syntax.Thread{}
	}
	if in.Thread.Common() {
		return syntax.Thread{Chain: in.Thread.Chain}
	}
	return syntax.Thread{Chain: in.Thread.Chain, Request: in.Thread.Request}
}

func (in Input) someone(typed string) desk.Someone {
	return syntax.Company{Mentions: in.Mentions, ParseUser: in.ParseUser}.Someone(typed)
}

// Pick gives a form's field a person who was picked from a list, as if they had been mentioned in it.
func (in *Input) Pick(key string, person chat.Person) {
	in.Values[key] = "@" + person.Name
	in.Mentions = append(in.Mentions, person)
}
