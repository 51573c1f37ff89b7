package commands

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
)

// plan is what an input comes to: calls to perform all or none, a question, or a refusal.
type plan struct {
	calls   []syntax.Call
	ask     shorthand.Reading
	refusal error

	typed     string // the message, if the reader had to read it
	unchecked string // the message, if it is strict unless it names another fire or a request that is new to us
	picked    string // the question that this answers
}

// errUnread says that a message which looked strict needs the reader after all.
var errUnread = errors.New("the message needs reading")

// onlyReads reports whether the plan changes nothing.
func (e *Engine) onlyReads(in Input, p plan) bool {
	return !slices.ContainsFunc(p.calls, func(call syntax.Call) bool {
		t := e.newTask(in, call)
		return !t.command.onlyReads(t)
	})
}

// carryOut does what a plan says in a session.
func (e *Engine) carryOut(ctx context.Context, s *desk.Session, in Input, p plan) (Answer, error) {
	switch {
	case p.refusal != nil:
		return Answer{}, p.refusal
	case p.ask.Question != "":
		return ask(s, in, p)
	case e.onlyReads(in, p):
		return e.performAll(ctx, s, in, p)
	}
	if err := e.checkStrict(s, in, p); err != nil {
		return Answer{}, err
	}
	if p.picked != "" {
		if made, repeated, err := s.Repeat(ctx, p.picked, answerLife); err != nil || repeated {
			return Answer{Message: report.AlreadyPicked(made)}, err
		}
	}
	s.Heard(p.typed, slices.ContainsFunc(p.calls, syntax.Call.IsPrivate))
	answer, err := e.performAll(ctx, s, in, p)
	if err != nil {
		return answer, err
	}
	private, err := s.LogHeard(ctx)
	if err != nil {
		return answer, err
	}
	if private {
		answer.Line(report.InjuryLogged(nil))
	}
	if p.picked != "" {
		s.Remember(p.picked, answer.Headline())
	}
	answer.Buttons = append(answer.Buttons, undoButtons(s, p)...)
	return answer, s.RememberLast()
}

// performAll performs a plan's calls in order, and joins their answers.
func (e *Engine) performAll(ctx context.Context, s *desk.Session, in Input, p plan) (Answer, error) {
	var whole message.Message
	occasion := s.Occasion
	for i, call := range p.calls {
		s.Begin(occasion)
		if err := cmp.Or(forms.AddGiven(ctx, s, call), forms.DropUnchanged(ctx, s, call)); err != nil {
			return Answer{}, err
		}
		t := e.newTask(in, call)
		t.session = s
		t.readBack = p.typed != ""
		m, err := perform(ctx, t)
		if r, refused := refusal.As(err); refused && p.unchecked != "" && needsReading(call, r) {
			return Answer{}, errUnread
		}
		if err != nil {
			return Answer{}, err
		}
		if i+1 < len(p.calls) && call.Spec.Unseen {
			m.Lines = m.Lines[:1] // the next says what it owes
		}
		whole = report.Together(whole, m)
	}
	return Answer{Message: whole, Bound: s.BoundChannel()}, nil
}

// needsReading reports whether a strict call was refused for something that the reader can ask about.
func needsReading(call syntax.Call, r *refusal.Error) bool {
	isAboutNumbers := r.Key == syntax.KeyRequests.Name || r.Key == desk.NumberKey
	return isAboutNumbers && shorthand.Reads(call.Spec) && call.Spec.Name != report.CommandShow
}

// checkStrict fails with errUnread if a message that looked strict may name another fire.
func (e *Engine) checkStrict(s *desk.Session, in Input, p plan) error {
	isRead := func(call syntax.Call) bool { return shorthand.Reads(call.Spec) }
	open := s.OpenIncidents()
	if p.unchecked == "" || len(open) < 2 || !slices.ContainsFunc(p.calls, isRead) {
		return nil
	}
	others := shorthand.Desk{Now: s.Times().Now}
	for _, inc := range open {
		others.Fires = append(others.Fires, &shorthand.Fire{Chain: inc.Chain, Name: inc.Name})
	}
	if !shorthand.MayName(p.unchecked, others.Fires) {
		return nil
	}
	if _, strict := e.reader.Strict(p.unchecked, in.thread(), others); !strict {
		return errUnread
	}
	return nil
}

// isSmall reports whether the plan is everyday work on requests or the log, and so has no file to read or write.
func (p plan) isSmall() bool {
	return !slices.ContainsFunc(p.calls, func(call syntax.Call) bool { return !shorthand.Reads(call.Spec) })
}

// lastCall returns the call that a refusal or a fault is about, if there is one.
func (p plan) lastCall() syntax.Call {
	if len(p.calls) == 0 {
		return syntax.Call{}
	}
	return p.calls[len(p.calls)-1]
}
