package shorthand

import (
	"regexp"
	"strconv"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
)

// window is more than the length of any shape, so that no pattern need look at the whole message.
const window = 32

// shape is a thing that is known by how it is written.
type shape struct {
	pattern *regexp.Regexp
	senses  func(s *scene, text string) []v.Sense // none if it only looks like one
}

func shaped(pattern string, senses func(*scene, string) []v.Sense) shape {
	re := regexp.MustCompile(`^(?:` + pattern + `)`)
	re.Longest()
	return shape{re, senses}
}

func sense(class v.Class, name string) []v.Sense { return []v.Sense{{Class: class, Name: name}} }

func just(class v.Class) func(*scene, string) []v.Sense {
	return func(_ *scene, text string) []v.Sense { return sense(class, text) }
}

var (
	letterShapes = []shape{
		shaped(`[aceos]-?#?\d{1,8}(\.\d{1,3})*(['’]s)?`, requestShape),
		shaped(`[aceos]-?\d{1,4}(/\d{1,4}){2,8}`, slashedShape),
		shaped(`[a-z]{2}-[a-z][a-z0-9]{2,3}`, unitShape),
		shaped(`[a-z]{2}-[a-z0-9]{3,4}-\d{3,6}`, (*scene).incidentShape),
		shaped(`(t|ty|type)[ -]?[1-7]s?|type[ -](i{1,3}|iv|vi?|one|two|three|four|five|six)`, just(typing)),
		shaped(`(t|type)[ -]?(2|ii)[ -]?ia`, initialAttackShape),
		shaped(`[hnt]-\d{1,4}[a-z]{1,2}`, just(named)),
		shaped(`dp\d{1,3}`, dropPointShape),
		shaped(`x ?\d{1,5}`, timesShape),
		shaped(`x ?\d+ ?(["”']|ft|in)`, just(size)),
	}
	digitShapes = []shape{
		shaped(`\d+|\d{1,3}(,\d{3})+`, numberShape),
		shaped(`\d{1,3} ?x`, timesShape),
		shaped(`\d*\.\d+`, just(digits)),
		shaped(`(\d{4}|\d\d?:\d\d(:\d\d)?)( ?(hours|hrs?|local|lcl)|[hl]| ?ish|-ish)?`, clockShape),
		shaped(`\d\d?(:?\d\d)?((ish)? ?[ap]\.?m|[ap])`, clockShape),
		shaped(`\d\d?/\d\d?(/\d\d(\d\d)?)?|\d\d?-\d\d?-\d\d(\d\d)?|\d{4}-\d\d-\d\d|\d\d?[a-z]{3}`, (*scene).dateShape),
		shaped(`[01]\d[0-3]\d2\d`, (*scene).packedDateShape),
		shaped(`\d\d?-\d\d?`, (*scene).dashedDateShape),
		shaped(`\d\d?(st|nd|rd|th)`, (*scene).ordinalShape),
		shaped(`\d\d?\+\d\d`, enRouteShape),
		shaped(`\d\d?h ?\d\d?m?`, spanShape),
		shaped(`(\d[ -])?\d/\d\d?( ?(["”']|in|inch))?|\d*\.?\d+( ?["”]|'|in)|\d+\.\d+ in|\d+x\d+`, just(size)),
		shaped(`(1-)?\d{3}[ .-]\d{3}[ .-]?\d{4}|\d{6}-?\d{4}|\d{3}-\d{4}`, just(phone)),
		shaped(`\d{4}-[a-z]{2}-[a-z0-9]{3,4}-\d{3,6}`, (*scene).incidentShape),
		shaped(`0-\d{1,3}`, just(slip)),
	}
	signShapes = []shape{
		shaped(`\(\d{3}\) ?\d{3}[ .-]?\d{4}`, just(phone)),
		shaped(`\$ ?\d[\d,]*(\.\d\d)?`, just(money)),
		shaped(`\+\d+(\.\d+)?[hmd](\d+m)?`, just(v.Clock)),
	}
)

// slip is a request typed with a zero for its O.
const slip v.Class = "slip"

// shape returns the length and the senses of the longest shape that folded text starts with.
func (s *scene) shape(folded string) (length int, senses []v.Sense) {
	shapes := signShapes
	switch first := folded[0]; {
	case '0' <= first && first <= '9':
		shapes = digitShapes
	case v.InWord(folded):
		shapes = letterShapes
	}
	ahead := folded[:min(len(folded), window)]
	hasDigit := strings.ContainsAny(ahead[:min(len(ahead), len("type 1"))], "0123456789-")
	if !hasDigit && !strings.HasPrefix(ahead, "type") {
		return 0, nil // as most words are not
	}
	for _, sh := range shapes {
		text := sh.pattern.FindString(ahead)
		if text == "" || len(text) < length || !s.endsShape(text, folded[len(text):]) {
			continue
		}
		if found := sh.senses(s, text); found != nil {
			length, senses = longer(length, senses, len(text), found)
		}
	}
	return length, senses
}

