package bot_test

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"dispatchbot/bot"
	"dispatchbot/bot/discord"
	"dispatchbot/bot/slack"
	"dispatchbot/bot/teams"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/testkit/standin"
)

// bare is a platform that has no connection of its own and no history, as one that is posted to over HTTP may be.
type bare struct {
	bot *bot.Bot

	mu       sync.Mutex
	sent     []bot.Envelope // a message's id is its index
	marked   []chat.MessageID
	loseNext bool // the next post arrives, and its response is lost
}

var bareChannel = chat.Channel{Platform: "bare", ID: "19:room@thread"}

func (*bare) Name() chat.Platform                                      { return bareChannel.Platform }
func (*bare) Edit(context.Context, bot.Envelope, chat.MessageID) error { return nil }
func (*bare) Reach(context.Context, string) error                      { return nil }

func (*bare) Limits() message.Limits {
	return message.Limits{Page: 10_000, Piece: 5_000, Size: bot.UTF16Len}
}

func (p *bare) Listen(ctx context.Context) error {
	p.bot.SetConnected(p.Name(), true)
	<-ctx.Done()
	return ctx.Err()
}

func (p *bare) Send(_ context.Context, e bot.Envelope) (chat.MessageID, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.sent = append(p.sent, e)
	if p.loseNext {
		p.loseNext = false
		return "", io.ErrUnexpectedEOF
	}
	return chat.MessageID(strconv.Itoa(len(p.sent) - 1)), nil
}

func (p *bare) Mark(_ context.Context, h bot.Heard) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.marked = append(p.marked, h.ID)
	return nil
}

func (p *bare) ShowAnswer(ctx context.Context, h bot.Heard, answer commands.Answer) error {
	return bot.AnswerIn(ctx, p, bot.Envelope{Channel: h.Channel}, answer)
}

func (p *bare) loseNextResponse() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.loseNext = true
}

func (p *bare) isMarked(id chat.MessageID) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Contains(p.marked, id)
}

// holding returns the ids of the messages that hold a text.
func (p *bare) holding(text string) []chat.MessageID {
	p.mu.Lock()
	defer p.mu.Unlock()
	var ids []chat.MessageID
	for i, e := range p.sent {
		if strings.Contains(e.Message.String(), text) {
			ids = append(ids, chat.MessageID(strconv.Itoa(i)))
		}
	}
	return ids
}

// say returns whether the bot took a message, as the status of a response would.
func (p *bare) say(id chat.MessageID, text string, roots ...chat.MessageID) bool {
	h := bot.Heard{Channel: bareChannel, ID: id, Person: chat.Person{ID: "bare:29:x", Name: "Kass"}}
	h.Text = text
	for _, root := range roots {
		h.Threads = append(h.Threads, bot.ThreadID{Root: root})
	}
	taken := make(chan bool, 1)
	p.bot.Receive(h.Person.ID, func(context.Context) bot.Heard { return h }, func(ok bool) { taken <- ok })
	return <-taken
}

// bareDesk returns a desk whose bot is on a bare platform alone, with one crew ordered.
func bareDesk(t *testing.T) (*desk, *bare) {
	t.Parallel()
	d := deskWithoutChat(t, map[string]string{"DISPATCHBOT_DEFAULT_ROLE": "edsp"})
	d.bot = d.newBot()
	p := &bare{bot: d.bot}
	d.bot.Attach(p)
	d.stop = d.run(d.bot)
	p.do(t, "/incident open CA-MDF-000412 Lava Butte code: P5EK1N")
	p.do(t, "/order new C crew needed: 7/15 0600")
	d.settled()
	return d, p
}

func (p *bare) do(t *testing.T, line string) {
	t.Helper()
	in := commands.Input{Person: chat.Person{ID: "bare:1", Name: "JK"}, Channel: bareChannel, Line: line}
	if answer := p.bot.Answer(t.Context(), in); answer.Outcome != commands.Done {
		t.Fatalf("%s: %s", line, answer)
	}
}

func TestAPlatformWithNoHistoryStillMarksAndAnswers(t *testing.T) {
	d, p := bareDesk(t)
	card := p.holding("C-1 · OPEN")[0]
	if !p.say("note", "the bus has a flat", "no thread of ours", card) {
		t.Error("the note was not taken")
	}
	d.eventually("the mark", func() bool { return p.isMarked("note") })
	p.say("action", "!fill Lassen IHC", card)
	d.eventually("the answer", func() bool { return len(p.holding("C-1 filled with Lassen IHC")) == 1 })

	d.stop()
	if p.say("late", "as the bot stops", card) {
		t.Error("a message that was not logged was acknowledged")
	}
}

func TestAPlatformWithNoSearchSendsAgainWhatMayBeLost(t *testing.T) {
	d, p := bareDesk(t)
	p.loseNextResponse()
	p.do(t, "/log press: the Herald called")
	d.settled()
	if n := len(p.holding("the Herald called")); n != 2 {
		t.Errorf("it was sent %d times, want 2", n)
	}
}

func TestEachPlatformReadsOnlyItsOwnBareIds(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		own := pick(d, "U77", "77", standin.ObjectID("77"))
		d.do(supervisor, ops, "/dispatch grant "+own+" edsd", "edsd")
		d.do("77", ops, "/dispatch whoami", "the role edsd")

		parser := pick[bot.UserParser](d, slack.New(d.bot), discord.New(d.bot), teams.New(d.bot))
		if id, ok := parser.ParseUser(own); !ok || string(id) != d.Person("77") {
			t.Errorf("%s was read as %q", own, id)
		}
		for _, typed := range []string{pick(d, "77", "U77", "77"), "WALT", ""} {
			if _, ok := parser.ParseUser(typed); ok {
				t.Errorf("%q was read as an id", typed)
			}
		}
	})
}
