package desk

import (
	"cmp"
	"context"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// NumberKey is the key of a refusal that is about the number of a new request.
const NumberKey = "number"

// Wanted is an order for one or more requests that are alike.
type Wanted struct {
	Count   int
	Letter  order.Letter
	Numbers order.Numbers // in place of those two, if someone else has numbered them
	Details order.Details
}

// Order makes new requests.
func (inc *Incident) Order(ctx context.Context, w Wanted) (report.Outcome, error) {
	if w.Numbers == nil && inc.Header().Numbering == incident.ByIROC {
		return report.Outcome{}, refusal.At(NumberKey,
			refusal.New("IROC numbers this incident's requests. Give the number that it has there."))
	}
	numbers, err := inc.numbersFor(ctx, w)
	if err != nil {
		return report.Outcome{}, err
	}
	headerOwed := len(inc.Header().Owed())
	var made []*order.Request
	err = inc.changeRequests(ctx, func(b *batch) error {
		for _, n := range numbers {
			r := inc.newRequest(n, w.Details)
			r.JoinOrder(numbers)
			made = append(made, r)
			if err := b.create(ctx, change{request: r, action: logbook.New, text: inc.View().Asked(r)}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return report.Outcome{}, err
	}
	if len(made) > 1 && numbers[0].Letter() == order.Supply && w.Details.Quantity.Count == 0 {
		inc.session.Warn(report.WarnSeparateSupplies(len(made)))
	}
	outcome := inc.View().Ordered(made)
	if len(inc.Header().Owed()) > headerOwed {
		outcome.Next = inc.View().HeaderOwed()
	}
	return outcome, nil
}

func (inc *Incident) numbersFor(ctx context.Context, w Wanted) (order.Numbers, error) {
	if w.Numbers == nil {
		return inc.book.NextNumbers(ctx, w.Letter, w.Count)
	}
	return w.Numbers, inc.book.Fetch(ctx, w.Numbers...)
}

// newRequest returns a request with what it takes from the header and from who asks.
func (inc *Incident) newRequest(n order.Number, details order.Details) *order.Request {
	s := inc.session
	r := &order.Request{Number: n, Status: order.Open, Asked: s.stamp(), Details: details}
	r.Deliver = inc.deliveryPoint(r.Deliver)
	if s.Role.OnTeam() {
		r.From = cmp.Or(r.From, s.Person.Name+"/"+strings.ToUpper(string(s.Role)))
	}
	if inc.Header().Approval.Covers(s.Role) {
		r.Status = order.Proposed
	}
	return r
}

// create saves a new request, unless its number is taken.
func (b *batch) create(ctx context.Context, c change) error {
	n := c.request.Number
	if taken, ok := b.book.Request(n); ok {
		return refusal.At(NumberKey, refusal.New(
			"%s is taken: %s asked for %s at %s. A number is never used twice; leave it out to take the next.",
			n, taken.Asked.By.Name, words.Quote(taken.Description), taken.Asked.At.Show(b.zone())))
	}
	b.session.concerns(n)
	_, err := b.save(ctx, c)
	return err
}

// TakeIn records requests that IROC made, of which only the numbers are known. It passes over any that the desk has.
func (inc *Incident) TakeIn(ctx context.Context, numbers order.Numbers) (report.Outcome, error) {
	var taken order.Numbers
	err := inc.changeRequests(ctx, func(b *batch) error {
		for _, n := range numbers {
			if _, held := inc.book.Request(n); held {
				continue
			}
			if !n.IsRoot() {
				return refusal.New("A subordinate is added to its parent. Type /order %s add NAME number: %d.",
					n.Parent(), n.Last())
			}
			r := &order.Request{Number: n, Status: order.Open, Asked: inc.session.stamp(), TakenIn: true}
			r.JoinOrder(numbers)
			if err := b.create(ctx, change{request: r, action: logbook.New, text: report.TakenInEntry}); err != nil {
				return err
			}
			taken = append(taken, n)
		}
		return nil
	})
	return report.TakenIn(numbers, taken), err
}

// Reorder asks again, under new numbers, for what was not had.
func (rs Requests) Reorder(ctx context.Context) (report.Outcome, error) {
	if err := rs.cancelUnfilled(ctx); err != nil {
		return report.Outcome{}, err
	}
	var made []*order.Request
	err := rs.Incident.changeRequests(ctx, func(b *batch) error {
		for _, letter := range order.Letters {
			old := list.Filter(rs.Named, func(r *order.Request) bool { return r.Number.Letter() == letter })
			if len(old) == 0 {
				continue
			}
			numbers, err := b.book.NextNumbers(ctx, letter, len(old))
			if err != nil {
				return err
			}
			for i, r := range old {
				again, err := b.reorder(ctx, r, rs.Details[r.Number], numbers[i], numbers)
				if err != nil {
					return err
				}
				made = append(made, again)
			}
		}
		return nil
	})
	if err != nil {
		return report.Outcome{}, err
	}
	return rs.Incident.View().Reordered(made), nil
}

// cancelUnfilled cancels those that are UTF, so that one need is never on two live requests.
func (rs Requests) cancelUnfilled(ctx context.Context) error {
	rs.Named = list.Filter(rs.Named, func(r *order.Request) bool { return r.Status == order.UTF })
	if len(rs.Named) == 0 {
		return nil
	}
	rs.Details = map[order.Number]order.Details{}
	for _, r := range rs.Named {
		rs.Details[r.Number] = order.Details{CancelledBy: "expanded dispatch", CancelReason: "UTF, and reordered"}
	}
	_, err := rs.Take(ctx, order.Cancel)
	return err
}

// reorder asks again for one request, under one of the numbers of a new order.
func (b *batch) reorder(
	ctx context.Context, old *order.Request, details order.Details, n order.Number, together order.Numbers,
) (*order.Request, error) {
	log, err := b.Log(ctx, old)
	if err != nil {
		return nil, err
	}
	ending, _ := logbook.LastToSet(log, order.StatusKey)
	wasProposed := order.Status(ending.Was.Text(order.StatusKey)) == order.Proposed
	propose := wasProposed || b.Header().Approval == incident.ApproveAll
	again, err := old.Reorder(n, details.Needed, b.session.stamp(), propose)
	if err != nil {
		return nil, err
	}
	again.JoinOrder(together)
	if err := b.create(ctx, change{request: again, action: logbook.New, text: b.View().AskedAgain(again)}); err != nil {
		return nil, err
	}
	c := change{request: old, action: logbook.Reorder, text: report.ReorderedAs(old), together: again.SharesCard}
	_, err = b.save(ctx, c)
	return again, err
}

// AddMember adds a member to a request's roster, under a number or, with none, the next.
func (inc *Incident) AddMember(
	ctx context.Context, parent *order.Request, n order.Number, details order.Details,
) (report.Outcome, error) {
	if n.IsZero() {
		var err error
		if n, err = inc.nextMember(parent); err != nil {
			return report.Outcome{}, err
		}
	}
	member, err := parent.NewMember(n, details, inc.session.stamp())
	if err != nil {
		return report.Outcome{}, err
	}
	outcome := inc.View().Added(n, details)
	return outcome, inc.changeRequests(ctx, func(b *batch) error {
		return b.create(ctx, change{request: member, action: logbook.Add, text: outcome.Entry})
	})
}

func (inc *Incident) nextMember(parent *order.Request) (order.Number, error) {
	last := 0
	for _, member := range inc.Members(parent) {
		if member.Number.Parent() == parent.Number {
			last = member.Number.Last()
		}
	}
	return parent.Number.Child(last + 1)
}
