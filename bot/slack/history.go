package slack

import (
	"cmp"
	"context"
	"net/url"
	"strconv"
	"time"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/storage"
)

// Find looks through what was posted since an envelope was first tried.
func (a *Adapter) Find(ctx context.Context, e bot.Envelope, since time.Time) (chat.MessageID, error) {
	early := since.Add(-5 * time.Minute) // in case the clocks differ
	messages, err := a.history(ctx, e.Channel.ID, string(e.Thread), early)
	for _, m := range messages {
		if m.Metadata.Payload.Delivery == e.ID {
			return chat.MessageID(m.TS), nil
		}
	}
	return "", err
}

// history reads a thread or, with none, a channel. It decodes the messages
// itself, because for the library one odd block spoils the whole page.
func (a *Adapter) history(ctx context.Context, channelID, thread string, since time.Time) ([]chatMessage, error) {
	once := func(_ context.Context, get func() error) error { return get() }
	return a.historyPages(ctx, channelID, thread, since, once)
}

// historyPages is history, with each page fetched through try.
func (a *Adapter) historyPages(
	ctx context.Context, channelID, thread string, since time.Time, try func(context.Context, func() error) error,
) ([]chatMessage, error) {
	method := "conversations.history"
	form := url.Values{"channel": {channelID}, "limit": {"200"}, "include_all_metadata": {"1"}}
	if thread != "" {
		method = "conversations.replies"
		form.Set("ts", thread)
	}
	if !since.IsZero() {
		form.Set("oldest", strconv.FormatInt(since.Unix(), 10))
	}
	var all []chatMessage
	for {
		var page struct {
			Messages []chatMessage `json:"messages"`
			Metadata struct {
				Cursor string `json:"next_cursor"`
			} `json:"response_metadata"`
		}
		err := try(ctx, func() error {
			_, err := a.call(ctx, method, form, &page)
			return err
		})
		if err != nil {
			return all, err
		}
		all = append(all, page.Messages...)
		if page.Metadata.Cursor == "" {
			return all, nil
		}
		form.Set("cursor", page.Metadata.Cursor)
	}
}

// Replies returns what people have said in a thread.
func (a *Adapter) Replies(ctx context.Context, thread storage.Thread) ([]bot.Heard, error) {
	root := string(thread.MessageID)
	messages, err := a.history(ctx, thread.Channel, root, time.Time{})
	var replies []bot.Heard
	for _, m := range messages {
		if m.byPerson() && m.User != a.self && m.TS != root {
			m.ThreadTS = root
			replies = append(replies, a.readMessage(ctx, thread.Channel, m))
		}
	}
	return replies, err
}

var _ bot.ThreadLister = (*Adapter)(nil)

// LatestReplies reads a channel, which tells of 200 threads a call.
func (a *Adapter) LatestReplies(
	ctx context.Context, channelID string, oldest chat.MessageID,
) (map[chat.MessageID]chat.MessageID, error) {
	since := timeOf(string(oldest)).Add(-time.Second)
	messages, err := a.historyPages(ctx, channelID, "", since, bot.RetryRateLimited)
	latest := map[chat.MessageID]chat.MessageID{}
	for _, m := range messages {
		if m.onlyItsBotReplied() {
			m.LatestReply = ""
		}
		latest[chat.MessageID(m.TS)] = chat.MessageID(m.LatestReply)
	}
	return latest, err
}

// HistoryPace keeps within Slack's 50 readings a minute.
func (*Adapter) HistoryPace() bot.HistoryPace {
	return bot.HistoryPace{Every: time.Minute / 40, Burst: 20}
}

// CompareIDs orders two timestamps, which have the same number of decimals.
func (*Adapter) CompareIDs(a, b chat.MessageID) int {
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
