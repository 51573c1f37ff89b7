package teams

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// exchange is one command, click or submission, whose answer is for one person's eyes.
type exchange struct {
	*Adapter
	*pending
	act     activity
	pressed pressed
	in      commands.Input // as it was carried out
	done    func()         // is called once it has been
}

// What a click is told at once. None holds typed text, since Teams may format it.
const (
	working  = "Working on it. Nothing is recorded until I say so."
	answered = "My answer follows, here or in our one-to-one chat."
	notDone  = "That was NOT done. The reason follows, here or in our one-to-one chat."
)

// command takes a slash command, or any message in a one-to-one chat.
func (x *exchange) command() {
	if x.act.Recipient.IsTargeted {
		x.targets.Store(true)
	}
	x.start(x.act.Text, func(ctx context.Context, in *commands.Input) error {
		h := x.heard(ctx, x.act)
		if h.Text = bot.CommandText(h.Text); x.bot.IsCommand("/" + h.Text) { // Teams may drop the slash
			h.Text = "/" + h.Text
		}
		in.Mentions = h.Mentions
		return cmp.Or(x.findThread(ctx, in), x.bot.ReadLine(ctx, h, in))
	})
}

// declineEdit answers the edit of a command, which would otherwise look as if it had been taken.
func (x *exchange) declineEdit() {
	x.respond(response{})
	person := x.act.From.person()
	_ = x.bot.Turn(person.ID, func(ctx context.Context) { // as the bot stops, it answers nothing
		answer := message.Say("An edit is not carried out. Send it as a new message.")
		if err := x.tell(ctx, person, answer); err != nil {
			x.bot.Log.Warn("an answer did not reach Teams", "error", err)
		}
	})
}

// findThread gives an input the request whose thread it was typed in, if it was.
func (x *exchange) findThread(ctx context.Context, in *commands.Input) error {
	if x.act.root() == "" {
		return nil
	}
	switch thread, err := x.bot.Store.Thread(ctx, in.Channel, x.act.root()); {
	case err == nil:
		in.Thread = &thread
	case !errors.Is(err, storage.ErrNotFound): // it could act on some other request
		return errors.New("the database did not answer; try again in a moment")
	}
	return nil
}

// start hands the bot the input that fill completes.
func (x *exchange) start(typed string, fill func(context.Context, *commands.Input) error) {
	p := x.act.place()
	x.in.Person = x.act.From.person()
	read := func(ctx context.Context) (commands.Input, error) {
		x.in = commands.Input{Person: x.person(ctx, p, x.act.From), Channel: x.channel(ctx, p), Direct: p.isPersonal()}
		if x.act.ID != "" {
			x.in.Receipt = "teams:" + p.conversation + " " + x.act.ID
		}
		err := fill(ctx, &x.in)
		return x.in, err
	}
	x.bot.StartExchange(bot.Exchange{
		Person: x.in.Person.ID, Typed: typed,
		Read: read, Stall: x.stall, Finish: x.finish,
	})
}

func (x *exchange) stall() {
	x.respond(briefly(x.act, working))
	if x.act.Type != "invoke" { // nobody sees the response to a message
		ctx, cancel := context.WithTimeout(context.Background(), x.bot.Timing.Patience+time.Second)
		defer cancel()
		_ = x.tell(ctx, x.act.From.person(), message.Say(working)) // the answer itself may fare better
	}
}

func (x *exchange) finish(ctx context.Context, answer commands.Answer) {
	if x.done != nil {
		x.done()
	}
	if x.showInDialog(ctx, answer) {
		return
	}
	switch {
	case answer.Outcome == commands.Refused || answer.Outcome == commands.Failed:
		x.respond(briefly(x.act, notDone))
	case x.act.isFromDialog():
		x.respond(response{}) // which closes it
	default:
		x.respond(briefly(x.act, answered))
	}
	if bot.IsPick(x.in.Action) && answer.Outcome == commands.Done {
		x.closeQuestion(ctx)
	}
	answer = x.withoutFiles(ctx, x.in.Person, answer)
	if answer.Form != nil {
		answer.Buttons = append(answer.Buttons, answer.Form.Button())
	}
	if err := x.tell(ctx, x.in.Person, answer.Message); err != nil {
		x.bot.Log.Warn("an answer did not reach Teams", "error", err)
	}
}

// targetedQuery makes a message one that only its recipient sees.
const targetedQuery = "?isTargetedActivity=true"

// tell says something to the person alone: where they are if that can be private, and else in their one-to-one
// chat. Where Teams knew nothing of targeted messages it would show one to all, so it must first have sent us one.
func (x *exchange) tell(ctx context.Context, to chat.Person, m message.Message) error {
	p := x.act.place()
	pages := m.Pages(limits)
	for len(pages) > 0 && !p.isPersonal() && x.targets.Load() {
		out := layout{targeted: true}.message(pages[0], "")
		out.Recipient = &account{ID: x.act.From.ID, Name: x.act.From.Name, IsTargeted: true}
		out.ReplyToID = x.act.ID
		address := x.route("conversations/{}/activities", x.act.Conversation.ID) + targetedQuery
		if err := x.say(ctx, p, request{http.MethodPost, address, out, nil}); err != nil {
			x.bot.Log.Debug("an answer goes to a one-to-one chat", "because", err)
			break
		}
		pages = pages[1:]
	}
	rest := make([]outgoing, len(pages))
	for i, page := range pages {
		rest[i] = layout{}.message(page, "")
	}
	switch {
	case len(rest) == 0:
		return nil
	case p.isPersonal():
		return x.sayIn(ctx, p, rest...)
	}
	return x.sayAlone(ctx, to, rest...)
}

// closeQuestion puts who picked what in place of a question and its buttons.
func (x *exchange) closeQuestion(ctx context.Context) {
	closed := layout{}.message(message.Say(x.in.Person.Name+" picked "+words.Clip(x.pressed.Label, 100)), "")
	address := x.route("conversations/{}/activities/{}", x.act.Conversation.ID, x.act.ReplyToID)
	if x.pressed.Targeted {
		address += targetedQuery
	}
	if err := x.say(ctx, x.act.place(), request{http.MethodPut, address, closed, nil}); err != nil {
		x.bot.Log.Warn("an answered question still shows its buttons", "error", err)
	}
}
