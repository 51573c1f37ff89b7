package storage

import (
	"context"
	"time"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/words"
)

// Repeat returns the answer that was remembered under a key since a moment. It fails with
// ErrNotFound if there is none, or if what that answer told of has since been taken back or altered.
func (tx *Tx) Repeat(ctx context.Context, key string, since time.Time) (string, error) {
	var answer string
	err := tx.db.QueryRow(ctx, `
		SELECT answer FROM repeats r WHERE key = $1 AND at >= $2 AND at <= $3 AND NOT EXISTS (
			SELECT FROM entries made JOIN entries later USING (chain, subject)
			WHERE chain = r.chain AND made.seq BETWEEN r.first_seq AND r.last_seq
				AND later.seq > r.last_seq AND later.action = ANY ($4))`,
		key, since, tx.Now.Add(time.Minute), words.Strings(logbook.Revising)).Scan(&answer)
	return answer, failed("look for a repeat", err)
}

// Remember keeps an answer for Repeat, with the entries that the transaction has added to a chain.
func (tx *Tx) Remember(key, answer string, chain logbook.Chain) {
	var written logbook.Stretch
	if b, ok := tx.books[chain]; ok {
		written = b.Written()
	}
	tx.writes.Queue(`
		INSERT INTO repeats (key, at, answer, chain, first_seq, last_seq) VALUES ($1, $2, $3, $4, $5, $6)
		ON CONFLICT (key) DO UPDATE SET at = $2, answer = $3, chain = $4, first_seq = $5, last_seq = $6`,
		key, tx.Now, answer, string(chain), written.First, written.Last)
}
