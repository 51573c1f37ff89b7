package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Why says what is overdue. It does not change with the time, since an alert stays in its channel.
func (v View) Why(r *order.Request, w order.Watch) string {
	switch w {
	case order.WatchArrival:
		return "not arrived by its ETA of " + v.show(r.ETA)
	case order.WatchLastDay:
		return "last work day is " + v.Policy.LastDay(r).String() + ": extend it, or plan its release"
	case order.WatchNeeded:
		return "unfilled, and was needed " + v.show(r.Needed)
	case order.WatchNeededSoon:
		return "unfilled, and needed soon, at " + v.show(r.Needed)
	case order.WatchNTE:
	}
	return "unfilled past its NTE of " + v.show(v.Policy.Deadline(r))
}

// Alerted is the entry of an alert.
func (v View) Alerted(r *order.Request, w order.Watch) string { return "Alert: " + v.Why(r, w) }

// Escalated is the entry of its escalation.
func (v View) Escalated(r *order.Request, w order.Watch) string {
	return "Escalated to the supervisor: " + v.Why(r, w)
}

// TakenUp is the entry of an alert that someone has answered by working on its request.
const TakenUp = "Alert acknowledged by working on it"

// AlertAlreadyAnswered answers a button on an alert that has nothing left to answer.
func AlertAlreadyAnswered() Outcome { return unchanged("that alert has already been answered") }

// Alert shows an alert or an escalation as its requests stand now. The view's time is that of the post.
// It also reports whether any of them is still overdue.
func (v View) Alert(topic message.Topic, a order.Alert) (m message.Message, left bool) {
	breaches := map[*order.Request][]order.Breach{}
	var overdue, settled []*order.Request
	for _, b := range a.Breaches {
		r, _ := v.Find(b.Request)
		if _, stands := v.Policy.Alarm(r, b); stands {
			breaches[r] = append(breaches[r], b)
		}
	}
	for _, n := range a.Requests() {
		if r, _ := v.Find(n); breaches[r] != nil {
			overdue = append(overdue, r)
		} else {
			settled = append(settled, r)
		}
	}
	slices.SortStableFunc(overdue, order.ByNeed)
	sounding := v.Policy.Sounding(a, v.Find)

	m = message.Message{Title: v.title(alertName(topic, a)), Tone: message.Good}
	m.Line(v.alertHeadline(topic, a, len(sounding), len(overdue), len(settled)))
	still := section(SectionOverdue, "", overdue, v.breachRows(overdue, breaches))
	still.Share = 3
	m.AddSection(still)
	m.AddSection(section("settled", "Since then", settled, v.settledRows(settled)))
	switch {
	case len(sounding) > 0:
		m.Tone = message.Bad
		m.Buttons = v.alertButtons(a)
		m.Footer = fmt.Sprintf("Work on it, reply here, or type /order %s ack or snooze 1h.", sounding[0].Number)
		escalates := func(b order.Breach) bool {
			r, _ := v.Find(b.Request)
			_, next := v.Policy.NextRing(r, b.Watch)
			return next
		}
		if topic == message.NTE && slices.ContainsFunc(a.Breaches, escalates) {
			m.Footer += " Left alone for " + miltime.Span(v.Policy.EscalateAfter) + ", it goes to the supervisor."
		}
	case len(overdue) > 0:
		m.Tone = message.Waiting
	}
	return m, len(overdue) > 0
}

func alertName(topic message.Topic, a order.Alert) string {
	switch {
	case topic == message.Escalation:
		return "Escalation"
	case slices.ContainsFunc(a.Breaches, func(b order.Breach) bool { return b.Watch == order.WatchNTE }):
		return "NTE alert"
	}
	return "Alert"
}

