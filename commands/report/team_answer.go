package report

import (
	"cmp"
	"fmt"
	"slices"

	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// answerButton leads to the answers that a line at risk can be given.
func (v View) answerButton(l like) *message.Button {
	action := message.Action{Command: CommandLine, Incident: v.Incident.Chain(), Requests: l[0].Number.String()}
	return &message.Button{Label: "Answer", Action: action}
}

// LineAtRisk returns the line of the confirmation list that a request is on now or, if it is no
// longer at risk, the first for the same kind. It returns no numbers if there is none.
func (v View) LineAtRisk(r *order.Request, live []*order.Request) (message.Message, order.Numbers) {
	sameKind := list.Filter(v.atRisk(live), func(other *order.Request) bool { return other.Kind() == r.Kind() })
	lines := alike(sameKind, v.standsAtRisk)
	if len(lines) == 0 {
		return message.Say(Sentence(r.Number.String() + " is no longer at risk: " + v.Summary(r))), nil
	}
	l := lines[max(0, slices.IndexFunc(lines, func(l like) bool { return slices.Contains(l, r) }))]
	m := message.Message{Title: "Keep, kill, or take an alternative?" + dot + v.Incident.Name}
	m.Add(sectionAtRisk, "", []message.Row{v.postRow(l, v.concern(l[0]))})
	m.Footer = "Your answer is logged and goes to the desk, which makes any change."
	return m, order.NumbersOf(l).Sorted()
}

func verdict(a order.Answer) string {
	switch a.Verdict {
	case order.KeepIt:
		return "keep trying"
	case order.KillIt:
		return "kill"
	case order.Alternative:
	}
	return "will take " + words.Quote(a.Instead) + " instead"
}

// TeamAnswered is the entry of the supply unit's answer.
func TeamAnswered(a order.Answer) string {
	if a.Verdict == order.Alternative {
		return "answered: will take " + a.Instead + " instead"
	}
	return "answered: " + verdict(a)
}

// DeskIsTold follows the answer to the supply unit.
const DeskIsTold = "The desk is being told, and will make any change."

func (v View) answered(r *order.Request) string {
	return fmt.Sprintf("%s (%s, %s)", verdict(r.Answer), r.Answer.By.Name, v.show(r.Answer.At))
}

// AnswerRow is an answer to some requests, as the list that it was given to shows it.
func (v View) AnswerRow(requests []*order.Request) message.Row {
	return like(requests).row(words.Capital(v.answered(requests[0])))
}

// toDo says what the desk has yet to do about an answer, if anything.
func (v View) toDo(r *order.Request) string {
	if !r.AnswerWaits() {
		return ""
	}
	remedy := "edit its description, or kill it and order anew"
	switch {
	case r.Answer.Verdict == order.KeepIt:
		remedy = "place it elsewhere"
	case r.Answer.Verdict == order.KillIt && r.Status == order.Filled:
		remedy = "cancel it"
	case r.Answer.Verdict == order.KillIt:
		remedy = "kill it"
	}
	return "supply unit says " + v.answered(r) + "; to do: " + remedy
}

// toDos lists the answers that wait for the desk.
func (v View) toDos(live []*order.Request) []message.Row {
	return rowsAlike(list.Filter(v.byNeed(live), (*order.Request).AnswerWaits), v.toDo)
}

// AnswerNotice tells a desk what the supply unit has said of some requests.
func (v View) AnswerNotice(requests []*order.Request, note string) message.Message {
	m := message.Message{Title: "The supply unit has answered" + dot + v.Incident.Title(), Tone: message.Waiting}
	m.Line(note)
	m.Add(sectionAnswers, "", rowsAlike(requests, func(r *order.Request) string {
		return cmp.Or(v.toDo(r), v.answered(r))
	}))
	if slices.ContainsFunc(requests, (*order.Request).AnswerWaits) {
		m.Footer = "It stays on the desk's list until it is done, or they answer otherwise."
	}
	return m
}

// AlreadyAnswered answers an answer that has just been given.
func AlreadyAnswered(requests []*order.Request) Outcome {
	return unchanged(order.NumbersOf(requests).String() + " already " + TeamAnswered(requests[0].Answer))
}
