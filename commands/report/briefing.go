package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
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
	Entries   []logbook.Entry // since then, with one of BriefedActions; the view can find their requests
	Live      []*order.Request
	FollowUps []incident.FollowUp
	Head      logbook.Head
	Background
}

// BriefedActions are the entries that a briefing reads.
var BriefedActions = []logbook.Action{
	logbook.New, logbook.Import, logbook.Edit, logbook.Place, logbook.UTF, logbook.Fill, logbook.Arrive,
	logbook.Release, logbook.Reassign, logbook.Cancel, logbook.Deny, logbook.Kill, logbook.Undo,
	logbook.Strike, logbook.Log, logbook.Injury, logbook.Emergency, logbook.Resolve,
}

func (s Shift) onDesk(r *order.Request) bool {
	return s.Desk == "" || r.Number.Letter().Desk() == s.Desk
}

// BriefingSections are the sections of a briefing that the next is set against.
var BriefingSections = []string{"problems", "pending"}

// standing returns the shift's entries that nobody has struck or undone.
func (s Shift) standing() []logbook.Entry {
	reversed := logbook.Reversed(s.Entries)
	return list.Filter(s.Entries, func(e logbook.Entry) bool { return reversed[e.Seq] == "" })
}

// Briefing is the supervisor's view of a shift: the exceptions first, then counts.
func (v View) Briefing(s Shift) message.Message {
	live := list.Filter(s.Live, s.onDesk)
	entries := s.standing()
	moves := v.moves(s, entries)
	emergencies := pinned(v.entryRows(withAction(entries, logbook.Injury, logbook.Emergency), nil))
	atRisk := v.gravestFirst(live)
	pending := v.pendingByDesk(live)
	owing := list.Filter(live, func(r *order.Request) bool { return v.Incident.Owes(r).Any() })
	problems := v.newsSection("problems", "Problems", atRisk, s.Background, nil)
	problems.Share = 4

	m := message.Message{
		Title:  v.title(words.Join(", ", "Shift briefing", string(s.Desk))),
		Tone:   message.Good,
		Footer: logHead(s.Head),
	}
	m.Add("emergencies", "Emergencies", emergencies)
	m.AddSection(problems)
	m.AddSection(v.pendingSection(pending, s.Background))
	m.AddSection(v.pastETA(live))
	m.AddSection(v.national(moves))
	m.Add("follow_ups", "Follow-ups",
		append(v.toDos(live), v.followUps(s.FollowUps, withAction(entries, logbook.Resolve))...))
	m.AddSection(message.Section{ID: "log", Title: "Desk log", Rows: v.byTopic(entries), Share: 2})
	m.AddSection(v.comingUp(live))
	m.AddSection(section("owed", "Owed", owing, append(v.owed(owing), v.headerOwes()...)))
	m.Add("summary", "This shift", countsByDesk(moves))
	if len(m.Sections) == 0 {
		m.Line("Nothing to report since " + v.show(s.Since) + ".")
		return m
	}

	var urgent string
	if len(emergencies) > 0 {
		urgent = strings.ToUpper(words.Count(len(emergencies), "emergency notice"))
	}
	counts := fmt.Sprintf("%d at risk · %d pending · %d owing", len(atRisk), len(pending), len(owing))
	m.Line("Since " + v.show(s.Since) + ": " + words.Join(dot, urgent, counts))
	answered := list.Filter(live, (*order.Request).AnswerWaits)
	answers := counted(len(answered), "answered by the supply unit (see Follow-ups)")
	m.Line(words.Labelled("To decide:", words.Join(dot, append(v.toDecide(atRisk), answers)...)))
	if len(emergencies)+len(atRisk) > 0 {
		m.Tone = message.Bad
	}
	return m
}

func pinned(rows []message.Row) []message.Row {
	for i := range rows {
		rows[i].Place = message.Pinned
	}
	return rows
}

// pendingSection counts what is pending by desk, and describes only what Problems has not.
func (v View) pendingSection(pending []*order.Request, bg Background) message.Section {
	inTime := list.Filter(pending, func(r *order.Request) bool { return !v.Policy.AtRisk(r, v.Now) })
	rows := v.newsSection("", "", inTime, bg, nil).Rows
	if atRisk := len(pending) - len(inTime); atRisk > 0 || len(rows) > fewLines {
		var desks []string
		for _, l := range gather(pending, func(r *order.Request) string { return string(r.Number.Letter()) }) {
			desks = append(desks, fmt.Sprintf("%s %d", l[0].Number.Letter().Desk(), len(l)))
		}
		counts := words.Join("; ", words.Capital(strings.Join(desks, ", ")), counted(atRisk, "under Problems"))
		rows = slices.Insert(rows, 0, message.Row{Text: counts})
	}
	return section("pending", "Pending, by desk", pending, rows)
}

func logHead(head logbook.Head) string { return logbook.HeadLabel + head.String() }

