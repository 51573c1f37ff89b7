package shorthand

import (
	"regexp"
	"slices"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

func asksByName(t thing) bool {
	return t.reads("name request", "name req", "name requested", "name order")
}

// takeNameRequest takes the person that an order asks for by name, with their home unit.
func (c *clause) takeNameRequest() {
	ts := c.ts
	cue := slices.IndexFunc(ts, asksByName)
	start := slices.IndexFunc(ts, func(t thing) bool { return !t.used && t.unknown() && c.isProper(t) && !hasDigit(t) })
	k, open := c.key(order.NameRequest.Name)
	if cue < 0 || start < cue || !open || !ts.mean(v.Kind, string(order.Overhead)) {
		return
	}
	end := start
	for ts.at(end).unknown() && !ts[end].used || ts.at(end).free(unit) || ts.at(end).reads(",", "out of") {
		end++
	}
	c.giveText(k, ts[start:end].closed())
	ts[cue].used = true
}

// noteTrainee marks an order whose description asks for a trainee. One that only allows trainees does not.
func (c *clause) noteTrainee() {
	if c.hasOpen(order.Trainee.Name) && forTrainee.MatchString(c.values[syntax.KeyDescription.Name]) {
		c.values[order.Trainee.Name] = string(words.Yes)
	}
}

var forTrainee = regexp.MustCompile(`(?i)^(trainees? \w+|[\w ]+?( ?\(t(rainee)?\)|-t| trainees?))(,|$)`)

// originalOrder reads the order that a resource comes from, on another center's fire: "from MT-LNF-000017 E-25".
func originalOrder(_ *scene, ts things) []v.Sense {
	lead := ts[0]
	if lead.is(v.Cue) && !lead.means(v.Cue, "original") && !lead.reads("from", "off") {
		return nil
	}
	return sense(v.Value, "original: "+ts[ts.find(elsewhere)].as(elsewhere)+" "+ts[ts.find(request)].as(request))
}
