package commands

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"time"

	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// repeatKey returns the key under which this call would be a repeat, and for how long.
func (c *call) repeatKey() (key string, window time.Duration) {
	switch again, _ := words.ParseFlag(c.values[keyAgain.Name]); {
	case c.cmd.once != nil && c.cmd.once(c) && again != words.Yes:
		values := maps.Clone(c.values)
		delete(values, keyInc.Name)
		delete(values, keyAgain.Name)
		values[keyRequests.Name] = order.NumbersOf(c.requests).String()
		key, window = string(c.book.Chain)+" "+words.Lower(canonical(values, " ")), 2*time.Minute
	case c.in.FormID != "":
		key, window = c.in.FormID+canonical(c.values, " "), miltime.Day
	default:
		return "", 0
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(string(c.in.Person.ID)+" "+c.cmd.Name+" "+key))), window
}

func canonical(values message.Values, separator string) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		pairs = append(pairs, words.Labelled(key+":", values[key]))
	}
	return words.Join(separator, pairs...)
}
