package storage

import (
	"context"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Feed keeps one incident's cards on one platform in step with its log.
//
// An action only makes sure that the feed has a job. The job reads the log from
// where it left off, marks the cards that changed, and draws them. It retires
// under the chain's lock, so a change is either seen by it or starts the next.
type Feed struct {
	store    *Store
	Chain    logbook.Chain
	Platform chat.Platform
}

// Card is where a request's card is, and how much of the log it shows.
type Card struct {
	Request   string // "C-4", or "C-1..C-20" for an order's card
	Channel   string
	MessageID chat.MessageID // empty until it is posted
	Edition   int
	Drawn     string
	Threaded  int64
	Threading int64
}

// Need is the next thing that a stale card is waiting for. A platform may limit each apart from the others.
//
// The stale column holds the entry since which a card has waited. It is negated once
// the card itself is drawn and only its thread is behind, until the request next changes.
type Need string

// What a card may need.
const (
	NeedsPosting Need = "posting"
	NeedsEditing Need = "editing"
	NeedsThread  Need = "thread"  // it is drawn, and its thread has not been started
	NeedsEntries Need = "entries" // it is drawn, and its thread is behind
)

// StaleCard is a card that is behind the log.
type StaleCard struct {
	Card
	Need Need
}

// Feed returns an incident's feed on a platform.
func (s *Store) Feed(chain logbook.Chain, platform chat.Platform) Feed {
	return Feed{s, chain, platform}
}

// Feeds returns the feeds of a platform that are behind their logs.
func (s *Store) Feeds(ctx context.Context, platform chat.Platform) ([]Feed, error) {
	return all(ctx, s.pool, "list feeds", func(row pgx.CollectableRow) (Feed, error) {
		f := s.Feed("", platform)
		return f, row.Scan(&f.Chain)
	}, `SELECT chain FROM feeds JOIN chains USING (chain) WHERE platform = $1 AND seen < seq ORDER BY chain`,
		string(platform))
}

// remotePlatforms names the platforms that the incident's posts and cards are sent to, by jobs.
func (b *Book) remotePlatforms() []string {
	return words.Strings(list.Filter(b.Incident.Platforms(), func(p chat.Platform) bool { return !p.Local() }))
}

// putCardJobs gives each feed a job, unless it has one.
var putCardJobs = newBulk(`chain text, platform text`, 2, `
	WITH due AS (
		UPDATE feeds f SET queued = true, job = job + 1
		FROM given WHERE f.chain = given.chain AND f.platform = given.platform AND NOT queued
		RETURNING f.chain, f.platform, job)
	INSERT INTO river_job (kind, queue, max_attempts, args)
	SELECT 'cards', 'cards_' || platform, `+maxAttempts+`,
		jsonb_build_object('platform', platform, 'chain', chain, 'number', job)
	FROM due`)

func (b *Book) queueCardJobs() {
	for _, platform := range b.remotePlatforms() {
		b.tx.writes.put(putCardJobs, string(b.Chain), platform)
	}
}

// workedBy reports whether a job is the feed's present one. A job that retired
// just before its bot died is run again, and must not draw beside its successor.
func (f Feed) workedBy(ctx context.Context, job int64) (present bool, err error) {
	err = f.store.pool.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM feeds WHERE chain = $1 AND platform = $2 AND queued AND job = $3)`,
		string(f.Chain), string(f.Platform), job).Scan(&present)
	return present, failed("check a feed's job", err)
}

// Stale marks the cards of the requests that have changed, and returns those that have
// waited longest, for each desk and each need. New cards come first, then edits, and then threads.
//
// What a file brought gets no card until someone touches it, and a large order's
// requests have none but the order's until they go their own way. A change to the
// header or the channels redraws the cards of unfinished requests.
func (f Feed) Stale(ctx context.Context) ([]StaleCard, error) {
	err := f.store.exec(ctx, "mark cards", `
		WITH span AS (
			SELECT seen, seq AS head FROM feeds JOIN chains USING (chain)
			WHERE chain = $1 AND platform = $2 AND seen < seq
		), moved AS (
			UPDATE feeds SET seen = head FROM span WHERE chain = $1 AND platform = $2
		), fresh AS (
			SELECT subject, action, seq FROM entries
			WHERE chain = $1 AND seq > (SELECT seen FROM span) AND seq <= (SELECT head FROM span)
		), touched AS (
			SELECT split_part(substr(subject, 9), '.', 1) AS request, min(seq) AS seq,
				bool_or(action <> ALL ($3)) AS wanted, subject LIKE '%.%' AS member
			FROM fresh WHERE subject LIKE 'request:%' GROUP BY subject
			UNION ALL
			SELECT number, (SELECT head FROM span), state -> 'from_file' IS NULL, false FROM requests
			WHERE EXISTS (SELECT FROM fresh WHERE action = ANY ($4))
				AND chain = $1 AND live_until > 'epoch' AND number NOT LIKE '%.%'
		), roots AS (
			SELECT t.*, state -> 'shares_card' IS NOT NULL AS shares,
				(state #>> '{order,first}') || '..' || (state #>> '{order,last}') AS its_order
			FROM touched t, LATERAL (
				SELECT state::jsonb FROM requests
				WHERE chain = $1 AND letter = left(request, 1) AND serial = substr(request, 3)::int AND number = request
				LIMIT 1) AS root
		), carded AS (
			SELECT request, seq, wanted AND (member OR NOT shares) AS wanted FROM roots
			UNION ALL
			SELECT its_order, seq, wanted AND shares FROM roots WHERE its_order IS NOT NULL
		)
		INSERT INTO cards (chain, platform, request, stale)
		SELECT $1, $2, request, min(seq) FROM carded t GROUP BY request
		HAVING bool_or(wanted)
			OR EXISTS (SELECT FROM cards c WHERE c.chain = $1 AND c.platform = $2 AND c.request = t.request)
		ON CONFLICT (chain, platform, request) DO UPDATE SET stale = excluded.stale
		WHERE cards.stale IS NULL OR cards.stale < 0`,
		string(f.Chain), string(f.Platform), words.Strings(logbook.Cardless), words.Strings(logbook.Redrawing))
	if err != nil {
		return nil, err
	}
	return all(ctx, f.store.pool, "list stale cards", pgx.RowToStructByPos[StaleCard], `
		WITH waiting AS (
			SELECT *, CASE
				WHEN message_id = '' THEN 'posting'
				WHEN stale > 0 OR drawn = '' THEN 'editing'
				WHEN threaded = 0 THEN 'thread'
				ELSE 'entries' END AS need
			FROM cards WHERE chain = $1 AND platform = $2 AND stale IS NOT NULL
		), queued AS (
			SELECT *, row_number() OVER (
				PARTITION BY left(request, 1), need ORDER BY abs(stale), length(request), request) AS place
			FROM waiting
		)
		SELECT request, channel, message_id, edition, drawn, threaded, threading, need FROM queued WHERE place <= 25
		ORDER BY need <> 'posting', need <> 'editing', abs(stale), length(request), request`,
		string(f.Chain), string(f.Platform))
}

// OweThread notes that a stale card is drawn, and waits only for its thread.
func (f Feed) OweThread(ctx context.Context, c Card) error {
	return f.store.exec(ctx, "put off a thread",
		`UPDATE cards SET stale = -stale WHERE chain = $1 AND platform = $2 AND request = $3 AND stale > 0`,
		string(f.Chain), string(f.Platform), c.Request)
}

// Save stores a card's progress. Once it is fresh, it is no longer among the stale.
func (f Feed) Save(ctx context.Context, c Card, fresh bool) error {
	return f.store.exec(ctx, "save a card", `
		WITH thread AS (
			INSERT INTO threads (platform, message_id, channel, chain, request)
			SELECT $2, $5, $4, $1, $3 WHERE $5 <> '' ON CONFLICT DO NOTHING)
		UPDATE cards SET channel = $4, message_id = $5, edition = $6, drawn = $7, threaded = $8, threading = $9,
			stale = CASE WHEN $10 THEN NULL ELSE stale END
		WHERE chain = $1 AND platform = $2 AND request = $3`,
		string(f.Chain), string(f.Platform), c.Request, c.Channel, string(c.MessageID),
		c.Edition, c.Drawn, c.Threaded, c.Threading, fresh)
}

// Retire ends the feed's job if it has caught up, and reports whether it has.
func (f Feed) Retire(ctx context.Context) (retired bool, err error) {
	batch := &pgx.Batch{} // which is one transaction
	queueWaitLocks(batch, f.Chain)
	batch.Queue(`
		WITH idle AS (
			UPDATE feeds SET queued = false
			WHERE chain = $1 AND platform = $2 AND seen = (SELECT seq FROM chains WHERE chain = $1)
				AND NOT EXISTS (SELECT FROM cards WHERE chain = $1 AND platform = $2 AND stale IS NOT NULL)
			RETURNING 1)
		SELECT EXISTS (SELECT FROM idle)`, string(f.Chain), string(f.Platform),
	).QueryRow(func(row pgx.Row) error { return row.Scan(&retired) })
	err = f.store.pool.SendBatch(ctx, batch).Close()
	return retired, failed("retire a feed", err)
}

// CardsOf returns the card that each of some requests is on, where it has been posted: its own, or else its order's.
func (f Feed) CardsOf(ctx context.Context, numbers order.Numbers) (map[order.Number]Card, error) {
	names := make([]string, len(numbers))
	for i, n := range numbers {
		names[i] = n.Root().String()
	}
	cards, err := all(ctx, f.store.pool, "find cards", pgx.RowToStructByPos[Card], `
		SELECT request, channel, message_id, edition, drawn, threaded, threading FROM cards
		WHERE chain = $1 AND platform = $2 AND message_id <> '' AND (request = ANY ($3) OR request LIKE '%..%')
		ORDER BY request NOT LIKE '%..%'`, string(f.Chain), string(f.Platform), names)

	found := map[order.Number]Card{}
	for _, card := range cards {
		covers, _ := order.ParseRange(card.Request) // then it covers none
		for _, n := range list.Filter(numbers, covers.Holds) {
			found[n] = card
		}
	}
	return found, err
}
