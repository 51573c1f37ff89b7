package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// changed writes the values that differ between two states of a request, leaving some out.
func (v View) changed(before, after *order.Request, except ...*order.Field) string {
	fields := list.Filter(after.Set(), func(f *order.Field) bool {
		return f.Changed(before, after) && !slices.Contains(except, f)
	})
	return after.Describe(v.Policy.Zone, fields...)
}

// Completed says what was supplied to a request.
func (v View) Completed(before, r *order.Request) string { return "now has " + v.changed(before, r) }

// Stepped says what a step did: a headline, and then each new value that the headline does not cover.
func (v View) Stepped(step *order.Step, before, r *order.Request) string {
	if step == order.Approve && before.ApprovalLapsed() {
		return approvedBy(r) + " as it now stands"
	}
	repeated := before.Status == r.Status && step != order.Place && len(before.Shipments) == len(r.Shipments)
	if repeated {
		return v.Completed(before, r)
	}
	headline, covered := v.headline(step, before, r)
	return words.Join(", ", headline, v.changed(before, r, covered...))
}

func (v View) headline(step *order.Step, before, r *order.Request) (text string, covered []*order.Field) {
	switch step {
	case order.Approve:
		return approvedBy(r) + ", and open to be placed", nil
	case order.Place:
		return "placed with " + string(r.Office()), nil
	case order.Unable:
		return "UTF by " + words.Join(": ", string(r.UTFBy), r.UTFReason), []*order.Field{order.UTFBy, order.UTFReason}
	case order.Fill:
		return filled(before, r), []*order.Field{order.Resource}
	case order.Arrive:
		return "arrived " + v.show(r.ArrivedAt), nil
	case order.Plan:
		return "on the tentative release schedule", nil
	case order.Release:
		if r.EmergencyRelease == words.Yes {
			return "released in an emergency " + v.show(r.EndedAt), []*order.Field{order.EmergencyRelease}
		}
		return "released " + v.show(r.EndedAt), nil
	case order.Reassign:
		return "reassigned to " + r.ReassignedTo.String(), nil
	case order.Deny:
		return givenUp("denied", r)
	case order.Cancel:
		return givenUp("cancelled", r)
	case order.Kill:
		return givenUp("killed", r)
	}
	return r.Status.Word(), nil
}

func filled(before, r *order.Request) string {
	shipped := r.Shipped() - before.Shipped()
	if shipped == 0 || shipped == r.Ordered() {
		return filledWith(r)
	}
	rest := fmt.Sprintf("%d of %d still to ship", r.Ordered()-r.Shipped(), r.Ordered())
	if r.Status == order.Filled {
		rest = "now filled"
	}
	return words.Join(" ", fmt.Sprintf("shipped %d", shipped), words.Labelled("from", r.Resource), "("+rest+")")
}

func givenUp(word string, r *order.Request) (text string, covered []*order.Field) {
	text = words.Join(": ", words.Join(" by ", word, r.CancelledBy), r.CancelReason)
	if r.Status == order.Filled {
		text = fmt.Sprintf("filled with the %d of %d that shipped, and the rest %s", r.Shipped(), r.Ordered(), text)
	}
	return text, []*order.Field{order.CancelledBy, order.CancelReason}
}

// Edited gives the old and the new value of each field that an edit changed.
func (v View) Edited(before, r *order.Request, fields []*order.Field) string {
	var changes []string
	add := func(label, was, now string) {
		if was != now {
			changes = append(changes, fmt.Sprintf("%s %s → %s", label, cmp.Or(was, "(none)"), cmp.Or(now, "(none)")))
		}
	}
	add("arrived", v.show(before.ArrivedAt), v.show(r.ArrivedAt))
	for _, f := range fields {
		add(f.Label, f.Show(&before.Details, v.Policy.Zone), f.Show(&r.Details, v.Policy.Zone))
	}
	if last := v.Policy.LastDay(r); last != v.Policy.LastDay(before) {
		changes = append(changes, words.Labelled("last work day", last.String()))
	}
	return "changed: " + words.Join(", ", changes...)
}

// Relayed says that a fill or a release was passed on.
func Relayed(r *order.Request, whom string) string {
	what := "fill relayed"
	if r.Status.Gone() {
		what = "release relayed"
	} else if r.RelaysItinerary() {
		what = "planned release relayed"
	}
	return words.Join(" ", what, words.Labelled("to", whom))
}

// Extended says how long an assignment now runs.
func (v View) Extended(r *order.Request, days order.Days) string {
	if r.FirstDay.IsZero() {
		return fmt.Sprintf("extended by %s, which counts once it has a first work day", days)
	}
	return fmt.Sprintf("extended by %s, to a last work day of %s", days, v.Policy.LastDay(r))
}

// Travels gives a new leg of the journey home.
func (v View) Travels(leg order.Leg) string { return "travels " + leg.Describe(v.Policy.Zone) }

