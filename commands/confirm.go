package commands

import (
	"context"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
)

func confirmCommands() Table {
	return Table{{
		Spec: syntax.Spec{
			Name:    "confirm",
			Help:    "Show the confirmation list as it stands",
			Example: "/confirm",
			Right:   staff.Read,
			Scope:   syntax.AnyIncident,
		},
		button: onMenu("Confirmation list").atOnce().leading(),
		length: fitted,
		shows:  showConfirmation,
	}, {
		Spec: syntax.Spec{
			Name:    report.CommandConfirmAck,
			Help:    "Acknowledge the confirmation list",
			Example: "/confirm ack",
			Right:   staff.Ask,
			Keys:    syntax.ActionKeys(),
		},
		button: elsewhere,
		does:   answering(acknowledgeList),
	},
		answerCommand(order.KeepIt, "Keep", "Tell the desk to keep trying for a request at risk", "E-3", syntax.Key{}),
		answerCommand(order.KillIt, "Kill", "Ask the desk to give up on a request", "E-3", syntax.Key{}),
		answerCommand(order.Alternative, "Alternative", "Tell the desk what would do instead",
			"E-3 Type 6 engine", keyInstead),
		{
			Spec:   syntax.Spec{Name: report.CommandLine, Right: staff.Ask, Takes: syntax.OneRequest, Hidden: true},
			button: elsewhere,
			shows:  offerAnswers,
		}}
}

var keyInstead = syntax.Key{Name: "instead", Label: "what would do instead", Hint: "Type 6 engine", Required: true}

func answerCommand(verdict order.Verdict, label, help, example string, arg syntax.Key) *Command {
	name := "confirm " + string(verdict)
	return &Command{
		Spec: syntax.Spec{
			Name:    name,
			Help:    help,
			Example: "/" + name + " " + example,
			Right:   staff.Ask,
			Takes:   syntax.ManyRequests,
			Arg:     arg,
			Keys:    syntax.ActionKeys(),
		},
		button: button{label: label},
		form:   forms.Blank,
		does: onRequests(func(ctx context.Context, t task, rs desk.Requests) (report.Outcome, error) {
			return rs.Answer(ctx, verdict, t.call.Text(keyInstead))
		}),
	}
}

// offerAnswers shows one line of the list, with its answers. To keep is one click; the others can be for only some.
func offerAnswers(ctx context.Context, t task) (message.Message, error) {
	live, err := t.incident.Live(ctx)
	m, numbers := t.incident.View().LineAtRisk(t.requests[0], live)
	if err != nil || numbers == nil {
		return m, err
	}
	numbers = numbers[:min(len(numbers), order.MaxNamed)]
	given, err := forms.Give(t.session, message.Values{syntax.KeyRequests.Name: numbers.String()})
	offer := func(label string, verdict order.Verdict, ask bool) message.Button {
		action := message.Action{Command: "confirm " + string(verdict), Incident: t.incident.Chain(), Given: given}
		action.Ask = ask
		return message.Button{Label: label, Action: action}
	}
	m.Buttons = []message.Button{
		offer("Keep", order.KeepIt, false),
		offer("Kill", order.KillIt, len(numbers) > 1),
		offer("Alternative", order.Alternative, true),
	}
	return m, err
}

func showConfirmation(ctx context.Context, t task) (message.Message, error) {
	return t.incident.Confirmation(ctx)
}

func acknowledgeList(ctx context.Context, t task) (report.Outcome, error) {
	made, err := t.call.ListMade()
	if err != nil {
		return report.Outcome{}, err
	}
	return t.incident.AcknowledgeList(ctx, made)
}
