package order

import (
	"fmt"
	"slices"
	"time"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Details are the values of a request that people type. Each has a Field.
type Details struct {
	Description string       `json:"description,omitempty"`
	Quantity    Quantity     `json:"quantity,omitzero"`
	Needed      miltime.Time `json:"needed,omitzero"`
	Deliver     string       `json:"deliver,omitempty"`
	From        string       `json:"from,omitempty"`
	Priority    Priority     `json:"priority,omitempty"`
	NTE         miltime.Time `json:"nte,omitzero"`
	Supports    Number       `json:"supports,omitzero"`
	National    words.Flag   `json:"national,omitempty"`
	Unusual     words.Flag   `json:"unusual,omitempty"`
	Shift       Period       `json:"shift,omitempty"`
	Contact     string       `json:"contact,omitempty"`

	UTFBy        Unit   `json:"utf_by,omitempty"`
	UTFReason    string `json:"utf_reason,omitempty"`
	CancelledBy  string `json:"cancelled_by,omitempty"`
	CancelReason string `json:"cancel_reason,omitempty"`

	Resource string       `json:"resource,omitempty"`
	Unit     Unit         `json:"unit,omitempty"`
	ETD      miltime.Time `json:"etd,omitzero"`
	ETA      miltime.Time `json:"eta,omitzero"`
	Route    string       `json:"route,omitempty"`
	Cell     string       `json:"cell,omitempty"`
	Jetport  string       `json:"jetport,omitempty"`
	Local    words.Flag   `json:"local,omitempty"`

	FirstDay     miltime.Date `json:"first_day,omitzero"`
	Length       Days         `json:"length,omitempty"`
	Planned      miltime.Time `json:"planned,omitzero"`
	AtAirport    miltime.Time `json:"at_airport,omitzero"`
	Travel       Mode         `json:"travel,omitempty"`
	Reassignable words.Flag   `json:"reassignable,omitempty"`
	Nearest      string       `json:"nearest,omitempty"`
	Home         string       `json:"home,omitempty"`
	Cost         Cents        `json:"cost,omitempty"`
	Locator      string       `json:"locator,omitempty"`

	ReleasedTo       string       `json:"released_to,omitempty"`
	ReleaseETD       miltime.Time `json:"release_etd,omitzero"`
	ReleaseETA       miltime.Time `json:"release_eta,omitzero"`
	EmergencyRelease words.Flag   `json:"emergency_release,omitempty"`
}

// Typed holds what was typed for each field.
type Typed map[*Field]string

// Read turns typed text into details for the request. An ETA's missing date
// depends on the ETD typed with it, or else on the one that r holds.
func (r *Request) Read(typed Typed, times miltime.Reader) (Details, error) {
	var d Details
	for _, f := range Fields {
		if text, ok := typed[f]; ok {
			if err := f.read(&d, text, reading{times: times, request: r, sofar: &d}); err != nil {
				return Details{}, refusal.At(f.Name, refusal.In(words.Capital(f.Label), err))
			}
		}
	}
	return d, nil
}

// Set lists the fields that have a value.
func (d *Details) Set() []*Field {
	return slices.DeleteFunc(slices.Clone(Fields), func(f *Field) bool { return !f.IsSet(d) })
}

// Describe writes the given fields that have a value: "unit CA-LNF, ETD 7/14 1100".
func (d *Details) Describe(zone *time.Location, fields ...*Field) string {
	parts := make([]string, len(fields))
	for i, f := range fields {
		parts[i] = words.Labelled(f.Label, f.Show(d, zone))
	}
	return words.Join(", ", parts...)
}

// ConflictError says that an action would overwrite a recorded value.
type ConflictError struct{ Field *Field }

func (e *ConflictError) Error() string { return fmt.Sprintf("%s is already recorded", e.Field.Label) }

// Complete adds details that the request lacks. It never overwrites: a
// different value is a *ConflictError.
func (r *Request) Complete(d Details) error {
	for _, f := range d.Set() {
		switch {
		case !f.IsSet(&r.Details):
			r.set(f, &d)
		case !f.Same(&r.Details, &d):
			return &ConflictError{f}
		}
	}
	r.completeShipment()
	return nil
}

// Edit replaces the values of fields with those in d, which may be empty.
func (r *Request) Edit(d Details, fields ...*Field) {
	for _, f := range fields {
		if f.Show(&r.Details, time.UTC) != f.Show(&d, time.UTC) || !f.Same(&r.Details, &d) {
			r.set(f, &d)
		}
	}
}

// set changes one value. A change of travel needs relaying again.
func (r *Request) set(f *Field, from *Details) {
	f.copy(&r.Details, from)
	switch f {
	case Resource, ETD, ETA, Route:
		r.FillRelayed = false
	case ReleasedTo, ReleaseETD, ReleaseETA:
		r.ReleaseRelayed = false
	}
}

// Check refuses a request whose values contradict each other.
func (r *Request) Check(zone *time.Location) error {
	for _, trip := range [][2]*Field{{ETD, ETA}, {ReleaseETD, ReleaseETA}} {
		if err := checkTrip(*trip[0].time(&r.Details), *trip[1].time(&r.Details), zone); err != nil {
			return refusal.At(trip[1].Name, refusal.In(r.Number.String(), err))
		}
	}
	switch {
	case r.Description == "":
		return refusal.At(Description.Name, refusal.New("Say what is wanted, such as Type 3 engine."))
	case r.Number.Letter() != Supply && r.Quantity.Count > 1:
		return refusal.At(Qty.Name, refusal.New("Only a supply has a quantity; other resources take one number each. Type /order new %d %s and the description.", r.Quantity.Count, r.Number.Letter()))
	case r.Shipped() > r.Ordered():
		return refusal.At(Qty.Name, refusal.New("%d of %s have already shipped, so its quantity cannot be less.", r.Shipped(), r.Number))
	case r.Supports == r.Number:
		return refusal.At(Supports.Name, refusal.New("%s cannot support itself. Name the request that it supports.", r.Number))
	}
	return nil
}

func checkTrip(etd, eta miltime.Time, zone *time.Location) error {
	if !eta.IsZero() && eta.Before(etd) {
		return refusal.New("The ETA, %s, is before the ETD, %s. Check the dates and zones.", eta.Show(zone), etd.Show(zone))
	}
	return nil
}

// CheckStage refuses new values for a part of its life that the request has not
// reached, such as a resource on a request that nobody has filled.
func (r *Request) CheckStage(before *Request) error {
	for _, stage := range []struct {
		fields  []*Field
		reached bool
		verb    string
	}{
		{slices.Concat(FillFields, DemobFields), r.Status.In(wasFilled...) || r.Shipped() > 0 || !r.Number.IsRoot() || !r.FilledAt.IsZero(), "fill"},
		{ReleaseFields, r.Status.Gone(), "release"},
		{[]*Field{UTFBy, UTFReason}, r.UTFBy != "" && before.UTFBy != "", "utf"},
		{[]*Field{CancelledBy, CancelReason}, r.Status.In(Cancelled, Killed) || r.Status == Filled && r.ShortShipped(), "cancel"},
	} {
		for _, f := range stage.fields {
			if !stage.reached && f.IsSet(&r.Details) && !f.Same(&r.Details, &before.Details) {
				return refusal.At(f.Name, refusal.New("%s is %s, so it has no %s yet. Type /order %[1]s %[4]s first.", r.Number, r.Status.Word(), f.Label, stage.verb))
			}
		}
	}
	return nil
}
