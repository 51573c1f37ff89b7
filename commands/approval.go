package commands

import (
	"context"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
)

func approvalCommands() Table {
	proposed := []order.Status{order.Proposed}
	return Table{{
		Name: "order approve", Right: staff.Approve, Help: "Approve what the incident team has proposed",
		Example: "/order E-5 approve", takes: manyRequests, keys: action(),
		button: "Approve", direct: true, offered: allows(order.Approve), likely: proposed,
		run: stepHandler(order.Approve, func(_, _ *order.Request) string { return "approved, and open to be placed" }),
	}, {
		Name: "order deny", Right: staff.Approve, Help: "Deny a proposal, which cancels it",
		Example: "/order E-6 deny enough engines on hand", takes: manyRequests, arg: key("reason", order.CancelReason, ""), keys: action(),
		button: "Deny", offered: allows(order.Deny), likely: proposed,
		run: stepHandler(order.Deny, givenUp("denied"), order.CancelledBy, order.CancelReason),
	}, {
		Name: "order concur", Right: staff.Concur, Help: "Record the agency representative's concurrence",
		Example: "/order E-5 concur", takes: manyRequests, keys: action(),
		button: "Concur", direct: true, likely: proposed, run: concur,
		offered: func(r *order.Request) bool {
			return r.Concurred.IsZero() && (r.Status == order.Proposed || !r.Approved.IsZero())
		},
	}}
}

func concur(ctx context.Context, c *call) (message.Message, error) {
	return c.act(ctx, change{action: "concur", apply: func(r *order.Request, a order.Act) (string, error) {
		return "has the agency representative's concurrence", r.Concur(a.Stamp)
	}})
}

// tellPlanning passes on that approved orders have been placed, so that they are in the next tactics meeting.
func (c *call) tellPlanning(requests []*order.Request) {
	if len(requests) == 0 {
		return
	}
	m := message.Message{Title: "Approved order placed · " + c.book.Incident.Title()}
	m.Add("placed", "", c.view().Rows(requests, nil))
	c.book.Post(message.Notice, incident.Planning, m)
}
