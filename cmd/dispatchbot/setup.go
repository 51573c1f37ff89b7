package main

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/discord"
	"dispatchbot/bot/slack"
	"dispatchbot/internal/chat"
	"dispatchbot/storage"
)

type setupCmd struct {
	Platform string `arg:"" enum:"slack,discord" help:"slack or discord."`
	AppID    string `help:"Discord's Application ID, for the invitation link. Without it, the token gives it." placeholder:"ID"`
}

func (s setupCmd) Run(a *app) error {
	// Settings that come in pairs are half done at this stage, and that is no reason to stop.
	if err := a.configure(slog.LevelWarn); err != nil && a.config.Policy.Zone == nil {
		return err
	}
	if s.Platform == string(discord.Name) {
		id := cmp.Or(s.AppID, idInToken(a.config.Discord.Token), "APPLICATION_ID")
		_, err := fmt.Fprint(a.stdout, discord.Steps(id, a.config.Discord.GuildID))
		return err
	}
	manifest, err := slack.Manifest(a.config.Prefix)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(a.stdout, "%s\n", manifest)
	_, _ = fmt.Fprint(a.stderr, "\n"+slack.Steps) // apart from the manifest, so that it can go to a file
	return err
}

// idInToken returns the id that a Discord bot's token starts with, if it does.
func idInToken(token string) string {
	first, _, _ := strings.Cut(token, ".")
	id, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(first, "="))
	if err != nil || strings.Trim(string(id), "0123456789") != "" {
		return ""
	}
	return string(id)
}

type examiner interface {
	Examine(ctx context.Context, channels []chat.Channel, threads []storage.Thread) []bot.Check
}

type doctorCmd struct{}

func (doctorCmd) Run(ctx context.Context, a *app) error {
	if err := a.configure(slog.LevelError); err != nil {
		return err
	}
	b, err := a.open(ctx, storage.Either, slog.LevelError)
	checks := []bot.Check{bot.Checked("Database", err, "check DATABASE_URL, or --data and that PostgreSQL 15 or later is installed")}
	if err != nil {
		b = bot.New(nil, a.config, time.Now, a.log) // the tokens can be checked without one
	}
	configured := platforms(b)
	if len(configured) == 0 {
		checks = append(checks, bot.Check{What: "Chat", Problem: "no token is set, so the bot runs as a console; see dispatchbot setup slack, or discord", Skipped: true})
	} else if len(a.config.Supervisors) == 0 {
		checks = append(checks, bot.Check{What: "Supervisors", Problem: "DISPATCHBOT_SUPERVISORS is not set; /dispatch whoami shows your id", Skipped: true})
	}
	for _, p := range configured {
		channels, threads, err := inUse(ctx, b.Store, p.Name())
		if err != nil {
			return err
		}
		checks = append(checks, p.Examine(ctx, channels, threads)...)
	}
	return a.report(checks)
}

// inUse returns the channels and threads that open incidents have on a platform.
func inUse(ctx context.Context, store *storage.Store, platform chat.Platform) (channels []chat.Channel, threads []storage.Thread, err error) {
	if store == nil {
		return nil, nil, nil
	}
	incidents, err := store.OpenIncidents(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, inc := range incidents {
		for _, binding := range inc.Bindings {
			if binding.Channel.Platform == platform && !slices.Contains(channels, binding.Channel) {
				channels = append(channels, binding.Channel)
			}
		}
	}
	threads, err = store.Threads(ctx, platform)
	return channels, threads, err
}

func (a *app) report(checks []bot.Check) (problem error) {
	out := a.redacting(a.stdout)
	for _, check := range checks {
		line := "ok    " + check.What
		if check.Skipped {
			line = "note  " + check.What + ": " + check.Problem
		} else if check.Problem != "" {
			line, problem = "FAIL  "+check.What+": "+check.Problem, errors.New("some checks failed")
		}
		if _, err := fmt.Fprintln(out, line); err != nil {
			return err
		}
	}
	return problem
}
