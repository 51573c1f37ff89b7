package storage

import (
	"context"
	"errors"
	"sync"

	"dispatchbot/internal/logbook"
)

// errQueued asks for a fresh start, once there is a place in the chain's queue.
var errQueued = errors.New("too many actions are waiting for the chain")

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

// queues lets only a few actions hold or await one chain's lock. The rest wait without a
// connection, so an incident that is locked for long, as by a large import, holds up no other.
type queues struct {
	length int
	mu     sync.Mutex
	chains map[logbook.Chain]places
}

func (q *queues) of(chain logbook.Chain) places {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.chains == nil {
		q.chains = map[logbook.Chain]places{}
	}
	if q.chains[chain] == nil {
		q.chains[chain] = make(places, q.length)
	}
	return q.chains[chain]
}

// ticket is an action's place in the queue of the first chain that it opens. It lasts for all its attempts.
type ticket struct {
	queues *queues
	queue  places
	held   bool
}

// try takes a place if the ticket has none, or fails with errQueued.
func (t *ticket) try(chain logbook.Chain) error {
	if t == nil || t.held {
		return nil
	}
	t.queue = t.queues.of(chain)
	select {
	case t.queue <- struct{}{}:
		t.held = true
		return nil
	default:
		return errQueued
	}
}

// wait takes the place that try could not.
func (t *ticket) wait(ctx context.Context) error {
	err := t.queue.take(ctx)
	t.held = err == nil
	return err
}

func (t *ticket) release() {
	if t.held {
		t.queue.give()
		t.held = false
	}
}
