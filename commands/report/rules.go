package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// RuleSet says that an incident has a new rule.
func RuleSet(match order.Match, limit time.Duration) Outcome {
	return Outcome{Entry: "NTE rule: " + rule(match, limit), What: "NTE rule set: " + rule(match, limit)}
}

func rule(match order.Match, limit time.Duration) string {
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
	listed := v.byNeed(watched)
	overdue := list.Filter(listed, func(r *order.Request) bool { return v.allOverdue(r) != "" })
	next := list.Filter(listed, func(r *order.Request) bool { return v.Policy.Deadline(r).After(v.Now) })
	slices.SortStableFunc(next, func(a, b *order.Request) int {
		return v.Policy.Deadline(a).Std().Compare(v.Policy.Deadline(b).Std())
	})

	m := message.Message{Title: v.title("Not-to-exceed")}
	m.AddSection(section(SectionOverdue, "Overdue", overdue, rowsAlike(overdue, v.allOverdue)))
	m.AddSection(section("next", "Still in time", next, rowsAlike(next, func(r *order.Request) string {
		return "NTE " + v.show(v.Policy.Deadline(r))
	})))
	m.Add("rules", "Rules", message.Rows(v.rules()...))
	m.Footer = "The shortest rule that matches wins, once the needed time is within " + miltime.Span(v.Policy.Horizon) +
		". A supervisor sets one with /nte C 4h."
	return m
}

// allOverdue gives each of a request's watches that has come due, and what was done about it.
func (v View) allOverdue(r *order.Request) string {
	var reasons []string
	for _, w := range order.Watches {
		if due := v.Policy.Due(r, w); !due.IsZero() && !due.After(v.Now) {
			reasons = append(reasons, v.Why(r, w)+dot+cmp.Or(v.alarmState(v.Policy.Standing(r)[w]), "not answered"))
		}
	}
	return strings.Join(reasons, "; ")
}

func (v View) rules() []string {
	var rules []string
	for _, match := range slices.Sorted(maps.Keys(v.Policy.Rules)) {
		rules = append(rules, rule(match, v.Policy.Rules[match]))
	}
	return rules
}
