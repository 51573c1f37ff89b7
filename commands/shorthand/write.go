package shorthand

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// draft is a command as the reader has it. A new order has the keys of its form.
type draft struct {
	spec    *syntax.Spec
	fire    *Fire
	numbers order.Numbers
	values  message.Values
}

// count returns how many requests a new order makes.
func (d draft) count() int {
	count, _ := strconv.Atoi(d.values[syntax.KeyCount.Name]) // none is one
	return max(count, len(d.numbers), 1)
}

// records reports whether the draft would write anything, as a look-up does not.
func (d draft) records() bool {
	return !slices.Contains([]string{report.CommandShow, commandList, commandFind}, d.spec.Name)
}

// call returns a draft as the strict language holds it.
func (s *scene) call(d draft) syntax.Call {
	values := message.Values{}
	for k := range d.spec.AllKeys() {
		if value := words.OneLine(d.values[k.Name]); value != "" && !k.FormOnly {
			values[k.Name] = s.absolute(k, value, d.fire)
		}
	}
	if len(d.numbers) > 0 && d.spec.Takes != syntax.NoRequests {
		values[syntax.KeyRequests.Name] = d.numbers.String()
	}
	mayMislead := d.spec.Name == commandLog && s.fireOfEntry(s.scan(values["text"])) != nil
	if (d.fire != s.Here || s.nameFire || mayMislead) && d.spec.Scope != syntax.NoIncident {
		values[syntax.KeyInc.Name] = s.reference(d.fire)
	}
	call := syntax.Call{Spec: d.spec, Values: values}
	if d.spec.Name == report.CommandNew {
		values[syntax.KeyWanted.Name] = s.wanted(d, call)
	}
	return call
}

// reference returns a fire's name or, if another's starts the same way, its number.
func (s *scene) reference(f *Fire) string {
	for _, other := range s.Fires {
		if other != f && strings.HasPrefix(words.Fold(other.Name), words.Fold(f.Name)) {
			return string(f.Chain)
		}
	}
	return f.Name
}

// absolute writes a time that has a date, or counts from now, so that it means the same whenever it is picked.
func (s *scene) absolute(k syntax.Key, value string, f *Fire) string {
	if k.Holds != syntax.Time || !strings.ContainsAny(value, "+-") {
		return value
	}
	at, err := s.times(f).Read(value, miltime.Nearest)
	if err != nil {
		return value
	}
	return at.Show(f.Record().Zone)
}

// wanted writes how many of what are ordered.
func (s *scene) wanted(d draft, call syntax.Call) string {
	description := words.OneLine(d.values[syntax.KeyDescription.Name])
	if s.swallows(call, syntax.KeyDescription, description) || !call.ReadsBack(syntax.KeyDescription, description) {
		description = syntax.Quote(description)
	}
	count := d.values[syntax.KeyCount.Name]
	if count == "1" || len(d.numbers) > 1 {
		count = ""
	}
	if len(d.numbers) > 0 {
		return words.Join(" ", count, syntax.Compact(d.numbers.String()), description)
	}
	return words.Join(" ", count, d.values[syntax.KeyCategory.Name], description)
}

// write returns calls as strict lines, each of which reads back with no question.
func (s *scene) write(calls []syntax.Call) string {
	lines := make([]string, len(calls))
	for i, call := range calls {
		lines[i] = s.line(call)
	}
	return strings.Join(lines, "\n")
}

func (s *scene) line(call syntax.Call) string {
	return call.Line(func(k syntax.Key, value string) bool { return s.swallows(call, k, value) })
}

// calls refuses drafts whose values cannot be read, and names every fault at once.
func (s *scene) calls(drafts []draft) ([]syntax.Call, error) {
	calls := make([]syntax.Call, len(drafts))
	var faults []string
	for i, d := range drafts {
		calls[i] = s.call(d)
		faults = append(faults, faultsOf(calls[i], s.times(d.fire))...)
	}
	if len(faults) > 0 {
		return nil, refusal.New("%s", strings.Join(distinct(faults), " "))
	}
	return calls, nil
}

