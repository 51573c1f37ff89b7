package desk

import (
	"context"
	"errors"

	"dispatchbot/commands/report"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/storage"
)

// Common is a thread that is not one request's own.
type Common struct {
	Topic    message.Topic // of the post that it is under, or message.Card for an order's
	Requests order.Numbers // that a reply is about if it names none
}

// CommonThread says what a thread under a post, or under an order's card, is about.
func (inc *Incident) CommonThread(ctx context.Context, thread storage.Thread) (Common, error) {
	if thread.Post == 0 {
		return inc.orderThread(ctx, thread.Request)
	}
	post, err := inc.book.PostByID(ctx, thread.Post)
	common := Common{Topic: post.Topic, Requests: post.Message.Named()}
	for _, s := range post.Message.Sections {
		if s.ID == report.SectionOverdue { // and not what has been dealt with since
			common.Requests = s.Named().Sorted()
		}
	}
	return common, err
}

func (inc *Incident) orderThread(ctx context.Context, card string) (Common, error) {
	span, err := order.ParseRange(card)
	if err != nil {
		return Common{}, err
	}
	requests, err := inc.book.Order(ctx, span)
	if errors.Is(err, storage.ErrNotFound) {
		return Common{}, refusal.New("%s were not ordered together, so they have no thread in common.", span)
	}
	if sharing := sharingCard(requests); len(sharing) > 0 {
		requests = sharing
	}
	return Common{Topic: message.Card, Requests: order.NumbersOf(requests)}, err
}

// Known returns those of some requests that the incident has.
func (inc *Incident) Known(ctx context.Context, numbers order.Numbers) ([]*order.Request, error) {
	err := inc.book.Fetch(ctx, numbers...)
	var known []*order.Request
	for _, n := range numbers {
		if r, ok := inc.book.Request(n); ok {
			known = append(known, r)
		}
	}
	return known, err
}
