package incident

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Coordinates are a point in decimal degrees, north and east positive.
type Coordinates struct {
	Latitude  float64 `json:"latitude"`
	Longitude float64 `json:"longitude"`
}

var (
	coordinateNumber = regexp.MustCompile(`[-+]?\d+(?:\.\d+)?`)
	coordinateNoise  = regexp.MustCompile(`\(.*\)|LATITUDE|LONGITUDE|LAT|LONG?|DEG(REES)?|[°º˚O'’‘′"”“″,;/:X]`)
	innerHyphen      = regexp.MustCompile(`(\d)-(\d)`)
)

// ParseCoordinates reads decimal degrees, degrees and decimal minutes, or
// degrees, minutes and seconds. A longitude with no sign or letter is west.
func ParseCoordinates(typed string) (Coordinates, error) {
	text := coordinateNoise.ReplaceAllString(words.Fold(typed), " ")
	for range 2 { // matches overlap in 41-3-27
		text = innerHyphen.ReplaceAllString(text, "$1 $2")
	}
	numbers, letters := coordinateNumber.FindAllString(text, -1), strings.Join(strings.Fields(coordinateNumber.ReplaceAllString(text, " ")), "")
	half := len(numbers) / 2
	if half >= 1 && half <= 3 && len(numbers)%2 == 0 && strings.Trim(letters, "NSEW") == "" {
		north, east := numbers[:half], numbers[half:]
		if strings.IndexAny(letters, "EW") == 0 && len(letters) == 2 {
			north, east = east, north
		}
		latitude, okLat := degrees(north, 90, strings.Contains(letters, "S"))
		longitude, okLong := degrees(east, 180, !strings.Contains(letters, "E") && east[0][0] != '+')
		if okLat && okLong && len(letters) <= 2 {
			return Coordinates{latitude, longitude}, nil
		}
	}
	return Coordinates{}, refusal.New("%s is not a latitude and longitude. Type them in that order, such as 41.5125, -121.1570 or 41 30.75 N 121 09.42 W.", words.Quote(typed))
}

func degrees(parts []string, limit float64, negative bool) (float64, bool) {
	var total float64
	for i, part := range parts {
		n, err := strconv.ParseFloat(part, 64)
		if err != nil || (i > 0 && (n < 0 || n >= 60)) || (i < len(parts)-1 && n != math.Trunc(n)) {
			return 0, false
		}
		total += math.Abs(n) / math.Pow(60, float64(i))
	}
	total = math.Round(total*1e6) / 1e6
	if negative || parts[0][0] == '-' {
		return -total, total <= limit
	}
	return total, total <= limit
}

// String writes degrees and decimal minutes, as aviation uses, then decimal degrees.
func (c Coordinates) String() string {
	if c == (Coordinates{}) {
		return ""
	}
	minutes := func(angle float64, positive, negative string) string {
		if angle < 0 {
			positive = negative
		}
		thousandths := int(math.Round(math.Abs(angle) * 60_000))
		return fmt.Sprintf("%d°%06.3f′ %s", thousandths/60_000, float64(thousandths%60_000)/1000, positive)
	}
	return fmt.Sprintf("%s %s (%.5f, %.5f)", minutes(c.Latitude, "N", "S"), minutes(c.Longitude, "E", "W"), c.Latitude, c.Longitude)
}
