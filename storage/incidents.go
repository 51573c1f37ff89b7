package storage

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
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
	return all(ctx, tx.conn, "list incidents", pgx.RowToStructByPos[IncidentSummary],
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

// queueSpeaker adds to a batch the reading of what any person's action needs to know.
func (tx *Tx) queueSpeaker(batch *pgx.Batch, origin Origin) {
	batch.Queue(`
		SELECT (SELECT state FROM records WHERE chain = $1 AND subject = $2), NOT EXISTS (SELECT FROM catalog),
			array_agg(chain), array_agg(name), array_agg(open), array_agg($3 = ANY (channels))
		FROM incidents WHERE open OR $3 = ANY (channels)`,
		string(logbook.Office), string(MemberSubject(origin.Person)), origin.Channel.Key(),
	).QueryRow(func(row pgx.Row) error {
		var member []byte
		var chains, names []string
		var open, here []bool
		if err := row.Scan(&member, &tx.unlisted, &chains, &names, &open, &here); err != nil {
			return err
		}
		for i, chain := range chains {
			inc := IncidentSummary{logbook.Chain(chain), names[i], open[i]}
			if here[i] {
				tx.Here = append(tx.Here, inc)
			}
			if inc.Open {
				tx.Open = append(tx.Open, inc)
			}
		}
		slices.SortFunc(tx.Here, byChain)
		slices.SortFunc(tx.Open, byChain)
		if member == nil {
			return nil
		}
		return json.Unmarshal(member, &tx.Member)
	})
}

func byChain(a, b IncidentSummary) int { return cmp.Compare(a.Chain, b.Chain) }

// MemberSubject is what the office's entries about a person are about.
func MemberSubject(id chat.PersonID) logbook.Subject { return logbook.Member.Of(string(id)) }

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
