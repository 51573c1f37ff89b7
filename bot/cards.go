package bot

import (
	"context"
	"errors"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/storage"
)

// deliverCards brings an incident's cards up to date, as far as it can in one turn.
func (b *Bot) deliverCards(ctx context.Context, platform chat.Platform, chain logbook.Chain) (time.Duration, error) {
	feed := b.Store.Feed(chain, platform)
	cards, err := feed.Stale(ctx)
	if err != nil {
		return 0, err
	}
	held, err := b.drawCards(ctx, b.links[platform], feed, cards)
	if held {
		// A failure waits no longer than a rate limit does, so that the desks that are well keep moving.
		if err != nil && ctx.Err() == nil {
			b.Log.Warn("a card could not be drawn, and will be tried again", "incident", chain, "error", err)
			return b.Timing.FailedCards, nil
		}
		return b.Timing.HeldCards, nil
	}
	if retired, err := feed.Retire(ctx); err != nil || retired {
		return 0, err
	}
	return b.Timing.MoreCards, nil
}

// cardQueue is the cards of one desk that need the same thing.
type cardQueue struct {
	letter byte
	need   storage.Need
}

// drawCards draws each card in turn, and reports whether any was held up.
// That holds up only its own queue, unless the rest of its desk would meet the same limit.
func (b *Bot) drawCards(
	ctx context.Context, l *link, feed storage.Feed, cards []storage.StaleCard,
) (held bool, err error) {
	stuck := map[cardQueue]bool{}
	paced := map[byte]bool{} // by letter
	var failures error
	stop := time.Now().Add(storage.JobTime / 2)
	for _, card := range cards {
		letter := card.Request[0]
		if paced[letter] || stuck[cardQueue{letter, card.Need}] || time.Now().After(stop) {
			continue
		}
		d := drawer{Bot: b, link: l, feed: feed, card: card.Card, need: card.Need}
		err := d.draw(ctx)
		paced[letter] = holdsWholeChannel(err)
		wait, err := b.waitAfterError(ctx, &l.noCards, feed.Chain, d.drawing.Route, err)
		if wait > 0 || err != nil {
			stuck[cardQueue{letter, d.need}] = true
			failures = errors.Join(failures, err)
		}
	}
	return len(stuck) > 0, failures
}

// DrawCards brings every card of a platform up to date, there and then. It is for a drill, which has no jobs.
func (b *Bot) DrawCards(ctx context.Context, platform chat.Platform) error {
	feeds, err := b.Store.Feeds(ctx, platform)
	if err != nil {
		return err
	}
	for _, feed := range feeds {
		if err := b.drawFeed(ctx, b.links[platform], feed); err != nil {
			return err
		}
	}
	return nil
}

func (b *Bot) drawFeed(ctx context.Context, l *link, feed storage.Feed) error {
	for {
		cards, err := feed.Stale(ctx)
		if err != nil || len(cards) == 0 {
			return err
		}
		if _, err := b.drawCards(ctx, l, feed, cards); err != nil {
			return err
		}
	}
}