func faultsOf(call syntax.Call, times miltime.Reader) []string {
	var faults []string
	var blank order.Request
	for k := range call.Spec.AllKeys() {
		if k.Field == nil || !call.Has(k) || k.Holds == syntax.Prose {
			continue
		}
		if _, err := blank.Read(order.Typed{k.Field: call.Text(k)}, times); err != nil {
			faults = append(faults, err.Error())
		}
	}
	if err := cmp.Or(call.CheckRequired(), checkOwnSyntax(call, times)); err != nil {
		faults = append(faults, err.Error())
	}
	return faults
}

// checkOwnSyntax refuses a wrong value that is not one of a request's fields.
func checkOwnSyntax(call syntax.Call, times miltime.Reader) error {
	_, err := call.Requests()
	if err != nil {
		return err
	}
	switch call.Spec.Name {
	case report.CommandNew:
		_, err = call.Wanted()
	case commandList:
		_, err = call.Filter()
	case commandReassign:
		_, err = call.Elsewhere()
	}
	if err == nil && call.Has(syntax.KeyAt) {
		_, err = times.Read(call.Text(syntax.KeyAt), miltime.Past)
	}
	return err
}

// preferStrict returns the message's own call, if it is a strict line in which the reader found nothing more.
func (s *scene) preferStrict(message string, drafts []draft, calls []syntax.Call) []syntax.Call {
	if len(calls) > 1 || strings.Contains(message, "\n") {
		return calls
	}
	strict, err := s.grammar.Parse(message, s.thread())
	if err != nil || !s.isWellFormed(strict) || !s.saysAll(strict, calls[0]) {
		return calls
	}
	if strict.Has(syntax.KeyRequests) {
		strict.Values[syntax.KeyRequests.Name] = drafts[0].numbers.String()
	}
	if strict.Spec.Name == report.CommandNew { // whose description may need quotes
		wanted, _ := strict.Wanted() // it is well formed
		own := drafts[0]
		own.values = cloneWith(own.values, syntax.KeyDescription.Name, wanted.Details.Description)
		strict.Values[syntax.KeyWanted.Name] = s.wanted(own, strict)
	}
	return []syntax.Call{strict}
}

// saysAll reports whether a strict call has all that the reader found, and swallows nothing that is not prose.
func (s *scene) saysAll(strict, read syntax.Call) bool {
	if strict.Spec != read.Spec || strict.CheckRequired() != nil || subjectOf(strict) != subjectOf(read) {
		return false
	}
	for key := range read.Values {
		if strict.Values[key] == "" && key != syntax.KeyNote.Name {
			return false
		}
	}
	isNoteAlike := read.Text(syntax.KeyNote) == strict.Text(syntax.KeyNote)
	return !list.Any(strict.Spec.AllKeys(), func(k syntax.Key) bool {
		if !strict.Has(k) || k.Holds == syntax.Prose || !s.swallows(strict, k, strict.Text(k)) {
			return false
		}
		ts := s.scan(strict.Text(k))
		isLed := ts.at(0).is(v.Link, v.With) || ts.at(0).reads("per")
		isOnlyTrimmed := isNoteAlike && !isLed && !ts.has(facts...)
		return !isOnlyTrimmed
	})
}

// subjectOf returns the requests that a call is about, or how many of which letter it orders.
func subjectOf(call syntax.Call) string {
	if call.Spec.Name == report.CommandNew {
		wanted, _ := call.Wanted() // none if it is wrong
		return fmt.Sprint(wanted.Count, wanted.Letter, wanted.Numbers)
	}
	numbers, _ := call.Requests() // likewise
	return numbers.String()
}

func (s *scene) thread() syntax.Thread {
	if s.Thread.IsZero() {
		return syntax.Thread{}
	}
	return syntax.Thread{Request: s.Thread.String()}
}
