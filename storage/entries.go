package storage

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

const (
	madePrivate = `(chain, seq) IN (
		SELECT w.chain, coalesce((w.body::json ->> 'ref')::bigint, 0) FROM entries w WHERE w.action = 'withhold')`
	entryColumns = `seq, subject, action, actor_id, actor, at, recorded_at, private, body, salt, digest, hash, ` +
		madePrivate
	selectEntries = `SELECT ` + entryColumns + ` FROM entries WHERE chain = $1 AND `
)

func scanSealed(row pgx.CollectableRow) (e logbook.Entry, err error) {
	err = row.Scan(&e.Seq, &e.Subject, &e.Action, &e.Actor.ID, &e.Actor.Name, &e.At, &e.RecordedAt, &e.Private,
		&e.Seal.Body, (*[]byte)(&e.Seal.Salt), (*[]byte)(&e.Seal.Digest), (*[]byte)(&e.Seal.Hash), &e.MadePrivate)
	e.MadePrivate = e.MadePrivate && !e.Private
	e.Private = e.Private || e.MadePrivate
	return e, err
}

func scanEntry(row pgx.CollectableRow) (logbook.Entry, error) {
	e, err := scanSealed(row)
	if err == nil {
		err = json.Unmarshal([]byte(e.Seal.Body), &e.Body)
	}
	return e, err
}

func (b *Book) selectEntries(ctx context.Context, where string, args ...any) ([]logbook.Entry, error) {
	args = append([]any{string(b.Chain)}, args...)
	return all(ctx, b.tx.db, "read the log", scanEntry, selectEntries+where, args...)
}

// Entries returns the stored entries about some subjects, in order. The desk log has the empty subject.
func (b *Book) Entries(ctx context.Context, subjects ...logbook.Subject) ([]logbook.Entry, error) {
	return b.EntriesAfter(ctx, 0, subjects...)
}

// EntriesAfter is Entries from a point in the chain.
func (b *Book) EntriesAfter(ctx context.Context, seq int64, subjects ...logbook.Subject) ([]logbook.Entry, error) {
	stored, err := b.selectEntries(ctx, `subject = ANY ($2) AND seq > $3 ORDER BY seq`, words.Strings(subjects), seq)
	unsent := list.Filter(b.entries, func(e logbook.Entry) bool {
		return e.Seq > seq && slices.Contains(subjects, e.Subject)
	})
	return append(stored, unsent...), err
}

// EntriesOf returns the stored entries about some subjects that record one of the actions, in order.
func (b *Book) EntriesOf(
	ctx context.Context, subjects []logbook.Subject, actions ...logbook.Action,
) ([]logbook.Entry, error) {
	return b.selectEntries(ctx, `subject = ANY ($2) AND action = ANY ($3) ORDER BY seq`,
		words.Strings(subjects), words.Strings(actions))
}

// LengthAt returns how long the chain was at a time.
func (b *Book) LengthAt(ctx context.Context, at time.Time) (seq int64, err error) {
	err = b.tx.db.QueryRow(ctx, `
		SELECT coalesce((SELECT seq FROM entries WHERE chain = $1 AND recorded_at < $2 ORDER BY seq DESC LIMIT 1), 0)`,
		string(b.Chain), at).Scan(&seq)
	return seq, failed("find a time in the log", err)
}

// Stretch returns a run of entries.
func (b *Book) Stretch(ctx context.Context, s logbook.Stretch) ([]logbook.Entry, error) {
	return b.selectEntries(ctx, `seq BETWEEN $2 AND $3 ORDER BY seq`, s.First, s.Last)
}

// Written returns the run of entries that the transaction has added, which starts at 0 if there are none.
func (b *Book) Written() logbook.Stretch {
	if len(b.entries) == 0 {
		return logbook.Stretch{Chain: b.Chain}
	}
	return logbook.Stretch{Chain: b.Chain, First: b.entries[0].Seq, Last: b.Head.Seq}
}

// Entry returns one entry, or ErrNotFound.
func (b *Book) Entry(ctx context.Context, seq int64) (logbook.Entry, error) {
	entries, err := b.selectEntries(ctx, `seq = $2`, seq)
	if err != nil {
		return logbook.Entry{}, err
	}
	if len(entries) == 0 {
		return logbook.Entry{}, ErrNotFound
	}
	return entries[0], nil
}

// Since returns the entries after a point in the chain that record one of the actions, in order.
func (b *Book) Since(ctx context.Context, seq int64, actions ...logbook.Action) ([]logbook.Entry, error) {
	return b.selectEntries(ctx, `seq > $2 AND seq <= $3 AND action = ANY ($4) ORDER BY seq`,
		seq, b.Head.Seq, words.Strings(actions))
}

// FromSource returns the entries, in any chain, that came from a chat message, oldest first.
func (tx *Tx) FromSource(ctx context.Context, source string) ([]logbook.Entry, error) {
	return all(ctx, tx.db, "look a message up in the log", scanEntry, `
		SELECT `+entryColumns+` FROM entries
		WHERE strpos(body, '"source":"') > 0 AND body::json ->> 'source' = $1 ORDER BY recorded_at, seq`, source)
}

// Log returns the whole chain.
func (b *Book) Log(ctx context.Context) ([]logbook.Entry, error) {
	return b.selectEntries(ctx, `true ORDER BY seq`)
}

var putEntries = newBulk(`chain text, seq bigint, subject text, action text, actor_id text, actor text,
	at timestamptz, recorded_at timestamptz, private bool, body text, salt bytea, digest bytea, hash bytea`, 0, `
	INSERT INTO entries
		(chain, seq, subject, action, actor_id, actor, at, recorded_at, private, body, salt, digest, hash)
	SELECT * FROM given`)

func (b *Book) queueEntry(e logbook.Entry) {
	b.tx.writes.put(putEntries,
		string(b.Chain), e.Seq, string(e.Subject), string(e.Action), string(e.Actor.ID), e.Actor.Name,
		e.At, e.RecordedAt, e.Private, e.Seal.Body, []byte(e.Seal.Salt), []byte(e.Seal.Digest), []byte(e.Seal.Hash))
}

// SubjectsOf lists what the entries of some requests are about.
func SubjectsOf(requests ...*order.Request) []logbook.Subject {
	subjects := make([]logbook.Subject, len(requests))
	for i, r := range requests {
		subjects[i] = SubjectOf(r.Number)
	}
	return subjects
}

// LastHeard returns when something from a platform was last recorded, or the zero time.
func (s *Store) LastHeard(ctx context.Context, platform chat.Platform) (time.Time, error) {
	var last *time.Time
	err := s.pool.QueryRow(ctx, `SELECT max(recorded_at) FROM entries WHERE starts_with(actor_id, $1)`,
		string(platform.ID(""))).Scan(&last)
	if last == nil {
		return time.Time{}, failed("find the last input", err)
	}
	return *last, nil
}
