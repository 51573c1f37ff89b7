package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/mail"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/storage"
)

type doctorCmd struct {
	MailTo string `help:"Send a test letter to this address." placeholder:"ADDRESS"`
}

func (d doctorCmd) Run(ctx context.Context, a *app) error {
	if err := a.configure(slog.LevelError); err != nil {
		return err
	}
	b, err := a.open(ctx, storage.Either, slog.LevelError)
	var checks []bot.Check
	if err != nil {
		checks = append(checks, bot.Check{What: "Database", Problem: err.Error()})
		b = a.newBot(time.Now) // the tokens can be checked without one
	} else {
		checks = a.examineDatabase(ctx)
	}
	configured := configuredPlatforms(a.config)
	if len(configured) == 0 {
		const why = "no token is set, so the bot runs as a console; see dispatchbot setup "
		checks = append(checks, bot.NotChecked("Chat", why+strings.Join(platformNames(), ", or ")))
	} else if len(a.config.Supervisors) == 0 {
		const why = "DISPATCHBOT_SUPERVISORS is not set; /dispatch whoami shows your id"
		checks = append(checks, bot.NotChecked("Supervisors", why))
	}
	for _, p := range configured {
		found, err := examine(ctx, b, p)
		if err != nil {
			return err
		}
		checks = append(checks, found...)
	}
	return a.reportChecks(append(checks, a.examineMail(ctx, d.MailTo)...))
}

func (a *app) examineDatabase(ctx context.Context) []bot.Check {
	concerns, concernsErr := a.store.Concerns(ctx)
	troubles, troublesErr := a.store.Troubles(ctx)
	err := cmp.Or(a.store.CheckWrites(ctx), concernsErr, troublesErr)
	const remedy = "check that it is the primary server, and that its disk has room"
	checks := []bot.Check{bot.Checked("Database", err, remedy)}
	for _, concern := range concerns {
		checks = append(checks, bot.NotChecked("Database", concern))
	}
	if a.cluster != nil && a.cluster.LowOnSpace() {
		checks = append(checks, bot.Check{What: "Disk", Problem: diskLow.Text})
	}
	for _, t := range troubles {
		switch t.Kind {
		case storage.BackupFailed, storage.SecondInstall:
			checks = append(checks, bot.Check{What: "When the bot last looked", Problem: t.Text})
		case storage.ClockJumped, storage.WasAway:
			checks = append(checks, bot.NotChecked("Lately", t.Text))
		case storage.DiskLow, storage.DatabaseUnfit: // which have just been looked at
		}
	}
	return checks
}

// examineMail checks the mail server, and sends a test if it is given an address.
func (a *app) examineMail(ctx context.Context, testAddress string) []bot.Check {
	if !mail.Configured(a.config) {
		if testAddress == "" && !a.hasMailings(ctx) {
			return nil
		}
		return []bot.Check{{What: "Mail", Problem: "no letter can be sent, because SMTP_URL is not set"}}
	}
	adapter := mail.New(a.config)
	checks := []bot.Check{adapter.Examine(ctx)}
	if a.config.Listen == "" || a.config.BoardURL == "" {
		const why = "a mailed list can be answered only where DISPATCHBOT_LISTEN is set, " +
			"and DISPATCHBOT_BOARD_URL is an address that its reader can reach"
		checks = append(checks, bot.NotChecked("Links in letters", why))
	}
	if testAddress == "" {
		return checks
	}
	to, err := incident.ParseAddress(testAddress)
	if err != nil {
		return append(checks, bot.Check{What: "--mail-to", Problem: err.Error()})
	}
	return append(checks, adapter.SendTest(ctx, to))
}

func (a *app) hasMailings(ctx context.Context) bool {
	if a.store == nil {
		return false
	}
	incidents, _ := a.store.OpenIncidents(ctx) // the database has a check of its own
	return slices.ContainsFunc(incidents, func(inc incident.Incident) bool { return len(inc.Mailings) > 0 })
}

// examine has a platform check itself, with the channels and threads that open incidents have on it.
func examine(ctx context.Context, b *bot.Bot, p platform) ([]bot.Check, error) {
	adapter := p.newAdapter(b)
	examiner, ok := adapter.(bot.Examiner)
	if !ok {
		return nil, nil
	}
	if b.Store == nil {
		return examiner.Examine(ctx, nil, nil), nil
	}
	incidents, err := b.Store.OpenIncidents(ctx)
	if err != nil {
		return nil, err
	}
	threads, err := b.Store.Threads(ctx, p.name, b.Now())
	if err != nil {
		return nil, err
	}
	checks := examiner.Examine(ctx, boundChannels(incidents, p.name, incident.Purposes()...), threads)
	for _, channel := range boundChannels(incidents, p.name, incident.Supervisor) {
		checks = append(checks, bot.CheckPrivacy(ctx, adapter, channel))
	}
	for _, inc := range incidents {
		if route, ok := inc.Route(incident.Supervisor, p.name); ok && route.Purpose != incident.Supervisor {
			const why = "none is bound, so briefings go to the main channel, and injury details by direct message"
			checks = append(checks, bot.NotChecked(inc.Name+"'s edsp channel on "+string(p.name), why))
		}
	}
	return checks, nil
}

// boundChannels returns the channels on a platform that have any of some purposes, each once.
func boundChannels(incidents []incident.Incident, on chat.Platform, purposes ...incident.Purpose) []chat.Channel {
	var channels []chat.Channel
	for _, inc := range incidents {
		for _, b := range inc.Bindings {
			wanted := b.Channel.Platform == on && slices.Contains(purposes, b.Purpose)
			if wanted && !slices.Contains(channels, b.Channel) {
				channels = append(channels, b.Channel)
			}
		}
	}
	return channels
}

func (a *app) reportChecks(checks []bot.Check) error {
	out := a.redacting(a.stdout)
	var verdict error
	for _, check := range checks {
		line := "ok    " + check.What
		if check.Skipped {
			line = "note  " + check.What + ": " + check.Problem
		} else if check.Problem != "" {
			line = "FAIL  " + check.What + ": " + check.Problem
			verdict = errors.New("some checks failed")
		}
		if _, err := fmt.Fprintln(out, line); err != nil {
			return err
		}
	}
	return verdict
}
