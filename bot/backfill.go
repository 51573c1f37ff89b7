package bot

import (
	"cmp"
	"context"
	"errors"
	"time"

	"golang.org/x/time/rate"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/storage"
)

// backfill reads one platform's threads for the replies that were not heard live.
type backfill struct {
	bot      *Bot
	platform chat.Platform
	history  HistoryReader
	pace     *rate.Limiter
	missed   <-chan struct{}
}

// runBackfill catches up after each connection or fault, and sweeps every thread now and then.
func (b *Bot) runBackfill(ctx context.Context, l *link) {
	history, ok := l.Platform.(HistoryReader)
	if !ok {
		return
	}
	allowed := history.HistoryPace()
	pace := rate.NewLimiter(rate.Every(allowed.Every), allowed.Burst)
	sweepEvery := b.Timing.BackfillEvery
	if allowed.Daily {
		sweepEvery = b.Timing.BackfillDaily
	}
	f := backfill{bot: b, platform: l.Name(), history: history, pace: pace, missed: l.missed}
	b.metrics.backfilled.WithLabelValues(string(l.Name())) // so that it is reported from zero
	sweep := time.After(sweepEvery)                        // which no reconnection puts off
	var retry <-chan time.Time
	for {
		var err error
		select {
		case <-ctx.Done():
			return
		case <-l.missed:
			err = f.catchUp(ctx)
		case <-retry:
			err = f.catchUp(ctx)
		case <-sweep:
			seemedWell := retry == nil && len(l.missed) == 0 && l.connected.Load()
			var found int
			found, err = f.sweep(ctx)
			if found > 0 && seemedWell {
				const problem = "replies were found in history that never came live: " +
					"check the app's event subscriptions in its settings against what dispatchbot setup gives"
				b.Log.Error(problem, "platform", l.Name(), "replies", found)
			}
			sweep = time.After(sweepEvery)
		}
		retry = nil
		if err != nil && ctx.Err() == nil {
			b.Log.Warn("some threads could not be read, and will be tried again", "platform", l.Name(), "error", err)
			retry = time.After(b.Timing.BackfillRetry)
		}
	}
}

// catchUp reads the threads that may have new replies. An edit in one that it passes over waits for the sweep.
func (f backfill) catchUp(ctx context.Context) error {
	threads, err := f.bot.Store.Threads(ctx, f.platform, f.bot.now())
	if err != nil {
		return err
	}
	latest := f.latestReplies(ctx, threads)
	hasNews := func(thread storage.Thread) bool {
		last, listed := latest[idOf(thread)]
		return !listed || last != "" && f.isAfter(last, thread.ReadTo)
	}
	_, err = f.readThreads(ctx, list.Filter(threads, hasNews), func(thread storage.Thread) (int, error) {
		return f.readThread(ctx, thread, latest[idOf(thread)])
	})
	return err
}

// sweep reads every thread, and returns how many new replies it logged.
// That can take many minutes, so it gives way to catching up where that is quick.
func (f backfill) sweep(ctx context.Context) (int, error) {
	threads, err := f.bot.Store.Threads(ctx, f.platform, f.bot.now())
	if err != nil {
		return 0, err
	}
	_, isQuick := f.history.(ThreadLister)
	var failure error
	found, err := f.readThreads(ctx, threads, func(thread storage.Thread) (int, error) {
		if isQuick && len(f.missed) > 0 {
			<-f.missed
			failure = cmp.Or(failure, f.catchUp(ctx))
		}
		return f.readThread(ctx, thread, "")
	})
	return found, cmp.Or(err, failure)
}

// readThreads returns how many new replies were logged, and the first failure that another try might mend.
func (f backfill) readThreads(
	ctx context.Context, threads []storage.Thread, read func(storage.Thread) (int, error),
) (int, error) {
	var found int
	var failure, refused error
	for _, thread := range threads {
		if err := f.pace.Wait(ctx); err != nil {
			return found, err
		}
		logged, err := read(thread)
		found += logged
		switch KindOf(err) {
		case UnknownOutcome:
			failure = cmp.Or(failure, err)
		case ChannelUnusable:
			refused = err
		case RateLimited, MessageGone, ContentRejected: // not worth asking for again soon
		}
	}
	if refused != nil {
		const problem = "some threads cannot be read, so replies made while the bot is away are not logged: " +
			"run dispatchbot doctor"
		f.bot.Log.Error(problem, "platform", f.platform, "cause", refused)
	}
	return found, failure
}

// readThread hears a thread's new and edited replies, and returns how many new ones it logged.
// The thread is known to reach as far as last, which may be the bot's own message, or empty.
func (f backfill) readThread(ctx context.Context, thread storage.Thread, last chat.MessageID) (int, error) {
	var replies []Heard
	err := RetryRateLimited(ctx, func() (err error) {
		replies, err = f.history.Replies(ctx, thread)
		return err
	})
	if err != nil {
		return 0, err
	}
	logged := 0
	readTo := thread.ReadTo
	for _, h := range replies {
		isNew := f.isAfter(h.ID, readTo)
		if !isNew && !h.isEdit() {
			continue
		}
		answer, err := f.bot.hear(ctx, f.bot.readCommand(h))
		if err != nil {
			return logged, err
		}
		if answer.Outcome == commands.Failed {
			return logged, errors.New("a reply could not be logged")
		}
		f.bot.respond(ctx, h, answer)
		if answer.Outcome != commands.Repeated {
			f.bot.metrics.backfilled.WithLabelValues(string(f.platform)).Inc()
		}
		if answer.Outcome != commands.Repeated && !h.isEdit() {
			logged++
		}
		if isNew {
			thread.ReadTo = h.ID
		}
	}
	if last != "" && f.isAfter(last, thread.ReadTo) {
		thread.ReadTo = last
	}
	if thread.ReadTo == readTo {
		return logged, nil
	}
	return logged, f.bot.Store.MarkRead(ctx, f.platform, thread)
}

// isAfter reports whether a reply is later than the last that was read, if any was.
func (f backfill) isAfter(id, readTo chat.MessageID) bool {
	return readTo == "" || f.history.CompareIDs(id, readTo) > 0
}

func idOf(thread storage.Thread) ThreadID {
	return ThreadID{Channel: thread.Channel, Root: thread.MessageID}
}

// latestReplies returns the last reply of each thread that the platform can list.
func (f backfill) latestReplies(ctx context.Context, threads []storage.Thread) map[ThreadID]chat.MessageID {
	lister, ok := f.history.(ThreadLister)
	if !ok {
		return nil
	}
	oldest := map[string]chat.MessageID{}
	for _, thread := range threads {
		if root, seen := oldest[thread.Channel]; !seen || f.history.CompareIDs(thread.MessageID, root) < 0 {
			oldest[thread.Channel] = thread.MessageID
		}
	}
	latest := map[ThreadID]chat.MessageID{}
	for channel, root := range oldest {
		listed, err := lister.LatestReplies(ctx, channel, root)
		if err != nil && ctx.Err() == nil {
			f.bot.Log.Warn("a channel could not be listed, so each thread is read", "channel", channel, "error", err)
		}
		for root, last := range listed {
			latest[ThreadID{Channel: channel, Root: root}] = last
		}
	}
	return latest
}
