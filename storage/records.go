package storage

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/logbook"
)

// Load reads a subject that is neither an incident nor a request, so that it
// can be changed with Record. One that does not exist comes back empty.
func Load[T any](ctx context.Context, b *Book, subject logbook.Subject) (state *T, found bool, err error) {
	state = new(T)
	data, ok := b.states[subject]
	if !ok {
		err := b.tx.db.QueryRow(ctx, `SELECT state FROM records WHERE chain = $1 AND subject = $2`,
			string(b.Chain), string(subject)).Scan(&data)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return nil, false, failed("read "+string(subject), err)
		}
		b.states[subject] = data
	}
	if data == nil {
		return state, false, nil
	}
	return state, true, json.Unmarshal(data, state)
}

// List returns a chain's stored subjects of one kind, with shorter names first so that numbers sort as numbers.
// It takes no lock: to change one, Load it.
func List[T any](ctx context.Context, tx *Tx, chain logbook.Chain, kind logbook.Kind) ([]T, error) {
	return all(ctx, tx.db, "list each "+string(kind), pgx.RowTo[T],
		`SELECT state FROM records WHERE chain = $1 AND subject > $2 || ':' AND subject < $2 || ';'
		ORDER BY length(subject), subject`,
		string(chain), string(kind))
}

func (b *Book) queueRecord(subject logbook.Subject) {
	b.tx.writes.Queue(`
		INSERT INTO records (chain, subject, state) VALUES ($1, $2, $3)
		ON CONFLICT (chain, subject) DO UPDATE SET state = excluded.state`,
		string(b.Chain), string(subject), b.states[subject])
}
