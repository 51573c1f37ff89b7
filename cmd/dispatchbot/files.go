package main

import (
	"context"
	"errors"
	"os"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
)

type exportCmd struct {
	Incident string `help:"The incident's number or name. It can be left out if only one is open." placeholder:"NUMBER"`
	Format   string `help:"One of ${enum}." enum:"json" default:"json"`
	Out      string `help:"The file to write, in place of standard output." placeholder:"FILE"`
}

func (e exportCmd) Run(ctx context.Context, a *app) error {
	b, err := a.openExisting(ctx)
	if err != nil {
		return err
	}
	answer := b.Engine.Run(ctx, commands.Input{Person: chat.Operator, Role: staff.EDSP, Channel: chat.Channel{Platform: chat.Console},
		Action: &message.Action{Command: "incident export"}, Values: message.Values{"inc": e.Incident, "format": e.Format}})
	if answer.Outcome != commands.Done {
		return errors.New(answer.Reason)
	}
	if e.Out != "" {
		return os.WriteFile(e.Out, answer.File.Data, 0o600)
	}
	_, err = a.stdout.Write(answer.File.Data)
	return err
}
