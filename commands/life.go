package commands

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

var (
	keyResource = key("resource", order.Resource, "Lassen IHC; for a supply, the cache or vendor").after("with")
	keyUTFBy    = key("by", order.UTFBy, "blank for where it was placed")
	fillKeys    = []Key{
		key("unit", order.HomeUnit, "CA-LNF"),
		key("etd", order.ETD, timeHint),
		key("eta", order.ETA, timeHint),
		key("route", order.Route, ""),
		key("cell", order.Cell, ""),
		key("jetport", order.Jetport, "RDD"),
		key("local", order.Local, "yes if a duty officer must hear of its release").rare(),
	}
)

func allows(step *order.Step) func(*order.Request) bool {
	return func(r *order.Request) bool { return step.Allows(r.Status) }
}

func lifeCommands() Table {
	return Table{{
		Name: "order place", Also: []string{"placed"}, Right: staff.Record, Help: "Record where a request was placed",
		Example: "/order C-1..C-4 place CA-ONCC with: Kass", takes: manyRequests,
		arg: Key{Name: "office", Label: "office", Hint: "CA-ONCC", required: true}.after("with"), keys: action(),
		button: "Place", offered: allows(order.Place), likely: []order.Status{order.Open, order.UTF}, run: place,
	}, {
		Name: "order fill", Also: []string{"filled"}, Right: staff.Record, Help: "Record who fills a request; what you lack is owed",
		Example: "/order C-1 fill Lassen IHC unit: CA-LNF etd: 1100 eta: 1500", takes: manyRequests,
		arg: keyResource, keys: action(append(slices.Clone(fillKeys), key("qty", order.Qty, "for part of a supply; blank for all that is left"), keyAgain)...),
		once:   func(c *call) bool { return c.values["qty"] != "" },
		button: "Fill", offered: allows(order.Fill), likely: []order.Status{order.Open, order.Placed, order.UTF},
		form: prefillFill, run: fill,
	}, {
		Name: "order utf", Right: staff.Record, Help: "Record that a request could not be filled; it stays pending",
		Example: "/utf O-12 none available in the area by: CA-ONCC", takes: manyRequests,
		arg: key("reason", order.UTFReason, ""), keys: action(keyUTFBy),
		button: "UTF", offered: allows(order.Unable), likely: []order.Status{order.Open, order.Placed},
		run: stepHandler(order.Unable, unable, order.UTFBy, order.UTFReason),
	}, {
		Name: "order relay", Also: []string{"relayed"}, Right: staff.Record, Help: "Record that a fill or a release was passed on",
		Example: "/order C-1 relay SPUL/ICP", takes: manyRequests, arg: Key{Name: "whom", Label: "to whom"}.after("to"), keys: action(),
		button: "Relay to…", offered: func(r *order.Request) bool { return r.Status.Assigned() || r.Status.Gone() }, run: relay,
	}, {
		Name: "order arrive", Also: []string{"arrived"}, Right: staff.Record, Help: "Record an arrival",
		Example: "/order C-1 arrive at: 1450", takes: manyRequests, keys: action(),
		button: "Arrived", direct: true, offered: allows(order.Arrive), likely: []order.Status{order.Filled},
		run: arrive,
	}, {
		Name: "order cancel", Also: []string{"cx", "cancelled", "canceled"}, Right: staff.Record, Help: "Cancel a request, or the rest of a supply",
		Example: "/order E-2 cancel no longer needed by: OSC/ICP", takes: manyRequests,
		arg: key("reason", order.CancelReason, ""), keys: action(key("by", order.CancelledBy, "who cancelled")),
		button: "Cancel", offered: allows(order.Cancel), run: cancel,
	}, {
		Name: "order kill", Right: staff.Dispatch, Help: "Give up on a request that nobody can fill",
		Example: "/order O-12 kill none nationally", takes: manyRequests, arg: key("reason", order.CancelReason, ""), keys: action(),
		button: "Kill", offered: allows(order.Kill), likely: []order.Status{order.UTF}, run: stepHandler(order.Kill, givenUp("killed"), order.CancelReason),
	}}
}

// stepChange returns the change that takes a step. Its words are the headline,
// and then each new value that the headline does not cover.
func (c *call) stepChange(step *order.Step, headline func(before, r *order.Request) string, covered ...*order.Field) change {
	return change{action: step.Action, step: step, apply: func(r *order.Request, a order.Act) (string, error) {
		before := *r
		if err := r.Take(step, a); err != nil {
			return "", err
		}
		if before.Status == r.Status && step != order.Place && len(before.Shipments) == len(r.Shipments) {
			return "now has " + c.describe(&before, r), nil
		}
		text := headline(&before, r)
		if step == order.Arrive || step == order.Release {
			text += " " + a.At.Show(c.zone())
		}
		return words.Join(", ", text, c.describe(&before, r, covered...)), nil
	}}
}

