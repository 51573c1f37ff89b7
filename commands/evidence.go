package commands

import (
	"cmp"
	"context"
	"sync"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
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
	incidents, err := s.Incidents(ctx)
	for _, inc := range incidents {
		if !inc.Open && inc.Chain != here {
			continue
		}
		f := &shorthand.Fire{Chain: inc.Chain, Name: inc.Name}
		f.Record = sync.OnceValue(func() shorthand.Record { return ev.record(ctx, inc.Chain) })
		d.Fires = append(d.Fires, f)
		if inc.Chain == here {
			d.Here = f
		}
	}
	if err == nil && here != "" && d.Here == nil { // it is not theirs to read, and the refusal says so
		_, err = s.Incident(ctx, desk.Clues{Chain: here})
	}
	return d, err
}

func (ev *evidence) record(ctx context.Context, chain logbook.Chain) shorthand.Record {
	record := shorthand.Record{Zone: ev.session.Times().Zone}
	inc, err := ev.session.Incident(ctx, desk.Clues{Chain: chain})
	if err == nil {
		v := inc.View()
		record.Location = v.Incident.Location
		record.Zone = v.Policy.Zone
		record.Length = v.Policy.Length
		record.IROCNumbers = v.Incident.Numbering == incident.ByIROC
		record.NextOffice = v.Incident.NextOffice
		record.Requests, err = inc.All(ctx)
	}
	ev.fault = cmp.Or(ev.fault, err)
	return record
}
