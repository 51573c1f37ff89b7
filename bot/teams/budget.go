package teams

import (
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"dispatchbot/bot"
)

// budget keeps one conversation's calls within the limits of Teams: 7 in a second, 8 in two, 60 in thirty
// and 1,800 in an hour. In any stretch of time, a bucket allows what it holds and what it gains.
type budget struct {
	mu            sync.Mutex
	burst, hourly *rate.Limiter
}

const (
	burstSize  = 4
	burstRate  = 1.8 // a second
	hourlySize = 240
	hourlyRate = float64(1800-hourlySize) / 3600

	// Cards leave this much of each for alerts and answers.
	burstReserve  = 1
	hourlyReserve = 60
)

// newBudget returns a full budget, in which a second lasts as long as it is told.
func newBudget(second time.Duration) *budget {
	perSecond := func(n float64) rate.Limit { return rate.Limit(n / second.Seconds()) }
	return &budget{
		burst:  rate.NewLimiter(perSecond(burstRate), burstSize),
		hourly: rate.NewLimiter(perSecond(hourlyRate), hourlySize),
	}
}

// spend takes one call from the budget, or else returns how long to wait for it.
func (b *budget) spend(now time.Time, canWait bool) time.Duration {
	b.mu.Lock()
	defer b.mu.Unlock()
	lack := func(bucket *rate.Limiter, reserve float64) time.Duration {
		if !canWait {
			reserve = 0
		}
		seconds := (1 + reserve - bucket.TokensAt(now)) / float64(bucket.Limit())
		return time.Duration(math.Ceil(seconds * float64(time.Second)))
	}
	if wait := max(lack(b.burst, burstReserve), lack(b.hourly, hourlyReserve)); wait > 0 {
		return wait
	}
	b.burst.AllowN(now, 1)
	b.hourly.AllowN(now, 1)
	return 0
}

// paced makes a call that counts against a conversation's limits, unless it must wait for them.
func (a *Adapter) paced(ctx context.Context, p place, canWait bool, r request) error {
	if err := a.gate.Check(p.conversation, canWait); err != nil {
		return err
	}
	stored, _ := a.budgets.LoadOrStore(p.conversation, newBudget(a.bot.Timing.CardPace))
	if b, ok := stored.(*budget); ok {
		if wait := b.spend(time.Now(), canWait); wait > 0 {
			return &bot.CallError{Kind: bot.RateLimited, Cause: "pacing", Wait: wait}
		}
	}
	err := a.call(ctx, a.connector, r)
	if failure, ok := errors.AsType[*bot.CallError](err); ok && failure.Kind == bot.RateLimited {
		return a.gate.Hold(p.conversation, failure.Wait)
	}
	return err
}
