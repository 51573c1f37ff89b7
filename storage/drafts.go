package storage

import (
	"context"
	"crypto/rand"

	"dispatchbot/internal/chat"
)

type draft struct {
	id     string
	person chat.PersonID
	data   []byte
}

// SaveDraft keeps data for a day, for one person, and returns the id to ask for
// it by. The id is short enough to share a button with an incident and a request.
func (tx *Tx) SaveDraft(person chat.PersonID, data []byte) string {
	d := draft{id: rand.Text()[:10], person: person, data: data}
	tx.drafts = append(tx.drafts, d)
	return d.id
}

func (tx *Tx) queueDrafts() {
	for _, d := range tx.drafts {
		tx.writes.Queue(`INSERT INTO drafts (id, person, data) VALUES ($1, $2, $3)`, d.id, string(d.person), d.data)
	}
}

// Draft returns what a person saved, or ErrNotFound.
func (tx *Tx) Draft(ctx context.Context, person chat.PersonID, id string) ([]byte, error) {
	var data []byte
	err := tx.db.QueryRow(ctx, `SELECT data FROM drafts WHERE id = $1 AND person = $2`, id, string(person)).
		Scan(&data)
	return data, failed("read a draft", err)
}
