package bot

import (
	"time"

	"dispatchbot/storage"
)

// Timing is how long the bot waits for things, in real time. Tests shorten it.
type Timing struct {
	// Patience is how long an input waits for its answer before it is acknowledged, to be answered later.
	Patience time.Duration
	// Rechecks are the delays after which a message that was not logged is heard again.
	Rechecks []time.Duration

	Opening    time.Duration // before a library that is opening a connection is given up as stuck
	Restart    time.Duration // before a connection, or the deliveries, start again
	LastAnswer time.Duration // before hanging up, since a library may only have queued the last answer

	SchedulerPass  time.Duration // between passes, unless they are costly
	SchedulerRetry time.Duration // after a pass that failed
	BackfillEvery  time.Duration // between readings of every thread
	BackfillDaily  time.Duration // likewise, where a platform allows one a day
	BackfillRetry  time.Duration // after a reading that failed
	ClusterCheck   time.Duration // between looks at whether the private cluster is running
	HealthCheck    time.Duration // between looks at whether anything can be recorded
	Heartbeat      time.Duration // between calls to the outside monitor
	FolderLook     time.Duration // between looks into the watched folder
	FileQuiet      time.Duration // for which a file must not change, if its end does not prove it whole

	CardPace       time.Duration // between a channel's cards after a burst, where the platform asks for a pace
	MoreCards      time.Duration // between an incident's batches of cards
	HeldCards      time.Duration // when a rate limit or an unusable channel holds some cards up
	FailedCards    time.Duration // when a card could not be drawn
	HeldPost       time.Duration // the most that a post waits, in case its purpose has a new channel by then
	UnusableRest   time.Duration // for which a channel that cannot be posted to is left alone
	LateLetter     time.Duration // before the supervisor hears of a failing letter, and then between its tries
	AlertHeadStart time.Duration // over cards, when a rate limit ends. It must be longer than Jobs.Poll

	Jobs storage.DeliverOptions
}

// DefaultTiming returns the timing of a real bot.
func DefaultTiming() Timing {
	return Timing{
		Patience: 2 * time.Second, // platforms allow three
		Rechecks: []time.Duration{time.Second, 10 * time.Second},

		Opening:    8 * time.Second,
		Restart:    time.Second,
		LastAnswer: 100 * time.Millisecond,

		SchedulerPass:  time.Second,
		SchedulerRetry: 2 * time.Second,
		BackfillEvery:  10 * time.Minute,
		BackfillDaily:  24 * time.Hour,
		BackfillRetry:  15 * time.Second,
		ClusterCheck:   2 * time.Second,
		HealthCheck:    15 * time.Second,
		Heartbeat:      time.Minute,
		FolderLook:     2 * time.Second,
		FileQuiet:      30 * time.Second,

		CardPace:       time.Second,
		MoreCards:      250 * time.Millisecond,
		HeldCards:      time.Second,
		FailedCards:    2 * time.Second,
		HeldPost:       5 * time.Second,
		UnusableRest:   30 * time.Second,
		LateLetter:     5 * time.Minute,
		AlertHeadStart: 600 * time.Millisecond,

		Jobs: storage.DeliverOptions{
			Poll:       250 * time.Millisecond,
			Cooldown:   50 * time.Millisecond,
			FirstRetry: 250 * time.Millisecond,
		},
	}
}
