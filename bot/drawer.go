package bot

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// drawer brings one card and its thread up to date. It saves its progress after
// each call to the platform, so it can be cut off anywhere and run again.
type drawer struct {
	*Bot
	link    *link
	feed    storage.Feed
	card    storage.Card
	need    storage.Need // what it is at, and after a failure what held it up
	drawing commands.Drawing
}

func (d *drawer) draw(ctx context.Context) error {
	err := d.attempt(ctx)
	if KindOf(err) == MessageGone {
		// The card was deleted, or belongs in another channel. A new one gets the whole log.
		d.card = storage.Card{Request: d.card.Request, Edition: d.card.Edition + 1}
		d.need = storage.NeedsPosting
		if err = d.feed.Save(ctx, d.card, false); err == nil {
			err = d.attempt(ctx)
		}
	}
	return err
}

func (d *drawer) attempt(ctx context.Context) error {
	var err error
	d.drawing, err = d.Engine.Draw(ctx, d.feed, d.card)
	if err != nil {
		return err
	}
	channel := d.drawing.Route.Channel
	if channel.ID == "" {
		return d.feed.Save(ctx, d.card, true)
	}
	if d.card.MessageID != "" && d.card.Channel != channel.ID {
		return d.leaveFor(ctx, channel)
	}
	if err := d.link.noCards.Check(channel.ID, false); err != nil {
		return err
	}
	if d.need == storage.NeedsPosting || d.need == storage.NeedsEditing {
		if err := d.drawCard(ctx); err != nil {
			return err
		}
	}
	caughtUp := d.card.Threading <= d.card.Threaded
	d.need = storage.NeedsThread
	if err = d.openThread(ctx); err == nil {
		d.need = storage.NeedsEntries
		err = d.drawThread(ctx)
	}
	if err != nil {
		return errors.Join(err, d.feed.OweThread(ctx, d.card))
	}
	return d.feed.Save(ctx, d.card, caughtUp) // after a batch that was cut off, there may be more
}

// leaveFor turns a card into a pointer to its desk's new channel, and then reports it gone.
func (d *drawer) leaveFor(ctx context.Context, channel chat.Channel) error {
	pointer := Envelope{
		Topic:   message.Card,
		Channel: chat.Channel{Platform: channel.Platform, ID: d.card.Channel},
		Message: message.Say(d.card.Request + " has moved to " + channel.String() + ". Replies here are still logged."),
	}
	if err := d.link.Edit(ctx, pointer, d.card.MessageID); KindOf(err) == RateLimited {
		return err
	}
	return &CallError{Kind: MessageGone, Cause: "the desk has a new channel"}
}

func (d *drawer) envelope(topic message.Topic, m message.Message) Envelope {
	return Envelope{Topic: topic, Channel: d.drawing.Route.Channel, Name: d.drawing.Name, Message: d.Engine.Prefixed(m)}
}

func (d *drawer) inThread(m message.Message) Envelope {
	e := d.envelope(message.Thread, m)
	e.Thread = d.card.MessageID
	return e
}

func (d *drawer) drawCard(ctx context.Context) error {
	whole := d.drawing.Card
	e := d.envelope(message.Card, whole.Pages(d.link.Limits())[0])
	e.Message.Footer = whole.Footer
	e.Message.Buttons = whole.Buttons
	content, err := json.Marshal(e.Message)
	look := digest(string(content))
	if err != nil || look == d.card.Drawn {
		return err
	}
	err = d.put(ctx, e)
	if KindOf(err) == ContentRejected {
		e.Plain = true
		e.Message = whole.Pages(plainLimits)[0]
		err = orStub(e, func(e Envelope) error { return d.put(ctx, e) })
	}
	if err != nil {
		return err
	}
	d.card.Drawn = look
	return d.feed.Save(ctx, d.card, false)
}

// put posts the card, or edits it if it has been posted.
func (d *drawer) put(ctx context.Context, e Envelope) error {
	if d.card.MessageID == "" {
		key := fmt.Sprint("card ", d.feed.Chain, " ", d.card.Request, " ", d.card.Edition)
		id, first, err := d.sendOnce(ctx, d.link, key, e)
		if err != nil {
			return err
		}
		d.card.Channel = e.Channel.ID
		d.card.MessageID = id
		if err := d.feed.Save(ctx, d.card, false); err != nil || first {
			return err
		}
	}
	return d.link.Edit(ctx, e, d.card.MessageID)
}

// openingEntry opens an incident, and so belongs in no request's thread. An open, empty thread has got that far.
const openingEntry = 1

// openThread opens the card's thread, unless that has been done or the platform needs no such thing.
func (d *drawer) openThread(ctx context.Context) error {
	threads, ok := d.link.Platform.(ThreadManager)
	started := d.card.Threaded > 0 || d.card.Threading > 0
	if !ok || started {
		return nil
	}
	if err := threads.OpenThread(ctx, d.inThread(message.Message{})); err != nil {
		return err
	}
	d.card.Threaded = openingEntry
	return nil
}

func (d *drawer) drawThread(ctx context.Context) error {
	e := d.inThread(d.drawing.Thread)
	hasNews := len(e.Message.Sections) > 0
	if hasNews {
		d.card.Threading = d.drawing.ThreadEnd
		if err := d.feed.Save(ctx, d.card, false); err != nil {
			return err
		}
		if err := d.sendAll(ctx, d.link, d.batchKey(d.card.Threaded), e); err != nil {
			return err
		}
	}
	if err := d.rewriteWithheld(ctx); err != nil { // only now, since the news has woken a thread that was put away
		return err
	}
	if threads, ok := d.link.Platform.(ThreadManager); ok && hasNews && d.drawing.Finished {
		_ = threads.ArchiveThread(ctx, e) // a courtesy: the platform archives an idle thread by itself
	}
	d.card.Threaded = max(d.card.Threaded, d.drawing.ThreadEnd)
	return nil
}

// batchKey names the sending to the thread of the entries that follow a point in the log.
func (d *drawer) batchKey(after int64) string {
	return fmt.Sprint("thread ", d.card.MessageID, " ", after)
}
