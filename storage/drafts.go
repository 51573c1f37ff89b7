package storage

import (
	"context"
	"crypto/rand"

	"dispatchbot/internal/chat"
)

// SaveDraft keeps data for a day, for one person, and returns the id to ask for it by.
func (tx *Tx) SaveDraft(person chat.PersonID, data []byte) string {
	id := rand.Text()[:16]
	tx.writes.Queue(`INSERT INTO drafts (id, person, data) VALUES ($1, $2, $3)`, id, string(person), data)
	return id
}

// Draft returns what a person saved, or ErrNotFound.
func (tx *Tx) Draft(ctx context.Context, person chat.PersonID, id string) (data []byte, err error) {
	err = tx.conn.QueryRow(ctx, `SELECT data FROM drafts WHERE id = $1 AND person = $2`, id, string(person)).Scan(&data)
	return data, failed("read a draft", err)
}
