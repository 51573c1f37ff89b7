package pgtest

import (
	"context"
	"sync"
	"testing"

	"dispatchbot/storage"
)

// loan is a database with a store that stays open on it.
type loan struct {
	url   string
	store *storage.Store
}

var (
	idleLock sync.Mutex
	idle     = map[storage.Purpose][]loan{}
)

// emptyTables leaves a database as it was when its store was first opened, but for its sequences.
const emptyTables = `
	DO $$
	DECLARE name text;
	BEGIN
		SET LOCAL session_replication_role = replica; -- which lets even the log be deleted
		FOR name IN
			SELECT tablename FROM pg_tables
			WHERE schemaname = 'public' AND tablename NOT IN ('site', 'goose_db_version', 'river_migration')
		LOOP
			EXECUTE format('DELETE FROM %I', name);
		END LOOP;
		UPDATE site SET identify_after = DEFAULT, drill_clock = DEFAULT;
	END $$`

// Borrow returns a store on a database that holds no record, and its address. When the test ends, the database
// is emptied and lent to another, with its connections still open: warming a new database's connections costs
// more than most tests do. So the test must not close the store, nor leave the schema changed.
func Borrow(tb testing.TB, purpose storage.Purpose) (store *storage.Store, url string) {
	tb.Helper()
	l, ok := takeIdle(purpose)
	if !ok {
		l = newLoan(tb, purpose)
	}
	tb.Cleanup(func() {
		if tb.Failed() { // and so may have left anything running
			go l.store.Close()
			return
		}
		if err := execute(context.Background(), l.url, emptyTables); err != nil {
			tb.Fatal(err)
		}
		if err := l.store.Prune(context.Background()); err != nil { // so that it remembers nothing either
			tb.Fatal(err)
		}
		idleLock.Lock()
		defer idleLock.Unlock()
		idle[purpose] = append(idle[purpose], l)
	})
	return l.store, l.url
}

func takeIdle(purpose storage.Purpose) (loan, bool) {
	idleLock.Lock()
	defer idleLock.Unlock()
	loans := idle[purpose]
	if len(loans) == 0 {
		return loan{}, false
	}
	idle[purpose] = loans[1:]
	return loans[0], true
}

func newLoan(tb testing.TB, purpose storage.Purpose) loan {
	tb.Helper()
	url := URL(tb)
	if err := keepConnected(url); err != nil {
		tb.Fatal(err)
	}
	store, err := storage.Open(context.Background(), url, purpose)
	if err != nil {
		tb.Fatal(err)
	}
	return loan{url: url, store: store}
}
