// Package discord connects the bot to a Discord server, over the gateway.
//
// The library is kept on a short lead: its reconnects and retries are off, a
// watchdog stands over its opening, and events are decoded here from their raw JSON.
package discord

import (
	"sync"
	"sync/atomic"

	"github.com/bwmarrin/discordgo"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
)

// Name is the platform's name in ids and settings.
const Name chat.Platform = "discord"

// Adapter is the bot's side of Discord.
type Adapter struct {
	bot        *bot.Bot
	rest       *discordgo.Session
	gate       *bot.Gate
	self       atomic.Pointer[string] // the bot's own user id
	role       atomic.Pointer[string] // and that of its role, which has the same name
	registered atomic.Bool
	nicks      sync.Map // of a user's id to their name on the server
}

var _ interface {
	bot.Responder
	bot.MessageFinder
	bot.HistoryReader
	bot.Linker
	bot.Surveyor
	bot.DirectMessenger
	bot.ThreadManager
	bot.UserParser
	bot.Examiner
} = (*Adapter)(nil)

// New returns an adapter for a bot. It makes no connection.
func New(b *bot.Bot) *Adapter {
	a := &Adapter{bot: b, gate: b.NewGate()}
	a.rest = a.newSession()
	a.self.Store(new(string))
	a.role.Store(new(string))
	return a
}

// Name returns the platform's name.
func (*Adapter) Name() chat.Platform { return Name }
