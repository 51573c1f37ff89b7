// Package forms builds a command's form from its keys, starts it from the
// record, and brings a refused one back as it was sent.
//
// A form remembers what it showed of the record. Only what its sender changed is
// applied, so a form that was left open cannot put back what someone else has altered.
package forms

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Form is a form that is being built.
type Form struct {
	message.Form

	session  *desk.Session
	call     syntax.Call
	requests []*order.Request
	shown    message.Values
	subject  message.Values // what it is about, where its action cannot say
}

// Prefill starts a form from the record.
type Prefill func(context.Context, *Form) error

// New returns the form that a call asks for, about some requests or with a field to name them.
func New(s *desk.Session, call syntax.Call, title string, requests []*order.Request) *Form {
	f := &Form{session: s, call: call, requests: requests, shown: message.Values{}}
	f.Title = title
	f.Action = message.Action{Command: call.Spec.Name, Requests: call.Action.Requests, Arg: call.Action.Arg}
	v := s.View()
	if v.Incident != nil {
		f.Action.Incident = v.Incident.Chain()
		f.Intro = v.Incident.Title()
	}
	switch {
	case len(requests) == 1:
		f.Action.Requests = requests[0].Number.String()
		f.Title += " " + f.Action.Requests
		f.Intro += ": " + v.Summary(requests[0])
	case len(requests) > 1:
		f.chooseAmong(requests)
	case call.Spec.Takes != syntax.NoRequests:
		f.add(syntax.KeyRequests)
	}
	for k := range call.Spec.AllKeys() {
		if !k.TypedOnly {
			f.add(k)
		}
	}
	return f
}

func (f *Form) add(k syntax.Key) {
	f.Fields = append(f.Fields, message.Field{
		Key:      k.Name,
		Label:    words.Capital(k.Label),
		Hint:     k.Hint,
		Choices:  k.Choices,
		Required: k.Required,
		Long:     k.Long,
		File:     k.File,
		Picks:    k.Picks,
		Seldom:   k.Seldom && !k.Required,
	})
}

// chooseAmong asks which of some requests are meant, starting from all. A resource fills only one.
func (f *Form) chooseAmong(requests []*order.Request) {
	numbers := order.NumbersOf(requests)
	f.Action.Requests = ""
	f.subject = message.Values{syntax.KeyRequests.Name: numbers.String()}
	f.Intro += ": " + words.Clip(numbers.String(), 300) + ", " + report.What(requests[0])
	if f.call.Spec.Step == order.Fill {
		numbers = numbers[:1]
	}
	f.add(syntax.KeyRequests)
	f.suggest(syntax.KeyRequests.Name, numbers.String())
}

// ChooseIncident puts a choice of incidents first.
func (f *Form) ChooseIncident(names []string) {
	choice := message.Field{Key: syntax.KeyInc.Name, Label: "Incident", Choices: names, Required: true}
	f.Fields = slices.Insert(f.Fields, 0, choice)
}

func (f *Form) field(key string) (*message.Field, bool) {
	i := slices.IndexFunc(f.Fields, func(field message.Field) bool { return field.Key == key })
	if i < 0 {
		return nil, false
	}
	return &f.Fields[i], true
}

// suggest starts a field with a value that counts as the sender's own.
func (f *Form) suggest(key, value string) {
	if field, ok := f.field(key); ok {
		field.Value = value
	}
}

// show starts a field with what the record holds, which counts only if the sender changes it.
func (f *Form) show(key, value string) {
	if field, ok := f.field(key); ok && value != "" {
		field.Value = value
		f.shown[key] = value
	}
}

// keep drops the fields of the other keys.
func (f *Form) keep(wanted func(syntax.Key) bool) {
	f.Fields = list.Filter(f.Fields, func(field message.Field) bool {
		k, isKey := f.call.Spec.Key(field.Key)
		return !isKey || wanted(k)
	})
}

// Issue returns the finished form, having kept what it shows.
func (f *Form) Issue() (*message.Form, error) {
	f.Fields = slices.Concat(
		list.Filter(f.Fields, func(field message.Field) bool { return !field.Seldom }),
		list.Filter(f.Fields, func(field message.Field) bool { return field.Seldom }))
	if f.subject != nil {
		var err error
		if f.Subject, err = Give(f.session, f.subject); err != nil {
			return nil, err
		}
	}
	if len(f.shown) == 0 {
		return &f.Form, nil
	}
	data, err := json.Marshal(f.shown)
	if err != nil {
		return nil, fmt.Errorf("keep what a form shows: %w", err)
	}
	f.Action.Shown = f.session.SaveDraft(data)
	return &f.Form, nil
}

// DropUnchanged takes from a call each value that came back as its form showed it.
func DropUnchanged(ctx context.Context, s *desk.Session, call syntax.Call) error {
	shown, err := shownBy(ctx, s, call.Action)
	for key, value := range shown {
		if words.OneLine(call.Values[key]) == words.OneLine(value) {
			delete(call.Values, key)
		}
	}
	return err
}

func shownBy(ctx context.Context, s *desk.Session, action message.Action) (message.Values, error) {
	var shown message.Values
	if action.Shown == "" {
		return shown, nil
	}
	err := load(ctx, s, action.Shown, &shown)
	return shown, err
}

func load[T any](ctx context.Context, s *desk.Session, draft string, into *T) error {
	data, err := s.Draft(ctx, draft)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("read the draft of a form: %w", err)
	}
	return nil
}
