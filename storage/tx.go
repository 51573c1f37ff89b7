package storage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/refusal"
)

// Tx is one action's view of the database.
//
// Reads happen at once. Writes are held back and sent with the commit, so a refusal has nothing to undo.
type Tx struct {
	Speaker
	Now time.Time

	store    *Store
	db       reader
	conn     *pgx.Conn // nil while it is optimistic
	optimism *optimism // nil otherwise
	readOnly bool
	isRetry  bool
	ticket   *ticket // nil if it waits for no turn
	books    map[logbook.Chain]*Book
	locked   []logbook.Chain
	writes   *writes
	drafts   []draft
	err      error // the first failure to encode a write

	claim      string // marks the receipt as this attempt's
	claimant   string // the claim that the receipt turned out to have
	refusal    error
	committing bool
}

// run runs work, and queues all that it leaves to be written.
func (tx *Tx) run(ctx context.Context, work func(*Tx) error) error {
	err := work(tx)
	if _, refused := refusal.As(err); refused {
		tx.refusal = err
		tx.Discard()
	} else if err := errors.Join(err, tx.err); err != nil {
		return err
	}
	if tx.newName && tx.HasEntries() {
		tx.claimName(tx.Person)
	}
	for _, chain := range slices.Sorted(maps.Keys(tx.books)) {
		if err := tx.books[chain].flush(ctx); err != nil {
			return err
		}
	}
	tx.queueDrafts()
	return nil
}

// withConn begins a transaction, and runs work in it. A connection whose server has
// vanished only waits, so a first attempt that is slow to begin is given up for a fresh one.
func (s *Store) withConn(ctx context.Context, origin Origin, tx *Tx, work func() error) error {
	if fromChat := origin.Channel != (chat.Channel{}); fromChat {
		if err := s.actions.take(ctx); err != nil {
			return err
		}
		defer s.actions.give()
	}
	opening := ctx
	if !tx.isRetry {
		var cancel context.CancelFunc
		opening, cancel = context.WithTimeout(ctx, silence)
		defer cancel()
	}
	conn, err := s.pool.Acquire(opening)
	if err != nil {
		if opening.Err() != nil && ctx.Err() == nil {
			s.pool.Reset()
		}
		return failed("connect", err)
	}
	defer release(ctx, conn)
	tx.store, tx.db, tx.conn = s, conn, conn.Conn()
	tx.Discard()
	if err = tx.begin(opening, origin); err == nil {
		err = work()
	}
	switch {
	case err != nil && conn.Conn().IsClosed() && ctx.Err() == nil:
		s.pool.Reset() // the other connections are likely dead too
		return fmt.Errorf("%w: %w", net.ErrClosed, err)
	case codeOf(err) == readOnlyServer:
		s.pool.Reset() // and these lead to the same server
	}
	return err
}

// release gives a connection back, with no transaction left open.
func release(ctx context.Context, conn *pgxpool.Conn) {
	if conn.Conn().PgConn().TxStatus() != 'I' {
		_, _ = conn.Exec(ctx, `ROLLBACK`) // if this fails, the pool closes the connection
	}
	conn.Release()
}

// beginWriting has each read see what a lock's last holder wrote.
const beginWriting = `BEGIN ISOLATION LEVEL READ COMMITTED`

func (tx *Tx) begin(ctx context.Context, origin Origin) error {
	batch := &pgx.Batch{}
	if tx.readOnly {
		batch.Queue(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`)
	} else {
		batch.Queue(beginWriting)
	}
	if origin.Impatient {
		batch.Queue(`SET LOCAL lock_timeout = '500ms'`)
	}
	fresh := true
	if origin.Receipt != "" {
		receipt := batch.Queue(`INSERT INTO receipts (key, claim) VALUES ($1, $2) ON CONFLICT DO NOTHING`,
			origin.Receipt, tx.claim)
		receipt.Exec(func(tag pgconn.CommandTag) error {
			fresh = tag.RowsAffected() == 1
			return nil
		})
	}
	tx.queueReading(batch, origin)
	queueWaitLocks(batch, tx.locked...)
	if err := tx.conn.SendBatch(ctx, batch).Close(); err != nil {
		return failed("begin", err)
	}
	if fresh {
		return nil
	}
	err := tx.db.QueryRow(ctx, `SELECT claim FROM receipts WHERE key = $1`, origin.Receipt).Scan(&tx.claimant)
	return cmp.Or(failed("read a receipt", err), ErrRepeated)
}

// Discard drops all that the transaction has written so far, as a preview does.
func (tx *Tx) Discard() {
	tx.books = map[logbook.Chain]*Book{}
	tx.writes = newWrites()
	tx.drafts = nil
}

func (tx *Tx) commit(ctx context.Context) error {
	batch := tx.writes.queueAll(&pgx.Batch{})
	batch.Queue(`COMMIT`)
	tx.committing = true
	return failed("commit", tx.send(ctx, batch))
}

// sendWrites sends what is held back, ahead of the commit.
func (tx *Tx) sendWrites(ctx context.Context) error {
	batch := tx.writes.queueAll(&pgx.Batch{})
	tx.writes = newWrites()
	return tx.send(ctx, batch)
}

func (tx *Tx) send(ctx context.Context, batch *pgx.Batch) error {
	if tx.optimism != nil {
		return errNeedsLocks
	}
	return tx.conn.SendBatch(ctx, batch).Close()
}

// TakeTime lets the transaction sit idle for longer than an action may, as it does while a large file is read.
func (tx *Tx) TakeTime(ctx context.Context) error {
	return tx.exec(ctx, "allow more time", `SET LOCAL idle_in_transaction_session_timeout = '10min'`)
}

// exec makes a write that cannot wait for the commit.
func (tx *Tx) exec(ctx context.Context, step, sql string, args ...any) error {
	batch := &pgx.Batch{}
	batch.Queue(sql, args...)
	return failed(step, tx.send(ctx, batch))
}

// attempt is exec for a write that returns whether it took effect.
func (tx *Tx) attempt(ctx context.Context, step, sql string, args ...any) (done bool, err error) {
	batch := &pgx.Batch{}
	batch.Queue(sql, args...).QueryRow(func(row pgx.Row) error { return row.Scan(&done) })
	err = tx.send(ctx, batch)
	return done, failed(step, err)
}
