package commands

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/internal/aids"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

// ratingSubject is only a number, because a subject is never withheld.
func ratingSubject(number int) logbook.Subject { return logbook.Rating.Of(strconv.Itoa(number)) }

// openRating finds this person's rating of another, or the place for one.
func (c *call) openRating(ctx context.Context, about string) (d draftForm, err error) {
	if err := cmp.Or(c.require(staff.Dispatch, "rate someone"), c.checkPrivate()); err != nil || about == "" {
		return d, err
	}
	rated, err := c.person(ctx, about)
	if err != nil {
		return d, err
	}
	if rated.ID == c.in.Person.ID {
		return d, refusal.New("You cannot rate yourself. Name the person whom you supervised.")
	}
	members, err := storage.List[staff.Member](ctx, c.tx, logbook.Office, logbook.Member)
	if err != nil {
		return d, err
	}
	var member staff.Member
	if i := slices.IndexFunc(members, func(m staff.Member) bool { return m.ID == rated.ID }); i >= 0 {
		member = members[i]
	}
	if d.role = c.roleOf(Input{Person: rated}, member); d.role.May(staff.Dispatch) {
		if err := c.require(staff.Supervise, "rate anyone but a recorder"); err != nil {
			return d, err
		}
	}
	all, err := storage.List[aids.Filled](ctx, c.tx, c.book.Chain, logbook.Rating)
	if err != nil {
		return d, err
	}
	number := slices.IndexFunc(all, func(f aids.Filled) bool { return f.Rated.ID == rated.ID && f.Rater.ID == c.in.Person.ID }) + 1
	number = cmp.Or(number, len(all)+1)
	d.subject = ratingSubject(number)
	if d.filled, _, err = storage.Load[aids.Filled](ctx, c.book, d.subject); err == nil && d.filled.Number == 0 {
		*d.filled = aids.Filled{Number: number, About: rated.Name, Rated: rated, Rater: c.in.Person}
	}
	return d, err
}

func (c *call) checkRating(old, filled aids.Filled) error {
	if !old.Acknowledged.IsZero() {
		return refusal.New("%s has acknowledged this rating, so it can no longer be changed.", old.About)
	}
	if position := filled.Answer("position").Text; position != "" && position != string(staff.EDRC) {
		return refusal.At("position", c.require(staff.Supervise, "rate anyone but a recorder"))
	}
	return nil
}

// visibleRatings returns those that the person wrote, those of them that are finished, and for a supervisor all.
func (c *call) visibleRatings(ctx context.Context, about string) ([]aids.Filled, error) {
	if err := c.checkPrivate(); err != nil {
		return nil, err
	}
	all, err := storage.List[aids.Filled](ctx, c.tx, c.book.Chain, logbook.Rating)
	me := c.in.Person.ID
	return slices.DeleteFunc(all, func(f aids.Filled) bool {
		allowed := c.role.May(staff.Supervise) || f.Rater.ID == me || f.Rated.ID == me && f.Finished()
		return !allowed || about != "" && !strings.EqualFold(f.About, strings.TrimPrefix(about, "@"))
	}), err
}

func acknowledgeRating(ctx context.Context, c *call) (m message.Message, err error) {
	ratings, err := c.visibleRatings(ctx, "")
	if err != nil {
		return m, err
	}
	i := slices.IndexFunc(ratings, func(f aids.Filled) bool {
		return f.Rated.ID == c.in.Person.ID && f.Finished() && f.Acknowledged.IsZero()
	})
	if i < 0 {
		return m, refusal.New("No finished rating of you is waiting to be acknowledged. Type /form show rating to see yours.")
	}
	subject := ratingSubject(ratings[i].Number)
	rating, _, err := storage.Load[aids.Filled](ctx, c.book, subject)
	if err != nil {
		return m, err
	}
	rating.Acknowledged = c.stamp()
	e := c.entry("form", "Acknowledged the rating by "+rating.Rater.Name)
	e.Private = true
	storage.Record(c.book, e, subject, rating)
	return c.say("your rating by " + rating.Rater.Name + " is acknowledged"), nil
}
