package commands

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/files/export"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// format is a kind of file that an incident can be written as.
type format struct {
	name    string
	also    []string
	suffix  string
	write   func(export.Record) ([]byte, error)
	whole   bool // it cannot be limited to some requests
	private bool // it holds nothing else
	guarded bool // only a supervisor may have it
}

var formats = []format{
	{name: "pdf", also: []string{"order"}, suffix: "-orders.pdf", write: export.Record.Orders},
	{name: "xlsx", also: []string{"excel"}, suffix: ".xlsx", write: export.Record.XLSX},
	{name: "csv", suffix: ".csv", write: export.Record.CSV},
	{name: "json", suffix: ".json", write: export.Record.JSON, whole: true},
	{
		name: "package", also: []string{"zip", "final package"}, suffix: "-package.zip", write: export.Record.Package,
		whole: true, guarded: true,
	},
	{name: "worksheet", also: []string{"demob"}, suffix: "-demob.pdf", write: export.Record.Worksheets},
	{name: "ics213", also: []string{"213", "ics-213"}, suffix: "-ics213.pdf", write: export.Record.Messages},
	{
		name: "handoff", also: []string{"shift"}, suffix: "-change-of-shift.pdf", write: export.Record.ShiftChanges,
		whole: true,
	},
	{name: "forms", suffix: "-forms.pdf", write: export.Record.SupplementalForms},
	{
		name: "ratings", suffix: "-ratings.pdf", write: export.Record.PerformanceRatings,
		whole: true, guarded: true, private: true,
	},
}

// Formats names the kinds of file that an incident can be written as.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

func formatNamed(typed string) (format, error) {
	for _, f := range formats {
		if slices.Contains(f.also, words.Lower(typed)) {
			return f, nil
		}
	}
	name, err := words.Choose(typed, "a format", Formats())
	if err != nil {
		return format{}, refusal.At("format", err)
	}
	return formats[slices.Index(Formats(), name)], nil
}

// papers are the formats that suit a few requests.
var papers = []string{"order", "worksheet", "ics213", "forms"}

var keyPrivate = syntax.Key{
	Name: "private", Label: "with injury details and ratings, for a supervisor", Choices: syntax.YesOrNo,
}

func exportCommands() Table {
	return Table{{
		Spec: syntax.Spec{
			Name:    "incident export",
			Help:    "Get the incident as a file: " + words.Or(Formats()),
			Example: "/incident export pdf only: C",
			Right:   staff.Read,
			Scope:   syntax.AnyIncident,
			Arg:     syntax.Key{Name: "format", Label: "format", Choices: Formats(), Required: true},
			Keys:    []syntax.Key{syntax.KeyOnly, keyPrivate.Rare()},
		},
		button: onMenu("Export"),
		shows:  exportIncident,
	}, {
		Spec: syntax.Spec{
			Name:    "order print",
			Help:    "Print a request's order form, or its worksheet, ics213 or forms",
			Example: "/order C-1 print worksheet",
			Right:   staff.Read,
			Takes:   syntax.ManyRequests,
			Scope:   syntax.AnyIncident,
			Arg:     syntax.Key{Name: "format", Label: "paper", Choices: papers, Holds: syntax.Code},
		},
		button: anyRequest("Print"),
		shows:  printRequests,
	}}
}

func exportIncident(ctx context.Context, t task) (message.Message, error) {
	return exportAs(ctx, t, t.call.Arg(), t.call.Text(syntax.KeyOnly))
}

func printRequests(ctx context.Context, t task) (message.Message, error) {
	return exportAs(ctx, t, cmp.Or(t.call.Arg(), "order"), order.NumbersOf(t.requests).String())
}

func exportAs(ctx context.Context, t task, typed, only string) (message.Message, error) {
	f, err := formatNamed(typed)
	if err == nil && f.guarded {
		err = t.session.Require(staff.Supervise, "export the "+f.name)
	}
	if err != nil {
		return message.Message{}, err
	}
	f.private = f.private || t.call.Yes(keyPrivate)
	record, err := t.incident.Record(ctx, f.private)
	if err != nil {
		return message.Message{}, err
	}
	if !t.session.SeesCells() && !f.guarded {
		record = record.WithoutCells()
	}
	if only != "" {
		if record, err = narrow(ctx, t, f, record, only); err != nil {
			return message.Message{}, refusal.At(syntax.KeyOnly.Name, err)
		}
		f.suffix = "-" + strings.ToUpper(strings.Join(words.Terms(words.Clip(only, 30)), "-")) + f.suffix
	}
	return handOver(t, f, record)
}

func narrow(ctx context.Context, t task, f format, record export.Record, only string) (export.Record, error) {
	if f.whole {
		return record, refusal.New("The %s is always of the whole incident. "+
			"Leave only: out, or choose pdf, xlsx or csv.", f.name)
	}
	selection, err := syntax.ParseSelection(only)
	if err != nil {
		return record, err
	}
	return t.incident.Narrow(ctx, record, selection)
}

// handOver answers with a record written as a file.
func handOver(t task, f format, record export.Record) (message.Message, error) {
	record.Progress = t.in.Progress
	data, err := f.write(record)
	if err != nil {
		return message.Message{}, fmt.Errorf("write %s: %w", f.name, err)
	}
	file := message.File{Name: string(t.incident.Chain()) + f.suffix, Data: data, Private: f.private || f.guarded}
	return t.incident.View().File(file, record.Head), nil
}
