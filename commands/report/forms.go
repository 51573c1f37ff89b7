package report

import (
	"dispatchbot/internal/aids"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

// Answers lists what a form says, and then its totals and warnings.
func Answers(f aids.Filled) []message.Row {
	var lines []string
	for _, answer := range f.Answers {
		lines = append(lines, words.Labelled(answer.Label+":", answer.Text))
	}
	return message.Rows(append(lines, f.Remarks()...)...)
}

// Form passes a finished form on.
func (v View) Form(f aids.Filled) message.Message {
	m := message.Say("From " + f.Saved.By.Name + ". To print it, type /form print " + f.Kind + " " + f.About + ".")
	m.Title = f.Title + dot + f.About + dot + v.Incident.Title()
	m.Add("form", "", Answers(f))
	return m
}
