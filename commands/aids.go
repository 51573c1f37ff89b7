package commands

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/aids"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

func aidCommands() Table {
	which := Key{Name: "list", Label: "checklist items", required: true, typeOnly: true}
	keys := []Key{{Name: "items", Label: "items", Hint: "3, or 1,4 or 2-5", required: true, formOnly: true}, keyNote, keyInc}
	return append(Table{{
		Name: "aid", Right: staff.Read, Help: "List the checklists, show one, or look up a term",
		Example: "/aid support", scope: noIncident, arg: Key{Name: "name", Label: "name or term"}, keys: []Key{keyInc},
		button: "Job aids", direct: true, menu: true, run: showAid,
	}, {
		Name: "aid tick", Right: staff.Record, Help: "Tick items of a checklist, with a note",
		Example: "/aid tick host 3,4 asked the center manager", scope: noIncident, arg: which, keys: keys, button: "Tick items",
		run: func(ctx context.Context, c *call) (message.Message, error) { return c.tick(ctx, true) },
	}, {
		Name: "aid untick", Right: staff.Record, Help: "Take a tick back", Example: "/aid untick host 3", scope: noIncident, arg: which, keys: keys,
		run: func(ctx context.Context, c *call) (message.Message, error) { return c.tick(ctx, false) },
	}}, contactCommands()...)
}

func (c *call) listAids() message.Message {
	m := message.Message{Title: "Job aids", Footer: "Type /aid and a name. For a term, an acronym or a block of the order form: /aid UTF, /aid block 12. Also /aid phones and /aid plans."}
	var rows []string
	for _, list := range c.config.Aids.Checklists {
		rows = append(rows, list.Name+" — "+list.Title)
		m.Buttons = append(m.Buttons, message.Button{Label: words.Clip(list.Title, 40), Action: message.Action{Command: "aid", Arg: list.Name}})
	}
	m.Add("aids", "", message.Rows(rows...))
	m.Buttons = append(m.Buttons, message.Button{Label: "Phone list", Action: message.Action{Command: "aid phones"}}, message.Button{Label: "Emergency plans", Action: message.Action{Command: "aid plans"}})
	return m
}

func showAid(ctx context.Context, c *call) (m message.Message, err error) {
	if c.arg() == "" {
		return c.listAids(), nil
	}
	terms, exact := c.config.Aids.Define(c.arg())
	list, rest, isList := c.config.Aids.Checklist(c.arg())
	if isList && itemNumbers.MatchString(strings.TrimPrefix(rest, "tick ")) {
		c.values[c.cmd.arg.Name] = list.Name + " " + strings.TrimPrefix(rest, "tick ") // "/aid host 3" is "/aid tick host 3"
		return c.tick(ctx, true)
	}
	if isList && rest == "" {
		m, err = c.showChecklist(ctx, list)
		if !exact {
			terms = nil
		}
	} else if near, ok := words.Nearest(c.arg(), aids.Names(c.config.Aids.Checklists)); len(terms) == 0 && ok {
		return m, refusal.New("There is no aid %s. Did you mean /aid %s?", words.Quote(c.arg()), near)
	} else if len(terms) == 0 {
		return m, refusal.New("%s is neither a checklist nor in the glossary. Type /aid for the checklists.", words.Quote(c.arg()))
	} else if !exact {
		m.Line("There is no " + words.Quote(c.arg()) + " in the glossary. These are near it:")
	}
	for _, term := range terms {
		m.Line(strings.Join(term.Names, ", ") + ": " + term.Meaning)
	}
	return m, err
}

// ticks reads a checklist's ticks: a person's from the office, and an incident's from its own log.
func (c *call) ticks(ctx context.Context, list aids.Checklist) (*storage.Book, logbook.Subject, *aids.Ticks, error) {
	err := c.openBook(ctx)
	book, subject := c.book, logbook.Checklist.Of(list.Name)
	if r, refused := refusal.As(err); list.Personal && (err == nil || refused && r.Key == keyInc.Name) {
		subject = logbook.Checklist.Of(list.Name + "/" + string(c.in.Person.ID))
		book, err = c.tx.Book(ctx, logbook.Office)
	}
	if err != nil {
		return nil, "", &aids.Ticks{}, err
	}
	ticks, found, err := storage.Load[aids.Ticks](ctx, book, subject)
	if err == nil && !found {
		*ticks = aids.Ticks{}
	}
	return book, subject, ticks, err
}

