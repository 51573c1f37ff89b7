package teams

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
)

// receive takes a message of a channel or a group chat, or news that one was changed.
func (a *Adapter) receive(act activity, p *pending) {
	read := func(ctx context.Context) bot.Heard {
		h := a.heard(ctx, act)
		if !h.Deleted && !h.Restored {
			h.AddFiles = a.addChannelFiles
		}
		return h
	}
	a.bot.Receive(act.From.person().ID, read, func(taken bool) {
		if taken {
			p.respond(response{})
		} else {
			p.respond(response{status: http.StatusServiceUnavailable})
		}
	})
}

// heard puts a message in its thread or, if it is in none, in the one that an answer would start.
func (a *Adapter) heard(ctx context.Context, act activity) bot.Heard {
	p := act.place()
	s := a.read(ctx, p, act.Text, act.Entities, act.Recipient)
	h := bot.Heard{
		Channel:  a.channel(ctx, p),
		ID:       chat.MessageID(act.ID),
		Threads:  []bot.ThreadID{{Channel: p.id(), Root: cmp.Or(act.root(), chat.MessageID(act.ID))}},
		Person:   a.person(ctx, p, act.From),
		Mentions: s.mentions,
		Reply:    commands.Reply{Text: s.text, Addressed: s.addressed, Sent: timeOf(act.ID)},
	}
	if h.Deleted = act.Type == "messageDelete"; h.Deleted && h.Threads[0].Root == h.ID {
		h.Threads = nil // it may be a card, which is no reply to itself
	}
	h.Restored = act.isRestoration()
	if act.Type != "message" {
		h.Version = cmp.Or(act.Timestamp, s.text, "edited")
	}
	for _, f := range slices.Backward(act.Attachments) {
		if f.ContentType == fileForBot {
			h.Download = func(ctx context.Context) (*message.File, error) {
				return a.download(ctx, f.Name, f.Content.DownloadURL)
			}
		}
	}
	return h
}

// Mark puts a ✅ on a message.
func (a *Adapter) Mark(ctx context.Context, h bot.Heard) error {
	p := placeOf(h.Channel.ID)
	const format = "conversations/{}/activities/{}/reactions/2705_whiteheavycheckmark"
	address := a.route(format, p.under(h.Threads[0].Root), string(h.ID))
	if err := a.reactions.Wait(ctx); err != nil {
		return err
	}
	return a.call(ctx, a.connector, request{method: http.MethodPut, address: address})
}

// ShowAnswer posts an answer in a message's thread.
func (a *Adapter) ShowAnswer(ctx context.Context, h bot.Heard, answer commands.Answer) error {
	answer = a.withoutFiles(ctx, h.Person, answer)
	return bot.AnswerIn(ctx, a, bot.Envelope{Channel: h.Channel, Thread: h.Threads[0].Root}, answer)
}

// addChannelFiles names the files of a message in a channel, of which its activity says nothing. We cannot fetch them.
func (a *Adapter) addChannelFiles(ctx context.Context, h *bot.Heard) {
	p, root := placeOf(h.Channel.ID), h.Threads[0].Root
	if p.team == "" {
		return
	}
	m, err := a.awaitMessage(ctx, p, root, h.ID)
	if err != nil && bot.KindOf(err) != bot.ChannelUnusable { // doctor tells of a lack of consent
		a.bot.Log.Warn("a message's files could not be looked up", "error", err)
	}
	link := a.linkAfter(p, root, h.ID)
	if h.Files = m.files(link); len(h.Files) == 0 && h.Text == "" && !h.Addressed {
		h.Files = []string{"something that could not be read" + link}
	}
	if len(h.Files) > 0 {
		h.Download = func(context.Context) (*message.File, error) { return nil, errors.New(a.howToImport()) }
	}
}

// awaitMessage reads a new message, which Graph may not have yet, and of which it gives a channel one a second.
func (a *Adapter) awaitMessage(ctx context.Context, p place, root, id chat.MessageID) (m graphMessage, err error) {
	if root == id {
		root = ""
	}
	read := func() error {
		ctx, cancel := a.briefLookup(ctx)
		defer cancel()
		address, err := a.messagesOf(ctx, p, root)
		if err != nil {
			return err
		}
		return a.get(ctx, a.graph, address+escaped("/{}", string(id)), &m)
	}
	for range graphLag {
		err = read()
		isEarly := bot.KindOf(err) == bot.MessageGone || bot.KindOf(err) == bot.RateLimited
		if !isEarly || !bot.Pause(ctx, a.bot.Timing.CardPace) {
			break
		}
	}
	return m, err
}

// linkAfter returns a message's link, to follow the name of something in it.
func (a *Adapter) linkAfter(p place, root, id chat.MessageID) string {
	if !p.isChannel() {
		return ""
	}
	return " (" + a.link(p, cmp.Or(root, id), id) + ")"
}
