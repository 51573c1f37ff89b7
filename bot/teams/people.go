package teams

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
)

// person returns whom an account is. It asks if the account lacks a name or an object id, as a mention does.
func (a *Adapter) person(ctx context.Context, p place, who account) chat.Person {
	if who.Name != "" && who.AADObjectID != "" || strings.HasPrefix(who.ID, botPrefix) {
		return who.person()
	}
	member, err := a.member(ctx, p, who.ID)
	if member.ID == "" {
		a.bot.Log.Warn("a person could not be looked up in Teams", "error", err)
		return who.person()
	}
	return member.person()
}

// member looks up one of a conversation's people, by either of their ids.
func (a *Adapter) member(ctx context.Context, p place, id string) (account, error) {
	return a.members.get(id, lookupLife, func() (member account, err error) {
		err = a.get(ctx, a.connector, a.route("conversations/{}/members/{}", p.conversation, id), &member)
		return member, err
	})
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

// DirectChannel opens the bot's one-to-one chat with a user.
func (a *Adapter) DirectChannel(ctx context.Context, user string) (chat.Channel, error) {
	var opened struct{ ID string }
	id, err := a.accountID(ctx, user)
	if err == nil {
		asked := a.newConversation()
		asked.Members = []account{{ID: id}}
		err = a.call(ctx, a.connector, request{http.MethodPost, a.route("conversations"), asked, &opened})
	}
	if kind := bot.KindOf(err); kind == bot.ContentRejected || kind == bot.MessageGone { // there is no such person
		err = &bot.CallError{Kind: bot.ChannelUnusable, Cause: err.Error()}
	}
	return chat.Channel{Platform: Name, ID: opened.ID}, err
}

// meet remembers the id that Teams has given someone for this bot.
func (a *Adapter) meet(who account) {
	_, user := who.person().ID.Split()
	a.accountIDs.Store(user, who.ID)
}

// accountID returns the id to open a chat with. An object id will do only for someone who has installed
// the app for themselves, so one who has not been heard from is looked for in the incidents' channels.
func (a *Adapter) accountID(ctx context.Context, user string) (string, error) {
	known, _ := a.accountIDs.Load(user)
	if id, ok := known.(string); ok {
		return id, nil
	}
	incidents, _ := a.bot.Store.OpenIncidents(ctx) // with the database away, the object id is all that there is
	for _, inc := range incidents {
		for _, binding := range inc.Bindings {
			if binding.Channel.Platform != Name {
				continue
			}
			member, err := a.member(ctx, placeOf(binding.Channel.ID), asTeamsHasIt(user))
			switch kind := bot.KindOf(err); {
			case member.ID != "":
				return member.ID, nil
			case kind == bot.RateLimited, kind == bot.UnknownOutcome:
				return "", err
			}
		}
	}
	return asTeamsHasIt(user), nil
}
