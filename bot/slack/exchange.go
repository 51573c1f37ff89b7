package slack

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	slackgo "github.com/slack-go/slack"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/message"
)

// exchange is one command, click or submission, and the ways that it can be answered.
type exchange struct {
	*Adapter
	origin
	ack            *ack
	user, userName string
	trigger        string
	inAck          bool   // the first page of the answer can go with the acknowledgement
	mayAsk         bool   // the answer may need a modal
	home           bool   // it came from the Home tab
	submitted      *view  // the form that it is the submission of
	picked         string // the label of the choice that it is the press of

	ackBy     time.Time
	responses int    // how often the response URL has been used
	modal     string // the id of the modal that the person is looking at
	waiting   string // our own id for the view that holds it open, if one does
}

var working = message.Say("Working on it. Nothing is recorded until I say so.")

// start hands the bot the input that fill completes.
func (x *exchange) start(typed string, fill func(context.Context, *commands.Input) error) {
	patience := x.bot.Timing.Patience
	if x.mayAsk {
		patience /= 2 // a trigger lasts three seconds, and opening a modal takes some
	}
	x.ackBy = time.Now().Add(patience)
	read := func(ctx context.Context) (commands.Input, error) {
		in := commands.Input{Person: x.person(ctx, x.user, x.userName), Channel: channel(x.Channel, x.ChannelName)}
		in.Direct = strings.HasPrefix(x.Channel, "D")
		if x.trigger != "" {
			in.Receipt = "slack:" + x.trigger
		}
		err := fill(ctx, &in)
		return in, err
	}
	x.bot.StartExchange(bot.Exchange{
		Person: Name.ID(x.user), Typed: typed, Patience: patience,
		Read: read, Stall: x.stall, Finish: x.finish,
	})
}

// stall acknowledges an input whose answer is slow. If that may be a form, it
// opens a modal now, while the trigger is good, for the form to replace.
func (x *exchange) stall() {
	switch {
	case x.submitted != nil:
		x.holdModal()
	case x.mayAsk && x.modal == "":
		x.ack.with(nil)
		opened, err := x.api.OpenViewContext(context.Background(), x.trigger, messageModal(working, x.origin))
		if err == nil {
			x.modal = opened.ID
		}
	default:
		x.ack.with(ephemeral(working))
	}
}

func (x *exchange) finish(ctx context.Context, answer commands.Answer) {
	if answer.File != nil {
		stalling := time.AfterFunc(time.Until(x.ackBy), func() { x.ack.with(nil) })
		answer.Line(x.upload(ctx, x.user, "", "", *answer.File))
		stalling.Stop()
	}
	if x.picked != "" && answer.Outcome == commands.Done {
		x.closeQuestion(ctx)
	}
	err := x.show(ctx, answer)
	x.ack.with(nil)
	if err != nil {
		x.bot.Log.Warn("an answer did not reach Slack", "error", err)
	}
	inHomeModal := x.modal != "" && x.ResponseURL == ""
	if (x.home || inHomeModal) && answer.Form == nil {
		x.publishHome(ctx, x.user)
	}
}

// closeQuestion puts who picked what in place of a question and its buttons.
// Only the response URL can change a message that one person alone sees.
func (x *exchange) closeQuestion(ctx context.Context) {
	closed := ephemeral(message.Say(x.person(ctx, x.user, x.userName).Name + " picked " + x.picked))
	closed.ResponseType = "" // whoever saw the question sees this
	closed.ReplaceOriginal = true
	if err := x.respond(ctx, closed); err != nil {
		x.bot.Log.Warn("an answered question still shows its buttons", "error", err)
	}
}

