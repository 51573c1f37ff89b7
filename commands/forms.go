package commands

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// submitted reports whether the call is a filled-in form.
func (c *call) submitted() bool {
	return c.cmd != nil && c.in.Action != nil && c.in.Values != nil && !c.action.Ask
}

// ask returns the command's form, built from its keys and prefilled from the record.
func (c *call) ask(ctx context.Context) (m message.Message, err error) {
	form := &message.Form{Title: c.cmd.button, Action: message.Action{Command: c.cmd.Name, Requests: c.action.Requests, Arg: c.action.Arg}}
	if form.Title == "" {
		form.Title = words.Capital(c.cmd.Verb())
	}
	var choices []string
	if err := c.prepare(ctx); err != nil {
		if choices, err = c.incidentChoices(ctx, err); err != nil {
			return m, err
		}
	}
	keys := append([]Key{c.cmd.arg}, c.cmd.keys...)
	if c.cmd.takes != noRequests && len(c.requests) == 0 {
		keys = append([]Key{keyRequests}, keys...)
	}
	for _, k := range keys {
		if k.Name != "" && !k.typeOnly {
			form.Fields = append(form.Fields, message.Field{Key: k.Name, Label: words.Capital(k.Label), Hint: k.Hint,
				Choices: k.Choices, Required: k.required, Long: k.long, File: k.file})
		}
	}
	if c.book != nil {
		form.Action.Incident, form.Intro = c.book.Chain, c.book.Incident.Title()
	}
	if len(c.requests) > 0 {
		form.Title += " " + order.NumbersOf(c.requests).String()
		form.Intro += ": " + c.view().Summary(c.requests[0])
	}
	prefill := c.cmd.form
	if prefill == nil {
		prefill = prefillRequest
	}
	if err := prefill(ctx, c, form); err != nil {
		return m, err
	}
	if len(choices) > 0 {
		form.Fields = slices.Insert(form.Fields, 0, message.Field{Key: keyInc.Name, Label: "Incident", Choices: choices, Required: true})
	}
	m = message.Say("Type it like this: "+c.cmd.Example, words.Labelled("Its keys are", sentence(words.And(keyNames(c.cmd.Keys())))))
	m.Form = form
	return m, nil
}

// incidentChoices lists the open incidents for a form to choose from, if it was
// only the choice of incident that failed. Otherwise it returns the failure.
func (c *call) incidentChoices(ctx context.Context, failure error) ([]string, error) {
	if r, ok := refusal.As(failure); !ok || r.Key != keyInc.Name || c.action.Requests != "" {
		return nil, failure
	}
	all, err := c.tx.Incidents(ctx)
	if err != nil {
		return nil, err
	}
	var choices []string
	for _, inc := range openOnes(all) {
		choices = append(choices, inc.Name)
	}
	if len(choices) < 2 {
		return nil, failure
	}
	return choices, nil
}

func blankForm(context.Context, *call, *message.Form) error { return nil }

// prefillRequest starts each field with the value that the request holds.
func prefillRequest(_ context.Context, c *call, form *message.Form) error {
	for _, k := range append([]Key{c.cmd.arg}, c.cmd.keys...) {
		if k.field != nil && len(c.requests) == 1 {
			setField(form, k.Name, k.field.Show(&c.requests[0].Details, c.zone()))
		}
	}
	return nil
}

func setField(form *message.Form, key, value string) {
	if i := slices.IndexFunc(form.Fields, func(f message.Field) bool { return f.Key == key }); i >= 0 {
		form.Fields[i].Value = value
	}
}

func (c *call) keepFields(form *message.Form, keep func(Key) bool) {
	form.Fields = slices.DeleteFunc(form.Fields, func(f message.Field) bool {
		i := slices.IndexFunc(c.cmd.keys, func(k Key) bool { return k.Name == f.Key })
		return i >= 0 && !keep(c.cmd.keys[i])
	})
}

// keyAtFault returns the command's key for a refusal, which may name a request's field instead.
func (c *call) keyAtFault(name string) string {
	if c.cmd != nil {
		for _, k := range append([]Key{c.cmd.arg}, c.cmd.keys...) {
			if k.field != nil && k.field.Name == name {
				return k.Name
			}
		}
	}
	return name
}

// refusedForm is a form as it was submitted, kept so that its owner can correct it.
type refusedForm struct {
	Action message.Action
	Values message.Values
	Key    string
	Reason string
}

// keepForm saves what was typed in a refused form, and returns the button that reopens it.
func (c *call) keepForm(ctx context.Context, answer Answer) (message.Button, error) {
	button := message.Button{Label: "Correct it", Primary: true, Action: message.Action{Command: "dispatch resume", Ask: true}}
	data, err := json.Marshal(refusedForm{c.action, c.values, answer.Key, answer.Reason})
	if err != nil {
		return button, err
	}
	err = c.store.Do(ctx, storage.Origin{}, c.now(), func(tx *storage.Tx) error {
		button.Action.Arg = tx.SaveDraft(c.in.Person.ID, data)
		return nil
	})
	return button, err
}

func (c *call) draft(ctx context.Context, id string) ([]byte, error) {
	data, err := c.tx.Draft(ctx, c.in.Person.ID, id)
	if errors.Is(err, storage.ErrNotFound) {
		return nil, refusal.New("That was someone else's, or is more than a day old. Start it again.")
	}
	return data, err
}

func resumeForm(ctx context.Context, c *call) (m message.Message, err error) {
	data, err := c.draft(ctx, c.action.Arg)
	if err != nil {
		return m, err
	}
	var kept refusedForm
	if err := json.Unmarshal(data, &kept); err != nil {
		return m, err
	}
	kept.Action.Ask = true
	if c.invocation, err = c.table.invoke(kept.Action, nil); err != nil {
		return m, err
	}
	if m, err = c.execute(ctx); err != nil || m.Form == nil {
		return m, err
	}
	if more, garbled := kept.Values[message.More]; garbled {
		*m.Form = m.Form.Fold(len(kept.Values)) // the lines could not be read, so they go back as they came
		m.Form.Fields = append(slices.DeleteFunc(m.Form.Fields, func(f message.Field) bool { return f.Key == message.More }),
			message.Field{Key: message.More, Label: "More", Value: more, Long: true})
	}
	for i := range m.Form.Fields {
		field := &m.Form.Fields[i]
		if field.Value = kept.Values[field.Key]; field.Key == kept.Key {
			field.Problem = kept.Reason
		}
	}
	return m, nil
}
