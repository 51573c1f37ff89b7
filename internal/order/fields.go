package order

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/words"
)

// Field is one of a request's Details: how it is read, shown and compared.
type Field struct {
	Name    string // as stored
	Label   string // as said
	Choices []string

	IsSet func(*Details) bool
	Same  func(a, b *Details) bool
	Show  func(*Details, *time.Location) string // as it could be typed again; empty when not set

	read func(d *Details, typed string, in reading) error
	copy func(to, from *Details)
	time func(*Details) *miltime.Time // for a field that is a time
}

// reading is what the meaning of a typed value can depend on.
type reading struct {
	times   miltime.Reader
	request *Request
	sofar   *Details
}

// The fields.
var (
	Description = text("description", "description", func(d *Details) *string { return &d.Description })
	Qty         = value("quantity", "quantity", func(d *Details) *Quantity { return &d.Quantity }, ParseQuantity)
	Needed      = moment("needed", "needed", func(d *Details) *miltime.Time { return &d.Needed }, biased(miltime.Next))
	Deliver     = text("deliver", "delivery point", func(d *Details) *string { return &d.Deliver })
	From        = text("from", "requester", func(d *Details) *string { return &d.From })
	Urgency     = choice("priority", "priority", func(d *Details) *Priority { return &d.Priority }, nil, Routine, Critical, Emergency)
	NTE         = moment("nte", "NTE", func(d *Details) *miltime.Time { return &d.NTE }, deadline)
	Supports    = value("supports", "supports", func(d *Details) *Number { return &d.Supports }, ParseNumber)
	National    = flag("national", "national", func(d *Details) *words.Flag { return &d.National })
	Unusual     = flag("unusual", "unusual", func(d *Details) *words.Flag { return &d.Unusual })
	Shift       = choice("shift", "shift", func(d *Details) *Period { return &d.Shift }, map[string]Period{"days": "day", "nights": "night"}, "day", "night")
	Contact     = text("contact", "contact", func(d *Details) *string { return &d.Contact })

	UTFBy        = unit("utf_by", "UTF by", func(d *Details) *Unit { return &d.UTFBy })
	UTFReason    = text("utf_reason", "reason", func(d *Details) *string { return &d.UTFReason })
	CancelledBy  = text("cancelled_by", "cancelled by", func(d *Details) *string { return &d.CancelledBy })
	CancelReason = text("cancel_reason", "reason", func(d *Details) *string { return &d.CancelReason })

	Resource = text("resource", "resource", func(d *Details) *string { return &d.Resource })
	HomeUnit = unit("unit", "unit", func(d *Details) *Unit { return &d.Unit })
	ETD      = moment("etd", "ETD", func(d *Details) *miltime.Time { return &d.ETD }, biased(miltime.Nearest))
	ETA      = moment("eta", "ETA", func(d *Details) *miltime.Time { return &d.ETA }, arrivalAfter(ETD))
	Route    = text("route", "route", func(d *Details) *string { return &d.Route })
	Cell     = text("cell", "cell", func(d *Details) *string { return &d.Cell })
	Jetport  = text("jetport", "home jetport", func(d *Details) *string { return &d.Jetport })
	Local    = flag("local", "local agency", func(d *Details) *words.Flag { return &d.Local })

	FirstDay     = field("first_day", "first work day", func(d *Details) *miltime.Date { return &d.FirstDay }, day)
	Length       = value("length", "length", func(d *Details) *Days { return &d.Length }, ParseDays)
	Planned      = moment("planned", "planned release", func(d *Details) *miltime.Time { return &d.Planned }, biased(miltime.Next))
	AtAirport    = moment("at_airport", "at the airport", func(d *Details) *miltime.Time { return &d.AtAirport }, arrivalAfter(Planned))
	Travel       = choice("travel", "travel", func(d *Details) *Mode { return &d.Travel }, modeNicknames, Commercial, Charter, "private", "agency", "rental")
	Reassignable = flag("reassignable", "reassignable", func(d *Details) *words.Flag { return &d.Reassignable })
	Nearest      = text("nearest", "nearest jetport", func(d *Details) *string { return &d.Nearest })
	Home         = text("home", "home town", func(d *Details) *string { return &d.Home })
	Cost         = value("cost", "ticket cost", func(d *Details) *Cents { return &d.Cost }, parseCents)
	Locator      = text("locator", "record locator", func(d *Details) *string { return &d.Locator })

	ReleasedTo       = text("released_to", "destination", func(d *Details) *string { return &d.ReleasedTo })
	ReleaseETD       = moment("release_etd", "release ETD", func(d *Details) *miltime.Time { return &d.ReleaseETD }, biased(miltime.Nearest))
	ReleaseETA       = moment("release_eta", "release ETA", func(d *Details) *miltime.Time { return &d.ReleaseETA }, arrivalAfter(ReleaseETD))
	EmergencyRelease = flag("emergency_release", "emergency", func(d *Details) *words.Flag { return &d.EmergencyRelease })
)

