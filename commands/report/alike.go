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

// like is requests that are for the same thing and stand the same way, and so share a line.
type like []*order.Request

// gather sorts requests into those that have the same key. Each group comes where its first request did.
func gather(requests []*order.Request, key func(*order.Request) string) []like {
	var groups []like
	at := map[string]int{}
	for _, r := range requests {
		k := key(r)
		if _, begun := at[k]; !begun {
			at[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[at[k]] = append(groups[at[k]], r)
	}
	return groups
}

// alike is gather for requests that are also for the same thing.
func alike(requests []*order.Request, stands func(*order.Request) string) []like {
	return gather(requests, func(r *order.Request) string {
		return strings.Join([]string{string(r.Kind()), r.Quantity.String(), flag(r), stands(r)}, "\n")
	})
}

// what says how many there are, and of what.
func (l like) what() string {
	switch {
	case len(l) == 1:
		return What(l[0])
	case l[0].Number.Letter() == order.Supply:
		return fmt.Sprintf("%d orders of %s", len(l), What(l[0]))
	}
	return fmt.Sprintf("%d %s", len(l), What(l[0]))
}

// row names the requests beside a text. An unfilled emergency is never left for a thread.
func (l like) row(text string) message.Row {
	row := message.Row{Text: text}
	if len(l) == 1 {
		row.Request = l[0].Number.String()
	} else {
		row.Group = order.NumbersOf(l).Sorted()
	}
	if l[0].IsUnfilledEmergency() {
		row.Place = message.Pinned
	}
	return row
}

// rowsAlike gives like requests one line: what they are, and then what a function says of each.
func rowsAlike(requests []*order.Request, stands func(*order.Request) string) []message.Row {
	var rows []message.Row
	for _, l := range alike(requests, stands) {
		rows = append(rows, l.row(words.Join(dot, l.what(), stands(l[0]))))
	}
	return rows
}

// section returns a section that is about some requests, in that order, however its rows group them.
func section(id, title string, requests []*order.Request, rows []message.Row) message.Section {
	return message.Section{ID: id, Title: title, Rows: rows, Requests: order.NumbersOf(requests)}
}

// stands is all that like requests must have in common to share a line of a post.
func (v View) stands(r *order.Request) string {
	return words.Join(", ", v.whereabouts(r), v.neededUnlessThere(r))
}

// postRow describes like requests in a post, and why they are in it:
// "18 Type 3 engine, with CA-ONCC since 0730, needed 8/4 0600, past NTE".
func (v View) postRow(l like, why string) message.Row {
	r := l[0]
	where := v.whereabouts(r)
	switch {
	case len(l) == 1 && r.Status.WasFilled():
		where = v.Standing(r)
	case r.Status == order.Placed && !r.ShortShipped():
		where = words.Join(" ", where, words.Labelled("since", v.clock(l.firstPlaced())))
	}
	stands := words.Join(", ", where, v.neededUnlessThere(r), why)
	row := l.row(l.what() + ", " + stands)
	row.Stands = stands
	return row
}

// whereabouts is Standing without what tells one resource from another.
func (v View) whereabouts(r *order.Request) string {
	switch {
	case r.ShortShipped():
		return v.Standing(r)
	case r.Status == order.Open:
		return "not placed"
	case r.Status == order.Placed:
		return "with " + words.Clip(string(r.Office()), 60)
	case r.Status == order.UTF:
		return words.Join(" ", v.Standing(r), inBrackets(words.Clip(words.OneLine(r.UTFReason), 100)))
	case r.Status == order.Filled:
		return words.Join(", ", "filled", words.Labelled("ETA", v.show(r.ETA)))
	case r.Status == order.Proposed:
		return v.Standing(r)
	}
	return r.Status.Word()
}

func (v View) neededUnlessThere(r *order.Request) string {
	if r.Status.Pending() || r.Status == order.Filled {
		return v.needed(r)
	}
	return ""
}

func (l like) firstPlaced() miltime.Time {
	var first miltime.Time
	for _, r := range l {
		if len(r.Placements) > 0 {
			first = miltime.Sooner(first, r.Placements[len(r.Placements)-1].At)
		}
	}
	return first
}

// clock shows a time without its date, if that is the date in the title.
func (v View) clock(t miltime.Time) string {
	today, _ := words.First(v.show(v.Now))
	return strings.TrimPrefix(v.show(t), today+" ")
}

func inBrackets(text string) string {
	if text == "" {
		return ""
	}
	return "(" + text + ")"
}

// kindsOf counts the commonest kinds among some requests: "18 Type 3 engine, 9 DIVS and 4 others".
func kindsOf(requests []*order.Request) string {
	const most = 4
	kinds := gather(requests, func(r *order.Request) string { return string(r.Kind()) })
	slices.SortStableFunc(kinds, func(a, b like) int { return len(b) - len(a) })
	var parts []string
	left := len(requests)
	for _, l := range kinds[:min(len(kinds), most)] {
		parts = append(parts, fmt.Sprintf("%d %s", len(l), kindName(l[0])))
		left -= len(l)
	}
	if left > 0 {
		parts = append(parts, words.Count(left, "other"))
	}
	return words.And(parts)
}

func kindName(r *order.Request) string {
	return cmp.Or(words.Clip(words.OneLine(r.Description), 40), "not yet described")
}
