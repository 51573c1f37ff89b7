package commands

import (
	"context"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

func helpCommands() Table {
	return Table{{
		Spec: syntax.Spec{
			Name:    "dispatch help",
			Help:    "Show the commands, or all about one",
			Example: "/dispatch help fill",
			Right:   staff.Anyone,
			Scope:   syntax.NoIncident,
			Arg:     syntax.Key{Name: "topic", Label: "topic"},
		},
		button: onMenu("Help").atOnce(),
		shows:  help,
	}, {
		Spec: syntax.Spec{
			Name:    "dispatch",
			Help:    "Show a menu of buttons",
			Example: "/dispatch",
			Right:   staff.Anyone,
			Scope:   syntax.NoIncident,
		},
		shows: mainMenu,
	}, {
		Spec:   syntax.Spec{Name: report.CommandMenu, Right: staff.Anyone, Scope: syntax.NoIncident, Hidden: true},
		button: elsewhere,
		shows:  restOfMenu,
	}, {
		Spec:   syntax.Spec{Name: report.CommandResume, Right: staff.Anyone, Scope: syntax.NoIncident, Hidden: true},
		button: elsewhere,
		shows:  resumeForm,
	}}
}

func mainMenu(_ context.Context, t task) (message.Message, error) {
	m := message.Say("For the commands, type /dispatch help.")
	m.Title = "Expanded dispatch"
	m.Buttons = t.table.menuButtons(t.session.Role, t.session.Role.May(staff.Read))
	return m, nil
}

func restOfMenu(_ context.Context, t task) (message.Message, error) {
	return message.Message{Title: "More", Buttons: t.table.menuButtons(t.session.Role, false)}, nil
}

func help(_ context.Context, t task) (message.Message, error) {
	g := t.grammar
	topic := strings.TrimPrefix(words.Lower(t.call.Arg()), "/")
	switch {
	case topic == "":
		return overview(g), nil
	case topic == "times" || topic == "time":
		return timesHelp(), nil
	case len(g.In(topic)) > 1:
		m := message.Message{Title: "/" + topic, Footer: "For exact forms and keys, type /dispatch help and a verb."}
		m.Add("commands", "", examples(g.In(topic)))
		return m, nil
	}
	if spec, ok := g.Verb(words.First(topic)); ok {
		return explain(spec), nil
	}
	topics := append(syntax.GroupNames(), "times")
	for _, group := range syntax.GroupNames() {
		if spec, ok := g.Verb(group, topic); ok {
			return explain(spec), nil
		}
		topics = append(topics, g.Verbs(group)...)
	}
	advice := "Type /dispatch help for the commands, or /aid and a term for the glossary."
	if near, ok := words.Nearest(topic, topics); ok {
		advice = "Did you mean /dispatch help " + near + "?"
	}
	return message.Message{}, refusal.New("There is no help on %s. %s", words.Quote(topic), advice)
}

func examples(specs []*syntax.Spec) []message.Row {
	rows := make([]message.Row, len(specs))
	for i, spec := range specs {
		rows[i].Text = spec.FirstExample() + " — " + spec.Help
	}
	return rows
}

var everyday = []string{"new", "place", "fill", "utf", "note", "edit", "show", "list"}

// mostVerbsListed is as many bare verbs as can be taken in. A group with more has a page of its own.
const mostVerbsListed = 15

func overview(g syntax.Grammar) message.Message {
	m := message.Message{Title: "dispatchbot"}
	m.Footer = "Type it as you would write it on the card, and read the answer back. If it is wrong, press Undo. " +
		"When the bot is unsure, it asks. A detail that you leave out is owed, not refused. " +
		"The exact form, key: value, always works. In a request's thread, reply to add a note, or type !filled."
	daily := list.Filter(g.In("order"), func(spec *syntax.Spec) bool { return slices.Contains(everyday, spec.Verb()) })
	m.Add("everyday", "Every day", examples(daily))
	var rows []string
	for _, group := range syntax.Groups {
		if len(g.In(group.Name)) > 0 {
			verbs := words.Labelled(":", strings.Join(g.Verbs(group.Name), ", "))
			if len(g.Verbs(group.Name)) > mostVerbsListed {
				verbs = ""
			}
			rows = append(rows, "/"+group.Name+" "+group.Hint+" — "+group.Help+verbs)
		}
	}
	m.Add("commands", "All commands", message.Rows(rows...))
	m.Add("more", "More help", message.Rows(
		"/dispatch help order — an example of every verb; likewise for each command",
		"/dispatch help fill — one verb's exact form, and its keys",
		"/dispatch help times — how to type a time",
		"/dispatch — a menu of buttons",
	))
	return m
}

func explain(spec *syntax.Spec) message.Message {
	m := message.Say(report.Sentence(spec.Help), "Example: "+spec.FirstExample())
	if spec.Natural != "" {
		m.Line("Exact form: " + spec.Example)
	}
	m.Line("Who may: " + spec.Who() + ".")
	m.Title = spec.Usage()
	var rows []string
	for _, k := range spec.TypedKeys() {
		rows = append(rows, strings.TrimSpace(k.Name+": "+k.Explain()))
	}
	m.Add("keys", "Keys", message.Rows(rows...))
	return m
}

func timesHelp() message.Message {
	m := message.Say(
		"0600, 5:45 pm, noon, 0600 tomorrow, Friday 0600, 7/15 0600, August 13 0600, in 2 hrs, +90m. "+
			"Add a zone if it is not the incident's: 0700 MDT, 1400Z.",
		"Say which time it is: needed 0600, by 1800, ETD 1100, ETA 1500, ETE 0+45, arrived 1450. "+
			"On a fill, 1100/1500 is the ETD and the ETA. The exact keys are needed:, etd:, eta: and at:.",
		"With no date, a needed time is the next such time, an ETD the nearest, an ETA the first after the ETD, "+
			"and the time that something happened the last.",
		"Every answer repeats the time with its date, so read it back. For ASAP, the bot asks for a time.",
	)
	m.Title = "Times"
	return m
}
