package teams

import (
	"context"
	"net"
	"time"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/miltime"
	"dispatchbot/storage"
)

// Examine checks the sign-in, the signing keys, the listener, the bound channels and the reading of a thread.
func (a *Adapter) Examine(ctx context.Context, channels []chat.Channel, threads []storage.Thread) []bot.Check {
	const (
		mendSignIn  = "copy the ids and an unexpired secret's value from the Entra application, and check TEAMS_CLOUD"
		mendKeys    = "let this machine reach Microsoft's login service over HTTPS"
		mendChannel = "have the team's owner add the app, or bind another channel with /dispatch channel"
	)
	_, err := a.connector.token()
	_, keysErr := a.fetchKeys(ctx)
	checks := []bot.Check{
		bot.Checked("Teams sign-in", err, mendSignIn),
		bot.Checked("Teams signing keys", keysErr, mendKeys),
		a.checkListener(ctx),
		a.checkInbound(ctx),
	}
	if err != nil {
		return checks
	}
	for _, c := range channels {
		checks = append(checks, bot.Checked("Teams channel "+c.String(), a.Reach(ctx, c.ID), mendChannel))
	}
	return append(checks, a.checkHistory(ctx, threads))
}

func (a *Adapter) checkListener(ctx context.Context) bot.Check {
	what := "Teams listener at " + a.settings.Listen
	conn, err := (&net.Dialer{Timeout: 2 * time.Second}).DialContext(ctx, "tcp", a.settings.Listen)
	if err != nil {
		return bot.NotChecked(what, "nothing listens there; start the bot")
	}
	return bot.Checked(what, conn.Close(), "run this again")
}

// checkInbound says when Teams last reached us, since nothing can show that it still could.
func (a *Adapter) checkInbound(ctx context.Context) bot.Check {
	const what = "Input from Teams"
	var last time.Time
	if a.bot.Store != nil {
		last, _ = a.bot.Store.LastHeard(ctx, Name) // the database has a check of its own
	}
	if last.IsZero() {
		return bot.NotChecked(what, "none has been recorded; if the bot does not answer a mention, "+
			"check its messaging endpoint and the proxy in front of TEAMS_LISTEN")
	}
	return bot.Check{What: what + ", last recorded at " + miltime.At(last).ShowYear(a.bot.Config.Policy.Zone)}
}

func (a *Adapter) checkHistory(ctx context.Context, threads []storage.Thread) bot.Check {
	const what = "Reading a Teams thread"
	threads = list.Filter(threads, func(t storage.Thread) bool { return placeOf(t.Channel).team != "" })
	if len(threads) == 0 {
		return bot.NotChecked(what, "no request has a card in a channel yet; run this again after the first")
	}
	const remedy = "have the team's owner add the app again, and allow it to read the team's channel messages. " +
		"Until then a reply is logged only if it mentions the bot"
	_, err := a.Replies(ctx, threads[0])
	return bot.Checked(what, err, remedy)
}
