package teams

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
)

// outgoing is a message of ours. It has text or an attachment: Teams splits one that has both, and returns no id.
type outgoing struct {
	Type        string       `json:"type"`
	Text        string       `json:"text,omitempty"`
	TextFormat  string       `json:"textFormat,omitempty"`
	Summary     string       `json:"summary,omitempty"` // which a notification shows
	Entities    []mention    `json:"entities,omitempty"`
	Attachments []attachment `json:"attachments,omitempty"`
	Recipient   *account     `json:"recipient,omitempty"`
	ReplyToID   string       `json:"replyToId,omitempty"`
}

type attachment struct {
	ContentType string `json:"contentType"`
	ContentURL  string `json:"contentUrl,omitempty"`
	Name        string `json:"name,omitempty"`
	Content     any    `json:"content"`
}

func carrying(a attachment) outgoing { return outgoing{Type: "message", Attachments: []attachment{a}} }

// conversationRequest starts a thread in a channel, or a one-to-one chat.
type conversationRequest struct {
	Bot         account   `json:"bot"`
	IsGroup     bool      `json:"isGroup"`
	TenantID    string    `json:"tenantId"`
	Members     []account `json:"members,omitempty"`
	Activity    *outgoing `json:"activity,omitempty"`
	ChannelData struct {
		Tenant  account `json:"tenant"`
		Channel account `json:"channel,omitzero"`
	} `json:"channelData"`
}

func (a *Adapter) newConversation() conversationRequest {
	r := conversationRequest{Bot: account{ID: botPrefix + a.settings.AppID}, TenantID: a.settings.TenantID}
	r.ChannelData.Tenant.ID = a.settings.TenantID
	return r
}

// Send posts a message. Teams cannot be told to post it only once, so a failed call is not repeated here.
func (a *Adapter) Send(ctx context.Context, e bot.Envelope) (chat.MessageID, error) {
	p := placeOf(e.Channel.ID)
	e.Message.Mentions = a.named(ctx, p, e.Message.Mentions)
	if e.Thread == "" && p.isChannel() {
		return a.startThread(ctx, p, e)
	}
	var sent struct{ ID chat.MessageID }
	address := a.route("conversations/{}/activities", p.under(e.Thread))
	err := a.paced(ctx, p, e.CanWait(), request{http.MethodPost, address, render(e), &sent})
	if e.Thread != "" {
		err = inThread(err)
	}
	if err == nil && sent.ID == "" && e.Topic != message.Card { // Teams may give none, and only a card needs one
		sent.ID = chat.MessageID("unnamed-" + e.ID)
	}
	return sent.ID, cmp.Or(err, checkID(sent.ID))
}

func (a *Adapter) startThread(ctx context.Context, p place, e bot.Envelope) (chat.MessageID, error) {
	asked := a.newConversation()
	asked.IsGroup = true
	asked.ChannelData.Channel.ID = p.conversation
	asked.Activity = new(render(e))
	var started struct{ ID, ActivityID string }
	err := a.paced(ctx, p, e.CanWait(), request{http.MethodPost, a.route("conversations"), asked, &started})
	if bot.KindOf(err) == bot.MessageGone { // there is no message yet, so it is the channel
		err = &bot.CallError{Kind: bot.ChannelUnusable, Cause: err.Error()}
	}
	_, root, _ := strings.Cut(started.ID, threadMark)
	id := chat.MessageID(cmp.Or(root, started.ActivityID))
	return id, cmp.Or(err, checkID(id))
}

func checkID(id chat.MessageID) error {
	if id == "" {
		return errors.New("a message was posted to Teams, which gave it no id")
	}
	return nil
}

// inThread takes a conversation that is not found to be a thread. If it is the whole channel, the next post shows that.
func inThread(err error) error {
	if bot.KindOf(err) == bot.ChannelUnusable && err.Error() == noConversation {
		return &bot.CallError{Kind: bot.MessageGone, Cause: "the thread was deleted"}
	}
	return err
}

// Edit replaces a message's content, for everyone.
func (a *Adapter) Edit(ctx context.Context, e bot.Envelope, id chat.MessageID) error {
	p := placeOf(e.Channel.ID)
	e.Message.Mentions = a.named(ctx, p, e.Message.Mentions)
	address := a.route("conversations/{}/activities/{}", p.under(cmp.Or(e.Thread, id)), string(id))
	return inThread(a.paced(ctx, p, e.CanWait(), request{http.MethodPut, address, render(e), nil}))
}

// say posts what is part of an answer, and so has no job to wait out a limit for it.
func (a *Adapter) say(ctx context.Context, p place, r request) error {
	return bot.RetryRateLimited(ctx, func() error { return a.paced(ctx, p, false, r) })
}

// sayAlone posts in a person's one-to-one chat with the bot.
func (a *Adapter) sayAlone(ctx context.Context, to chat.Person, messages ...outgoing) error {
	_, user := to.ID.Split()
	var direct chat.Channel
	err := bot.RetryRateLimited(ctx, func() (err error) {
		direct, err = a.DirectChannel(ctx, user)
		return err
	})
	if err != nil {
		return err
	}
	return a.sayIn(ctx, placeOf(direct.ID), messages...)
}

func (a *Adapter) sayIn(ctx context.Context, p place, messages ...outgoing) error {
	for _, m := range messages {
		address := a.route("conversations/{}/activities", p.conversation)
		if err := a.say(ctx, p, request{http.MethodPost, address, m, nil}); err != nil {
			return err
		}
	}
	return nil
}

// Address returns a link that opens a message of a channel.
func (a *Adapter) Address(channel string, id chat.MessageID) string {
	p := placeOf(channel)
	if !p.isChannel() {
		return ""
	}
	return a.link(p, id, id)
}

func (a *Adapter) link(p place, root, id chat.MessageID) string {
	const format = "/l/message/{}/{}?tenantId={}&parentMessageId={}"
	return "https://" + a.cloud.client + escaped(format, p.conversation, string(id), a.settings.TenantID, string(root))
}
