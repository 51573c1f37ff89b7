package storage

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// tracked is a request that a transaction may alter, beside what held for it when it was last read or recorded.
type tracked struct {
	request   *order.Request
	number    order.Number
	revision  int
	handler   chat.Person
	liveUntil time.Time
	watched   bool
	before    *order.Request // the whole of it, never altered; nil unless the book is to be remembered
}

func tracking(r *order.Request) *tracked {
	return &tracked{r, r.Number, r.Revision, r.Handler, liveTime(r), r.Watched(), nil}
}

// SubjectOf is what a request's entries are about.
func SubjectOf(n order.Number) logbook.Subject { return logbook.Request.Of(n.String()) }

// track returns the book's record of a request, which it starts for a new one.
func (b *Book) track(r *order.Request) *tracked {
	t, ok := b.requests[r.Number]
	if !ok {
		t = &tracked{request: r}
		b.requests[r.Number] = t
		if b.hasFamily(r.Number) {
			b.states[SubjectOf(r.Number)] = nil // so it is known to be new
		}
		if last, known := b.issued[r.Number.Letter()]; known && !b.Incident.Reserved(r.Number) {
			b.issued[r.Number.Letter()] = max(last, r.Number.Serial())
		}
		family := b.families[r.Number.Root()]
		at, _ := slices.BinarySearchFunc(family, r, order.ByNumber)
		b.families[r.Number.Root()] = slices.Insert(family, at, r)
	}
	return t
}

// hasFamily reports whether the family of a request has been read whole.
func (b *Book) hasFamily(n order.Number) bool {
	_, fetched := b.families[n.Root()]
	return fetched || b.readAll
}

func (b *Book) scanRequest(row pgx.CollectableRow) (*order.Request, error) {
	var state []byte
	r := &order.Request{}
	if err := row.Scan(&state); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(state, r); err != nil {
		return nil, err
	}
	return b.admit(r, state).request, nil
}

// admit tracks a request that has been read, unless the book has it already.
func (b *Book) admit(r *order.Request, state []byte) *tracked {
	if _, ok := b.requests[r.Number]; !ok {
		b.states[SubjectOf(r.Number)] = state
		b.requests[r.Number] = tracking(r)
	}
	return b.requests[r.Number]
}

// Fetch reads the families of the given requests, so that Request and Family can answer for them.
func (b *Book) Fetch(ctx context.Context, numbers ...order.Number) error {
	batch := &pgx.Batch{}
	b.queueFetch(batch, numbers)
	if batch.Len() == 0 {
		return nil
	}
	return failed("read requests", b.tx.db.SendBatch(ctx, batch).Close())
}

func (b *Book) queueFetch(batch *pgx.Batch, numbers []order.Number) {
	serials := map[order.Letter][]int{}
	for _, n := range numbers {
		if b.hasFamily(n) {
			continue
		}
		if b.families[n.Root()] = nil; !b.recallFamily(n.Root()) {
			serials[n.Letter()] = append(serials[n.Letter()], n.Serial())
		}
	}
	collect := func(rows pgx.Rows) error {
		requests, err := pgx.CollectRows(rows, b.scanRequest)
		slices.SortFunc(requests, order.ByNumber)
		for _, r := range requests {
			b.families[r.Number.Root()] = append(b.families[r.Number.Root()], r)
		}
		return err
	}
	const ofLetter = `SELECT state FROM requests WHERE chain = $1 AND letter = $2 AND `
	for letter, serials := range serials {
		if len(serials) == 1 { // the usual case, which PostgreSQL need not plan anew each time
			batch.Queue(ofLetter+`serial = $3`, string(b.Chain), string(letter), serials[0]).Query(collect)
		} else {
			batch.Queue(ofLetter+`serial = ANY ($3)`, string(b.Chain), string(letter), serials).Query(collect)
		}
	}
}

// Request returns a request that has been fetched, if it exists.
func (b *Book) Request(n order.Number) (*order.Request, bool) {
	if t, ok := b.requests[n]; ok {
		return t.request, true
	}
	return nil, false
}

// Subordinates returns all that are under a request that has been fetched, in order.
func (b *Book) Subordinates(n order.Number) []*order.Request {
	return list.Filter(b.families[n.Root()], func(r *order.Request) bool { return r.Number.Under(n) })
}

// Before returns a request as it was last read or recorded.
func (b *Book) Before(r *order.Request) *order.Request { return b.recorded(r.Number).Clone() }

// recorded is Before, shared.
func (b *Book) recorded(n order.Number) *order.Request {
	if t, ok := b.requests[n]; ok && t.before != nil {
		return t.before
	}
	before := &order.Request{}
	if state := b.states[SubjectOf(n)]; state != nil {
		b.fail(json.Unmarshal(state, before))
	}
	return before
}

