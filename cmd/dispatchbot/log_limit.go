package main

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"
)

const repeatEvery = time.Minute

// repeatLimiter lets the same warning or error through once a minute, with left_out saying how many
// were dropped since. If the repeats stop, their count comes before a later line, or with flush.
type repeatLimiter struct {
	slog.Handler
	scope  string // the attributes and groups that Handler adds
	recent *recentLines
}

// recentLines is shared by a limiter and those derived from it.
type recentLines struct {
	sync.Mutex
	byText map[string]*recentLine
}

type recentLine struct {
	handler slog.Handler
	written time.Time
	latest  slog.Record // of those left out
	leftOut int
}

func limitRepeats(handler slog.Handler) repeatLimiter {
	return repeatLimiter{Handler: handler, recent: &recentLines{byText: map[string]*recentLine{}}}
}

func (l repeatLimiter) WithAttrs(attrs []slog.Attr) slog.Handler {
	return repeatLimiter{l.Handler.WithAttrs(attrs), fmt.Sprintf("%s%q", l.scope, attrs), l.recent}
}

func (l repeatLimiter) WithGroup(name string) slog.Handler {
	return repeatLimiter{l.Handler.WithGroup(name), fmt.Sprintf("%s%q", l.scope, name), l.recent}
}

func (l repeatLimiter) Handle(ctx context.Context, record slog.Record) error {
	text := l.textOf(record)
	l.recent.Lock()
	defer l.recent.Unlock()
	if line, repeated := l.recent.byText[text]; repeated {
		if record.Time.Sub(line.written) < repeatEvery {
			line.latest = record.Clone()
			line.leftOut++
			return nil
		}
		record = withCount(record, line.leftOut)
		delete(l.recent.byText, text)
	}
	l.recent.forget(ctx, record.Time)
	if record.Level >= slog.LevelWarn {
		l.recent.byText[text] = &recentLine{handler: l.Handler, written: record.Time}
	}
	return l.Handler.Handle(ctx, record)
}

// flush writes the counts that are still owed.
func (l repeatLimiter) flush() error {
	l.recent.Lock()
	defer l.recent.Unlock()
	for _, line := range l.recent.byText {
		line.writeCount(context.Background())
	}
	clear(l.recent.byText)
	return nil
}

func (l repeatLimiter) textOf(record slog.Record) string {
	attrs := slices.Collect(record.Attrs)
	return fmt.Sprintf("%s %s %q %q", l.scope, record.Level, record.Message, attrs)
}

// forget drops the lines that have not come again in the minute after their own.
func (r *recentLines) forget(ctx context.Context, now time.Time) {
	for text, line := range r.byText {
		if now.Sub(line.written) >= 2*repeatEvery {
			line.writeCount(ctx)
			delete(r.byText, text)
		}
	}
}

func (r *recentLine) writeCount(ctx context.Context) {
	if r.leftOut > 0 {
		_ = r.handler.Handle(ctx, withCount(r.latest, r.leftOut)) // there is nowhere to report a failed log
	}
}

func withCount(record slog.Record, leftOut int) slog.Record {
	if leftOut > 0 {
		record = record.Clone()
		record.AddAttrs(slog.Int("left_out", leftOut))
	}
	return record
}
