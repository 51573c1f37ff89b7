package commands

import (
	"cmp"
	"context"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

func reassignCommands() Table {
	return Table{{
		Name: "order reassign", Right: staff.Dispatch, Help: "Send a resource on to another incident's request, or to a new one under a letter",
		Example: "/order C-1 reassign OR-FWF-000207 C-3 etd: 0700 eta: 1300", takes: oneRequest,
		arg:    Key{Name: "to", Label: "incident request", Hint: "OR-FWF-000207 C-3", required: true},
		keys:   action(Key{Name: "etd", Label: "ETD", Hint: timeHint}, Key{Name: "eta", Label: "ETA", Hint: "local to the other incident"}),
		button: "Reassign", offered: allows(order.Reassign), run: reassign,
	}}
}

// destination is where a resource is reassigned to. It has no book if the incident is not ours.
type destination struct {
	order.Ref
	book *storage.Book
}

func (c *call) destination(ctx context.Context) (to destination, err error) {
	name, typed := words.Last(c.arg())
	letter, isLetter := order.ParseLetter(typed)
	if !isLetter {
		to.Request, err = order.ParseNumber(typed)
	}
	if name == "" || err != nil {
		return to, refusal.New("Name the other incident and then its request, like this: %s", c.cmd.Example)
	}
	ours, _, err := c.incidentsNamed(ctx, name)
	if err != nil {
		return to, err
	}
	if number, notNumber := incident.ParseNumber(name); len(ours) == 0 && notNumber == nil {
		if to.Incident = number.String(); isLetter {
			return to, refusal.New("%s is not one of our incidents, so we cannot number its request. Ask them for the number.", number)
		}
		return to, nil
	}
	if to.Chain, err = c.incidentNamed(ctx, name); err != nil {
		return to, err
	}
	if to.Chain == c.book.Chain {
		return to, refusal.New("%s is already on %s. Name the other incident.", c.requests[0].Number, c.book.Incident.Name)
	}
	if to.book, err = c.tx.Book(ctx, to.Chain); err != nil {
		return to, err
	}
	to.Incident = to.book.Incident.Number.String()
	if isLetter {
		numbers, err := to.book.NextNumbers(ctx, letter, 1)
		if err != nil {
			return to, err
		}
		to.Request = numbers[0]
	}
	return to, cmp.Or(checkOpen(to.book.Incident), to.book.Fetch(ctx, to.Request))
}

func reassign(ctx context.Context, c *call) (m message.Message, err error) {
	r := c.requests[0]
	to, err := c.destination(ctx)
	if err != nil {
		return m, refusal.At("to", err)
	}
	if r.Status == order.Reassigned && r.ReassignedTo == to.Ref {
		return c.say(r.Number.String() + " was already reassigned to " + to.String() + ", so nothing changed"), nil
	}
	if r.Number.IsRoot() && to.Request.IsRoot() && r.Number.Letter() != to.Request.Letter() {
		return m, refusal.At("to", refusal.New("%s cannot fill %s, which is another kind of request. Name one that starts with %s.", r.Number, to.Request, r.Number.Letter()))
	}
	trip, err := c.readTrip(to)
	if err != nil {
		return m, err
	}
	ch := c.stepChange(order.Reassign, func(_, _ *order.Request) string { return "reassigned to " + to.String() })
	take := ch.apply
	ch.apply = func(r *order.Request, a order.Act) (string, error) {
		r.ReassignedTo, a.ReleaseETD, a.ReleaseETA = to.Ref, trip.ETD, trip.ETA
		return take(r, a)
	}

	places, err := c.placesFor(r, to)
	if err != nil {
		return m, err
	}
	moved := []*order.Request{r}
	ch.carry = func(sub, _ *order.Request) {
		if sub.Status == order.Reassigned {
			sub.ReassignedTo = order.Ref{Chain: to.Chain, Incident: to.Incident, Request: places[sub.Number]}
			moved = append(moved, sub)
		}
	}
	if to.book == nil {
		c.warn("%s is not one of our incidents, so only this order was written", to.Incident)
	}
	if m, err = c.act(ctx, ch); err != nil || to.book == nil {
		return m, err
	}
	for _, old := range moved {
		if err := c.receive(to.book, old, trip); err != nil {
			return m, refusal.At("to", err)
		}
	}
	arrived, _ := to.book.Request(to.Request)
	m.Line(sentence(words.Join("; ", to.book.Incident.Name+": "+to.Request.String()+" filled, from the original order "+arrived.Origin.String(), to.book.Incident.Owes(arrived).String())))
	return m, nil
}

// readTrip reads the journey between two incidents: the ETD local to this one, and the ETA to the other.
func (c *call) readTrip(to destination) (order.Act, error) {
	trip := order.Act{Stamp: c.stamp()}
	var err error
	times, blank := c.times(), &order.Request{}
	if typed, ok := c.values["etd"]; ok {
		if blank.Details, err = blank.Read(order.Typed{order.ETD: typed}, times); err != nil {
			return trip, err
		}
	}
	if to.book != nil {
		times.Zone = to.book.Incident.TimeZone()
	}
	if typed, ok := c.values["eta"]; ok {
		if trip.Details, err = blank.Read(order.Typed{order.ETA: typed}, times); err != nil {
			return trip, err
		}
	}
	if trip.ETD = blank.ETD; times.Zone.String() != c.zone().String() {
		trip.ETD, trip.ETA = trip.ETD.Keeping(c.zone()), trip.ETA.Keeping(times.Zone)
	}
	return trip, nil
}

// placesFor gives each member of a roster its number on the other order: the
// same place under the new root, or the next free one if that is taken.
func (c *call) placesFor(r *order.Request, to destination) (map[order.Number]order.Number, error) {
	places := map[order.Number]order.Number{r.Number: to.Request}
	taken := map[order.Number]bool{}
	if to.book != nil {
		for _, other := range to.book.Subordinates(to.Request) {
			taken[other.Number] = true
		}
	}
	for _, sub := range c.book.Subordinates(r.Number) {
		parent := cmp.Or(places[sub.Number.Parent()], to.Request)
		for serial := sub.Number.Last(); places[sub.Number].IsZero(); serial++ {
			n, err := parent.Child(serial)
			if err != nil {
				return nil, err
			}
			if !taken[n] {
				places[sub.Number], taken[n] = n, true
			}
		}
	}
	return places, nil
}

// receive writes the other order's side of a reassignment, for one member.
func (c *call) receive(book *storage.Book, old *order.Request, trip order.Act) error {
	n := old.ReassignedTo.Request
	r, exists := book.Request(n)
	if !exists {
		if _, hasParent := book.Request(n.Parent()); !n.IsRoot() && !hasParent {
			return refusal.New("%s has no %s for %s to join. Name a request that it has, or a letter for a new one.", book.Incident.Name, n.Parent(), n)
		}
		if err := book.Incident.CheckCode(); err != nil {
			return err
		}
		r = &order.Request{Number: n, Status: order.Open, Asked: trip.Stamp, Details: order.Details{
			Description: old.Description, Quantity: old.Quantity, Deliver: book.Incident.Location, From: "reassignment from " + c.book.Incident.Name}}
	}
	from := order.Ref{Chain: c.book.Chain, Incident: c.book.Incident.Number.String(), Request: old.Number}
	if err := r.Receive(old, from, trip); err != nil {
		return err
	}
	zone := book.Incident.TimeZone()
	text := words.Join(", ", words.Join(" ", "Filled", words.Labelled("with", r.Resource), "by reassignment from", from.String()),
		"original order "+r.Origin.String(), r.Describe(zone, order.ETD, order.ETA))
	book.RecordRequest(c.entry(logbook.Reassign, text), r)
	return nil
}

// unreceive takes back the other order's side of a reassignment, unless work has gone on there since.
func (c *call) unreceive(ctx context.Context, old *order.Request) error {
	to := old.ReassignedTo
	if to.Chain == "" {
		return nil
	}
	book, err := c.tx.Book(ctx, to.Chain, to.Request)
	if err != nil {
		return err
	}
	root, _ := book.Request(to.Request)
	if err := checkOpen(book.Incident); err != nil {
		return err
	}
	for _, r := range append([]*order.Request{root}, book.Subordinates(to.Request)...) {
		if r.CameFrom.Chain != c.book.Chain {
			continue
		}
		entries, err := book.Entries(ctx, storage.SubjectOf(r.Number))
		if err != nil {
			return err
		}
		switch last, _ := logbook.LastChange(entries); {
		case last.Action != logbook.Reassign || r.Status != order.Filled:
			return refusal.New("%s has worked on %s %s since the reassignment. Undo that there first.", last.Actor.Name, book.Incident.Name, r.Number)
		case len(last.Was) > 0:
			if err := c.revert(book, r, last); err != nil {
				return err
			}
		default: // the reassignment created it, and a number is never taken back
			r.Status, r.EndedAt, r.CancelledBy, r.CancelReason = order.Cancelled, c.stamp().At, c.in.Person.Name, "the reassignment was undone"
			book.RecordRequest(c.entry(logbook.Cancel, "Cancelled: the reassignment was undone"), r)
		}
	}
	return nil
}

// noteOnOrigin records a final release on the original order, the only one that the home unit knows.
func (c *call) noteOnOrigin(ctx context.Context, r *order.Request) error {
	origin := r.Origin
	if origin.Chain == "" {
		return nil
	}
	book, err := c.tx.Book(ctx, origin.Chain)
	if err != nil {
		return err
	}
	zone := book.Incident.TimeZone()
	trip := r.Details
	trip.ReleaseETD, trip.ReleaseETA = trip.ReleaseETD.Keeping(c.zone()), trip.ReleaseETA.Keeping(c.zone())
	e := logbook.Entry{Subject: storage.SubjectOf(origin.Request), Action: logbook.Note, Actor: c.in.Person, At: c.at}
	e.Text = words.Join(", ", "Final release, from "+c.book.Incident.Number.String()+" "+r.Number.String(),
		trip.Describe(zone, order.ReleasedTo, order.ReleaseETD, order.ReleaseETA))
	book.Append(e)
	return nil
}
