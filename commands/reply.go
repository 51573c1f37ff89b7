package commands

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// Reply is a message in a request's thread, or news of one.
type Reply struct {
	Source    string // SourcePrefix and the message's id: the same live, edited, or fetched from history
	Text      string
	Files     []string // the name and link of each attachment
	Sent      time.Time
	Addressed bool // it began with a mention of the bot, which has been taken off
	Edited    bool
	Deleted   bool
}

// command returns the action that the reply asks for, if it is not a plain note.
func (r Reply) command() (string, bool) {
	text := strings.TrimSpace(r.Text)
	bang := strings.HasPrefix(text, "!") && !strings.HasPrefix(text, "!!") && len(text) > 1
	return strings.TrimSpace(strings.TrimPrefix(text, "!")), bang || r.Addressed
}

func (r Reply) wording() string {
	return words.Storable(words.Join("\n", r.Text, words.Labelled("Attached:", strings.Join(r.Files, ", "))))
}

// reply logs a message in a thread, whoever wrote it, or carries out its action.
func (c *call) reply(ctx context.Context) (m message.Message, err error) {
	r := *c.in.Reply
	n, err := order.ParseNumber(c.in.Thread.Request)
	if err != nil {
		return m, err
	}
	c.cmd, _ = c.table.named("order note")
	if err := c.openBook(ctx, n); err != nil {
		return m, err
	}
	if _, err := c.find(n); err != nil {
		return m, err
	}
	family, err := c.book.Family(ctx, n.Root())
	if err != nil {
		return m, err
	}
	entries, err := c.book.Entries(ctx, storage.SubjectsOf(family...)...)
	if err != nil {
		return m, err
	}
	if !r.Sent.IsZero() && c.tx.Now.Sub(r.Sent) > time.Minute && !r.Edited {
		c.at = r.Sent // it was written while we were away
	}
	earlier := slices.DeleteFunc(entries, func(e logbook.Entry) bool { return r.Source == "" || e.Source != r.Source })
	if len(earlier) > 0 || r.Deleted {
		c.quiet = true
		return m, c.amend(earlier)
	}
	if line, ok := r.command(); ok {
		return c.replyAction(ctx, n, line)
	}
	if r.wording() == "" {
		return m, storage.ErrRepeated
	}
	c.quiet = true
	err = c.note(ctx, n, c.entry(logbook.Note, r.wording()))
	return c.say(fmt.Sprintf("%s note logged (#%d)", n, c.book.Head.Seq)), err
}

// replyAction runs "fill Lassen IHC" on the thread's request. It may name another
// request first, or be any other command.
func (c *call) replyAction(ctx context.Context, n order.Number, line string) (m message.Message, err error) {
	first, _ := words.First(line)
	verb := strings.TrimPrefix(words.Lower(first), "/")
	cmd, isVerb := c.table.verb("order", verb)
	switch named, _ := syntax.Requests(line, true); {
	case named != "" || isVerb && cmd.takes == noRequests:
		line = "/order " + line
	case isVerb || !slices.Contains(groupNames(), verb) && verb != "help":
		line = "/order " + n.String() + " " + strings.TrimPrefix(line, "/")
	}
	if c.invocation, err = c.table.parse(words.Storable(line), n.String()); err != nil {
		return m, err
	}
	here := c.book
	if m, err = c.execute(ctx); err == nil && len(c.in.Reply.Files) > 0 {
		c.book = here
		err = c.note(ctx, n, c.entry(logbook.Note, Reply{Files: c.in.Reply.Files}.wording()))
	}
	return m, err
}

// amend adds an entry for an edit or a deletion in chat. The earlier ones stay as they are.
func (c *call) amend(earlier []logbook.Entry) error {
	r := c.in.Reply
	if len(earlier) == 0 {
		return storage.ErrRepeated
	}
	first, last := earlier[0], earlier[len(earlier)-1]
	e := c.entry(logbook.Amend, r.wording())
	e.Subject, e.Ref, e.Private = first.Subject, first.Seq, first.Private
	switch {
	case last.Action == logbook.Retract:
		return storage.ErrRepeated
	case r.Deleted:
		e.Action, e.Text, e.Private = logbook.Retract, fmt.Sprintf("The message logged as #%d was deleted in chat", first.Seq), false
		if e.Actor.ID == "" { // a platform need not say who deleted it
			e.Actor = first.Actor
		}
	case r.Edited && last.Text == e.Text,
		!r.Edited && (first.Action != logbook.Note || slices.ContainsFunc(earlier, func(old logbook.Entry) bool { return old.Text == e.Text })):
		return storage.ErrRepeated
	case !r.Edited:
		e.Note = "this is the wording before the edit, which reached us first"
	}
	c.book.Append(e)
	return nil
}

// Quote is a message anywhere in chat that someone wants in a request's log.
type Quote struct {
	Author string
	Reply
}

// Input returns the input that asks which request the message belongs to.
func (q Quote) Input(in Input) Input {
	in.Action = &message.Action{Command: "order quote", Ask: true}
	in.Values = message.Values{"author": q.Author, "sent": q.Sent.Format(time.RFC3339), "text": q.wording()}
	return in
}

func quoteCommands() Table {
	return Table{{
		Name: "order quote", Right: staff.Ask, takes: manyRequests, scope: anyIncident, hidden: true,
		button: "Log to a request", form: quoteForm, run: logQuote,
	}}
}

// quoteForm keeps the message on our side, since it may be longer than a form can hold.
func quoteForm(_ context.Context, c *call, form *message.Form) error {
	if form.Action.Arg != "" {
		return nil // it is being corrected
	}
	sent, _ := time.Parse(time.RFC3339, c.values["sent"])
	text := words.Join(" ", c.values["author"], "wrote", words.Labelled("at", miltime.Show(sent, c.zone()))) + ": " + c.values["text"]
	form.Intro, form.Action.Arg = words.Clip(text, 300), c.tx.SaveDraft(c.in.Person.ID, []byte(text))
	return nil
}

func logQuote(ctx context.Context, c *call) (message.Message, error) {
	text, err := c.draft(ctx, c.action.Arg)
	if err != nil {
		return message.Message{}, err
	}
	c.action.Arg = string(text)
	return note(ctx, c)
}
