package teams

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"time"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
)

// lookupLife is how long a name, or a team's list of channels, is trusted.
const lookupLife = time.Hour

// cache remembers what has been looked up.
type cache[T any] struct{ known sync.Map }

type cached[T any] struct {
	value T
	at    time.Time
}

// get returns a value that is no older than a while, if it can be had, and else the last that it knew.
func (c *cache[T]) get(key string, within time.Duration, lookUp func() (T, error)) (T, error) {
	stored, _ := c.known.Load(key)
	last, _ := stored.(cached[T])
	if time.Since(last.at) < within {
		return last.value, nil
	}
	value, err := lookUp()
	if err != nil {
		return last.value, err
	}
	c.known.Store(key, cached[T]{value, time.Now()})
	return value, nil
}

// briefLookup bounds a look-up that an answer waits for, and can do without.
func (a *Adapter) briefLookup(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, a.bot.Timing.Patience/2)
}

// team is what the connector says of one.
type team struct {
	Group    string `json:"aadGroupId"` // which is its id in Graph
	Channels []struct {
		ID, Name string
		Type     string
	} `json:"conversations"`
}

func (a *Adapter) team(ctx context.Context, id string, within time.Duration) (team, error) {
	return a.teams.get(id, within, func() (t team, err error) {
		err = a.get(ctx, a.connector, a.route("teams/{}", id), &t)
		if err == nil {
			err = a.get(ctx, a.connector, a.route("teams/{}/conversations", id), &t)
		}
		return t, err
	})
}

// describe returns a channel's name and type, which are empty if the team does not list it.
func (t team) describe(conversation string) (name, kind string) {
	for _, c := range t.Channels {
		if c.ID == conversation {
			return cmp.Or(c.Name, "General"), c.Type // whose name is left for the client to translate
		}
	}
	return "", ""
}

// channel names a place, as far as that can be done without keeping anyone waiting.
func (a *Adapter) channel(ctx context.Context, p place) chat.Channel {
	channel := chat.Channel{Platform: Name, ID: p.id()}
	if p.team == "" {
		return channel
	}
	ctx, cancel := a.briefLookup(ctx)
	defer cancel()
	t, _ := a.team(ctx, p.team, lookupLife)
	if channel.Name, _ = t.describe(p.conversation); channel.Name == "" { // it may be new
		t, _ = a.team(ctx, p.team, time.Minute)
		channel.Name, _ = t.describe(p.conversation)
	}
	return channel
}

// Reach checks that the bot is in a conversation, which is all that can be asked.
func (a *Adapter) Reach(ctx context.Context, channel string) error {
	address := a.route("conversations/{}/pagedMembers?pageSize=50", placeOf(channel).conversation)
	return a.get(ctx, a.connector, address, nil)
}

// Survey says who can read a channel. One that Teams does not call private is taken to be open.
func (a *Adapter) Survey(ctx context.Context, channel string) (bot.Survey, error) {
	p := placeOf(channel)
	if !p.isChannel() {
		survey := bot.Survey{Threadless: "a chat, which has no threads for requests' logs"}
		if strings.HasPrefix(p.conversation, "19:meeting_") {
			survey.Overheard = "a meeting's chat, open to whoever joins"
		}
		return survey, nil
	}
	t, err := a.team(ctx, p.team, 0)
	switch _, kind := t.describe(p.conversation); kind {
	case "private":
		return bot.Survey{}, err
	case "shared":
		return bot.Survey{Overheard: "shared with other teams, or another organization"}, err
	}
	return bot.Survey{Overheard: "open to the whole team"}, err
}
