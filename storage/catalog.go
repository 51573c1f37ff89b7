package storage

import (
	"context"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/files/catalog"
)

// ReplaceCatalog puts a list in place of any earlier one of its kind.
func (s *Store) ReplaceCatalog(ctx context.Context, kind catalog.Kind, items []catalog.Item) error {
	return failed("load a catalog", pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `DELETE FROM catalog WHERE kind = $1`, string(kind)); err != nil {
			return err
		}
		rows := pgx.CopyFromSlice(len(items), func(i int) ([]any, error) {
			return []any{string(kind), items[i].Code, items[i].Name, items[i].Zone}, nil
		})
		_, err := tx.CopyFrom(ctx, pgx.Identifier{"catalog"}, []string{"kind", "code", "name", "zone"}, rows)
		return err
	}))
}

// CatalogFrom returns up to n items of a list, starting at a code or just after where it would be.
func (tx *Tx) CatalogFrom(ctx context.Context, kind catalog.Kind, code string, n int) ([]catalog.Item, error) {
	if tx.unlisted {
		return nil, nil
	}
	return all(ctx, tx.db, "read a catalog", pgx.RowToStructByPos[catalog.Item],
		`SELECT code, name, zone FROM catalog WHERE kind = $1 AND code >= $2 ORDER BY code LIMIT $3`,
		string(kind), code, n)
}

// InCatalog reports whether a list has been loaded at all, and whether it has a code.
func (tx *Tx) InCatalog(ctx context.Context, kind catalog.Kind, code string) (loaded, known bool, err error) {
	if tx.unlisted {
		return false, false, nil
	}
	err = tx.db.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM catalog WHERE kind = $1),
			EXISTS (SELECT FROM catalog WHERE kind = $1 AND code = $2)`,
		string(kind), code).Scan(&loaded, &known)
	return loaded, known, failed("read a catalog", err)
}
