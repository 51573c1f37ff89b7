package shorthand

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// previewAbove is how many requests a list may make without being shown first.
const previewAbove = 10

// sharing is what a clause takes from those before it, if it does not say.
type sharing struct {
	fire      *Fire
	numbers   order.Numbers
	verb      *syntax.Spec
	office    string // that the news comes from
	inList    bool   // of things to order
	isHeaded  bool   // a heading gave that verb to all the lines below it
	day       things // that the heading names, if it is still to come
	givesETAs bool   // so a bare time is one
}

func (s *scene) read(typed string) reading {
	s.moved = map[standing]*order.Request{}
	s.learnUsage(s.Here)
	ts := s.scan(typed)
	if others := s.otherFiresIn(ts); len(others) > 0 {
		for _, f := range others {
			s.learnUsage(f)
		}
		ts = s.scan(typed)
	}
	s.markResources(ts)
	if r, ok := s.readOffice(ts); ok {
		return r
	}
	dropHeadings(ts)
	clauses := s.split(ts)
	shared := sharing{fire: s.Here, office: speakingOffice(ts)}
	var readings []reading
	var orders orderList
	for i, part := range clauses {
		c := s.newClause(part, shared)
		if c.namesFire && (i == 0 || c.isHeading()) {
			shared.fire = c.fire
		}
		switch {
		case c.fault != nil:
			return reading{fault: c.fault}
		case len(clauses) > 1 && c.isHeading():
			shared.verb = c.headingVerb()
			shared.isHeaded = shared.verb != nil
			shared.day = c.dayToCome()
			shared.office = cmp.Or(speakingOffice(c.ts[max(c.ts.find(v.Office, unit), 0):]), shared.office)
			shared.givesETAs = c.ts.mentions("eta", "etas")
			orders.addHeading(c)
		case c.isOrder():
			orders.add(c, len(readings))
			readings = append(readings, reading{})
			shared.numbers = c.numbers
			shared.inList = true
			s.move(c.fire, c.numbers, order.Open)
		default:
			c.takeHeadingDay()
			r := c.read()
			shared.isHeaded = shared.isHeaded || i == 0 && c.ts.at(1).is(v.Verb) && c.ts.last().is(stop)
			s.follow(r, &shared)
			readings = append(readings, r)
			if c.ts.has(v.Every) {
				shareBack(readings)
			}
		}
	}
	orders.finish(readings)
	return s.together(ts, readings, orders)
}

// otherFiresIn returns each fire that is named, but for the one that is meant here.
func (s *scene) otherFiresIn(ts things) []*Fire {
	var fires []*Fire
	for _, t := range ts {
		if f := s.fireOf(t); f != nil && f != s.Here && !slices.Contains(fires, f) {
			fires = append(fires, f)
		}
	}
	return fires
}

// follow notes what a clause's likeliest reading would do, for the clauses after it.
func (s *scene) follow(r reading, shared *sharing) {
	if len(r.options) == 0 {
		return
	}
	for _, d := range r.options[0] {
		shared.numbers = d.numbers
		shared.verb = d.spec
		if d.spec.Step != nil {
			s.move(d.fire, d.numbers, d.spec.Step.LeadsTo())
		}
	}
}

// shareBack gives what the last clause says of "both" to those before it that have the same verb.
func shareBack(readings []reading) {
	last := readings[len(readings)-1]
	if len(last.options) == 0 {
		return
	}
	from := last.options[0][0]
	for _, r := range readings[:len(readings)-1] {
		for _, d := range slices.Concat(r.options...) {
			for _, key := range []string{"etd", "eta", "unit", "with", "by", "at"} {
				if d.spec == from.spec && d.values != nil && d.values[key] == "" {
					d.values[key] = from.values[key]
				}
			}
		}
	}
}

func (s *scene) move(f *Fire, numbers order.Numbers, status order.Status) {
	for _, n := range numbers {
		after := order.Request{Number: n}
		if r, ok := f.Record().Find(n); ok {
			after = *r
		}
		after.Status = status
		s.moved[standing{f, n}] = &after
	}
}

