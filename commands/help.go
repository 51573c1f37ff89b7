package commands

import (
	"context"
	"slices"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

func helpCommands() Table {
	return Table{{
		Name: "dispatch help", Right: staff.Anyone, Help: "Show the commands, or all about one",
		Example: "/dispatch help fill", scope: noIncident, arg: Key{Name: "topic", Label: "topic"},
		button: "Help", direct: true, menu: true, run: help,
	}, {
		Name: "dispatch", Right: staff.Anyone, Help: "Show a menu of buttons", Example: "/dispatch", scope: noIncident, run: mainMenu,
	}, {
		Name: "dispatch resume", Right: staff.Anyone, scope: noIncident, hidden: true, direct: true, run: resumeForm,
	}}
}

var everyday = []string{"order new", "order place", "order fill", "order utf", "order note", "order show", "order list"}

const helpFooter = "A value runs to the next key, so nothing needs quotes. A detail that you leave out is owed, not refused. In a request's thread, reply to add a note, or type !fill."

func mainMenu(_ context.Context, c *call) (message.Message, error) {
	m := message.Say("Choose below, or type /dispatch help for the commands.")
	m.Title, m.Buttons = "Expanded dispatch", c.menuButtons()
	return m, nil
}

func help(_ context.Context, c *call) (message.Message, error) {
	topic := strings.TrimPrefix(words.Lower(c.arg()), "/")
	group, verb := words.First(topic)
	switch {
	case topic == "":
		return c.table.overview(), nil
	case topic == "times" || topic == "time":
		return timesHelp(), nil
	case slices.Contains(groupNames(), topic) && len(c.table.In(topic)) > 1:
		m := message.Message{Title: "/" + topic, Footer: "For a command's keys, type /dispatch help and its verb."}
		m.Add("commands", "", examples(c.table.In(topic)))
		return m, nil
	}
	if cmd, ok := c.table.verb(group, verb); ok {
		return cmd.explain(), nil
	}
	topics := append(groupNames(), "times")
	for _, name := range groupNames() {
		if cmd, ok := c.table.verb(name, topic); ok {
			return cmd.explain(), nil
		}
		topics = append(topics, c.table.verbs(name)...)
	}
	if near, ok := words.Nearest(topic, topics); ok {
		return message.Message{}, refusal.New("There is no help on %s. Did you mean /dispatch help %s?", words.Quote(topic), near)
	}
	return message.Message{}, refusal.New("There is no help on %s. Type /dispatch help for the commands, or /aid and a term for the glossary.", words.Quote(topic))
}

func examples(commands Table) []message.Row {
	rows := make([]message.Row, len(commands))
	for i, cmd := range commands {
		rows[i].Text = cmd.Example + " — " + cmd.Help
	}
	return rows
}

func (t Table) overview() message.Message {
	m := message.Message{Title: "dispatchbot", Footer: helpFooter}
	var daily Table
	for _, name := range everyday {
		cmd, _ := t.named(name)
		daily = append(daily, cmd)
	}
	m.Add("everyday", "Every day", examples(daily))
	var rows []string
	for _, g := range Groups {
		if commands := t.In(g.Name); len(commands) > 0 {
			verbs := words.Labelled(":", strings.Join(t.verbs(g.Name), ", "))
			rows = append(rows, "/"+g.Name+" "+g.Hint+" — "+g.Help+verbs)
		}
	}
	m.Add("commands", "All commands", message.Rows(rows...))
	m.Add("more", "More help", message.Rows("/dispatch help order — an example of every verb; likewise for each command",
		"/dispatch help fill — the keys of one verb", "/dispatch help times — how to type a time", "/dispatch — a menu of buttons"))
	return m
}

func (c *Command) explain() message.Message {
	m := message.Say(sentence(c.Help), "Example: "+c.Example, "Who may: "+c.Who()+".")
	m.Title = c.Usage()
	var rows []string
	for _, k := range c.Keys() {
		rows = append(rows, strings.TrimSpace(k.Name+": "+k.Explain()))
	}
	m.Add("keys", "Keys", message.Rows(rows...))
	return m
}

// Explain says what there is to know about a key beyond its name.
func (k Key) Explain() string {
	label, hint := k.Label, strings.TrimPrefix(k.Hint, "blank for ")
	if strings.EqualFold(label, k.Name) {
		label = ""
	}
	if hint != k.Hint {
		hint = "if left out, " + hint
	}
	if k.required {
		label = words.Join("; ", "required", label)
	}
	return words.Join("; ", label, words.Or(k.Choices), hint)
}

// Who names the roles that may use the command.
func (c *Command) Who() string {
	switch len(c.Right) {
	case len(staff.Anyone):
		return "anyone"
	case len(staff.Read):
		return "any role"
	}
	return strings.Join(words.Strings(c.Right), ", ")
}

func timesHelp() message.Message {
	m := message.Say(
		"0600, 6am, 2400, 7/15 0600, 15 Jul 0600, today 1800, tomorrow 0600, +90m. Add a zone if it is not the incident's: 0700 MDT, 1400Z.",
		"With no date, needed: is the next such time, at: the last, etd: the nearest, and eta: the first after the ETD.",
		"Every answer repeats the time with its date, so read it back. ASAP is refused.")
	m.Title = "Times"
	return m
}
