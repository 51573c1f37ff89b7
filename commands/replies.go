package commands

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"dispatchbot/commands/desk"
	"dispatchbot/commands/forms"
	"dispatchbot/commands/report"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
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
	Restored  bool // its deletion was undone
}

// SourcePrefix starts the Source of every reply in one thread.
func SourcePrefix(platform chat.Platform, thread chat.MessageID) string {
	return string(platform) + ":" + string(thread) + "/"
}

// command returns the command that the reply gives, if it is not a plain note.
func (r Reply) command() (string, bool) {
	text, marked := strings.CutPrefix(strings.TrimSpace(r.Text), "!")
	if injury, found := logbook.FindInjury(text); found && injury.Before == "" {
		return "", false
	}
	first, _ := words.First(text)
	slashed := strings.HasPrefix(first, "/") && slices.Contains(syntax.GroupNames(), words.Lower(first[1:]))
	isCommand := r.Addressed || slashed || marked && text != "" && !strings.HasPrefix(text, "!")
	return words.Storable(strings.TrimSpace(text)), isCommand
}

func (r Reply) wording() string {
	return words.Storable(words.Join("\n", r.Text, words.Labelled("Attached:", strings.Join(r.Files, ", "))))
}

// hear logs a message in a thread, whoever wrote it, or carries out its command.
func (e *Engine) hear(ctx context.Context, in Input) (Answer, plan, error) {
	reply := *in.Reply
	line, isCommand := reply.command()
	if isCommand && !reply.Deleted && !reply.Restored {
		line = e.unprefixed(line)
		if in.Thread.Common() {
			line = e.inCommon(ctx, in, line)
		}
		return e.understand(ctx, in, line, func(p plan) (Answer, error) { return e.hearCommand(ctx, in, p) })
	}
	var answer Answer
	err := e.Do(ctx, in.actor(), func(s *desk.Session) error {
		th, err := openThread(ctx, s, in)
		switch {
		case err != nil:
		case reply.Deleted:
			answer = Answer{Quiet: true}
			err = th.incident.Retract(ctx, th.requests, th.earlier)
		case reply.Restored:
			answer = Answer{Quiet: true}
			err = th.incident.Restore(ctx, th.requests, th.earlier)
		case len(th.earlier) > 0:
			answer, err = th.amend(ctx, reply)
		default:
			answer, err = th.note(ctx, reply.wording())
		}
		return err
	})
	if isFresh := !reply.Edited && !reply.Deleted; err == nil && isFresh && answer.Outcome == "" && answer.Tone != "" {
		answer = e.offer(ctx, in, answer)
	}
	return answer, plan{}, err
}

// errDeclined undoes all of a refused reply's transaction, so that its receipt is kept only with its note.
var errDeclined = errors.New("the reply's command was refused")

// hearCommand carries out a reply's command. If that is refused, it logs the reply as a note.
func (e *Engine) hearCommand(ctx context.Context, in Input, p plan) (answer Answer, err error) {
	reply := *in.Reply
	begin := e.Do
	onlyLooks := !reply.Edited && len(reply.Files) == 0 && len(p.calls) > 0 && e.onlyReads(in, p)
	if onlyLooks {
		begin = e.Look
	}
	var declined *refusal.Error
	actor := in.actor()
	actor.Small = p.isSmall()
	err = begin(ctx, actor, func(s *desk.Session) (err error) {
		th, err := openThread(ctx, s, in)
		if err != nil {
			return err
		}
		isSecondTry := reply.Edited && th.onlyRefused()
		if len(th.earlier) > 0 && !onlyLooks && !isSecondTry {
			answer, err = th.amend(ctx, reply)
			return err
		}
		answer, err = e.obeyReply(ctx, th, in, p)
		if r, refused := refusal.As(err); refused {
			declined = r
			return errDeclined
		}
		return err
	})
	if !errors.Is(err, errDeclined) {
		return answer, err
	}
	err = e.Do(ctx, in.actor(), func(s *desk.Session) error {
		th, err := openThread(ctx, s, in)
		if err != nil {
			return err
		}
		answer, err = th.noteRefused(ctx, reply, e.refuse(ctx, in, p.lastCall(), declined))
		return err
	})
	return answer, err
}

// obeyReply carries out a reply's command, and notes whatever was attached to it. If it
// has to ask what was meant, it notes the whole reply, since the question may never be answered.
func (e *Engine) obeyReply(ctx context.Context, th thread, in Input, p plan) (Answer, error) {
	answer, err := e.carryOut(ctx, th.session, in, p)
	switch files := in.Reply.Files; {
	case err != nil:
	case answer.Outcome == Refused:
		return th.noteRefused(ctx, *in.Reply, answer)
	case len(files) > 0:
		_, err = th.note(ctx, Reply{Files: files}.wording())
	}
	return answer, err
}

// Quote is a message anywhere in chat that someone wants in a request's log.
type Quote struct {
	Author string
	Reply
}

// Input returns the input that asks which request the message belongs to.
func (q Quote) Input(in Input) Input {
	in.Action = &message.Action{Command: report.CommandQuote, Ask: true}
	in.Values = forms.Quoting(q.Author, q.Sent, q.wording())
	return in
}
