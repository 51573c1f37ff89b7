package storage

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// Expectation is the book that an action will most likely open. If its lock is free, it is read in the
// same round trip as the transaction begins. A wrong one costs a little time, and nothing else.
type Expectation struct {
	Chain    logbook.Chain // if it is empty, the one that the channel last meant
	Requests order.Numbers
	InPlay   bool // Book.InPlay will be asked for
	IfFree   bool // the action is not worth starting without it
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

// briefWait is how long an action waits for a place in a chain's queue before it is known to need that chain.
const briefWait = 100 * time.Millisecond

// awaitExpected takes a place in the expected chain's queue before the
// action takes a connection, and reports whether it could, with little wait.
func (s *Store) awaitExpected(ctx context.Context, origin Origin, turn *ticket) bool {
	chain := s.expected(origin)
	switch {
	case chain == "", origin.Expects.IfFree && len(s.queues.of(chain)) > 0:
		return false
	case turn.try(chain) == nil:
		return true
	}
	ctx, cancel := context.WithTimeout(ctx, briefWait)
	defer cancel()
	return turn.wait(ctx) == nil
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
// The book is kept only if its lock is free, so that what is then refused has waited for nobody.
func (tx *Tx) queueExpected(batch *pgx.Batch, chain logbook.Chain, e Expectation) {
	b := tx.newBook(chain)
	if tx.readOnly {
		tx.books[chain] = b
	} else {
		queueTryLock(batch, chain, func(got bool) error {
			if got {
				tx.locked = append(tx.locked, chain)
				tx.books[chain] = b
			}
			return nil
		})
		tx.guessed = chain
	}
	b.queueOpening(batch, e.Requests)
	if e.InPlay {
		b.queueInPlay(batch)
	}
}

// errUnexpected asks for a fresh start, so that an action does not hold one chain while it waits for another.
var errUnexpected = errors.New("the action is not about the chain that it expected")

// checkGuess fails if the first chain that the action asks for is not the one that it expected.
func (tx *Tx) checkGuess(chain logbook.Chain) error {
	guessed := tx.guessed
	if tx.guessed = ""; guessed != "" && guessed != chain {
		return errUnexpected
	}
	return nil
}

// ErrBusy says that nothing was done, because a book that the action could not go without was not free.
var ErrBusy = errors.New("the incident is busy")

// Opened reports whether the transaction has a chain's book, so that asking for it takes no wait.
func (tx *Tx) Opened(chain logbook.Chain) bool { return tx.books[chain] != nil }
