package shorthand

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dispatchbot/internal/miltime"
	v "dispatchbot/internal/vocabulary"
)

// A time's name is as the strict language reads it: "0600", "2026-07-15 0600 MDT" or "+2h".
var timeRules = []rule{
	when(bothSpans, of(v.Span), maybe("and"), of(v.Span)),
	when(fromNow, word("in", "within"), maybe("about", "approx", "the next"), of(v.Span)),
	when(fromNow, of(v.Span), word("from"), word("now")),
	when(ago, of(v.Span), word("ago")),
	when(dayOfMonth, of(v.Month), maybe(".", "the"), of(digits, ordinal)),
	when(dayOfMonth, of(digits, ordinal), maybe("of", "-"), of(v.Month)),
	when(withYear, of(v.Day), maybe(","), of(digits)),
	when(laterDay, of(v.Weekday, v.Day), maybe(",", "("), maybe("the"), of(v.Day, ordinal), maybe(")")),
	when(comingDay, word("the"), of(ordinal)),
	when(dayBeforeClock, of(ordinal, digits), of(v.Clock)),
	when(dayOverClock, of(digits), word("/"), of(v.Clock)),
	when(minutesFromHour, of(v.Number), word("to", "till", "til", "before", "past", "after"), of(v.Number)),
	when(minutesFromHour, word("quarter", "half"), word("to", "till", "til", "past", "after"), of(v.Number, v.Clock)),
	when(sameClock, of(v.Clock), maybe("."), word("our time", "local", "local time", "sharp", "hours", "hrs")),
	when(sameDay, word("this", "next"), of(v.Weekday)),
	when(partOfDay, of(v.Day, v.Weekday), of(v.DayPart)),
	when(spokenHundreds, of(v.Number)),
	when(wholeHour, of(v.Number), word("o'clock", "oclock")),
	when(hourOfPart, of(v.Clock, digits, v.Number), of(v.DayPart)),
	when(zoned, of(v.Clock), maybe("."), maybe("("), of(v.Zone), maybe(")")),
	when(dated, of(v.Day, v.Weekday, v.DayPart), maybe(",", "-", "/"), maybe("at", "@", "by", "around", "about", "nlt"),
		of(v.Clock, digits, v.Number)),
	when(dated, of(v.Clock, digits, v.Number), maybe("."), maybe(",", "on", "-", "/", "("),
		of(v.Day, v.Weekday), maybe(")")),
	when(journey, of(v.Clock), word("/", "-", "->", ">"), of(v.Clock)),
	when(superseded, of(v.Former), maybe("a", "the"), of(v.Clock, quantity, typing, digits, request, unit)),
	when(replaced, word("from"), of(v.Clock, quantity, v.Number), word("to"), of(v.Clock, quantity, v.Number)),
	when(replacedCount, word("from"), of(v.Number), of(v.Kind), word("to"), of(quantity, v.Number)),
}

func military(clock time.Duration) string {
	return fmt.Sprintf("%02d%02d", int(clock.Hours()), int(clock.Minutes())%60)
}

func (t thing) span() time.Duration {
	span, _ := miltime.ParseSpan(t.as(v.Span)) // 0 if it is none
	return span
}

func lengthOfTime(_ *scene, ts things) []v.Sense {
	count, err := strconv.ParseFloat(max(ts[0].as(digits), ts[0].as(v.Number)), 64)
	period, _ := miltime.ParseSpan(ts[1].as(v.Period))
	length := time.Duration(count * float64(period))
	if err != nil || ts[0].is(v.Clock) || ts[0].article() || length < time.Minute || count > 999 {
		return nil
	}
	return sense(v.Span, miltime.Span(length))
}

func bothSpans(_ *scene, ts things) []v.Sense {
	if ts[1].span() >= ts[0].span() {
		return nil
	}
	return sense(v.Span, miltime.Span(ts[0].span()+ts[1].span()))
}

func fromNow(_ *scene, ts things) []v.Sense {
	return sense(v.Clock, "+"+ts[ts.find(v.Span)].as(v.Span))
}

func ago(_ *scene, ts things) []v.Sense { return sense(v.Clock, "-"+ts[0].as(v.Span)) }

func dayOfMonth(s *scene, ts things) []v.Sense {
	return s.dateShape(ts[0].text + " " + ts[1].text)
}

