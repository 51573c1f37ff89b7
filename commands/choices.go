package commands

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/report"
	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// answerLife is how long a question can be answered.
const answerLife = miltime.Day

// asked is a question, as it is kept until it is answered. It is part of the stored format.
type asked struct {
	Typed   string        `json:"typed"`
	Choices []string      `json:"choices"`
	Thread  syntax.Thread `json:"thread,omitzero"`
	Source  string        `json:"source,omitempty"`
}

// keep saves a question, and returns a button for each of its choices.
func (q asked) keep(s *desk.Session) ([]message.Button, error) {
	data, err := json.Marshal(q)
	if err != nil {
		return nil, fmt.Errorf("keep a question: %w", err)
	}
	return report.ChoiceButtons(s.SaveDraft(data), q.Choices), nil
}

// ask answers with a plan's question. Nothing changes until a choice is picked.
func ask(s *desk.Session, in Input, p plan) (Answer, error) {
	answer := Answer{Outcome: Refused, Reason: p.ask.Question, Choices: p.ask.Choices}
	answer.Message = report.Ask(p.ask.Question, p.ask.Choices)
	var err error
	answer.Buttons, err = asked{p.typed, p.ask.Choices, in.thread(), s.Occasion.Source}.keep(s)
	return answer, err
}

// pick plans the choice that a button stands for.
func (e *Engine) pick(ctx context.Context, in Input) (plan, string, error) {
	draft, number := words.First(in.Action.Arg)
	var q asked
	err := e.Look(ctx, desk.Actor{Person: in.Person}, func(s *desk.Session) error {
		data, err := s.Draft(ctx, draft)
		if err != nil {
			return err
		}
		return json.Unmarshal(data, &q)
	})
	if err != nil {
		return plan{}, "", err
	}
	n, _ := strconv.Atoi(number) // then it is none of them
	if n < 1 || n > len(q.Choices) {
		return plan{}, "", refusal.New("That is not one of the choices. Type it again.")
	}
	calls, err := e.parseLines(q.Choices[n-1], q.Thread)
	return plan{calls: calls, typed: q.Typed, picked: "pick " + draft}, q.Source, err
}

// offer adds a button to a plain reply that reads as an action. The reply itself stays a note.
func (e *Engine) offer(ctx context.Context, in Input, noted Answer) Answer {
	p, err := e.read(ctx, in, in.Reply.Text)
	if line, answers := e.answerIn(ctx, in); answers {
		p = plan{typed: in.Reply.Text, ask: shorthand.Reading{Lines: line}}
		p.calls, err = e.parseLines(line, in.thread())
	}
	if err != nil {
		return noted
	}
	return e.offerPlan(ctx, in, p, noted)
}

// offerLogged is offer, for an entry in the desk log that names a request: "/log C-2 arrived".
func (e *Engine) offerLogged(ctx context.Context, in Input, p plan, logged Answer) Answer {
	if len(p.calls) != 1 || p.calls[0].Spec.Name != "log" || logged.Outcome != "" {
		return logged
	}
	text := p.calls[0].Arg()
	if len(order.NumbersIn(text)) == 0 || p.calls[0].Has(syntax.KeyInc) {
		return logged
	}
	action, err := e.read(ctx, in, text)
	if err != nil {
		return logged
	}
	return e.offerPlan(ctx, in, action, logged)
}

func (e *Engine) offerPlan(ctx context.Context, in Input, p plan, noted Answer) Answer {
	if len(p.calls) == 0 || e.onlyReads(in, p) {
		return noted
	}
	q := asked{Typed: p.typed, Choices: []string{p.ask.Lines}, Thread: in.thread()}
	offered := noted
	err := e.Look(ctx, desk.Actor{Person: in.Person, Role: in.Role}, func(s *desk.Session) (err error) {
		isNotOffered := func(call syntax.Call) bool { return call.Spec.Prose || !s.Role.May(call.Spec.Right) }
		if slices.ContainsFunc(p.calls, isNotOffered) {
			return nil
		}
		offered = Answer{Message: report.Offer(noted.Message, p.ask.Lines), Choices: q.Choices}
		offered.Buttons, err = q.keep(s)
		return err
	})
	if err != nil {
		e.log.Warn("an action could not be offered", "error", err)
		return noted
	}
	return offered
}
