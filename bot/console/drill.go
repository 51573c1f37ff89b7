package console

import (
	"context"
	_ "embed"
	"errors"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// Sample is the built-in day.
//
//go:embed sample.txt
var Sample string

// Clock is a drill's time. It stands still until it is moved.
type Clock struct {
	unix atomic.Int64
	zone *time.Location
}

// NewClock returns a clock at a moment, which reads times in a zone.
func NewClock(at time.Time, zone *time.Location) *Clock {
	c := &Clock{zone: zone}
	c.set(at)
	return c
}

// Now returns the drill's time.
func (c *Clock) Now() time.Time { return time.Unix(c.unix.Load(), 0) }

func (c *Clock) set(at time.Time) { c.unix.Store(at.Unix()) }
func (c *Clock) show() string     { return miltime.Show(c.Now(), c.zone) }

// drill is the part of a session that moves the clock. It is also the platform
// that the drill's cards go to, so they take the same path as they do to chat.
type drill struct {
	*session
	clock *Clock
	moved bool
	next  time.Time // when something next falls due
}

// Drill is the console on practice data. The bot must take its time from the clock.
func Drill(ctx context.Context, b *bot.Bot, clock *Clock, o Options) error {
	s, err := newSession(ctx, b, o)
	if err != nil {
		return err
	}
	s.drill = &drill{session: s, clock: clock}
	b.Attach(s.drill)
	b.SetConnected(chat.Console, true)
	lines, closeInput := s.openInput(ctx)
	defer closeInput()
	s.options.Echo = true
	for line := range strings.Lines(o.Intro) {
		if _, err := s.take(ctx, line); err != nil {
			return err
		}
	}
	s.options.Echo = o.Echo
	s.welcome(ctx)
	return s.loop(ctx, lines, nil)
}

// settle makes and prints all that is due at the drill's time.
func (d *drill) settle(ctx context.Context) (err error) {
	if d.next, err = d.bot.PostDue(ctx); err != nil {
		return err
	}
	return errors.Join(d.bot.DrawCards(ctx, chat.Console), d.showPosts(ctx))
}

// moveTo sets the clock. The first move is a jump, as after a time switched off.
// Later ones go forward, stopping at each moment when something falls due.
func (d *drill) moveTo(ctx context.Context, typed string) error {
	now := d.clock.Now()
	to, err := miltime.Reader{Zone: d.clock.zone, Now: now}.Read(typed, miltime.Next)
	if err != nil {
		return err
	}
	if d.moved && to.Before(miltime.At(now)) {
		return refusal.New("It is %s, and a drill's clock only goes forward. Type a later time.", d.clock.show())
	}
	for d.next.After(d.clock.Now()) && d.next.Before(to.Std()) {
		d.clock.set(d.next)
		if err := d.settle(ctx); err != nil {
			return err
		}
	}
	d.moved = true
	d.clock.set(to.Std())
	return d.bot.Store.SetDrillClock(ctx, to.Std())
}

// speakAs reads "JK edsd". With no role, the person has the one that was granted to them.
func (s *session) speakAs(typed string) error {
	name, last := words.Last(words.Storable(typed))
	role := staff.Role("")
	if name == "" {
		name = last
	} else if parsed, err := staff.ParseRole(last); err == nil {
		role = parsed
	} else {
		return err
	}
	if name == "" {
		return refusal.New("Name the person and their role, such as :as JK edsd.")
	}
	s.person, s.role = chat.Person{ID: chat.Console.ID(strings.ToUpper(name)), Name: name}, role
	return nil
}

func (*drill) Name() chat.Platform { return chat.Console }

func (*drill) Listen(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func (*drill) Limits() message.Limits {
	return message.Limits{Page: math.MaxInt, Piece: math.MaxInt, Size: func(string) int { return 0 }} // a terminal has none
}

func (d *drill) Send(ctx context.Context, e bot.Envelope) (chat.MessageID, error) {
	return chat.MessageID(e.ID), d.Edit(ctx, e, "")
}

func (d *drill) Edit(_ context.Context, e bot.Envelope, _ chat.MessageID) error {
	if !d.options.JSON {
		return nil // in a terminal, each card would only repeat the answer above it
	}
	if e.Topic == message.Thread {
		e.Message.Title = e.Name
	}
	d.screen.post(e.Topic, e.Channel.ID, d.clock.Now().In(d.clock.zone), e.Message)
	return nil
}

func (*drill) Reach(context.Context, string) error { return nil }

func (*drill) Find(context.Context, bot.Envelope, time.Time) (chat.MessageID, error) { return "", nil }