func withYear(s *scene, ts things) []v.Sense {
	year := strconv.Itoa(s.today().Year())
	if ts[1].text != year || !strings.HasPrefix(ts[0].as(v.Day), year) {
		return nil
	}
	return ts[0].senses
}

// laterDay reads "Wednesday 8/12" by its date, if the two agree.
func laterDay(s *scene, ts things) []v.Sense {
	second := ts[1]
	if second.is(ordinal) {
		second.senses = comingDay(s, things{{}, second})
	}
	if s.dayOf(ts[0]) != s.dayOf(second) && s.dayOf(ts[0]).AddDays(7) != s.dayOf(second) {
		return nil
	}
	return sense(v.Day, s.dayOf(second).ISO())
}

// comingDay reads "the 13th".
func comingDay(s *scene, ts things) []v.Sense {
	for days := -1; days < 30; days++ {
		date := miltime.DateOf(s.today()).AddDays(days)
		if ts[1].is(ordinal) && strings.HasSuffix(date.String(), "/"+ts[1].as(ordinal)) && !ts.at(2).is(v.Kind) {
			return sense(v.Day, date.ISO())
		}
	}
	return nil
}

// dayBeforeClock reads "13th 0800" and "0812 1400".
func dayBeforeClock(s *scene, ts things) []v.Sense {
	day := thing{senses: comingDay(s, things{{}, ts[0]})}
	if text := ts[0].text; len(text) == len("0812") && ts[0].is(digits) {
		day.senses = s.dashedDateShape(text[:2] + "-" + text[2:])
	}
	if day.unknown() {
		return nil
	}
	return dated(s, things{day, ts[1], beyond})
}

// dayOverClock reads "13/0600", the day of the month and the time, as a resource order card has them.
func dayOverClock(s *scene, ts things) []v.Sense {
	clock := ts[ts.find(v.Clock)]
	if len(ts[0].text) > len("13") || len(clock.text) != len("0600") {
		return nil
	}
	nth := thing{senses: sense(ordinal, strings.TrimPrefix(ts[0].text, "0"))}
	day := thing{senses: comingDay(s, things{{}, nth})}
	if day.unknown() {
		return nil
	}
	return dated(s, things{day, clock, beyond})
}

// minutesFromHour reads "ten to ten" and "half past four".
func minutesFromHour(s *scene, ts things) []v.Sense {
	minutes := map[string]int{"quarter": 15, "half": 30, "five": 5, "ten": 10, "twenty": 20}[v.Fold(ts[0].text)]
	hour := ts[2].number()
	if ts[2].reads("noon") {
		hour = 12
	}
	if minutes == 0 || hour == 0 || hour > 12 || ts[3].is(v.Kind, typing) {
		return nil
	}
	if !ts[1].reads("past", "after") {
		minutes = 60 - minutes
		hour = (hour+10)%12 + 1
	}
	return clockShape(s, fmt.Sprintf("%d:%02d", hour, minutes))
}

func sameClock(_ *scene, ts things) []v.Sense { return sense(v.Clock, ts[0].as(v.Clock)) }

func sameDay(s *scene, ts things) []v.Sense { return sense(v.Day, s.dayOf(ts[1]).ISO()) }

// dayOf returns the date that a thing names. A weekday is the next such, or today.
func (s *scene) dayOf(t thing) miltime.Date {
	today := miltime.DateOf(s.today())
	for days := range 7 {
		if s.today().AddDate(0, 0, days).Weekday().String() == t.as(v.Weekday) {
			return today.AddDays(days)
		}
	}
	if days, relative := strings.CutPrefix(t.as(v.Day), "+"); relative {
		n, _ := strconv.Atoi(days) // a center's mistake reads as today
		return today.AddDays(n)
	}
	date, _ := miltime.ParseDate(t.as(v.Day), s.today()) // none if it is no day
	return date
}

func partOfDay(s *scene, ts things) []v.Sense {
	return append(sense(v.Day, s.dayOf(ts[0]).ISO()), v.Sense{Class: v.DayPart, Name: ts[1].as(v.DayPart)})
}

// spokenHundreds reads "fifteen hundred".
func spokenHundreds(_ *scene, ts things) []v.Sense {
	isSpoken := strings.HasSuffix(v.Fold(ts[0].text), "hundred") && !ts[0].is(v.Clock)
	if n := ts[0].number(); isSpoken && n >= 1100 && n < 2400 {
		return append(sense(v.Clock, strconv.Itoa(n)), ts[0].senses...)
	}
	return nil
}

