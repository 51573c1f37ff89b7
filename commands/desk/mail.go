package desk

import (
	"context"
	"slices"

	"dispatchbot/commands/report"
	"dispatchbot/internal/boardlink"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/files/export"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/storage"
)

// listLinkLife is how long after a list is posted its mailed link works.
const listLinkLife = miltime.Day

// StartMail has a purpose's posts mailed to some addresses.
func (inc *Incident) StartMail(purpose incident.Purpose, addresses []incident.Address, short bool) report.Outcome {
	var started []incident.Mailing
	for _, address := range addresses {
		m := incident.Mailing{Purpose: purpose, Address: address, Short: short}
		if !slices.Contains(inc.Header().Mailings, m) {
			inc.Header().Mail(m)
			started = append(started, m)
		}
	}
	if inc.session.desk.config.Mail.Server == nil {
		inc.session.Warn(report.WarnNoMailServer)
	}
	if len(started) == 0 {
		return report.AlreadyMailed()
	}
	return inc.saveHeader(logbook.SetMail, report.MailStarted(started))
}

// StopMail ends some addresses' letters for a purpose or, given none, for all. Their links stop working too.
func (inc *Incident) StopMail(purpose incident.Purpose, addresses []incident.Address) (report.Outcome, error) {
	var stopped []incident.Mailing
	for _, address := range addresses {
		own := inc.Header().StopMail(purpose, address)
		if len(own) == 0 {
			return report.Outcome{}, refusal.New("%s does not get that mail. "+
				"Type /dispatch mail for the list.", address)
		}
		stopped = append(stopped, own...)
	}
	return inc.saveHeader(logbook.SetMail, report.MailStopped(stopped)), nil
}

// Letter returns a post as it is mailed, with nothing private in it.
func (d *Desk) Letter(ctx context.Context, post storage.Post, to incident.Mailing) (letter report.Letter, err error) {
	err = d.Glance(ctx, theBot, func(s *Session) error {
		inc, err := s.open(ctx, post.Incident.Chain())
		if err != nil {
			return err
		}
		at := miltime.At(post.At)
		if to.Short {
			letter = inc.View().ShortLetter(post.Message, at)
			return nil
		}
		letter = inc.View().Letter(post.Topic, post.Message, at, d.listLink(post, to.Address))
		if post.Topic == message.Confirmation || post.Topic == message.Briefing {
			printed := export.Post{Topic: post.Topic, At: at, Message: letter.Message}
			letter.Attachment, err = inc.Letterhead().PrintPost(printed)
		}
		return err
	})
	return letter, err
}

// listLink returns where an address can answer a post, if it asks for an answer and the board is on.
func (d *Desk) listLink(post storage.Post, to incident.Address) report.Link {
	if d.config.BoardURL == "" || post.Topic != message.Confirmation || len(post.Message.Buttons) == 0 {
		return report.Link{}
	}
	expires := post.At.Add(listLinkLife)
	pass := boardlink.ListPass{Chain: post.Incident.Chain(), Post: post.ID, Address: to, Expires: expires}
	return report.Link{URL: d.config.BoardURL + "/board/list/" + pass.Token(d.store.Site().Secret), Expires: expires}
}

// MailedList returns the confirmation list that a mailed link is for, or fails with ErrBadLink.
func (d *Desk) MailedList(ctx context.Context, token string) (mailed report.MailedList, err error) {
	pass, ok := boardlink.ReadList(d.store.Site().Secret, token, d.now())
	if !ok {
		return mailed, ErrBadLink
	}
	err = d.Glance(ctx, Actor{}, func(s *Session) error {
		inc, err := s.open(ctx, pass.Chain)
		if err != nil {
			return err
		}
		if _, isMailed := inc.Header().Mailing(incident.Confirmations, pass.Address); !isMailed {
			return ErrBadLink
		}
		post, err := inc.book.PostByID(ctx, pass.Post)
		if err != nil {
			return err
		}
		live, err := inc.Live(ctx)
		mailed = inc.View().MailedList(post.Message, pass.Address, live)
		return err
	})
	return mailed, err
}

// ReportUnmailed tells an incident's supervisor, now and then, that letters are not reaching an address.
// If they are not refused but only late, it tells of all addresses at once.
func (d *Desk) ReportUnmailed(ctx context.Context, chain logbook.Chain, trouble report.MailTrouble) error {
	return d.Do(ctx, theBot, func(s *Session) error {
		inc, err := s.open(ctx, chain)
		if err != nil {
			return err
		}
		dead := chat.Channel{Platform: chat.Mail, ID: string(trouble.Refused)}
		if news, err := s.tx.MarkDead(ctx, chain, dead); err != nil || !news {
			return err
		}
		return inc.tellSupervisor(ctx, inc.View().MailNotice(trouble))
	})
}
