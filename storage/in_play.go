package storage

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// inPlay is an incident's requests that are in play, as of a point in its log. It is never altered.
type inPlay struct {
	head     logbook.Head
	requests []*order.Request // in order
}

// isInPlay reports whether a request is unfinished, owes something, or has a resource assigned.
func isInPlay(r *order.Request) bool { return r.Status.Assigned() || liveTime(r).Equal(Forever) }

// InPlay returns the requests that people may speak of without a number, in order, as they were when
// the book was opened. They are shared, and must not be altered. Only those that have changed since
// the store last gave them are read, so the cost grows with neither the fire nor its history.
func (b *Book) InPlay(ctx context.Context) ([]*order.Request, error) {
	if known, isKnown := b.lastInPlay(); b.inPlay == nil && isKnown && known.head.Is(b.opened) {
		b.inPlay = &known
	}
	for _, queue := range []func(*pgx.Batch){b.queueInPlay, b.queueAllInPlay} {
		if b.inPlay != nil {
			break
		}
		batch := &pgx.Batch{}
		queue(batch)
		if err := b.tx.db.SendBatch(ctx, batch).Close(); err != nil {
			return nil, failed("list requests", err)
		}
	}
	return b.inPlay.requests, nil
}

func (b *Book) lastInPlay() (known inPlay, isKnown bool) {
	stored, _ := b.tx.store.memory.inPlay.Load(b.Chain)
	known, isKnown = stored.(inPlay)
	return known, isKnown
}

// moveInPlay takes what the store knows from where the book was opened to its head, so that there is nothing to read.
func (b *Book) moveInPlay() {
	known, isKnown := b.lastInPlay()
	if !isKnown || !known.head.Is(b.opened) {
		return
	}
	var changed []*order.Request
	for n := range b.requests {
		if b.changed[SubjectOf(n)] {
			changed = append(changed, b.recorded(n))
		}
	}
	b.tx.store.memory.inPlay.Store(b.Chain, inPlay{head: b.Head, requests: known.with(changed)})
}

// queueInPlay brings what the store knows up to date. It comes to nothing
// if the log no longer passes through that point, as after a restore.
func (b *Book) queueInPlay(batch *pgx.Batch) {
	known, isKnown := b.lastInPlay()
	if !isKnown {
		b.queueAllInPlay(batch)
		return
	}
	var holds bool
	batch.Queue(`SELECT EXISTS (SELECT FROM entries WHERE chain = $1 AND seq = $2 AND hash = $3)`,
		string(b.Chain), known.head.Seq, []byte(known.head.Hash),
	).QueryRow(func(row pgx.Row) error { return row.Scan(&holds) })
	batch.Queue(`
		SELECT (SELECT state FROM requests WHERE chain = $1 AND letter = left(request, 1)
			AND serial = split_part(substr(request, 3), '.', 1)::int AND number = request)
		FROM (SELECT DISTINCT substr(subject, 9) AS request FROM entries
			WHERE chain = $1 AND seq > $2 AND left(subject, 8) = 'request:') AS changed`,
		string(b.Chain), known.head.Seq,
	).Query(func(rows pgx.Rows) error {
		if !holds {
			return nil
		}
		return b.keepInPlay(known, rows)
	})
}

func (b *Book) queueAllInPlay(batch *pgx.Batch) {
	batch.Queue(`SELECT state FROM requests WHERE chain = $1 AND (live_until >= $2 OR state ->> 'status' = ANY ($3))`,
		string(b.Chain), Forever, words.Strings(order.AssignedStatuses),
	).Query(func(rows pgx.Rows) error { return b.keepInPlay(inPlay{}, rows) })
}

func (b *Book) keepInPlay(known inPlay, changes pgx.Rows) error {
	changed, err := pgx.CollectRows(changes, pgx.RowTo[*order.Request])
	if err != nil {
		return err
	}
	b.inPlay = &inPlay{head: b.opened, requests: known.with(changed)}
	b.tx.store.memory.inPlay.Store(b.Chain, *b.inPlay)
	return nil
}

// with returns the requests after some changes.
func (p inPlay) with(changed []*order.Request) []*order.Request {
	changed = list.Filter(changed, func(r *order.Request) bool { return r != nil })
	slices.SortFunc(changed, order.ByNumber)
	requests := make([]*order.Request, 0, len(p.requests)+len(changed))
	rest := p.requests
	for _, r := range changed {
		at, isThere := slices.BinarySearchFunc(rest, r, order.ByNumber)
		requests = append(requests, rest[:at]...)
		if rest = rest[at:]; isThere {
			rest = rest[1:]
		}
		if isInPlay(r) {
			requests = append(requests, r)
		}
	}
	return append(requests, rest...)
}
