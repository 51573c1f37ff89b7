package export

import (
	"fmt"
	"iter"

	"dispatchbot/internal/files/paper"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// paperwork returns forms as an upright document, with the incident in its title and the log's head in its footer.
func (r Record) paperwork(title string, forms iter.Seq[paper.Form]) paper.Document {
	return paper.Document{
		Title: title + ", " + r.Incident.Title(),
		Footer: fmt.Sprintf("Printed %s. Times are %s unless marked.\n%s%s",
			r.showYear(r.Made), r.Policy.Zone, logbook.HeadLabel, r.Head),
		Made:  r.Made.Std(),
		Forms: forms,
	}
}

// printAll prints a form for each item. With no items it refuses, and says whyNone.
func printAll[T any](r Record, title string, items []T, whyNone string, form func(T) paper.Form) ([]byte, error) {
	if len(items) == 0 {
		return nil, refusal.New("There is nothing to print: %s.", whyNone)
	}
	return r.paperwork(title, list.Lazily(items, form)).PDF()
}

// form puts parts under a title and the incident's name.
func (r Record) form(title string, parts ...paper.Part) paper.Form {
	return paper.Form{Title: title, Subtitle: r.Incident.Title(), Parts: parts}
}

// signature writes who did something, and when.
func (r Record) signature(s order.Stamp) string { return words.Join(", ", s.By.Name, r.showYear(s.At)) }

func boxes(boxes ...paper.Box) paper.Part { return paper.Part{Boxes: boxes} }

func box(label, value string, share float64) paper.Box {
	return paper.Box{Label: label, Value: value, Share: share}
}

// emptyTable returns a table that has yet to be given its rows.
func emptyTable(title string, columns ...paper.Column) paper.Part {
	return paper.Part{Title: title, Columns: columns}
}

func column(heading string, share float64) paper.Column {
	return paper.Column{Heading: heading, Share: share}
}

// lines puts each part that is not empty on a line of its own.
func lines(parts ...string) string { return words.Join("\n", parts...) }
