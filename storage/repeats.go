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
	var made logbook.Stretch
	err := tx.db.QueryRow(ctx, `
		SELECT answer, chain, first_seq, last_seq FROM repeats WHERE key = $1 AND at >= $2 AND at <= $3`,
		key, since, tx.Now.Add(time.Minute)).Scan(&answer, &made.Chain, &made.First, &made.Last)
	if err != nil { // as there usually is none, the costly half is asked apart
		return "", failed("look for a repeat", err)
	}
	err = tx.db.QueryRow(ctx, `
		SELECT WHERE NOT EXISTS (
			SELECT FROM entries made JOIN entries later USING (chain, subject)
			WHERE chain = $1 AND made.seq BETWEEN $2 AND $3 AND later.seq > $3 AND later.action = ANY ($4))`,
		string(made.Chain), made.First, made.Last, words.Strings(logbook.Revising)).Scan()
	return answer, failed("check a repeat", err)
}

// Remember keeps an answer for Repeat, with the entries that the transaction has added to a chain.
func (tx *Tx) Remember(key, answer string, chain logbook.Chain) {
	var written logbook.Stretch
	if b, ok := tx.books[chain]; ok {
		written = b.Written()
	}
	tx.writes.put(putRepeats, key, tx.Now, answer, string(chain), written.First, written.Last)
}

var putRepeats = newBulk(`key text, at timestamptz, answer text, chain text, first_seq bigint, last_seq bigint`, 1, `
	INSERT INTO repeats (key, at, answer, chain, first_seq, last_seq) SELECT * FROM given
	ON CONFLICT (key) DO UPDATE SET at = excluded.at, answer = excluded.answer,
		chain = excluded.chain, first_seq = excluded.first_seq, last_seq = excluded.last_seq`)
