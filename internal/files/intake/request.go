package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Request returns the request that a row describes, as someone imports it.
func (r *Row) Request(times miltime.Reader, by order.Stamp) (*order.Request, error) {
	details, err := r.readDetails(times)
	if err != nil {
		return nil, err
	}
	out := &order.Request{
		Number:         r.Number,
		Status:         r.Status,
		Details:        details,
		Asked:          by,
		FromFile:       true,
		Mirrored:       r.Record,
		FillRelayed:    r.Relayed,
		ReleaseRelayed: r.Relayed && r.Status.Gone(),
	}
	if err := r.readTimes(out, times); err != nil {
		return nil, err
	}
	out.Doubts = r.Doubts
	if r.Record && r.Status.WasFilled() {
		out.Imported = order.Filled
		if r.Status == order.Released {
			out.Imported = order.Released
		}
	}
	if out.Quantity == (order.Quantity{Count: 1}) {
		out.Quantity = order.Quantity{}
	}
	if r.Status == order.Placed {
		r.Office = cmp.Or(r.Office, order.UnnamedOffice)
	}
	if r.Status == order.UTF {
		out.UTFBy = cmp.Or(out.UTFBy, r.Office, order.UnnamedOffice)
	}
	placed, err := r.readTime(r.Placed, times)
	if err != nil {
		return nil, err
	}
	if r.Office != "" {
		out.Placements = []order.Placement{{Office: r.Office, At: cmp.Or(placed, out.Asked.At)}}
	}
	incident, request := words.Last(r.Origin)
	if n, err := order.ParseNumber(request); err == nil {
		out.Origin = order.Ref{Incident: incident, Request: n}
	}
	return out, nil
}

// readDetails reads the row's values. For a system of record a value that cannot be
// read is kept as a doubt; for any other file it is refused, by row and column.
func (r *Row) readDetails(times miltime.Reader) (order.Details, error) {
	typed := make(order.Typed, len(r.values))
	for _, v := range r.values {
		typed[v.field] = v.Text
	}
	for {
		blank := order.Request{Asked: order.Stamp{At: times.Start()}}
		details, err := blank.Read(typed, times)
		refused, ok := refusal.As(err)
		if !ok {
			return details, err
		}
		i := slices.IndexFunc(r.values, func(v value) bool { return v.field.Name == refused.Key })
		if i < 0 || typed[r.values[i].field] == "" {
			return details, refusal.In(words.Capital(r.Place), err)
		}
		_, cause, _ := strings.Cut(refused.Reason, ": ")
		if err := r.doubtOrRefuse(r.values[i].Cell, cause); err != nil {
			return details, err
		}
		delete(typed, r.values[i].field)
	}
}

// readTimes gives a request the times at which the row says that it was asked for, filled, arrived and ended.
func (r *Row) readTimes(request *order.Request, times miltime.Reader) error {
	asked, err := r.readTime(r.Asked, times)
	if err != nil {
		return err
	}
	request.Asked.At = cmp.Or(asked, request.Asked.At)
	request.FilledAt, err = r.readTime(r.Filled, times)
	if err != nil {
		return err
	}
	request.ArrivedAt, err = r.readTime(r.Arrived, times)
	if err != nil {
		return err
	}
	ended, err := r.readTime(r.Ended, times)
	if err != nil {
		return err
	}
	if r.Status.Gone() || r.Status.In(order.Cancelled, order.Killed) {
		request.EndedAt = ended
	}
	return nil
}

// readTime reads a cell that says when something happened. It may be empty, or a date alone, which gives no time.
func (r *Row) readTime(cell Cell, times miltime.Reader) (miltime.Time, error) {
	if cell.Text == "" {
		return miltime.Time{}, nil
	}
	if _, err := miltime.ParseDate(cell.Text, times.Now); err == nil {
		return miltime.Time{}, nil
	}
	t, err := times.Read(cell.Text, miltime.Past)
	if err != nil {
		return t, r.doubtOrRefuse(cell, err.Error())
	}
	return t, nil
}

// doubtOrRefuse notes a cell that cannot be read if the row is from a system of record, and otherwise refuses it.
func (r *Row) doubtOrRefuse(cell Cell, cause string) error {
	if !r.Record {
		return r.refuse(cell, cause)
	}
	r.Doubts = append(r.Doubts, fmt.Sprintf("%s is %s, which cannot be read", cell.Column, words.Quote(cell.Text)))
	return nil
}

func (r *Row) refuse(cell Cell, cause string) error {
	return refusal.New("%s, column %s: %s", words.Capital(r.Place), words.Quote(cell.Column), cause)
}
