package commands

import (
	"context"

	"dispatchbot/internal/export"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

func fileCommands() Table {
	return Table{{
		Name: "incident export", Right: staff.Read, Help: "Get the incident as a file",
		Example: "/incident export json", scope: anyIncident, arg: Key{Name: "format", Label: "format", required: true},
		run: exportIncident,
	}}
}

func exportIncident(ctx context.Context, c *call) (m message.Message, err error) {
	v := c.view()
	r := export.Record{Incident: v.Incident, Policy: v.Policy, Head: c.book.Head, Made: v.Now}
	if r.Requests, err = c.book.All(ctx); err != nil {
		return m, err
	}
	if r.Log, err = c.book.Log(ctx); err != nil {
		return m, err
	}
	if r.FollowUps, err = storage.List[incident.FollowUp](ctx, c.tx, c.book.Chain, logbook.FollowUp); err != nil {
		return m, err
	}
	data, err := r.Withheld().JSON()
	m.File = &message.File{Name: string(c.book.Chain) + ".json", Data: data}
	return m, err
}