// TravelsIn gives a new leg of the journey here.
func (v View) TravelsIn(leg order.Leg) string {
	return "travels in from " + leg.Describe(v.Policy.Zone)
}

// Departed says that a resource has set out.
func (v View) Departed(before, r *order.Request) string {
	covered := []*order.Field{order.ATD}
	if r.ETD.Equal(r.ATD) {
		covered = append(covered, order.ETD)
	}
	return words.Join(", ", "departed "+v.show(r.ATD), v.changed(before, r, covered...))
}

// Filed says which steps of the demob checklist were done.
func Filed(steps []order.Filing) string {
	said := make([]string, len(steps))
	for i, step := range steps {
		said[i] = step.Said()
	}
	return "has its itinerary " + words.And(said)
}

// Ticketed gives what was recorded of a ticket.
func (v View) Ticketed(ticket order.Details) string {
	return "has its " + ticket.Describe(v.Policy.Zone, order.Cost, order.Locator, order.Booked)
}

// Quieted says that an alert was acknowledged or, given a time, snoozed until then.
func (v View) Quieted(until miltime.Time) string {
	if until.IsZero() {
		return "alert acknowledged"
	}
	return "alert snoozed until " + v.show(until)
}

// Along is a member's entry for what was done to its parent.
func Along(parent order.Number, text string) string {
	return "Along with " + parent.String() + ": " + words.Clip(text, 120)
}

// Asked is the entry of a new request.
func (v View) Asked(r *order.Request) string {
	values := v.changed(&order.Request{}, r, order.Description)
	return "Asked for " + words.Join(", ", words.OneLine(r.Description), values)
}

// Ordered answers for new requests that are all alike.
func (v View) Ordered(made []*order.Request) Outcome {
	first := made[0]
	verb := " ordered: "
	if first.Status == order.Proposed {
		verb = " proposed, and waiting for the commander: "
	}
	usual := &order.Request{Details: order.Details{Deliver: v.Incident.Location}}
	values := v.changed(usual, first, order.Description)
	text := words.Join(", ", words.Clip(words.OneLine(first.Description), 200), values)
	return Outcome{What: order.NumbersOf(made).String() + verb + text, Requests: made}
}

// AskedAgain is the entry of a request that takes another's place.
func (v View) AskedAgain(r *order.Request) string {
	return fmt.Sprintf("Asked again, in place of %s, for %s, %s", r.Replaces, words.OneLine(r.Description), v.needed(r))
}

// ReorderedAs is the entry of the request whose place it takes.
func ReorderedAs(r *order.Request) string { return "reordered as " + r.ReorderedAs.String() }

// Reordered answers for requests that take others' places.
func (v View) Reordered(made []*order.Request) Outcome {
	links := make([]string, len(made))
	for i, r := range made {
		links[i] = r.Replaces.String() + " reordered as " + r.Number.String()
	}
	return Outcome{What: strings.Join(links, ", ") + ", " + v.needed(made[0]), Requests: made}
}

// Added says that a member has joined a roster, with what was given of it.
func (v View) Added(n order.Number, given order.Details) Outcome {
	home := given.Describe(v.Policy.Zone, order.HomeUnit, order.Jetport)
	text := words.Join(", ", given.Resource, given.Description, home)
	return Outcome{Entry: "Added " + text, What: fmt.Sprintf("%s added to %s: %s", n, n.Parent(), text)}
}

// Undid is the entry that reverses another.
func Undid(e logbook.Entry, reason string) string {
	return words.Join(": ", fmt.Sprintf("Undid #%d (%s)", e.Seq, e.Action), reason)
}

// Recorded says who gave a field its value and when, if an entry did.
func (v View) Recorded(r *order.Request, f *order.Field, e logbook.Entry) string {
	value := f.Show(&r.Details, v.Policy.Zone)
	at := miltime.Show(e.At, v.Policy.Zone)
	switch {
	case e.Seq == 0:
		return fmt.Sprintf("%s already has its %s: %s", r.Number, f.Label, value)
	case f == order.Resource && e.Action == logbook.Fill:
		return fmt.Sprintf("%s filled %s with %s at %s", e.Actor.Name, r.Number, value, at)
	}
	return fmt.Sprintf("%s recorded the %s of %s as %s at %s", e.Actor.Name, f.Label, r.Number, value, at)
}

// TakenInEntry is the entry of a request of which only the number is known.
const TakenInEntry = "taken in from IROC"

// TakenIn answers for some numbers, of which those taken were new to the desk.
func TakenIn(numbers, taken order.Numbers) Outcome {
	if len(taken) == 0 {
		return unchanged("the desk already has " + numbers.String())
	}
	return Outcome{What: taken.String() + " " + TakenInEntry, Next: "Owed: description and needed."}
}
