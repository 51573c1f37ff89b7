package storage

import (
	"cmp"
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// Expectation is the book that an action will most likely open, which is then read in the
// same round trip as the transaction begins. A wrong one costs a little time, and nothing else.
type Expectation struct {
	Chain    logbook.Chain // if it is empty, the one that the channel last meant
	Requests order.Numbers
	InPlay   bool // Book.InPlay will be asked for
	IfFree   bool // it is not worth waiting for the chain's lock
}

// expected returns the chain that an origin expects, if any.
func (s *Store) expected(origin Origin) logbook.Chain {
	if origin.Expects == nil {
		return ""
	}
	last, _ := s.meant.Load(origin.Channel.Key())
	chain, _ := last.(logbook.Chain)
	return cmp.Or(origin.Expects.Chain, chain)
}

// awaitExpected takes a place in the expected chain's queue, before the action takes a connection.
func (s *Store) awaitExpected(ctx context.Context, origin Origin, turn *ticket) error {
	chain := s.expected(origin)
	if origin.Expects != nil && origin.Expects.IfFree && (chain == "" || len(s.queues.of(chain)) > 0) {
		return ErrBusy
	}
	if chain == "" || turn.try(chain) == nil {
		return nil
	}
	return turn.wait(ctx)
}

// noteMeant remembers which incident a channel means, if it plainly means one.
func (s *Store) noteMeant(channel chat.Channel, tx *Tx) {
	open := list.Filter(tx.Here, func(inc IncidentSummary) bool { return inc.Open })
	if len(tx.Here) == 0 {
		open = tx.Open
	}
	if len(open) == 1 {
		s.meant.Store(channel.Key(), open[0].Chain)
	} else {
		s.meant.Delete(channel.Key())
	}
}

// queueExpected adds the opening of the expected book to the batch that begins the transaction.
func (tx *Tx) queueExpected(batch *pgx.Batch, chain logbook.Chain, e Expectation) {
	b := tx.newBook(chain)
	tx.books[chain] = b
	if e.IfFree && !tx.readOnly {
		tx.locked = append(tx.locked, chain)
		queueTryLock(batch, chain, ErrBusy)
	} else {
		tx.queueLock(batch, chain)
	}
	b.queueOpening(batch, e.Requests)
	if e.InPlay {
		b.queueInPlay(batch)
	}
}

// ErrBusy says that nothing was done, because a book that was expected only if it was free could not be had at once.
var ErrBusy = errors.New("the incident is busy")

// Opened reports whether the transaction has a chain's book, so that asking for it takes no wait.
func (tx *Tx) Opened(chain logbook.Chain) bool { return tx.books[chain] != nil }
