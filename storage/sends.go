package storage

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
)

// BeginSend records that a message is about to be sent. If one was begun under
// the key before, it returns when, and the message's id if that is known.
func (s *Store) BeginSend(ctx context.Context, key string) (begun time.Time, id chat.MessageID, err error) {
	var fresh bool
	err = s.pool.QueryRow(ctx, `
		INSERT INTO sends (key) VALUES ($1) ON CONFLICT (key) DO UPDATE SET key = excluded.key
		RETURNING xmax = 0, at, message_id`, key).Scan(&fresh, &begun, &id)
	if fresh {
		begun = time.Time{}
	}
	return begun, id, failed("begin a send", err)
}

// FinishSend records the id of a message that was sent.
func (s *Store) FinishSend(ctx context.Context, key string, id chat.MessageID) error {
	return s.exec(ctx, "finish a send", `UPDATE sends SET message_id = $2 WHERE key = $1`, key, string(id))
}

// AbandonSend forgets a send that is known not to have happened.
func (s *Store) AbandonSend(ctx context.Context, key string) error {
	return s.exec(ctx, "abandon a send", `DELETE FROM sends WHERE key = $1`, key)
}

// MarkDead notes that a channel cannot be posted to, and reports whether that is
// news: it is the first time, or the first in six hours.
func (tx *Tx) MarkDead(ctx context.Context, chain logbook.Chain, channel chat.Channel) (bool, error) {
	return tx.attempt(ctx, "mark a channel dead", `
		WITH marked AS (
			INSERT INTO dead_channels (channel) VALUES ($1)
			ON CONFLICT (channel) DO UPDATE SET at = now() WHERE dead_channels.at < now() - interval '6 hours'
			RETURNING 1)
		SELECT EXISTS (SELECT FROM marked)`, string(chain)+" "+channel.Key())
}

// Sent returns those of some keys under which a message is known to have been sent.
func (s *Store) Sent(ctx context.Context, keys []string) ([]string, error) {
	return all(ctx, s.pool, "look up sends", pgx.RowTo[string],
		`SELECT key FROM sends WHERE key = ANY ($1) AND message_id <> ''`, keys)
}
