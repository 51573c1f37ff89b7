package storage

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/logbook"
)

// Finding is the outcome of checking one chain.
type Finding struct {
	Chain   logbook.Chain
	Head    logbook.Head // as far as the chain is sound
	Problem string       // the first, if there is one
}

// Verify checks each chain, and that replaying it gives the stored state. It
// passes each sound head to seen, and can run while the bot does.
func (s *Store) Verify(ctx context.Context, seen func(logbook.Head)) (findings []Finding, err error) {
	err = s.Read(ctx, Origin{}, time.Time{}, func(tx *Tx) error {
		findings, err = tx.verify(ctx, seen)
		return err
	})
	return findings, err
}

// selectOpened lists the incidents whose opening the office's log has noted.
const selectOpened = `SELECT split_part(subject, ':', 2) FROM entries WHERE chain = 'office' AND action = 'open'`

// Unchecked says what Verify cannot check in this database.
func (s *Store) Unchecked(ctx context.Context) (string, error) {
	unnoted, err := all(ctx, s.pool, "list incidents", pgx.RowTo[string],
		`SELECT chain FROM incidents EXCEPT `+selectOpened)
	unchecked := "the text of posts, catalogs and the state of deliveries, which are not in the log"
	if len(unnoted) > 0 {
		unchecked += ". An incident that was opened by the first release could be removed whole, unnoticed"
	}
	return unchecked, err
}

func (tx *Tx) verify(ctx context.Context, seen func(logbook.Head)) ([]Finding, error) {
	if err := tx.TakeTime(ctx); err != nil {
		return nil, err
	}
	chains, err := all(ctx, tx.db, "list chains", pgx.RowTo[logbook.Chain], `
		SELECT chain FROM chains UNION SELECT chain FROM entries UNION SELECT chain FROM incidents
		UNION SELECT chain FROM requests UNION SELECT chain FROM records UNION SELECT chain FROM feeds
		UNION SELECT chain FROM posts UNION `+selectOpened+` ORDER BY 1`)
	if err != nil {
		return nil, err
	}
	var findings []Finding
	for _, chain := range chains {
		replay := logbook.NewReplay(chain)
		problem, err := tx.verifyEntries(ctx, replay, seen)
		if err == nil && problem == "" {
			problem, err = tx.verifyStates(ctx, replay)
		}
		if problem == "" && replay.Head.Seq == 0 {
			problem = "its whole log was removed"
		}
		if err == nil && problem == "" {
			problem, err = tx.verifyListed(ctx, chain)
		}
		if err != nil {
			return nil, err
		}
		findings = append(findings, Finding{chain, replay.Head, problem})
	}
	return findings, nil
}

func (tx *Tx) verifyEntries(
	ctx context.Context, replay *logbook.Replay, seen func(logbook.Head),
) (problem string, err error) {
	var stored logbook.Head
	err = tx.db.QueryRow(ctx, `SELECT coalesce(max(seq), 0), (array_agg(head))[1] FROM chains WHERE chain = $1`,
		string(replay.Chain)).Scan(&stored.Seq, (*[]byte)(&stored.Hash))
	if err != nil {
		return "", failed("read a head", err)
	}
	rows, _ := tx.db.Query(ctx, selectEntries+`true ORDER BY seq`, string(replay.Chain)) // the rows carry any error
	defer rows.Close()
	for rows.Next() {
		e, err := scanSealed(rows)
		if err != nil {
			return "", failed("read the log", err)
		}
		if e.Seal.Body == "" { // only an export may withhold one
			return fmt.Sprintf("entry %d was altered: its body is gone", e.Seq), nil
		}
		if _, broken := replay.Add(e); broken != nil {
			return broken.Error(), nil // a broken chain is a finding, not a failure to check
		}
		seen(replay.Head)
	}
	switch {
	case replay.Head.Seq < stored.Seq:
		problem = fmt.Sprintf("entry %d was removed", replay.Head.Seq+1)
	case replay.Head.Seq > stored.Seq:
		problem = fmt.Sprintf("entry %d was inserted", stored.Seq+1)
	case !bytes.Equal(replay.Head.Hash, stored.Hash):
		problem = fmt.Sprintf("entry %d or an earlier one was altered: the chain no longer ends at its stored head",
			stored.Seq)
	}
	return problem, failed("read the log", rows.Err())
}

func (tx *Tx) verifyStates(ctx context.Context, replay *logbook.Replay) (problem string, err error) {
	rows, _ := tx.db.Query(ctx, `
		SELECT 'incident:header', state FROM incidents WHERE chain = $1
		UNION ALL SELECT 'request:' || number, state FROM requests WHERE chain = $1
		UNION ALL SELECT subject, state FROM records WHERE chain = $1`, string(replay.Chain))
	var subject logbook.Subject
	var data []byte
	_, err = pgx.ForEachRow(rows, []any{&subject, &data}, func() error {
		stored, unreadable := logbook.StateOf(data)
		if change, _ := replay.States[subject].Diff(stored); problem == "" && (unreadable != nil || len(change) > 0) {
			problem = fmt.Sprintf("the stored state of %s was altered: replaying the log gives another %v",
				subject, slices.Sorted(maps.Keys(change)))
		}
		delete(replay.States, subject)
		return nil
	})
	if missing := slices.Sorted(maps.Keys(replay.States)); problem == "" && len(missing) > 0 {
		problem = fmt.Sprintf("the stored state of %s was removed", missing[0])
	}
	return problem, failed("read states", err)
}
