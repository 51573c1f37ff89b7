package order

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Stamp says who did something, and when.
type Stamp struct {
	By chat.Person  `json:"by"`
	At miltime.Time `json:"at"`
}

// IsZero reports whether the thing has not been done.
func (s Stamp) IsZero() bool { return s.At.IsZero() }

// Placement is one office that a request was placed with.
type Placement struct {
	Office Unit         `json:"office"`
	With   string       `json:"with,omitempty"`
	At     miltime.Time `json:"at"`
}

// Notice says that someone was told of a fill or a release.
type Notice struct {
	Whom  string `json:"whom,omitempty"`
	Demob bool   `json:"demob,omitempty"` // it was about going home
	Stamp
}

// Ref names a request on any incident, ours or not.
type Ref struct {
	Chain    logbook.Chain `json:"chain,omitempty"` // empty when the incident is not ours
	Incident string        `json:"incident"`
	Request  Number        `json:"request"`
}

// IsZero reports whether no request is named.
func (r Ref) IsZero() bool { return r.Request.IsZero() }

// ParseRef reads another center's order: "MT-LNF-000017 E-25".
func ParseRef(typed string) (Ref, error) {
	incident, last := words.Last(typed)
	n, err := ParseNumber(last)
	if err != nil || incident == "" {
		return Ref{}, refusal.New("%s is not an order and a request. Type it like this: MT-LNF-000017 E-25.",
			words.Quote(typed))
	}
	return Ref{Incident: words.Fold(incident), Request: n}, nil
}

func (r Ref) String() string { return words.Join(" ", r.Incident, r.Request.String()) }

// Request is one line of Block 12. Its JSON names are part of the stored format.
type Request struct {
	Number   Number `json:"number"`
	Status   Status `json:"status"`
	Revision int    `json:"revision"` // counts its changes, so that a button can tell that it is stale
	Details

	Asked           Stamp        `json:"asked"`
	Approved        Decision     `json:"approved,omitzero"`
	EarlierApproval Decision     `json:"earlier_approval,omitzero"` // of the request as it was before a change
	Denied          bool         `json:"denied,omitempty"`
	Concurred       Decision     `json:"concurred,omitzero"`
	Declined        Objection    `json:"declined,omitzero"`
	Placements      []Placement  `json:"placements,omitempty"`
	Shipments       []Shipment   `json:"shipments,omitempty"`
	FilledAt        miltime.Time `json:"filled_at,omitzero"`
	ArrivedAt       miltime.Time `json:"arrived_at,omitzero"`
	EndedAt         miltime.Time `json:"ended_at,omitzero"` // when released, reassigned, cancelled or killed
	Handler         chat.Person  `json:"handler,omitzero"`  // the last person to change it

	Order      Range  `json:"order,omitzero"`        // of the requests that were asked for with it, if any were
	SharesCard bool   `json:"shares_card,omitempty"` // it is on its order's card, and has none of its own
	Answer     Answer `json:"answer,omitzero"`

	FillRelayed    bool     `json:"fill_relayed,omitempty"`
	ReleaseRelayed bool     `json:"release_relayed,omitempty"`
	Told           []Notice `json:"told,omitempty"`
	DutyOfficer    Stamp    `json:"duty_officer,omitzero"` // told of the release

	Extension int              `json:"extension,omitempty"` // days
	Legs      []Leg            `json:"legs,omitempty"`      // of the journey home
	Inbound   []Leg            `json:"inbound,omitempty"`
	Filed     map[Filing]Stamp `json:"filed,omitempty"`

	Replaces     Number `json:"replaces,omitzero"`
	ReorderedAs  Number `json:"reordered_as,omitzero"`
	CameFrom     Ref    `json:"came_from,omitzero"` // the order just before this one
	ReassignedTo Ref    `json:"reassigned_to,omitzero"`

	Detached  bool            `json:"apart,omitempty"`      // a member that no longer follows its parent
	Imported  Status          `json:"imported,omitempty"`   // how far a system of record's file took it
	FromFile  bool            `json:"from_file,omitempty"`  // a file created it
	Mirrored  bool            `json:"mirrored,omitempty"`   // that file was a system of record's, which documents it
	Line      string          `json:"line,omitempty"`       // a digest of the unnumbered row that it was made from
	FreshFill bool            `json:"fresh_fill,omitempty"` // it came filled, and the export before had not listed it
	TakenIn   bool            `json:"taken_in,omitempty"`   // IROC made it, and the desk first met its number
	Doubts    []string        `json:"doubts,omitempty"`     // about values that a file brought
	Forms     []string        `json:"forms,omitempty"`      // the kinds of finished supplemental form
	Alarms    map[Watch]Alarm `json:"alarms,omitempty"`
}

