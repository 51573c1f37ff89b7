package commands

import (
	"context"
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// openBook locks the incident that the call is about, and reads some of its requests.
func (c *call) openBook(ctx context.Context, numbers ...order.Number) error {
	chain, err := c.whichIncident(ctx)
	if err != nil {
		return refusal.At(keyInc.Name, err)
	}
	if c.book, err = c.tx.Book(ctx, chain, numbers...); err != nil {
		return err
	}
	switch inc := c.book.Incident; {
	case inc == nil:
		return refusal.New("There is no incident %s here. Type /incident list to see them.", chain)
	case c.cmd.scope == openIncident: // a handler that opens the book itself checks for itself
		return checkOpen(inc)
	}
	return nil
}

func checkOpen(inc *incident.Incident) error {
	if !inc.IsOpen() {
		return refusal.New("%s is closed, and takes notes only. A supervisor can type /incident reopen %s.", inc.Title(), inc.Chain())
	}
	return nil
}

// whichIncident never guesses: it takes the first clue that leaves one incident, or refuses.
func (c *call) whichIncident(ctx context.Context) (logbook.Chain, error) {
	switch typed, named := c.values[keyInc.Name]; {
	case named:
		return c.incidentNamed(ctx, typed)
	case c.action.Incident != "":
		return c.action.Incident, nil
	case c.in.Thread != nil && c.in.Thread.Chain != "":
		return c.in.Thread.Chain, nil
	case len(c.tx.Here) == 1:
		return c.tx.Here[0].Chain, nil
	}
	all, err := c.tx.Incidents(ctx)
	if err != nil {
		return "", err
	}
	open := openOnes(all)
	for _, inc := range open {
		if string(inc.Chain) == c.tx.Member.Using {
			return inc.Chain, nil
		}
	}
	switch {
	case len(open) == 1:
		return open[0].Chain, nil
	case len(all) == 1:
		return all[0].Chain, nil
	case len(all) == 0:
		return "", refusal.New("No incident is open. A supervisor opens one with /incident open NUMBER NAME.")
	case len(open) == 0:
		return "", refusal.New("No incident is open. To name a closed one, add inc: and its number: %s.", candidates(all))
	}
	return "", refusal.New("Which incident? It could be %s. Add inc: and its name or number, or type /incident use NAME.", candidates(open))
}

func openOnes(incidents []storage.IncidentSummary) []storage.IncidentSummary {
	return slices.DeleteFunc(slices.Clone(incidents), func(inc storage.IncidentSummary) bool { return !inc.Open })
}

func looksLikeIncident(typed string) bool {
	n, err := incident.ParseNumber(typed)
	return err == nil && strings.ContainsAny(n.Local, "0123456789")
}

// incidentNamed finds an incident by its number, its name, or the first words of
// its name. An open incident is meant before a closed one.
func (c *call) incidentNamed(ctx context.Context, typed string) (logbook.Chain, error) {
	found, all, err := c.incidentsNamed(ctx, typed)
	switch {
	case err != nil:
		return "", err
	case len(found) == 1:
		return found[0].Chain, nil
	case len(found) > 1:
		return "", refusal.New("%s could be %s. Type the whole number, with its year.", words.Quote(typed), candidates(found))
	case len(all) == 0:
		return "", refusal.New("There is no incident %s, nor any other. A supervisor opens one with /incident open NUMBER NAME.", words.Quote(typed))
	}
	return "", refusal.New("There is no incident %s. Type the name or number of %s.", words.Quote(typed), candidates(all))
}

func (c *call) incidentsNamed(ctx context.Context, typed string) (found, all []storage.IncidentSummary, err error) {
	if all, err = c.tx.Incidents(ctx); err != nil {
		return nil, nil, err
	}
	number, notNumber := incident.ParseNumber(typed)
	name := words.Fold(typed)
	for _, matches := range []func(storage.IncidentSummary) bool{
		func(inc storage.IncidentSummary) bool {
			return notNumber == nil && (inc.Chain == number.Chain() || number.Year == 0 && string(inc.Chain[len("2026-"):]) == number.String())
		},
		func(inc storage.IncidentSummary) bool { return words.Fold(inc.Name) == name },
		func(inc storage.IncidentSummary) bool { return strings.HasPrefix(words.Fold(inc.Name), name+" ") },
	} {
		found = slices.DeleteFunc(slices.Clone(all), func(inc storage.IncidentSummary) bool { return !matches(inc) })
		if open := openOnes(found); len(open) > 0 {
			return open, all, nil
		}
		if len(found) > 0 {
			break
		}
	}
	return found, all, nil
}

func candidates(incidents []storage.IncidentSummary) string {
	const most = 12
	var names []string
	for _, inc := range incidents[:min(len(incidents), most)] {
		names = append(names, inc.Name+" ("+string(inc.Chain)+")")
	}
	if len(incidents) > most {
		names = append(names, "another in /incident list")
	}
	return words.Or(names)
}