// endsShape reports whether a shape can stop before some text. A number can run into its unit, as in "50cs".
func (s *scene) endsShape(text, rest string) bool {
	if !v.InWord(rest) || !v.InWord(text[len(text)-1:]) {
		return true
	}
	_, senses := s.words.Match(rest)
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && thing{senses: senses}.is(v.Issue, v.Measure, v.Period, v.Zone)
}

func requestShape(_ *scene, text string) []v.Sense {
	n, err := order.ParseNumber(strings.TrimRight(text, "'’s"))
	if err != nil {
		return nil
	}
	return sense(request, n.String())
}

// slashedShape reads "E-7/8/9".
func slashedShape(_ *scene, text string) []v.Sense {
	numbers, err := order.ParseNumbers(strings.ReplaceAll(text, "/", ","+text[:1]+"-"))
	if err != nil {
		return nil
	}
	return sense(request, numbers.String())
}

func unitShape(_ *scene, text string) []v.Sense {
	if u := order.ParseUnit(text); u.IsID() {
		return sense(unit, string(u))
	}
	return nil
}

func (s *scene) incidentShape(text string) []v.Sense {
	ref := incident.ParseReference(text)
	for _, f := range s.Fires {
		if ref.Numbers(f.Chain) {
			return append(sense(fire, string(f.Chain)), v.Sense{Class: v.Incident})
		}
	}
	if !ref.IsNumber() {
		return nil
	}
	return sense(elsewhere, ref.Number.String())
}

func initialAttackShape(*scene, string) []v.Sense {
	return append(sense(typing, ""), v.Sense{Class: v.Kind, Name: string(order.Crew)})
}

func dropPointShape(*scene, string) []v.Sense { return []v.Sense{{Class: named}, {Class: v.Place}} }

func numberShape(_ *scene, text string) []v.Sense {
	plain := strings.ReplaceAll(text, ",", "")
	senses := sense(digits, plain)
	if text[0] != '0' && len(plain) < 8 {
		senses = append(senses, v.Sense{Class: v.Number, Name: plain})
	}
	return senses
}

func timesShape(_ *scene, text string) []v.Sense {
	count := strings.Trim(text, "x ")
	return []v.Sense{{Class: v.Number, Name: count}, {Class: multiple}}
}

// multiple marks a number that can only be a count: "x2".
const multiple v.Class = "multiple"

var clockSuffix = regexp.MustCompile(`[ -]?(hours|hrs?|local|lcl|ish|[hl])$`)

func clockShape(_ *scene, text string) []v.Sense {
	text = strings.Replace(clockSuffix.ReplaceAllString(text, ""), "ish", "", 1)
	clock, ok := miltime.ParseClock(text)
	switch {
	case !ok:
		return nil
	case len(text) == len("6:30") && text[1] == ':':
		return sense(v.Clock, text) // which may yet be in the afternoon
	}
	return sense(v.Clock, military(clock))
}

// nearDays is how far off a date can be. Beyond it, "1/2" and "3/4" are more likely sizes.
const nearDays = 60

var dateBeforeClock = regexp.MustCompile(`^(\d\d?/\d\d?) [0-2]\d[0-5]\d\b`)

// cuedDate takes what stands between "needed" and a time for a date, however far off it is.
func (s *scene) cuedDate(previous thing, text string) (int, []v.Sense) {
	if !previous.reads("needed", "by", "eta", "etd") {
		return 0, nil
	}
	match := dateBeforeClock.FindStringSubmatch(text)
	if match == nil {
		return 0, nil
	}
	date, err := miltime.ParseDate(match[1], s.today())
	if err != nil {
		return 0, nil
	}
	return len(match[1]), sense(v.Day, date.ISO())
}

func (s *scene) dateShape(text string) []v.Sense {
	date, err := miltime.ParseDate(text, s.today())
	if err != nil {
		return nil
	}
	if s.until(date).Abs() > nearDays*miltime.Day && len(text) <= len("1/16") {
		return nil
	}
	return sense(v.Day, date.ISO())
}

// dashedDateShape reads "8-12", but only if it is within a week, since it could as well be a range.
func (s *scene) dashedDateShape(text string) []v.Sense {
	date, err := miltime.ParseDate(text, s.today())
	if away := s.until(date); err != nil || away < -2*miltime.Day || away > 7*miltime.Day {
		return nil
	}
	return sense(v.Day, date.ISO())
}

// packedDateShape reads "081326", as a CAD system writes it.
func (s *scene) packedDateShape(text string) []v.Sense {
	if text[4:] != s.today().Format("06") {
		return nil
	}
	return s.dashedDateShape(text[:2] + "-" + text[2:4])
}

// ordinal is a day of the month with no month: "13th".
const ordinal v.Class = "ordinal"

func (s *scene) ordinalShape(text string) []v.Sense { return sense(ordinal, text[:len(text)-2]) }

func enRouteShape(_ *scene, text string) []v.Sense {
	hours, minutes, _ := strings.Cut(text, "+")
	return sense(v.Span, hours+"h"+minutes+"m")
}

func spanShape(_ *scene, text string) []v.Sense {
	return sense(v.Span, strings.TrimSuffix(strings.ReplaceAll(text, " ", ""), "m")+"m")
}
