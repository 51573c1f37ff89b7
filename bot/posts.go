package bot

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/storage"
)

// Addressed returns where a post goes on a platform, and the message as that channel may see it:
// short enough to read in a minute, and with private details only in the supervisor's own channel.
func (b *Bot) Addressed(post storage.Post, platform chat.Platform) (incident.Binding, message.Message, bool) {
	route, ok := post.Incident.Route(post.Purpose, platform)
	m := b.Engine.Prefixed(post.Message)
	if route.Purpose != incident.Supervisor {
		m = m.Public()
	}
	return route, m.Fit(post.Topic.Room(), "in the thread"), ok
}

// poster brings one platform's copy of a post up to date. It saves its progress after
// each call to the platform, so it can be cut off anywhere and run again.
type poster struct {
	*Bot
	link    *link
	post    storage.Post
	copy    storage.Copy
	channel chat.Channel
	message message.Message
	cards   map[order.Number]string // their addresses
}

// deliverPost brings a post up to date in its channel. What is for the
// supervisor and cannot go there goes to each supervisor directly.
func (b *Bot) deliverPost(ctx context.Context, c storage.Copy) (time.Duration, error) {
	post, err := b.Store.Post(ctx, c.Post)
	if err != nil {
		return 0, err
	}
	route, ok := post.Incident.Route(post.Purpose, c.Platform)
	if !ok {
		return 0, nil
	}
	l := b.links[c.Platform]
	whole := post.Message
	private := whole.OnlyPrivate()
	var overheard string
	if len(private.Sections) > 0 {
		overheard = l.whyNotPrivate(ctx, route)
	}
	if overheard != "" {
		post.Message = whole.Public()
	}
	_, m, _ := b.Addressed(post, c.Platform)
	p := poster{Bot: b, link: l, post: post, copy: c, channel: route.Channel, message: m}
	resting := l.noPosts.Check(route.Channel.ID, false)
	if err = resting; err == nil {
		err = p.deliver(ctx)
	}

	var directErr error
	switch dead := resting != nil || KindOf(err) == ChannelUnusable; {
	case post.Purpose != incident.Supervisor || post.Revised && c.Whole:
	case dead:
		directErr = b.confide(ctx, l, post, whole, "I cannot post in "+route.Channel.String())
	case overheard != "":
		directErr = b.confide(ctx, l, post, private, overheard)
	}
	wait, err := b.waitAfterError(ctx, &l.noPosts, post.Incident.Chain(), route, err)
	if KindOf(directErr) == RateLimited {
		return min(waitOf(directErr), b.Timing.HeldPost), err
	}
	return min(wait, b.Timing.HeldPost), errors.Join(err, directErr)
}

func (p *poster) deliver(ctx context.Context) error {
	if err := p.findCards(ctx); err != nil {
		return err
	}
	if p.copy.Channel == "" {
		p.copy.Channel = p.channel.ID
	}
	if p.copy.Channel == p.channel.ID {
		if err := p.draw(ctx); KindOf(err) != MessageGone {
			return err
		}
	}
	// It was deleted, or its purpose has a new channel. It is posted anew unless it was seen and asks for nothing.
	if p.copy.Whole && len(p.message.Buttons) == 0 {
		return nil
	}
	p.copy = storage.Copy{Post: p.copy.Post, Platform: p.copy.Platform, Edition: p.copy.Edition + 1}
	p.copy.Channel = p.channel.ID
	if err := p.Store.SaveCopy(ctx, p.copy); err != nil {
		return err
	}
	return p.draw(ctx)
}

func (p *poster) findCards(ctx context.Context) error {
	linker, ok := p.link.Platform.(Linker)
	if !ok {
		return nil
	}
	cards, err := p.Store.Feed(p.post.Incident.Chain(), p.copy.Platform).CardsOf(ctx, p.post.Message.Named())
	p.cards = map[order.Number]string{}
	for n, card := range cards {
		p.cards[n] = linker.Address(card.Channel, card.MessageID)
	}
	return err
}

func (p *poster) draw(ctx context.Context) error {
	e := Envelope{Topic: p.post.Topic, Channel: p.channel, Message: p.message}
	if err := p.drawPages(ctx, e, &p.copy.Pages, "page"); err != nil {
		return err
	}
	e.Thread = p.copy.Pages[0].ID
	e.Name = p.message.Title
	e.Message = p.message.Overflow()
	if err := p.drawPages(ctx, e, &p.copy.More, "more"); err != nil {
		return err
	}
	p.copy.Whole = true
	return p.Store.SaveCopy(ctx, p.copy)
}

// emptied takes the place of a page that a post no longer needs.
var emptied = message.Say("(Nothing more.)")

// drawPages sends the pages of a message that have not been sent, and edits those that have changed.
func (p *poster) drawPages(ctx context.Context, e Envelope, drawn *[]storage.Page, name string) error {
	limits := p.link.Limits()
	var pages []message.Message
	if e.Message.String() != "" {
		pages = e.Message.Pages(limits)
	}
	for len(pages) < len(*drawn) {
		pages = append(pages, emptied)
	}
	for i, page := range pages {
		content, err := json.Marshal(page)
		if err != nil {
			return err
		}
		if i == len(*drawn) {
			*drawn = append(*drawn, storage.Page{})
		}
		state := &(*drawn)[i]
		look := digest(string(content) + page.String())
		if state.Drawn == look {
			continue
		}
		e.Message = page.Linked(limits, p.cards)
		if err := p.put(ctx, e, state, p.key(name, i)); err != nil {
			return err
		}
		state.Drawn = look
		if err := p.Store.SaveCopy(ctx, p.copy); err != nil {
			return err
		}
	}
	return nil
}

// key names one sending of a page.
func (p *poster) key(name string, page int) string {
	key := fmt.Sprint("post ", p.post.ID, " ", name, " ", page)
	if p.copy.Edition > 0 {
		key += fmt.Sprint(" edition ", p.copy.Edition)
	}
	return key
}

// put posts a page, or edits it if it has been posted. If its layout is rejected, it goes as plain text,
// and if that is too, as a line that says so.
func (p *poster) put(ctx context.Context, e Envelope, state *storage.Page, key string) error {
	err := p.sendOrEdit(ctx, p.link, e, key, &state.ID)
	if KindOf(err) != ContentRejected {
		return err
	}
	p.Log.Warn("a post was rejected, and goes as plain text", "platform", p.link.Name(), "cause", err)
	e.Plain = true
	pieces := e.Message.Pages(plainLimits)
	e.Message = pieces[0]
	err = orStub(e, func(e Envelope) error { return p.sendOrEdit(ctx, p.link, e, key, &state.ID) })
	for i, piece := range pieces[1:] {
		if err != nil {
			break
		}
		e.Message = piece
		err = orStub(e, func(e Envelope) error {
			_, _, err := p.sendOnce(ctx, p.link, fmt.Sprint(key, " piece ", i), e)
			return err
		})
	}
	return err
}
