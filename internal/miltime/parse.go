package miltime

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Bias says which day a time typed with no date falls on.
type Bias int

// The ways to choose a day.
const (
	Next    Bias = iota // the first at or after the anchor
	Past                // the latest at or before it
	Nearest             // the closest to it
)

// Reader holds what is needed to read a typed time.
type Reader struct {
	Zone *time.Location // for a time typed with none
	Now  time.Time      // gives "today" and "tomorrow"
	From time.Time      // when the thing happened, if not now; other times count from it
}

var (
	clockForm = regexp.MustCompile(`^(?:(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)?|(\d\d?)(\d\d)|(\d\d?))(AM?|PM?)?$`)
	isoJoint  = regexp.MustCompile(`(\d)T(\d)`)
	meridiem  = regexp.MustCompile(`(\d) ?([AP])\.?M\b\.?`)
	hoursWord = regexp.MustCompile(`(\d{3}|:\d\d) ?(?:HOURS|HRS?|H|L)\b`)
	glued     = regexp.MustCompile(`(\d|[AP]M)(Z|UTC|[ECMP][SD]?T|AK[SD]?T|HST)$`)
	vague     = regexp.MustCompile(`^(A\.?S\.?A\.?P|AS SOON AS|IMMEDIATE|STAT\b|SOON|URGENT|RIGHT (NOW|AWAY)|TB[DA]|WHEN(EVER)?\b|NOW\b)`)
)

// Read reads a time, choosing a missing day by bias from the moment the thing happened.
func (r Reader) Read(typed string, bias Bias) (Time, error) {
	return r.read(typed, bias, At(r.from()))
}

// ReadAfter reads a time whose missing day is the first that puts it at or after anchor.
func (r Reader) ReadAfter(typed string, anchor Time) (Time, error) {
	return r.read(typed, Next, anchor)
}

// Start returns the minute that times count from.
func (r Reader) Start() Time { return At(r.from()) }

func (r Reader) from() time.Time { return cmp.Or(r.From, r.Now) }

func (r Reader) read(typed string, bias Bias, anchor Time) (Time, error) {
	if t, err := time.Parse(time.RFC3339, strings.TrimSpace(typed)); err == nil && t.Year() >= 1990 && t.Year() < 2100 {
		return At(t), nil
	}
	text := tidy(typed)
	switch {
	case text == "NOW" && bias != Next:
		return At(r.Now), nil
	case vague.MatchString(text):
		return Time{}, refusal.New("%s is not a time that anyone can plan by. Ask for a date and time, such as 7/15 0600.", words.Quote(typed))
	case strings.HasPrefix(text, "+"), strings.HasPrefix(text, "-"):
		span, err := ParseSpan(strings.TrimSpace(text[1:]))
		if text[0] == '-' {
			span = -span
		}
		return At(r.from().Add(span)), err
	}

	text = glued.ReplaceAllString(hoursWord.ReplaceAllString(text, "$1"), "$1 $2")
	fields, zone, own := splitZone(strings.Fields(text), r.Zone)
	wall, err := r.wall(typed, fields, zone, bias, anchor)
	if err != nil {
		return Time{}, err
	}
	switch found := Instants(wall, zone); {
	case len(found) == 0:
		return Time{}, refusal.New("%s does not exist in %s: the spring clock change skips it. Type a time before 0200 or from 0300.", wall.Format("1/2 1504"), zone)
	case len(found) > 1:
		return Time{}, refusal.New("%s comes twice in %s, at the autumn clock change. Add the zone: %s or %s.",
			wall.Format("1/2 1504"), zone, found[0].Format("1504 MST"), found[1].Format("1504 MST"))
	case own:
		return Zoned(found[0]), nil
	default:
		return At(found[0]), nil
	}
}

// tidy reduces the punctuation and filler of a typed time to single spaces.
func tidy(typed string) string {
	text := isoJoint.ReplaceAllString(words.Fold(typed), "$1 $2")
	text = meridiem.ReplaceAllString(text, "${1}${2}M")
	text = strings.NewReplacer("@", " ", ",", " ", " AT ", " ", " ON ", " ", "(", " ", ")", " ").Replace(text)
	return strings.TrimRight(words.OneLine(text), ".;")
}

func splitZone(fields []string, home *time.Location) (rest []string, zone *time.Location, own bool) {
	for i := len(fields) - 1; i > 0; i-- {
		if zone, ok := typedZone(fields[i]); ok {
			return append(fields[:i:i], fields[i+1:]...), zone, true
		}
	}
	return fields, home, false
}

// wall finds the clock reading in fields, which hold a time with a date before or after it, or none.
func (r Reader) wall(typed string, fields []string, zone *time.Location, bias Bias, anchor Time) (time.Time, error) {
	today, near := DateOf(r.Now.In(zone)), DateOf(r.from().In(zone))
	whole := strings.Join(fields, " ")
	// "15 Jul 2030" is half past eight, but "15 Jul 2026" in 2026 is more likely a date.
	if date, ok, err := readDate(whole, today, near); ok && err == nil &&
		(len(fields) < 2 || date.midnight.Year() == near.midnight.Year()) {
		return time.Time{}, refusal.New("%s is a date with no time. Add the time, such as %s 0600.", words.Quote(typed), date)
	}
	if clock, ok := ParseClock(whole); ok {
		return chooseDay(clock, zone, bias, anchor), nil
	}
	for last, i := len(fields)-1, 0; last > 0 && i < 2; i++ {
		clockText, dateText := fields[last], fields[:last]
		if i == 1 {
			clockText, dateText = fields[0], fields[1:]
		}
		if clock, ok := ParseClock(clockText); ok {
			if date, ok, err := readDate(strings.Join(dateText, " "), today, near); ok {
				if dateText[0] == "TONIGHT" && clock < 12*time.Hour {
					return time.Time{}, refusal.New("%s could be today or tomorrow. Type the date.", words.Quote(typed))
				}
				return date.midnight.Add(clock), err
			}
		}
	}
	return time.Time{}, refusal.New("%s is not a time. Type one such as 0600, 7/15 0600, tomorrow 1800 or +90m.", words.Quote(typed))
}

// ParseClock reads a time of day as the time since midnight, from 0000 to 2400.
func ParseClock(typed string) (time.Duration, bool) {
	text := tidy(typed)
	if named, ok := map[string]time.Duration{"NOON": 12 * time.Hour, "MIDNIGHT": Day}[text]; ok {
		return named, true
	}
	match := clockForm.FindStringSubmatch(text)
	if match == nil || (match[5] != "" && match[6] == "") {
		return 0, false
	}
	hour, minute := number(match[1]+match[3]+match[5]), number(match[2]+match[4])
	if half := match[6]; half != "" {
		if hour < 1 || hour > 12 {
			return 0, false
		}
		if hour %= 12; half[0] == 'P' {
			hour += 12
		}
	}
	clock := time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute
	return clock, minute < 60 && clock <= Day
}

func chooseDay(clock time.Duration, zone *time.Location, bias Bias, anchor Time) time.Time {
	var best time.Time
	least := 10 * Day
	for days := -2; days <= 2; days++ {
		wall := DateOf(anchor.Std().In(zone)).AddDays(days).midnight.Add(clock)
		t := FirstInstant(wall, zone)
		if found := Instants(wall, zone); bias == Next && len(found) > 1 {
			t = found[1] // still to come, so it must be asked about rather than passed over
		}
		gap := t.Sub(anchor.Std())
		if (bias == Next && gap < 0) || (bias == Past && gap > 0) {
			continue
		}
		if gap.Abs() <= least {
			best, least = wall, gap.Abs()
		}
	}
	return best
}
