package standin

import (
	"time"

	"dispatchbot/bot"
	"dispatchbot/storage"
)

// Timing returns the timing for a bot on a stand-in, which has nothing to gain by resting.
// The waits that decide what a person sees stay as they are, so that a slow machine changes no outcome.
func Timing() bot.Timing {
	const soon = 20 * time.Millisecond
	t := bot.DefaultTiming()
	t.Patience = patience // so that a busy machine changes no answer; a test of slowness sets its own
	t.Opening = patience
	t.Rechecks = append([]time.Duration{5 * soon}, t.Rechecks...)
	t.Restart = soon
	t.LastAnswer = soon
	t.SchedulerPass = soon
	t.SchedulerRetry = 5 * soon
	t.BackfillRetry = 10 * soon
	t.ClusterCheck = 25 * soon // each look is a new connection, which is costly
	t.FolderLook = soon
	t.CardPace = time.Microsecond
	t.MoreCards = time.Millisecond
	t.HeldCards = 5 * soon
	t.FailedCards = soon
	t.HeldPost = 5 * soon
	t.Jobs = storage.DeliverOptions{Poll: 2 * soon, Cooldown: soon, FirstRetry: soon}
	return t
}