// together joins the readings of a message's clauses, which are done all or none.
func (s *scene) together(ts things, readings []reading, orders orderList) reading {
	if len(readings) == 0 {
		return s.newClause(ts, sharing{fire: s.Here}).read()
	}
	whole := readings[0]
	for _, next := range readings[1:] {
		whole = whole.then(next)
	}
	whole.doubts = append(whole.doubts, orders.doubts...)
	for i, option := range whole.options {
		whole.options[i] = s.withoutEchoes(merged(option))
	}
	if !whole.certain() {
		return whole
	}
	if slices.ContainsFunc(whole.options[0], draft.records) {
		whole.doubts = unaccounted(ts, whole.options[0])
	}
	made := 0
	for _, d := range whole.options[0] {
		if d.spec.Name == report.CommandNew {
			made += d.count()
		}
	}
	if made > previewAbove && len(readings) > 1 || made > 3*previewAbove {
		whole.doubts = append(whole.doubts, fmt.Sprintf("That makes %d requests, so look it over first.", made))
	}
	return whole
}

// merged makes one of two clauses that tell of the same step of the same requests, unless they disagree.
func merged(drafts []draft) []draft {
	var kept []draft
	for _, d := range drafts {
		last := len(kept) - 1
		if last < 0 || !kept[last].agreesWith(d) {
			kept = append(kept, d)
			continue
		}
		values := message.Values{}
		maps.Copy(values, kept[last].values)
		for key, value := range d.values {
			values[key] = cmp.Or(values[key], value)
		}
		values["note"] = words.Join(", ", kept[last].values["note"], d.values["note"])
		kept[last].values = values
	}
	return kept
}

func (d draft) agreesWith(other draft) bool {
	for key, value := range d.values {
		if key != "note" && value != "" && cmp.Or(other.values[key], value) != value {
			return false
		}
	}
	return d.spec == other.spec && d.spec.Step != nil && d.fire == other.fire && slices.Equal(d.numbers, other.numbers)
}

// withoutEchoes drops a step that its request took before this message, and that adds nothing: "C-2 fill relayed".
// Its note goes to the step that follows.
func (s *scene) withoutEchoes(drafts []draft) []draft {
	var kept []draft
	for i, d := range drafts {
		other := slices.IndexFunc(drafts, func(other draft) bool {
			return other.spec != d.spec && slices.Equal(other.numbers, d.numbers)
		})
		note := d.values["note"]
		switch {
		case other < 0 || !s.isEcho(d), note != "" && (other < i || drafts[other].spec.Step == nil):
			kept = append(kept, d)
		case note != "":
			next := &drafts[other]
			next.values = cloneWith(next.values, "note", words.Join(", ", note, next.values["note"]))
		}
	}
	if len(kept) == 0 {
		return drafts
	}
	return kept
}

func (s *scene) isEcho(d draft) bool {
	hasValue := slices.ContainsFunc(slices.Collect(maps.Keys(d.values)), func(key string) bool {
		return key != "note" && d.values[key] != ""
	})
	if d.spec.Step == nil || len(d.numbers) == 0 || hasValue {
		return false
	}
	r, ok := d.fire.Record().Find(d.numbers[0])
	return ok && d.spec.Step.Repeats(r.Status)
}

// dropHeadings accounts for the lines of a pasted form that have no place in a request, such as its date.
func dropHeadings(ts things) {
	if !ts.some(func(t thing) bool { return t.text == "\n" || t.reads("213", "ics-213") }) {
		return
	}
	for i, t := range ts {
		if !t.is(v.Heading) || t.used {
			continue
		}
		if !ts.labels(i) {
			ts[i].used = !t.is(v.Link, v.Verb, v.Filler)
			if _, end := ts.phrase(i); t.reads("date") && ts.at(i-1).is(stop) && !ts[i+1:end].has(v.Hint) {
				ts[i:end].use()
			}
			continue
		}
		end := i + 2
		for !ts.at(end).is(stop, edge) && !ts.labels(end) && !t.reads("message", "msg") {
			end++
		}
		isOfNews := t.is(v.Filler) && ts[:i].has(request)
		if !ts[i:end].has(request, fire) && !isOfNews {
			ts[i:end].use()
		}
	}
}
