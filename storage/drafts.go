package storage

import (
	"context"
	"crypto/rand"

	"dispatchbot/internal/chat"
)

// SaveDraft keeps data for a day, for one person, and returns the id to ask for it by.
func (s *Store) SaveDraft(ctx context.Context, person chat.PersonID, data []byte) (string, error) {
	id := rand.Text()[:16]
	return id, s.exec(ctx, "save a draft", `INSERT INTO drafts (id, person, data) VALUES ($1, $2, $3)`, id, string(person), data)
}

// Draft returns what a person saved, or ErrNotFound.
func (s *Store) Draft(ctx context.Context, person chat.PersonID, id string) (data []byte, err error) {
	err = s.pool.QueryRow(ctx, `SELECT data FROM drafts WHERE id = $1 AND person = $2`, id, string(person)).Scan(&data)
	return data, failed("read a draft", err)
}