func stepHandler(step *order.Step, headline func(before, r *order.Request) string, covered ...*order.Field) handler {
	return func(ctx context.Context, c *call) (message.Message, error) {
		return c.act(ctx, c.stepChange(step, headline, covered...))
	}
}

func fill(ctx context.Context, c *call) (message.Message, error) {
	if len(c.requests) > 1 && c.arg() != "" && c.requests[0].Number.IsRoot() && c.requests[0].Number.Letter() != order.Supply {
		c.warn("%d requests now name the same resource", len(c.requests))
	}
	return c.act(ctx, c.stepChange(order.Fill, filled, order.Resource))
}

func arrive(ctx context.Context, c *call) (message.Message, error) {
	for _, r := range c.requests {
		if was, now := r.ArrivedAt.Show(c.zone()), miltime.Show(c.at, c.zone()); c.values[keyAt.Name] != "" && was != "" && was != now {
			return message.Message{}, refusal.At(keyAt.Name, refusal.New("%s is recorded as arriving at %s. To change that, type /order %[1]s edit arrived: %[3]s.", r.Number, was, now))
		}
	}
	return c.act(ctx, c.stepChange(order.Arrive, func(_, _ *order.Request) string { return "arrived" }))
}

func cancel(ctx context.Context, c *call) (message.Message, error) {
	if verb := strings.TrimPrefix(words.Lower(c.arg()), "the "); slices.Contains([]string{"fill", "release", "tentative", "arrival", "placement"}, verb) {
		return message.Message{}, refusal.New("That would cancel the whole request. To take back its %s, type /order %s undo.", verb, order.NumbersOf(c.requests))
	}
	return c.act(ctx, c.stepChange(order.Cancel, givenUp("cancelled"), order.CancelledBy, order.CancelReason))
}

func filled(before, r *order.Request) string {
	if shipped := r.Shipped() - before.Shipped(); shipped > 0 && shipped < r.Ordered() {
		rest := fmt.Sprintf("%d of %d still to ship", r.Ordered()-r.Shipped(), r.Ordered())
		if r.Status == order.Filled {
			rest = "now filled"
		}
		return words.Join(" ", fmt.Sprintf("shipped %d", shipped), words.Labelled("from", r.Resource), "("+rest+")")
	}
	return words.Join(" ", "filled", words.Labelled("with", r.Resource))
}

func unable(_, r *order.Request) string {
	return "UTF by " + words.Join(": ", string(r.UTFBy), r.UTFReason)
}

func givenUp(word string) func(before, r *order.Request) string {
	return func(_, r *order.Request) string {
		text := words.Join(": ", words.Join(" by ", word, r.CancelledBy), r.CancelReason)
		if r.Status == order.Filled {
			return fmt.Sprintf("filled with the %d of %d that shipped, and the rest %s", r.Shipped(), r.Ordered(), text)
		}
		return text
	}
}

func prefillFill(ctx context.Context, c *call, form *message.Form) error {
	form.Fields = slices.DeleteFunc(form.Fields, func(f message.Field) bool {
		return f.Key == "qty" && len(c.requests) == 1 && c.requests[0].Ordered() == 1
	})
	if len(c.requests) == 1 && c.requests[0].Shipped() > 0 {
		return nil // each shipment has its own source and times
	}
	err := prefillRequest(ctx, c, form)
	setField(form, "qty", "")
	return err
}

func place(ctx context.Context, c *call) (message.Message, error) {
	ch := c.stepChange(order.Place, func(_, r *order.Request) string { return "placed with " + string(r.Office()) })
	var approved []*order.Request
	ch.after = func(before, r *order.Request) error {
		if !r.Approved.IsZero() && len(before.Placements) == 0 {
			approved = append(approved, r)
		}
		return nil
	}
	m, err := c.act(ctx, ch)
	c.tellPlanning(approved)
	return m, err
}

func relay(ctx context.Context, c *call) (message.Message, error) {
	whom := cmp.Or(c.arg(), c.values[keyWith.Name])

	return c.act(ctx, change{action: logbook.Action("relay"), apply: func(r *order.Request, a order.Act) (string, error) {
		what := "fill relayed"
		if r.Status.Gone() {
			what = "release relayed"
		}
		return words.Join(" ", what, words.Labelled("to", whom)), r.Relay(whom, a.Stamp)
	}})
}
