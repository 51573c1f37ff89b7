package storage

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/schedule"
	"dispatchbot/internal/words"
)

// Post is a message for one of an incident's channels, on every platform where it has one.
type Post struct {
	ID       int64
	Topic    message.Topic
	Purpose  incident.Purpose
	At       time.Time
	Message  message.Message
	Incident incident.Incident // as it is now, so that a channel bound since then is used
}

// Post queues a message for delivery once the transaction commits.
func (b *Book) Post(topic message.Topic, purpose incident.Purpose, m message.Message) {
	data, err := json.Marshal(m)
	b.fail(err)
	platforms := slices.DeleteFunc(b.Incident.Platforms(), func(p chat.Platform) bool { return p == chat.Console })
	b.tx.writes.Queue(`
		WITH post AS (INSERT INTO posts (chain, topic, purpose, at, message) VALUES ($1, $2, $3, $4, $5) RETURNING id)
		INSERT INTO river_job (kind, queue, max_attempts, args)
		SELECT 'post', 'posts_' || platform, `+maxAttempts+`, jsonb_build_object('platform', platform, 'post', id)
		FROM post, unnest($6::text[]) AS platform`,
		string(b.Chain), string(topic), string(purpose), b.tx.Now, data, words.Strings(platforms))
}

const selectPosts = `SELECT id, topic, purpose, at, message, state FROM posts JOIN incidents USING (chain) WHERE `

// Post returns one post, or ErrNotFound.
func (s *Store) Post(ctx context.Context, id int64) (Post, error) {
	rows, _ := s.pool.Query(ctx, selectPosts+`id = $1`, id)
	post, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[Post])
	return post, failed("read a post", err)
}

// Posts returns an incident's posts on some topics, oldest first.
func (b *Book) Posts(ctx context.Context, topics ...message.Topic) ([]Post, error) {
	return all(ctx, b.tx.conn, "list posts", pgx.RowToStructByPos[Post],
		selectPosts+`chain = $1 AND topic = ANY ($2) ORDER BY id`, string(b.Chain), words.Strings(topics))
}

// Tail follows the posts as they are made.
type Tail struct {
	store *Store
	floor int64
	seen  []int64 // ids commit out of order, so the latest are remembered one by one
}

// Tail starts to follow the posts from now.
func (s *Store) Tail(ctx context.Context) (*Tail, error) {
	t := &Tail{store: s, seen: []int64{}}
	return t, failed("find the last post", s.pool.QueryRow(ctx, `SELECT coalesce(max(id), 0) FROM posts`).Scan(&t.floor))
}

// Next returns the posts made since it was last called.
func (t *Tail) Next(ctx context.Context) ([]Post, error) {
	posts, err := all(ctx, t.store.pool, "follow posts", pgx.RowToStructByPos[Post],
		selectPosts+`id > $1 AND id <> ALL ($2) ORDER BY id`, t.floor, t.seen)
	for _, post := range posts {
		t.seen = append(t.seen, post.ID)
	}
	if extra := len(t.seen) - 200; extra > 0 {
		slices.Sort(t.seen)
		t.floor, t.seen = t.seen[extra-1], t.seen[extra:]
	}
	return posts, err
}

// Mark is the latest slot of a schedule that has posted.
type Mark struct {
	At  time.Time
	Seq int64 // the length of the chain then
}

// Mark returns the latest slot of a topic, or the zero Mark.
func (b *Book) Mark(ctx context.Context, topic message.Topic) (Mark, error) {
	var m Mark
	err := b.tx.conn.QueryRow(ctx, `SELECT at, seq FROM slots WHERE chain = $1 AND topic = $2 ORDER BY at DESC LIMIT 1`,
		string(b.Chain), string(topic)).Scan(&m.At, &m.Seq)
	if errors.Is(err, pgx.ErrNoRows) {
		return Mark{}, nil
	}
	return m, failed("read the last slot", err)
}

// Claim takes a slot, and reports whether it was still to be taken.
func (b *Book) Claim(ctx context.Context, topic message.Topic, slot schedule.Slot) (bool, error) {
	// A wall time comes round again only when the incident's zone is changed.
	var fresh bool
	err := b.tx.conn.QueryRow(ctx, `
		INSERT INTO slots (chain, topic, wall, at, seq) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (chain, topic, wall) DO UPDATE SET at = excluded.at RETURNING xmax = 0`,
		string(b.Chain), string(topic), slot.Wall, slot.At, b.Head.Seq).Scan(&fresh)
	return fresh, failed("claim a slot", err)
}

// BeginSend records that a message is about to be sent. If one was begun under
// the key before, it returns when, and the message's id if that is known.
func (s *Store) BeginSend(ctx context.Context, key string) (begun time.Time, id chat.MessageID, err error) {
	var fresh bool
	err = s.pool.QueryRow(ctx, `
		INSERT INTO sends (key) VALUES ($1) ON CONFLICT (key) DO UPDATE SET key = excluded.key
		RETURNING xmax = 0, at, message_id`, key).Scan(&fresh, &begun, &id)
	if fresh {
		begun = time.Time{}
	}
	return begun, id, failed("begin a send", err)
}

// FinishSend records the id of a message that was sent.
func (s *Store) FinishSend(ctx context.Context, key string, id chat.MessageID) error {
	return s.exec(ctx, "finish a send", `UPDATE sends SET message_id = $2 WHERE key = $1`, key, string(id))
}

// AbandonSend forgets a send that is known not to have happened.
func (s *Store) AbandonSend(ctx context.Context, key string) error {
	return s.exec(ctx, "abandon a send", `DELETE FROM sends WHERE key = $1`, key)
}

// MarkDead notes that a channel cannot be posted to, and reports whether that is
// news: it is the first time, or the first in six hours.
func (tx *Tx) MarkDead(ctx context.Context, chain logbook.Chain, channel chat.Channel) (bool, error) {
	tag, err := tx.conn.Exec(ctx, `
		INSERT INTO dead_channels (channel) VALUES ($1)
		ON CONFLICT (channel) DO UPDATE SET at = now() WHERE dead_channels.at < now() - interval '6 hours'`, string(chain)+" "+channel.Key())
	return tag.RowsAffected() == 1, failed("mark a channel dead", err)
}
