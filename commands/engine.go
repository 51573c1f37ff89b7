// Package commands is the command language: one table of commands, and their handlers.
//
// A typed line, a button, a form and a reply in a thread all become a call of
// the same handler, in one transaction. A handler returns a neutral message,
// and knows nothing of any chat platform.
package commands

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"dispatchbot/config"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// Input is something that a person typed, clicked or submitted.
type Input struct {
	Receipt  string // unique to this input, if the platform could deliver it twice
	Person   chat.Person
	Role     staff.Role // overrides the person's own; only the console sets it
	Channel  chat.Channel
	Mentions []chat.Person // the people named in the text, where they read "@name"

	Line string // "/order C-4 fill"

	Action *message.Action // in place of a line
	Values message.Values  // the answers to the action's form, or what to start the form with
	FormID string          // the same for a form that is submitted twice

	Thread   *storage.Thread // if it was said in a request's thread
	Reply    *Reply          // in place of a line: a message in that thread
	Public   bool            // everyone in the channel will see the answer
	Upload   *message.File
	Progress func(done, total int)                   // is told how far an import has got
	Open     func(name string) (message.File, error) // reads a file on this machine; only the console sets it
}

// Outcome is how an input ended.
type Outcome string

// The outcomes.
const (
	Done     Outcome = "done"
	Refused  Outcome = "refused"
	Failed   Outcome = "failed"
	Repeated Outcome = "repeated" // its receipt had been seen, and whoever saw it first answers
)

// Answer is what to tell the person.
type Answer struct {
	message.Message
	Outcome Outcome
	Key     string // the form field that was refused
	Reason  string // why, without the rest of the message
	Quiet   bool   // a plain reply was logged, which needs no words
	Bound   bool   // the channel has just become one of an incident's
}

// Engine runs commands against a database.
type Engine struct {
	store  *storage.Store
	config config.Config
	now    func() time.Time
	log    *slog.Logger
	table  Table
}

// New returns an engine. All that it does happens at the time that now gives.
func New(store *storage.Store, cfg config.Config, now func() time.Time, log *slog.Logger) *Engine {
	return &Engine{store: store, config: cfg, now: now, log: log, table: NewTable()}
}

// Run carries out an input and commits it, and only then returns the answer.
// It never fails: a fault, or a panic, is logged and becomes an apology.
func (e *Engine) Run(ctx context.Context, in Input) (answer Answer) {
	defer func() {
		if p := recover(); p != nil {
			e.log.Error("a command panicked", "panic", p, "stack", string(debug.Stack()))
			answer = apology(in, nil)
		}
	}()
	in.Line, in.Person.Name = words.Storable(in.Line), words.OneLine(words.Storable(in.Person.Name))
	var last *call
	origin := storage.Origin{Receipt: in.Receipt, Person: in.Person.ID, Channel: in.Channel}
	err := e.store.Do(ctx, origin, e.now(), func(tx *storage.Tx) (err error) {
		last = &call{Engine: e, tx: tx, in: in, role: e.roleOf(in, tx.Member)}
		answer.Message, err = last.dispatch(ctx)
		return err
	})
	if err == nil && last.then != nil {
		answer.Message, err = last.then()
	}
	switch r, refused := refusal.As(err); {
	case err == nil:
		answer.Outcome, answer.Quiet, answer.Bound = Done, last.quiet, last.bound
	case errors.Is(err, storage.ErrRepeated):
		answer = Answer{Outcome: Repeated, Message: message.Say("That was already handled, so nothing more was done.")}
	case refused:
		answer = e.refuse(ctx, last, r)
	default:
		e.log.Error("a command failed", "person", in.Person.ID, "error", err)
		return apology(in, err)
	}
	answer.Message = e.Prefixed(answer.Message)
	return answer
}

func (e *Engine) roleOf(in Input, member staff.Member) staff.Role {
	if in.Role == "" && slices.Contains(e.config.Supervisors, in.Person.ID) {
		return staff.EDSP
	}
	return cmp.Or(in.Role, member.Role, e.config.DefaultRole)
}

func (e *Engine) refuse(ctx context.Context, c *call, r *refusal.Error) Answer {
	answer := Answer{Outcome: Refused, Key: c.keyAtFault(r.Key), Reason: r.Reason, Message: message.Say(r.Reason, "Nothing was changed.")}
	answer.Tone = message.Bad
	if c.submitted() {
		if button, err := c.keepForm(ctx, answer); err == nil {
			answer.Buttons = append(answer.Buttons, button)
		} else {
			answer.Add("typed", "You typed", message.Rows(c.in.Typed()))
		}
	}
	return answer
}

// apology gives a person their text back after a fault.
func apology(in Input, err error) Answer {
	reason := "Sorry, a fault on our side stopped that, and it was NOT recorded. Try again in a moment; if it fails again, write it on paper and tell your supervisor."
	if errors.Is(err, storage.ErrUnconfirmed) {
		reason = "Sorry, the database went away as that was being saved, so it may or may not be recorded. Look at the request before you type it again."
	}
	return failure(reason, in.Typed())
}

func failure(reason, typed string) Answer {
	answer := Answer{Outcome: Failed, Reason: reason, Message: message.Say(reason)}
	answer.Tone = message.Bad
	answer.Add("typed", "You typed", message.Rows(typed))
	return answer
}

// Typed returns the person's own text, to give back when it could not be recorded.
func (in Input) Typed() string {
	if in.Reply != nil {
		return in.Reply.Text
	}
	return cmp.Or(in.Line, canonical(in.Values, "\n"))
}

var commandName = regexp.MustCompile(`(^|[\s(])/(` + strings.Join(groupNames(), "|") + `)\b`)

// Prefixed returns a message with the commands that it mentions under the names that this office gave them.
func (e *Engine) Prefixed(m message.Message) message.Message {
	if e.config.Prefix == "" {
		return m
	}
	rename := func(text *string) { *text = commandName.ReplaceAllString(*text, "$1/"+e.config.Prefix+"$2") }
	rename(&m.Footer)
	for i := range m.Lines {
		rename(&m.Lines[i])
	}
	for _, s := range m.Sections {
		for i := range s.Rows {
			rename(&s.Rows[i].Text)
		}
	}
	return m
}

// NotTaken is the answer to an input that never reached the engine.
func NotTaken(typed string, cause error) Answer {
	return failure("That was NOT recorded: "+cause.Error()+".", typed)
}

// NotYet is the answer to a reply in a thread that met a fault, and will be heard again.
func NotYet() Answer {
	return failure("That is NOT recorded yet, because of a fault on our side. I will try again, and mark it ✅. "+
		"If no mark comes, write it on paper, and look at the request before you type it again.", "")
}

// Asks reports whether a line asks for a form, which a platform may have little time to open.
func (e *Engine) Asks(line string) bool {
	if strings.Count(strings.TrimSpace(line), " ") > 4 {
		return false
	}
	inv, err := e.table.parse(line, "")
	return err == nil && (inv.action.Ask || inv.cmd.openKeys)
}
