package teams

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
)

// The activities that take their result in the response.
const (
	execute       = "adaptiveCard/action"
	openDialog    = "task/fetch"
	submitDialog  = "task/submit"
	openCommand   = "composeExtension/fetchTask" // from a message's menu
	submitCommand = "composeExtension/submitAction"
	fileConsent   = "fileConsent/invoke"
)

func (x *exchange) invoke() {
	var value struct {
		Action         struct{ Data json.RawMessage }
		Data           json.RawMessage
		MessagePayload graphMessage
	}
	_ = bot.DecodeJSON(x.act.Value, &value) // what is missing is refused below
	switch x.act.Name {
	case execute:
		x.press(value.Action.Data)
	case openDialog, submitDialog, submitCommand:
		x.press(value.Data)
	case openCommand:
		x.quote(value.MessagePayload)
	case fileConsent:
		x.takeConsent()
	default:
		x.respond(response{status: http.StatusNotImplemented})
	}
}

// press takes a click, or the submission of a form.
func (x *exchange) press(data json.RawMessage) {
	var values message.Values
	x.pressed, values = readPayload(data)
	// Teams sends a slow click again under a new id, which no receipt would know.
	key := fmt.Sprint(x.act.From.ID, x.act.Conversation.ID, x.act.ReplyToID, x.pressed, values)
	if _, isRepeat := x.inHand.LoadOrStore(key, true); isRepeat {
		x.respond(briefly(x.act, working))
		return
	}
	x.done = func() { x.inHand.Delete(key) }
	action, _ := message.DecodeAction(x.pressed.Action)
	x.start(commands.Input{Values: values}.Typed(), func(ctx context.Context, in *commands.Input) error {
		in.Action = &action
		if x.pressed.Form == "" {
			return nil
		}
		in.FormID = x.pressed.Form
		in.Values = values
		for key, value := range values {
			if user, isPicked := strings.CutPrefix(value, pickedPerson); isPicked && objectID.MatchString(user) {
				in.Pick(key, x.person(ctx, x.act.place(), account{ID: asTeamsHasIt(user), AADObjectID: user}))
			}
		}
		return nil
	})
}

// quote asks which request a message should be logged to.
func (x *exchange) quote(m graphMessage) {
	x.start("", func(ctx context.Context, in *commands.Input) error {
		h := x.heardLater(ctx, x.act.place(), "", m)
		if h.Text == "" && len(h.Files) == 0 {
			return errors.New("that message has no words or files to log")
		}
		*in = commands.Quote{Author: cmp.Or(m.From.User.DisplayName, "An app"), Reply: h.Reply}.Input(*in)
		return nil
	})
}

func (act activity) isFromDialog() bool { return act.Name == submitDialog || act.Name == submitCommand }

func (act activity) takesDialog() bool {
	return act.Name == openDialog || act.Name == openCommand || act.isFromDialog()
}

// showInDialog responds with an answer's form, or with a refused one again, and reports whether it could.
func (x *exchange) showInDialog(ctx context.Context, answer commands.Answer) bool {
	form := answer.Form
	if x.act.isFromDialog() && answer.Outcome == commands.Refused && len(answer.Buttons) > 0 {
		again := commands.Input{Person: x.in.Person, Channel: x.in.Channel, Action: &answer.Buttons[0].Action}
		if form = x.bot.Answer(ctx, again).Form; form != nil && !slices.ContainsFunc(form.Fields, hasProblem) {
			form.Intro = answer.Reason
		}
	}
	if form == nil || !x.act.takesDialog() || wantsFile(*form) {
		return false
	}
	var people []chat.Person
	if slices.ContainsFunc(form.Fields, func(f message.Field) bool { return f.Picks == message.Person }) {
		people = x.roster(ctx, x.act.place())
	}
	content := attachment{ContentType: cardType, Content: formCard(*form, people)}
	return x.respond(task("continue", dialog{Title: inert.Replace(form.Title), Width: "medium", Card: content}))
}

func hasProblem(f message.Field) bool { return f.Problem != "" }

type dialog struct {
	Title string     `json:"title"`
	Width string     `json:"width"`
	Card  attachment `json:"card"`
}

// result is the response to an invoke, or the task within one.
type result struct {
	StatusCode int    `json:"statusCode,omitempty"`
	Type       string `json:"type"`
	Value      any    `json:"value"`
}

func task(kind string, value any) response {
	return response{body: map[string]result{"task": {Type: kind, Value: value}}}
}

// briefly returns the response that shows a sentence, if the activity is one that can.
func briefly(act activity, sentence string) response {
	switch {
	case act.Name == execute:
		const kind = "application/vnd.microsoft.activity.message"
		return response{body: result{StatusCode: http.StatusOK, Type: kind, Value: sentence}}
	case act.takesDialog():
		return task("message", sentence)
	}
	return response{}
}
