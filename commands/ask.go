package commands

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// MaxCount is how many requests one command may create.
const MaxCount = 100

var (
	keyNeeded = key("needed", order.Needed, timeHint)
	askKeys   = []Key{
		key("deliver", order.Deliver, "blank for the incident's location"),
		key("from", order.From, "who asked, and their office: SPUL/ICP"),
		key("qty", order.Qty, "supplies only: 10 ea"),
		key("priority", order.Urgency, ""),
		key("nte", order.NTE, "how long it may stay unfilled: 2h"),
		key("supports", order.Supports, "the request that it supports: C-1"),
		key("shift", order.Shift, ""),
		key("contact", order.Contact, "whom to report to"),
		key("national", order.National, "").rare(),
		key("unusual", order.Unusual, "yes tells the supervisor at once"),
	}
)

func always(*call) bool { return true }

func askCommands() Table {
	return Table{{
		Name: "order new", Right: staff.Ask, Help: "Ask for resources",
		Example: "/order new 4 C Type 1 hand crew, with tools needed: 7/15 0600 from: SPUL/ICP",
		arg:     Key{Name: "what", Label: "[count] letter description", required: true, typeOnly: true},
		keys: action(slices.Concat([]Key{
			{Name: "kind", Label: "kind", Choices: words.Strings(staff.Desks[:len(order.Letters)]), required: true, formOnly: true},
			{Name: "description", Label: "what is wanted", Hint: "For a crew: type, configuration, tools, meals, transport", required: true, formOnly: true, long: true},
			keyNeeded.needed(),
			{Name: "count", Label: "how many", Hint: "each gets its own number", formOnly: true},
		}, askKeys, []Key{keyAgain})...),
		once: always, button: "New request", menu: true, form: prefillNew, run: newRequests,
	}, {
		Name: "order add", Right: staff.Record, Help: "Add a member to a crew, team or strike team",
		Example: "/order C-1 add Dana Reyes position: CRWB", takes: oneRequest,
		arg: Key{Name: "name", Label: "name", field: order.Resource, required: true},
		keys: action(key("position", order.Description, "CRWB"), key("unit", order.HomeUnit, ""), key("jetport", order.Jetport, ""),
			Key{Name: "number", Label: "number", Hint: "blank for the next"}, key("cell", order.Cell, ""), keyAgain),
		once: always, button: "Add to roster", offered: func(r *order.Request) bool { return !r.Finished() },
		form: blankForm, run: addSubordinate,
	}, {
		Name: "order reorder", Right: staff.Record, Help: "Ask again for what was cancelled or killed, under a new number",
		Example: "/order E-2 reorder needed: tomorrow 0600", takes: manyRequests, keys: action(keyNeeded.needed()),
		button: "Reorder", likely: []order.Status{order.Cancelled, order.Killed},
		offered: func(r *order.Request) bool {
			return r.Status.In(order.Cancelled, order.Killed) && r.ReorderedAs.IsZero()
		},
		form: blankForm, run: reorder,
	}}
}

func prefillNew(_ context.Context, c *call, form *message.Form) error {
	if c.book != nil {
		setField(form, "deliver", c.book.Incident.Location)
	}
	first, description := words.First(c.action.Arg) // a checklist's button says what to order
	if letter, ok := order.ParseLetter(first); ok {
		setField(form, "kind", string(letter.Desk()))
		setField(form, "description", description)
		form.Action.Arg = ""
	}
	return nil
}

// wanted is the start of "/order new": how many, and under which letter or from which number.
type wanted struct {
	count       int
	letter      order.Letter
	numbers     order.Numbers
	description string
}

func (c *call) readWanted() (w wanted, err error) {
	text := c.arg()
	if c.submitted() {
		desk, err := staff.ParseDesk(c.values["kind"])
		if err != nil || desk == staff.Intelligence {
			return w, refusal.At("kind", refusal.New("Choose aircraft, crews, equipment, overhead or supply."))
		}
		w = wanted{letter: order.Letters[slices.Index(staff.Desks, desk)], description: c.values["description"]}
		w.count, err = readCount(cmp.Or(c.values["count"], "1"))
		return w, refusal.At("count", err)
	}
	first, rest := words.First(text)
	counted := strings.Trim(words.Lower(first), "-0123456789x") == "" && !order.LooksLikeNumber(first) && words.Lower(first) != "x"
	if w.count = 1; counted {
		if w.count, err = readCount(first); err != nil {
			return w, err
		}
		text = rest
		first, rest = words.First(text)
	}
	if letter, ok := order.ParseLetter(first); ok {
		if first == "a" && !counted {
			return w, refusal.New("“a” may not mean aircraft. Start with the request's letter: A aircraft, C crews, E equipment, O overhead or S supplies, as in /order new E dozer.")
		}
		w.letter, w.description = letter, syntax.Unquote(rest)
		return w, nil
	}
	typed, rest := syntax.Requests(text, false)
	if typed == "" {
		return w, refusal.New("Start with the request's letter (A aircraft, C crews, E equipment, O overhead, S supplies) or its number, like this: %s", c.cmd.Example)
	}
	if w.numbers, err = order.ParseNumbers(typed); err != nil {
		return w, err
	}
	w.description = syntax.Unquote(rest)
	return w, w.spread(counted)
}

