package storage

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// Book is one chain, which no other action changes before this one commits, with the
// subjects that have been read from it. To change a subject, alter it and record an
// entry: the entry gets the difference, and the stored state moves with it.
type Book struct {
	Chain    logbook.Chain
	Head     logbook.Head
	Incident *incident.Incident // nil for the office, and for an incident not yet opened

	tx       *Tx
	opened   logbook.Head               // as it was read
	states   map[logbook.Subject][]byte // as last read or recorded; nil for one that was found not to exist
	changed  map[logbook.Subject]bool
	requests map[order.Number]*tracked
	families map[order.Number][]*order.Request // by root, for the roots that were read whole
	readAll  bool                              // and those are all that there are
	issued   map[order.Letter]int              // the highest serial of each letter, once it has been looked up
	entries  []logbook.Entry                   // not yet written
	inPlay   *inPlay                           // once they have been read
	known    *knownBook                        // if it is to be remembered
}

// Book opens a chain, and reads the given requests with all of their families.
func (tx *Tx) Book(ctx context.Context, chain logbook.Chain, requests ...order.Number) (*Book, error) {
	if b, ok := tx.books[chain]; ok {
		return b, b.Fetch(ctx, requests...)
	}
	b := tx.newBook(chain)
	open := tx.lockAndRead
	if tx.optimism != nil {
		open = tx.optimism.open
	}
	if err := open(ctx, b, requests); err != nil {
		return nil, err
	}
	tx.books[chain] = b
	return b, nil
}

func (tx *Tx) lockAndRead(ctx context.Context, b *Book, requests []order.Number) error {
	if err := tx.ticket.try(ctx, b.Chain); err != nil {
		return err
	}
	batch := &pgx.Batch{}
	tx.queueLock(batch, b.Chain)
	return b.read(ctx, batch, requests)
}

func (tx *Tx) newBook(chain logbook.Chain) *Book {
	return &Book{
		Chain:    chain,
		tx:       tx,
		states:   map[logbook.Subject][]byte{incident.Subject: nil},
		changed:  map[logbook.Subject]bool{},
		requests: map[order.Number]*tracked{},
		families: map[order.Number][]*order.Request{},
		issued:   map[order.Letter]int{},
	}
}

// read sends a batch, with the reading of the book and some of its requests at its end.
func (b *Book) read(ctx context.Context, batch *pgx.Batch, requests []order.Number) error {
	batch.Queue(`SELECT seq, head, (SELECT state FROM incidents WHERE chain = $1) FROM chains WHERE chain = $1`,
		string(b.Chain)).QueryRow(b.scanHead)
	b.queueFetch(batch, requests)
	return failed("open "+string(b.Chain), b.tx.db.SendBatch(ctx, batch).Close())
}

func (b *Book) scanHead(row pgx.Row) error {
	var head logbook.Head
	var state []byte
	if err := row.Scan(&head.Seq, (*[]byte)(&head.Hash), &state); err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return err
	}
	return b.begin(head, state)
}

// begin gives the book its head, and its incident's state if it has one.
func (b *Book) begin(head logbook.Head, state []byte) error {
	b.Head, b.opened = head, head
	if b.states[incident.Subject] = state; state == nil {
		return nil
	}
	return json.Unmarshal(state, &b.Incident)
}

// Append adds an entry that changes no state, such as a note, and returns its number.
func (b *Book) Append(e logbook.Entry) int64 {
	e.RecordedAt = b.tx.Now
	e.At = cmp.Or(e.At, b.tx.Now)
	b.fail(b.Head.Append(b.Chain, &e))
	e.Body = logbook.Body{} // the seal has it, and an import holds many entries
	b.entries = append(b.entries, e)
	return e.Seq
}

// Record adds an entry that takes a subject to a new state. If the state is no
// different it adds nothing, and reports false. The subject must have been looked
// for through the book, or the transaction fails rather than overwrite it.
func Record[T any](b *Book, e logbook.Entry, subject logbook.Subject, state *T) bool {
	return record(b, e, subject, state, nil)
}

// record is Record, for a state with some fields that are no change by themselves.
func record[T any](b *Book, e logbook.Entry, subject logbook.Subject, state *T, stamps []string) bool {
	data, err := json.Marshal(state)
	b.fail(err)
	before, read := b.states[subject]
	if !read {
		b.fail(fmt.Errorf("%s was recorded without being read first", subject))
	}
	e.Change, e.Was = logbook.Difference(before, data)
	if e.Change.IsOnlyOf(stamps...) {
		return false
	}
	if before == nil {
		e.Was = nil
	}
	if e.Action == logbook.Withhold {
		e.Was = e.Change // the old values are what it withholds
	}
	e.Subject = subject
	b.states[subject] = data
	b.changed[subject] = true
	b.Append(e)
	return true
}

// RecordIncident is Record for the incident itself.
func (b *Book) RecordIncident(e logbook.Entry) bool {
	return Record(b, e, incident.Subject, b.Incident)
}

// RecordRequest is Record for a request, which it also stamps with a new revision.
func (b *Book) RecordRequest(e logbook.Entry, r *order.Request) bool {
	t := b.track(r)
	r.Revision, r.Handler = t.revision, t.handler
	if !e.Action.Incidental() {
		r.Revision, r.Handler = t.revision+1, e.Actor
	}
	if !record(b, e, SubjectOf(r.Number), r, order.RevisionKeys) {
		r.Revision, r.Handler = t.revision, t.handler
		return false
	}
	*t = *tracking(r)
	if b.known != nil {
		t.before = r.Clone()
	}
	return true
}

// Altered reports whether a request differs from how it was last read or recorded.
func (b *Book) Altered(r *order.Request) bool {
	now, err := json.Marshal(r)
	return err != nil || !bytes.Equal(now, b.states[SubjectOf(r.Number)])
}

func (b *Book) fail(err error) { b.tx.err = cmp.Or(b.tx.err, err) }

var putHeads = newBulk(`chain text, seq bigint, head bytea`, 1, `
	INSERT INTO chains (chain, seq, head) SELECT * FROM given
	ON CONFLICT (chain) DO UPDATE SET seq = excluded.seq, head = excluded.head`)

// flushSize is how many rows go in one statement, which bounds an import's memory.
const flushSize = 2000

// flush queues the book's writes, sending ahead those that will not fit in one batch.
func (b *Book) flush(ctx context.Context) error {
	if len(b.entries) == 0 {
		return nil
	}
	var requests []*tracked
	for subject := range b.changed {
		switch kind, name := subject.Split(); kind { //nolint:exhaustive // the rest are kept alike
		case logbook.Incident:
			b.queueIncident()
		case logbook.Request:
			n, err := order.ParseNumber(name)
			if err != nil {
				return err
			}
			requests = append(requests, b.requests[n])
		default:
			b.queueRecord(subject)
		}
	}
	slices.SortFunc(requests, func(a, b *tracked) int { return a.number.Compare(b.number) })
	for i, e := range b.entries {
		if i > 0 && i%flushSize == 0 {
			if err := b.tx.sendWrites(ctx); err != nil {
				return failed("write entries", err)
			}
		}
		b.queueEntry(e)
		if i < len(requests) { // there are never more requests than entries
			b.queueRequest(requests[i])
		}
	}
	b.tx.writes.put(putHeads, string(b.Chain), b.Head.Seq, []byte(b.Head.Hash))
	if b.Incident != nil {
		b.queueCardJobs()
	}
	return nil
}

// The bounds of the times that are stored.
var (
	never = time.Unix(0, 0)
	// Forever is how long a request or a post stays live while it has something left to follow.
	Forever = time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)
)
