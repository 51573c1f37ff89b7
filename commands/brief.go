package commands

import (
	"context"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
)

func briefCommands() Table {
	return Table{{
		Spec: syntax.Spec{
			Name:    "brief",
			Help:    "Show the briefing for at least the last 12 hours, whole or for a desk",
			Example: "/brief crews",
			Right:   staff.Read,
			Scope:   syntax.AnyIncident,
			Arg:     syntax.KeyDesk,
		},
		button: onMenu("Briefing").atOnce().leading(),
		length: fitted,
		shows:  showBriefing,
	}}
}

func showBriefing(ctx context.Context, t task) (message.Message, error) {
	only, err := t.call.Desk()
	if err != nil {
		return message.Message{}, err
	}
	return t.incident.Briefing(ctx, only)
}
