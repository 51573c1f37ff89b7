package shorthand_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dispatchbot/commands/shorthand"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// act is one verb on one request, or one new order, in the corpus's terms.
type act struct {
	verb    string
	subject string // a request, or a count and a letter
	values  map[string]string
}

// parseMeaning reads a label's actions.
func parseMeaning(label string) []act {
	var acts []act
	for action := range strings.SplitSeq(label, ";;") {
		parts := strings.Split(action, "|")
		verb, subject := words.First(parts[0])
		values := map[string]string{}
		for _, pair := range parts[1:] {
			key, value, _ := strings.Cut(strings.TrimSpace(pair), "=")
			values[key] = value
		}
		acts = append(acts, spread(verb, subject, values)...)
	}
	return acts
}

func spread(verb, subject string, values map[string]string) []act {
	numbers, err := order.ParseNumbers(subject)
	if err != nil {
		return []act{{verb, subject, values}}
	}
	acts := make([]act, len(numbers))
	for i, n := range numbers {
		acts[i] = act{verb, n.String(), values}
	}
	return acts
}

// labelKeys gives the corpus's name for each key that it calls something else.
var labelKeys = map[string]string{"description": "what", "release_etd": "etd", "release_eta": "eta"}

// labelVerbs does so for verbs.
var labelVerbs = map[string]string{
	"kill": "cancel", "complete": "edit", "show": "look", "list": "look", "find": "look", "": "log", "who": "look",
}

// actsOf returns what strict calls would record at a desk, or why the desk would refuse them.
func actsOf(reader shorthand.Reader, typed string, calls []syntax.Call, desk shorthand.Desk) ([]act, error) {
	var acts []act
	state := map[string]*order.Request{}
	for _, f := range desk.Fires {
		for _, r := range f.Record().Requests {
			own := *r
			state[f.Name+r.Number.String()] = &own
		}
	}
	for _, call := range calls {
		knows := func(ref incident.Reference) (bool, error) { return fireNamed(desk, ref.Typed) != nil, nil }
		if err := cmp.Or(call.TakeTrailing(times, knows), call.CheckRequired()); err != nil {
			return nil, err
		}
		fire := cmp.Or(fireNamed(desk, call.Text(syntax.KeyInc)), desk.Here)
		subject, err := apply(call, fire.Name, state)
		if err != nil {
			return nil, err
		}
		values, err := valuesOf(call, state[fire.Name+strings.Fields(strings.ReplaceAll(subject, ",", " ") + " x")[0]])
		if err != nil {
			return nil, err
		}
		if call.Spec.Step == order.Kill { // which has no key for who gave it up
			values["by"] = values["with"]
		}
		if fire != desk.Here {
			values["fire"] = fire.Name
		}
		if call.Has(syntax.KeyEmergency) || reader.Words.TellsOfHarm(typed) { // as the desk judges it
			values["private"] = "yes"
		}
		verb := cmp.Or(labelVerbs[call.Spec.Verb()], call.Spec.Verb())
		if call.Spec.Group() != "order" && call.Spec.Name != "log" {
			verb = "look"
		}
		acts = append(acts, spread(verb, subject, values)...)
	}
	return acts, nil
}

func fireNamed(desk shorthand.Desk, name string) *shorthand.Fire {
	i := slices.IndexFunc(desk.Fires, func(f *shorthand.Fire) bool {
		return strings.EqualFold(f.Name, name) || string(f.Chain) == name
	})
	if i < 0 {
		return nil
	}
	return desk.Fires[i]
}

var errUnseen = errors.New("the desk has no such request")

// apply takes a call's step in a copy of the desk, and returns its subject.
func apply(call syntax.Call, fire string, state map[string]*order.Request) (string, error) {
	numbers, err := call.Requests()
	if call.Spec.Arg.Name == syntax.KeyWanted.Name && call.Spec.Group() == "order" {
		wanted, err := call.Wanted()
		if err != nil || wanted.Numbers == nil {
			return fmt.Sprint(wanted.Count, " ", wanted.Letter), err
		}
		numbers = wanted.Numbers
	}
	for _, n := range numbers {
		r, held := state[fire+n.String()]
		switch {
		case !held && (call.Spec.Unseen || call.Spec.Takes == syntax.NoRequests):
			state[fire+n.String()] = &order.Request{Number: n, Status: order.Open}
		case !held:
			return "", errUnseen
		case call.Spec.Takes == syntax.NoRequests:
			return "", fmt.Errorf("%s is taken", n)
		case call.Spec.Verb() == "reorder" && !r.Status.In(order.ReorderableStatuses...):
			return "", fmt.Errorf("%s is %s", n, r.Status.Word())
		case call.Spec.Step != nil:
			details, err := call.Details(r, times)
			if err := cmp.Or(err, r.Take(call.Spec.Step, order.Act{Details: details})); err != nil {
				return "", err
			}
		}
	}
	return numbers.String(), err
}