// spread makes "4 C-5" mean C-5 to C-8.
func (w *wanted) spread(counted bool) error {
	first := w.numbers[0]
	switch {
	case slices.ContainsFunc(w.numbers, func(n order.Number) bool { return !n.IsRoot() }):
		return refusal.New("A subordinate is added to its parent. Type /order %s add NAME number: %d.", cmp.Or(first.Parent(), first), first.Last())
	case len(w.numbers) > MaxCount:
		return refusal.New("One command can create at most %d requests. Split it into several.", MaxCount)
	case counted && len(w.numbers) > 1 && len(w.numbers) != w.count:
		return refusal.New("The count is %d, but %s is %s. Leave the count out.", w.count, w.numbers, words.Count(len(w.numbers), "number"))
	case first.Serial()+w.count-1 > order.MaxSerial:
		return refusal.New("Requests are numbered up to %d. Start from a lower number.", order.MaxSerial)
	}
	for len(w.numbers) < w.count {
		w.numbers = append(w.numbers, first.Letter().Number(first.Serial()+len(w.numbers)))
	}
	return nil
}

func readCount(typed string) (int, error) {
	count, err := strconv.Atoi(strings.TrimSuffix(words.Lower(typed), "x"))
	if err != nil || count < 1 || count > MaxCount {
		return 0, refusal.New("%s is not a count from 1 to %d. For a quantity of a supply, use qty:.", words.Quote(typed), MaxCount)
	}
	return count, nil
}

var severalInText = regexp.MustCompile(`^([2-9]|[1-9]\d) [^,]*\pL\pLs\b`)

func newRequests(ctx context.Context, c *call) (m message.Message, err error) {
	w, err := c.readWanted()
	if err != nil {
		return m, err
	}
	if w.numbers == nil {
		w.numbers, err = c.book.NextNumbers(ctx, w.letter, w.count)
	} else {
		err = c.book.Fetch(ctx, w.numbers...)
	}
	if err != nil {
		return m, err
	}
	model := order.Request{Status: order.Open, Asked: c.stamp()}
	if model.Details, err = model.Read(c.typed(), c.times()); err != nil {
		return m, err
	}
	model.Description = w.description
	c.applyDefaults(&model)

	var made []*order.Request
	text := words.Join(", ", words.OneLine(model.Description), c.describe(&order.Request{}, &model, order.Description))
	for _, n := range w.numbers {
		r := model
		r.Number = n
		if err := c.create(ctx, c.entry(logbook.New, "Asked for "+text), &r); err != nil {
			return m, err
		}
		made = append(made, &r)
	}
	if len(made) > 1 && made[0].Number.Letter() == order.Supply && model.Quantity.Count == 0 {
		c.warn("that made %d separate requests; for one request of %[1]d, use qty:", len(made))
	}
	if count := severalInText.FindStringSubmatch(w.description); count != nil && len(made) == 1 && made[0].Number.Letter() != order.Supply {
		c.warn("that made one request; for %s, each with its own number, put the count before the letter", count[1])
	}
	if err := c.tellIfUnusual(ctx, &order.Request{}, made...); err != nil {
		return m, err
	}
	verb := " ordered: "
	if model.Status == order.Proposed {
		verb = " proposed, and waiting for the commander: "
	}
	var header string
	if c.admitted(made...) {
		header = headerOwed(c.book.Incident)
	}
	usual := &order.Request{Details: order.Details{Deliver: c.book.Incident.Location}}
	text = words.Join(", ", words.Clip(words.OneLine(model.Description), 200), c.describe(usual, &model, order.Description))
	return c.sayOwed(w.numbers.String()+verb+text, made, header), nil
}

// applyDefaults fills in what a new request takes from the header and from who asks.
func (c *call) applyDefaults(r *order.Request) {
	r.Deliver = c.deliverTo(r.Deliver)
	if c.role.OnTeam() {
		r.From = cmp.Or(r.From, c.in.Person.Name+"/"+strings.ToUpper(string(c.role)))
		if c.book.Incident.Approval == words.Yes {
			r.Status = order.Proposed
		}
	}
}

