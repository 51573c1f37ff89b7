package forms

import (
	"cmp"
	"context"
	"slices"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Blank leaves every field empty.
func Blank(context.Context, *Form) error { return nil }

// Request shows the values that the request holds.
func Request(_ context.Context, f *Form) error {
	f.showRequest(nil)
	return nil
}

func (f *Form) showRequest(except *order.Field) {
	if len(f.requests) != 1 {
		return
	}
	for k := range f.call.Spec.AllKeys() {
		if k.Field != nil && k.Field != except {
			f.show(k.Name, k.Field.Show(&f.requests[0].Details, f.session.Times().Zone))
		}
	}
}

// Order starts a new order with the incident's location, and with what a checklist's button says to order.
func Order(_ context.Context, f *Form) error {
	header := cmp.Or(f.session.View().Incident, &incident.Incident{})
	f.suggest(order.Deliver.Key(), header.Location)
	f.keep(func(k syntax.Key) bool { return k.Name != syntax.KeyTheirs.Name || header.Numbering == incident.ByIROC })
	first, description := words.First(f.Action.Arg)
	if letter, ok := order.ParseLetter(first); ok {
		f.suggest(syntax.KeyCategory.Name, string(letter.Desk()))
		f.suggest(syntax.KeyDescription.Name, description)
		f.Action.Arg = ""
	}
	return nil
}

// Place starts with the office that is next in turn.
func Place(_ context.Context, f *Form) error {
	if header := f.session.View().Incident; header != nil {
		f.suggest(f.call.Spec.Arg.Name, string(header.NextOffice(f.requests...)))
	}
	return nil
}

// Fill asks for a quantity only where there could be several shipments, each of which has its own source and times.
func Fill(_ context.Context, f *Form) error {
	if len(f.requests) != 1 {
		return nil
	}
	r := f.requests[0]
	f.keep(func(k syntax.Key) bool { return k.Field != order.Qty || r.Ordered() > 1 })
	if r.Shipped() == 0 {
		f.showRequest(order.Qty)
	}
	return nil
}

// Edit shows the values that the request has, and those that it could have by now.
func Edit(ctx context.Context, f *Form) error {
	r := f.requests[0]
	reached := order.AskFields
	if r.Status.Assigned() {
		reached = slices.Concat(reached, order.FillFields, []*order.Field{order.FirstDay, order.Length})
	}
	f.keep(func(k syntax.Key) bool {
		return k.Field == nil || k.Field.IsSet(&r.Details) || slices.Contains(reached, k.Field)
	})
	return Request(ctx, f)
}

// Owed asks only for what the request owes.
func Owed(_ context.Context, f *Form) error {
	r := f.requests[0]
	owed := f.session.View().Incident.Owes(r).Fields
	if len(owed) == 0 {
		return refusal.New("%s owes no details now.", r.Number)
	}
	f.Title = "Owed on " + r.Number.String()
	f.keep(func(k syntax.Key) bool { return slices.Contains(owed, k.Field) })
	return nil
}

// Pinned makes a form refuse if its request changes while it is open.
func Pinned(_ context.Context, f *Form) error {
	f.Action.Revision = f.requests[0].Revision
	return nil
}
