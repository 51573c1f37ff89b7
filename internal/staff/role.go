// Package staff holds who may do what, and who is on which desk.
package staff

import (
	"slices"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/words"
)

// Role is a person's position.
type Role string

// The roles.
const (
	None   Role = "none"
	Viewer Role = "viewer"
	IMT    Role = "imt"  // incident management team
	AREP   Role = "arep" // agency representative
	IC     Role = "ic"   // incident commander
	EDRC   Role = "edrc" // dispatch recorder
	EDSD   Role = "edsd" // support dispatcher
	EDSP   Role = "edsp" // supervisory dispatcher
)

// Right is the set of roles that may do something.
type Right []Role

// The rights that commands ask for, each from its lowest role to its highest.
var (
	Anyone    = Right{None, Viewer, IMT, AREP, IC, EDRC, EDSD, EDSP}
	Read      = Right{Viewer, IMT, AREP, IC, EDRC, EDSD, EDSP}
	Ask       = Right{IMT, AREP, IC, EDRC, EDSD, EDSP}
	Record    = Right{EDRC, EDSD, EDSP}
	Dispatch  = Right{EDSD, EDSP}
	Supervise = Right{EDSP}
	Concur    = Right{AREP}
	Approve   = Right{IC}

	// A dispatcher can record what the representative or the commander said elsewhere.
	ConcurOrRecord  = Right{AREP, EDRC, EDSD, EDSP}
	ApproveOrRecord = Right{IC, EDRC, EDSD, EDSP}
)

// Least returns the lowest role that has the right, which each lists first.
func (r Right) Least() Role { return r[0] }

// plainNames are what the roles are called in speech.
var plainNames = map[string]Role{"supervisor": EDSP, "dispatcher": EDSD, "recorder": EDRC, "commander": IC}

// ParseRole reads a role's name.
func ParseRole(typed string) (Role, error) {
	if role, ok := plainNames[words.Lower(typed)]; ok {
		return role, nil
	}
	return words.Choose(typed, "a role", Anyone)
}

// May reports whether the role has a right.
func (r Role) May(right Right) bool { return slices.Contains(right, r) }

// OnTeam reports whether the role belongs to the incident rather than to dispatch.
func (r Role) OnTeam() bool { return r.May(Ask) && !r.May(Record) }

// Member is what the office keeps about a person.
type Member struct {
	chat.Person
	Role        Role   `json:"role,omitempty"`
	Using       string `json:"using,omitempty"`       // the key of the incident chosen with /incident use
	Revocations int    `json:"revocations,omitempty"` // a board link made before the latest one is dead

	// OnIncidents are the roles that they have on single incidents, by key. There each takes the place of Role.
	OnIncidents map[string]Role `json:"on_incidents,omitempty"`
}

// Grant gives the person a role in place of all that they had.
func (m *Member) Grant(role Role) {
	m.Role = role
	m.OnIncidents = nil
	if role == None {
		m.Revocations++
	}
}

// GrantOn gives the person a role on one incident. None takes away the one that they had there.
func (m *Member) GrantOn(incident string, role Role) {
	if role == None {
		delete(m.OnIncidents, incident)
		return
	}
	if m.OnIncidents == nil {
		m.OnIncidents = map[string]Role{}
	}
	m.OnIncidents[incident] = role
}