// deliverTo returns the header's location in place of no delivery point, or of "BLK 5".
func (c *call) deliverTo(typed string) string {
	if terms := strings.Join(words.Terms(typed), ""); terms == "" || terms == "blk5" || terms == "block5" {
		return c.book.Incident.Location
	}
	return typed
}

// create records a new request, whose family must have been fetched if its number was typed.
func (c *call) create(ctx context.Context, e logbook.Entry, r *order.Request) error {
	if taken, ok := c.book.Request(r.Number); ok {
		return refusal.At("number", refusal.New("%s is taken: %s asked for %s at %s. A number is never used twice; leave it out to take the next.",
			r.Number, taken.Asked.By.Name, words.Quote(taken.Description), taken.Asked.At.Show(c.zone())))
	}
	blank := &order.Request{}
	if err := cmp.Or(r.Check(c.zone()), c.checkLinks(ctx, blank, r)); err != nil {
		return err
	}
	if r.Number.IsRoot() && !r.Mirrored {
		if err := c.book.Incident.CheckCode(); err != nil {
			return err
		}
	}
	c.book.RecordRequest(e, r)
	return c.review(ctx, blank, r)
}

// admitted notes what new requests make the header owe, and reports whether it now owes more.
func (c *call) admitted(requests ...*order.Request) bool {
	inc := c.book.Incident
	owedBefore := len(inc.Owed())
	if !inc.Admit(requests...) {
		return false
	}
	c.book.RecordIncident(logbook.Entry{Action: "header", Actor: c.in.Person, Body: logbook.Body{Text: "The order header now needs " + words.And(inc.Needs())}})
	return len(inc.Owed()) > owedBefore
}

func addSubordinate(ctx context.Context, c *call) (m message.Message, err error) {
	parent := c.requests[0]
	n, err := c.subordinateNumber(parent.Number)
	if err != nil {
		return m, refusal.At("number", err)
	}
	details, err := parent.Read(c.typed(), c.times())
	if err != nil {
		return m, err
	}
	text := words.Join(", ", details.Resource, details.Description, details.Describe(c.zone(), order.HomeUnit, order.Jetport))
	details.Description = cmp.Or(details.Description, "member of "+parent.Number.String())
	sub, err := parent.Subordinate(n, details, c.stamp())
	if err != nil {
		return m, err
	}
	if err := c.create(ctx, c.entry(logbook.Add, "Added "+text), sub); err != nil {
		return m, err
	}
	if strings.Count(details.Resource, ",") > 1 || strings.Contains(details.Resource, ";") {
		c.warn("that made one member; add each person with a command of their own")
	}
	return c.say(n.String() + " added to " + parent.Number.String() + ": " + text), nil
}

func (c *call) subordinateNumber(parent order.Number) (order.Number, error) {
	typed, ok := c.values["number"]
	if !ok {
		last := 0
		for _, sub := range c.book.Subordinates(parent) {
			if sub.Number.Parent() == parent {
				last = sub.Number.Last()
			}
		}
		typed = strconv.Itoa(last + 1)
	}
	if !order.LooksLikeNumber(typed) {
		typed = parent.String() + "." + strings.TrimPrefix(typed, ".")
	}
	n, err := order.ParseNumber(typed)
	if err == nil && n.Parent() != parent {
		return n, refusal.New("%s is not directly under %s. Type a number such as %[2]s.7, or just 7.", n, parent)
	}
	return n, err
}

func reorder(ctx context.Context, c *call) (m message.Message, err error) {
	var made []*order.Request
	var links []string
	for _, old := range c.requests {
		details, err := old.Read(c.typed(), c.times())
		if err != nil {
			return m, err
		}
		numbers, err := c.book.NextNumbers(ctx, old.Number.Letter(), 1)
		if err != nil {
			return m, err
		}
		again, err := old.Reorder(numbers[0], details.Needed, c.stamp())
		if err != nil {
			return m, err
		}
		text := words.OneLine(again.Description) + ", needed " + again.Needed.Show(c.zone())
		if err := c.create(ctx, c.entry(logbook.New, "Asked again, in place of "+old.Number.String()+", for "+text), again); err != nil {
			return m, err
		}
		c.book.RecordRequest(c.entry(logbook.Reorder, "Reordered as "+again.Number.String()), old)
		made, links = append(made, again), append(links, old.Number.String()+" reordered as "+again.Number.String())
	}
	return c.sayOwed(strings.Join(links, ", ")+", needed "+made[0].Needed.Show(c.zone()), made), nil
}
