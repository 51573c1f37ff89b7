package commands

import (
	"cmp"
	"context"
	"slices"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
)

var (
	keyResource = syntax.FieldKey("resource", order.Resource, "Lassen IHC; for a supply, the cache or vendor")
	keyShipped  = syntax.FieldKey("qty", order.Qty, "for part of a supply; blank for all that is left")
	keyATD      = syntax.FieldKey("atd", order.ATD, "blank for now")
	keyETE      = syntax.FieldKey("ete", order.ETE, "time en route: 3h30")
	keyRON      = syntax.FieldKey("ron", order.RON, "where it stops overnight")
	keyWhyNot   = syntax.FieldKey("reason", order.CancelReason, "")

	// fillKeys are what can be said of the resource that fills a request.
	fillKeys = []syntax.Key{
		syntax.FieldKey("unit", order.HomeUnit, "CA-LNF"),
		syntax.FieldKey("etd", order.ETD, syntax.TimeHint),
		syntax.FieldKey("eta", order.ETA, syntax.TimeHint),
		syntax.FieldKey("route", order.Route, ""),
		syntax.FieldKey("cell", order.Cell, ""),
		syntax.FieldKey("jetport", order.Jetport, "RDD"),
		syntax.FieldKey("local", order.Local, "yes if a duty officer must hear of its release").Rare(),
		syntax.FieldKey("vendor", order.Vendor, "of what is hired"),
		syntax.FieldKey("agreement", order.Agreement, "its agreement or contract number"),
		syntax.FieldKey("inspection", order.Inspection, "of what is hired: passed, by whom"),
		syntax.FieldKey("original", order.Original, "if it comes from another center's fire: MT-LNF-000017 E-25"),
		keyETE, keyRON, keyATD.Rare(),
	}
)