func (v View) alertHeadline(topic message.Topic, a order.Alert, sounding, overdue, settled int) string {
	if overdue == 0 {
		return "Nothing is left to do."
	}
	var counts, why string
	if sounding != 1 || overdue+settled > 1 {
		counts = words.Join(dot,
			counted(sounding, "not answered"), counted(overdue-sounding, "in hand"), counted(settled, "dealt with"))
	}
	switch {
	case sounding == 0:
	case topic == message.Escalation:
		why = "Nobody at the desk answered in " + miltime.Span(v.Policy.EscalateAfter) + "."
	case len(a.NobodyOn) > 0:
		why = "Nobody is on the " + words.Or(a.NobodyOn) + " desk."
	}
	return words.Join(" ", Sentence(counts), why)
}

// breachRows lists what is still overdue, with what nobody has answered first.
func (v View) breachRows(overdue []*order.Request, breaches map[*order.Request][]order.Breach) []message.Row {
	state := func(r *order.Request) string {
		if slices.ContainsFunc(breaches[r], func(b order.Breach) bool { return v.Policy.Sounds(r, b) }) {
			return ""
		}
		alarm, _ := v.Policy.Alarm(r, breaches[r][0])
		return cmp.Or(v.alarmState(alarm), "alerted again at "+v.clock(alarm.Raised))
	}
	why := func(r *order.Request) string {
		var reasons []string
		for _, b := range breaches[r] {
			reasons = append(reasons, v.breachWords(r, b.Watch))
		}
		return words.Join(dot, strings.Join(slices.Compact(reasons), ", "), state(r))
	}
	var unanswered, inHand []message.Row
	for _, l := range alike(overdue, func(r *order.Request) string { return v.stands(r) + why(r) }) {
		row := v.postRow(l, why(l[0]))
		if state(l[0]) == "" {
			unanswered = append(unanswered, row)
		} else {
			inHand = append(inHand, row)
		}
	}
	return append(unanswered, inHand...)
}

// breachWords is Why for a line that already gives the request's times.
func (v View) breachWords(r *order.Request, w order.Watch) string {
	switch w {
	case order.WatchNeeded:
		return "past the needed time"
	case order.WatchNeededSoon:
		return "needed soon"
	case order.WatchArrival:
		return "not arrived by its ETA"
	case order.WatchNTE:
		return "past NTE"
	case order.WatchLastDay:
	}
	return v.Why(r, w)
}

func (v View) settledRows(settled []*order.Request) []message.Row {
	outcome := func(r *order.Request) string {
		if r.Status.Pending() {
			return "given more time"
		}
		return r.Status.Word()
	}
	var rows []message.Row
	for _, l := range alike(settled, outcome) {
		text := outcome(l[0])
		if len(l) == 1 && !l[0].Status.Pending() {
			text = v.Standing(l[0])
		}
		rows = append(rows, l.row(l.what()+", "+text))
	}
	return rows
}

func (v View) alertButtons(a order.Alert) []message.Button {
	button := func(label, snooze string) message.Button {
		arg := words.Join(" ", fmt.Sprint("#", a.Key), snooze)
		action := message.Action{Command: CommandQuiet, Incident: v.Incident.Chain(), Arg: arg}
		return message.Button{Label: label, Primary: snooze == "", Action: action}
	}
	return []message.Button{button("Acknowledge", ""), button("Snooze 30m", "30m"), button("Snooze 2h", "2h")}
}

// alarmState says who has an alarm, or nothing if nobody has.
func (v View) alarmState(a order.Alarm) string {
	by := words.Labelled("by", a.Taken.By.Name)
	switch {
	case a.Acknowledged:
		return words.Join(" ", "acknowledged", by, words.Labelled("at", v.show(a.Taken.At)))
	case !a.Snoozed.IsZero():
		return words.Join(" ", "snoozed", by, "until", v.show(a.Snoozed))
	}
	return ""
}

// alarmLine marks a card whose request is overdue.
func (v View) alarmLine(r *order.Request) string {
	standing := v.Policy.Standing(r)
	for _, w := range order.Watches {
		if alarm, ok := standing[w]; ok {
			return "ALERT: " + v.Why(r, w) + dot + cmp.Or(v.alarmState(alarm), "not answered")
		}
	}
	return ""
}
