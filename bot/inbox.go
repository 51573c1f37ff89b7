package bot

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// Heard is a message that a person wrote, or news that one was edited or deleted.
type Heard struct {
	Channel  chat.Channel // where the message is, as the platform addresses it
	ID       chat.MessageID
	Threads  []ThreadID // that it may belong to. The first that is a request's takes it
	Version  string     // tells one edit from another; empty if it was never edited
	Person   chat.Person
	Mentions []chat.Person
	Download func(context.Context) (*message.File, error) // fetches its first attachment; nil if it has none
	commands.Reply

	// AddFiles, if it is set, supplies Files and Download. It is slow, and so is called only for a message of ours.
	AddFiles func(context.Context, *Heard)
}

func (h Heard) withFiles(ctx context.Context) Heard {
	if h.AddFiles != nil {
		h.AddFiles(ctx, &h)
	}
	return h
}

// ThreadID names a thread by the message that it hangs from, which may be a card.
type ThreadID struct {
	Channel string // that the root is in; it may be empty if the root's id is unique
	Root    chat.MessageID
}

func (h Heard) isEdit() bool { return h.Version != "" }

// Receive takes a message, an edit or a deletion, and returns at once. In the sender's turn it calls read,
// which may be slow. It then logs the message in a request's thread, or else answers it if it is a command
// or mentions the bot, and shows how it was taken. However often a message reaches us, it is logged once.
//
// settle, which may be nil, is for a platform that sends again what is not acknowledged. It is called once,
// within the bot's patience: with false if the message should be sent again. History makes up for one that
// fails after the patience has run out.
func (b *Bot) Receive(sender chat.PersonID, read func(context.Context) Heard, settle func(taken bool)) {
	if settle == nil {
		settle = func(bool) {}
	}
	timer := time.AfterFunc(b.Timing.Patience, func() { settle(true) })
	settleNow := func(taken bool) {
		if timer.Stop() {
			settle(taken)
		}
	}
	if err := b.Turn(sender, func(ctx context.Context) { b.receive(ctx, read(ctx), settleNow) }); err != nil {
		settleNow(false)
	}
}

func (b *Bot) receive(ctx context.Context, h Heard, settle func(taken bool)) {
	if h.Deleted {
		b.receiveDeletion(ctx, h, settle)
		return
	}
	h = b.readCommand(h)
	answer, err := b.hear(ctx, h)
	if errors.Is(err, storage.ErrNotFound) {
		if !h.Addressed || h.isEdit() {
			settle(true)
			b.recheck(h) // it may have overtaken the storing of its card
			return
		}
		answer = b.answerMention(ctx, h.withFiles(ctx))
		err = nil
	}
	failed := answer.Outcome == commands.Failed
	settle(!failed)
	if failed {
		b.recheck(h)
		b.links[h.Channel.Platform].fetchMissed() // in case the database is away for longer than that
	}
	// If the thread could not be looked up, the message may be none of our business.
	if err == nil || h.Addressed {
		b.respond(ctx, h, answer)
	}
}

func (b *Bot) receiveDeletion(ctx context.Context, h Heard, settle func(taken bool)) {
	answer, err := b.hear(ctx, h)
	settle(answer.Outcome != commands.Failed)
	// If this fails for a card, the card's next change also brings it back.
	if errors.Is(err, storage.ErrNotFound) && b.redrawCard(ctx, h.Channel, h.ID) == nil {
		return
	}
	if answer.Outcome != commands.Done {
		b.recheck(h) // it may have overtaken the message itself
	}
}

