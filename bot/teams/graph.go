package teams

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/storage"
)

// graphMessage is a channel's message as Graph gives it, and as a message's menu does.
type graphMessage struct {
	ID                 chat.MessageID
	MessageType        string
	LastEditedDateTime string
	DeletedDateTime    string
	From               graphIdentity
	Body               struct{ ContentType, Content string }
	Attachments        []struct{ ContentType, Name, ContentURL, Content string }
	Mentions           []struct {
		MentionText string
		Mentioned   graphIdentity
	}
	Replies     []graphMessage
	MoreReplies string `json:"replies@odata.nextLink"`
}

type graphIdentity struct {
	User, Application, Conversation, Tag struct{ ID, DisplayName string }
}

func (who graphIdentity) account() account {
	if app := who.Application; app.ID != "" {
		return account{ID: botPrefix + app.ID, Name: app.DisplayName}
	}
	if group := cmp.Or(who.Conversation, who.Tag); group.ID != "" {
		return account{ID: group.ID, Name: group.DisplayName, Type: "channel"}
	}
	return account{ID: who.User.ID, AADObjectID: who.User.ID, Name: who.User.DisplayName}
}

func (m graphMessage) byPerson() bool {
	return m.From.User.ID != "" && m.MessageType == "message" && m.DeletedDateTime == ""
}

// files names what is attached, as the log does. What has no link of its own is given the message's.
func (m graphMessage) files(link string) []string {
	var files []string
	for _, f := range m.Attachments {
		switch f.ContentType {
		case "reference":
			files = append(files, f.Name+" ("+f.ContentURL+")")
		case "forwardedMessageReference":
			files = append(files, "a forwarded message"+link)
		}
	}
	if m.Body.ContentType == "html" && strings.Contains(m.Body.Content, "/hostedContents/") {
		files = append(files, "a picture"+link)
	}
	return files
}

// messagesOf returns Graph's address for a channel's messages or, given one, for that message's replies.
func (a *Adapter) messagesOf(ctx context.Context, p place, root chat.MessageID) (string, error) {
	if p.team == "" {
		return "", &bot.CallError{Kind: bot.MessageGone, Cause: "a chat's history cannot be read"}
	}
	t, err := a.team(ctx, p.team, lookupLife)
	if t.Group == "" {
		return "", cmp.Or(err, errors.New("the team has no id in Graph"))
	}
	address := "https://" + a.cloud.graph + escaped("/v1.0/teams/{}/channels/{}/messages", t.Group, p.conversation)
	if root != "" {
		address += escaped("/{}/replies", string(root))
	}
	return address, nil
}

// pageQuery asks for as many messages at once as Graph gives.
const pageQuery = "?$top=50"

// list gives a function each page of some messages, the most lately active first, until it has seen enough.
func (a *Adapter) list(ctx context.Context, address string, read func([]graphMessage) (enough bool)) error {
	for {
		var page struct {
			Value []graphMessage
			Next  string `json:"@odata.nextLink"`
		}
		if err := a.get(ctx, a.graph, address, &page); err != nil || read(page.Value) || page.Next == "" {
			return err
		}
		if !bot.Pause(ctx, a.HistoryPace().Every) {
			return ctx.Err()
		}
		address = page.Next
	}
}

// HistoryPace keeps to Graph's rule, which is that nothing be polled more than once a day.
func (a *Adapter) HistoryPace() bot.HistoryPace {
	return bot.HistoryPace{Every: a.bot.Timing.CardPace, Burst: 1, Daily: true}
}

// CompareIDs orders two ids, which are times.
func (*Adapter) CompareIDs(a, b chat.MessageID) int {
	return timeOf(string(a)).Compare(timeOf(string(b)))
}

