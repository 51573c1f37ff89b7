package commands

import (
	"cmp"
	"context"

	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// openForm answers with the command's form, and with how to type it where no form can be opened.
func openForm(ctx context.Context, t task) (message.Message, error) {
	t, err := locate(ctx, t)
	var incidents []string
	if err != nil {
		if incidents, err = incidentChoices(ctx, t, err); err != nil {
			return message.Message{}, err
		}
	}
	c := t.command
	form := forms.New(t.session, t.call, cmp.Or(c.button.label, words.Capital(c.Verb())), t.requests)
	prefill := c.form
	if prefill == nil {
		prefill = forms.Request
	}
	if err := prefill(ctx, form); err != nil {
		return message.Message{}, err
	}
	if len(incidents) > 0 {
		form.ChooseIncident(incidents)
	}
	keys := report.Sentence(words.And(c.TypedNames()))
	m := message.Say("Type it like this: "+c.Example, words.Labelled("Its keys are", keys))
	m.Form, err = form.Issue()
	return m, err
}

// incidentChoices names the open incidents for a form to choose from, if it was
// only the choice of incident that failed. Otherwise it returns the failure.
func incidentChoices(ctx context.Context, t task, failure error) ([]string, error) {
	if r, ok := refusal.As(failure); !ok || r.Key != syntax.KeyInc.Name || t.call.Action.Requests != "" {
		return nil, failure
	}
	all, err := t.session.Incidents(ctx)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, inc := range all {
		if inc.Open {
			names = append(names, inc.Name)
		}
	}
	if len(names) < 2 {
		return nil, failure
	}
	return names, nil
}

// resumeForm reopens a form that was refused.
func resumeForm(ctx context.Context, t task) (message.Message, error) {
	refused, err := forms.Recall(ctx, t.session, t.call.Action.Arg)
	if err != nil {
		return message.Message{}, err
	}
	if t.call, err = t.grammar.Submit(refused.Reopening(), nil); err != nil {
		return message.Message{}, err
	}
	t.command = t.table.of(t.call.Spec)
	m, err := perform(ctx, t)
	if m.Form != nil {
		refused.Restore(m.Form)
	}
	return m, err
}
