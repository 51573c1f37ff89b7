package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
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

func correctionCommands() Table {
	return Table{{
		Name: "order note", Right: staff.Ask, Help: "Add a note to a request's log. Start with injury: to keep it for supervisors",
		Example: "/order C-3 note ONCC expects an answer by 1300 with: Kass", takes: manyRequests, scope: anyIncident, prose: true,
		arg: Key{Name: "text", Label: "text", required: true, long: true}, keys: []Key{keyWith, keyAt},
		button: "Note", offered: anyRequest, run: note,
	}, {
		Name: "order edit", Right: staff.Record, Help: "Change a value, or clear it with a hyphen; the log keeps the old one",
		Example: "/order C-1 edit eta: 1630", takes: manyRequests, keys: action(append(editKeys(), keyArrived)...),
		button: "Edit", offered: anyRequest, form: prefillEdit, run: edit,
	}, {
		Name: "order complete", Right: staff.Record, Help: "Supply whatever is owed, overwriting nothing",
		Example: "/order C-4 complete from: SPUL/ICP", takes: manyRequests, keys: action(editKeys()...),
		form: owedForm, run: complete,
	}, {
		Name: "order strike", Right: staff.Record, Help: "Mark a note as wrong; it stays legible",
		Example: "/order C-3 strike 14", takes: oneRequest, arg: keyEntry, keys: action(),
		button: "Strike a note", offered: anyRequest, run: strike,
	}, {
		Name: "order undo", Right: staff.Dispatch, Help: "Reverse a request's last change, by a new entry",
		Example: "/order C-4 undo wrong number", takes: manyRequests, arg: Key{Name: "reason", Label: "reason"}, keys: action(),
		button: "Undo", offered: func(r *order.Request) bool { return r.Revision > 1 }, form: pinRevision, run: undo,
	}}
}

var (
	keyEntry   = Key{Name: "entry", Label: "entry", Hint: "its number in the log, such as 14", required: true}
	keyArrived = Key{Name: "arrived", Label: "when it arrived", typeOnly: true}
)

var injuryLead = regexp.MustCompile(`(?i)^\s*[*_]*injur(?:y|ies|ed)[*_]*\s*(?:[:=：–—]|-\s)[*_]*\s*`)

func note(ctx context.Context, c *call) (message.Message, error) {
	for _, r := range c.requests {
		if err := c.note(ctx, r.Number, c.entry(logbook.Note, c.arg())); err != nil {
			return message.Message{}, err
		}
	}
	return c.say(fmt.Sprintf("%s note logged (#%d)", order.NumbersOf(c.requests), c.book.Head.Seq)), nil
}

// note logs someone's words on a request. Words about an injury go to supervisors only, and at once.
func (c *call) note(ctx context.Context, n order.Number, e logbook.Entry) error {
	e.Subject = storage.SubjectOf(n)
	text := injuryLead.ReplaceAllString(e.Text, "")
	if text == e.Text {
		c.book.Append(e)
		return nil
	}
	e.Action, e.Topic, e.Private, e.Text = logbook.Injury, logbook.TopicInjury, true, text
	return c.appendUrgent(ctx, e)
}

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

// pinRevision makes a form refuse if its request changes while it is open.
func pinRevision(_ context.Context, c *call, form *message.Form) error {
	form.Action.Revision = c.requests[0].Revision
	return nil
}

func strike(ctx context.Context, c *call) (m message.Message, err error) {
	typed, reason := words.First(c.arg())
	seq, err := strconv.ParseInt(strings.TrimPrefix(typed, "#"), 10, 64)
	if err != nil {
		return m, refusal.At(keyEntry.Name, refusal.New("%s is not an entry's number. The log shows each as #14; type it like this: %s", words.Quote(typed), c.cmd.Example))
	}
	target, err := c.book.Entry(ctx, seq)
	if err != nil && !errors.Is(err, storage.ErrNotFound) {
		return m, err
	}
	where, look := "the desk log", "/log show"
	if len(c.requests) > 0 {
		where = c.requests[0].Number.String()
		look = "/order " + where
	}
	switch {
	case err != nil || cmp.Or(target.Request(), "the desk log") != where:
		return m, refusal.At(keyEntry.Name, refusal.New("Entry #%d does not belong to %s. Type %s to see its entries.", seq, where, look))
	case !target.Action.Remark():
		return m, refusal.At(keyEntry.Name, refusal.New("Entry #%d is an action (%s), and only a note can be struck. Use undo or edit.", seq, target.Action))
	}
	later, err := c.book.EntriesAfter(ctx, seq, target.Subject)
	if err != nil {
		return m, err
	}
	if logbook.Reversed(later)[seq] != "" {
		return c.say(fmt.Sprintf("entry #%d of %s was already struck, so nothing changed", seq, where)), nil
	}
	e := c.entry(logbook.Strike, words.Join(": ", fmt.Sprintf("Struck #%d as wrong", seq), reason))
	e.Subject, e.Ref = target.Subject, seq
	c.book.Append(e)
	return c.say(fmt.Sprintf("entry #%d of %s struck; it stays legible in the log", seq, where)), c.dropFollowUp(ctx, target)
}

