package bot_test

import (
	"context"
	"errors"
	"flag"
	"maps"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/discord"
	"dispatchbot/bot/mail"
	"dispatchbot/bot/slack"
	"dispatchbot/bot/teams"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
	"dispatchbot/storage"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// The people and channels of every test.
const (
	supervisor = "1"
	dispatcher = "2"
	stranger   = "3"

	ops    = "100"
	supply = "101"
	edsp   = "102"

	lavaButte = "2026-CA-MDF-000412"
)

// desk is a bot on a real database, with a stand-in for its platform and a clock that the test moves.
type desk struct {
	standin.Chat
	*standin.World
	t     *testing.T
	store *storage.Store
	url   string
	env   map[string]string
	clock atomic.Int64
	bot   *bot.Bot
	stop  func()
	mail  *standin.MailServer

	timing bot.Timing // of the next bot
}

// onEach runs a test once on each platform, with an incident open and two crews ordered.
func onEach(t *testing.T, test func(*testing.T, *desk)) {
	t.Parallel()
	t.Run("slack", func(t *testing.T) {
		t.Parallel()
		test(t, newDesk(t, standin.NewSlack(t)).withCrews())
	})
	t.Run("discord", func(t *testing.T) {
		t.Parallel()
		test(t, newDesk(t, standin.NewDiscord(t)).withCrews())
	})
	t.Run("teams", func(t *testing.T) {
		t.Parallel()
		test(t, newDesk(t, standin.NewTeams(t)).withCrews())
	})
}

func newDesk(t *testing.T, chat standin.Chat, others ...standin.Chat) *desk {
	d := deskWithoutChat(t, chat.Env())
	d.Chat = chat
	d.World = chat.Shared()
	for _, other := range others {
		supervisors := d.env["DISPATCHBOT_SUPERVISORS"] + "," + other.Person(supervisor)
		maps.Copy(d.env, other.Env())
		d.env["DISPATCHBOT_SUPERVISORS"] = supervisors
	}
	return d
}

func deskWithoutChat(t *testing.T, env map[string]string) *desk {
	d := &desk{t: t, env: env, timing: standin.Timing()}
	d.store, d.url = pgtest.Borrow(t, storage.Real)
	d.at("2026-07-14 0800")
	return d
}

func (d *desk) at(when string) {
	zone, _ := time.LoadLocation("America/Los_Angeles")
	now, err := time.ParseInLocation("2006-01-02 1504", when, zone)
	testkit.Must(d.t, err)
	d.clock.Store(now.Unix())
}

// newBot returns another bot on the desk's database.
func (d *desk) newBot() *bot.Bot {
	now := func() time.Time { return time.Unix(d.clock.Load(), 0) }
	b := bot.New(d.store, testkit.Config(d.t, d.env), now, testkit.Log(d.t))
	b.Timing = d.timing
	b.Timing.BackfillDaily = d.timing.BackfillEvery
	if b.Config.Slack.BotToken != "" {
		b.Attach(slack.New(b))
	}
	if b.Config.Discord.Token != "" {
		b.Attach(discord.New(b))
	}
	if teams.Configured(b.Config) {
		b.Attach(teams.New(b))
	}
	if d.mail != nil {
		adapter := mail.New(b.Config)
		adapter.Roots = d.mail.Roots()
		b.AttachMailer(adapter)
	}
	return b
}

// run runs a bot until the test ends, or until the function that it returns is called.
func (d *desk) run(b *bot.Bot) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := b.Run(ctx); err != nil {
			d.t.Errorf("the bot stopped: %v", err)
		}
	}()
	stop = func() {
		cancel()
		<-stopped
	}
	d.t.Cleanup(stop)
	return stop
}

func (d *desk) start() *desk {
	d.World.Drop()
	d.bot = d.newBot()
	d.stop = d.run(d.bot)
	d.AwaitBot()
	return d
}

func (d *desk) withCrews() *desk { return d.start().orderCrews() }

func (d *desk) orderCrews() *desk {
	const open = "/incident open CA-MDF-000412 Lava Butte code: P5EK1N phone: 530-555-0142 location: ICP"
	d.do(supervisor, ops, open, "opened")
	d.do(supervisor, ops, "/dispatch grant "+d.Mention(dispatcher)+" edsd", "edsd")
	d.do(dispatcher, ops, "/order new 2 C Type 1 crew needed: 7/15 0600 from: SPUL", "C-1, C-2")
	return d
}

// do types a command, and checks its answer.
func (d *desk) do(user, channel, line string, says ...string) standin.Answer {
	d.t.Helper()
	return d.check(d.Type(user, channel, line), says...)
}

func (d *desk) check(x *standin.Exchange, says ...string) standin.Answer {
	d.t.Helper()
	answer := x.Answer()
	testkit.Contains(d.t, answer.Text, says...)
	return answer
}

func (d *desk) click(user string, buttons []standin.Button, label string, says ...string) standin.Answer {
	d.t.Helper()
	return d.check(d.Click(user, ops, standin.Labelled(d.t, buttons, label)), says...)
}

func (d *desk) card(number, status string) standin.Message {
	d.t.Helper()
	return d.Await("", number+" · "+status)
}

func (d *desk) reply(user string, card standin.Message, text string) standin.Message {
	return d.Say(standin.Message{User: user, Channel: card.Channel, Thread: card.ID, Text: text})
}

// logged returns how many entries hold a text.
func (d *desk) logged(text string) int {
	return pgtest.Count(d.t, d.url, `SELECT count(*) FROM entries WHERE strpos(body::json ->> 'text', $1) > 0`, text)
}

// eventually waits for something that only the database shows.
func (d *desk) eventually(what string, holds func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// settled waits until nothing is left to deliver.
func (d *desk) settled() {
	d.t.Helper()
	d.eventually("the deliveries", func() bool {
		count, _, err := d.bot.Store.Backlog(d.t.Context())
		return err == nil && count == 0
	})
}

func (d *desk) once(channel, text string) {
	d.t.Helper()
	if found := d.Find(channel, text); len(found) != 1 {
		d.t.Errorf("%q was posted %d times, want once:\n%s", text, len(found), d.World)
	}
}

// pick returns what the desk's platform has, where each has its own.
func pick[T any](d *desk, onSlack, onDiscord, onTeams T) T {
	platform, _, _ := strings.Cut(d.Person(supervisor), ":")
	return map[string]T{"slack": onSlack, "discord": onDiscord, "teams": onTeams}[platform]
}

var seed = flag.Int("seed", 0, "for which fault each failing call gets")

// holdChain keeps Lava Butte's chain locked, as a slow database would, until the function that it returns is called.
func (d *desk) holdChain() (release func()) { return d.holdChainFrom(d.bot.Store) }

func (d *desk) holdChainFrom(store *storage.Store) (release func()) {
	held := make(chan struct{})
	released := make(chan struct{})
	go func() {
		_ = store.Do(d.t.Context(), storage.Origin{}, d.bot.Now(), func(tx *storage.Tx) error {
			_, err := tx.Book(d.t.Context(), lavaButte)
			err = errors.Join(err, tx.TakeTime(d.t.Context()))
			close(held)
			<-released
			return err
		})
	}()
	<-held
	return func() { close(released) }
}
