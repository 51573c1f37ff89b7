package storage

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
)

// Jobs are inserted with plain SQL, so that they travel in the commit's batch.
// They are found by polling: a NOTIFY would make all commits take turns.
const (
	maxAttempts = "32767" // a delivery is never given up for failing

	// JobTime is the longest that one turn of a job may take. River hands a dead
	// replica's job to another soon after that has passed.
	JobTime = 25 * time.Second
)

// Courier makes deliveries. Each method returns how long to wait before it is
// called again, or zero when it has finished. After an error it is called again soon.
type Courier struct {
	Post   func(ctx context.Context, c Copy) (time.Duration, error)
	Letter func(ctx context.Context, post int64, to incident.Address) (time.Duration, error)
	Cards  func(ctx context.Context, platform chat.Platform, chain logbook.Chain) (time.Duration, error)
}

// DeliverOptions say how eagerly jobs are worked.
type DeliverOptions struct {
	Poll       time.Duration // between looks for jobs
	Cooldown   time.Duration // the least time between two looks; at most Poll
	FirstRetry time.Duration // after a job's first error. It doubles with each of the next seven
}

type postJob struct {
	Platform chat.Platform    `json:"platform"`
	Post     int64            `json:"post"`
	To       incident.Address `json:"to,omitempty"` // if it is mailed
}

func (postJob) Kind() string { return "post" }

type cardsJob struct {
	Platform chat.Platform `json:"platform"`
	Chain    logbook.Chain `json:"chain"`
	Number   int64         `json:"number"` // among its feed's jobs
}

func (cardsJob) Kind() string { return "cards" }

// Deliver works the platforms' jobs until ctx ends. Posts and cards have queues
// of their own, so an alert never waits behind a backlog of cards.
func (s *Store) Deliver(
	ctx context.Context, platforms []chat.Platform, courier Courier, options DeliverOptions, log *slog.Logger,
) error {
	outcome := func(wait time.Duration, err error) error {
		if err == nil && wait > 0 {
			return river.JobSnooze(wait)
		}
		if err != nil && ctx.Err() == nil {
			log.Warn("a delivery failed, and will be tried again", "error", err)
			return errors.New("see the bot's log") // River stores this, and the cause could quote a token
		}
		return err
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[postJob]) error {
		if job.Args.To != "" {
			return outcome(courier.Letter(ctx, job.Args.Post, job.Args.To))
		}
		c, err := s.takeCopy(ctx, job.Args, job.ID)
		switch {
		case errors.Is(err, ErrNotFound):
			return outcome(options.Poll, nil)
		case err != nil:
			return outcome(0, err)
		}
		return outcome(courier.Post(ctx, c))
	}))
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[cardsJob]) error {
		if present, err := s.Feed(job.Args.Chain, job.Args.Platform).workedBy(ctx, job.Args.Number); !present {
			return outcome(0, err)
		}
		return outcome(courier.Cards(ctx, job.Args.Platform, job.Args.Chain))
	}))
	queues := map[string]river.QueueConfig{}
	for _, platform := range platforms {
		queues["posts_"+string(platform)] = river.QueueConfig{MaxWorkers: 8}
		if platform != chat.Mail {
			queues["cards_"+string(platform)] = river.QueueConfig{MaxWorkers: 20}
		}
	}
	client, err := river.NewClient(riverpgxv5.New(s.pool), &river.Config{
		Queues:                      queues,
		Workers:                     workers,
		Logger:                      slog.New(warningsOnly{log.Handler()}),
		RetryPolicy:                 retrySoon{first: options.FirstRetry},
		PollOnly:                    true,
		FetchPollInterval:           options.Poll,
		FetchCooldown:               options.Cooldown,
		JobTimeout:                  JobTime,
		RescueStuckJobsAfter:        JobTime + 5*time.Second,
		SoftStopTimeout:             3 * time.Second,
		CompletedJobRetentionPeriod: 10 * time.Minute,
		ReindexerSchedule:           river.NeverSchedule(),
	})
	if err == nil {
		err = client.Start(ctx)
	}
	if err != nil {
		return failed("start deliveries", err)
	}
	<-client.Stopped()
	return nil
}

// retrySoon backs off far less than River would.
type retrySoon struct{ first time.Duration }

func (r retrySoon) NextRetry(job *rivertype.JobRow) time.Time {
	return time.Now().Add(r.first << min(len(job.Errors), 7))
}

// Backlog returns how many deliveries are unfinished, and how long the oldest has waited.
func (s *Store) Backlog(ctx context.Context) (count int, age time.Duration, err error) {
	err = s.pool.QueryRow(ctx, `
		SELECT count(*) FILTER (WHERE kind = 'post') + greatest(
				count(*) FILTER (WHERE kind = 'cards'),
				(SELECT count(*) FROM cards WHERE stale IS NOT NULL)),
			coalesce(now() - min(created_at), '0')
		FROM river_job WHERE finalized_at IS NULL`).Scan(&count, &age)
	return count, age, failed("measure the backlog", err)
}

// warningsOnly keeps River's counts of its jobs out of the log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