func valuesOf(call syntax.Call, r *order.Request) (map[string]string, error) {
	details, err := call.Details(cmp.Or(r, &order.Request{}), times)
	values := map[string]string{}
	for k := range call.Spec.AllKeys() {
		value := call.Text(k)
		switch {
		case value == "":
			continue
		case k.Name == syntax.KeyWanted.Name:
			wanted, _ := call.Wanted() // apply has read it
			values["what"] = wanted.Details.Description
			continue
		case k.Name == syntax.KeyElsewhere.Name && k.Field == nil:
			value = strings.Replace(value, "2026-OR-DEF-000318", "Cedar OR-DEF-000318", 1)
		case k.Field == order.Qty:
			value = strconv.Itoa(details.Quantity.Count)
		case k.Field != nil:
			value = k.Field.Show(&details, pacific)
		case k.Holds == syntax.Days:
			days, _ := order.ParseDays(value) // it then differs from the label
			value = strconv.Itoa(int(days))
		case k.Name == syntax.KeyAt.Name:
			at, refused := call.Happened(k, times)
			err = cmp.Or(err, refused)
			value = at.Show(pacific)
		case k.Name == syntax.KeyTripETA.Name:
			trip, _ := call.Trip(times, pacific) // it then differs from the label
			value = trip.ETA.Show(pacific)
		case k.Holds == syntax.Time:
			at, _ := times.Read(value, miltime.Nearest) // it then differs from the label
			value = at.Show(pacific)
		}
		values[cmp.Or(labelKeys[k.Name], k.Name)] = value
	}
	return values, err
}

var (
	timeKeys = []string{"needed", "etd", "atd", "eta", "at", "planned"}
	// factKeys are those that a label must give if the line does, so that one more is a misreading.
	factKeys = append([]string{"qty", "unit", "cell", "fire", "days"}, timeKeys...)
)

// differences says how what was read differs from what was meant. Notes that were not asked for do no harm.
func differences(read, meant []act) []string {
	var found []string
	read = slices.Clone(read)
	for _, want := range meant {
		same := func(got act) bool { return got.verb == want.verb && got.subject == want.subject }
		i := slices.IndexFunc(read, func(got act) bool { return same(got) && len(got.differences(want)) == 0 })
		if i < 0 {
			i = slices.IndexFunc(read, same)
		}
		if i < 0 {
			found = append(found, "no "+want.verb+" "+want.subject)
			continue
		}
		found = append(found, read[i].differences(want)...)
		read = slices.Delete(read, i, i+1)
	}
	for _, extra := range read {
		if !extra.isHarmless() {
			found = append(found, "also "+extra.verb+" "+extra.subject)
		}
	}
	return found
}

func (a act) isHarmless() bool { return a.verb == "note" || a.verb == "log" || a.verb == "look" }

const keptElsewhere = "kept elsewhere: "

func (a act) differences(want act) []string {
	var found []string
	for key, value := range want.values {
		isName := slices.Contains([]string{"from", "with", "by", "reason"}, key) && a.values[key] == ""
		if isName && agrees(key, syntax.Canonical(a.values, " "), value) {
			found = append(found, keptElsewhere+key)
		} else if !agrees(key, a.values[key], value) {
			found = append(found, fmt.Sprintf("%s is %q, want %q", key, a.values[key], value))
		}
	}
	for _, key := range factKeys {
		isOne := key == "qty" && a.values[key] == "1"
		if a.values[key] != "" && want.values[key] == "" && !isOne {
			found = append(found, fmt.Sprintf("%s is %q, want none", key, a.values[key]))
		}
	}
	return found
}

// agrees reports whether a value is the same time, or holds all the label's words.
func agrees(key, got, want string) bool {
	if slices.Contains(timeKeys, key) {
		read := func(typed string) time.Time {
			at, _ := times.Read(cmp.Or(typed, "1000"), miltime.Nearest) // a label may say that it happened now
			return at.Std()
		}
		return (got != "" || key == "at") && read(got).Equal(read(want))
	}
	if key == "qty" || key == "days" {
		return cmp.Or(got, "1") == want
	}
	joined := strings.Join(words.Terms(got), "")
	return !slices.ContainsFunc(words.Terms(want), func(term string) bool { return !strings.Contains(joined, term) })
}
