package storage

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// verifyListed checks that the columns which commands, lists and alerts select by follow from the states.
func (tx *Tx) verifyListed(ctx context.Context, chain logbook.Chain) (problem string, err error) {
	var name string
	var open bool
	var channels []string
	var header incident.Incident
	const selectHeader = `SELECT name, open, channels, state FROM incidents WHERE chain = $1`
	err = tx.db.QueryRow(ctx, selectHeader, string(chain)).Scan(&name, &open, &channels, &header)
	switch {
	case errors.Is(err, pgx.ErrNoRows): // the office has no header
		return "", nil
	case err != nil:
		return "", failed("read a header", err)
	case open != header.IsOpen():
		return "whether the incident is open was altered", nil
	case name != header.Name || !slices.Equal(channels, channelKeys(&header)):
		return "the name or the channels that the incident is found by were altered", nil
	}
	return tx.verifyRequestsListed(ctx, chain)
}

func (tx *Tx) verifyRequestsListed(ctx context.Context, chain logbook.Chain) (problem string, err error) {
	rows, _ := tx.db.Query(ctx, `
		SELECT letter, serial, live_until, watched, state FROM requests WHERE chain = $1
		ORDER BY letter, serial, number`, string(chain))
	var letter order.Letter
	var serial int
	var liveUntil time.Time
	var watched bool
	var state []byte
	_, err = pgx.ForEachRow(rows, []any{&letter, &serial, &liveUntil, &watched, &state}, func() error {
		var r order.Request
		err := json.Unmarshal(state, &r)
		switch {
		case err != nil || problem != "":
		case letter != r.Number.Letter() || serial != r.Number.Serial():
			problem = r.Number.String() + " was filed under another number"
		case !r.Finished() && liveUntil.Before(Forever), r.Watched() && !watched:
			problem = fmt.Sprintf("%s is %s, and was taken off the lists or the alerts", r.Number, r.Status)
		}
		return err
	})
	return problem, failed("read requests", err)
}
