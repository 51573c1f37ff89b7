package incident

import (
	"maps"
	"slices"
	"strings"
	"time"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/schedule"
	"dispatchbot/internal/words"
)

// Incident is one order. Its JSON names are part of the stored format.
type Incident struct {
	Number Number       `json:"number"`
	Name   string       `json:"name"`
	Opened miltime.Time `json:"opened"`
	Closed miltime.Time `json:"closed,omitzero"`
	Zone   string       `json:"zone"`
	Header

	Briefing      schedule.Schedule             `json:"briefing,omitzero"`
	Confirmation  schedule.Schedule             `json:"confirmation,omitzero"`
	ScheduledFrom time.Time                     `json:"scheduled_from"` // no earlier slot is posted
	Approval      Approval                      `json:"approval,omitempty"`
	Numbering     Numbering                     `json:"numbering,omitempty"`
	Arrivals      words.Flag                    `json:"arrivals,omitempty"`
	Rules         order.Rules                   `json:"rules,omitempty"`   // in place of the office's
	Offices       map[order.Letter][]order.Unit `json:"offices,omitempty"` // that each letter's requests go to, in turn
	Blocks        []order.Block                 `json:"blocks,omitempty"`
	Bindings      []Binding                     `json:"bindings,omitempty"`
	Mailings      []Mailing                     `json:"mailings,omitempty"`

	NeedsCoordinates bool `json:"needs_coordinates,omitempty"`
	NeedsBilling     bool `json:"needs_billing,omitempty"`
}

// Header is Blocks 4 to 11 of the order form.
type Header struct {
	Code            string      `json:"code,omitempty"`
	CBA             string      `json:"cba,omitempty"`
	Purpose         string      `json:"purpose,omitempty"` // of travel
	Reference       string      `json:"reference,omitempty"`
	Location        string      `json:"location,omitempty"`
	Billing         string      `json:"billing,omitempty"`
	Legal           string      `json:"legal,omitempty"`
	Map             string      `json:"map,omitempty"`
	Phone           string      `json:"phone,omitempty"`
	Jurisdiction    string      `json:"jurisdiction,omitempty"`
	Office          string      `json:"office,omitempty"`
	Coordinates     Coordinates `json:"coordinates,omitzero"`
	Bearing         string      `json:"bearing,omitempty"`
	Distance        string      `json:"distance,omitempty"`
	VOR             string      `json:"vor,omitempty"`
	AirContact      string      `json:"air_contact,omitempty"`
	AirFrequency    string      `json:"air_frequency,omitempty"`
	GroundContact   string      `json:"ground_contact,omitempty"`
	GroundFrequency string      `json:"ground_frequency,omitempty"`
	Reload          string      `json:"reload,omitempty"`
	Hazards         string      `json:"hazards,omitempty"`
}

// Subject is what an incident's own entries are about.
var Subject = logbook.Incident.Of("header")

// Chain returns the key of the incident and its log.
func (inc *Incident) Chain() logbook.Chain { return inc.Number.Chain() }

// IsOpen reports whether the incident has not been closed.
func (inc *Incident) IsOpen() bool { return inc.Closed.IsZero() }

// Title writes the name and the number.
func (inc *Incident) Title() string { return inc.Name + " (" + inc.Number.String() + ")" }

// GoesBy reports whether a name could be the incident's, as "the Lava fire" could be Lava Butte's.
func (inc *Incident) GoesBy(name string) bool {
	telling := func(name string) string {
		return strings.Join(slices.DeleteFunc(words.Terms(name), func(term string) bool {
			return slices.Contains([]string{"the", "fire", "incident", "complex", "wildfire"}, term)
		}), " ")
	}
	theirs := telling(name)
	return theirs == "" || words.HasPhrase(inc.Name, theirs) || words.HasPhrase(name, telling(inc.Name))
}

// TimeZone returns the incident's zone.
func (inc *Incident) TimeZone() *time.Location {
	if zone, err := miltime.Zone(inc.Zone); err == nil {
		return zone
	}
	return time.UTC // a zone is checked when it is set, and the zone database drops no names
}

// Policy returns the office's policy with the incident's own choices applied.
func (inc *Incident) Policy(office order.Policy) order.Policy {
	office.Zone = inc.TimeZone()
	office.TrackArrivals = inc.Arrivals == words.Yes
	if len(inc.Rules) > 0 {
		rules := order.Rules{}
		maps.Copy(rules, office.Rules)
		maps.Copy(rules, inc.Rules)
		office.Rules = rules
	}
	return office
}

// Owes returns what one of the incident's requests owes.
func (inc *Incident) Owes(r *order.Request) order.Owed { return r.Owes(inc.Location != "") }

// Owed lists the settings that the header still lacks.
func (inc *Incident) Owed() []*Setting {
	var owed []*Setting
	for _, s := range Settings {
		if s.required != nil && s.required(inc) && s.Show(inc) == "" {
			owed = append(owed, s)
		}
	}
	return owed
}

// CheckCode refuses a new request on an incident with no financial code.
func (inc *Incident) CheckCode() error {
	if inc.Code == "" {
		return refusal.New(
			"%s has no financial code, and no request can go out without one. "+
				"A supervisor types /incident set code: CODE.",
			inc.Name)
	}
	return nil
}

// Admit notes what requests make the header need, and reports whether that is news.
func (inc *Incident) Admit(requests ...*order.Request) bool {
	before := len(inc.Needs())
	for _, r := range requests {
		inc.NeedsCoordinates = inc.NeedsCoordinates || r.NeedsCoordinates()
		inc.NeedsBilling = inc.NeedsBilling || r.Number.Letter() == order.Equipment
	}
	return len(inc.Needs()) > before
}

// Needs names what the incident's requests have made the header need.
func (inc *Incident) Needs() []string {
	var needs []string
	if inc.NeedsCoordinates {
		needs = append(needs, "coordinates")
	}
	if inc.NeedsBilling {
		needs = append(needs, "a billing address")
	}
	return needs
}

// Reserved reports whether a number lies in a block that someone else issues.
func (inc *Incident) Reserved(n order.Number) bool {
	return slices.ContainsFunc(inc.Blocks, func(b order.Block) bool { return b.Holds(n) })
}

// Reserve sets a block of numbers aside for someone else to issue.
func (inc *Incident) Reserve(block order.Block) error {
	if !block.First.IsRoot() {
		return refusal.New("Subordinate numbers cannot be reserved. Type a range such as S-100000..S-199999.")
	}
	if slices.Contains(inc.Blocks, block) {
		return nil
	}
	for _, held := range inc.Blocks {
		if held.Holds(block.First) || block.Holds(held.First) {
			return refusal.New("%s overlaps %s, which is reserved for %s. Choose other numbers.",
				block.Range, held.Range, held.Holder)
		}
	}
	inc.Blocks = append(inc.Blocks, block)
	return nil
}

// FollowUp is an item of the desk log that stays in briefings until it is resolved.
type FollowUp struct {
	Number     int         `json:"number"`
	Text       string      `json:"text"`
	Raised     order.Stamp `json:"raised"`
	Entry      int64       `json:"entry"`
	Resolution string      `json:"resolution,omitempty"`
	Resolved   order.Stamp `json:"resolved,omitzero"`
}

// Contact is a line of an incident's phone list, or says where an emergency plan is.
type Contact struct {
	Plan   bool   `json:"plan,omitempty"`
	Name   string `json:"name"`
	Reach  string `json:"reach,omitempty"`  // a phone number, or where the plan is kept; empty once removed
	Person string `json:"person,omitempty"` // their position, or who activates the plan
}
