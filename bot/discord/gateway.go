package discord

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"

	"dispatchbot/bot"
)

// Discord resets the token of a bot that identifies 1,000 times in a day. These allow 880.
const (
	identifyEvery = 3 * time.Minute
	identifyBurst = 400
)

// gateway is one library session, which can resume itself after it is dropped.
type gateway struct {
	session *discordgo.Session
	dropped chan struct{}
	readied atomic.Bool
}

// watchedConn fails after a silence of two heartbeats. The library would wait for five.
type watchedConn struct{ net.Conn }

func (c watchedConn) Read(p []byte) (int, error) {
	if err := c.SetReadDeadline(time.Now().Add(90 * time.Second)); err != nil {
		return 0, err
	}
	return c.Conn.Read(p)
}

// Listen keeps a gateway connection until ctx ends: it resumes where it can, and starts afresh where it cannot.
func (a *Adapter) Listen(ctx context.Context) error {
	var g *gateway
	failures := 0                         // connections in a row that did not last
	shortest := a.bot.Timing.Restart / 10 // since events are missed meanwhile
	backoff := bot.Backoff{First: shortest, Limit: 512 * shortest}
	backoff.Next() // only a connection that has lasted earns the shortest wait
	for wait := time.Duration(0); bot.Pause(ctx, wait); {
		if g == nil {
			// If the database is away, the back-off below is the only brake.
			wait, _ = a.bot.Store.Identify(ctx, identifyEvery, identifyBurst)
			if wait > 0 {
				a.bot.Log.Warn("waiting, so as not to spend Discord's daily allowance of sign-ins", "wait", wait)
				continue
			}
			g = a.newGateway(ctx)
		}
		opened := time.Now()
		err := a.holdConnection(ctx, g)
		a.bot.SetConnected(Name, false)
		if problem := permanentError(err); problem != nil {
			return problem
		}
		if err != nil && ctx.Err() == nil {
			a.bot.Log.Warn("Discord's gateway could not be opened", "error", err)
			g = nil
		}
		failures++
		if time.Since(opened) > time.Minute {
			failures = 0
			backoff.Reset()
		}
		wait = backoff.Next()
		if failures >= 3 {
			g = nil // the library can report one drop twice, and so end each connection after it
		}
	}
	return ctx.Err()
}

func (a *Adapter) newGateway(ctx context.Context) *gateway {
	g := &gateway{session: a.newSession(), dropped: make(chan struct{}, 1)}
	g.session.AddHandler(func(_ *discordgo.Session, e *discordgo.Event) {
		if e.Type == "READY" && g.readied.Swap(true) { // a resume was refused, and the library signed in by itself
			go func() { _, _ = a.bot.Store.Identify(ctx, identifyEvery, identifyBurst) }()
		}
		a.dispatch(ctx, e.Type, e.RawData)
	})
	g.session.AddHandler(func(*discordgo.Session, *discordgo.Disconnect) {
		select {
		case g.dropped <- struct{}{}:
		default:
		}
	})
	return g
}

// holdConnection opens the gateway, and returns when it drops. After an error the session must not be used again.
func (a *Adapter) holdConnection(ctx context.Context, g *gateway) error {
	// The socket is closed from here, because the library's Close needs the lock that a stuck Open holds.
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	g.session.Dialer = a.dialer(ctx)

	opened := make(chan error, 1)
	go func() { opened <- g.session.Open() }()
	err := errors.New("the library is stuck in opening the connection")
	select {
	case err = <-opened:
	case <-time.After(a.bot.Timing.Opening):
	case <-ctx.Done():
	}
	if err == nil {
		select {
		case <-g.dropped:
		case <-ctx.Done():
		}
	}
	return err
}

// dialer makes connections that last no longer than ctx, and none once it has ended.
func (a *Adapter) dialer(ctx context.Context) *websocket.Dialer {
	return &websocket.Dialer{
		Proxy: http.ProxyFromEnvironment, HandshakeTimeout: a.bot.Timing.Opening,
		NetDial: func(network, address string) (net.Conn, error) {
			conn, err := (&net.Dialer{}).DialContext(ctx, network, address)
			if err != nil {
				return nil, err
			}
			context.AfterFunc(ctx, func() { _ = conn.Close() })
			return watchedConn{conn}, nil
		},
	}
}

// permanentError explains the errors after which Discord wants no further tries.
func permanentError(err error) error {
	if rest, ok := errors.AsType[*discordgo.RESTError](err); ok && rest.Response.StatusCode == http.StatusUnauthorized {
		return errors.New("DISCORD_TOKEN was refused: see dispatchbot setup discord")
	}
	closed, ok := errors.AsType[*websocket.CloseError](err)
	switch {
	case !ok:
		return nil
	case closed.Code == 4004:
		return errors.New("DISCORD_TOKEN was refused (4004): see dispatchbot setup discord")
	case closed.Code == 4014:
		return errors.New("the Message Content intent is off (4014): turn it on under Bot in the developer portal")
	case closed.Code >= 4010 && closed.Code <= 4013:
		return fmt.Errorf("the gateway refused the connection: %w", closed)
	}
	return nil
}