func withAction(entries []logbook.Entry, actions ...logbook.Action) []logbook.Entry {
	return list.Filter(entries, func(e logbook.Entry) bool { return slices.Contains(actions, e.Action) })
}

func (v View) pendingByDesk(live []*order.Request) []*order.Request {
	pending := withStatus(v.byNeed(live), order.PendingStatuses...)
	slices.SortStableFunc(pending, func(a, b *order.Request) int {
		return strings.Compare(string(a.Number.Letter()), string(b.Number.Letter()))
	})
	slices.SortStableFunc(pending, order.EmergenciesFirst)
	return pending
}

func (v View) national(moves []move) message.Section {
	var moved []*order.Request
	for _, m := range moves {
		if m.status.WasFilled() && m.request.IsNational(v.Policy.National) {
			moved = append(moved, m.request)
		}
	}
	slices.SortFunc(moved, order.ByNumber)
	moved = slices.Compact(moved)
	rows := namedIfFew(moved, v.state, func(r *order.Request) string { return r.Status.Word() })
	return section("national", "National resources", moved, rows)
}

// namedIfFew gives a few resources a line each, with their names. More than a few of one sort share a line.
func namedIfFew(requests []*order.Request, each, together func(*order.Request) string) []message.Row {
	var rows []message.Row
	for _, l := range alike(requests, together) {
		if len(l) > fewLines {
			rows = append(rows, rowsAlike(l, together)...)
		} else {
			rows = append(rows, rowsAlike(l, each)...)
		}
	}
	return rows
}

func (v View) followUps(all []incident.FollowUp, resolutions []logbook.Entry) []message.Row {
	var open, resolved []string
	for _, f := range all {
		resolvedThisShift := slices.ContainsFunc(resolutions, func(e logbook.Entry) bool {
			return e.Subject == logbook.FollowUp.Numbered(f.Number)
		})
		if f.Resolved.IsZero() {
			open = append(open, v.followUp(f))
		} else if resolvedThisShift {
			resolved = append(resolved,
				fmt.Sprintf("F-%d resolved by %s: %s (was: %s)", f.Number, f.Resolved.By.Name, f.Resolution, f.Text))
		}
	}
	return message.Rows(append(open, resolved...)...)
}

func (v View) followUp(f incident.FollowUp) string {
	return fmt.Sprintf("F-%d open: %s (%s, %s)", f.Number, f.Text, f.Raised.By.Name, v.show(f.Raised.At))
}

func (v View) byTopic(entries []logbook.Entry) []message.Row {
	var lines []string
	for _, topic := range logbook.Topics {
		for _, e := range entries {
			if e.Action == logbook.Log && !e.Private && e.Topic == topic && topic != logbook.TopicFollowUp {
				lines = append(lines, fmt.Sprintf("%s: %s (%s, %s)",
					words.Capital(string(topic)), entryWords(e), e.Actor.Name, miltime.Show(e.At, v.Policy.Zone)))
			}
		}
	}
	return message.Rows(lines...)
}

// pastETA sums the resources that should be here and are not marked so, but for those among the problems.
func (v View) pastETA(live []*order.Request) message.Section {
	past := list.Filter(live, func(r *order.Request) bool { return r.PastETA(v.Now) && !v.Policy.AtRisk(r, v.Now) })
	if len(past) == 0 {
		return message.Section{}
	}
	sum := message.Row{Text: fmt.Sprintf("%d past their ETA and not marked arrived", len(past))}
	sum.Group = order.NumbersOf(past)
	return section("past_eta", "On the road", past, []message.Row{sum})
}

// comingUp lists planned releases, and last work days that are near or past.
func (v View) comingUp(live []*order.Request) message.Section {
	leaving := v.byDeparture(list.Filter(order.Listed(live, v.Find), func(r *order.Request) bool {
		due := v.Policy.Due(r, order.WatchLastDay)
		return r.Status == order.Tentative || !due.IsZero() && !due.After(v.Now)
	}))
	return section("demob", "Demob", leaving, namedIfFew(leaving, v.departure, func(r *order.Request) string {
		lastDay := words.Labelled("last work day", v.Policy.LastDay(r).String())
		return cmp.Or(r.Describe(v.Policy.Zone, order.Planned), lastDay, r.Status.Word())
	}))
}

// owed gives one line to the requests that owe the same, whatever they are for.
func (v View) owed(owing []*order.Request) []message.Row {
	debt := func(r *order.Request) string { return v.Incident.Owes(r).String() }
	var rows []message.Row
	for _, l := range gather(owing, debt) {
		row := l.row(debt(l[0]))
		if len(l) > 1 {
			row.Text = fmt.Sprintf("%d requests, %s", len(l), row.Text)
		}
		row.Place = ""
		rows = append(rows, row)
	}
	return rows
}

func (v View) headerOwes() []message.Row {
	return message.Rows(words.Labelled("Order header:", headerDebts(v.Incident)))
}
