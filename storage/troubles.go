package storage

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// TroubleKind is a way in which an installation can go wrong while it still answers.
type TroubleKind string

// The kinds of trouble.
const (
	BackupFailed  TroubleKind = "backup"
	DiskLow       TroubleKind = "disk"
	ClockJumped   TroubleKind = "clock"
	DatabaseUnfit TroubleKind = "database"
	SecondInstall TroubleKind = "second_install"
	WasAway       TroubleKind = "away"
)

// TroubleKinds lists them all.
var TroubleKinds = []TroubleKind{BackupFailed, DiskLow, ClockJumped, DatabaseUnfit, SecondInstall, WasAway}

// Trouble is something wrong with the installation.
type Trouble struct {
	Kind TroubleKind
	Text string // with its remedy. It names no incident, address or path, so it can be shown to anyone
}

// NoteTrouble keeps a trouble for a while, and reports whether it is news.
func (tx *Tx) NoteTrouble(ctx context.Context, t Trouble, life time.Duration) (news bool, err error) {
	return tx.attempt(ctx, "note a trouble", `
		WITH known AS (SELECT FROM troubles WHERE kind = $1 AND text = $2 AND until > now())
		INSERT INTO troubles VALUES ($1, $2, now() + $3::interval)
		ON CONFLICT (kind) DO UPDATE SET text = $2, until = excluded.until
		RETURNING NOT EXISTS (SELECT FROM known)`, string(t.Kind), t.Text, life)
}

// EndTrouble forgets a trouble, if there was one.
func (s *Store) EndTrouble(ctx context.Context, kind TroubleKind) error {
	return s.exec(ctx, "end a trouble", `DELETE FROM troubles WHERE kind = $1`, string(kind))
}

// Troubles lists those that last.
func (s *Store) Troubles(ctx context.Context) ([]Trouble, error) {
	return all(ctx, s.pool, "list troubles", pgx.RowToStructByPos[Trouble],
		`SELECT kind, text FROM troubles WHERE until > now() ORDER BY kind`)
}

// Presence is what a replica learns as it checks in.
type Presence struct {
	Away     time.Duration // since any replica could last hear chat; zero if none ever could
	Replicas int           // that have checked in lately, this one among them
}

// CheckIn notes that a replica is running, and whether it can hear chat.
func (s *Store) CheckIn(ctx context.Context, replica string, connected bool) (p Presence, err error) {
	err = s.pool.QueryRow(ctx, `
		WITH mine AS (
			INSERT INTO replicas VALUES ($1, now(), CASE WHEN $2 THEN now() END)
			ON CONFLICT (id) DO UPDATE SET seen = now(), connected = coalesce(excluded.connected, replicas.connected))
		SELECT coalesce(now() - max(connected), '0'),
			1 + count(*) FILTER (WHERE id <> $1 AND seen > now() - interval '2 minutes')
		FROM replicas`, replica, connected).Scan(&p.Away, &p.Replicas)
	return p, failed("check in", err)
}
