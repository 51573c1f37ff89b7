package report

import (
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/files/intake"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Import is what a file did, or would do.
type Import struct {
	Name    string
	Source  intake.Source
	Rows    int
	Remarks []string

	Preview bool
	Earlier order.Stamp // of the import of this same file, if there was one
	Opened  bool        // it opened its incident

	Unwatched bool // it came by the watched folder, so only what changed is told
	Columns   []string
	First     []message.Row // the first rows, as they are recorded

	Added, Completed, StillDiffer order.Numbers
	Advanced                      map[order.Status]order.Numbers
	Moved, Repeats                []message.Row
	Absent                        order.Numbers // filled here, and not in a file that should list them
	Disagreements, Doubts         []message.Row
}

// FirstRows is how many of a file's rows its report shows.
const FirstRows = 5

// Advance counts a request that the file has moved on.
func (im *Import) Advance(r *order.Request) {
	if im.Advanced == nil {
		im.Advanced = map[order.Status]order.Numbers{}
	}
	im.Advanced[r.Status] = append(im.Advanced[r.Status], r.Number)
}

// Import reports on an import.
func (v View) Import(im Import) message.Message {
	inc := v.Incident
	m := message.Message{Title: "Import of " + im.Name + dot + inc.Title(), Tone: message.Good}
	if len(im.Disagreements)+len(im.Doubts) > 0 {
		m.Tone = message.Waiting
	}
	if im.Earlier.IsZero() {
		m.Line(im.counts())
	} else {
		m.Tone = message.Done
		m.Line(im.Earlier.By.Name + " imported this same file at " + v.show(im.Earlier.At) + ", so nothing changed.")
	}
	if im.Preview && im.Earlier.IsZero() {
		m.Title = "Preview: " + m.Title
		m.Footer = "Nothing has been changed yet."
	}
	if im.Opened {
		m.Line(words.Join(" ", "It opens the incident, in "+inc.Zone+".", v.HeaderOwed()))
		if _, bound := inc.Bound(incident.Main); !bound {
			m.Line(fmt.Sprintf("For its cards and posts, type /dispatch channel main inc: %s in a channel.",
				inc.Number))
		}
	}
	changes := []string{numbered("Added:", list.Filter(im.Added, order.Number.IsRoot))}
	for _, status := range order.Statuses {
		changes = append(changes, numbered("Now "+status.Word()+":", im.Advanced[status]))
	}
	changes = append(changes, numbered("More detail:", im.Completed))
	m.AddSection(message.Section{ID: "remarks", Rows: message.Rows(im.Remarks...), Share: 4})
	m.AddSection(message.Section{
		ID: "disagreements", Title: "The file and the desk disagree; the desk's values were kept",
		Rows: im.Disagreements, Share: 2,
	})
	m.Add("doubts", "Doubtful, and kept as they came", im.Doubts)
	m.AddSection(message.Section{
		ID: "changes", Title: "Changes", Rows: append(message.Rows(changes...), im.Moved...), Share: 4,
	})
	if im.Unwatched {
		return m
	}
	m.Add("repeats", "Skipped, as repeats of rows that came before", im.Repeats)
	m.Add("unchanged", "Left alone", message.Rows(
		numbered("Still at odds with the file, as reported before:", im.StillDiffer),
		numbered("Filled here and not in the file, which proves nothing, so left alone:", im.Absent)))
	if im.Earlier.IsZero() {
		m.Add("columns", "Columns", message.Rows(im.Columns...))
		m.AddSection(message.Section{ID: "first", Title: "The first rows, as recorded", Rows: im.First, Share: 4})
	}
	return m
}

// AsRecorded shows a row's request with every value that it holds.
func (v View) AsRecorded(r *order.Request) message.Row {
	fields := list.Filter(r.Set(), func(f *order.Field) bool {
		return f != order.Description && f != order.Qty && f != order.Cell
	})
	where := words.Labelled("with", string(r.Office()))
	details := words.Clip(r.Describe(v.Policy.Zone, fields...), 300)
	return row(r, What(r), words.Join(" ", r.Status.Word(), where), details)
}

func (im Import) counts() string {
	added := words.Count(len(im.Added), "request") + " added"
	if members := len(im.Added) - len(list.Filter(im.Added, order.Number.IsRoot)); members > 0 {
		added += fmt.Sprintf(" (%d of them subordinates)", members)
	}
	advanced := 0
	for _, numbers := range im.Advanced {
		advanced += len(numbers)
	}
	return fmt.Sprintf("%s of %s: %s, %d filled or moved on, %d given more detail, %s.",
		words.Capital(im.Source.WithArticle()), words.Count(im.Rows, "row"),
		added, advanced, len(im.Completed)+len(im.Moved), words.Count(len(im.Disagreements), "disagreement"))
}

func numbered(label string, numbers order.Numbers) string {
	slices.SortFunc(numbers, order.Number.Compare)
	return words.Labelled(label, numbers.String())
}

// ImportButton confirms a preview, whose file is kept as a draft.
func ImportButton(draft string) message.Button {
	action := message.Action{Command: CommandImportDraft, Arg: draft}
	return message.Button{Label: "Import it", Primary: true, Action: action}
}

// CorrectButton opens the form that says how such a file is to be read.
func CorrectButton(draft string) message.Button {
	action := message.Action{Command: CommandCorrectDraft, Arg: draft, Ask: true}
	return message.Button{Label: "Correct a heading or time", Action: action}
}

// RefusedArrival reports a file in the watched folder that could not be imported.
func RefusedArrival(name, reason string) message.Message {
	m := message.Say(reason, "Nothing was imported, and the file was left where it is.")
	m.Title = "Not imported: " + name
	m.Tone = message.Waiting
	return m
}

// Moved says which of a request's times a file has changed.
func (v View) Moved(before, r *order.Request) string {
	var moved []string
	for _, f := range order.MovingTimes {
		if f.IsSet(&before.Details) && f.Changed(before, r) {
			moved = append(moved, r.Describe(v.Policy.Zone, f)+", was "+f.Show(&before.Details, v.Policy.Zone))
		}
	}
	return strings.Join(moved, "; ")
}

// OtherThing is for a row that has one of our numbers, and is for something else.
func OtherThing(ours, theirs *order.Request) string {
	other := words.Join(", ", words.Quote(theirs.Description), theirs.Status.Word(), theirs.Resource)
	return fmt.Sprintf("it is %s here, and %s in the file, so nothing was taken", words.Quote(ours.Description), other)
}

// Repeated names a row that has come before.
func Repeated(place string, made []*order.Request) message.Row {
	return like(made).row(words.Capital(place) + ", " + What(made[0]))
}

// OfficeZoneTaken is for a file that opens an incident, and does not say where it is.
func OfficeZoneTaken(zone string) string {
	return "The file gives no zone, so the incident takes the office's, " + zone +
		". If it is elsewhere, give its zone."
}

// DoubtFarETD is for a departure that is plainly wrong.
func DoubtFarETD(etd, opened miltime.Time, times miltime.Reader) string {
	return "the ETD, " + etd.ShowYear(times.Zone) + ", is far from the incident's start, " + opened.ShowYear(times.Zone)
}

// DoubtPastNeeded is for an order that was needed before it came.
func DoubtPastNeeded(needed miltime.Time, times miltime.Reader) string {
	return "the needed time, " + needed.ShowYear(times.Zone) + ", was already past"
}

// DoubtTwin is for a line that may correct the quantity of an earlier one.
func DoubtTwin(twin *order.Request) string {
	return fmt.Sprintf("an earlier file brought the same item and needed time as %s, for %d, in a row that differs; "+
		"if this corrects it, cancel one", twin.Number, twin.Ordered())
}

// DoubtNoParent is for a member that came without its parent.
func DoubtNoParent(n order.Number) string {
	return "its parent, " + n.Parent().String() + ", is neither in the file nor here"
}
