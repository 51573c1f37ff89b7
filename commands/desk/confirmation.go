package desk

import (
	"context"
	"maps"
	"slices"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/storage"
)

// Confirmation returns the confirmation list as it stands.
func (inc *Incident) Confirmation(ctx context.Context) (message.Message, error) {
	return inc.confirmation(ctx, false)
}

func (inc *Incident) confirmation(ctx context.Context, scheduled bool) (message.Message, error) {
	live, err := inc.Live(ctx)
	if err != nil {
		return message.Message{}, err
	}
	bg, err := inc.background(ctx, message.Confirmation, inc.session.tx.Now, live)
	bg.Sum = scheduled
	return inc.View().Confirmation(live, bg), err
}

// confirmationPost returns the list as it is posted. One that asks for nothing notifies nobody.
func (inc *Incident) confirmationPost(ctx context.Context) (storage.Post, error) {
	m, err := inc.confirmation(ctx, true)
	if err == nil && len(m.Sections) > 0 {
		m.Mentions, err = inc.listReaders(ctx)
	}
	return storage.Post{Message: m, Reported: inc.View().Reported(m, report.ConfirmationSections...)}, err
}

var confirmations = logbook.Incident.Of("confirmations")

// repeatedWithin is how soon an acknowledgement that names no list must follow another to be the same one.
const repeatedWithin = 2 * time.Minute

// AcknowledgeList logs that the person has seen the list made at a time or, with none, the last one posted.
func (inc *Incident) AcknowledgeList(ctx context.Context, made miltime.Time) (report.Outcome, error) {
	if made.IsZero() {
		last, err := inc.book.LastPost(ctx, message.Confirmation, inc.session.tx.Now)
		if err != nil {
			return report.Outcome{}, err
		}
		made = miltime.At(last.At)
	}
	earlier, err := inc.book.Entries(ctx, confirmations)
	if err != nil {
		return report.Outcome{}, err
	}
	s := inc.session
	outcome := inc.View().ListAcknowledged(made, s.Person.Name)
	e := s.entry(logbook.Confirm, outcome.Entry)
	i := slices.IndexFunc(earlier, func(old logbook.Entry) bool {
		sameList := old.Text == e.Text && (!made.IsZero() || s.tx.Now.Sub(old.RecordedAt) < repeatedWithin)
		return sameList && old.Actor.ID == e.Actor.ID
	})
	if i >= 0 && e.Note == "" {
		return inc.View().ListAlreadyAcknowledged(miltime.At(earlier[i].At)), nil
	}
	e.Subject = confirmations
	inc.book.Append(e)
	return outcome, inc.showOnList(ctx, made, inc.View().AcknowledgedBy(s.Person))
}

// showOnList adds what was said to the list that stood in the supply unit's channel at a time.
func (inc *Incident) showOnList(ctx context.Context, at miltime.Time, said message.Row) error {
	post, err := inc.book.LastPost(ctx, message.Confirmation, at.Add(time.Minute).Std())
	if err == nil && post.ID != 0 {
		post.Message = inc.View().Heard(post.Message, said)
		inc.book.Revise(post)
	}
	return err
}

// Answer logs what the supply unit wants done about some requests, and gives it to their desks to do.
func (rs Requests) Answer(ctx context.Context, verdict order.Verdict, instead string) (report.Outcome, error) {
	inc := rs.Incident
	var answered []*order.Request
	outcome, err := rs.each(ctx, logbook.Answer, func(c *change, before *order.Request) error {
		err := c.request.TakeAnswer(verdict, instead, c.act.Stamp)
		c.text = report.TeamAnswered(c.request.Answer)
		if c.request.Answer != before.Answer {
			answered = append(answered, c.request)
		}
		return err
	})
	outcome.Requests = nil // what they owe is not the supply unit's concern
	if err != nil {
		return outcome, err
	}
	if len(answered) == 0 && inc.session.Occasion.Note == "" {
		return report.AlreadyAnswered(rs.Named), nil
	}
	if len(answered) == 0 {
		return outcome, nil
	}
	outcome.Next = report.DeskIsTold
	if err := inc.tellDesks(ctx, answered); err != nil {
		return outcome, err
	}
	return outcome, inc.showOnList(ctx, inc.View().Now, inc.View().AnswerRow(answered))
}

// tellDesks posts answers to the desks, and mentions those who have something to do about them.
func (inc *Incident) tellDesks(ctx context.Context, answered []*order.Request) error {
	byChannels := map[channels][]*order.Request{}
	for _, r := range answered {
		to := inc.channelsFor(deskPurpose(r))
		byChannels[to] = append(byChannels[to], r)
	}
	for _, to := range slices.Sorted(maps.Keys(byChannels)) {
		requests := byChannels[to]
		m := inc.View().AnswerNotice(requests, inc.session.Occasion.Note)
		var err error
		if m.Mentions, _, err = inc.whoWorks(ctx, list.Filter(requests, (*order.Request).AnswerWaits)); err != nil {
			return err
		}
		inc.postNotice(deskPurpose(requests[0]), m)
	}
	return nil
}
