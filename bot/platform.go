package bot

import (
	"context"
	"time"

	"dispatchbot/commands"
	"dispatchbot/commands/report"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// Platform is a chat service. An adapter translates, and holds no rules.
//
// Where it knows that a call did nothing, it returns a *CallError. After any other error the call may have worked.
// What else a platform can do, it shows by implementing the other interfaces in this file.
type Platform interface {
	Name() chat.Platform
	// Listen takes input until ctx ends, on a connection that it keeps open or at an address that it serves.
	// It passes messages to Bot.Receive, and commands, clicks and forms to Bot.StartExchange. It tells
	// Bot.SetConnected whenever input becomes able or unable to arrive. It returns sooner only for what
	// a person must mend, such as a refused token or an address that is in use.
	Listen(ctx context.Context) error
	// Limits says how much fits in one message.
	Limits() message.Limits
	Send(ctx context.Context, e Envelope) (chat.MessageID, error)
	Edit(ctx context.Context, e Envelope, id chat.MessageID) error
	// Reach returns a ChannelUnusable *CallError if the bot could not post in a channel.
	Reach(ctx context.Context, channel string) error
}

// Mailer is a platform that only sends, to addresses in place of channels.
type Mailer interface {
	// Send returns a ChannelUnusable *CallError if the address is refused, and a ContentRejected
	// one if the letter is. Any other failure may pass, and the letter may have gone.
	Send(ctx context.Context, l Letter) error
}

// Letter is one letter on its way out.
type Letter struct {
	report.Letter
	ID     string // the same on every try
	Thread string // the same for all of one incident's letters
	To     incident.Address
	At     time.Time
}

// Responder is a platform that can show how a message was taken. The bot decides when to call each method.
type Responder interface {
	// Mark puts a ✅ on a message.
	Mark(ctx context.Context, h Heard) error
	// ShowAnswer posts an answer where a message was, for all there to see.
	ShowAnswer(ctx context.Context, h Heard, answer commands.Answer) error
}

// MessageFinder is a platform that can look for what the bot has posted.
// On any other, a send whose outcome is unknown is sent again, and so may arrive twice.
type MessageFinder interface {
	// Find returns the message that an envelope became, or no id if it never did.
	Find(ctx context.Context, e Envelope, since time.Time) (chat.MessageID, error)
}

// HistoryReader is a platform that can be asked for the replies made while the bot was away.
type HistoryReader interface {
	// Replies returns what people have said in a thread, oldest first.
	Replies(ctx context.Context, thread storage.Thread) ([]Heard, error)
	HistoryPace() HistoryPace
	// CompareIDs orders two messages of one channel as cmp.Compare would, the older first.
	CompareIDs(a, b chat.MessageID) int
}

// HistoryPace is how often a platform lets its threads be read.
type HistoryPace struct {
	Every time.Duration // between calls to Replies, after a first burst
	Burst int
	Daily bool // its terms forbid reading every thread more often than that
}

// ThreadLister is a HistoryReader that can tell of many threads at once whether they are worth reading.
type ThreadLister interface {
	// LatestReplies returns the id of the last reply under each message of a channel, from the oldest that matters.
	// The id is empty if no person has replied, and an edit need not change it. A message that is left out is read.
	LatestReplies(ctx context.Context, channel string, oldest chat.MessageID) (map[chat.MessageID]chat.MessageID, error)
}

// Linker is a platform on which one message can link to another.
type Linker interface {
	// Address returns where a message is, or nothing if that is not known.
	Address(channel string, id chat.MessageID) string
}

// ThreadManager is a platform on which a thread must be opened, and is best put away when done with.
type ThreadManager interface {
	OpenThread(ctx context.Context, e Envelope) error
	ArchiveThread(ctx context.Context, e Envelope) error
}

// Surveyor is a platform that can say who can read a channel. On any other, a channel is taken at its word.
type Surveyor interface {
	Survey(ctx context.Context, channel string) (Survey, error)
}

// Survey is what is amiss with a channel that the bot can post in. Each reason is empty if all is well.
type Survey struct {
	Overheard  string // why people who were not invited to it may read it
	Threadless string // why it suits posts, and not cards
	Unfit      string // why it suits neither
}

// DirectMessenger is a platform on which the bot can write to one person alone.
type DirectMessenger interface {
	// DirectChannel returns where Send reaches one of the platform's users.
	DirectChannel(ctx context.Context, user string) (chat.Channel, error)
}

// UserParser is a platform whose user ids can be told from names, and so typed bare.
type UserParser interface {
	// ParseUser reads an id in the platform's own form.
	ParseUser(typed string) (chat.PersonID, bool)
}

// Envelope is one message on its way out.
type Envelope struct {
	ID      string // the same on every try, and at most 25 characters
	Topic   message.Topic
	Channel chat.Channel
	Thread  chat.MessageID // the card or post that it goes under, if any
	Name    string         // of that thread
	Message message.Message
	Plain   bool // send bare text, because the platform rejected the layout
}

// CanWait reports whether the envelope should give way to alerts and scheduled posts.
func (e Envelope) CanWait() bool { return e.Topic == message.Card || e.Topic == message.Thread }
