package discord

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/storage"
)

// Replies returns what people have said in a thread.
func (a *Adapter) Replies(ctx context.Context, thread storage.Thread) ([]bot.Heard, error) {
	messages, err := a.history(ctx, string(thread.MessageID), string(thread.MessageID))
	if codeOf(err) == unknownChannel { // it was never opened, or has been deleted
		return nil, nil
	}
	var replies []bot.Heard
	for _, m := range messages {
		if m.byPerson() {
			m.ChannelID = string(thread.MessageID)
			replies = append(replies, a.readMessage(m))
		}
	}
	return replies, err
}

// epoch is when Discord's ids start counting, in Unix milliseconds.
const epoch = 1_420_070_400_000

// Find looks through what was posted since an envelope was first tried.
func (a *Adapter) Find(ctx context.Context, e bot.Envelope, since time.Time) (chat.MessageID, error) {
	early := since.Add(-5 * time.Minute) // in case the clocks differ
	after := strconv.FormatInt((early.UnixMilli()-epoch)<<22, 10)
	messages, err := a.history(ctx, cmp.Or(string(e.Thread), e.Channel.ID), after)
	if e.Thread != "" && bot.KindOf(err) == bot.ChannelUnusable {
		messages, err = a.history(ctx, e.Channel.ID, after)
	}
	for _, m := range messages {
		marked := m.Content
		if len(m.Embeds) > 0 {
			marked = m.Embeds[0].Footer.Text
		}
		if strings.HasSuffix(marked, markerLabel+e.ID) && m.Author.Bot {
			return chat.MessageID(m.ID), nil
		}
	}
	return "", err
}

// history returns a channel's messages after an id, oldest first.
func (a *Adapter) history(ctx context.Context, channel, after string) ([]chatMessage, error) {
	const pageSize = 100
	var all []chatMessage
	for {
		var page []chatMessage
		err := bot.RetryRateLimited(ctx, func() error {
			path := "channels/" + channel + "/messages?limit=100&after=" + after
			return a.do(ctx, call{method: http.MethodGet, path: path}, &page)
		})
		slices.SortFunc(page, func(x, y chatMessage) int { return compareIDs(x.ID, y.ID) })
		all = append(all, page...)
		if err != nil || len(page) < pageSize {
			return all, err
		}
		after = page[len(page)-1].ID
	}
}

// HistoryPace leaves most of Discord's 50 calls a second for posts and answers.
func (*Adapter) HistoryPace() bot.HistoryPace {
	return bot.HistoryPace{Every: time.Second / 5, Burst: 20}
}

// CompareIDs orders two ids, which are numbers that grow with time.
func (*Adapter) CompareIDs(a, b chat.MessageID) int { return compareIDs(string(a), string(b)) }

func compareIDs(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }
