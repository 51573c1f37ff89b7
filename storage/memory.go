package storage

import (
	"context"
	"sync"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
)

// memory is what the store has lately read or written. Any of it may be out of date, so each is checked as it is used.
type memory struct {
	speakers sync.Map // of a speakerKey to its Speaker
	books    sync.Map // of a chain to its *knownBook
	inPlay   sync.Map // of a chain to its inPlay
}

type speakerKey struct {
	person  chat.Person
	channel string
}

// knownBook is some of a chain's subjects, as of a head. Only the holder of the chain's turn uses it.
type knownBook struct {
	head     logbook.Head
	by       *commit // that was sent to take the chain there; nil if it was read
	incident []byte
	families map[order.Number][]knownRequest // by root, in order
}

// knownRequest is a request and its stored state, neither of which is ever altered.
type knownRequest struct {
	request *order.Request
	state   []byte
}

func (m *memory) clear() {
	m.speakers.Clear()
	m.books.Clear()
	m.inPlay.Clear()
}

// speaker returns an origin's speaker, which it reads unless it has it.
func (m *memory) speaker(ctx context.Context, db reader, origin Origin) (Speaker, error) {
	key := speakerKey{chat.Person{ID: origin.Person, Name: origin.Name}, origin.Channel.Key()}
	stored, _ := m.speakers.Load(key)
	speaker, known := stored.(Speaker)
	if known {
		return speaker, nil
	}
	batch := &pgx.Batch{}
	speaker.queueReading(batch, origin)
	if err := db.SendBatch(ctx, batch).Close(); err != nil {
		return speaker, failed("read the speaker", err)
	}
	if !speaker.newName { // a name's holder never changes, once it has one
		m.speakers.Store(key, speaker)
	}
	return speaker, nil
}

// forgetStale drops what a transaction's entries have outdated.
func (m *memory) forgetStale(tx *Tx) {
	for chain, b := range tx.books {
		if len(b.entries) > 0 && tx.optimism == nil {
			m.books.Delete(chain)
		}
		if b.changed[incident.Subject] || chain == logbook.Office && len(b.changed) > 0 {
			m.speakers.Clear()
		}
	}
}

// recallFamily gives a book a family that it has not read, and reports whether it could.
func (b *Book) recallFamily(root order.Number) bool {
	if b.known == nil {
		return false
	}
	family, isKnown := b.known.families[root]
	for _, k := range family {
		t := b.admit(k.request.Clone(), k.state)
		if !b.changed[SubjectOf(t.number)] {
			t.before = k.request
		}
		b.families[root] = append(b.families[root], t.request)
	}
	return isKnown
}

// mostFamilies is how many one action may add to what is known.
const mostFamilies = 100

// learn moves to a book's head.
func (k *knownBook) learn(b *Book) {
	k.head = b.Head
	k.incident = b.states[incident.Subject]
	for n := range b.requests {
		if b.changed[SubjectOf(n)] {
			delete(k.families, n.Root())
		}
	}
	if len(b.families) > mostFamilies {
		return
	}
	for root, family := range b.families {
		k.families[root] = make([]knownRequest, len(family))
		for i, r := range family {
			k.families[root][i] = knownRequest{b.recorded(r.Number), b.states[SubjectOf(r.Number)]}
		}
	}
}
