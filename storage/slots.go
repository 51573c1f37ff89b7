package storage

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/message"
	"dispatchbot/internal/schedule"
)

// Mark is the latest slot of a schedule that has posted.
type Mark struct {
	At  time.Time
	Seq int64 // the length of the chain then
}

// Mark returns the latest slot of a topic, or the zero Mark.
func (b *Book) Mark(ctx context.Context, topic message.Topic) (Mark, error) {
	var m Mark
	err := b.tx.db.QueryRow(ctx, `
		SELECT at, seq FROM slots WHERE chain = $1 AND topic = $2 ORDER BY at DESC LIMIT 1`,
		string(b.Chain), string(topic)).Scan(&m.At, &m.Seq)
	if errors.Is(err, pgx.ErrNoRows) {
		return Mark{}, nil
	}
	return m, failed("read the last slot", err)
}

// Claim takes a slot, and reports whether it was still to be taken.
func (b *Book) Claim(ctx context.Context, topic message.Topic, slot schedule.Slot) (bool, error) {
	// A wall time comes round again only when the incident's zone is changed.
	return b.tx.attempt(ctx, "claim a slot", `
		INSERT INTO slots (chain, topic, wall, at, seq) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (chain, topic, wall) DO UPDATE SET at = excluded.at RETURNING xmax = 0`,
		string(b.Chain), string(topic), slot.Wall, slot.At, b.Head.Seq)
}

// LastSlot returns the time of the latest slot that has posted on any schedule, if one has.
func (b *Book) LastSlot(ctx context.Context) (at time.Time, err error) {
	err = b.tx.db.QueryRow(ctx, `SELECT coalesce(max(at), 'epoch') FROM slots WHERE chain = $1`,
		string(b.Chain)).Scan(&at)
	return at, failed("read the last slot", err)
}

// ForgetSlots frees the slots after a time, to be posted when they come.
func (b *Book) ForgetSlots(ctx context.Context, after time.Time) error {
	return b.tx.exec(ctx, "forget slots", `DELETE FROM slots WHERE chain = $1 AND at > $2`, string(b.Chain), after)
}
