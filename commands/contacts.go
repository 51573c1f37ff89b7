package commands

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// usualPlans are listed even before anyone has said where they are.
var usualPlans = []string{"Continuity of operations", "Overdue aircraft", "Search and rescue", "Hospitals, burn centers and medevac", "Hazardous spills", "Aircraft crash"}

func contactCommands() Table {
	return Table{{
		Name: "aid phones", Right: staff.Read, Help: "Show the incident's phone list", Example: "/aid phones", scope: anyIncident, direct: true,
		run: func(ctx context.Context, c *call) (message.Message, error) { return c.showContacts(ctx, false) },
	}, {
		Name: "aid phone", Right: staff.Record, Help: "Add to the phone list, or remove with number: -",
		Example: "/aid phone Supply unit number: 530-555-0188 who: Nakamura", arg: Key{Name: "name", Label: "name", required: true},
		keys: []Key{{Name: "number", Label: "number", required: true}, {Name: "who", Label: "who answers"}}, button: "Add a number",
		run: func(ctx context.Context, c *call) (message.Message, error) {
			return c.setContact(ctx, false, c.values["number"])
		},
	}, {
		Name: "aid plans", Right: staff.Read, Help: "Show where the emergency plans are, and who activates each", Example: "/aid plans", scope: anyIncident, direct: true,
		run: func(ctx context.Context, c *call) (message.Message, error) { return c.showContacts(ctx, true) },
	}, {
		Name: "aid plan", Right: staff.Record, Help: "Record where an emergency plan is, or remove it with where: -",
		Example: "/aid plan Overdue aircraft where: red binder, aircraft desk who: center manager", arg: Key{Name: "name", Label: "plan", required: true},
		keys: []Key{{Name: "where", Label: "where it is kept", required: true}, {Name: "who", Label: "who activates it"}}, button: "Add a plan",
		run: func(ctx context.Context, c *call) (message.Message, error) {
			return c.setContact(ctx, true, c.values["where"])
		},
	}}
}

func (c *call) contacts(ctx context.Context, plans bool) ([]incident.Contact, error) {
	all, err := storage.List[incident.Contact](ctx, c.tx, c.book.Chain, logbook.Contact)
	slices.SortFunc(all, func(a, b incident.Contact) int { return cmp.Compare(words.Fold(a.Name), words.Fold(b.Name)) })
	return slices.DeleteFunc(all, func(contact incident.Contact) bool { return contact.Plan != plans || contact.Reach == "" }), err
}

func describeContact(contact incident.Contact) string {
	if contact.Plan {
		return contact.Name + ": " + contact.Reach + " · activated by " + cmp.Or(contact.Person, "(not recorded)")
	}
	return words.Join(" · ", contact.Name+": "+contact.Reach, contact.Person)
}

func (c *call) showContacts(ctx context.Context, plans bool) (message.Message, error) {
	contacts, err := c.contacts(ctx, plans)
	inc := c.book.Incident
	title, setter, rows := "Phone list", "aid phone", []string{words.Labelled("Incident base:", inc.Phone)}
	if plans {
		title, setter, rows = "Emergency plans", "aid plan", nil
	}
	for _, contact := range contacts {
		rows = append(rows, describeContact(contact))
	}
	for _, name := range usualPlans {
		if plans && !slices.ContainsFunc(contacts, func(contact incident.Contact) bool { return contact.Name == name }) {
			rows = append(rows, name+": NOT RECORDED")
		}
	}
	cmd, _ := c.table.named(setter)
	m := message.Message{Title: title + " · " + inc.Title(), Footer: "To add one: " + cmd.Example,
		Buttons: []message.Button{{Label: cmd.button, Action: message.Action{Command: setter, Incident: inc.Chain(), Ask: true}}}}
	m.Add("contacts", "", message.Rows(rows...))
	return m, err
}

func (c *call) setContact(ctx context.Context, plan bool, reach string) (m message.Message, err error) {
	name, kind := words.OneLine(c.arg()), "phone/"
	if plan {
		kind = "plan/"
		if usual := slices.DeleteFunc(slices.Clone(usualPlans), func(usual string) bool { return !words.HasPhrase(usual, name) }); len(usual) == 1 {
			name = usual[0]
		}
	}
	subject := logbook.Contact.Of(kind + strings.Join(words.Terms(words.Clip(name, 100)), " "))
	contact, _, err := storage.Load[incident.Contact](ctx, c.book, subject)
	if err != nil {
		return m, err
	}
	*contact = incident.Contact{Plan: plan, Name: name, Reach: reach, Person: cmp.Or(c.values["who"], contact.Person)}
	text := "listed " + describeContact(*contact)
	if reach == "-" {
		contact.Reach, text = "", "took "+name+" off the list"
	}
	storage.Record(c.book, c.entry("contact", words.Capital(text)), subject, contact)
	return c.say(text), nil
}