func (b *Book) selectRequests(ctx context.Context, where string, args ...any) ([]*order.Request, error) {
	requests, err := all(ctx, b.tx.db, "list requests", b.scanRequest,
		`SELECT state FROM requests WHERE chain = $1 AND `+where, append([]any{string(b.Chain)}, args...)...)
	slices.SortFunc(requests, order.ByNumber)
	return requests, err
}

// All returns every request, in order.
func (b *Book) All(ctx context.Context) ([]*order.Request, error) {
	requests, err := b.selectRequests(ctx, `true`)
	b.readAll = true
	clear(b.families)
	for _, r := range requests {
		b.families[r.Number.Root()] = append(b.families[r.Number.Root()], r)
	}
	return requests, err
}

// Live returns the requests that are unfinished, owe something, or are still on their way; and,
// if asked, all that can raise an alert. Its cost does not grow with the number of closed ones.
func (b *Book) Live(ctx context.Context, withWatched bool) ([]*order.Request, error) {
	where := `live_until > 'epoch' AND live_until > $2 AND (live_until > $3 OR state ->> 'status' = $4)`
	if withWatched {
		where = `(watched OR ` + where + `)`
	}
	return b.selectRequests(ctx, where, b.tx.Now.Add(-order.ArrivalPresumed), b.tx.Now, string(order.Filled))
}

// Watched returns the requests that can raise an alert.
func (b *Book) Watched(ctx context.Context) ([]*order.Request, error) {
	return b.selectRequests(ctx, `watched`)
}

// WithStatus returns the requests in any of the given states.
func (b *Book) WithStatus(ctx context.Context, statuses ...order.Status) ([]*order.Request, error) {
	return b.selectRequests(ctx, `state ->> 'status' = ANY ($2)`, words.Strings(statuses))
}

// Holding is a request that a resource is assigned to.
type Holding struct {
	Incident string // its name
	Chain    logbook.Chain
	Number   string
}

// Holdings returns up to two requests, other than supplies, on any open incident, that a resource is assigned to.
func (tx *Tx) Holdings(ctx context.Context, resource string) ([]Holding, error) {
	return all(ctx, tx.db, "find a resource", pgx.RowToStructByPos[Holding], `
		SELECT name, chain, number FROM incidents JOIN requests USING (chain)
		WHERE assigned = lower($1) AND letter <> $2 AND open
		ORDER BY chain, serial LIMIT 2`, resource, string(order.Supply))
}

var putRequests = newBulk(
	`chain text, letter text, serial int, number text, live_until timestamptz, watched bool, state json`, 4, `
	INSERT INTO requests (chain, letter, serial, number, live_until, watched, state) SELECT * FROM given
	ON CONFLICT (chain, letter, serial, number)
	DO UPDATE SET live_until = excluded.live_until, watched = excluded.watched, state = excluded.state`)

func (b *Book) queueRequest(r *tracked) {
	b.tx.writes.put(putRequests, string(b.Chain), string(r.number.Letter()), r.number.Serial(), r.number.String(),
		r.liveUntil, r.watched, b.states[SubjectOf(r.number)])
}

func liveTime(r *order.Request) time.Time {
	switch {
	case !r.Finished() || r.Owes(false).Any():
		return Forever
	case r.Status == order.Filled && !r.ETA.IsZero():
		return r.ETA.Std()
	case r.Status == order.Filled && r.Imported == "":
		return Forever
	case r.Status == order.Released && !r.ReleaseETA.IsZero():
		return r.ReleaseETA.Std()
	}
	return never
}

// Family returns a root and its subordinates, or ErrNotFound.
func (b *Book) Family(ctx context.Context, root order.Number) ([]*order.Request, error) {
	if err := b.Fetch(ctx, root); err != nil {
		return nil, err
	}
	if len(b.families[root]) == 0 {
		return nil, ErrNotFound
	}
	return slices.Clone(b.families[root]), nil
}

// Latest returns the requests of a letter that have the highest numbers, without their members.
func (b *Book) Latest(ctx context.Context, letter order.Letter, most int) ([]*order.Request, error) {
	return b.selectRequests(ctx, `letter = $2 AND number NOT LIKE '%.%' ORDER BY serial DESC LIMIT $3`,
		string(letter), most)
}

// Order returns the requests that were asked for together, or ErrNotFound.
func (b *Book) Order(ctx context.Context, span order.Range) ([]*order.Request, error) {
	among, err := b.selectRequests(ctx, `letter = $2 AND serial BETWEEN $3 AND $4`,
		string(span.First.Letter()), span.First.Serial(), span.Last.Serial())
	requests := list.Filter(among, func(r *order.Request) bool { return r.Order == span })
	if err == nil && len(requests) == 0 {
		return nil, ErrNotFound
	}
	return requests, err
}
