package shorthand

import (
	"fmt"
	"strings"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

func (c *clause) now() miltime.Time { return miltime.At(c.Now) }

func (c *clause) show(t miltime.Time) string { return t.Show(c.fire.Record().Zone) }

// nearest returns the time that a thing names, on the nearest day if it names none. It is zero for anything else.
func (c *clause) nearest(typed string) miltime.Time {
	at, _ := c.times(c.fire).Read(typed, miltime.Nearest)
	return at
}

// lately is how long ago a time with no date can be, and still be taken as past.
const lately = 8 * time.Hour

// hasPassed reports whether a time or a day is behind us. Today is, until a time says otherwise.
func (c *clause) hasPassed(t thing) bool {
	if t.is(v.Day) {
		return !c.dayOf(t).Start(c.zone()).After(c.now()) && !t.means(v.Day, "tonight")
	}
	at := c.nearest(t.as(v.Clock))
	isDated := strings.Contains(t.as(v.Clock), "-")
	return !at.IsZero() && !at.After(c.now()) && (isDated || c.now().Sub(at) <= lately) && !c.hasLaterDay()
}

// hasLaterDay reports whether the clause names a day to come, apart from any time.
func (c *clause) hasLaterDay() bool {
	i := c.ts.find(v.Day)
	return i >= 0 && c.dayOf(c.ts[i]).Start(c.zone()).After(c.now())
}

func (c *clause) isToday(t thing) bool {
	if t.is(v.Day) {
		return c.dayOf(t) == miltime.DateOf(c.today())
	}
	return miltime.DateOf(c.nearest(t.as(v.Clock)).In(c.zone())) == miltime.DateOf(c.today())
}

// takeTime gives a key the time at a place, or the end of a length of time.
func (c *clause) takeTime(k syntax.Key, at int) {
	t := c.ts[at]
	if t.is(v.Span) && c.isTimeEnRoute(at) && (c.is(commandDepart) || c.is(commandFill)) {
		c.values[order.ETE.Name] = t.as(v.Span)
		if c.is(commandDepart) {
			return // the desk counts it from the departure
		}
	}
	if t.is(v.Span) {
		c.values[k.Name] = c.afterSpan(k, at)
		return
	}
	clock := t.as(v.Clock)
	switch {
	case clock != "":
	case t.number() <= 12:
		clock = t.as(v.Number) + ":00"
	case len(t.text) == len("430") && !c.ts[:at].mentions("eta"): // an ETA of 150 may be a slip for 1500
		clock = t.text[:1] + ":" + t.text[1:]
	default:
		clock = t.text
	}
	if day := c.dayFor(at); day >= 0 && !strings.ContainsAny(clock, "+-") {
		c.ts[day].used = true
		c.ts.useBefore(day, v.Link)
		if joined := dated(c.scene, things{c.ts[day], t, beyond}); joined != nil {
			clock = joined[0].Name
		}
	}
	c.values[k.Name] = clock
	date, hour := "", clock
	if strings.Contains(clock, "-") {
		date, hour = words.First(clock)
	}
	if hour, zone := words.First(hour); strings.Contains(hour, ":") {
		c.chooseHalfOfDay(k, date, hour, zone)
	}
}

// dayFor returns the place of a day that stands apart from a time but goes with it, or -1.
func (c *clause) dayFor(clock int) int {
	start, end := c.ts.phrase(clock)
	if i := c.ts[start:end].find(v.Day); i >= 0 && c.isDayOfTime(start+i) {
		return start + i
	}
	others := c.ts.some(func(t thing) bool { return t.free(v.Clock) })
	i := c.ts.find(v.Day)
	if i >= 0 && c.isDayOfTime(i) && (i < clock && !c.is(report.CommandNew) || !others) {
		return i
	}
	return -1
}

// isDayOfTime reports whether a day could go with a time, as "through Friday" could not.
func (c *clause) isDayOfTime(i int) bool {
	before := c.ts.at(i - 1)
	return !before.is(v.Condition, v.Aside) && !before.reads("thru", "through") &&
		!before.means(v.Cue, "first_day") && !before.means(v.Cue, "last_day")
}

// chooseHalfOfDay reads "2:30", and asks if it could as well be morning as afternoon.
func (c *clause) chooseHalfOfDay(k syntax.Key, date, hour, zone string) {
	inHalf := func(half string) string {
		clock, _ := miltime.ParseClock(hour + half) // its shape has been checked
		return words.Join(" ", date, military(clock), zone)
	}
	morning := inHalf("am")
	afternoon := inHalf("pm")
	sinceMorning := c.now().Sub(c.nearest(morning))
	isEarly := len(hour) == len("5:30") && hour < "5" || strings.HasPrefix(hour, "12")
	hasJustLeft := k.Field == order.ETD && date == "" && sinceMorning > 0 && sinceMorning < 3*time.Hour
	isToday := c.isToday(thing{senses: sense(v.Clock, afternoon)})
	c.values[k.Name] = morning
	switch {
	case k.Name == syntax.KeyAt.Name, k.Field == order.ATD, hasJustLeft:
		if !c.nearest(afternoon).After(c.now()) && c.now().Sub(c.nearest(afternoon)) < sinceMorning.Abs() {
			c.values[k.Name] = afternoon
		}
	case k.Field != order.Needed && (sinceMorning > 0 || isEarly) && isToday:
		c.values[k.Name] = afternoon
	case isEarly || sinceMorning > 0 && date == "":
		question := fmt.Sprintf("Is %s in the afternoon, or the morning?", hour)
		c.vary(question, message.Values{k.Name: afternoon}, message.Values{k.Name: morning})
	}
}

func (c *clause) isTimeEnRoute(at int) bool {
	return c.ts[max(at-2, 0):at].mentions("ete", "travel time")
}

// afterSpan returns when a length of time ends. Time en route counts from the departure.
func (c *clause) afterSpan(k syntax.Key, at int) string {
	start := c.now()
	enRoute := c.isTimeEnRoute(at)
	switch etd := c.nearest(c.values["etd"]); {
	case k.Field == order.NTE:
		return c.ts[at].as(v.Span)
	case k.Name != "eta":
	case !etd.IsZero() && (enRoute || etd.After(start)):
		start = etd
	case enRoute && !c.first().ETD.IsZero():
		start = c.first().ETD
	}
	return c.show(start.Add(c.ts[at].span()))
}

// takeBareTime finds a key for a time that no cue led to.
func (c *clause) takeBareTime(i int) {
	t := c.ts[i]
	name := c.keyForBareTime(i)
	if name == "needed" && c.is(commandEdit) && c.mayBeQuantity(t) {
		c.vary(fmt.Sprintf("Is %s how many, or when it is needed?", t.text),
			message.Values{"qty": t.text}, message.Values{name: t.text})
		c.ts[i].used = true
		return
	}
	if k, ok := c.key(name); ok {
		c.take(k, i)
		c.ts.useBefore(i, v.Link, v.Renewal)
		return
	}
	_, hasETD := c.key("etd")
	_, hasETA := c.key("eta")
	switch clock := t.as(v.Clock); {
	case c.is(commandEdit):
	case c.is(commandArrive) && !c.has(syntax.KeyAt.Name):
		if last, err := c.times(c.fire).Read(clock, miltime.Past); err == nil && !last.After(c.now()) {
			c.vary("Was that at "+c.show(last)+"?", message.Values{syntax.KeyAt.Name: c.show(last)})
			c.ts[i].used = true
		}
	case hasETD && hasETA && c.is(commandRelease):
		c.vary(fmt.Sprintf("Is %s when it was released, or when it left?", t.text),
			message.Values{"at": clock}, message.Values{"etd": clock})
		c.ts[i].used = true
	case hasETD && hasETA:
		c.vary(fmt.Sprintf("Is %s the ETA, or the ETD?", t.text),
			message.Values{"eta": clock}, message.Values{"etd": clock})
		c.ts[i].used = true
	}
}

func (c *clause) keyForBareTime(i int) string {
	t := c.ts[i]
	isOpen := func(name string) bool {
		_, ok := c.key(name)
		return ok
	}
	another := c.ts[i+1:].has(v.Clock)
	stated := c.ts.at(i-1).reads("at", "@") || c.ts.at(i-1).means(v.Verb, c.command.Name) || i < c.verbAt
	switch {
	case c.is(commandEdit):
		return c.keyForChangedTime(t)
	case c.command.Arg.Holds == syntax.Time:
		return c.command.Arg.Name
	case c.is(report.CommandNew), isOpen("needed"):
		return "needed"
	case c.is(commandFill) && c.ts.at(c.verbAt).means(v.Cue, "etd") && isOpen("etd") && c.hasPassed(t):
		return "etd"
	case isOpen("eta") && i > c.verbAt && c.nearest(c.values["etd"]).After(c.now()) && c.is(commandFill):
		return "eta"
	case c.hasPassed(t) && (stated || c.ts.at(i-1).reads("rcvd", "received", "recd") || !another && !c.has("eta")):
		if c.is(commandRelease) && !c.saysDone() && isOpen("etd") && !c.ts.at(i-1).reads("at", "@") {
			return ""
		}
		return syntax.KeyAt.Name
	case isOpen("etd") && (another || c.has("eta") || c.is(commandRelease) && !c.hasPassed(t)):
		return "etd"
	case c.has("etd"), c.shared.givesETAs, c.letter() == order.Supply && c.is(commandFill):
		return "eta"
	}
	return ""
}

// likelyTimes offers when something may be needed, on a day if the clause names one.
func (c *clause) likelyTimes(key string, day thing, night bool) []message.Values {
	var times []miltime.Time
	at := func(date miltime.Date, hour time.Duration) {
		if t := date.Start(c.zone()).Add(hour * time.Hour); t.After(c.now()) {
			times = append(times, t)
		}
	}
	date := c.dayOf(day)
	if date.IsZero() || !date.AddDays(1).Start(c.zone()).After(c.now()) {
		date = miltime.DateOf(c.today())
		times = append(times, miltime.At(c.Now.Add(2*time.Hour+29*time.Minute).Truncate(30*time.Minute)))
	}
	if !night && !day.means(v.DayPart, "pm") && !day.means(v.Day, "tonight") {
		at(date, 6)
		if len(times) == 0 || day.is(v.Day) {
			at(date, 12)
		}
	}
	at(date, 18)
	at(date.AddDays(1), 6)
	ways := make([]message.Values, min(len(times), mostChoices))
	for i := range ways {
		ways[i] = message.Values{key: c.show(times[i])}
	}
	return ways
}

func (c *clause) askWhenNeeded() {
	if c.hasOpen("needed") && len(c.variants) == 0 {
		c.vary(whenNeeded, c.likelyTimes("needed", c.ts.at(c.ts.find(v.Day)), false)...)
	}
}

const whenNeeded = "When is it needed?"
