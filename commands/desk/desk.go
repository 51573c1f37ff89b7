// Package desk does the work of expanded dispatch: typed operations on the
// record, and queries of it. It parses nothing, and asks report for its words.
//
// A [Session] is one person in one transaction. It finds an [Incident], or the
// [Office]. However a request changes, the change goes through one function,
// batch.save, which checks it, writes its entry, carries its members along, and
// raises the notices that follow.
//
// An operation fails with a refusal, which is a sentence for the person, or with a fault.
package desk

import (
	"context"
	"time"

	"dispatchbot/config"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

// Desk is an office's record, with its settings and its clock.
type Desk struct {
	store  *storage.Store
	config config.Config
	now    func() time.Time
}

// New returns a desk. All that it does happens at the time that now gives.
func New(store *storage.Store, cfg config.Config, now func() time.Time) *Desk {
	return &Desk{store: store, config: cfg, now: now}
}

// Actor is who acts, and where.
type Actor struct {
	Receipt string // unique to their input, if it could be delivered twice
	Person  chat.Person
	Role    staff.Role // in place of the person's own, if it is set
	Channel chat.Channel
	Public  bool // everyone in the channel will see the answer
	Direct  bool // the channel is a direct message
	Small   bool // as for storage.Origin
	IfFree  bool

	impatient bool
}

func (a Actor) origin() storage.Origin {
	return storage.Origin{
		Receipt: a.Receipt, Person: a.Person.ID, Name: a.Person.Name, Channel: a.Channel,
		Small: a.Small, IfFree: a.IfFree, Impatient: a.impatient,
	}
}

// Do runs work in one transaction, which locks each incident that it opens.
// Work may be run more than once, so it must have no other effects.
func (d *Desk) Do(ctx context.Context, actor Actor, work func(*Session) error) error {
	return d.store.Do(ctx, actor.origin(), d.now(), func(tx *storage.Tx) error { return work(d.session(tx, actor)) })
}

// Look is Do for work that changes nothing in the record. It takes no lock.
func (d *Desk) Look(ctx context.Context, actor Actor, work func(*Session) error) error {
	return d.store.Look(ctx, actor.origin(), d.now(), func(tx *storage.Tx) error { return work(d.session(tx, actor)) })
}

// Glance is Look for what nobody waits to have answered, which is not tried again if the database is away.
func (d *Desk) Glance(ctx context.Context, actor Actor, work func(*Session) error) error {
	return d.store.Read(ctx, actor.origin(), d.now(), func(tx *storage.Tx) error { return work(d.session(tx, actor)) })
}

// theBot is the actor of what no person does, such as an alert.
var theBot = Actor{Person: chat.Bot}

func (d *Desk) session(tx *storage.Tx, actor Actor) *Session {
	actor.Person = tx.Person
	s := &Session{Actor: actor, desk: d, tx: tx, access: d.accessOf(actor, tx.Member)}
	s.Begin(Occasion{At: tx.Now})
	return s
}
