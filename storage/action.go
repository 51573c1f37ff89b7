package storage

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
)

var (
	// ErrRepeated says that an input's receipt key has been seen, and nothing was done.
	ErrRepeated = errors.New("this input was already handled")
	// ErrUnconfirmed says that the database went away during the commit, which may or may not have happened.
	ErrUnconfirmed = errors.New("the commit was not confirmed")

	// errLockOrder asks for a fresh start, with the locks taken in order.
	errLockOrder = errors.New("chains must be locked in order")
)

// Origin is where an action comes from.
type Origin struct {
	Receipt string // unique to the input; empty when it cannot be delivered twice
	Person  chat.PersonID
	Name    string // that the person goes by
	Channel chat.Channel

	// Small is for work that most likely changes a little of one chain, and writes only through
	// its book. It is first tried optimistically, which commits in one round trip.
	Small bool
	// IfFree is for small work that is not worth more than that try. It fails with ErrBusy.
	IfFree bool
	// Impatient is for work that has other incidents to see to. It fails if a lock is not free within a moment.
	Impatient bool
}

// Do runs work in a transaction and commits what it wrote. If work refuses, only the receipt is kept.
// Work runs again after a lost connection or a clash with another action, so it must have no other effects.
func (s *Store) Do(ctx context.Context, origin Origin, now time.Time, work func(*Tx) error) error {
	if !origin.Small {
		return s.doWithLocks(ctx, origin, now, work, nil)
	}
	tx := &Tx{Now: now, claim: rand.Text()}
	origin.Receipt = cmp.Or(origin.Receipt, tx.claim) // to tell whether a commit that was cut off happened
	switch err := s.tryOptimistically(ctx, origin, tx, work); {
	case err == nil:
		return s.committed(tx)
	case errors.Is(err, errCutOff):
		return s.doWithLocks(ctx, origin, now, work, tx)
	case origin.IfFree:
		return ErrBusy
	}
	return s.doWithLocks(ctx, origin, now, work, nil)
}

// committed takes note of a transaction's commit, and returns its refusal if it has one.
func (s *Store) committed(tx *Tx) error {
	if tx.HasEntries() {
		s.diskFull.Store(false)
		s.memory.forgetStale(tx)
	}
	return tx.refusal
}

// doWithLocks is Do with each chain locked as it is opened. InDoubt is an earlier
// attempt whose commit was sent but not confirmed, or nil.
func (s *Store) doWithLocks(
	ctx context.Context, origin Origin, now time.Time, work func(*Tx) error, inDoubt *Tx,
) error {
	var locks []logbook.Chain
	lastRun := inDoubt // whose results the caller holds
	turn := &ticket{store: s}
	defer turn.release()
	for attempt := 1; ; attempt++ {
		tx := &Tx{Now: now, claim: rand.Text(), locked: locks, isRetry: attempt > 1}
		if !origin.Impatient {
			tx.ticket = turn
		}
		err := s.withConn(ctx, origin, tx, func() error {
			lastRun = tx
			if err := tx.run(ctx, work); err != nil {
				return err
			}
			return tx.commit(ctx)
		})
		switch {
		case err == nil:
			return s.committed(tx)
		case errors.Is(err, ErrRepeated) && lastRun != nil && tx.claimant == lastRun.claim:
			return s.committed(lastRun)
		case errors.Is(err, ErrRepeated):
			return err
		case codeOf(err) == diskFull:
			s.diskFull.Store(true)
		case errors.Is(err, errLockOrder):
			locks = tx.locked
			continue
		case errors.Is(err, errQueued):
			if err = turn.wait(ctx); err == nil {
				continue
			}
		case tx.committing && lostConnection(err):
			inDoubt = tx
		}
		cannotDouble := inDoubt == nil || origin.Receipt != ""
		switch {
		case mayPass(err) && cannotDouble && waitToRetry(ctx, attempt):
		case inDoubt != nil:
			return fmt.Errorf("%w: %s", ErrUnconfirmed, err.Error()) // so that no caller takes it for a reason to go on
		default:
			return err
		}
	}
}
