package storage

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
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
	Expects *Expectation // may be nil

	// Impatient is for work that has other incidents to see to. It fails if a lock is not free within a moment.
	Impatient bool
}

// Tx is one action's view of the database.
//
// Reads happen at once. Writes are held back and sent with the commit, so that
// a usual action takes two round trips and a refusal has nothing to undo.
type Tx struct {
	Now    time.Time
	Person chat.Person       // who acts, under a name that is theirs alone
	Member staff.Member      // what the office keeps about them
	Here   []IncidentSummary // the incidents bound to their channel, closed ones too
	Open   []IncidentSummary // every open incident

	store    *Store
	conn     *pgx.Conn
	readOnly bool
	isRetry  bool
	newName  bool    // nobody has been recorded under the person's name
	unlisted bool    // no catalog is loaded
	ticket   *ticket // nil if it waits in no queue
	books    map[logbook.Chain]*Book
	locked   []logbook.Chain
	guessed  logbook.Chain // that it expects, until it first asks for one
	writes   *pgx.Batch
	drafts   []draft
	err      error // the first failure to encode a write

	refusal    error
	committing bool
}

// Do runs work in a transaction and commits what it wrote. If work refuses,
// only the receipt is kept. Work runs again after a lost connection or a clash
// of locks, so it must have no other effects.
func (s *Store) Do(ctx context.Context, origin Origin, now time.Time, work func(*Tx) error) error {
	var locks []logbook.Chain
	var inDoubt *Tx // an attempt whose commit was sent but not confirmed
	turn := &ticket{queues: &s.queues}
	defer turn.release()
	if !s.awaitExpected(ctx, origin, turn) {
		if origin.Expects != nil && origin.Expects.IfFree {
			return ErrBusy
		}
		origin.Expects = nil
	}
	for attempt := 1; ; attempt++ {
		tx := &Tx{Now: now, locked: locks, isRetry: attempt > 1}
		if !origin.Impatient {
			tx.ticket = turn
		}
		err := s.withConn(ctx, origin, tx, func() error { return tx.run(ctx, work) })
		if isFull := codeOf(err) == diskFull; isFull || err == nil && tx.HasEntries() {
			s.diskFull.Store(isFull)
		}
		switch {
		case err == nil:
			return tx.refusal
		case errors.Is(err, ErrRepeated) && inDoubt != nil:
			return inDoubt.refusal // its receipt is there, so it did commit
		case errors.Is(err, errUnexpected):
			origin.Expects = nil
			turn.release()
			continue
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
			return fmt.Errorf("%w: %w", ErrUnconfirmed, err)
		default:
			return err
		}
	}
}

func (tx *Tx) run(ctx context.Context, work func(*Tx) error) error {
	err := work(tx)
	if _, refused := refusal.As(err); refused {
		tx.refusal = err
		tx.Discard()
	} else if err := errors.Join(err, tx.err); err != nil {
		return err
	}
	return tx.commit(ctx)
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
	defer func() {
		if conn.Conn().PgConn().TxStatus() != 'I' {
			_, _ = conn.Exec(ctx, `ROLLBACK`) // if this fails, the pool closes the connection
		}
		conn.Release()
	}()
	tx.store = s
	tx.conn = conn.Conn()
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

func (tx *Tx) begin(ctx context.Context, origin Origin) error {
	batch := &pgx.Batch{}
	if tx.readOnly {
		batch.Queue(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`)
	} else {
		batch.Queue(`BEGIN ISOLATION LEVEL READ COMMITTED`) // each read must see what the lock's last holder wrote
	}
	if origin.Impatient {
		batch.Queue(`SET LOCAL lock_timeout = '500ms'`)
	}
	fresh := true
	if origin.Receipt != "" {
		receipt := batch.Queue(`INSERT INTO receipts (key) VALUES ($1) ON CONFLICT DO NOTHING`, origin.Receipt)
		receipt.Exec(func(tag pgconn.CommandTag) error {
			fresh = tag.RowsAffected() == 1
			return nil
		})
	}
	tx.Person = chat.Person{ID: origin.Person, Name: origin.Name}
	tx.queueSpeaker(batch, origin)
	if origin.Name != "" && tx.Person != chat.Bot {
		queueName(batch, &tx.Person, &tx.newName)
	}
	slices.Sort(tx.locked)
	for _, chain := range tx.locked {
		queueWaitLock(batch, chain)
	}
	if chain := tx.store.expected(origin); chain != "" && len(tx.locked) == 0 {
		tx.queueExpected(batch, chain, *origin.Expects)
	}
	if err := tx.conn.SendBatch(ctx, batch).Close(); err != nil {
		return failed("begin", err)
	}
	tx.store.noteMeant(origin.Channel, tx)
	if !fresh {
		return ErrRepeated
	}
	return nil
}

// Discard drops all that the transaction has written so far, as a preview does.
func (tx *Tx) Discard() {
	tx.books = map[logbook.Chain]*Book{}
	tx.writes = &pgx.Batch{}
	tx.drafts = nil
}

func (tx *Tx) commit(ctx context.Context) error {
	if tx.newName && tx.HasEntries() {
		tx.claimName(tx.Person)
	}
	for _, chain := range slices.Sorted(maps.Keys(tx.books)) {
		if err := tx.books[chain].flush(ctx); err != nil {
			return err
		}
	}
	tx.queueDrafts()
	tx.writes.Queue(`COMMIT`)
	tx.committing = true
	return failed("commit", tx.send(ctx))
}

func (tx *Tx) send(ctx context.Context) error {
	batch := tx.writes
	tx.writes = &pgx.Batch{}
	return tx.conn.SendBatch(ctx, batch).Close()
}

// TakeTime lets the transaction sit idle for longer than an action may, as it does while a large file is read.
func (tx *Tx) TakeTime(ctx context.Context) error {
	_, err := tx.conn.Exec(ctx, `SET LOCAL idle_in_transaction_session_timeout = '10min'`)
	return failed("allow more time", err)
}
