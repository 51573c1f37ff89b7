// Package teams connects the bot to a Microsoft Teams tenant.
//
// Teams posts each event, which it calls an activity, to a listener of ours. All that we say goes to its
// connector service, and history is read from Microsoft Graph.
package teams

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/time/rate"

	"dispatchbot/bot"
	"dispatchbot/config"
	"dispatchbot/internal/chat"
)

// Name is the platform's name in ids and settings.
const Name chat.Platform = "teams"

// Adapter is the bot's side of Teams.
type Adapter struct {
	bot       *bot.Bot
	settings  config.Teams
	cloud     cloud
	client    *http.Client
	keys      *keyring
	connector service
	graph     service
	gate      *bot.Gate
	reactions *rate.Limiter // which have a limit of their own: two a second, in all conversations together

	serviceURL atomic.Pointer[string] // as the last activity gave it
	targets    atomic.Bool            // the tenant has shown that it has messages for one person's eyes
	budgets    sync.Map               // of a conversation to its *budget
	inHand     sync.Map               // of the clicks that are being carried out
	accountIDs sync.Map               // of a user to the id that they have for this bot
	members    cache[account]
	teams      cache[team]
}

var _ interface {
	bot.Platform
	bot.Responder
	bot.MessageFinder
	bot.HistoryReader
	bot.ThreadLister
	bot.Linker
	bot.Surveyor
	bot.DirectMessenger
	bot.UserParser
	bot.Examiner
} = (*Adapter)(nil)

// New returns an adapter for a bot. It makes no connection.
func New(b *bot.Bot) *Adapter {
	a := &Adapter{bot: b, settings: b.Config.Teams, cloud: cloudOf(b.Config.Teams), gate: b.NewGate()}
	a.client = &http.Client{
		Timeout: 10 * time.Second,
		// A redirect could take a token, or the secret, to some other host.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	a.reactions = rate.NewLimiter(rate.Every(b.Timing.CardPace/2), 1)
	a.keys = &keyring{fetch: a.fetchKeys}
	a.connector = a.newService(a.cloud.connector, a.cloud.issuer)
	a.graph = a.newService(a.cloud.graph, "https://"+a.cloud.graph)
	return a
}

// Name returns the platform's name.
func (*Adapter) Name() chat.Platform { return Name }

// Listen serves activities until ctx ends.
func (a *Adapter) Listen(ctx context.Context) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", a.settings.Listen)
	if err != nil {
		return fmt.Errorf("setting TEAMS_LISTEN: %w", err)
	}
	server := a.newServer()
	group, ctx := errgroup.WithContext(ctx)
	context.AfterFunc(ctx, func() { _ = server.Close() })
	group.Go(func() error { return server.Serve(listener) })
	group.Go(func() error { return a.staySignedIn(ctx) })
	return group.Wait()
}

// staySignedIn counts the bot as connected while it has a token to answer with. Nothing shows whether
// Teams can reach it. A secret that is refused at the start is a bad setting, and later one that has expired.
func (a *Adapter) staySignedIn(ctx context.Context) error {
	backoff := bot.Backoff{First: a.bot.Timing.Restart, Limit: time.Minute}
	var signedIn, everSignedIn bool
	for {
		_, err := a.connector.token()
		if errors.Is(err, errRefusedSecret) && !everSignedIn {
			return fmt.Errorf("%w: see dispatchbot setup teams", err)
		}
		if signedIn != (err == nil) {
			signedIn = !signedIn
			a.bot.SetConnected(Name, signedIn)
		}
		wait := a.bot.Timing.HealthCheck
		if signedIn {
			everSignedIn = true
			backoff.Reset()
		} else {
			a.bot.Log.Warn("the bot cannot sign in to Teams", "error", err)
			wait = backoff.Next()
		}
		if !bot.Pause(ctx, wait) {
			return ctx.Err()
		}
	}
}
