package main

import (
	"context"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/console"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/words"
)

// meter shows on one line of a terminal that long work is going on, and how far it has got. Elsewhere it is silent.
type meter struct {
	unit        string
	done, total atomic.Int64
	stop        func() // clears the line. It may be called again
}

// meterPace is how long work goes on before it is shown, and how often the line is redrawn.
const meterPace = 500 * time.Millisecond

func (a *app) startMeter(doing, unit string) *meter {
	if _, onTerminal := console.Terminal(a.stderr); !onTerminal {
		return &meter{stop: func() {}}
	}
	return startMeter(a.stderr, doing, unit)
}

func startMeter(out io.Writer, doing, unit string) *meter {
	m := &meter{unit: unit}
	start := time.Now()
	ctx, cancel := context.WithCancel(context.Background())
	var drawing sync.WaitGroup
	drawing.Go(func() {
		var width int
		for bot.Pause(ctx, meterPace) {
			line := words.Join(", ", doing, m.String(), time.Since(start).Round(time.Second).String())
			width = max(width, len(line))
			_, _ = fmt.Fprintf(out, "\r%-*s", width, line)
		}
		if width > 0 {
			_, _ = fmt.Fprintf(out, "\r%*s\r", width, "")
		}
	})
	m.stop = func() {
		cancel()
		drawing.Wait()
	}
	return m
}

func (m *meter) String() string {
	switch done, total := m.done.Load(), m.total.Load(); {
	case m.unit == bytesUnit:
		return fmt.Sprintf("%.1f MB", float64(done)/1e6)
	case total > 0:
		return fmt.Sprintf("%d of %d %s", done, total, m.unit)
	case done > 0:
		return fmt.Sprint(done, " ", m.unit)
	}
	return ""
}

const bytesUnit = "bytes"

func (m *meter) set(done, total int) {
	m.done.Store(int64(done))
	m.total.Store(int64(total))
}

// Write counts bytes.
func (m *meter) Write(p []byte) (int, error) {
	m.done.Add(int64(len(p)))
	return len(p), nil
}

// counting returns seen, counting the entries that it is given.
func (m *meter) counting(seen func(logbook.Head)) func(logbook.Head) {
	return func(head logbook.Head) {
		m.done.Add(1)
		seen(head)
	}
}
