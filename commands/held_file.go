package commands

import (
	"context"

	"dispatchbot/commands/desk"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
)

// HoldFile keeps a file for a day, for one person, and returns the id to ask for it by.
// It is for a platform that takes a file only once the person has agreed to it.
func (e *Engine) HoldFile(ctx context.Context, person chat.Person, f message.File) (id string, err error) {
	err = e.Look(ctx, desk.Actor{Person: person}, func(s *desk.Session) error {
		id = s.SaveDraft(f.Data)
		return nil
	})
	return id, err
}

// HeldFile returns the content of a file that HoldFile kept, or refuses.
func (e *Engine) HeldFile(ctx context.Context, person chat.Person, id string) (data []byte, err error) {
	err = e.Look(ctx, desk.Actor{Person: person}, func(s *desk.Session) (err error) {
		data, err = s.Draft(ctx, id)
		return err
	})
	return data, err
}
