package report

import (
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// Shift is what a briefing is made from.
type Shift struct {
	Desk      staff.Desk // empty for all
	Since     miltime.Time
	Entries   []logbook.Entry // since then, with one of BriefedActions
	Live      []*order.Request
	Request   func(order.Number) (*order.Request, bool) // any that the entries are about
	FollowUps []incident.FollowUp
	Head      logbook.Head
}

// BriefedActions are the entries that a briefing reads.
var BriefedActions = []logbook.Action{
	logbook.New, logbook.Place, logbook.UTF, logbook.Fill, logbook.Arrive, logbook.Release, logbook.Reassign, logbook.Cancel, logbook.Deny,
	logbook.Kill, logbook.Undo, logbook.Strike, logbook.Log, logbook.Injury, logbook.Emergency, logbook.Resolve,
}

// event is a request's move to a new status during the shift.
type event struct {
	request *order.Request
	status  order.Status
	created bool
}

// Briefing is the supervisor's view of a shift: the exceptions first, then counts.
func (v View) Briefing(s Shift) message.Message {
	onDesk := func(r *order.Request) bool { return s.Desk == "" || r.Number.Letter().Desk() == s.Desk }
	live := where(s.Live, onDesk)
	reversed := logbook.Reversed(s.Entries)
	entries := slices.DeleteFunc(slices.Clone(s.Entries), func(e logbook.Entry) bool { return reversed[e.Seq] != "" })
	events := slices.DeleteFunc(s.events(entries), func(e event) bool { return !onDesk(e.request) })

	emergencies := v.Entries(only(entries, logbook.Injury, logbook.Emergency), true)
	atRisk := v.AtRisk(live)
	pending := where(roots(live), func(r *order.Request) bool { return r.Status.Pending() })
	slices.SortStableFunc(pending, func(a, b *order.Request) int {
		return strings.Compare(string(a.Number.Letter()), string(b.Number.Letter()))
	})
	slices.SortStableFunc(pending, EmergenciesFirst)
	owing := where(live, func(r *order.Request) bool { return v.Incident.Owes(r).Any() })

	m := message.Message{Title: v.title(words.Join(", ", "Shift briefing", string(s.Desk))), Tone: message.Good, Footer: "Log head " + s.Head.String()}
	m.Add("emergencies", "Emergencies", emergencies)
	m.Add("problems", "Problems", rowsOf(atRisk, v.Risk))
	m.Add("pending", "Pending, by desk", rowsOf(pending, func(r *order.Request) string {
		if slices.Contains(atRisk, r) {
			return What(r) + dot + "see Problems"
		}
		return v.Summary(r)
	}))
	m.Add("national", "National resources", v.national(events))
	m.Add("follow_ups", "Follow-ups", v.followUps(s.FollowUps, only(entries, logbook.Resolve)))
	m.Add("log", "Desk log", v.deskLog(only(entries, logbook.Log)))
	m.Add("demob", "Demob", v.comingUp(live))
	m.Add("owed", "Owed", append(rowsOf(owing, func(r *order.Request) string { return strings.TrimPrefix(v.Incident.Owes(r).String(), "owed: ") }), v.headerOwed()...))
	m.Add("summary", "This shift", summary(events))

	if len(m.Sections) == 0 {
		m.Line("Nothing to report since " + v.show(s.Since) + ".")
		return m
	}
	var urgent string
	if len(emergencies) > 0 {
		urgent = strings.ToUpper(words.Count(len(emergencies), "emergency notice"))
	}
	m.Line("Since " + v.show(s.Since) + ": " + words.Join(dot, urgent, fmt.Sprintf("%d at risk · %d pending · %d owing", len(atRisk), len(pending), len(owing))))
	if len(emergencies)+len(atRisk) > 0 {
		m.Tone = message.Bad
	}
	return m
}

func only(entries []logbook.Entry, actions ...logbook.Action) []logbook.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e logbook.Entry) bool { return !slices.Contains(actions, e.Action) })
}

func (s Shift) events(entries []logbook.Entry) []event {
	var events []event
	for _, e := range entries {
		n, err := order.ParseNumber(e.Request())
		r, ok := s.Request(n)
		if status := e.Change["status"]; err == nil && ok && n.IsRoot() && status != nil && e.Action != logbook.Undo {
			events = append(events, event{r, order.Status(strings.Trim(string(status), `"`)), e.Action == logbook.New})
		}
	}
	return events
}

func (v View) national(events []event) []message.Row {
	var moved []*order.Request
	for _, e := range events {
		if (e.status.Assigned() || e.status.Gone()) && !slices.Contains(moved, e.request) && e.request.IsNational(v.Policy.National) {
			moved = append(moved, e.request)
		}
	}
	slices.SortFunc(moved, order.ByNumber)
	return rowsOf(moved, v.Summary)
}

func (v View) followUps(all []incident.FollowUp, resolutions []logbook.Entry) []message.Row {
	var open, resolved []string
	for _, f := range all {
		subject := logbook.FollowUp.Of(fmt.Sprint(f.Number))
		if f.Resolved.IsZero() {
			open = append(open, v.followUp(f))
		} else if slices.ContainsFunc(resolutions, func(e logbook.Entry) bool { return e.Subject == subject }) {
			resolved = append(resolved, fmt.Sprintf("F-%d resolved by %s: %s (was: %s)", f.Number, f.Resolved.By.Name, f.Resolution, f.Text))
		}
	}
	return message.Rows(append(open, resolved...)...)
}

func (v View) followUp(f incident.FollowUp) string {
	return fmt.Sprintf("F-%d open: %s (%s, %s)", f.Number, f.Text, f.Raised.By.Name, v.show(f.Raised.At))
}

func (v View) deskLog(entries []logbook.Entry) []message.Row {
	var lines []string
	for _, topic := range logbook.Topics {
		for _, e := range entries {
			if e.Topic == topic && topic != logbook.TopicFollowUp {
				lines = append(lines, fmt.Sprintf("%s: %s (%s, %s)", words.Capital(string(topic)), EntryWords(e), e.Actor.Name, miltime.Show(e.At, v.Policy.Zone)))
			}
		}
	}
	return message.Rows(lines...)
}

// comingUp lists planned releases, and last work days that are near or past.
func (v View) comingUp(live []*order.Request) []message.Row {
	return rowsOf(v.byDeparture(where(rolledUp(live), func(r *order.Request) bool {
		due := v.Policy.Due(r, order.WatchLastDay)
		return r.Status == order.Tentative || !due.IsZero() && !due.After(v.Now)
	})), v.departure)
}

func (v View) headerOwed() []message.Row {
	var labels []string
	for _, s := range v.Incident.Owed() {
		labels = append(labels, s.Label)
	}
	return message.Rows(words.Labelled("Order header:", words.And(labels)))
}

func summary(events []event) []message.Row {
	var lines []string
	for _, letter := range order.Letters {
		counts := map[string]int{}
		for _, e := range events {
			if e.request.Number.Letter() == letter && e.created {
				counts["new"]++
			} else if e.request.Number.Letter() == letter {
				counts[e.status.Word()]++
			}
		}
		var parts []string
		for _, word := range []string{"new", "placed", "UTF", "filled", "arrived", "released", "reassigned", "cancelled", "killed"} {
			if counts[word] > 0 {
				parts = append(parts, fmt.Sprintf("%d %s", counts[word], word))
			}
		}
		lines = append(lines, words.Labelled(words.Capital(string(letter.Desk()))+":", strings.Join(parts, ", ")))
	}
	return message.Rows(lines...)
}