func undo(ctx context.Context, c *call) (message.Message, error) {
	var done grouped
	for _, r := range c.requests {
		if before := c.book.Before(r); slices.ContainsFunc(c.requests, func(other *order.Request) bool { return before.Number.Under(other.Number) }) {
			continue // its parent's undo covers it
		}
		undone, err := c.undoLast(ctx, c.book, r)
		if err != nil {
			return message.Message{}, err
		}
		done.add(fmt.Sprintf("is %s again: undid %s", r.Status.Word(), words.Quote(undone.Text)), r.Number)
	}
	return c.sayOwed(done.String(), c.requests), nil
}

// undoLast reverses a request's last change, and the changes that it carried its subordinates through.
func (c *call) undoLast(ctx context.Context, book *storage.Book, r *order.Request) (logbook.Entry, error) {
	family := append([]*order.Request{r}, book.Subordinates(r.Number)...)
	entries, err := book.Entries(ctx, storage.SubjectsOf(family...)...)
	if err != nil {
		return logbook.Entry{}, err
	}
	lastOf := func(member *order.Request) logbook.Entry {
		e, _ := logbook.LastChange(slices.DeleteFunc(slices.Clone(entries), func(e logbook.Entry) bool { return e.Request() != member.Number.String() }))
		return e
	}
	last := lastOf(r)
	switch {
	case last.Action == logbook.Reassign && !r.CameFrom.IsZero() && last.Change["came_from"] != nil:
		return last, refusal.New("%s came by reassignment. To take that back, undo it where it started: /order %s undo inc: %s.", r.Number, r.CameFrom.Request, r.CameFrom.Chain)
	case len(last.Was) == 0:
		return last, refusal.New("Nothing has happened to %s since it was created, and a number is never taken back. To withdraw it, type /order %[1]s cancel.", r.Number)
	case last.Action == logbook.Reorder:
		return last, refusal.New("%s was reordered as %s, and a number is never taken back. To withdraw that, type /order %[2]s cancel.", r.Number, r.ReorderedAs)
	case last.Action == logbook.Approve || last.Action == logbook.Deny || last.Action == "concur":
		return last, refusal.New("The last change to %s is %s's own decision (%s), which dispatch cannot undo. Cancel or reorder it instead.", r.Number, last.Actor.Name, last.Action)
	case last.Action == logbook.Reassign:
		if err := c.unreceive(ctx, r); err != nil {
			return last, err
		}
	}
	before := *r
	for _, member := range family {
		e := lastOf(member)
		switch {
		case member == r || e.Along == last.Seq && last.Along == 0 || e.Along == last.Along && e.Along != 0:
			err = c.revert(book, member, e)
		case !member.Apart && member.Status == before.Status && r.Status != before.Status:
			member.Status = r.Status // it was added, or edited, after the change
			book.RecordRequest(c.entry(logbook.Undo, "Back to "+r.Status.Word()+", along with "+r.Number.String()), member)
		}
		if err != nil {
			return last, err
		}
	}
	return last, nil
}

func (c *call) revert(book *storage.Book, r *order.Request, undone logbook.Entry) (err error) {
	if *r, err = logbook.Revert(*r, undone); err != nil {
		return err
	}
	e := c.entry(logbook.Undo, words.Join(": ", fmt.Sprintf("Undid #%d (%s)", undone.Seq, undone.Action), c.arg()))
	e.Ref = undone.Seq
	if !book.RecordRequest(e, r) {
		e.Subject = undone.Subject
		book.Append(e)
	}
	return nil
}
