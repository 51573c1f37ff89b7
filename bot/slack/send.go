package slack

import (
	"context"
	"strings"

	slackgo "github.com/slack-go/slack"
	"golang.org/x/time/rate"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/words"
)

// Send posts a message, labelled so that Find can recognise it.
func (a *Adapter) Send(ctx context.Context, e bot.Envelope) (chat.MessageID, error) {
	route := "chat.postMessage " + e.Channel.ID
	if err := a.checkRate(route, e); err != nil {
		return "", err
	}
	options := append(content(e), slackgo.MsgOptionDisableLinkUnfurl(), slackgo.MsgOptionDisableMediaUnfurl())
	if e.ID != "" {
		label := slackgo.SlackMetadata{
			EventType:    "dispatchbot_delivery",
			EventPayload: map[string]any{"delivery": e.ID},
		}
		options = append(options, slackgo.MsgOptionMetadata(label))
	}
	if e.Thread != "" {
		options = append(options, slackgo.MsgOptionTS(string(e.Thread)))
	}
	_, ts, posted, err := a.api.PostMessageWithResponseContext(ctx, e.Channel.ID, options...)
	if err != nil {
		return "", a.classifyError(route, err)
	}
	if e.Thread != "" && posted.Timestamp != "" && posted.ThreadTimestamp == "" {
		// A reply to a deleted message succeeds, and lands in the channel.
		_, _, _ = a.api.DeleteMessageContext(ctx, e.Channel.ID, ts) // if it stays, it is only untidy
		return "", &bot.CallError{Kind: bot.MessageGone, Cause: "the card was deleted"}
	}
	return chat.MessageID(ts), nil
}

// Edit replaces a message's content.
func (a *Adapter) Edit(ctx context.Context, e bot.Envelope, id chat.MessageID) error {
	if err := a.checkRate("chat.update", e); err != nil {
		return err
	}
	_, _, _, err := a.api.UpdateMessageContext(ctx, e.Channel.ID, string(id), content(e)...)
	return a.classifyError("chat.update", err)
}

func content(e bot.Envelope) []slackgo.MsgOption {
	if e.Plain {
		text := words.Join("\n", pings(e.Message), bot.Fit(e.Message.String(), 3400, escape))
		return []slackgo.MsgOption{slackgo.MsgOptionText(text, false), slackgo.MsgOptionDisableMarkdown()}
	}
	return []slackgo.MsgOption{
		slackgo.MsgOptionText(notification(e.Message), false),
		slackgo.MsgOptionDisableMarkdown(),
		slackgo.MsgOptionBlocks(blocks(e.Message)...),
	}
}

// cardBurst is small because Slack does not promise to show the messages of a long burst.
const cardBurst = 5

// checkRate holds a call back while Slack has asked us to wait. Cards also keep to
// about one call a second in each channel, which leaves room for alerts.
func (a *Adapter) checkRate(route string, e bot.Envelope) error {
	if err := a.gate.Check(route, e.CanWait()); err != nil || !e.CanWait() {
		return err
	}
	every := a.bot.Timing.CardPace
	pace, _ := a.paces.LoadOrStore(e.Channel.ID, rate.NewLimiter(rate.Every(every), cardBurst))
	if pace, ok := pace.(*rate.Limiter); ok && !pace.Allow() {
		return &bot.CallError{Kind: bot.RateLimited, Cause: "pacing", Wait: every, Whole: true}
	}
	return nil
}

// Address returns a message's permalink, without the call that asking for it would cost.
func (a *Adapter) Address(channel string, id chat.MessageID) string {
	site := a.site.Load()
	if site == nil || *site == "" {
		return ""
	}
	return strings.TrimSuffix(*site, "/") + "/archives/" + channel + "/p" + strings.ReplaceAll(string(id), ".", "")
}
