package bot

import (
	"context"
	"fmt"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
)

// letterLife is how long a letter is tried. By then a later list or briefing has taken its place.
const letterLife = miltime.Day

// AttachMailer gives the bot a way to send letters, before Run.
func (b *Bot) AttachMailer(m Mailer) { b.mailer = m }

// deliverLetter mails a post to one address, once. A letter cannot be edited, so it is the post as it stands now.
func (b *Bot) deliverLetter(ctx context.Context, id int64, to incident.Address) (time.Duration, error) {
	post, err := b.Store.Post(ctx, id)
	if err != nil {
		return 0, err
	}
	mailing, wanted := post.Incident.Mailing(post.Purpose, to)
	asksNothing := post.Topic == message.Confirmation && len(post.Message.Buttons) == 0
	if !wanted || mailing.Short && asksNothing {
		return 0, nil
	}
	if b.now().Sub(post.At) > letterLife {
		b.Log.Warn("a letter was not sent within a day, and is given up", "to", to, "of", post.Message.Title)
		return 0, nil
	}
	channel := chat.Channel{Platform: chat.Mail, ID: string(to)}
	l := Letter{ID: b.sendID(channel, fmt.Sprint("post ", id)), To: to, At: post.At}
	l.Thread = b.sendID(chat.Channel{Platform: chat.Mail}, string(post.Incident.Chain()))
	begun, sent, err := b.Store.BeginSend(ctx, l.ID)
	if err != nil || sent != "" {
		return 0, err
	}
	if l.Letter, err = b.Engine.Letter(ctx, post, mailing); err != nil {
		return 0, err
	}
	err = b.mail(ctx, l)

	// What happened is worth noting even as we stop.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	chain := post.Incident.Chain()
	switch {
	case err == nil:
		return 0, b.Store.FinishSend(ctx, l.ID, chat.MessageID(l.ID))
	case KindOf(err) != UnknownOutcome:
		b.Log.Warn("a letter was refused", "to", to, "cause", err)
		return 0, b.Engine.ReportUnmailed(ctx, chain, report.MailTrouble{Refused: to, Cause: err.Error()})
	case !begun.IsZero() && time.Since(begun) > b.Timing.LateLetter:
		return b.Timing.LateLetter, b.Engine.ReportUnmailed(ctx, chain, report.MailTrouble{Cause: err.Error()})
	}
	return 0, err
}

// mail sends a letter. If its content is rejected, it goes without its attachment.
func (b *Bot) mail(ctx context.Context, l Letter) error {
	err := b.mailer.Send(ctx, l)
	if KindOf(err) != ContentRejected || l.Attachment == nil {
		return err
	}
	b.Log.Warn("a letter was rejected, and goes without its PDF", "to", l.To, "cause", err)
	l.Attachment = nil
	return b.mailer.Send(ctx, l)
}
