package main

import (
	"errors"
	"log/slog"
	"strings"
	"testing"
	"time"

	"dispatchbot/internal/testkit"
)

func TestARepeatedWarningIsLoggedOnceAMinuteAndCounted(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	limiter := limitRepeats(slog.NewTextHandler(&out, nil))
	logAt := func(second int, handler slog.Handler, level slog.Level, message string, args ...any) {
		record := slog.NewRecord(time.Date(2026, 7, 14, 8, 0, second, 0, time.UTC), level, message, 0)
		record.Add(args...)
		testkit.Must(t, handler.Handle(t.Context(), record))
	}
	for second := range 70 {
		logAt(second, limiter, slog.LevelWarn, "retry", "error", errors.New("refused"))
	}
	logAt(70, limiter, slog.LevelWarn, "retry", "error", errors.New("full"))
	for _, queue := range []string{"posts", "cards", "cards"} {
		logAt(190, limiter.WithAttrs([]slog.Attr{slog.String("queue", queue)}), slog.LevelError, "stopped")
	}
	logAt(191, limiter, slog.LevelInfo, "connected")
	logAt(191, limiter, slog.LevelInfo, "connected")
	testkit.Must(t, limiter.flush())

	const want = `00:00.000Z level=WARN msg=retry error=refused
01:00.000Z level=WARN msg=retry error=refused left_out=59
01:10.000Z level=WARN msg=retry error=full
01:09.000Z level=WARN msg=retry error=refused left_out=9
03:10.000Z level=ERROR msg=stopped queue=posts
03:10.000Z level=ERROR msg=stopped queue=cards
03:11.000Z level=INFO msg=connected
03:11.000Z level=INFO msg=connected
03:10.000Z level=ERROR msg=stopped queue=cards left_out=1
`
	if got := strings.ReplaceAll(out.String(), "time=2026-07-14T08:", ""); got != want {
		t.Errorf("the log is\n%s", got)
	}
}