func lifeCommands() Table {
	return Table{{
		Spec: syntax.Spec{
			Name:    report.CommandPlace,
			Also:    []string{"placed"},
			Help:    "Record where a request was placed",
			Example: "/order C-1..C-4 place CA-ONCC with: Kass",
			Natural: "/order C-1-4 placed w/ CA-ONCC per Kass",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Arg: syntax.Key{
				Name: "office", Label: "office", Hint: "CA-ONCC", Holds: syntax.Office,
			}.Needed().After("with"),
			Keys: syntax.ActionKeys(),
		},
		button:   stepButton("Place", order.Place, order.Open, order.UTF),
		form:     forms.Place,
		does:     onRequests(place),
		inCommon: true,
	}, {
		Spec: syntax.Spec{
			Name:    "order fill",
			Also:    []string{"filled"},
			Help:    "Record who fills a request; what you lack is owed",
			Example: "/order C-1 fill Lassen IHC unit: CA-LNF etd: 1100 eta: 1500",
			Natural: "/order C-1 filled Lassen IHC CA-LNF ETD 1100 ETA 1500",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Arg:     keyResource.After("with"),
			Keys:    syntax.ActionKeys(slices.Concat(fillKeys, []syntax.Key{keyShipped, syntax.KeyAgain})...),
		},
		button: stepButton("Fill", order.Fill, order.Open, order.Placed, order.UTF),
		form:   forms.Fill,
		once:   func(call syntax.Call) bool { return call.Has(keyShipped) },
		does:   plainly(desk.Requests.Fill),
	}, {
		Spec: syntax.Spec{
			Name:    "order utf",
			Help:    "Record that a request could not be filled; it stays pending",
			Example: "/utf O-12 none available in the area by: CA-ONCC",
			Natural: "/utf O-12 per CA-ONCC, none available in the area",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Arg:     syntax.FieldKey("reason", order.UTFReason, ""),
			Keys:    syntax.ActionKeys(syntax.FieldKey("by", order.UTFBy, "blank for where it was placed")),
		},
		button: stepButton("UTF", order.Unable, order.Open, order.Placed),
		does:   onRequests(unableToFill),
	}, {
		Spec: syntax.Spec{
			Name:    report.CommandRelay,
			Also:    []string{"relayed"},
			Help:    "Record that a fill or a release was passed on",
			Example: "/order C-1 relay SPUL/ICP",
			Natural: "/order C-1 relayed to SPUL/ICP",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Arg:     syntax.Key{Name: "whom", Label: "to whom", Holds: syntax.Person}.After("to"),
			Keys:    syntax.ActionKeys(),
		},
		button: button{label: "Relay to…", offered: hasNews},
		does:   onRequests(relay),
	}, {
		Spec: syntax.Spec{
			Name:    "order depart",
			Help:    "Record the actual departure; a time en route gives the ETA",
			Example: "/order C-1 depart 1105 ete: 4h",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Arg:     keyATD,
			Keys:    syntax.ActionKeys(syntax.FieldKey("eta", order.ETA, syntax.TimeHint), keyETE, keyRON),
		},
		button: button{label: "Departed", offered: func(r *order.Request) bool { return r.Status == order.Filled }},
		does:   onRequests(depart),
	}, {
		Spec: syntax.Spec{
			Name:    "order arrive",
			Also:    []string{"arrived"},
			Help:    "Record an arrival",
			Example: "/order C-1 arrive at: 1450",
			Natural: "/order C-1 arrived 1450",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Keys:    syntax.ActionKeys(),
		},
		button: stepButton("Arrived", order.Arrive, order.Filled).atOnce(),
		does:   onRequests(arrive),
	}, {
		Spec: syntax.Spec{
			Name:    "order cancel",
			Also:    []string{"cx", "cancelled", "canceled"},
			Help:    "Cancel a request, or the rest of a supply",
			Example: "/order E-2 cancel no longer needed by: OSC/ICP",
			Natural: "/order cancel E-2 per OSC/ICP, no longer needed",
			Right:   staff.Record,
			Takes:   syntax.ManyRequests,
			Arg:     keyWhyNot,
			Keys:    syntax.ActionKeys(syntax.FieldKey("by", order.CancelledBy, "who cancelled")),
		},
		button: stepButton("Cancel", order.Cancel),
		does:   onRequests(cancel),

		forProposer: true,
	}, {
		Spec: syntax.Spec{
			Name:    "order kill",
			Help:    "Give up on a request that nobody can fill",
			Example: "/order O-12 kill none nationally",
			Right:   staff.Dispatch,
			Takes:   syntax.ManyRequests,
			Arg:     keyWhyNot,
			Keys:    syntax.ActionKeys(),
		},
		button: stepButton("Kill", order.Kill, order.UTF),
		does:   taking(order.Kill),
	}}
}

func hasNews(r *order.Request) bool { return r.Status.Assigned() || r.Status.Gone() }

func place(ctx context.Context, t task, rs desk.Requests) (report.Outcome, error) {
	return rs.Place(ctx, order.ParseUnit(t.call.Arg()))
}

func unableToFill(ctx context.Context, _ task, rs desk.Requests) (report.Outcome, error) {
	outcome, err := rs.Take(ctx, order.Unable)
	if err == nil {
		outcome.Next, err = rs.Incident.WhereNext(ctx, rs.Named)
	}
	return outcome, err
}

func relay(ctx context.Context, t task, rs desk.Requests) (report.Outcome, error) {
	return rs.Relay(ctx, cmp.Or(t.call.Arg(), t.call.Text(syntax.KeyWith)))
}

func depart(ctx context.Context, t task, rs desk.Requests) (report.Outcome, error) {
	return rs.Depart(ctx, t.call.Has(syntax.KeyAt))
}

func arrive(ctx context.Context, t task, rs desk.Requests) (report.Outcome, error) {
	return rs.Arrive(ctx, t.call.Has(syntax.KeyAt))
}

func cancel(ctx context.Context, t task, rs desk.Requests) (report.Outcome, error) {
	if err := t.call.CheckCancel(order.NumbersOf(rs.Named)); err != nil {
		return report.Outcome{}, err
	}
	for n, details := range rs.Details {
		if t.session.Role.OnTeam() {
			details.CancelledBy = cmp.Or(details.CancelledBy, t.session.Person.Name)
			rs.Details[n] = details
		}
	}
	return rs.Take(ctx, order.Cancel)
}
