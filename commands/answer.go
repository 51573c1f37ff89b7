package commands

import (
	"context"
	"errors"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/storage"
)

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
	Key     string           // the form field that was refused
	Reason  string           // why, without the rest of the message
	Quiet   bool             // a plain reply was logged, which needs no words
	Choices []string         // strict lines, each of which the button in the same place runs
	Bound   incident.Purpose // that the channel has just been given, if any
}

// refuse words a refusal. A form that was refused is kept, so that nothing need be typed again.
func (e *Engine) refuse(ctx context.Context, in Input, call syntax.Call, r *refusal.Error) Answer {
	answer := Answer{Outcome: Refused, Key: r.Key, Reason: r.Reason}
	answer.Message = message.Say(r.Reason, "Nothing was changed.")
	answer.Tone = message.Bad
	if call.Spec != nil {
		answer.Key = call.Spec.KeyAtFault(r.Key)
	}
	if in.Upload != nil && r.Key == desk.FileKey {
		return e.offerCorrection(ctx, in, call, answer)
	}
	if call.Route != syntax.Submitted {
		return answer
	}
	form := forms.Refused{Action: call.Action, Values: call.Values, Key: answer.Key, Reason: r.Reason}
	err := e.Look(ctx, desk.Actor{Person: in.Person}, func(s *desk.Session) error {
		button, err := form.Keep(s)
		answer.Buttons = []message.Button{button}
		return err
	})
	if err != nil {
		answer.Buttons = nil
		answer.Add("typed", "You typed", message.Rows(in.Typed()))
	}
	return answer
}

// offerCorrection keeps a file that was refused, so that someone can say how to read it without sending it again.
func (e *Engine) offerCorrection(ctx context.Context, in Input, call syntax.Call, answer Answer) Answer {
	var id string
	err := e.Look(ctx, desk.Actor{Person: in.Person}, func(s *desk.Session) (err error) {
		id, err = previewed{File: *in.Upload, Values: call.Values}.keep(s)
		return err
	})
	if err == nil {
		answer.Buttons = []message.Button{report.CorrectButton(id)}
	}
	return answer
}

// apology gives a person their text back after a fault.
func apology(in Input, err error) Answer {
	if errors.Is(err, storage.ErrUnconfirmed) {
		return failure("Sorry, the database went away as that was being saved, so it may or may not be recorded. "+
			"Look at the request before you type it again.", in.Typed())
	}
	return failure("Sorry, a fault on our side stopped that, and it was NOT recorded. "+
		"Try again in a moment; if it fails again, write it on paper and tell your supervisor.", in.Typed())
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

func failure(reason, typed string) Answer {
	answer := Answer{Outcome: Failed, Reason: reason, Message: message.Say(reason)}
	answer.Tone = message.Bad
	answer.Add("typed", "You typed", message.Rows(typed))
	return answer
}
