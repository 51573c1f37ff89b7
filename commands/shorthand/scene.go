package shorthand

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// Desk is what the record knows, as evidence for what a message means.
type Desk struct {
	Now    time.Time
	Fires  []*Fire
	Here   *Fire        // that a message means unless it says; nil if that is not known
	Thread order.Number // the request in whose thread it was said
}

// Fire is an incident.
type Fire struct {
	Chain logbook.Chain
	Name  string
	// Record is called only for a fire that a message may be about, and may be called often.
	Record func() Record
}

// Record is what bears on a message about one incident.
type Record struct {
	Location    string
	Zone        *time.Location
	Length      order.Days       // of an assignment
	IROCNumbers bool             // IROC numbers its requests
	Requests    []*order.Request // that are in play, and so may be spoken of without a number
	Find        order.Lookup     // among all of them
	LastSerial  func(order.Letter) int
	// NextOffice returns the office whose turn it is to be asked for some requests, if any is.
	NextOffice func(...*order.Request) order.Unit
}

// scene is one message being read at one desk.
type scene struct {
	Desk
	grammar   syntax.Grammar
	words     *v.Words
	ownVerbs  map[string]*syntax.Spec
	evidence  v.Words
	mixedCase bool // the message has capitals and small letters, so a capital says something

	nameFire bool // every line is to name its incident

	moved map[standing]*order.Request // by the clauses read so far
}

// standing names a request of one fire.
type standing struct {
	fire   *Fire
	number order.Number
}

func (r Reader) newScene(desk Desk, message string) *scene {
	s := &scene{Desk: desk, grammar: r.Grammar, words: r.Words, ownVerbs: r.ownVerbs}
	_, body := words.First(message)
	s.mixedCase = body != strings.ToUpper(body) && body != strings.ToLower(body)
	sharers := map[string]int{}
	for _, f := range desk.Fires {
		for _, term := range distinct(words.Terms(f.Name)) {
			sharers[term]++
		}
	}
	for _, f := range desk.Fires {
		s.learnName(f, sharers)
	}
	return s
}

// learnName makes a fire known by its name, by each word that is its alone, and by the end of its number.
func (s *scene) learnName(f *Fire, sharers map[string]int) {
	itself := v.Sense{Class: fire, Name: string(f.Chain)}
	s.evidence.Add(f.Name, itself)
	s.evidence.Add(f.Name+"s", itself)
	for _, term := range words.Terms(f.Name) {
		if length, _ := s.words.Match(term); length == 0 && len(term) > 2 && sharers[term] == 1 {
			s.evidence.Add(term, itself)
		}
	}
	if parts := strings.Split(string(f.Chain), "-"); len(parts) == 4 {
		s.evidence.Add(parts[2]+"-"+parts[3], itself)
		s.evidence.Add(parts[2]+"-"+strings.TrimLeft(parts[3], "0"), itself)
	}
}

// MayName reports whether a message holds anything that a fire is known by. It is quick, and errs towards yes.
func MayName(message string, fires []*Fire) bool {
	letters := strings.Join(words.Terms(message), "")
	holds := func(term string) bool { return len(term) > 2 && strings.Contains(letters, term) }
	return slices.ContainsFunc(fires, func(f *Fire) bool {
		terms := words.Terms(f.Name)
		number := strings.Split(string(f.Chain), "-")
		return slices.ContainsFunc(terms, holds) || strings.Contains(letters, strings.Join(terms, "")) ||
			len(number) == 4 && holds(strings.ToLower(number[2]))
	})
}

// learnUsage makes known the offices and the places that a fire has used.
func (s *scene) learnUsage(f *Fire) {
	seen := map[string]bool{"": true}
	learn := func(name string, class v.Class) {
		if seen[name] {
			return
		}
		seen[name] = true
		if length, _ := s.shape(v.Fold(name)); length == 0 && len(strings.Fields(name)) <= 4 {
			s.evidence.Add(name, v.Sense{Class: class})
		}
	}
	record := f.Record()
	learn(record.Location, v.Place)
	for _, r := range record.Requests {
		learn(r.Deliver, v.Place)
		office := r.Office()
		if office.IsID() {
			office = office[len("CA-"):]
		}
		learn(string(office), v.Office)
	}
}

func (s *scene) fireOf(t thing) *Fire {
	i := slices.IndexFunc(s.Fires, func(f *Fire) bool { return string(f.Chain) == t.as(fire) })
	if i < 0 {
		return nil
	}
	return s.Fires[i]
}

// markResources marks each word that tells one of the assigned resources from the others, with its request.
func (s *scene) markResources(ts things) {
	called := map[string][]order.Number{}
	for _, r := range s.Here.Record().Requests {
		if r.Status.Assigned() && r.Number.Letter() != order.Supply {
			for _, term := range s.tellingTerms(r) {
				called[term] = append(called[term], r.Number)
			}
		}
	}
	for i, t := range ts {
		for _, term := range words.Terms(t.text) {
			numbers := called[term]
			if numbers == nil {
				numbers = called[strings.TrimSuffix(glued.ReplaceAllString(term, "$1"), "s")]
			}
			if len(numbers) == 1 && (t.unknown() || t.is(digits, named)) && !ts.at(i-1).reads("per") {
				ts[i].resource = numbers[0]
			}
		}
	}
}

// glued matches a call sign with no hyphen, such as h408.
var glued = regexp.MustCompile(`^[ht](\d{2,})$`)

// tellingTerms returns what tells a resource from others: its number, a person's names, or else its first name.
func (s *scene) tellingTerms(r *order.Request) []string {
	var telling []string
	for _, term := range words.Terms(r.Resource) {
		length, _ := s.words.Match(term)
		switch {
		case length > 0 || len(term) < 2:
		case term[0] <= '9':
			return []string{term}
		case len(telling) == 0, r.Number.Letter() == order.Overhead:
			telling = append(telling, term)
		}
	}
	return telling
}

// request returns a fire's request, as the clauses read so far will have left it.
func (s *scene) request(f *Fire, n order.Number) (*order.Request, bool) {
	if r, ok := s.moved[standing{f, n}]; ok {
		return r, true
	}
	return f.Record().Find(n)
}

// exists reports whether the fire that is meant here has a request.
func (s *scene) exists(n order.Number) bool {
	if s.Here == nil {
		return false
	}
	_, ok := s.request(s.Here, n)
	return ok
}

func (s *scene) zone() *time.Location {
	if s.Here == nil {
		return time.UTC
	}
	return s.Here.Record().Zone
}

func (s *scene) today() time.Time { return s.Now.In(s.zone()) }

// until returns how long it is to the start of a day.
func (s *scene) until(date miltime.Date) time.Duration {
	return date.Start(s.zone()).Sub(miltime.At(s.Now))
}

func (s *scene) times(f *Fire) miltime.Reader {
	return miltime.Reader{Zone: f.Record().Zone, Now: s.Now}
}

func (s *scene) spec(name string) *syntax.Spec {
	if name == "" { // as it is for most words
		return nil
	}
	spec, _ := s.grammar.Named(name)
	return spec
}
