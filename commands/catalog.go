package commands

import (
	"context"
	"time"
)

func (c *call) zoneAt(context.Context, string) (*time.Location, error) { return c.zone(), nil }
