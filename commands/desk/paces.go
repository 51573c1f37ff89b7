package desk

import (
	"context"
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

// background returns what a post is set against: the last on its topic that was made by a time,
// and how the kinds that are at risk have fared.
func (inc *Incident) background(
	ctx context.Context, topic message.Topic, by time.Time, live []*order.Request,
) (report.Background, error) {
	last, err := inc.book.LastPost(ctx, topic, by)
	if err != nil {
		return report.Background{}, err
	}
	v := inc.View()
	paces, err := inc.paces(ctx, list.Filter(live, func(r *order.Request) bool {
		return r.Status.Pending() && v.Policy.AtRisk(r, v.Now)
	}))
	return report.Background{Last: last.Reported, LastAt: miltime.At(last.At), Paces: paces}, err
}

// recentRequests is how many of a letter's latest requests a pace rests on.
const recentRequests = 300

// paces returns how each kind has lately fared, under the letters of some requests.
func (inc *Incident) paces(ctx context.Context, of []*order.Request) (map[order.Kind]order.Pace, error) {
	var recent []*order.Request
	for _, letter := range order.Letters {
		if !slices.ContainsFunc(of, func(r *order.Request) bool { return r.Number.Letter() == letter }) {
			continue
		}
		latest, err := inc.book.Latest(ctx, letter, recentRequests)
		if err != nil {
			return nil, err
		}
		recent = append(recent, latest...)
	}
	entries, err := inc.book.EntriesOf(ctx, storage.SubjectsOf(recent...), logbook.UTF, logbook.Undo)
	reversed := logbook.Reversed(entries)
	everUTF := map[order.Number]bool{}
	for _, e := range entries {
		if n, _ := order.ParseNumber(e.Request()); e.Action == logbook.UTF && reversed[e.Seq] == "" {
			everUTF[n] = true
		}
	}
	return order.Paces(recent, everUTF), err
}
