package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"
	"time"

	"dispatchbot/bot/console"
	"dispatchbot/internal/files/textfile"
	"dispatchbot/storage"
)

type drillCmd struct {
	Script string `arg:"" optional:"" help:"A script to play. With none, lines come from standard input."`
	Sample bool   `help:"Play the built-in day."`
	JSON   bool   `help:"Print each reply and post as a line of JSON, and nothing else."`
}

func (d drillCmd) Validate() error {
	if d.Sample && d.Script != "" {
		return errors.New("give a script or --sample, not both")
	}
	return nil
}

func (d drillCmd) Run(ctx context.Context, a *app) error {
	getenv := a.getenv
	a.getenv = func(key string) string {
		if key == "DATABASE_URL" || key == "SMTP_URL" || isPlatformVariable(key) {
			return ""
		}
		return getenv(key)
	}
	if err := a.configure(slog.LevelError); err != nil {
		return err
	}
	script, err := d.script(a.stdin)
	if err != nil {
		return err
	}
	if err := a.listen(ctx); err != nil {
		return err
	}
	url, err := a.startCluster(ctx, a.dataDir)
	if err != nil {
		return err
	}
	if err := a.openStore(ctx, url, storage.Drill); err != nil {
		return err
	}
	clock := console.NewClock(cmp.Or(a.store.Site().DrillClock, time.Now()), a.config.Policy.Zone)
	b := a.newBot(clock.Now)
	a.serve(b)
	return console.Drill(ctx, b, clock, d.options(a, script))
}

func (d drillCmd) options(a *app, script io.Reader) console.Options {
	options := console.Options{In: script, Out: a.stdout, JSON: d.JSON}
	_, keyboard := console.Terminal(a.stdin)
	_, screen := console.Terminal(a.stdout)
	interactive := keyboard && screen && !d.JSON
	if d.Sample && interactive {
		options.Intro = console.Sample
		options.In = a.stdin // and then the day is theirs to go on with
	}
	options.Echo = !keyboard || options.In != a.stdin
	return options
}

func (d drillCmd) script(stdin io.Reader) (io.Reader, error) {
	switch {
	case d.Sample:
		return strings.NewReader(console.Sample), nil
	case d.Script == "" || d.Script == "-":
		return stdin, nil
	}
	data, err := os.ReadFile(d.Script)
	if err != nil {
		return nil, fmt.Errorf("read the script: %w", err)
	}
	return strings.NewReader(textfile.Decode(data)), nil
}
