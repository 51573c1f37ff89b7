package storage

import (
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
)

// row is one row of a bulk statement, in the order of its columns.
type row []any

// bulk is a statement that takes any number of rows, and costs little more for many than for one.
type bulk struct {
	one, many string
	key       int // how many of the first columns tell rows apart, if a later row replaces an earlier
}

const widestKey = 4

// newBulk makes a statement from SQL that reads its rows from "given", which has some columns: "chain text, seq int".
func newBulk(columns string, key int, sql string) *bulk {
	var names, values, arrays []string
	for i, column := range strings.Split(columns, ",") {
		name, kind, _ := strings.Cut(strings.TrimSpace(column), " ")
		names = append(names, name)
		values = append(values, fmt.Sprintf("$%d::%s", i+1, kind))
		arrays = append(arrays, fmt.Sprintf("$%d::%s[]", i+1, kind))
	}
	from := func(source string, parameters []string) string {
		given := fmt.Sprintf(source+" AS given (%s)", strings.Join(parameters, ", "), strings.Join(names, ", "))
		return strings.Replace(sql, "FROM given", "FROM "+given, 1)
	}
	return &bulk{one: from("(VALUES (%s))", values), many: from("unnest(%s)", arrays), key: key}
}

// queue adds the statement to a batch, if it has any rows.
func (b *bulk) queue(batch *pgx.Batch, rows []row) {
	switch rows = b.latest(rows); len(rows) {
	case 0:
	case 1: // the usual case, which is cheaper without arrays
		batch.Queue(b.one, rows[0]...)
	default:
		columns := make([]any, len(rows[0]))
		for c := range columns {
			column := make([]any, len(rows))
			for r := range rows {
				column[r] = rows[r][c]
			}
			columns[c] = column
		}
		batch.Queue(b.many, columns...)
	}
}

// latest returns the last of the rows that have each key.
func (b *bulk) latest(rows []row) []row {
	if b.key == 0 || len(rows) < 2 {
		return rows
	}
	places := map[[widestKey]any]int{}
	var kept []row
	for _, r := range rows {
		var key [widestKey]any
		copy(key[:], r[:b.key])
		if at, seen := places[key]; seen {
			kept[at] = r
		} else {
			places[key] = len(kept)
			kept = append(kept, r)
		}
	}
	return kept
}

// everydayWrites are those that nearly every action makes. They are sent in this order, after any others.
var everydayWrites = []*bulk{putEntries, putRequests, putHeads, putRepeats, putCardJobs}

// planOnce keeps PostgreSQL from planning each statement on arrays anew.
const planOnce = `SET LOCAL plan_cache_mode = force_generic_plan`

// writes are held back until a commit.
type writes struct {
	pgx.Batch
	rows map[*bulk][]row
}

func newWrites() *writes { return &writes{rows: map[*bulk][]row{}} }

func (w *writes) put(statement *bulk, values ...any) {
	w.rows[statement] = append(w.rows[statement], values)
}

// add takes in the writes of a later action.
func (w *writes) add(later *writes) {
	w.QueuedQueries = append(w.QueuedQueries, later.QueuedQueries...)
	for statement, rows := range later.rows {
		w.rows[statement] = append(w.rows[statement], rows...)
	}
}

// queueAll adds all of the writes to a batch.
func (w *writes) queueAll(batch *pgx.Batch) *pgx.Batch {
	batch.QueuedQueries = append(batch.QueuedQueries, w.QueuedQueries...)
	if len(w.rows[putEntries]) > 1 {
		batch.Queue(planOnce)
	}
	for _, statement := range everydayWrites {
		statement.queue(batch, w.rows[statement])
	}
	return batch
}
