package commands

import (
	"context"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

func mailCommands() Table {
	return Table{{
		Spec: syntax.Spec{
			Name: report.CommandMail,
			Help: "Mail an address the posts for " + words.Or(incident.MailedPurposes) +
				". Add short for a pager, or remove. Alone, it lists them",
			Example: "/dispatch mail confirmations spul@example.org",
			Right:   staff.Supervise,
			Scope:   syntax.AnyIncident,
			Arg:     syntax.KeyMailing,
		},
		button: onMenu("Mail"),
		reads:  func(t task) bool { return t.call.Arg() == "" || words.Lower(t.call.Arg()) == "list" },
		shows:  showMailings,
		does:   answering(changeMailings),
	}}
}

func showMailings(_ context.Context, t task) (message.Message, error) {
	return t.incident.View().Mailings(), nil
}

func changeMailings(_ context.Context, t task) (report.Outcome, error) {
	change, err := t.call.MailChange()
	switch {
	case err != nil:
		return report.Outcome{}, err
	case change.Remove:
		return t.incident.StopMail(change.Purpose, change.Addresses)
	}
	return t.incident.StartMail(change.Purpose, change.Addresses, change.Short), nil
}

// ListAnswer is what the reader of a mailed confirmation list says of it.
type ListAnswer struct {
	Verdict  order.Verdict // none, to acknowledge the list
	Requests order.Numbers
	Instead  string
}

// AnswerList records an answer to the list that a mailed link is for, as any other click is recorded.
// It fails with ErrBadLink.
func (e *Engine) AnswerList(ctx context.Context, token string, said ListAnswer) (Answer, error) {
	mailed, err := e.MailedList(ctx, token)
	if err != nil {
		return Answer{}, err
	}
	in := Input{Person: mailed.To.Person(), Role: staff.IMT, Channel: chat.Channel{Platform: chat.Mail}}
	if said.Verdict == "" {
		in.Action = &mailed.Acknowledge
		return e.Run(ctx, in), nil
	}
	if why := mailed.WhyNot(said.Verdict, said.Requests, said.Instead); why != "" {
		return Answer{Outcome: Refused, Reason: why, Message: message.Say(why)}, nil
	}
	in.Action = &message.Action{Command: "confirm " + string(said.Verdict), Incident: mailed.Acknowledge.Incident}
	in.Values = message.Values{syntax.KeyRequests.Name: said.Requests.String()}
	if said.Verdict == order.Alternative {
		in.Values[keyInstead.Name] = said.Instead
	} else {
		in.Values[syntax.KeyNote.Name] = said.Instead
	}
	return e.Run(ctx, in), nil
}
