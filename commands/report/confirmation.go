package report

import (
	"fmt"
	"slices"
	"strconv"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

func isNotPlaced(r *order.Request) bool { return r.Status == order.Open }

func lacksDelivery(r *order.Request) bool {
	return r.Status == order.Placed || r.Status == order.Filled && r.ETA.IsZero() && r.Imported == ""
}

// Confirmation is the list for the supply unit. Each request is in the first section that fits.
func (v View) Confirmation(live []*order.Request, bg Background) message.Message {
	listed := v.byNeed(live)
	atRisk := v.atRisk(live)
	rest := list.Filter(listed, func(r *order.Request) bool { return !v.Policy.AtRisk(r, v.Now) })

	risks := v.newsSection(sectionAtRisk, "At risk: keep, kill, or take an alternative?", atRisk, bg, v.answerButton)
	risks.Share = 2
	m := message.Message{Title: v.title("Confirmation list"), Tone: message.Good}
	m.AddSection(risks)
	m.AddSection(v.newsSection(sectionNotPlaced, "Not placed", list.Filter(rest, isNotPlaced), bg, nil))
	m.AddSection(v.newsSection(sectionNoDelivery, "No delivery information", list.Filter(rest, lacksDelivery), bg, nil))

	if len(m.Sections) == 0 {
		m.Line("Nothing to confirm: no request is at risk, unplaced or without delivery information.")
	} else {
		m.Line(confirmationCounts(listed, atRisk))
		m.Tone = message.Waiting
		m.Footer = "Supply unit: press Acknowledge, or type /confirm ack."
		m.Buttons = []message.Button{v.acknowledgeButton()}
	}
	if len(atRisk) > 0 {
		m.Tone = message.Bad
		m.Footer += fmt.Sprintf(" To answer a line: /confirm keep %s, or kill, or alternative.", atRisk[0].Number)
	}
	if proposed := withStatus(rest, order.Proposed); len(proposed) > 0 {
		m.Line("Waiting for the commander's approval: " + words.Clip(order.NumbersOf(proposed).Sorted().String(), 200))
	}
	return m
}

// confirmationCounts gives the job aid's three counts. A request at risk is also counted in whichever other fits.
func confirmationCounts(listed, atRisk []*order.Request) string {
	count := func(holds func(*order.Request) bool, what string) string {
		all := len(list.Filter(listed, holds))
		return words.Join(" ", strconv.Itoa(all), what, inBrackets(counted(len(list.Filter(atRisk, holds)), "at risk")))
	}
	return words.Join(dot, fmt.Sprintf("%d at risk", len(atRisk)),
		count(isNotPlaced, "not placed"), count(lacksDelivery, "with no delivery information"))
}

// acknowledgeButton names the list that it is on by the time that it was made.
func (v View) acknowledgeButton() message.Button {
	made, _ := v.Now.MarshalText() // which never fails
	action := message.Action{Command: CommandConfirmAck, Incident: v.Incident.Chain(), Arg: string(made)}
	return message.Button{Label: "Acknowledge", Primary: true, Action: action}
}

// ListAcknowledged says that someone has seen the list that was made at a time, if any was.
func (v View) ListAcknowledged(made miltime.Time, by string) Outcome {
	text := words.Join(" ", "confirmation list", words.Labelled("of", v.show(made)), "acknowledged")
	return Outcome{Entry: "The " + text, What: text + " by " + by}
}

// ListAlreadyAcknowledged answers a second acknowledgement.
func (v View) ListAlreadyAcknowledged(at miltime.Time) Outcome {
	return unchanged("you acknowledged that list at " + v.show(at))
}

const lateMark = "LATE:"

// Late marks a scheduled post that missed its slot.
func (v View) Late(m message.Message, due miltime.Time) message.Message {
	late := lateMark + " this was due at " + v.show(due) + ", when the bot was not running. " +
		"It shows how things stand now."
	m.Lines = slices.Insert(m.Lines, 0, late)
	return m
}

// Heard puts on a list that was posted what the supply unit has since said of it, the latest first.
func (v View) Heard(m message.Message, row message.Row) message.Message {
	if len(m.Sections) == 0 || m.Sections[0].ID != sectionAnswers {
		m.Sections = slices.Insert(m.Sections, 0, message.Section{ID: sectionAnswers, Title: "Answers"})
	}
	m.Sections[0].Rows = slices.Insert(m.Sections[0].Rows, 0, row)
	return m
}

// AcknowledgedBy is the row that says who has seen a list.
func (v View) AcknowledgedBy(person chat.Person) message.Row {
	return message.Row{Text: "Acknowledged by " + person.Name + " at " + v.show(v.Now)}
}
