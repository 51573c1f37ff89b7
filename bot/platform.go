package bot

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// Platform is a chat service. An adapter translates, and holds no rules.
//
// Where it knows that a call did nothing, it returns a *CallError. After any other
// error the call may have worked, so a message is looked for before it is sent again.
type Platform interface {
	Name() chat.Platform
	// Listen passes input to the bot until ctx ends, reconnecting as needed. It
	// returns sooner only for what a person must mend, such as a refused token.
	Listen(ctx context.Context) error
	// Limits says how much fits in one message.
	Limits() message.Limits
	Send(ctx context.Context, e Envelope) (chat.MessageID, error)
	// Find returns the message that an envelope became, or no id if it never did.
	Find(ctx context.Context, e Envelope, since time.Time) (chat.MessageID, error)
	Edit(ctx context.Context, e Envelope, id chat.MessageID) error
	// Reach returns a Dead *CallError if the bot could not post in a channel.
	Reach(ctx context.Context, channel string) error
}

// Threader is a platform on which a thread must be opened, and is best put away when done with.
type Threader interface {
	OpenThread(ctx context.Context, e Envelope) error
	ArchiveThread(ctx context.Context, e Envelope) error
}

// Historian is a platform that can be asked for the replies made while the bot was away.
type Historian interface {
	// Replies returns what people have said in a thread, oldest first.
	Replies(ctx context.Context, thread storage.Thread) ([]Heard, error)
	// Respond shows how a reply was taken.
	Respond(ctx context.Context, heard Heard, answer commands.Answer)
}

// Envelope is one message on its way out.
type Envelope struct {
	ID      string // the same on every try, and at most 25 characters
	Topic   message.Topic
	Channel chat.Channel
	Thread  chat.MessageID // the card that it goes under, if any
	Name    string         // of that thread
	Message message.Message
	Plain   bool // send bare text, because the platform rejected the layout
}

// CanWait reports whether the envelope should give way to alerts and scheduled posts.
func (e Envelope) CanWait() bool { return e.Topic == message.Card || e.Topic == message.Thread }

// Trouble is a reason why a platform did not do what it was asked.
type Trouble int

// The kinds of trouble.
const (
	Busy     Trouble = iota + 1 // a rate limit: try after Wait
	Dead                        // the channel needs a person to mend it
	Gone                        // the message was deleted, or can no longer be changed
	Rejected                    // the platform will never take this content
)

// CallError is a call that is known to have done nothing.
type CallError struct {
	Trouble Trouble
	Cause   string
	Wait    time.Duration
}

func (f *CallError) Error() string { return f.Cause }

// TroubleOf returns the kind of a *CallError, and 0 for any other error.
func TroubleOf(err error) Trouble {
	if f, ok := errors.AsType[*CallError](err); ok {
		return f.Trouble
	}
	return 0
}

// Gate remembers the rate limits that a platform has announced, so that no call
// is made, and no goroutine sleeps, while one holds.
type Gate struct {
	mu    sync.Mutex
	until map[string]time.Time
}

// Hold closes a route for a while, and returns the failure to report.
func (g *Gate) Hold(route string, wait time.Duration) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.until == nil || len(g.until) > 4096 {
		g.until = map[string]time.Time{}
	}
	g.until[route] = time.Now().Add(wait)
	return &CallError{Trouble: Busy, Cause: "rate limited", Wait: wait}
}

// Check fails while a route is closed. For what can wait it stays closed a
// little longer, so that an alert gets the first turn when it opens.
func (g *Gate) Check(route string, canWait bool) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	until := g.until[route]
	if canWait {
		until = until.Add(600 * time.Millisecond)
	}
	if wait := time.Until(until); wait > 0 {
		return &CallError{Trouble: Busy, Cause: "rate limited", Wait: wait}
	}
	return nil
}

// Persist calls until the platform is no longer busy. It is for an answer, which has no job to retry it.
func Persist(ctx context.Context, call func() error) error {
	for {
		err := call()
		if f, ok := errors.AsType[*CallError](err); !ok || f.Trouble != Busy || !Pause(ctx, f.Wait) {
			return err
		}
	}
}

// link is a platform with what the bot knows of its connection.
type link struct {
	Platform
	connected     atomic.Bool
	everConnected atomic.Bool
	reconnected   chan struct{}
	noPosts       Gate // by channel
	noCards       Gate // apart from posts, so that one refused thread never holds up an alert
}

// unreachable says why the bot cannot post in a channel, if it knows or, when told to ask, finds that it cannot.
func (l *link) unreachable(ctx context.Context, channel string, ask bool) (cause string) {
	if !ask && l.noPosts.Check(channel, false) == nil && l.noCards.Check(channel, false) == nil {
		return ""
	}
	ctx, cancel := context.WithTimeout(ctx, Patience/2)
	defer cancel()
	if err := l.Reach(ctx, channel); TroubleOf(err) == Dead {
		return err.Error()
	}
	return ""
}

// SetConnected is how an adapter reports its connection. Each time that it
// connects, the bot fetches the replies that it may have missed.
func (b *Bot) SetConnected(platform chat.Platform, connected bool) {
	l := b.links[platform]
	if was := l.connected.Swap(connected); was != connected {
		b.Log.Info("connection", "platform", platform, "connected", connected)
	}
	if connected {
		l.everConnected.Store(true)
		select {
		case l.reconnected <- struct{}{}:
		default:
		}
	}
}
