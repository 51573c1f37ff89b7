package teams

import (
	"cmp"
	"context"
	"net/http"
	"slices"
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

// person returns whom an account is. It asks if the account lacks a name or an object id, as a mention does.
func (a *Adapter) person(ctx context.Context, p place, who account) chat.Person {
	if who.Name != "" && who.AADObjectID != "" || strings.HasPrefix(who.ID, botPrefix) {
		return who.person()
	}
	member, err := a.members.get(who.ID, lookupLife, func() (member account, err error) {
		err = a.get(ctx, a.connector, a.route("conversations/{}/members/{}", p.conversation, who.ID), &member)
		return member, err
	})
	if member.ID == "" {
		a.bot.Log.Warn("a person could not be looked up in Teams", "error", err)
		return who.person()
	}
	return member.person()
}

// named looks up those of some people who are known only by an id, since a mention shows the name that we give it.
func (a *Adapter) named(ctx context.Context, p place, people []chat.Person) []chat.Person {
	ctx, cancel := a.briefLookup(ctx)
	defer cancel()
	people = slices.Clone(people)
	for i, person := range people {
		if on, user := person.ID.Split(); on == Name && person.Name == string(person.ID) {
			people[i].Name = a.person(ctx, p, account{ID: asTeamsHasIt(user)}).Name
		}
	}
	return people
}

// roster returns the people of a conversation, for a form to pick from, or none if there are too many.
func (a *Adapter) roster(ctx context.Context, p place) []chat.Person {
	ctx, cancel := a.briefLookup(ctx)
	defer cancel()
	var page struct {
		Members           []account
		ContinuationToken string
	}
	err := a.get(ctx, a.connector, a.route("conversations/{}/pagedMembers?pageSize=100", p.conversation), &page)
	if err != nil || page.ContinuationToken != "" || p.isPersonal() {
		return nil
	}
	people := make([]chat.Person, len(page.Members))
	for i, member := range page.Members {
		people[i] = member.person()
	}
	return people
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
		return bot.Survey{Threadless: "a chat, which has no threads for requests' logs"}, nil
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

// DirectChannel opens the bot's one-to-one chat with a user.
func (a *Adapter) DirectChannel(ctx context.Context, user string) (chat.Channel, error) {
	var opened struct{ ID string }
	asked := a.newConversation()
	asked.Members = []account{{ID: asTeamsHasIt(user)}}
	err := a.call(ctx, a.connector, request{http.MethodPost, a.route("conversations"), asked, &opened})
	if kind := bot.KindOf(err); kind == bot.ContentRejected || kind == bot.MessageGone { // there is no such person
		err = &bot.CallError{Kind: bot.ChannelUnusable, Cause: err.Error()}
	}
	return chat.Channel{Platform: Name, ID: opened.ID}, err
}