// hear logs a message if it is in a request's thread, or fails with storage.ErrNotFound.
// After a fault the answer promises another try, which recheck and history provide.
func (b *Bot) hear(ctx context.Context, h Heard) (commands.Answer, error) {
	thread, err := b.findThread(ctx, h)
	if errors.Is(err, storage.ErrNotFound) {
		return commands.Answer{}, err
	}
	if err != nil {
		return commands.NotYet(), err
	}
	reply := h.withFiles(ctx).Reply
	reply.Source = commands.SourcePrefix(h.Channel.Platform, thread.MessageID) + string(h.ID)
	reply.Edited = h.isEdit()
	receipt := reply.Source + " " + thread.Channel + " " + h.Version
	if h.Deleted {
		receipt += "deleted"
	}
	answer := b.Answer(ctx, commands.Input{
		Receipt:  receipt,
		Person:   h.Person,
		Channel:  chat.Channel{Platform: h.Channel.Platform, ID: thread.Channel},
		Mentions: h.Mentions,
		Thread:   &thread,
		Reply:    &reply,
		Public:   true,
	})
	if answer.Outcome == commands.Failed {
		return commands.NotYet(), nil
	}
	return answer, nil
}

func (b *Bot) findThread(ctx context.Context, h Heard) (storage.Thread, error) {
	for _, id := range h.Threads {
		channel := chat.Channel{Platform: h.Channel.Platform, ID: id.Channel}
		thread, err := b.Store.Thread(ctx, channel, id.Root)
		if !errors.Is(err, storage.ErrNotFound) {
			return thread, err
		}
	}
	return storage.Thread{}, storage.ErrNotFound
}

// recheck hears a message again in a while. If the bot stops first, the next start reads it from history.
func (b *Bot) recheck(h Heard) {
	hearAgain := func(ctx context.Context) {
		answer, err := b.hear(ctx, h)
		if err == nil && answer.Outcome != commands.Failed {
			b.respond(ctx, h, answer)
		}
	}
	for _, delay := range b.Timing.Rechecks {
		time.AfterFunc(delay, func() { _ = b.Turn(h.Person.ID, hearAgain) })
	}
}

// redrawCard has a deleted card posted again, or fails with storage.ErrNotFound if the message was no card.
func (b *Bot) redrawCard(ctx context.Context, channel chat.Channel, id chat.MessageID) error {
	thread, err := b.Store.Thread(ctx, channel, id)
	if err != nil {
		return err
	}
	return b.Store.Do(ctx, storage.Origin{}, b.now(), func(tx *storage.Tx) error {
		book, err := tx.Book(ctx, thread.Chain)
		if err != nil {
			return err
		}
		book.Redraw(channel.Platform, thread)
		return nil
	})
}

// answerMention answers a message, outside any request's thread, that starts with a command or
// a mention of the bot.
func (b *Bot) answerMention(ctx context.Context, h Heard) commands.Answer {
	in := commands.Input{
		Receipt:  "mention " + h.Channel.Key() + " " + string(h.ID),
		Person:   h.Person,
		Channel:  h.Channel,
		Mentions: h.Mentions,
		Public:   true,
	}
	if err := b.ReadLine(ctx, h, &in); err != nil {
		return commands.NotTaken(h.Text, err)
	}
	answer := b.Answer(ctx, in)
	if h.Download != nil && in.Upload == nil {
		answer.Line("The attachment was not logged. To keep it, post it in a request's thread.")
	}
	return answer
}

// ReadLine gives an input the line of a message that is addressed to the bot.
// With a file it is an import, unless it gives some other slash command.
func (b *Bot) ReadLine(ctx context.Context, h Heard, in *commands.Input) (err error) {
	in.Line = cmp.Or(h.Text, "/dispatch")
	isOtherCommand := b.IsCommand(h.Text) && !strings.Contains(h.Text, " import")
	if h.Download != nil && !isOtherCommand {
		in.Line = "/incident import " + importKeys(h.Text)
		in.Upload, err = h.Download(ctx)
	}
	return err
}

// importKeys returns the keys in the text that came with a file, whether or not it says "import".
func importKeys(text string) string {
	_, keys, _ := strings.Cut(text, "import")
	if keys == "" && strings.Contains(text, ":") {
		return text
	}
	return keys
}
