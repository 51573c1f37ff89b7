package bot

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
)

// link is a platform with what the bot knows of its connection.
type link struct {
	Platform
	connected     atomic.Bool
	everConnected atomic.Bool
	missed        chan struct{}
	census        atomic.Pointer[Census] // until it has been checked
	noPosts       Gate                   // by channel
	noCards       Gate                   // apart from posts, so that one refused thread never holds up an alert
	noDirect      Gate                   // by user
	directs       sync.Map               // of a user to their direct chat.Channel
}

// channelWarning says what is wrong with the channel that an input came from, if anything is known to be.
// It asks the platform if the input has just bound the channel.
func (b *Bot) channelWarning(ctx context.Context, l *link, channel string, bound incident.Purpose) string {
	if cause := b.whyUnusable(ctx, l, channel, bound != ""); cause != "" {
		// Nothing else can tell them, if this is the incident's only channel.
		return "I cannot post in this channel (" + cause + "), so its cards and alerts will wait. " +
			"Invite me to it, or give me its permissions."
	}
	if bound == "" {
		return ""
	}
	ctx, cancel := context.WithTimeout(ctx, b.Timing.Patience/2)
	defer cancel()
	switch survey, _ := l.survey(ctx, channel); { // doctor says if it cannot be asked
	case survey.Unfit != "", survey.Threadless != "" && bound.HasCards():
		return "this is " + cmp.Or(survey.Unfit, survey.Threadless) +
			". Type /dispatch channel " + string(bound) + " in an ordinary channel."
	case survey.Overheard != "" && bound == incident.Supervisor:
		return "this channel is " + survey.Overheard + ", so injury details will not be posted here. " +
			"They go to each supervisor by direct message, until it is private and unshared."
	}
	return ""
}

// whyUnusable says why the bot cannot post in a channel. It asks the platform if told to, or if a post has failed.
func (b *Bot) whyUnusable(ctx context.Context, l *link, channel string, ask bool) (cause string) {
	seemsWell := l.noPosts.Check(channel, false) == nil && l.noCards.Check(channel, false) == nil
	if seemsWell && !ask {
		return ""
	}
	ctx, cancel := context.WithTimeout(ctx, b.Timing.Patience/2)
	defer cancel()
	if err := l.Reach(ctx, channel); KindOf(err) == ChannelUnusable {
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
		l.fetchMissed()
		b.checkSoon()
	}
}

// fetchMissed has the threads read for missed replies, now and until that works.
func (l *link) fetchMissed() {
	select {
	case l.missed <- struct{}{}:
	default:
	}
}

// Census counts the connections to an app, on a platform that gives each input to just one of them.
type Census struct {
	Open int // by anyone
	Own  int // that one bot holds
}

// SetCensus is how an adapter reports that count, once it has made all of its own connections.
func (b *Bot) SetCensus(platform chat.Platform, census Census) {
	b.links[platform].census.Store(&census)
	b.checkSoon()
}
