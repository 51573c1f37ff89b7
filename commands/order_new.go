package commands

import (
	"context"
	"slices"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
)

// askKeys are what can be said of a request when it is asked for.
var askKeys = []syntax.Key{
	syntax.FieldKey("deliver", order.Deliver, "blank for the incident's location"),
	syntax.FieldKey("from", order.From, "who asked, and their office: SPUL/ICP"),
	syntax.FieldKey("qty", order.Qty, "supplies only, with the unit of issue: 10 ea"),
	syntax.FieldKey("priority", order.Urgency, ""),
	syntax.FieldKey("nte", order.NTE, "how long it may stay unfilled: 2h"),
	syntax.FieldKey("supports", order.Supports, "the request that it supports: C-1"),
	syntax.FieldKey("shift", order.Shift, ""),
	syntax.FieldKey("contact", order.Contact, "whom to report to"),
	syntax.FieldKey("national", order.National, "").Rare(),
	syntax.FieldKey("unusual", order.Unusual, "yes tells the supervisor at once"),
	syntax.FieldKey("name_request", order.NameRequest, "if a person or crew is asked for by name"),
	syntax.FieldKey("trainee", order.Trainee, ""),
	syntax.FieldKey("tools", order.Tools, "crews only: with or without, and which"),
	syntax.FieldKey("meals", order.Meals, "crews only: double lunched, self-sufficient"),
	syntax.FieldKey("transport", order.Transport, "crews only: own buggies, or a bus"),
}

func newCommands() Table {
	first := []syntax.Key{
		syntax.KeyCategory, syntax.KeyDescription, syntax.KeyNeeded.Needed(), syntax.KeyTheirs, syntax.KeyCount,
	}
	return Table{{
		Spec: syntax.Spec{
			Name:     report.CommandNew,
			Help:     "Ask for resources",
			Example:  "/order new 4 C T1 crews needed: tomorrow 0600 from: SPUL",
			Natural:  "/order 4 T1 crews needed 0600 tomorrow per SPUL",
			Right:    staff.Ask,
			Arg:      syntax.KeyWanted,
			Keys:     syntax.ActionKeys(slices.Concat(first, askKeys, []syntax.Key{syntax.KeyAgain})...),
			AsksBare: true,
		},
		button: onMenu("New request").leading(),
		form:   forms.Order,
		once:   always[syntax.Call],
		does:   answering(newRequests),
	}, {
		Spec: syntax.Spec{
			Name:    "order take-in",
			Help:    "Take in a request that was made in IROC; what it is and when it is needed are then owed",
			Example: "/order C-44 take-in",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Keys:    syntax.ActionKeys(),
			Unseen:  true,
		},
		does: answering(takeIn),
	}, {
		Spec: syntax.Spec{
			Name:    "order reorder",
			Help:    "Ask again under a new number; a UTF is then cancelled",
			Example: "/order E-2 reorder needed: tomorrow 0600",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Keys:    syntax.ActionKeys(syntax.KeyNeeded.Needed()),
		},
		button: button{label: "Reorder", offered: canReorder, likely: order.GivenUpStatuses},
		form:   forms.Blank,
		does:   plainly(desk.Requests.Reorder),
	}, {
		Spec: syntax.Spec{
			Name:    "order add",
			Help:    "Add a member to a crew, team or strike team",
			Example: "/order C-1 add Dana Reyes position: CRWB",
			Right:   staff.Record,
			Takes:   syntax.OneRequest,
			Arg:     syntax.Key{Name: "name", Label: "name", Holds: syntax.Name, Field: order.Resource, Required: true},
			Keys: syntax.ActionKeys(
				syntax.FieldKey("position", order.Description, "CRWB"),
				syntax.FieldKey("unit", order.HomeUnit, ""),
				syntax.FieldKey("jetport", order.Jetport, ""),
				syntax.KeyMember,
				syntax.FieldKey("cell", order.Cell, ""),
				syntax.FieldKey("trainee", order.Trainee, ""),
				syntax.KeyAgain,
			),
		},
		button: button{label: "Add to roster", offered: func(r *order.Request) bool { return !r.Finished() }},
		form:   forms.Blank,
		once:   always[syntax.Call],
		does:   answering(addMember),
	}}
}

func canReorder(r *order.Request) bool {
	return r.Status.In(order.ReorderableStatuses...) && r.ReorderedAs.IsZero()
}

func newRequests(ctx context.Context, t task) (report.Outcome, error) {
	w, err := t.call.Wanted()
	if err != nil {
		return report.Outcome{}, err
	}
	description := w.Details.Description
	model := &order.Request{Status: order.Open, Asked: order.Stamp{At: miltime.At(t.session.Occasion.At)}}
	if w.Details, err = detailsFor(t, model); err != nil {
		return report.Outcome{}, err
	}
	w.Details.Description = description
	outcome, err := t.incident.Order(ctx, w)
	made := outcome.Requests
	if count := syntax.CountIn(description); count > 0 && len(made) == 1 && made[0].Number.Letter() != order.Supply {
		t.session.Warn(report.WarnOneRequest(count))
	}
	return outcome, err
}

func takeIn(ctx context.Context, t task) (report.Outcome, error) {
	numbers, err := t.call.Requests()
	if err != nil {
		return report.Outcome{}, err
	}
	return t.incident.TakeIn(ctx, numbers)
}

func addMember(ctx context.Context, t task) (report.Outcome, error) {
	parent := t.requests[0]
	n, err := t.call.Member(parent.Number)
	if err != nil {
		return report.Outcome{}, err
	}
	details, err := detailsFor(t, parent)
	if err != nil {
		return report.Outcome{}, err
	}
	if syntax.NamesSeveral(details.Resource) {
		t.session.Warn(report.WarnOneMember)
	}
	return t.incident.AddMember(ctx, parent, n, details)
}