func (c *call) showChecklist(ctx context.Context, list aids.Checklist) (m message.Message, err error) {
	_, _, ticks, err := c.ticks(ctx, list)
	if _, refused := refusal.As(err); refused && c.values[keyInc.Name] == "" {
		m.Line("No one incident is meant here, so this shows no ticks.") // a list is worth reading before there is one
	} else if err != nil {
		return m, err
	}
	var chain logbook.Chain
	var requests []*order.Request
	if c.book != nil {
		chain = c.book.Chain
		if requests, err = c.book.All(ctx); err != nil {
			return m, err
		}
	}
	m.Buttons = []message.Button{{Label: "Tick items", Primary: true, Action: message.Action{Command: "aid tick", Incident: chain, Arg: list.Name, Ask: true}}}
	var rows []string
	for i, item := range list.Items {
		mark, ticked := "☐", ""
		if tick, ok := (*ticks)[item.Text]; ok {
			mark, ticked = "☑", words.Join(": ", tick.By.Name+" "+tick.At.Show(c.zone()), tick.Note)
		}
		setting, err := c.settingNow(ctx, item.Setting)
		if err != nil {
			return m, err
		}
		onOrder, offer := c.onOrder(item, requests)
		m.Buttons = append(m.Buttons, offer...)
		rows = append(rows, fmt.Sprintf("%s %d. %s", mark, i+1, words.Join(" — ", item.Text, setting, onOrder, ticked)))
	}
	m.Title, m.Footer = list.Title, "Tick with /aid tick "+list.Name+" 3 and a note."
	m.Add("items", "", message.Rows(rows...))
	return m, nil
}

// onOrder says which requests seem to cover an item or, if none does, offers to order it.
func (c *call) onOrder(item aids.Item, requests []*order.Request) (string, []message.Button) {
	if item.Match == nil || c.book == nil {
		return "", nil
	}
	var found grouped
	for _, r := range requests {
		if r.Number.IsRoot() && (r.Status.Pending() || r.Status.Assigned()) && r.Number.Letter() != order.Overhead && r.Mentions(item.Match...) {
			found.add("("+r.Status.Word()+")", r.Number)
		}
	}
	if len(found) > 0 || item.Order == "" {
		return cmp.Or(words.Labelled("seems to be on order:", found.String()), "NOT on order"), nil
	}
	_, what := words.First(item.Order)
	return "NOT on order: /order new " + item.Order + " needed: …",
		[]message.Button{{Label: "Order " + what, Action: message.Action{Command: "order new", Incident: c.book.Chain, Arg: item.Order, Ask: true}}}
}

// settingNow gives a setting's current value, and the command that sets it.
func (c *call) settingNow(ctx context.Context, setting aids.Setting) (string, error) {
	if setting == "" || c.book == nil {
		return "", nil
	}
	inc := c.book.Incident
	var now []string
	var command string
	switch setting {
	case aids.NTERules:
		rules := c.view().Policy.Rules
		for _, match := range slices.Sorted(maps.Keys(rules)) {
			now = append(now, report.Rule(match, rules[match]))
		}
		command = "/nte C 4h"
	case aids.Confirmations:
		now, command = []string{inc.Confirmation.Or(c.config.Confirmation).Said()}, "/incident set confirmation: 0500, 1700"
	case aids.Briefings:
		now, command = []string{inc.Briefing.Or(c.config.Briefing).Said()}, "/incident set briefing: 0630, 1830"
	case aids.SupplyNumbers:
		for _, block := range inc.Blocks {
			now = append(now, block.Holder+" issues "+block.String())
		}
		now, command = append(now, "we issue all that are not reserved"), "/incident reserve S-100000..S-199999 cache"
	case aids.Phones, aids.Plans:
		contacts, err := c.contacts(ctx, setting == aids.Plans)
		return fmt.Sprintf("%d recorded: /aid %s", len(contacts), setting), err
	}
	return "now " + strings.Join(now, ", ") + "; set with " + command, nil
}

var itemNumbers = regexp.MustCompile(`^\d+(?:(?:, ?|-|\.\.)\d+)*`)

func (c *call) tick(ctx context.Context, on bool) (m message.Message, err error) {
	list, rest, ok := c.config.Aids.Checklist(c.arg())
	if first, _ := words.First(c.arg()); !ok {
		_, err := words.Choose(first, "a checklist", aids.Names(c.config.Aids.Checklists))
		return m, err
	}
	typed := itemNumbers.FindString(rest)
	note := words.Join(" ", strings.TrimLeft(rest[len(typed):], ", "), c.values[keyNote.Name])
	items, err := list.Pick(cmp.Or(c.values["items"], typed, rest))
	if err := cmp.Or(c.require(staff.Record, "tick a checklist"), refusal.At("items", err)); err != nil {
		return m, err
	}
	book, subject, ticks, err := c.ticks(ctx, list)
	if err == nil && !list.Personal {
		err = checkOpen(book.Incident)
	}
	if err != nil {
		return m, err
	}
	verb := map[bool]string{true: "ticked", false: "unticked"}[on]
	for _, item := range items {
		if old, ticked := (*ticks)[item.Text]; !on {
			delete(*ticks, item.Text)
		} else if !ticked || note != "" && note != old.Note {
			(*ticks)[item.Text] = aids.Tick{Stamp: c.stamp(), Note: note}
		}
		e := c.entry("tick", words.Capital(verb)+" in "+list.Title+": "+item.Text)
		e.Note = note
		storage.Record(book, e, subject, ticks)
	}
	return c.say(fmt.Sprintf("%s %s in %s; %d of %d are done", words.Count(len(items), "item"), verb, list.Title, len(*ticks), len(list.Items))), nil
}
