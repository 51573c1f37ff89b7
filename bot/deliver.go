package bot

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// searchFor is how long a failing search may hold up a post. After that, a second copy is better than none.
const searchFor = 2 * time.Minute

// plainLimits fit bare text on any platform.
var plainLimits = message.Limits{Page: 850, Piece: 600, Size: func(s string) int { return len(s) }}

func (b *Bot) deliver(ctx context.Context) error {
	platforms := slices.Collect(maps.Keys(b.links))
	if b.mailer != nil {
		platforms = append(platforms, chat.Mail)
	}
	courier := storage.Courier{Post: b.deliverPost, Letter: b.deliverLetter, Cards: b.deliverCards}
	for {
		err := b.Store.Deliver(ctx, platforms, courier, b.Timing.Jobs, b.Log)
		if ctx.Err() != nil {
			return nil //nolint:nilerr // it was asked to stop
		}
		b.Log.Error("deliveries stopped, and will start again", "error", err)
		Pause(ctx, b.Timing.Restart)
	}
}

// waitAfterError turns a rate limit or an unusable channel into a time to wait. Other errors it returns.
func (b *Bot) waitAfterError(
	ctx context.Context, unusable *Gate, chain logbook.Chain, route incident.Binding, err error,
) (time.Duration, error) {
	failure, ok := errors.AsType[*CallError](err)
	switch {
	case ok && failure.Kind == RateLimited:
		return max(failure.Wait, 10*time.Millisecond), nil
	case ok && failure.Kind == ChannelUnusable:
		_ = unusable.Hold(route.Channel.ID, b.Timing.UnusableRest)
		b.Log.Warn("a channel cannot be posted to", "channel", route.Channel.Key(), "cause", failure.Cause)
		return b.Timing.UnusableRest, b.Engine.ReportDeadChannel(ctx, chain, route, failure.Cause)
	}
	return 0, err
}

// sendAll sends a message over as many pages as it needs. Tried again under the
// same key, it sends only what is missing.
func (b *Bot) sendAll(ctx context.Context, l *link, key string, e Envelope) error {
	limits := l.Limits()
	if e.Plain {
		limits = plainLimits
	}
	for i, page := range e.Message.Pages(limits) {
		key := pageKey(key, i)
		e := e // a page that must go as plain text leaves the others as they are
		e.Message = page
		_, _, err := b.sendOnce(ctx, l, key, e)
		if KindOf(err) == ContentRejected && !e.Plain {
			b.Log.Warn("a message was rejected, and goes as plain text", "platform", l.Name(), "cause", err)
			e.Plain = true
			err = b.sendAll(ctx, l, key, e)
		}
		if KindOf(err) == ContentRejected {
			e.Message = notShown
			_, _, err = b.sendOnce(ctx, l, key+" stub", e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// notShown stands in for what a platform refuses even as plain text, so that nothing waits behind it.
var notShown = message.Say("Something could not be shown here, because the platform refuses " +
	"its words or a link in it. It is still in the record.")

// orStub puts an envelope or, if the platform rejects its words, one that says so to the same people.
func orStub(e Envelope, put func(Envelope) error) error {
	err := put(e)
	if KindOf(err) != ContentRejected {
		return err
	}
	mentions := e.Message.Mentions
	e.Message = notShown
	e.Message.Mentions = mentions
	return put(e)
}

// sendOrEdit makes a message show what an envelope does. If it has no id yet, it is sent, and given one.
func (b *Bot) sendOrEdit(ctx context.Context, l *link, e Envelope, key string, id *chat.MessageID) error {
	if *id == "" {
		sent, first, err := b.sendOnce(ctx, l, key, e)
		*id = sent
		if err != nil || first {
			return err
		}
	}
	return l.Edit(ctx, e, *id)
}

// sendOnce sends one message for its key and channel, unless it is known or found to have been sent.
// It reports whether this was the first try, and so whether the message holds what e does.
func (b *Bot) sendOnce(
	ctx context.Context, l *link, key string, e Envelope,
) (id chat.MessageID, first bool, err error) {
	e.ID = b.sendID(e.Channel, key)
	begun, id, err := b.Store.BeginSend(ctx, e.ID)
	if err != nil || id != "" {
		return id, false, err
	}
	first = begun.IsZero()
	if !first {
		id, err = l.findSent(ctx, e, begun)
		if err != nil {
			return "", false, err
		}
	}
	if id == "" {
		id, err = l.Send(ctx, e)
	}
	// What happened is worth noting even as we stop.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	switch {
	case id != "":
		return id, first, b.Store.FinishSend(ctx, e.ID, id)
	case first && KindOf(err) != UnknownOutcome:
		return "", first, errors.Join(err, b.Store.AbandonSend(ctx, e.ID))
	}
	return "", first, err
}

// findSent looks for a send whose outcome is unknown. With no id it is to be sent again.
// It fails only if the search is worth repeating first.
func (l *link) findSent(ctx context.Context, e Envelope, begun time.Time) (chat.MessageID, error) {
	finder, ok := l.Platform.(MessageFinder)
	if !ok {
		return "", nil
	}
	id, err := finder.Find(ctx, e, begun)
	mayPass := err != nil && KindOf(err) == UnknownOutcome && time.Since(begun) < searchFor
	if mayPass || KindOf(err) == RateLimited {
		return "", err
	}
	return id, nil
}

func pageKey(key string, page int) string { return fmt.Sprint(key, " page ", page) }

// sendID is the id of the one message that is sent to a channel under a key.
func (b *Bot) sendID(channel chat.Channel, key string) string {
	return digest(b.Store.Site().Secret + channel.Key() + " " + key)
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:8])
}
