package storage

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"time"

	"dispatchbot/internal/logbook"

	"github.com/jackc/pgx/v5"
)

// A backup is a zip of each table in COPY's text form. It needs no pg_dump, and
// restores into any supported PostgreSQL, so it is also how a cluster is upgraded.
const manifestFile = "dispatchbot-backup.json"

type manifest struct {
	Format int64     `json:"format"` // the last migration that had run
	Made   time.Time `json:"made"`
}

// tables are all of ours. A test holds the list to the migrations. Site is last, since loading the others restamps it.
var tables = []string{
	"chains", "entries", "incidents", "requests", "records", "receipts", "repeats", "slots",
	"posts", "copies", "feeds", "cards", "threads", "sends", "dead_channels", "drafts", "catalog",
	"names", "troubles", "replicas", "site",
}

// bookkeeping are the tables that a database can have rows in while it holds no records.
var bookkeeping = []string{"site", "receipts", "catalog", "troubles", "replicas"}

const (
	jobsFile   = "jobs"
	jobColumns = "kind, queue, max_attempts, args"
)

// Backup writes the whole database as it is at one moment, while the bot goes on running.
func (s *Store) Backup(ctx context.Context, out io.Writer) error {
	archive := zip.NewWriter(out)
	err := s.Read(ctx, Origin{}, time.Time{}, func(tx *Tx) error {
		if err := tx.TakeTime(ctx); err != nil {
			return err
		}
		if err := tx.writeManifest(ctx, archive); err != nil {
			return err
		}
		for _, table := range tables {
			if err := tx.copyOut(ctx, archive, table, table); err != nil {
				return err
			}
		}
		return tx.copyOut(ctx, archive, jobsFile, `(SELECT `+jobColumns+` FROM river_job WHERE finalized_at IS NULL)`)
	})
	if err != nil {
		return failed("back up", err)
	}
	return archive.Close()
}

const selectFormat = `SELECT max(version_id) FROM goose_db_version`

func (tx *Tx) writeManifest(ctx context.Context, archive *zip.Writer) error {
	m := manifest{Made: time.Now().UTC()}
	if err := tx.conn.QueryRow(ctx, selectFormat).Scan(&m.Format); err != nil {
		return err
	}
	w, err := archive.Create(manifestFile)
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(m)
}

func (tx *Tx) copyOut(ctx context.Context, archive *zip.Writer, name, source string) error {
	w, err := archive.Create(name)
	if err != nil {
		return err
	}
	_, err = tx.conn.PgConn().CopyTo(ctx, w, `COPY `+source+` TO STDOUT`)
	return err
}

// Restore loads a backup into a database that holds no records, all or nothing.
// Opening the database afterwards brings an older format up to date.
func Restore(ctx context.Context, url string, backup *zip.Reader) error {
	var m manifest
	file, err := backup.Open(manifestFile)
	if err != nil || json.NewDecoder(file).Decode(&m) != nil || m.Format < 1 {
		return errors.New("this is not a file that dispatchbot backup wrote")
	}
	pool, err := connect(ctx, url)
	if err != nil {
		return err
	}
	defer pool.Close()
	if err := migrate(ctx, pool, m.Format); err != nil {
		return err
	}
	return failed("restore", pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		if err := claimEmpty(ctx, tx, m.Format); err != nil {
			return err
		}
		if err := loadTables(ctx, tx, backup); err != nil {
			return fmt.Errorf("the backup is damaged, and nothing was restored: %w", err)
		}
		if err := checkRestored(ctx, tx); err != nil {
			return err
		}
		_, err := tx.Exec(ctx, `
			SELECT setval(`+postSequence+`,
				coalesce(max(greatest(id, (to_json(p) ->> 'revised')::bigint)), 0) + 1, false)
			FROM posts p`) // an older format has no such column
		return err
	}))
}

// checkRestored fails if what has been loaded does not verify.
func checkRestored(ctx context.Context, tx pgx.Tx) error {
	findings, err := (&Tx{db: tx, conn: tx.Conn()}).verify(ctx, func(logbook.Head) {})
	for _, f := range findings {
		if f.Problem != "" {
			return fmt.Errorf("the backup does not verify, and nothing was restored: %s: %s", f.Chain, f.Problem)
		}
	}
	return err
}

// IsBackup tells a backup from other archives.
func IsBackup(archive *zip.Reader) bool {
	_, err := fs.Stat(archive, jobsFile)
	return err == nil
}

// claimEmpty locks a database that is in a format and holds no records.
func claimEmpty(ctx context.Context, tx pgx.Tx, format int64) error {
	_, err := tx.Exec(ctx, `LOCK TABLE chains`)
	if err != nil {
		return err
	}
	var empty bool
	err = tx.QueryRow(ctx, `SELECT NOT EXISTS (SELECT FROM chains) AND (`+selectFormat+`) = $1`, format).Scan(&empty)
	if err == nil && !empty {
		return errors.New("the database is not empty, and nothing is ever overwritten: " +
			"give a new --data folder or DATABASE_URL")
	}
	return err
}

func loadTables(ctx context.Context, tx pgx.Tx, backup *zip.Reader) error {
	if _, err := tx.Exec(ctx, `SET CONSTRAINTS ALL IMMEDIATE`); err != nil {
		return err
	}
	for _, table := range tables {
		var exists bool
		if err := tx.QueryRow(ctx, `SELECT to_regclass($1) IS NOT NULL`, table).Scan(&exists); err != nil {
			return err
		}
		if !exists {
			continue // it came with a later format
		}
		if slices.Contains(bookkeeping, table) {
			if _, err := tx.Exec(ctx, `DELETE FROM `+table); err != nil {
				return err
			}
		}
		if err := copyIn(ctx, tx, backup, table, table); err != nil {
			return err
		}
	}
	return copyIn(ctx, tx, backup, jobsFile, `river_job (`+jobColumns+`)`)
}

func copyIn(ctx context.Context, tx pgx.Tx, backup *zip.Reader, name, target string) error {
	file, err := backup.Open(name)
	if err != nil {
		return err
	}
	_, err = tx.Conn().PgConn().CopyFrom(ctx, file, `COPY `+target+` FROM STDIN`)
	return err
}

// Changes returns a number that grows with every entry in every chain.
func (s *Store) Changes(ctx context.Context) (n int64, err error) {
	err = s.pool.QueryRow(ctx, `SELECT coalesce(sum(seq), 0) FROM chains`).Scan(&n)
	return n, failed("count entries", err)
}
