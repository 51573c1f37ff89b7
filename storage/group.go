package storage

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"dispatchbot/internal/logbook"
)

// commit is an optimistic action's writes, with all that it assumed.
type commit struct {
	receipt, claim string
	stamp          stamp
	chain          logbook.Chain // empty if it opened none
	from, to       logbook.Head
	writes         *writes

	done chan struct{}
	err  error
}

// follows reports whether a commit assumed just what an earlier one on its chain leaves.
func (c *commit) follows(earlier *commit) bool {
	return c.from.Is(earlier.to) && c.stamp == earlier.stamp
}

// committer sends commits in the order that they come. Those that come while
// it is busy share its next transaction, and so share its fate and its one fsync.
type committer struct {
	pool    *pgxpool.Pool
	sending places // one

	mu      sync.Mutex
	waiting []*commit
}

// add puts a commit in line. Someone must then wait for it.
func (c *committer) add(next *commit) {
	next.done = make(chan struct{})
	c.mu.Lock()
	defer c.mu.Unlock()
	c.waiting = append(c.waiting, next)
}

// wait returns once a commit is durable, or has failed. Whoever finds the committer free sends for all.
func (c *committer) wait(ctx context.Context, own *commit) error {
	for {
		select {
		case <-own.done:
			return own.err
		case c.sending <- struct{}{}:
			c.sendNext(context.WithoutCancel(ctx), own)
		}
	}
}

// sendNext sends the next group, unless the sender's own commit has meanwhile been sent.
func (c *committer) sendNext(ctx context.Context, own *commit) {
	defer c.sending.give()
	group, firsts := c.takeGroup(own)
	if len(group) == 0 {
		return
	}
	err := errCutOff // if the sending panics
	defer func() {
		for _, member := range group {
			member.err = err
			member.writes = nil // since memory keeps the last commit
			close(member.done)
		}
	}()
	err = c.send(ctx, batchOf(group, firsts))
}

// takeGroup returns as many commits as can share a transaction, and the first of them on each chain.
func (c *committer) takeGroup(own *commit) (group, firsts []*commit) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !slices.Contains(c.waiting, own) {
		return nil, nil
	}
	last := map[logbook.Chain]*commit{}
	for _, next := range c.waiting {
		if earlier := last[next.chain]; earlier == nil {
			firsts = append(firsts, next)
		} else if !next.follows(earlier) {
			break
		}
		last[next.chain] = next
		group = append(group, next)
	}
	c.waiting = slices.Delete(c.waiting, 0, len(group))
	return group, firsts
}

var (
	takeReceipts = newBulk(`key text, claim text`, 0, `INSERT INTO receipts (key, claim) SELECT * FROM given`)
	checkHeads   = newBulk(`chain text, head bytea, stamp uuid`, 0, `
		SELECT require_unchanged(stamp = (SELECT stamp FROM site)
			AND head IS NOT DISTINCT FROM (SELECT head FROM chains WHERE chain = given.chain))
		FROM given`)
)

// batchOf returns a group's whole transaction. It fails if a receipt has been seen, or if anything assumed is untrue.
func batchOf(group, firsts []*commit) *pgx.Batch {
	var receipts, heads []row
	var chains []logbook.Chain
	all := newWrites()
	for _, c := range group {
		receipts = append(receipts, row{c.receipt, c.claim})
		all.add(c.writes)
	}
	for _, c := range firsts {
		chains = append(chains, c.chain)
		heads = append(heads, row{string(c.chain), []byte(c.from.Hash), c.stamp})
	}
	batch := &pgx.Batch{}
	batch.Queue(beginWriting)
	batch.Queue(`SET LOCAL lock_timeout = '50ms'`) // since other incidents wait meanwhile
	if len(group) > 1 {
		batch.Queue(planOnce)
	}
	takeReceipts.queue(batch, receipts)
	queueWaitLocks(batch, chains...)
	checkHeads.queue(batch, heads)
	all.queueAll(batch).Queue(`COMMIT`)
	return batch
}

func (c *committer) send(ctx context.Context, batch *pgx.Batch) error {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	conn, err := c.pool.Acquire(ctx)
	if err != nil {
		return failed("connect", err)
	}
	defer release(ctx, conn)
	if err = conn.SendBatch(ctx, batch).Close(); err != nil && conn.Conn().IsClosed() {
		return fmt.Errorf("%w: %w", errCutOff, err)
	}
	return failed("commit", err)
}
