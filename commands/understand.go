package commands

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/refusal"
	"dispatchbot/storage"
)

// understand plans a typed message and executes the plan. A strict line is taken as
// it stands, which needs no look at the record. The reader reads any other.
func (e *Engine) understand(
	ctx context.Context, in Input, typed string, execute func(plan) (Answer, error),
) (Answer, plan, error) {
	line := typed
	if in.Reply != nil {
		line = e.grammar.ReplyLine(typed, in.thread())
	}
	if calls, strict := e.reader.Strict(line, in.thread(), shorthand.Desk{Now: e.now()}); strict {
		p := plan{calls: calls, unchecked: line}
		if answer, err := execute(p); !errors.Is(err, errUnread) {
			return answer, p, err
		}
	}
	if in.Reply == nil {
		if answer, p, err := e.readAndCarryOut(ctx, in, typed); !errors.Is(err, storage.ErrBusy) {
			return answer, p, err
		}
	}
	p, err := e.read(ctx, in, typed)
	if _, refused := refusal.As(err); err != nil && !refused {
		return Answer{}, p, err
	}
	p.refusal = err
	answer, err := execute(p)
	return answer, p, err
}

// readAndCarryOut reads a message and acts on it in one transaction. It fails with storage.ErrBusy
// if that cannot be done at once, or the message changes nothing, or is not small.
func (e *Engine) readAndCarryOut(ctx context.Context, in Input, typed string) (answer Answer, p plan, err error) {
	actor := in.actor()
	actor.Small, actor.IfFree = true, true
	err = e.Do(ctx, actor, func(s *desk.Session) (err error) {
		occasion := s.Occasion
		if p, err = e.readWith(ctx, s, in, typed); err != nil {
			return err
		}
		if len(p.calls) > 0 && e.onlyReads(in, p) || !p.isSmall() {
			return storage.ErrBusy
		}
		s.Begin(occasion)
		answer, err = e.carryOut(ctx, s, in, p)
		return err
	})
	return answer, p, err
}

// read has the reader read a message, with the record as its evidence.
func (e *Engine) read(ctx context.Context, in Input, typed string) (p plan, err error) {
	actor := in.actor()
	actor.Receipt = "" // which is for the plan's own transaction
	err = e.Look(ctx, actor, func(s *desk.Session) (err error) {
		p, err = e.readWith(ctx, s, in, typed)
		return err
	})
	return p, err
}

func (e *Engine) readWith(ctx context.Context, s *desk.Session, in Input, typed string) (plan, error) {
	ev := &evidence{session: s}
	p := plan{typed: typed}
	at, err := ev.desk(ctx, in.thread())
	if err != nil {
		return p, err
	}
	p.ask, err = e.reader.Read(typed, at)
	if err = cmp.Or(ev.fault, err); err == nil && p.ask.Question == "" {
		p.calls, err = e.parseLines(p.ask.Lines, in.thread())
	}
	return p, err
}

// parseLines parses what the reader wrote.
func (e *Engine) parseLines(lines string, thread syntax.Thread) ([]syntax.Call, error) {
	var calls []syntax.Call
	for line := range strings.Lines(lines) {
		call, err := e.grammar.Parse(line, syntax.Thread{Chain: thread.Chain})
		if err != nil {
			return nil, err
		}
		calls = append(calls, call)
	}
	return calls, nil
}
