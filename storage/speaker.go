package storage

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/jackc/pgx/v5"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/staff"
)

// Speaker is what any action needs to know of who acts, and where. It is shared, and must not be altered.
type Speaker struct {
	Person chat.Person       // under a name that is theirs alone
	Member staff.Member      // what the office keeps about them
	Here   []IncidentSummary // the incidents bound to their channel, closed ones too
	Open   []IncidentSummary // every open incident

	newName  bool // nobody has been recorded under the person's name
	unlisted bool // no catalog is loaded
	stamp    stamp
}

// stamp is the site's. It changes with all that a Speaker holds, but for the name.
type stamp = [16]byte

// queueReading adds the reading of an origin's speaker to a batch.
func (s *Speaker) queueReading(batch *pgx.Batch, origin Origin) {
	s.Person = chat.Person{ID: origin.Person, Name: origin.Name}
	batch.Queue(`
		SELECT (SELECT stamp FROM site), NOT EXISTS (SELECT FROM catalog),
			(SELECT state FROM records WHERE chain = $1 AND subject = $2),
			array_agg(chain), array_agg(name), array_agg(open), array_agg($3 = ANY (channels))
		FROM incidents WHERE open OR $3 = ANY (channels)`,
		string(logbook.Office), string(MemberSubject(origin.Person)), origin.Channel.Key(),
	).QueryRow(s.scan)
	if origin.Name != "" && s.Person != chat.Bot {
		queueName(batch, &s.Person, &s.newName)
	}
}

func (s *Speaker) scan(row pgx.Row) error {
	var member []byte
	var chains, names []string
	var open, here []bool
	if err := row.Scan(&s.stamp, &s.unlisted, &member, &chains, &names, &open, &here); err != nil {
		return err
	}
	for i, chain := range chains {
		inc := IncidentSummary{logbook.Chain(chain), names[i], open[i]}
		if here[i] {
			s.Here = append(s.Here, inc)
		}
		if inc.Open {
			s.Open = append(s.Open, inc)
		}
	}
	slices.SortFunc(s.Here, byChain)
	slices.SortFunc(s.Open, byChain)
	if member == nil {
		return nil
	}
	return json.Unmarshal(member, &s.Member)
}

func byChain(a, b IncidentSummary) int { return cmp.Compare(a.Chain, b.Chain) }

// MemberSubject is what the office's entries about a person are about.
func MemberSubject(id chat.PersonID) logbook.Subject { return logbook.Member.Of(string(id)) }
