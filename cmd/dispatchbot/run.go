package main

import (
	"context"
	"log/slog"

	"dispatchbot/bot/console"
	"dispatchbot/storage"
)

type runCmd struct{}

func (runCmd) Run(ctx context.Context, a *app) error {
	if err := a.configure(slog.LevelInfo); err != nil {
		return err
	}
	configured := configuredPlatforms(a.config)
	if len(configured) == 0 {
		a.log = nil // the console keeps a quieter one
		return consoleCmd{}.Run(ctx, a)
	}
	if err := a.listen(ctx); err != nil {
		return err
	}
	b, err := a.open(ctx, storage.Real, slog.LevelInfo)
	if err != nil {
		return err
	}
	for _, p := range configured {
		b.Attach(p.newAdapter(b))
	}
	if len(a.config.Supervisors) == 0 {
		a.log.Warn("DISPATCHBOT_SUPERVISORS is not set: type /dispatch whoami in chat for your id")
	}
	a.attachMail(b)
	a.serve(b)
	a.keepCluster(ctx, b)
	return b.Run(ctx)
}

type consoleCmd struct{}

func (consoleCmd) Run(ctx context.Context, a *app) error {
	if err := a.configure(slog.LevelError); err != nil {
		return err
	}
	a.listenBeside(ctx)
	b, err := a.open(ctx, storage.Real, slog.LevelError)
	if err != nil {
		return err
	}
	a.attachMail(b)
	a.serve(b)
	a.keepCluster(ctx, b)
	return console.Run(ctx, b, console.Options{In: a.stdin, Out: a.stdout})
}
