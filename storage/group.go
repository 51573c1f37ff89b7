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
	batch *pgx.Batch
	done  chan struct{}
	err   error
}

// wait returns once the commit is durable, or has failed.
func (c *commit) wait() error {
	<-c.done
	return c.err
}

// committer sends commits in the order that they come. Those that come while
// it is busy share its next transaction, and so share its fate and its one fsync.
type committer struct {
	pool *pgxpool.Pool

	mu      sync.Mutex
	waiting []*commit
	busy    bool
}

func (c *committer) add(ctx context.Context, batch *pgx.Batch) *commit {
	added := &commit{batch: batch, done: make(chan struct{})}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.waiting = append(c.waiting, added)
	if !c.busy {
		c.busy = true
		go c.drain(context.WithoutCancel(ctx))
	}
	return added
}

func (c *committer) drain(ctx context.Context) {
	for group := c.next(); len(group) > 0; group = c.next() {
		err := c.send(ctx, group)
		for _, member := range group {
			member.err = err
			close(member.done)
		}
	}
}

func (c *committer) next() []*commit {
	c.mu.Lock()
	defer c.mu.Unlock()
	group := c.waiting
	c.waiting = nil
	c.busy = len(group) > 0
	return group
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
