package desk

import (
	"context"
	"slices"

	"dispatchbot/internal/aids"
	"dispatchbot/internal/files/export"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/storage"
)

// Letterhead returns a record that holds only what heads and ends each printed page.
func (inc *Incident) Letterhead() export.Record {
	v := inc.View()
	return export.Record{Incident: v.Incident, Policy: v.Policy, Head: inc.Head(), Made: v.Now}
}

// Record returns everything about the incident. What is private is withheld unless a supervisor asks for it.
func (inc *Incident) Record(ctx context.Context, private bool) (export.Record, error) {
	s := inc.session
	if private {
		if err := s.Require(staff.Supervise, "export what is private"); err != nil {
			return export.Record{}, err
		}
		if err := s.CheckAlone(); err != nil {
			return export.Record{}, err
		}
	}
	r, err := inc.wholeRecord(ctx)
	if !private {
		r = r.Withheld()
	}
	return r, err
}

func (inc *Incident) wholeRecord(ctx context.Context) (export.Record, error) {
	tx := inc.session.tx
	r := inc.Letterhead()
	err := tx.TakeTime(ctx)
	if err != nil {
		return r, err
	}
	if r.Requests, r.Log, err = inc.book.Archive(ctx); err != nil {
		return r, err
	}
	if r.FollowUps, err = inc.followUps(ctx); err != nil {
		return r, err
	}
	if r.Contacts, err = storage.List[incident.Contact](ctx, tx, inc.Chain(), logbook.Contact); err != nil {
		return r, err
	}
	if r.Forms, err = storage.List[aids.Filled](ctx, tx, inc.Chain(), logbook.Form); err != nil {
		return r, err
	}
	if r.Ratings, err = inc.allRatings(ctx); err != nil {
		return r, err
	}
	handoffs, err := inc.session.Office().Handoffs(ctx)
	if err != nil {
		return r, err
	}
	r.Handoffs = list.Filter(handoffs, func(h staff.Handoff) bool {
		isOthers := func(chain string) bool { return !inc.session.owns(logbook.Chain(chain)) }
		return slices.Contains(h.Incidents, string(inc.Chain())) && !slices.ContainsFunc(h.Incidents, isOthers)
	})
	posts, err := inc.book.Posts(ctx, message.Briefing, message.Confirmation)
	for _, post := range posts {
		r.Posts = append(r.Posts, export.Post{Topic: post.Topic, At: miltime.At(post.At), Message: post.Message})
	}
	return r, err
}

// Selection is some of an incident's requests: a letter's, or those with certain numbers.
type Selection struct {
	Letter  order.Letter
	Numbers order.Numbers
}

// Narrow returns the part of a record that is about some requests, and refuses those that there are not.
func (inc *Incident) Narrow(ctx context.Context, r export.Record, only Selection) (export.Record, error) {
	if _, err := inc.Named(ctx, only.Numbers, 0); err != nil {
		return r, err
	}
	r = r.Only(func(n order.Number) bool { return n.Letter() == only.Letter || slices.Contains(only.Numbers, n) })
	if len(r.Requests) == 0 {
		return r, refusal.New("%s has no %s requests.", inc.Header().Name, only.Letter.Desk())
	}
	return r, nil
}
