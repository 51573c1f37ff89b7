package storage

import (
	"cmp"
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Post is a message for one purpose of an incident: for its channel on every platform, and its addresses.
type Post struct {
	ID       int64
	Topic    message.Topic
	Purpose  incident.Purpose
	At       time.Time
	Message  message.Message // whole, before it is fitted to a channel
	Alert    *order.Alert    // if it is an alert or an escalation
	Reported order.Reported  // if it is a list or a briefing
	Live     time.Time       // until when it is kept true
	Revised  bool

	Incident incident.Incident // as it is now, so that a channel bound since then is used
}

const (
	postSequence = `pg_get_serial_sequence('posts', 'id')`
	queuePost    = `
		INSERT INTO river_job (kind, queue, max_attempts, args)
		SELECT 'post', 'posts_' || platform, ` + maxAttempts + `, jsonb_build_object('platform', platform, 'post', id)
		FROM post, unnest($1::text[]) AS platform`
	// Each address has a job of its own, so that one which is refused holds up no other.
	queueLetters = `
		INSERT INTO river_job (kind, queue, max_attempts, args)
		SELECT 'post', 'posts_' || $1, ` + maxAttempts + `,
			jsonb_build_object('platform', $1::text, 'post', currval(` + postSequence + `), 'to', address)
		FROM unnest($2::text[]) AS address`
	postColumns = `id, topic, purpose, at, message, alert, reported, live_until, revised IS NOT NULL, state`
	selectPosts = `SELECT ` + postColumns + ` FROM posts JOIN incidents USING (chain) WHERE `
)

// Post queues a post for delivery once the transaction commits.
func (b *Book) Post(p Post) {
	b.tx.writes.Queue(`
		WITH post AS (
			INSERT INTO posts (chain, topic, purpose, at, message, alert, reported, live_until)
			VALUES ($2, $3, $4, $5, $6, $7, $8, $9) RETURNING id)`+queuePost,
		b.remotePlatforms(), string(b.Chain), string(p.Topic), string(p.Purpose), b.tx.Now,
		p.Message, p.Alert, p.Reported, cmp.Or(p.Live, never))
	if addresses := b.Incident.Addresses(p.Purpose); len(addresses) > 0 {
		b.tx.writes.Queue(queueLetters, string(chat.Mail), words.Strings(addresses))
	}
}

// Revise changes a post, and queues the change for wherever it was delivered.
func (b *Book) Revise(p Post) {
	b.tx.writes.Queue(`
		WITH post AS (
			UPDATE posts SET message = $3, alert = $4, live_until = $5, revised = nextval(`+postSequence+`)
			WHERE id = $2 RETURNING id)`+queuePost,
		b.remotePlatforms(), p.ID, p.Message, p.Alert, p.Live)
}

// Post returns one post, or ErrNotFound.
func (s *Store) Post(ctx context.Context, id int64) (Post, error) {
	rows, _ := s.pool.Query(ctx, selectPosts+`id = $1`, id)
	post, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[Post])
	return post, failed("read a post", err)
}

func (b *Book) selectPosts(ctx context.Context, where string, args ...any) ([]Post, error) {
	return all(ctx, b.tx.db, "list posts", pgx.RowToStructByPos[Post],
		selectPosts+`chain = $1 AND `+where, append([]any{string(b.Chain)}, args...)...)
}

// Posts returns an incident's posts on some topics, oldest first.
func (b *Book) Posts(ctx context.Context, topics ...message.Topic) ([]Post, error) {
	return b.selectPosts(ctx, `topic = ANY ($2) ORDER BY id`, words.Strings(topics))
}

// PostsSince returns the incident's posts that were made from a time on, or may have changed since.
func (b *Book) PostsSince(ctx context.Context, since time.Time) ([]Post, error) {
	return b.selectPosts(ctx, `(at >= $2 OR revised IS NOT NULL) ORDER BY id`, since)
}

// LivePosts returns the posts that are still kept true, oldest first.
func (b *Book) LivePosts(ctx context.Context) ([]Post, error) {
	return b.selectPosts(ctx, `live_until > 'epoch' AND live_until > $2 ORDER BY id`, b.tx.Now)
}

// LastPost returns the last post on a topic that was made by a time, or the zero Post.
func (b *Book) LastPost(ctx context.Context, topic message.Topic, by time.Time) (Post, error) {
	posts, err := b.selectPosts(ctx, `topic = $2 AND at <= $3 ORDER BY id DESC LIMIT 1`, string(topic), by)
	if len(posts) == 0 {
		return Post{}, err
	}
	return posts[0], err
}

// PostByID returns one of the incident's posts, or ErrNotFound.
func (b *Book) PostByID(ctx context.Context, id int64) (Post, error) {
	posts, err := b.selectPosts(ctx, `id = $2`, id)
	if len(posts) == 0 {
		return Post{}, cmp.Or(err, ErrNotFound)
	}
	return posts[0], err
}
