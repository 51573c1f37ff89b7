// Package bot is the running bot: input in, deliveries out, and the scheduler.
//
// Nothing that matters lives only here. What is due and what is undelivered are
// both in the database, so any number of bots can run on one, and any can die.
package bot

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"dispatchbot/commands"
	"dispatchbot/config"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// Bot joins the command language to chat platforms.
type Bot struct {
	Engine *commands.Engine
	Store  *storage.Store
	Config config.Config
	Log    *slog.Logger
	Timing Timing // may be changed until an adapter is made

	now       func() time.Time
	lanes     lanes
	scheduler scheduler
	metrics   *metrics
	links     map[chat.Platform]*link
	mailer    Mailer // nil if there is none

	connections chan struct{} // tells the watch that one has been made
}

// New returns a bot that has no platform yet.
func New(store *storage.Store, cfg config.Config, now func() time.Time, log *slog.Logger) *Bot {
	b := &Bot{
		Engine: commands.New(store, cfg, now, log),
		Store:  store,
		Config: cfg,
		Log:    log,
		Timing: DefaultTiming(),
		now:    now,
		links:  map[chat.Platform]*link{},

		connections: make(chan struct{}, 1),
	}
	b.metrics = newMetrics(b)
	return b
}

// Now returns the bot's time, which in a drill is the drill's.
func (b *Bot) Now() time.Time { return b.now() }

// Attach adds a platform, before Run.
func (b *Bot) Attach(p Platform) {
	b.links[p.Name()] = &link{Platform: p, missed: make(chan struct{}, 1)}
}

// Run listens, delivers and keeps the schedules until ctx ends. It then lets
// the inputs in hand finish, so that each gets its answer.
func (b *Bot) Run(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	listening, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	group.Go(func() error {
		defer hangUp()
		<-ctx.Done()
		if b.lanes.drain(10 * time.Second) {
			time.Sleep(b.Timing.LastAnswer)
		}
		return nil
	})
	if b.Config.HeartbeatURL != "" {
		group.Go(func() error {
			b.beat(ctx)
			return nil
		})
	}
	group.Go(func() error {
		b.reportConcerns(ctx)
		b.runScheduler(ctx)
		return nil
	})
	if b.Config.ImportDir != "" {
		group.Go(func() error {
			b.watchFolder(ctx)
			return nil
		})
	}
	if len(b.links) > 0 || b.mailer != nil {
		group.Go(func() error { return b.deliver(ctx) })
	}
	if len(b.links) > 0 {
		group.Go(func() error { return b.listen(listening) })
		group.Go(func() error {
			b.runWatch(ctx)
			return nil
		})
	}
	for _, l := range b.links {
		group.Go(func() error {
			b.runBackfill(ctx, l)
			return nil
		})
	}
	return group.Wait()
}

// listen runs every platform. One that fails before it has ever connected has a
// bad setting, and stops the bot. One that fails later leaves the others running.
func (b *Bot) listen(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var wait sync.WaitGroup
	failures := make(chan error, len(b.links))
	for _, l := range b.links {
		wait.Go(func() {
			err := l.Listen(ctx)
			l.connected.Store(false)
			if ctx.Err() != nil {
				return
			}
			failures <- fmt.Errorf("%s: %w", l.Name(), err)
			if !l.everConnected.Load() {
				cancel()
			} else {
				b.Log.Error("a platform has stopped for good", "platform", l.Name(), "error", err)
			}
		})
	}
	wait.Wait()
	close(failures)
	var all error
	for err := range failures {
		all = errors.Join(all, err)
	}
	return all
}

// Turn runs work after all that the same person has sent before it, so that
// their commands keep their order and their flood delays nobody else. It
// returns at once, with an error if the work was not taken.
func (b *Bot) Turn(person chat.PersonID, work func(context.Context)) error {
	return b.lanes.add(person, func() {
		defer b.Recover()
		ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
		defer cancel()
		work(ctx)
	})
}

// Recover makes a panic cost only the event in hand. Defer it.
func (b *Bot) Recover() {
	if p := recover(); p != nil {
		b.logPanic("an event's handler panicked", p)
	}
}

// logPanic must be called by the deferred function, while the stack still shows where the panic began.
func (b *Bot) logPanic(what string, p any) {
	b.Log.Error(what, "panic", p, "stack", string(debug.Stack()))
}

// Answer carries out an input.
func (b *Bot) Answer(ctx context.Context, in commands.Input) commands.Answer {
	l, attached := b.links[in.Channel.Platform]
	if !attached {
		return b.runCommand(ctx, in)
	}
	if parser, ok := l.Platform.(UserParser); ok {
		in.ParseUser = parser.ParseUser
	}
	answer := b.runCommand(ctx, in)
	if in.Public && answer.Bound == "" {
		return answer
	}
	if warning := b.channelWarning(ctx, l, in.Channel.ID, answer.Bound); warning != "" {
		answer.Tone = message.Bad
		answer.Line("Warning: " + warning)
	}
	return answer
}

func (b *Bot) runCommand(ctx context.Context, in commands.Input) commands.Answer {
	start := time.Now()
	if in.Upload == nil && in.Open == nil { // a file may take long; nothing else should
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 2*time.Minute)
		defer cancel()
	}
	answer := b.Engine.Run(ctx, in)
	durations := b.metrics.commands.WithLabelValues(string(in.Channel.Platform), string(answer.Outcome))
	durations.Observe(time.Since(start).Seconds())
	return answer
}
