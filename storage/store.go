// Package storage holds all of the SQL.
//
// Every change goes through Store.Do, in one transaction: the receipt key, the
// new entries, the state that they lead to, and the deliveries that follow.
package storage

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// ErrNotFound says that what was asked for does not exist.
var ErrNotFound = errors.New("not found")

// Purpose says what a database is for. A legal record never meets a false clock.
type Purpose string

// The purposes.
const (
	Real   Purpose = "real"
	Drill  Purpose = "drill"
	Either Purpose = "" // for tools that work on both
)

// Store is a database.
type Store struct {
	pool *pgxpool.Pool
	site Site

	actions   places
	turns     turns
	committer committer
	memory    memory

	diskFull atomic.Bool // as the last action that wrote found it
}

// Site is what a database knows about itself.
type Site struct {
	Purpose    Purpose
	Secret     string    // signs links, and makes delivery ids unlike another database's
	DrillClock time.Time // where the last drill left its clock
}

// Open connects to a database, brings its tables up to date, and claims it for a purpose.
func Open(ctx context.Context, url string, purpose Purpose) (*Store, error) {
	pool, err := connect(ctx, url)
	if err != nil {
		return nil, err
	}
	actions := int(pool.Config().MaxConns) * MaxActions / usualConnections
	s := &Store{
		pool:      pool,
		actions:   make(places, actions),
		committer: committer{pool: pool, sending: make(places, 1)},
	}
	if err = migrate(ctx, pool, latest); err == nil {
		err = s.claim(ctx, purpose)
	}
	if err != nil {
		pool.Close()
		return nil, withRemedy(err)
	}
	return s, nil
}

func (s *Store) claim(ctx context.Context, purpose Purpose) error {
	var clock *time.Time
	err := s.pool.QueryRow(ctx, `
		UPDATE site SET purpose = coalesce(purpose, (SELECT 'real' FROM chains LIMIT 1), nullif($1, ''))
		RETURNING coalesce(purpose, ''), secret, drill_clock`, purpose).Scan(&s.site.Purpose, &s.site.Secret, &clock)
	switch {
	case err != nil:
		return fmt.Errorf("read the site: %w", err)
	case purpose == Drill && s.site.Purpose != Drill:
		return errors.New("this database holds real records, and a drill's clock must never touch them: " +
			"give the drill another --data, or none")
	case purpose == Real && s.site.Purpose != Real:
		return errors.New("this database holds a drill, and real records must never join it: " +
			"use another --data, or run dispatchbot drill")
	case clock != nil:
		s.site.DrillClock = *clock
	}
	return nil
}

// Site returns what the database said about itself when it was opened.
func (s *Store) Site() Site { return s.site }

// SetDrillClock remembers a drill's time for its next run.
func (s *Store) SetDrillClock(ctx context.Context, now time.Time) error {
	return s.exec(ctx, "save the drill's clock", `UPDATE site SET drill_clock = $1`, now)
}

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// Close closes every connection.
func (s *Store) Close() { s.pool.Close() }

// Prune removes bookkeeping that has outlived its use. It never touches the record.
func (s *Store) Prune(ctx context.Context) error {
	s.memory.clear()
	return s.exec(ctx, "prune", `
		DELETE FROM receipts WHERE at < now() - interval '30 days';
		DELETE FROM sends WHERE at < now() - interval '30 days';
		DELETE FROM repeats WHERE at < now() - interval '1 day';
		DELETE FROM replicas WHERE seen < (SELECT max(connected) FROM replicas) - interval '1 day';
		DELETE FROM drafts WHERE at < now() - interval '1 day'`)
}

func (s *Store) exec(ctx context.Context, step, sql string, args ...any) error {
	_, err := s.pool.Exec(ctx, sql, args...)
	return failed(step, err)
}

// failed names the step that an error came from, and turns "no rows" into ErrNotFound.
func failed(step string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, pgx.ErrNoRows):
		return ErrNotFound
	}
	return fmt.Errorf("%s: %w", step, err)
}

// reader is a pool, a connection or an optimistic attempt.
type reader interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
	SendBatch(ctx context.Context, batch *pgx.Batch) pgx.BatchResults
}

// all runs a query and scans each row.
func all[T any](
	ctx context.Context, q reader, step string, scan pgx.RowToFunc[T], sql string, args ...any,
) ([]T, error) {
	rows, _ := q.Query(ctx, sql, args...) // the rows carry any error
	items, err := pgx.CollectRows(rows, scan)
	return items, failed(step, err)
}
