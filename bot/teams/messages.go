package teams

import (
	"cmp"
	"context"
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
		if !h.Deleted && a.isOurs(ctx, h) {
			a.addChannelFiles(ctx, &h)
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
	if act.Type == "messageUpdate" {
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

// isOurs reports whether a message is for the bot, or under something that it posted. We get every one in the team.
func (a *Adapter) isOurs(ctx context.Context, h bot.Heard) bool {
	if h.Addressed || a.bot.IsCommand(h.Text) {
		return true
	}
	_, err := a.bot.Store.Thread(ctx, h.Channel, h.Threads[0].Root)
	return err == nil
}

// Mark puts a ✅ on a message.
func (a *Adapter) Mark(ctx context.Context, h bot.Heard) error {
	p := placeOf(h.Channel.ID)
	const format = "conversations/{}/activities/{}/reactions/2705_whiteheavycheckmark"
	address := a.route(format, p.under(h.Threads[0].Root), string(h.ID))
	return a.paced(ctx, p, false, request{method: http.MethodPut, address: address})
}

// ShowAnswer posts an answer in a message's thread.
func (a *Adapter) ShowAnswer(ctx context.Context, h bot.Heard, answer commands.Answer) error {
	answer = a.withoutFiles(ctx, h.Person, answer)
	return bot.AnswerIn(ctx, a, bot.Envelope{Channel: h.Channel, Thread: h.Threads[0].Root}, answer)
}
