package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Overdue is a watch on a request that has come due.
type Overdue struct {
	Request *order.Request
	Watch   order.Watch
}

// Why says what is overdue.
func (v View) Why(o Overdue) string {
	r := o.Request
	switch o.Watch {
	case order.WatchArrival:
		return "not arrived by its ETA of " + v.show(r.ETA)
	case order.WatchLastDay:
		return "last work day is " + v.Policy.LastDay(r).String() + ": extend it, or plan its release"
	default:
		return fmt.Sprintf("unfilled for %s, past its NTE of %s", miltime.Span(v.Now.Sub(r.Asked.At)), v.show(v.Policy.Deadline(r)))
	}
}

// Alert tells a desk what has just fallen overdue.
func (v View) Alert(overdue []Overdue) message.Message {
	what := "NTE alert"
	if !slices.ContainsFunc(overdue, func(o Overdue) bool { return o.Watch == order.WatchNTE }) {
		what = "Alert"
	}
	m := v.overdue(what, overdue)
	first := overdue[0].Request.Number
	m.Footer = fmt.Sprintf("/order %s ack, or /order %[1]s snooze 1h. Left alone for %s, it goes to the supervisor.", first, miltime.Span(v.Policy.EscalateAfter))
	return m
}

// Escalation tells the supervisor of alerts that nobody answered.
func (v View) Escalation(overdue []Overdue) message.Message {
	m := v.overdue("Escalation", overdue)
	m.Line("Nobody at the desk has answered this alert in " + miltime.Span(v.Policy.EscalateAfter) + ".")
	return m
}

func (v View) overdue(what string, overdue []Overdue) message.Message {
	overdue = slices.Clone(overdue)
	slices.SortStableFunc(overdue, func(a, b Overdue) int { return order.ByNeed(a.Request, b.Request) })
	var rows []message.Row
	var button AlertButton
	for _, o := range overdue {
		rows = append(rows, row(o.Request, words.Capital(v.Why(o))+" — "+v.Summary(o.Request)))
		button.raised = miltime.Later(button.raised, o.Request.Alarms[o.Watch].Raised)
		if letter := string(o.Request.Number.Letter()); !strings.Contains(button.letters, letter) {
			button.letters += letter
		}
	}
	m := message.Message{Title: v.title(what), Tone: message.Bad}
	m.Add("overdue", "", rows)
	for _, snooze := range []string{"", "30m", "2h"} {
		button.Snooze = snooze
		label := words.Labelled("Snooze", snooze)
		if snooze == "" {
			label = "Acknowledge"
		}
		m.Buttons = append(m.Buttons, message.Button{Label: label, Primary: snooze == "",
			Action: message.Action{Command: "nte quiet", Incident: v.Incident.Chain(), Arg: button.encode()}})
	}
	return m
}

// AlertButton names the alerts of one post by their desks and the minute that
// they were raised, since a list of requests may not fit in a button.
type AlertButton struct {
	Snooze  string // empty to acknowledge
	letters string
	raised  miltime.Time
}

func (b AlertButton) encode() string {
	return fmt.Sprintf("%s %d %s", b.letters, b.raised.Std().Unix(), b.Snooze)
}

// DecodeAlertButton reads a button's argument.
func DecodeAlertButton(arg string) (b AlertButton, ok bool) {
	var unix int64
	n, _ := fmt.Sscan(arg, &b.letters, &unix, &b.Snooze)
	b.raised = miltime.At(time.Unix(unix, 0))
	return b, n >= 2
}

// Covers reports whether an alarm is one of the post's, and still unanswered.
func (b AlertButton) Covers(r *order.Request, alarm order.Alarm) bool {
	return alarm.Sounding() && alarm.Raised.Equal(b.raised) && strings.Contains(b.letters, string(r.Number.Letter()))
}

// Rule writes one not-to-exceed rule.
func Rule(match order.Match, limit time.Duration) string {
	what := words.Quote(string(match))
	if letter, ok := order.ParseLetter(string(match)); ok {
		what = string(letter) + " (" + string(letter.Desk()) + ")"
	} else if match == order.MatchCritical {
		what = "critical or emergency"
	}
	if limit == 0 {
		return what + " off"
	}
	return what + " " + miltime.Span(limit)
}

// Rules shows what is overdue, what falls due next, and the rules themselves.
func (v View) Rules(watched []*order.Request) message.Message {
	m := message.Message{Title: v.title("Not-to-exceed"),
		Footer: "The shortest rule that matches wins, once the needed time is within " + miltime.Span(v.Policy.Horizon) + ". A supervisor sets one with /nte C 4h."}
	var overdue []message.Row
	var next []*order.Request
	for _, r := range roots(watched) {
		for _, w := range order.Watches {
			due := v.Policy.Due(r, w)
			if !due.IsZero() && !due.After(v.Now) {
				overdue = append(overdue, row(r, words.Capital(v.Why(Overdue{r, w})), What(r), v.alarmState(v.Policy.Standing(r)[w])))
			} else if !due.IsZero() && w == order.WatchNTE {
				next = append(next, r)
			}
		}
	}
	slices.SortStableFunc(next, func(a, b *order.Request) int { return v.Policy.Deadline(a).Std().Compare(v.Policy.Deadline(b).Std()) })
	m.Add("overdue", "Overdue", overdue)
	m.Add("next", "Still in time", rowsOf(next, func(r *order.Request) string { return "NTE " + v.show(v.Policy.Deadline(r)) + dot + What(r) }))
	var rules []string
	for _, match := range slices.Sorted(maps.Keys(v.Policy.Rules)) {
		rules = append(rules, Rule(match, v.Policy.Rules[match]))
	}
	m.Add("rules", "Rules", message.Rows(rules...))
	return m
}

func (v View) alarmState(a order.Alarm) string {
	switch {
	case a.Acknowledged:
		return "acknowledged"
	case !a.Snoozed.IsZero():
		return "snoozed until " + v.show(a.Snoozed)
	case a.Escalated:
		return "escalated"
	}
	return "not answered"
}
