package commands

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

var keyPerson = Key{Name: "person", Label: "person", Hint: "their name, or their id from /dispatch whoami", required: true}

func peopleCommands() Table {
	return Table{{
		Name: "dispatch whoami", Right: staff.Anyone, Help: "Show your id and role, and who the supervisors are",
		Example: "/dispatch whoami", scope: noIncident, button: "Who am I", direct: true, menu: true, run: whoami,
	}, {
		Name: "dispatch grant", Right: staff.Supervise, Help: "Give a person a role: " + words.Or(staff.Read),
		Example: "/dispatch grant @JK edsd", scope: noIncident,
		arg: Key{Name: "who", Label: "person role", required: true, typeOnly: true},
		keys: []Key{{Name: keyPerson.Name, Label: keyPerson.Label, Hint: keyPerson.Hint, required: true, formOnly: true},
			{Name: "role", Label: "role", Choices: words.Strings(staff.Read), required: true, formOnly: true}},
		button: "Grant a role", menu: true, run: grant,
	}, {
		Name: "dispatch revoke", Right: staff.Supervise, Help: "Take a person's role away, and end their board links",
		Example: "/dispatch revoke @JK", scope: noIncident, arg: keyPerson, run: revoke,
	}}
}

func whoami(ctx context.Context, c *call) (message.Message, error) {
	supervisors, err := c.supervisors(ctx, c.tx)
	names := make([]string, len(supervisors))
	for i, person := range supervisors {
		names[i] = person.Name
	}
	me := c.in.Person
	m := message.Say("You are " + me.Name + ", with the id " + string(me.ID) + " and the role " + string(c.role) + ".")
	switch {
	case len(names) > 0:
		m.Line("For another role, ask " + words.Or(names) + " to type /dispatch grant " + string(me.ID) + " ROLE.")
	case c.role != staff.EDSP:
		m.Line("There is no supervisor to ask yet. Whoever runs the bot names the first in DISPATCHBOT_SUPERVISORS.")
	}
	return m, err
}

var platformID = regexp.MustCompile(`^(?:[UW][A-Z0-9]*\d[A-Z0-9]*|\d+)$`)

// person finds who is meant by a mention, an id, or the name of someone whom the office knows.
func (c *call) person(ctx context.Context, typed string) (chat.Person, error) {
	name := strings.TrimPrefix(words.OneLine(typed), "@")
	members, err := storage.List[staff.Member](ctx, c.tx, logbook.Office, logbook.Member)
	if err != nil {
		return chat.Person{}, err
	}
	platform := c.in.Channel.Platform
	id, isID := chat.ParsePersonID(name)
	if !isID && platform != chat.Console && platformID.MatchString(name) {
		id, isID = platform.ID(name), true
	}
	var known []chat.Person
	for _, member := range members {
		if on, _ := member.ID.Split(); member.ID == id || on == platform && strings.EqualFold(member.Name, name) {
			known = append(known, member.Person)
		}
	}
	switch i := slices.IndexFunc(c.in.Mentions, func(p chat.Person) bool { return p.Name == name }); {
	case i >= 0:
		return c.in.Mentions[i], nil
	case len(known) == 1:
		return known[0], nil
	case isID:
		return chat.Person{ID: id, Name: name}, nil
	case platform == chat.Console && name != "":
		return chat.Person{ID: platform.ID(strings.ToUpper(name)), Name: name}, nil
	}
	return chat.Person{}, refusal.At(keyPerson.Name, refusal.New("I cannot tell who %s is. Mention them with @, or give the id that /dispatch whoami shows them.", words.Quote(typed)))
}

// changeMember alters what the office keeps about a person, and logs it if that is a change.
func (c *call) changeMember(ctx context.Context, person chat.Person, action logbook.Action, text string, change func(*staff.Member)) error {
	office, err := c.tx.Book(ctx, logbook.Office)
	if err != nil {
		return err
	}
	member, _, err := storage.Load[staff.Member](ctx, office, storage.MemberSubject(person.ID))
	if err != nil {
		return err
	}
	member.Person = person
	change(member)
	storage.Record(office, c.entry(action, text), storage.MemberSubject(person.ID), member)
	return nil
}

func (c *call) checkNotConfigured(person chat.Person) error {
	if slices.Contains(c.config.Supervisors, person.ID) {
		return refusal.New("%s is a supervisor by the bot's settings. Whoever runs it must take them out of DISPATCHBOT_SUPERVISORS.", person.Name)
	}
	return nil
}

func grant(ctx context.Context, c *call) (m message.Message, err error) {
	who, typedRole := words.Last(c.arg())
	who, typedRole = cmp.Or(c.values[keyPerson.Name], who), cmp.Or(c.values["role"], typedRole)
	if who == "" {
		return m, refusal.New("Name the person and the role, like this: %s", c.cmd.Example)
	}
	role, err := staff.ParseRole(typedRole)
	if err != nil {
		return m, refusal.At("role", err)
	}
	person, err := c.person(ctx, who)
	if err != nil {
		return m, err
	}
	if role != staff.EDSP {
		if err := c.checkNotConfigured(person); err != nil {
			return m, err
		}
	}
	text := person.Name + " (" + string(person.ID) + ") now has the role " + string(role)
	return c.say(text), c.changeMember(ctx, person, "grant", text, func(m *staff.Member) { m.Grant(role) })
}

func revoke(ctx context.Context, c *call) (m message.Message, err error) {
	person, err := c.person(ctx, c.arg())
	if err != nil {
		return m, err
	}
	if err := c.checkNotConfigured(person); err != nil {
		return m, err
	}
	text := person.Name + " (" + string(person.ID) + ") now has no role"
	if err := c.changeMember(ctx, person, "revoke", text, func(m *staff.Member) { m.Grant(staff.None) }); err != nil {
		return m, err
	}
	return c.say(text, "Their board links have ended."), c.setShift(ctx, person, nil)
}
