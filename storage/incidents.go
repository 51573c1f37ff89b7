package storage

import (
	"context"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
)

// IncidentSummary is enough to choose an incident by.
type IncidentSummary struct {
	Chain logbook.Chain
	Name  string
	Open  bool
}

// Incidents lists every incident, open ones first.
func (tx *Tx) Incidents(ctx context.Context) ([]IncidentSummary, error) {
	return all(ctx, tx.db, "list incidents", pgx.RowToStructByPos[IncidentSummary],
		`SELECT chain, name, open FROM incidents ORDER BY NOT open, chain`)
}

// OpenHeads returns the length of each open incident's chain, which grows with every change.
func (s *Store) OpenHeads(ctx context.Context) (map[logbook.Chain]int64, error) {
	heads := map[logbook.Chain]int64{}
	var chain logbook.Chain
	var seq int64
	rows, _ := s.pool.Query(ctx, `SELECT chain, seq FROM chains JOIN incidents USING (chain) WHERE open`)
	_, err := pgx.ForEachRow(rows, []any{&chain, &seq}, func() error {
		heads[chain] = seq
		return nil
	})
	return heads, failed("read heads", err)
}

func (b *Book) queueIncident() {
	inc := b.Incident
	b.tx.writes.Queue(`
		INSERT INTO incidents (chain, name, open, channels, state) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (chain) DO UPDATE SET name = $2, open = $3, channels = $4, state = $5`,
		string(b.Chain), inc.Name, inc.IsOpen(), channelKeys(inc), b.states[incident.Subject])
	for _, platform := range inc.Platforms() {
		b.tx.writes.Queue(`INSERT INTO feeds (chain, platform, seen) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
			string(b.Chain), string(platform), b.entries[0].Seq-1)
	}
}

func channelKeys(inc *incident.Incident) []string {
	keys := []string{}
	for _, binding := range inc.Bindings {
		keys = append(keys, binding.Channel.Key())
	}
	return keys
}

// OpenIncidents returns the open incidents, whole.
func (s *Store) OpenIncidents(ctx context.Context) ([]incident.Incident, error) {
	return all(ctx, s.pool, "read incidents", pgx.RowTo[incident.Incident],
		`SELECT state FROM incidents WHERE open ORDER BY chain`)
}
