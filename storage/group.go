package storage

import (
	"context"
	"fmt"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// commit is an optimistic action's writes, behind the checks of all that it assumed.
type commit struct {
	by    *committer
	batch *pgx.Batch
	done  chan struct{}
	err   error
}

// committer sends commits in the order that they come. Those that come while
// it is busy share its next transaction, and so share its fate and its one fsync.
type committer struct {
	pool    *pgxpool.Pool
	sending places // one

	mu      sync.Mutex
	waiting []*commit
}

func (c *committer) add(batch *pgx.Batch) *commit {
	added := &commit{by: c, batch: batch, done: make(chan struct{}), err: errCutOff} // until it is known
	c.mu.Lock()
	defer c.mu.Unlock()
	c.waiting = append(c.waiting, added)
	return added
}

// wait returns once the commit is durable, or has failed. Whoever is first to find the committer free sends for all.
func (c *commit) wait(ctx context.Context) error {
	select {
	case <-c.done:
	case c.by.sending <- struct{}{}:
		defer c.by.sending.give()
		c.by.sendWaiting(context.WithoutCancel(ctx))
	}
	return c.err
}

func (c *committer) sendWaiting(ctx context.Context) {
	c.mu.Lock()
	group := c.waiting
	c.waiting = nil
	c.mu.Unlock()
	if len(group) == 0 {
		return
	}
	err := c.send(ctx, group)
	for _, member := range group {
		member.err = err
		close(member.done)
	}
}

func (c *committer) send(ctx context.Context, group []*commit) error {
	batch := &pgx.Batch{}
	batch.Queue(beginWriting)
	batch.Queue(`SET LOCAL lock_timeout = '50ms'`) // since other incidents wait meanwhile
	for _, member := range group {
		batch.QueuedQueries = append(batch.QueuedQueries, member.batch.QueuedQueries...)
	}
	batch.Queue(`COMMIT`)

	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	conn, err := c.pool.Acquire(ctx)
	if err != nil {
		return failed("connect", err)
	}
	defer release(ctx, conn)
	err = conn.SendBatch(ctx, batch).Close()
	if err != nil && conn.Conn().IsClosed() {
		err = fmt.Errorf("%w: %w", errCutOff, err)
	}
	return failed("commit", err)
}
