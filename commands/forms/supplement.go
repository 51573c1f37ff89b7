package forms

import (
	"dispatchbot/commands/desk"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/aids"
	"dispatchbot/internal/message"
)

// Supplement returns a supplemental form or a rating to fill in, with how to type it where it cannot be opened.
func Supplement(s *desk.Session, call syntax.Call, stored desk.Supplement) (message.Message, error) {
	blank := stored.Blank
	f := &Form{session: s, call: call, shown: message.Values{}}
	f.Title = blank.Title
	f.Intro = report.HalfDone
	f.Action = message.Action{Command: call.Spec.Name, Incident: s.View().Incident.Chain(), Arg: blank.Name}
	switch {
	case stored.Request != nil:
		f.Action.Requests = stored.Request.Number.String()
	case blank.Rating:
		f.add(syntax.Key{Name: syntax.KeyAbout.Name, Label: "person", Required: true})
		f.suggest(syntax.KeyAbout.Name, string(stored.Stored.Rated.ID))
		f.subject = message.Values{syntax.KeyAbout.Name: string(stored.Stored.Rated.ID)}
	default:
		f.add(syntax.Key{Name: syntax.KeyAbout.Name, Label: "request", Required: true})
	}
	values := stored.Starts()
	for _, field := range blank.Fields {
		f.add(syntax.Key{
			Name:    field.Key,
			Label:   field.Label,
			Hint:    field.Hint,
			Choices: field.Choices,
			Long:    field.Type == aids.Long || field.Type == aids.Weights,
		})
		if answer := stored.Stored.Answer(field.Key).Text; answer != "" {
			values[field.Key] = answer
		}
		f.show(field.Key, values[field.Key])
	}
	m := report.FormKeys(blank, stored.Stored.About, values)
	var err error
	m.Form, err = f.Issue()
	return m, err
}
