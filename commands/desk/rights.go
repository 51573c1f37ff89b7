package desk

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// access is what a person may do. Whoever has a role on single incidents is taken
// at the best of them until the action's incident is known, and checked again then.
type access struct {
	office  staff.Role
	single  map[string]staff.Role // by incident
	pending []need                // asked for before the incident was known
}

type need struct {
	right staff.Right
	to    string
}

func (d *Desk) accessOf(actor Actor, member staff.Member) access {
	if actor.Role != "" {
		return access{office: actor.Role}
	}
	a := access{office: d.roleOf(actor.Person.ID, member)}
	if !a.office.May(staff.Record) {
		a.single = member.OnIncidents
	}
	return a
}

func (d *Desk) roleOf(id chat.PersonID, member staff.Member) staff.Role {
	if slices.Contains(d.config.Supervisors, id) {
		return staff.EDSP
	}
	return cmp.Or(member.Role, d.config.DefaultRole)
}

func (a access) on(chain logbook.Chain) staff.Role { return cmp.Or(a.single[string(chain)], a.office) }

// best returns the highest of the person's roles that has a right, or else their office's.
func (a access) best(right staff.Right) staff.Role {
	held := slices.AppendSeq([]staff.Role{a.office}, maps.Values(a.single))
	for _, role := range slices.Backward(right) {
		if slices.Contains(held, role) {
			return role
		}
	}
	return a.office
}

// Require refuses someone whose role lacks the right to do something, and says whom to ask.
func (s *Session) Require(right staff.Right, to string) error {
	role := s.Role
	if s.incident == nil && len(s.access.single) > 0 {
		s.access.pending = append(s.access.pending, need{right, to})
		role = s.access.best(right)
	}
	switch {
	case role.May(right):
		return nil
	case s.Role == staff.None:
		return refusal.New("You have no role here yet, so you cannot %s. "+
			"Ask a supervisor to type /dispatch grant %s %s.", to, s.Person.ID, right.Least())
	}
	return refusal.New("Your role is %s, and only %s may %s. "+
		"Ask someone who may, or ask a supervisor to change your role.", s.Role, words.Or(right), to)
}

// enter makes an incident the action's, and checks the person's role there against what the action has asked for.
func (s *Session) enter(inc *Incident) error {
	s.incident = inc
	s.Role = s.access.on(inc.Chain())
	for _, n := range s.access.pending {
		if err := s.Require(n.right, n.to+" on "+inc.Header().Name); err != nil {
			return err
		}
	}
	return nil
}

// ownIncidents lists every incident, open ones first, or only theirs for someone who may read no other.
func (s *Session) ownIncidents(ctx context.Context) ([]storage.IncidentSummary, error) {
	all, err := s.tx.Incidents(ctx)
	return list.Filter(all, func(inc storage.IncidentSummary) bool { return s.owns(inc.Chain) }), err
}

// OpenIncidents is ownIncidents for the open ones, which were read as the session began.
func (s *Session) OpenIncidents() []storage.IncidentSummary {
	return list.Filter(s.tx.Open, func(inc storage.IncidentSummary) bool { return s.owns(inc.Chain) })
}

func (s *Session) owns(chain logbook.Chain) bool {
	return len(s.access.single) == 0 || s.access.on(chain).May(staff.Read)
}

// WhoAmI tells the person their id and their roles.
func (s *Session) WhoAmI(ctx context.Context) (message.Message, error) {
	supervisors, err := s.Office().Supervisors(ctx)
	return report.WhoAmI(s.Person, s.access.office, s.access.single, supervisors), err
}
