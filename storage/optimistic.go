package storage

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// ErrBusy says that nothing was done, because the action could not be done at once.
var ErrBusy = errors.New("the incident is busy")

var (
	errNeedsLocks = errors.New("the action is too large to be done without locks")
	errOutdated   = errors.New("what was remembered may not be in the database")
	errCutOff     = errors.New("the connection was lost with the commit on its way")
)

// briefWait is how long an action that is only worth doing at once waits for its turn.
const briefWait = 100 * time.Millisecond

// optimism is an attempt at an action from what the store remembers, with no lock and no transaction
// open. Its one round trip takes the lock, fails unless the chain's head and the site's stamp are as it
// assumed, and writes. Every change to a chain moves its head, so all that it read on the way was true.
type optimism struct {
	store  *Store
	ifFree bool

	chain    logbook.Chain // the only one that it may open
	turn     *turn         // while it holds that chain's
	known    *knownBook
	cancels  []context.CancelFunc
	outdated bool // it wanted to read beside memory that came from a failed commit
}

// tryOptimistically makes that attempt. Unless it fails with errCutOff, a failure has changed nothing.
func (s *Store) tryOptimistically(ctx context.Context, origin Origin, tx *Tx, work func(*Tx) error) error {
	o := &optimism{store: s, ifFree: origin.IfFree}
	tx.store, tx.db, tx.optimism = s, o, o
	tx.Discard()
	sent, err := o.prepare(ctx, origin, tx, work)
	if err == nil {
		if err = s.committer.wait(ctx, sent); err != nil {
			s.memory.speakers.Clear()
			s.memory.books.Delete(o.chain)
		}
	}
	if ctx.Err() == nil && (lostConnection(err) || errors.Is(err, errCutOff)) {
		s.pool.Reset() // the other connections are likely dead too
	}
	return err
}

// prepare runs work, and puts its commit on its way. The chain's next action need not wait for that to end.
func (o *optimism) prepare(ctx context.Context, origin Origin, tx *Tx, work func(*Tx) error) (_ *commit, err error) {
	defer o.end()
	if tx.Speaker, err = o.store.memory.speaker(ctx, o, origin); err != nil {
		return nil, err
	}
	switch err := tx.run(ctx, work); {
	case o.outdated:
		return nil, errOutdated
	case err != nil:
		return nil, err
	}
	c := &commit{receipt: origin.Receipt, claim: tx.claim, stamp: tx.stamp, chain: o.chain, writes: tx.writes}
	if o.known != nil {
		c.from = o.known.head
		if b := tx.books[o.chain]; b != nil {
			o.known.learn(b)
			b.moveInPlay()
		}
		c.to = o.known.head
		o.known.by, o.turn.last = c, c
	}
	o.store.committer.add(c)
	return c, nil
}

func (o *optimism) end() {
	for _, cancel := range o.cancels {
		cancel()
	}
	if o.turn != nil {
		o.turn.give()
	}
}

// open fills a book from memory, and reads what that lacks.
func (o *optimism) open(ctx context.Context, b *Book, requests []order.Number) error {
	if err := o.takeTurn(ctx, b.Chain); err != nil {
		return err
	}
	if o.known == nil {
		stored, _ := o.store.memory.books.Load(b.Chain)
		o.known, _ = stored.(*knownBook)
	}
	if b.known = o.known; b.known != nil {
		return cmp.Or(b.begin(b.known.head, b.known.incident), b.Fetch(ctx, requests...))
	}
	if err := b.read(ctx, &pgx.Batch{}, requests); err != nil {
		return err
	}
	o.known = &knownBook{head: b.Head, incident: b.states[incident.Subject]}
	o.known.families = map[order.Number][]knownRequest{}
	o.store.memory.books.Store(b.Chain, o.known)
	return nil
}

func (o *optimism) takeTurn(ctx context.Context, chain logbook.Chain) error {
	switch {
	case o.turn != nil && chain == o.chain:
		return nil
	case o.turn != nil:
		return errNeedsLocks
	case o.ifFree:
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, briefWait)
		defer cancel()
	}
	turn := o.store.turns.of(chain)
	if turn.take(ctx) != nil {
		return ErrBusy
	}
	o.chain, o.turn = chain, turn
	return nil
}

// reading waits until the database has caught up with memory, and returns the context for one read of it.
// A commit that failed may yet arrive, and make true a head that the read would not have seen. So then there is none.
func (o *optimism) reading(ctx context.Context) context.Context {
	if o.turn != nil {
		o.store.settle(ctx, o.turn)
	}
	o.outdated = o.known != nil && o.known.by != nil && o.store.committer.wait(ctx, o.known.by) != nil
	ctx, cancel := context.WithTimeout(ctx, silence)
	if o.cancels = append(o.cancels, cancel); o.outdated {
		cancel()
	}
	return ctx
}

func (o *optimism) Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error) {
	return o.store.pool.Query(o.reading(ctx), sql, args...)
}

func (o *optimism) QueryRow(ctx context.Context, sql string, args ...any) pgx.Row {
	return o.store.pool.QueryRow(o.reading(ctx), sql, args...)
}

func (o *optimism) SendBatch(ctx context.Context, batch *pgx.Batch) pgx.BatchResults {
	return o.store.pool.SendBatch(o.reading(ctx), batch)
}