// Replies returns what people have said in a thread, oldest first.
func (a *Adapter) Replies(ctx context.Context, thread storage.Thread) ([]bot.Heard, error) {
	p := placeOf(thread.Channel)
	address, err := a.messagesOf(ctx, p, thread.MessageID)
	if err != nil {
		return nil, err
	}
	var replies []bot.Heard
	err = a.list(ctx, address+pageQuery, func(page []graphMessage) bool {
		for _, m := range list.Filter(page, graphMessage.byPerson) {
			replies = append(replies, a.heardLater(ctx, p, thread.MessageID, m))
		}
		return false
	})
	slices.SortFunc(replies, func(x, y bot.Heard) int { return a.CompareIDs(x.ID, y.ID) })
	return replies, err
}

func (a *Adapter) heardLater(ctx context.Context, p place, root chat.MessageID, m graphMessage) bot.Heard {
	text := m.Body.Content
	if m.Body.ContentType == "html" {
		text = fromHTML(text)
	}
	entities := make([]mention, len(m.Mentions))
	for i, one := range m.Mentions {
		tag := "<at>" + one.MentionText + "</at>"
		entities[i] = mention{Type: "mention", Text: tag, Mentioned: one.Mentioned.account()}
	}
	s := a.read(ctx, p, text, entities, account{ID: botPrefix + a.settings.AppID, Name: chat.Bot.Name})
	h := bot.Heard{
		Channel:  chat.Channel{Platform: Name, ID: p.id()},
		ID:       m.ID,
		Threads:  []bot.ThreadID{{Channel: p.id(), Root: root}},
		Version:  m.LastEditedDateTime,
		Mentions: s.mentions,
		Reply:    commands.Reply{Text: s.text, Addressed: s.addressed, Sent: timeOf(string(m.ID))},
	}
	h.Files = m.files(a.linkAfter(p, root, m.ID))
	if m.byPerson() {
		h.Person = a.person(ctx, p, m.From.account())
	}
	return h
}

// LatestReplies lists a channel with its replies, which takes one call where reading each thread would take fifty.
func (a *Adapter) LatestReplies(
	ctx context.Context, channel string, oldest chat.MessageID,
) (map[chat.MessageID]chat.MessageID, error) {
	address, err := a.messagesOf(ctx, placeOf(channel), "")
	if err != nil {
		return nil, err
	}
	latest := map[chat.MessageID]chat.MessageID{}
	later := func(x, y graphMessage) int { return a.CompareIDs(x.ID, y.ID) }
	err = a.list(ctx, address+pageQuery+"&$expand=replies", func(page []graphMessage) bool {
		enough := true // once a whole page has been quiet since before the oldest thread that matters
		for _, root := range page {
			enough = enough && a.CompareIDs(slices.MaxFunc(append(root.Replies, root), later).ID, oldest) < 0
			if replies := list.Filter(root.Replies, graphMessage.byPerson); root.MoreReplies == "" {
				latest[root.ID] = slices.MaxFunc(append(replies, graphMessage{}), later).ID
			}
		}
		return enough
	})
	return latest, err
}

// Find looks for the label that Send hid in a card. In a chat, or as plain text, a message cannot be found.
func (a *Adapter) Find(ctx context.Context, e bot.Envelope, since time.Time) (chat.MessageID, error) {
	address, err := a.messagesOf(ctx, placeOf(e.Channel.ID), e.Thread)
	if err != nil || e.Plain {
		return "", err
	}
	if wait := time.Until(since.Add(graphLag * a.bot.Timing.CardPace)); wait > 0 {
		return "", &bot.CallError{Kind: bot.RateLimited, Cause: "Graph may not have it yet", Wait: wait}
	}
	var found chat.MessageID
	pages := 0
	err = a.list(ctx, address+pageQuery, func(page []graphMessage) bool {
		for _, m := range page {
			isLabelled := len(m.Attachments) > 0 && strings.Contains(m.Attachments[0].Content, labelPrefix+e.ID)
			if isLabelled && m.DeletedDateTime == "" {
				found = m.ID
			}
		}
		pages++
		return found != "" || pages == pagesSearched
	})
	return found, err
}

const (
	graphLag      = 5 // seconds that are allowed for a new message to show in Graph
	pagesSearched = 4
)
