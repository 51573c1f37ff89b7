// Package report lays out what people read: cards, lists, alerts and briefings.
//
// Each puts the exceptions first and the reason before the detail, for a reader
// who has ten seconds. Nothing here reads a database.
package report

import (
	"fmt"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// View is an incident at one moment.
type View struct {
	Incident *incident.Incident
	Policy   order.Policy
	Now      miltime.Time
}

const dot = " · "

func (v View) show(t miltime.Time) string { return t.Show(v.Policy.Zone) }

func (v View) title(what string) string { return what + dot + v.Incident.Title() + dot + v.show(v.Now) }

// What describes a request in a few words, flagged if it is pressing.
func What(r *order.Request) string {
	what := words.Clip(r.What(), 90)
	if r.Urgent() && r.Status.Pending() {
		what = strings.ToUpper(string(r.Priority)) + " " + what
	}
	return what
}

// Standing says where a request stands: "placed with CA-ONCC".
func (v View) Standing(r *order.Request) string {
	var text string
	switch r.Status {
	case order.Proposed:
		text = "proposed, waiting for the commander"
	case order.Open:
		text = "open, not placed"
	case order.Placed:
		text = "placed with " + string(r.Office())
	case order.UTF:
		text = "UTF by " + string(r.UTFBy)
	case order.Filled:
		text = words.Join(", ", words.Join(" ", "filled", words.Labelled("with", r.Resource)), words.Labelled("ETA", v.show(r.ETA)))
	case order.Arrived:
		text = words.Join(" ", r.Resource, "arrived", v.show(r.ArrivedAt))
	case order.Tentative:
		text = words.Join(" ", r.Resource, "tentative release", v.show(r.Planned))
	case order.Released:
		text = words.Join(" ", r.Resource, "released", v.show(r.EndedAt), words.Labelled("to", r.ReleasedTo))
	case order.Reassigned:
		text = words.Join(" ", r.Resource, "reassigned to", r.ReassignedTo.String())
	case order.Cancelled, order.Killed:
		text = words.Join(", ", string(r.Status), words.Labelled("reordered as", r.ReorderedAs.String()))
	}
	if r.ShortShipped() {
		text += fmt.Sprintf(", %d of %d shipped", r.Shipped(), r.Ordered())
	}
	return words.Clip(words.OneLine(text), 200)
}

func (v View) needed(r *order.Request) string { return words.Labelled("needed", v.show(r.Needed)) }

// Summary is a request on one line, without its number.
func (v View) Summary(r *order.Request) string {
	if r.Status.Pending() {
		return words.Join(dot, What(r), v.needed(r), v.Standing(r))
	}
	return words.Join(dot, What(r), v.Standing(r))
}

// Values joins all that has been typed about a request, for searching.
func (v View) Values(r *order.Request) string {
	values := []string{string(r.Office())}
	for _, f := range r.Set() {
		values = append(values, f.Show(&r.Details, v.Policy.Zone))
	}
	return strings.Join(values, "\n")
}

func row(r *order.Request, parts ...string) message.Row {
	return message.Row{Request: r.Number.String(), Text: words.Join(dot, parts...)}
}

func rowsOf(requests []*order.Request, text func(*order.Request) string) []message.Row {
	rows := make([]message.Row, len(requests))
	for i, r := range requests {
		rows[i] = row(r, text(r))
	}
	return rows
}

// Roster gives the number of a request's subordinates.
type Roster func(*order.Request) int

// RosterSizes counts the subordinates under each root among some requests.
func RosterSizes(requests []*order.Request) Roster {
	sizes := map[order.Number]int{}
	for _, r := range requests {
		if !r.Number.IsRoot() {
			sizes[r.Number.Root()]++
		}
	}
	return func(r *order.Request) int { return sizes[r.Number] }
}

func (roster Roster) note(r *order.Request) string {
	if roster == nil || roster(r) == 0 {
		return ""
	}
	return fmt.Sprintf("%d on its roster", roster(r))
}

// Rows lists requests with what each owes. The roster may be nil.
func (v View) Rows(requests []*order.Request, roster Roster) []message.Row {
	return rowsOf(requests, func(r *order.Request) string {
		return words.Join(dot, v.Summary(r), roster.note(r), v.Incident.Owes(r).String())
	})
}

// EmergenciesFirst sorts unfilled emergency orders before all else.
func EmergenciesFirst(a, b *order.Request) int {
	rank := func(r *order.Request) int {
		if r.Priority == order.Emergency && r.Status.Pending() {
			return 0
		}
		return 1
	}
	return rank(a) - rank(b)
}

// Entries lists entries of the log, with their requests' numbers if asked.
func (v View) Entries(entries []logbook.Entry, numbered bool) []message.Row {
	return v.EntriesAmong(entries, entries, numbered)
}

// EntriesAmong is Entries where the strikes and undos are among others.
func (v View) EntriesAmong(entries, others []logbook.Entry, numbered bool) []message.Row {
	reversed := logbook.Reversed(others)
	rows := make([]message.Row, len(entries))
	for i, e := range entries {
		heading := words.Join(" ", fmt.Sprintf("#%d %s %s:", e.Seq, miltime.Show(e.At, v.Policy.Zone), e.Actor.Name),
			map[logbook.Action]string{logbook.Strike: "[STRUCK]", logbook.Undo: "[UNDONE]"}[reversed[e.Seq]], e.Label())
		if rows[i].Text = heading + " " + EntryWords(e); e.Private {
			rows[i].Text, rows[i].Private = heading, EntryWords(e)
		}
		if numbered {
			rows[i].Request = e.Request()
		}
	}
	return rows
}

// EntryWords writes an entry's body.
func EntryWords(e logbook.Entry) string {
	text := e.Text
	if e.With != "" {
		text += " (with " + e.With + ")"
	}
	return words.Join(" — ", text, e.Note)
}
