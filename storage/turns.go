package storage

import (
	"context"
	"errors"
	"sync"

	"dispatchbot/internal/logbook"
)

// errQueued asks for a fresh start, once it is the action's turn at its chain.
var errQueued = errors.New("another action is at work on the chain")

// places admits a few holders at a time.
type places chan struct{}

func (p places) take(ctx context.Context) error {
	select {
	case p <- struct{}{}:
		return nil
	case <-ctx.Done():
		return failed("wait for a turn", ctx.Err())
	}
}

func (p places) give() { <-p }

// turn lets one action in the process work on a chain. The rest wait without a connection,
// so an incident that is locked for long, as by a large import, holds up no other.
type turn struct {
	places
	last *commit // that an optimistic holder left on its way. Only the holder may use it
}

// turns are those of every chain.
type turns struct {
	mu     sync.Mutex
	chains map[logbook.Chain]*turn
}

func (t *turns) of(chain logbook.Chain) *turn {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.chains == nil {
		t.chains = map[logbook.Chain]*turn{}
	}
	if t.chains[chain] == nil {
		t.chains[chain] = &turn{places: make(places, 1)}
	}
	return t.chains[chain]
}

// settle waits until the database has all that a turn's earlier holders did.
func (s *Store) settle(ctx context.Context, t *turn) {
	if t.last != nil {
		_ = s.committer.wait(ctx, t.last) // its own action sees to a failure
		t.last = nil
	}
}

// ticket is an action's turn at the first chain that it locks. It lasts for all its attempts.
type ticket struct {
	store *Store
	turn  *turn
	held  bool
}

// try takes the turn if the ticket has none, or fails with errQueued.
func (t *ticket) try(ctx context.Context, chain logbook.Chain) error {
	if t == nil || t.held {
		return nil
	}
	t.turn = t.store.turns.of(chain)
	select {
	case t.turn.places <- struct{}{}:
		t.held = true
		t.store.settle(ctx, t.turn)
		return nil
	default:
		return errQueued
	}
}

// wait takes the turn that try could not.
func (t *ticket) wait(ctx context.Context) error {
	if err := t.turn.take(ctx); err != nil {
		return err
	}
	t.held = true
	t.store.settle(ctx, t.turn)
	return nil
}

func (t *ticket) release() {
	if t.held {
		t.turn.give()
		t.held = false
	}
}
