package storage

import (
	"slices"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/logbook"
)

// The classes of advisory lock. Each is the first half of a two-part key.
const (
	// lockMigration keeps replicas that start together from migrating together.
	lockMigration = 0x44420001
	// lockChain, with a hash of a chain's key, admits one writer to the chain.
	lockChain = 0x44420002
)

// queueLock adds the taking of a chain's lock to a batch. Waiting for locks in
// the order of their keys cannot deadlock; out of order, we only try.
func (tx *Tx) queueLock(batch *pgx.Batch, chain logbook.Chain) {
	if tx.readOnly || slices.Contains(tx.locked, chain) {
		return
	}
	inOrder := len(tx.locked) == 0 || slices.Max(tx.locked) < chain
	tx.locked = append(tx.locked, chain)
	if inOrder {
		queueWaitLock(batch, chain)
		return
	}
	queueTryLock(batch, chain, func(got bool) error {
		if got {
			return nil
		}
		return errLockOrder
	})
}

// queueWaitLock adds to a batch the taking of a chain's lock, however long that takes.
func queueWaitLock(batch *pgx.Batch, chain logbook.Chain) {
	batch.Queue(`SELECT pg_advisory_xact_lock($1, hashtext($2))`, lockChain, string(chain))
}

// queueTryLock adds to a batch the taking of a chain's lock if it is free.
func queueTryLock(batch *pgx.Batch, chain logbook.Chain, then func(got bool) error) {
	try := batch.Queue(`SELECT pg_try_advisory_xact_lock($1, hashtext($2))`, lockChain, string(chain))
	try.QueryRow(func(row pgx.Row) error {
		var got bool
		if err := row.Scan(&got); err != nil {
			return err
		}
		return then(got)
	})
}
