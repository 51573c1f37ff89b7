package desk

import (
	"context"
	"slices"
	"strings"

	"dispatchbot/commands/report"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Live returns the requests that are unfinished, owe something, are on their way, or are waited for.
func (inc *Incident) Live(ctx context.Context) ([]*order.Request, error) {
	live, err := inc.book.Live(ctx, inc.policy().TrackArrivals)
	if err != nil {
		return nil, err
	}
	var orphans order.Numbers // whether a member is listed depends on its parent
	for _, r := range live {
		if _, ok := inc.book.Request(r.Number.Parent()); !ok && !r.Independent() {
			orphans = append(orphans, r.Number)
		}
	}
	return live, inc.book.Fetch(ctx, orphans...)
}

// InBinder returns the requests that a binder is drawn from.
func (inc *Incident) InBinder(ctx context.Context, binder report.Binder) ([]*order.Request, error) {
	return inc.book.WithStatus(ctx, binder.Statuses...)
}

// Search finds the words of a text, in any order, in the requests and the log.
// It searches what is private only for someone who may see it.
func (inc *Incident) Search(ctx context.Context, text string) (report.Found, error) {
	found := report.Found{Text: text}
	var terms []string
	for term := range strings.FieldsSeq(words.Plain(text)) {
		if len(words.Terms(term)) > 0 {
			terms = append(terms, strings.Trim(term, `,.;?!"“”`))
		}
	}
	if len(terms) == 0 {
		return found, nil
	}
	entries, err := inc.book.Search(ctx, terms, inc.session.SeesPrivate())
	if err != nil {
		return found, err
	}
	all, err := inc.book.All(ctx)
	if err != nil {
		return found, err
	}
	if !inc.session.SeesCells() { // or a hidden number could be guessed digit by digit
		entries = list.Filter(entries, func(e logbook.Entry) bool {
			e = e.WithoutCells()
			return holdsAll(words.Join(" ", e.Text, e.Note, e.With), terms)
		})
	}
	inLog := map[string]bool{}
	for _, e := range entries {
		inLog[e.Request()] = true
	}
	v := inc.View()
	found.Requests = list.Filter(all, func(r *order.Request) bool {
		return inLog[r.Number.String()] || holdsAll(r.Number.String()+" "+v.Values(r), terms)
	})
	// An action's words repeat the request's values, so only people's own are shown.
	found.Entries = list.Filter(entries, func(e logbook.Entry) bool { return e.Action.Remark() || e.Note != "" })
	if len(found.Entries) > 0 {
		found.Strikes, err = inc.book.Since(ctx, 0, logbook.Strike)
	}
	return found, err
}

func holdsAll(text string, terms []string) bool {
	text = words.Plain(text)
	return !slices.ContainsFunc(terms, func(term string) bool { return !strings.Contains(text, term) })
}

// DeskLog returns the desk log on a topic or, with none, whole; and the strikes that may bear on it.
func (inc *Incident) DeskLog(ctx context.Context, topic logbook.Topic) (entries, strikes []logbook.Entry, err error) {
	all, err := inc.book.Since(ctx, 0,
		logbook.Log, logbook.Injury, logbook.Emergency, logbook.Resolve,
		logbook.Confirm, logbook.SetMail, logbook.Strike)
	for _, e := range all {
		resolution := e.Action == logbook.Resolve && topic == logbook.TopicFollowUp
		if e.Action == logbook.Strike {
			strikes = append(strikes, e)
		} else if topic == "" || e.Topic == topic || resolution {
			entries = append(entries, e)
		}
	}
	return entries, strikes, err
}

// InPlay returns the requests that are unfinished, owe something or have a resource assigned. They must not be altered.
func (inc *Incident) InPlay(ctx context.Context) ([]*order.Request, error) {
	return inc.book.InPlay(ctx)
}

// LastSerial returns the highest serial that a letter has, or 0.
func (inc *Incident) LastSerial(ctx context.Context, letter order.Letter) (int, error) {
	latest, err := inc.book.Latest(ctx, letter, 1)
	if len(latest) == 0 {
		return 0, err
	}
	return latest[0].Number.Serial(), err
}
