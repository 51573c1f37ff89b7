// Package commands is the table of commands, and the one way in to the desk.
//
// A typed line, a button, a form and a reply in a thread each become a
// [syntax.Call]. The table binds the call to an operation of package desk, whose
// outcome package report words. The answer is a neutral message: nothing here
// knows of any chat platform.
package commands

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"runtime/debug"
	"strings"
	"time"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/report"
	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/config"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// ErrBadLink says that a link to the board is forged, expired or revoked.
var ErrBadLink = desk.ErrBadLink

// Engine runs commands against a database. Its desk makes the scheduled posts, and serves the wall board.
type Engine struct {
	*desk.Desk

	now     func() time.Time
	prefix  string
	log     *slog.Logger
	table   Table
	grammar syntax.Grammar
	reader  shorthand.Reader
}

// New returns an engine. All that it does happens at the time that now gives.
func New(store *storage.Store, cfg config.Config, now func() time.Time, log *slog.Logger) *Engine {
	table := NewTable()
	grammar := table.Grammar(cfg.Aids)
	return &Engine{
		now:     now,
		Desk:    desk.New(store, cfg, now),
		prefix:  cfg.Prefix,
		log:     log,
		table:   table,
		grammar: grammar,
		reader:  shorthand.NewReader(grammar, cfg.Vocabulary),
	}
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
	in.Line = words.Storable(in.Line)
	in.Person = asRecorded(in.Person)
	run := e.obey
	if in.Reply != nil {
		run = e.hear
	}
	answer, p, err := run(ctx, in)
	call := p.lastCall()
	switch r, refused := refusal.As(err); {
	case err == nil:
		answer.Outcome = cmp.Or(answer.Outcome, Done)
	case errors.Is(err, storage.ErrRepeated):
		answer = Answer{Outcome: Repeated, Message: message.Say("That was already handled, so nothing more was done.")}
	case refused:
		answer = e.refuse(ctx, in, call, r)
	default:
		e.log.Error("a command failed", "command", nameOf(call), "person", in.Person.ID, "error", err)
		return apology(in, err)
	}
	answer.Message = e.Prefixed(answer.Message)
	return answer
}

// asRecorded gives a person the name that the log will show. One who takes the bot's is marked with their id.
func asRecorded(p chat.Person) chat.Person {
	p.Name = words.OneLine(words.Visible(words.Storable(p.Name)))
	if strings.Join(words.Terms(p.Name), "") == chat.Bot.Name && p.ID != chat.Bot.ID {
		p.Name += " (a person, " + string(p.ID) + ")"
	}
	return p
}

func nameOf(call syntax.Call) string {
	if call.Spec == nil {
		return "reply"
	}
	return call.Spec.Name
}

// obey runs a line, a click or a form. A form's call comes back with only what its sender changed.
func (e *Engine) obey(ctx context.Context, in Input) (Answer, plan, error) {
	var source string // of the reply that a picked choice answers
	execute := func(p plan) (answer Answer, err error) {
		begin := e.Do
		if e.onlyReads(in, p) {
			begin = e.Look
		}
		actor := in.actor()
		actor.Small = p.isSmall()
		err = begin(ctx, actor, func(s *desk.Session) error {
			s.Occasion.Source = source
			answer, err = e.carryOut(ctx, s, in, p)
			return err
		})
		return answer, err
	}
	if in.Action == nil {
		answer, p, err := e.understand(ctx, in, e.unprefixed(in.Line), execute)
		if err == nil {
			answer = e.offerLogged(ctx, in, p, answer)
		}
		return answer, p, err
	}
	var p plan
	var err error
	if in.Action.Command == report.CommandPick {
		p, source, err = e.pick(ctx, in)
	} else {
		p, err = e.submitted(in)
	}
	if err != nil {
		return Answer{}, p, err
	}
	answer, err := execute(p)
	return answer, p, err
}

// submitted plans a click or a form.
func (e *Engine) submitted(in Input) (plan, error) {
	call, err := e.grammar.Submit(*in.Action, in.Values)
	call.Thread = in.thread()
	if err != nil && in.Values[message.More] != "" {
		call.Values = in.Values // its folded lines could not be read, so they are kept as they came
	}
	return plan{calls: []syntax.Call{call}}, err
}

// Asks reports whether a line asks for a form, which a platform may have little time to open.
func (e *Engine) Asks(line string) bool { return e.grammar.Asks(line) }

// BoardRequest returns a request and its Block 13, as the wall may show them.
// It fails with ErrBadLink, or storage.ErrNotFound.
func (e *Engine) BoardRequest(
	ctx context.Context, token string, chain logbook.Chain, number string,
) (message.Message, error) {
	n, _ := order.ParseNumber(number) // then it is not found
	return e.Desk.BoardRequest(ctx, token, chain, n)
}
