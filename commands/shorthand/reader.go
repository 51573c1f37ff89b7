// Package shorthand reads what dispatchers type, and writes it as strict lines.
//
// It scans a message into things, such as times, requests, units and verbs, each
// with all that it could mean. Rules compose small things into larger ones. The
// message is split into clauses, and each is fitted to the keys of every command
// that its words and its requests' states allow. A clear winner is acted on. Otherwise
// the reader asks, and offers the likeliest readings.
//
// Verbs and their keys come from the table of commands, and words from package
// vocabulary. The reader reads no database, and the same message at the same desk always reads alike.
package shorthand

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// Reader reads messages.
type Reader struct {
	Grammar  syntax.Grammar
	Words    *v.Words
	ownVerbs map[string]*syntax.Spec // of /order, in every spelling
}

// NewReader returns a reader of a grammar's commands in a vocabulary's words.
func NewReader(grammar syntax.Grammar, vocabulary *v.Words) Reader {
	r := Reader{Grammar: grammar, Words: vocabulary, ownVerbs: map[string]*syntax.Spec{}}
	group, _, _ := strings.Cut(report.CommandNew, " ")
	for _, spec := range grammar.In(group) {
		for _, verb := range append([]string{spec.Verb()}, spec.Also...) {
			r.ownVerbs[verb] = spec
		}
	}
	return r
}

// Reading is what a message means: something to do, or something to ask.
type Reading struct {
	Lines    string   // strict commands, one on each line, to be done together
	Question string   // in place of those
	Choices  []string // likeliest first, each as Lines is
}

// mostChoices is how many a tired person can weigh.
const mostChoices = 3

// Read reads a message. It refuses one that no reading fits.
func (r Reader) Read(message string, desk Desk) (Reading, error) {
	if err := syntax.CheckLength(message); err != nil {
		return Reading{}, err
	}
	if first, rest := words.First(message); words.Lower(first) == "/confirm" && len(order.NumbersIn(rest)) > 0 {
		return r.readAnswer(message, desk)
	}
	reading, err := r.readAt(message, desk)
	if reading.Lines == "" && isForOffice(message) {
		_, notStrict := r.Grammar.Parse(message, syntax.Thread{})
		return Reading{}, cmp.Or(notStrict, err, refusal.New("%s", reading.Question))
	}
	return reading, err
}

// readAnswer reads the supply unit's answer, which must never be taken for a change to the request.
// Only its list of requests may be in shorthand.
func (r Reader) readAnswer(message string, desk Desk) (Reading, error) {
	s := r.newScene(desk, message)
	ts := s.scan(message)
	if i := ts.find(request); i >= 0 {
		ts[i].text = syntax.Compact(ts[i].as(request))
	}
	call, err := r.Grammar.Parse(ts.String(), syntax.Thread{})
	if err != nil || call.Spec.Takes == syntax.NoRequests {
		return Reading{}, cmp.Or(err, refusal.New("Type /confirm keep, kill or alternative, and the request."))
	}
	return Reading{Lines: s.line(call)}, nil
}

func (r Reader) readAt(message string, desk Desk) (Reading, error) {
	if desk.Here == nil {
		return r.readAtEachFire(message, desk)
	}
	s := r.newScene(desk, message)
	return s.conclude(message, s.read(message))
}

// readAtEachFire is for where no incident is meant. Unless the message names one, it asks which.
func (r Reader) readAtEachFire(message string, desk Desk) (Reading, error) {
	if len(desk.Fires) == 0 {
		return r.readWithNoFire(message, desk)
	}
	s := r.newScene(desk, message)
	ts := s.scan(message)
	if first := s.spec(ts.at(ts.skip(0, slash)).as(v.Verb)); first != nil && first.Scope == syntax.NoIncident {
		return r.readWithNoFire(message, desk)
	}
	fires := desk.Fires[:min(len(desk.Fires), mostChoices)]
	if i := ts.find(fire); i >= 0 {
		fires = []*Fire{s.fireOf(ts[i])}
	}
	var readings []reading
	for _, f := range fires {
		desk.Here = f
		s = r.newScene(desk, message)
		s.nameFire = true
		readings = append(readings, s.read(message))
	}
	if len(fires) == 1 {
		return s.conclude(message, readings[0])
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return len(a.doubts) - len(b.doubts) })
	which := reading{doubts: []string{"Which incident is that for?"}}
	for _, one := range readings {
		which.options = append(which.options, one.options[:min(len(one.options), 1)]...)
	}
	return s.conclude(message, which)
}

// readWithNoFire reads what can be done before there is an incident.
func (r Reader) readWithNoFire(message string, desk Desk) (Reading, error) {
	desk.Here = &Fire{Record: func() Record { return Record{Zone: time.UTC, Find: order.Among(nil)} }}
	s := r.newScene(desk, message)
	if office, ok := s.readOffice(s.scan(message)); ok {
		return s.conclude(message, office)
	}
	return Reading{}, refusal.New("No incident is open. A supervisor opens one with /incident open NUMBER NAME.")
}

// reading is the ways to take a message or a clause, likeliest first. With no doubt, the first is meant.
type reading struct {
	options [][]draft
	doubts  []string
	fault   error // in place of those
}

func sure(drafts ...draft) reading { return reading{options: [][]draft{drafts}} }

func (r reading) certain() bool { return len(r.options) > 0 && len(r.doubts) == 0 }

// then joins the readings of two clauses, the first way with the first, and so on.
func (r reading) then(next reading) reading {
	if len(r.options) == 0 || len(next.options) == 0 {
		return reading{doubts: slices.Concat(r.doubts, next.doubts), fault: cmp.Or(r.fault, next.fault)}
	}
	joined := reading{doubts: slices.Concat(r.doubts, next.doubts)}
	for i := range max(len(r.options), len(next.options)) {
		joined.options = append(joined.options, slices.Concat(nth(r.options, i), nth(next.options, i)))
	}
	return joined
}

// nth returns an item or, if there are too few, the last.
func nth[T any](items []T, i int) T { return items[min(i, len(items)-1)] }

// conclude writes a reading as strict lines.
func (s *scene) conclude(message string, r reading) (Reading, error) {
	if r.fault != nil {
		return Reading{}, r.fault
	}
	question := strings.Join(distinct(r.doubts), " ")
	if len(r.options) == 0 {
		return Reading{}, refusal.New("%s", words.Join(" ", question, nothingFits))
	}
	if r.certain() {
		calls, err := s.calls(r.options[0])
		if err != nil {
			return Reading{}, err
		}
		return Reading{Lines: s.write(s.preferStrict(message, r.options[0], calls))}, nil
	}
	var choices []string
	var fault error
	for _, option := range r.options {
		calls, err := s.calls(option)
		if fault = cmp.Or(fault, err); err == nil && len(choices) < mostChoices {
			choices = distinct(append(choices, s.write(calls)))
		}
	}
	if len(choices) == 0 {
		return Reading{}, fault
	}
	return Reading{Question: question, Choices: choices}, nil
}

const nothingFits = "Name a request and what happened to it, or what is wanted and when, like this: " +
	"/order C-4 filled Lassen IHC ETA 1500"

func distinct(texts []string) []string {
	var kept []string
	for _, text := range texts {
		if !slices.Contains(kept, text) {
			kept = append(kept, text)
		}
	}
	return kept
}
