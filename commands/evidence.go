package commands

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

// evidence gives the reader the record, an incident at a time as it asks.
type evidence struct {
	session *desk.Session
	fault   error // the first, since the reader takes none
}

func (ev *evidence) desk(ctx context.Context, thread syntax.Thread) (shorthand.Desk, error) {
	s := ev.session
	d := shorthand.Desk{Now: s.Times().Now}
	if err := s.Require(staff.Read, "read or change the record"); err != nil {
		return d, err
	}
	d.Thread, _ = order.ParseNumber(thread.Request) // none outside a thread
	here, err := s.WhichIncident(ctx, desk.Clues{Chain: thread.Chain})
	if _, unknown := refusal.As(err); err != nil && !unknown {
		return d, err
	}
	incidents := s.OpenIncidents()
	isHere := func(inc storage.IncidentSummary) bool { return inc.Chain == here }
	if here != "" && !slices.ContainsFunc(incidents, isHere) {
		// It is closed, or else not theirs to read, and the refusal says so.
		inc, err := s.Incident(ctx, desk.Clues{Chain: here})
		if err != nil {
			return d, err
		}
		incidents = append(incidents, storage.IncidentSummary{Chain: here, Name: inc.Header().Name})
	}
	for _, inc := range incidents {
		f := &shorthand.Fire{Chain: inc.Chain, Name: inc.Name}
		f.Record = sync.OnceValue(func() shorthand.Record { return ev.record(ctx, inc.Chain) })
		d.Fires = append(d.Fires, f)
		if isHere(inc) {
			d.Here = f
		}
	}
	return d, nil
}

func (ev *evidence) record(ctx context.Context, chain logbook.Chain) shorthand.Record {
	inc, err := ev.session.Incident(ctx, desk.Clues{Chain: chain})
	if err != nil {
		ev.note(err)
		return shorthand.Record{Zone: ev.session.Times().Zone, Find: order.Among(nil)}
	}
	requests, err := inc.InPlay(ctx)
	ev.note(err)
	v := inc.View()
	return shorthand.Record{
		Location:    v.Incident.Location,
		Zone:        v.Policy.Zone,
		Length:      v.Policy.Length,
		IROCNumbers: v.Incident.Numbering == incident.ByIROC,
		NextOffice:  v.Incident.NextOffice,
		Requests:    requests,
		Find: func(n order.Number) (*order.Request, bool) {
			known, err := inc.Known(ctx, order.Numbers{n})
			if ev.note(err); len(known) == 0 {
				return nil, false
			}
			return known[0], true
		},
		LastSerial: func(letter order.Letter) int {
			last, err := inc.LastSerial(ctx, letter)
			ev.note(err)
			return last
		},
	}
}

func (ev *evidence) note(err error) { ev.fault = cmp.Or(ev.fault, err) }
