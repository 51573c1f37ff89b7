package desk

import (
	"context"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// IncidentKey is the key of a refusal that is about which incident is meant.
const IncidentKey = "inc"

// Clues are what an input says of its incident, beside its channel and its person.
type Clues struct {
	Named incident.Reference
	Chain logbook.Chain // of the button or the thread that it came from

	// Rebinding is set for an input that gives its channel to an incident, so a closed one has no claim on it.
	Rebinding bool
}

// Incident opens the incident that the action is about, and reads some of its requests.
func (s *Session) Incident(ctx context.Context, clues Clues, numbers ...order.Number) (*Incident, error) {
	chain, err := s.WhichIncident(ctx, clues)
	if err != nil {
		return nil, refusal.At(IncidentKey, err)
	}
	inc, err := s.open(ctx, chain, numbers...)
	if err != nil {
		return nil, err
	}
	if err := s.enter(inc); err != nil {
		return nil, err
	}
	s.worked = append(s.worked, inc)
	return inc, nil
}

func (s *Session) open(ctx context.Context, chain logbook.Chain, numbers ...order.Number) (*Incident, error) {
	book, err := s.tx.Book(ctx, chain, numbers...)
	if err != nil {
		return nil, err
	}
	if book.Incident == nil {
		return nil, refusal.New("There is no incident %s here. Type /incident list to see them.", chain)
	}
	return &Incident{session: s, book: book}, nil
}

// openAll opens every incident that is not closed.
func (s *Session) openAll(ctx context.Context) ([]*Incident, error) {
	all, err := s.ownIncidents(ctx)
	if err != nil {
		return nil, err
	}
	var incidents []*Incident
	for _, summary := range notClosed(all) {
		inc, err := s.open(ctx, summary.Chain)
		if err != nil {
			return nil, err
		}
		incidents = append(incidents, inc)
	}
	return incidents, nil
}

// WhichIncident never guesses: it takes the first clue that leaves one incident, or refuses.
func (s *Session) WhichIncident(ctx context.Context, clues Clues) (logbook.Chain, error) {
	if !clues.Named.IsZero() {
		return s.incidentNamed(ctx, clues.Named)
	}
	if clues.Chain != "" {
		return clues.Chain, nil
	}
	if here, err := s.incidentHere(clues); err != nil || here.Chain != "" {
		return here.Chain, err
	}
	open := s.OpenIncidents()
	chosen := logbook.Chain(s.tx.Member.Using)
	switch {
	case slices.ContainsFunc(open, func(inc storage.IncidentSummary) bool { return inc.Chain == chosen }):
		return chosen, nil
	case len(open) == 1:
		return open[0].Chain, nil
	}
	all, err := s.ownIncidents(ctx)
	switch {
	case err != nil:
		return "", err
	case len(all) == 1:
		return all[0].Chain, nil
	case len(all) == 0:
		return "", refusal.New("No incident is open. A supervisor opens one with /incident open NUMBER NAME.")
	case len(open) == 0:
		return "", refusal.New("No incident is open. To name a closed one, add inc: and its number: %s.",
			candidates(all))
	}
	return "", refusal.New("Which incident? It could be %s. "+
		"Add inc: and its name or number, or type /incident use NAME.", candidates(open))
}

// incidentHere returns the incident that the channel means, if it means one.
// A channel whose incidents are all closed never means another.
func (s *Session) incidentHere(clues Clues) (storage.IncidentSummary, error) {
	switch open := notClosed(s.tx.Here); {
	case len(open) == 1:
		return open[0], nil
	case len(open) > 1 || len(s.tx.Here) == 0 || clues.Rebinding:
		return storage.IncidentSummary{}, nil
	case len(s.tx.Here) == 1:
		return s.tx.Here[0], nil
	}
	return storage.IncidentSummary{}, refusal.New("This channel's incidents are closed: %s. Add inc: and the one that "+
		"you mean, or have a supervisor give the channel to another with /dispatch channel.", candidates(s.tx.Here))
}

func notClosed(incidents []storage.IncidentSummary) []storage.IncidentSummary {
	return list.Filter(incidents, func(inc storage.IncidentSummary) bool { return inc.Open })
}

func (s *Session) incidentNamed(ctx context.Context, ref incident.Reference) (logbook.Chain, error) {
	all, err := s.ownIncidents(ctx)
	if err != nil {
		return "", err
	}
	typed := words.Quote(ref.Typed)
	switch found := matching(all, ref); {
	case len(found) == 1:
		return found[0].Chain, nil
	case len(found) > 1:
		return "", refusal.New("%s could be %s. Type the whole number, with its year.", typed, candidates(found))
	case len(all) == 0:
		return "", refusal.New("There is no incident %s, nor any other. "+
			"A supervisor opens one with /incident open NUMBER NAME.", typed)
	}
	return "", refusal.New("There is no incident %s. Type the name or number of %s.", typed, candidates(all))
}

// CountIncidents returns how many incidents a reference could mean.
func (s *Session) CountIncidents(ctx context.Context, ref incident.Reference) (int, error) {
	all, err := s.ownIncidents(ctx)
	return len(matching(all, ref)), err
}

// matching finds incidents by number, else by name, else by the first words of a name.
// An open incident is meant before a closed one.
func matching(all []storage.IncidentSummary, ref incident.Reference) []storage.IncidentSummary {
	name := words.Fold(ref.Typed)
	for _, matches := range []func(storage.IncidentSummary) bool{
		func(inc storage.IncidentSummary) bool { return ref.Numbers(inc.Chain) },
		func(inc storage.IncidentSummary) bool { return words.Fold(inc.Name) == name },
		func(inc storage.IncidentSummary) bool { return strings.HasPrefix(words.Fold(inc.Name), name+" ") },
	} {
		found := list.Filter(all, matches)
		if open := notClosed(found); len(open) > 0 {
			return open
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

func candidates(incidents []storage.IncidentSummary) string {
	const most = 12
	var names []string
	for _, inc := range incidents[:min(len(incidents), most)] {
		names = append(names, report.IncidentLine{Name: inc.Name, Chain: inc.Chain}.String())
	}
	if len(incidents) > most {
		names = append(names, "another in /incident list")
	}
	return words.Or(names)
}

// Incidents lists every incident, open ones first.
func (s *Session) Incidents(ctx context.Context) ([]report.IncidentLine, error) {
	all, err := s.ownIncidents(ctx)
	lines := make([]report.IncidentLine, len(all))
	for i, inc := range all {
		lines[i] = report.IncidentLine{
			Name:   inc.Name,
			Chain:  inc.Chain,
			Open:   inc.Open,
			Here:   slices.Contains(s.tx.Here, inc),
			Chosen: string(inc.Chain) == s.tx.Member.Using,
		}
	}
	return lines, err
}