// The names under which entries hold two of a request's values.
const (
	StatusKey   = "status"
	CameFromKey = "came_from"
)

// RevisionKeys name the values that every change moves: Revision and Handler.
var RevisionKeys = []string{"revision", "handler"}

// Clone returns a copy that shares nothing with the request.
func (r *Request) Clone() *Request {
	c := *r
	c.Placements = slices.Clone(r.Placements)
	c.Shipments = slices.Clone(r.Shipments)
	c.Told = slices.Clone(r.Told)
	c.Legs = slices.Clone(r.Legs)
	c.Inbound = slices.Clone(r.Inbound)
	c.Doubts = slices.Clone(r.Doubts)
	c.Forms = slices.Clone(r.Forms)
	c.Filed = maps.Clone(r.Filed)
	c.Alarms = maps.Clone(r.Alarms)
	return &c
}

// Office returns where the request was last placed.
func (r *Request) Office() Unit {
	if len(r.Placements) == 0 {
		return ""
	}
	return r.Placements[len(r.Placements)-1].Office
}

// PlacedWith reports whether the request was last placed with an office: ONCC is CA-ONCC, with or without its state.
func (r *Request) PlacedWith(office string) bool {
	placed := string(r.Office())
	typed := string(ParseUnit(office))
	return hasTerms(placed, typed) && typed != "" || Unit(typed).IsID() && words.Fold(placed) == typed[len("CA-"):]
}

// Finished reports whether the request lets its incident close.
func (r *Request) Finished() bool {
	if r.Number.Letter() == Supply && r.Status.In(Filled, Arrived) {
		return true
	}
	return r.Status.Ended()
}

// Urgent reports whether the request is critical or an emergency.
func (r *Request) Urgent() bool { return r.Priority == Critical || r.Priority == Emergency }

// What describes the request, with its quantity if it is a supply.
func (r *Request) What() string {
	what := words.OneLine(r.Description)
	if r.Number.Letter() == Supply && r.Quantity != (Quantity{}) {
		what += " × " + r.Quantity.String()
	}
	if r.Trainee == words.Yes && !r.Mentions("t", "trainee") {
		what += " (T)"
	}
	return what
}

// Mentions reports whether the description or the resource holds one of the
// phrases. The parts of a phrase joined by "+" may stand anywhere.
func (r *Request) Mentions(phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool {
		return hasAll(r.Description, phrase) || hasAll(r.Resource, phrase)
	})
}

func hasAll(text, phrase string) bool {
	for part := range strings.SplitSeq(phrase, "+") {
		if !words.HasPhrase(text, part) {
			return false
		}
	}
	return true
}

// IsNational reports whether the request is for a national resource, as set by
// hand or else as recognised from a list of phrases.
func (r *Request) IsNational(phrases []string) bool {
	if r.National != "" {
		return r.National == words.Yes
	}
	return r.Supports.IsZero() && r.Mentions(phrases...)
}

// ByNumber sorts requests as their numbers sort.
func ByNumber(a, b *Request) int { return a.Number.Compare(b.Number) }

// ByNeed sorts emergencies first, then the soonest needed.
func ByNeed(a, b *Request) int {
	return cmp.Or(
		trueFirst(a.Priority == Emergency, b.Priority == Emergency),
		trueFirst(!a.Needed.IsZero(), !b.Needed.IsZero()),
		a.Needed.Std().Compare(b.Needed.Std()),
		ByNumber(a, b))
}

// IsUnfilledEmergency reports whether the request is to stand before all others.
func (r *Request) IsUnfilledEmergency() bool { return r.Priority == Emergency && r.Status.Pending() }

// EmergenciesFirst sorts unfilled emergency orders before all else.
func EmergenciesFirst(a, b *Request) int {
	return trueFirst(a.IsUnfilledEmergency(), b.IsUnfilledEmergency())
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// NumbersOf lists the numbers of requests.
func NumbersOf(requests []*Request) Numbers {
	numbers := make(Numbers, len(requests))
	for i, r := range requests {
		numbers[i] = r.Number
	}
	return numbers
}
