package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// editKeys returns a key for every one of a request's values.
func editKeys() []Key {
	keys := slices.Concat([]Key{key("description", order.Description, ""), keyNeeded, keyResource}, fillKeys, askKeys)
	for _, f := range order.Fields {
		if !slices.ContainsFunc(keys, func(k Key) bool { return k.field == f }) {
			keys = append(keys, key(f.Name, f, ""))
		}
	}
	return keys
}

func editKey(f *order.Field) string {
	keys := editKeys()
	return keys[slices.IndexFunc(keys, func(k Key) bool { return k.field == f })].Name
}

func anyRequest(*order.Request) bool { return true }

func editCommands() Table {
	return Table{{
		Name: "order edit", Right: staff.Record, Help: "Change a value, or clear it with a hyphen; the log keeps the old one",
		Example: "/order C-1 edit eta: 1630", takes: manyRequests, keys: action(append(editKeys(), keyArrived)...),
		button: "Edit", offered: anyRequest, form: prefillEdit, run: edit,
	}, {
		Name: "order complete", Right: staff.Record, Help: "Supply whatever is owed, overwriting nothing",
		Example: "/order C-4 complete from: SPUL/ICP", takes: manyRequests, keys: action(editKeys()...),
		form: owedForm, run: complete,
	}}
}

var keyArrived = Key{Name: "arrived", Label: "when it arrived", typeOnly: true}

func (c *call) redateArrival(r *order.Request, typed string) (change string, err error) {
	was := r.ArrivedAt
	if was.IsZero() {
		return "", refusal.New("%s has no arrival to correct. Type /order %[1]s arrive at: %s.", r.Number, typed)
	}
	r.ArrivedAt, err = c.happened(typed, c.zone())
	return "arrived " + was.Show(c.zone()) + " → " + r.ArrivedAt.Show(c.zone()), err
}

func edit(ctx context.Context, c *call) (message.Message, error) {
	var fields []*order.Field
	for _, k := range c.cmd.keys {
		value, ok := c.values[k.Name]
		if !ok || k.field == nil {
			continue
		}
		fields = append(fields, k.field)
		if cleared := words.Lower(value); cleared == "-" || cleared == "none" && k.field != order.Description {
			if k.field == order.Needed {
				return message.Message{}, refusal.At(k.Name, refusal.New("A request cannot go without a needed time. Give a new one."))
			}
			delete(c.values, k.Name)
		}
	}
	arrived, redates := c.values[keyArrived.Name]
	if len(fields) == 0 && !redates {
		return message.Message{}, refusal.New("Say what to change, like this: %s", c.cmd.Example)
	}
	ch := change{action: logbook.Edit, after: func(before, r *order.Request) error {
		c.admitted(r)
		return c.tellIfUnusual(ctx, before, r)
	}}
	ch.carry = func(sub, parent *order.Request) {
		if redates && !sub.ArrivedAt.IsZero() {
			sub.ArrivedAt = parent.ArrivedAt
		}
	}
	ch.apply = func(r *order.Request, a order.Act) (string, error) {
		before := *r
		if slices.Contains(fields, order.Deliver) {
			a.Deliver = c.deliverTo(a.Deliver)
		}
		r.Edit(a.Details, fields...)
		if err := r.Requantify(before.Quantity, a); err != nil {
			return "", err
		}
		var changes []string
		if redates {
			change, err := c.redateArrival(r, arrived)
			if changes = append(changes, change); err != nil {
				return "", refusal.At(keyArrived.Name, err)
			}
		}
		if r.Status == order.Filled && before.Status == r.Status && r.Shipped() == 0 && r.Ordered() > before.Ordered() {
			c.warn("%s is filled, so all %d count as sent; to order more, use /order new S", r.Number, r.Ordered())
		}
		for _, f := range fields {
			if was, now := f.Show(&before.Details, c.zone()), f.Show(&r.Details, c.zone()); was != now {
				changes = append(changes, fmt.Sprintf("%s %s → %s", f.Label, cmp.Or(was, "(none)"), cmp.Or(now, "(none)")))
			}
		}
		if last := c.view().Policy.LastDay(r); last != c.view().Policy.LastDay(&before) {
			changes = append(changes, words.Labelled("last work day", last.String()))
		}
		return "changed: " + words.Join(", ", changes...), r.CheckStage(&before)
	}
	return c.act(ctx, ch)
}

func complete(ctx context.Context, c *call) (message.Message, error) {
	return c.act(ctx, change{action: "complete", apply: func(r *order.Request, a order.Act) (string, error) {
		before := *r
		if a.Deliver != "" {
			a.Deliver = c.deliverTo(a.Deliver)
		}
		err := r.Complete(a.Details)
		return "now has " + c.describe(&before, r), cmp.Or(err, r.CheckStage(&before))
	}})
}

func owedForm(_ context.Context, c *call, form *message.Form) error {
	owed := c.book.Incident.Owes(c.requests[0]).Fields
	if len(owed) == 0 {
		return refusal.New("%s owes no details now.", c.requests[0].Number)
	}
	form.Title = "Owed on " + c.requests[0].Number.String()
	c.keepFields(form, func(k Key) bool { return slices.Contains(owed, k.field) })
	return nil
}

func prefillEdit(ctx context.Context, c *call, form *message.Form) error {
	r := c.requests[0]
	c.keepFields(form, func(k Key) bool {
		return k.field == nil || k.field.IsSet(&r.Details) || slices.Contains(order.AskFields, k.field) ||
			r.Status.Assigned() && (slices.Contains(order.FillFields, k.field) || k.field == order.FirstDay || k.field == order.Length)
	})
	return errors.Join(prefillRequest(ctx, c, form), pinRevision(ctx, c, form))
}