func (x *exchange) show(ctx context.Context, answer commands.Answer) error {
	m := answer.Message
	if x.submitted != nil && m.Form == nil {
		// An error in the acknowledgement leaves the form open, with all that was typed.
		if answer.Outcome == commands.Refused || answer.Outcome == commands.Failed {
			problems := map[string]string{x.submitted.blockFor(answer.Key): answer.Reason}
			if x.ack.with(slackgo.NewErrorsViewSubmissionResponse(problems)) {
				return nil
			}
		} else if x.ResponseURL != "" && x.ack.with(slackgo.NewClearViewSubmissionResponse()) {
			return x.say(ctx, m)
		}
	}
	if x.submitted == nil && x.modal == "" && m.Form == nil && !x.home {
		return x.say(ctx, m)
	}
	view := messageModal(m, x.origin)
	if m.Form != nil {
		view = formModal(*m.Form, x.origin)
	}
	if x.submitted != nil && !fitsInAck(view) {
		x.holdModal()
	}
	var err error
	switch {
	case x.submitted != nil && x.ack.with(slackgo.NewUpdateViewSubmissionResponse(&view)):
		return nil
	case x.modal != "":
		err = x.updateModal(ctx, view)
	case m.Form != nil || x.home:
		x.ack.with(nil)
		_, err = x.api.OpenViewContext(ctx, x.trigger, view)
	default:
		return x.say(ctx, m)
	}
	if err != nil && x.ResponseURL != "" { // the modal was closed, or the trigger has expired
		if m.Form != nil {
			m.Buttons = []message.Button{m.Form.Button()}
		}
		return x.say(ctx, m)
	}
	return err
}

// responseUses is how many times a response URL works.
const responseUses = 5

// say answers in the channel, for the person's eyes only. A long answer uses the
// acknowledgement, then the response URL, and then posts of its own. An answer
// in a thread is posted from the start, since a response would show in the channel.
func (x *exchange) say(ctx context.Context, m message.Message) error {
	pages := m.Pages(limits)
	if x.inAck && x.ack.with(ephemeral(pages[0])) {
		pages = pages[1:]
	}
	x.ack.with(nil)
	for i, page := range pages {
		// The last use is kept for saying where the rest is, unless it can carry the last page.
		canRespond := x.responses < responseUses-1 || i == len(pages)-1 && x.responses < responseUses
		respond := func() bool { return canRespond && x.respond(ctx, ephemeral(page)) == nil }
		var shown bool
		if x.Thread == "" {
			shown = respond() || x.postEphemeral(ctx, page) == nil
		} else {
			shown = x.postEphemeral(ctx, page) == nil || respond()
		}
		if !shown {
			whole := message.File{Name: "dispatchbot.txt", Data: []byte(m.String()), Private: true}
			rest := message.Say("The rest does not fit here. " + x.upload(ctx, x.user, "", "", whole))
			return x.respond(ctx, ephemeral(rest))
		}
	}
	return nil
}

func (x *exchange) postEphemeral(ctx context.Context, page message.Message) error {
	options := content(bot.Envelope{Message: page})
	if x.Thread != "" {
		options = append(options, slackgo.MsgOptionTS(x.Thread))
	}
	return bot.RetryRateLimited(ctx, func() error {
		_, err := x.api.PostEphemeralContext(ctx, x.Channel, x.user, options...)
		return x.classifyError("chat.postEphemeral", err)
	})
}

func (x *exchange) respond(ctx context.Context, r response) error {
	body, err := json.Marshal(r)
	if err != nil {
		return err
	}
	x.responses++
	return bot.RetryRateLimited(ctx, func() error {
		request, err := http.NewRequestWithContext(ctx, http.MethodPost, x.ResponseURL, bytes.NewReader(body))
		if err != nil {
			return errors.New("there is no response URL")
		}
		request.Header.Set("Content-Type", "application/json")
		response, err := x.client.Do(request)
		if err != nil {
			return errors.Unwrap(err) // without the URL, which lets anyone post
		}
		defer func() { _ = response.Body.Close() }()
		switch response.StatusCode {
		case http.StatusOK:
			return nil
		case http.StatusTooManyRequests:
			return &bot.CallError{Kind: bot.RateLimited, Cause: "rate limited", Wait: retryAfter(response)}
		}
		return fmt.Errorf("the response URL answered %s", response.Status)
	})
}
