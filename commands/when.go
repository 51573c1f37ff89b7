package commands

import (
	"strings"
	"time"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
)

func (c *call) readAt() error {
	typed, ok := c.values[keyAt.Name]
	if !ok {
		return nil
	}
	at, err := c.happened(typed, c.zone())
	if c.at = at.Std(); err == nil && justMissed(typed, c.tx.Now.Sub(c.at)) {
		c.warn("that time is still to come today, so it was read as yesterday's")
	}
	return refusal.At(keyAt.Name, err)
}

// justMissed reports whether a time with no date came out nearly a day away, as it does when a watch is a little off.
func justMissed(typed string, away time.Duration) bool {
	return away > 23*time.Hour && away < miltime.Day && !strings.ContainsAny(typed, " /+-")
}

func (c *call) happened(typed string, zone *time.Location) (miltime.Time, error) {
	at, err := miltime.Reader{Zone: zone, Now: c.tx.Now}.Read(typed, miltime.Past)
	if err == nil && at.Std().After(c.tx.Now) {
		return at, refusal.New("at: says when something happened, and %s is in the future. Leave it out to mean now.", at.Show(zone))
	}
	return at, err
}
