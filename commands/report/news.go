package report

import (
	"fmt"
	"slices"

	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Background is what a list or a briefing is set against.
type Background struct {
	Last   order.Reported // by the last such post; nil if there was none
	LastAt miltime.Time
	Sum    bool // what has not changed since is summed, and left for the thread
	Paces  map[order.Kind]order.Pace
}

// Reported returns what a post that tells of some requests leaves for the next to be set against.
func (v View) Reported(m message.Message, sections ...string) order.Reported {
	reported := order.Reported{}
	for _, s := range m.Sections {
		if !slices.Contains(sections, s.ID) {
			continue
		}
		for _, n := range s.Requests {
			if r, ok := v.Find(n); ok {
				reported[n] = v.Policy.Risks(r, v.Now)
			}
		}
	}
	return reported
}

// fewLines is how many unchanged lines are shorter than their sum would be.
const fewLines = 3

// newsSection lists requests with what is new or worse first. The button, which may be nil, goes beside each line.
func (v View) newsSection(
	id, title string, requests []*order.Request, bg Background, button func(like) *message.Button,
) message.Section {
	news := make(map[*order.Request]order.News, len(requests))
	for _, r := range requests {
		news[r] = bg.Last.News(r.Number, v.Policy.Risks(r, v.Now))
	}
	leads := func(r *order.Request) bool {
		return news[r] != "" || bg.Last == nil || r.IsUnfilledEmergency()
	}
	lines := func(requests []*order.Request) (rows []message.Row) {
		stands := func(r *order.Request) string { return string(news[r]) + v.standsAtRisk(r) }
		for _, l := range alike(requests, stands) {
			row := v.postRow(l, v.concern(l[0]))
			row.Text = words.Join(" ", row.Text, v.pace(l[0], bg))
			row.Mark = string(news[l[0]])
			if button != nil {
				row.Button = button(l)
			}
			rows = append(rows, row)
		}
		return rows
	}

	first := list.Filter(requests, leads)
	unchanged := list.Filter(requests, func(r *order.Request) bool { return !leads(r) })
	rest := lines(unchanged)
	if bg.Sum && len(rest) > fewLines {
		for i := range rest {
			rest[i].Place = message.Aside
		}
		rest = slices.Insert(rest, 0, message.Row{Text: v.sum(unchanged, bg), Place: message.Pinned})
	}
	return section(id, title, slices.Concat(first, unchanged), slices.Concat(lines(first), rest))
}

func (v View) standsAtRisk(r *order.Request) string {
	return words.Join(", ", v.stands(r), v.concern(r))
}

func (v View) sum(unchanged []*order.Request, bg Background) string {
	why := v.countRisks(unchanged, func(risk order.Risk) string { return troubles[risk] })
	return words.Join(" ", fmt.Sprintf("%d unchanged since %s:", len(unchanged), v.clock(bg.LastAt)),
		kindsOf(unchanged), inBrackets(words.Join(", ", why...)))
}

// pace says how an unfilled request's kind has fared, where there are enough cases.
func (v View) pace(r *order.Request, bg Background) string {
	if !r.Status.Pending() || !v.Policy.AtRisk(r, v.Now) {
		return ""
	}
	return inBrackets(paceWords(bg.Paces[r.Kind()]))
}

func paceWords(p order.Pace) string {
	var fills, utf string
	if median, known := p.Median(); known {
		fills = fmt.Sprintf("%d filled, median %s", len(p.Fills), miltime.Span(median))
	}
	if p.Answered >= order.EnoughCases {
		utf = fmt.Sprintf("%d of %d UTF", p.UTF, p.Answered)
	}
	return words.Join("; ", fills, utf)
}
