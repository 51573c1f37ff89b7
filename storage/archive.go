package storage

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// Archive returns every request and the whole chain, as they are stored, to be written out.
// They take less memory than those of All and Log: the requests cannot be saved, and the entries are lean.
func (b *Book) Archive(ctx context.Context) ([]*order.Request, []logbook.Entry, error) {
	requests, err := all(ctx, b.tx.db, "list requests", pgx.RowToAddrOf[order.Request],
		`SELECT state FROM requests WHERE chain = $1`, string(b.Chain))
	if err != nil {
		return nil, nil, err
	}
	slices.SortFunc(requests, order.ByNumber)
	scanLean := func(row pgx.CollectableRow) (logbook.Entry, error) {
		e, err := scanEntry(row)
		return e.Lean(), err
	}
	log, err := all(ctx, b.tx.db, "read the log", scanLean, selectEntries+`true ORDER BY seq`, string(b.Chain))
	return requests, log, err
}