// The fields by the part of a request's life that they describe.
var (
	AskFields     = []*Field{Description, Qty, Needed, Deliver, From, Urgency, NTE, Supports, National, Unusual, Shift, Contact}
	FillFields    = []*Field{Resource, HomeUnit, ETD, ETA, Route, Cell, Jetport, Local}
	DemobFields   = []*Field{FirstDay, Length, Planned, AtAirport, Travel, Reassignable, Nearest, Home, Cost, Locator}
	ReleaseFields = []*Field{ReleasedTo, ReleaseETD, ReleaseETA, EmergencyRelease}

	// Fields lists every field, each departure before its arrival.
	Fields = slices.Concat(AskFields, []*Field{UTFBy, UTFReason, CancelledBy, CancelReason}, FillFields, DemobFields, ReleaseFields)
)

func field[T comparable](name, label string, at func(*Details) *T, read func(string, reading) (T, error)) *Field {
	var zero T
	return &Field{
		Name:  name,
		Label: label,
		IsSet: func(d *Details) bool { return *at(d) != zero },
		Same:  func(a, b *Details) bool { return *at(a) == *at(b) },
		Show: func(d *Details, _ *time.Location) string {
			if *at(d) == zero {
				return ""
			}
			return fmt.Sprint(*at(d))
		},
		read: func(d *Details, typed string, in reading) (err error) {
			*at(d), err = read(typed, in)
			return err
		},
		copy: func(to, from *Details) { *at(to) = *at(from) },
	}
}

func value[T comparable](name, label string, at func(*Details) *T, parse func(string) (T, error)) *Field {
	return field(name, label, at, func(typed string, _ reading) (T, error) { return parse(typed) })
}

func loose[S ~string](name, label string, at func(*Details) *S, tidy func(string) S) *Field {
	f := value(name, label, at, func(typed string) (S, error) { return tidy(typed), nil })
	f.Same = func(a, b *Details) bool { return words.Fold(string(*at(a))) == words.Fold(string(*at(b))) }
	return f
}

func text(name, label string, at func(*Details) *string) *Field {
	return loose(name, label, at, strings.TrimSpace)
}

func unit(name, label string, at func(*Details) *Unit) *Field {
	return loose(name, label, at, ParseUnit)
}

func flag(name, label string, at func(*Details) *words.Flag) *Field {
	f := value(name, label, at, words.ParseFlag)
	f.Choices = []string{"yes", "no"}
	return f
}

func choice[S ~string](name, label string, at func(*Details) *S, nicknames map[string]S, choices ...S) *Field {
	f := value(name, label, at, func(typed string) (S, error) {
		if chosen, ok := nicknames[words.Lower(typed)]; ok {
			return chosen, nil
		}
		return words.Choose(typed, "one of the choices", choices)
	})
	f.Choices = words.Strings(choices)
	return f
}

type timeReader = func(string, reading) (miltime.Time, error)

func moment(name, label string, at func(*Details) *miltime.Time, read timeReader) *Field {
	f := field(name, label, at, read)
	f.Same = func(a, b *Details) bool { return at(a).Equal(*at(b)) }
	f.Show = func(d *Details, zone *time.Location) string { return at(d).Show(zone) }
	f.time = at
	return f
}

func biased(bias miltime.Bias) timeReader {
	return func(typed string, in reading) (miltime.Time, error) { return in.times.Read(typed, bias) }
}

// arrivalAfter reads the first such time after the departure typed with it, or
// else after both the recorded departure and two hours ago.
func arrivalAfter(departure *Field) timeReader {
	return func(typed string, in reading) (miltime.Time, error) {
		anchor := *departure.time(in.sofar)
		if anchor.IsZero() {
			anchor = miltime.Later(*departure.time(&in.request.Details), in.times.Start().Add(-2*time.Hour))
		}
		return in.times.ReadAfter(typed, anchor)
	}
}

// deadline reads a time, or a length of time since the request was asked for.
func deadline(typed string, in reading) (miltime.Time, error) {
	at, err := in.times.Read(typed, miltime.Next)
	if span, _ := miltime.ParseSpan(typed); span > 0 && (at.IsZero() || typed[0] != '0' && span <= 30*miltime.Day) {
		return in.request.Asked.At.Add(span), nil // "120h" is a length, but "1800 hrs" is a time
	}
	return at, err
}

func day(typed string, in reading) (miltime.Date, error) {
	return miltime.ParseDate(typed, in.times.Now.In(in.times.Zone))
}

// Heading is the field's name as the title of a column. Unlike its label, no other field has it.
func (f *Field) Heading() string {
	if f == UTFReason || f == CancelReason {
		return words.Capital(strings.Replace(strings.Replace(f.Name, "_", " ", 1), "utf", "UTF", 1))
	}
	return words.Capital(f.Label)
}

// Time returns the field's value, if it is a time.
func (f *Field) Time(d *Details) (miltime.Time, bool) {
	if f.time == nil {
		return miltime.Time{}, false
	}
	return *f.time(d), true
}
