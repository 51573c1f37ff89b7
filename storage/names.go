package storage

import (
	"context"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
)

// queueName adds to a batch the check of a person's name, which it marks if another person was recorded under it first.
// It notes whether the name is one that nobody holds yet.
func queueName(batch *pgx.Batch, person *chat.Person, unclaimed *bool) {
	batch.Queue(`
		SELECT coalesce(max(person), ''),
			CASE WHEN max(person) <> $3 THEN EXISTS (SELECT FROM names WHERE key = name_key($2)) ELSE false END
		FROM names WHERE key = name_key($1)`,
		person.Name, person.Marked().Name, string(person.ID),
	).QueryRow(func(row pgx.Row) error {
		var holder chat.PersonID
		var holdsMarked bool
		err := row.Scan(&holder, &holdsMarked)
		*unclaimed = holder == ""
		if holder != "" && holder != person.ID {
			*person = person.Marked()
			*unclaimed = !holdsMarked
		}
		return err
	})
}

func (tx *Tx) claimName(person chat.Person) {
	tx.writes.Queue(`INSERT INTO names VALUES (name_key($1), $2) ON CONFLICT DO NOTHING`,
		person.Name, string(person.ID))
}

// Distinct returns someone under a name that no other person is recorded by.
func (tx *Tx) Distinct(ctx context.Context, person chat.Person) (chat.Person, error) {
	batch := &pgx.Batch{}
	var unclaimed bool
	queueName(batch, &person, &unclaimed)
	if err := tx.db.SendBatch(ctx, batch).Close(); err != nil {
		return person, failed("look a name up", err)
	}
	if unclaimed {
		tx.claimName(person)
	}
	return person, nil
}
