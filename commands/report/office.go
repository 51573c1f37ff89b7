package report

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/schedule"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// Routine is one of an incident's scheduled posts.
type Routine struct {
	Topic    message.Topic
	Schedule schedule.Schedule
	Next     miltime.Time
}

// Header shows Blocks 1 to 11, and how the incident is set up.
func (v View) Header(routines []Routine, head logbook.Head) message.Message {
	inc := v.Incident
	m := message.Message{Title: inc.Title(), Footer: "Log head " + head.String()}
	m.Line(words.Join(dot, "Opened "+inc.Opened.ShowYear(v.Policy.Zone), words.Labelled("CLOSED", v.show(inc.Closed))))
	var header, posts, channels, blocks []string
	for _, s := range incident.Settings {
		if !slices.Contains([]string{"name", "briefing", "confirmation"}, s.Key) {
			header = append(header, words.Labelled(words.Capital(s.Label)+":", s.Show(inc)))
		}
	}
	for _, r := range routines {
		posts = append(posts, words.Join(dot, words.Capital(string(r.Topic))+": "+r.Schedule.Said(), words.Labelled("next", v.show(r.Next))))
	}
	for _, b := range inc.Bindings {
		channels = append(channels, string(b.Purpose)+": "+b.Channel.String()+" on "+string(b.Channel.Platform))
	}
	for _, b := range inc.Blocks {
		blocks = append(blocks, b.String()+": "+b.Holder)
	}
	m.Add("header", "Order header", message.Rows(header...))
	m.Add("schedules", "Scheduled posts", message.Rows(posts...))
	m.Add("channels", "Channels", message.Rows(channels...))
	m.Add("blocks", "Reserved numbers", message.Rows(blocks...))
	return m
}

// OnDesk names who is on a desk.
func OnDesk(shifts []staff.Shift, desk staff.Desk, zone *time.Location) string {
	var names []string
	for _, shift := range shifts {
		if slices.Contains(shift.Desks, desk) {
			names = append(names, shift.Person.Name+" (since "+miltime.Show(shift.Since, zone)+")")
		}
	}
	return strings.Join(names, ", ")
}

// Desks shows who is on each desk, and the hand-offs that wait to be accepted.
func Desks(shifts []staff.Shift, handoffs []staff.Handoff, zone *time.Location) message.Message {
	var desks, waiting []string
	for _, desk := range staff.Desks {
		desks = append(desks, words.Capital(string(desk))+": "+cmp.Or(OnDesk(shifts, desk, zone), "nobody"))
	}
	for _, h := range handoffs {
		if h.Waiting() {
			waiting = append(waiting, words.And(h.Desks)+", from "+h.Off.Name+" to "+h.On.Name+", since "+miltime.Show(h.At, zone))
		}
	}
	m := message.Message{Title: "Who is on"}
	m.Add("desks", "", message.Rows(desks...))
	m.Add("handoffs", "Hand-offs not yet accepted", message.Rows(waiting...))
	return m
}

// AddToHandoff adds what a relief must know about this incident to a change-of-shift form.
func (v View) AddToHandoff(h *staff.Handoff, live []*order.Request, followUps []incident.FollowUp) {
	item := func(r *order.Request, text string) staff.Item {
		return staff.Item{Request: r.Number.String(), Text: text + dot + v.Incident.Name}
	}
	for _, r := range roots(live) {
		if r.Status.Pending() {
			h.Pending = append(h.Pending, item(r, v.Summary(r)))
		}
		if owed := v.Incident.Owes(r); owed.Any() {
			h.Owed = append(h.Owed, item(r, owed.String()))
		}
	}
	for _, r := range v.AtRisk(live) {
		h.Problems = append(h.Problems, item(r, v.Risk(r)))
	}
	for _, f := range followUps {
		if f.Resolved.IsZero() {
			h.FollowUps = append(h.FollowUps, staff.Item{Text: v.followUp(f) + dot + v.Incident.Name})
		}
	}
}

// Handoff is the change-of-shift form.
func Handoff(h staff.Handoff, zone *time.Location) message.Message {
	m := message.Message{Title: "Change of shift · " + words.And(h.Desks) + dot + miltime.Show(h.At, zone), Tone: message.Waiting}
	m.Line(words.Join(dot, "Going off: "+h.Off.Name, "coming on: "+h.On.Name, words.Labelled("accepted", miltime.Show(h.Accepted, zone))))
	if !h.Accepted.IsZero() {
		m.Tone = message.Good
	}
	addItems(&m, h)
	m.Add("activity", "Activity to expect", message.Rows(h.Activity))
	m.Add("technical", "Technical information", message.Rows(h.Technical))
	m.Add("notes", "Notes", message.Rows(h.Notes))
	return m
}

// Desk shows someone at a desk what a hand-off would show their relief.
func Desk(h staff.Handoff) message.Message {
	var m message.Message
	if addItems(&m, h); len(m.Sections) == 0 {
		m.Line("Nothing is at risk, pending or owed.")
	}
	return m
}

func addItems(m *message.Message, h staff.Handoff) {
	add := func(id, title string, items []staff.Item) {
		rows := make([]message.Row, len(items))
		for i, item := range items {
			rows[i] = message.Row{Request: item.Request, Text: item.Text}
		}
		m.Add(id, title, rows)
	}
	add("problems", "At risk", h.Problems)
	add("pending", "Pending", h.Pending)
	add("owed", "Owed", h.Owed)
	add("follow_ups", "Follow-ups", h.FollowUps)
}