func wholeHour(s *scene, ts things) []v.Sense { return clockShape(s, ts[0].as(v.Number)+":00") }

// hourOfPart reads "6 in the morning" and "0800 this morning". A day that goes with the part is left for dated.
func hourOfPart(s *scene, ts things) []v.Sense {
	if ts[1].is(v.Day) {
		return dated(s, ts)
	}
	clock, ok := clockIn(ts[0], ts[1].as(v.DayPart))
	switch {
	case !ok || ts[1].reads("night") && !ts[0].is(v.Clock):
		return nil
	case strings.HasPrefix(v.Fold(ts[1].text), "this"):
		clock = miltime.DateOf(s.today()).ISO() + " " + clock
	}
	return sense(v.Clock, clock)
}

// clockIn reads a time of day, in the half of the day that is known, if one is.
func clockIn(t thing, half string) (string, bool) {
	typed := t.as(v.Clock)
	if strings.ContainsAny(typed, "+-") {
		return "", false
	}
	if typed == "" {
		typed = max(t.as(digits), t.as(v.Number))
	}
	isTenOrEleven := len(t.text) == len("11:00") && (t.text[:3] == "10:" || t.text[:3] == "11:")
	if half == "pm" && isTenOrEleven {
		typed = t.text
	}
	if len(typed) == len("0600") && !strings.Contains(typed, ":") || strings.Contains(typed, " ") {
		return typed, t.is(v.Clock)
	}
	clock, ok := miltime.ParseClock(typed + half)
	if half == "" && strings.Contains(typed, ":") {
		return typed, ok
	}
	return military(clock), ok && !t.article()
}

func zoned(_ *scene, ts things) []v.Sense {
	zone := strings.TrimSuffix(strings.ToUpper(ts[1].text), " TIME")
	if strings.ContainsAny(ts[0].as(v.Clock)[:1], "+-") || ts[1].is(v.Geography) && ts[2].unknown() {
		return nil
	}
	return sense(v.Clock, ts[0].as(v.Clock)+" "+zone)
}

// dated joins a day and a time of day, whichever comes first.
func dated(s *scene, ts things) []v.Sense {
	day, hour := ts[0], ts[1]
	dayFirst := day.is(v.Day) || !day.is(v.Clock, digits, v.Number)
	if !dayFirst {
		day, hour = hour, day
	}
	half := day.as(v.DayPart)
	if day.means(v.Day, "tonight") {
		half = "pm"
	}
	isCount := dayFirst && hour.is(v.Number) && ts[2].is(v.Kind, typing, size)
	clock, ok := clockIn(hour, half)
	if !ok || isCount && !hour.is(v.Clock) || !dayFirst && half == "" && !hour.is(v.Clock) {
		return nil
	}
	date := s.dayOf(day)
	switch {
	case date.IsZero():
		return sense(v.Clock, clock)
	case day.means(v.Day, "tonight") && clock < "1200" && s.today().Hour() >= 6:
		date = date.AddDays(1)
	}
	return sense(v.Clock, date.ISO()+" "+clock)
}

func journey(_ *scene, ts things) []v.Sense {
	return sense(trip, ts[0].as(v.Clock)+"|"+ts[2].as(v.Clock))
}

// superseded reads "not 1300", which is no longer a fact.
func superseded(_ *scene, ts things) []v.Sense {
	if ts[0].reads("was") && (ts[2].is(edge) || ts[1].is(request)) || ts[1].is(request) && ts[2].is(v.Verb) {
		return nil
	}
	return []v.Sense{{Class: v.Aside}, {Class: former}}
}

// replaced reads "from 1300 to 1430".
func replaced(_ *scene, ts things) []v.Sense {
	return append(slices.Clone(ts[3].senses), v.Sense{Class: changed})
}

// former marks a value that is said to hold no longer.
const former v.Class = "no longer"

// changed marks a value that is said to replace another.
const changed v.Class = "changed"

// replacedCount reads "from 4 pumps to 6".
func replacedCount(s *scene, ts things) []v.Sense { return replaced(s, slices.Delete(ts, 2, 3)) }
