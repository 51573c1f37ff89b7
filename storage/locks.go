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
		queueWaitLocks(batch, chain)
		return
	}
	try := batch.Queue(`SELECT pg_try_advisory_xact_lock($1, hashtext($2))`, lockChain, string(chain))
	try.QueryRow(func(row pgx.Row) error {
		var got bool
		if err := row.Scan(&got); err != nil || got {
			return err
		}
		return errLockOrder
	})
}

var takeLocks = newBulk(`class int, chain text`, 0, `SELECT pg_advisory_xact_lock(class, hashtext(chain)) FROM given`)

// queueWaitLocks adds to a batch the taking of some chains' locks, in order, however long that takes.
func queueWaitLocks(batch *pgx.Batch, chains ...logbook.Chain) {
	var locks []row
	for _, chain := range slices.Sorted(slices.Values(chains)) {
		locks = append(locks, row{lockChain, string(chain)})
	}
	takeLocks.queue(batch, locks)
}
