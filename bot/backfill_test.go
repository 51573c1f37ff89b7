package bot_test

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"dispatchbot/bot/discord"
	"dispatchbot/bot/slack"
	"dispatchbot/bot/teams"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
)

func TestQuietThreadsAreNotReadAfterAReconnection(t *testing.T) {
	d, _ := slackDesk(t)
	d.orderDozers(10)
	d.do(dispatcher, ops, "/order E-1..E-5 place CA-ONCC") // so that only the bot has written in these
	oldest := d.card("C-1", "OPEN")
	talkedIn := d.card("E-10", "OPEN")
	d.settled()
	d.AwaitReaction(d.reply(stranger, talkedIn, "heard live"))
	d.do(dispatcher, ops, "/order E-10 note the bot has the last word")
	last := d.Await(ops, "the last word")
	d.settled()
	d.stop()
	d.start().eventually("the thread to be read to its end", func() bool {
		return pgtest.Count(t, d.url, `SELECT count(*) FROM threads WHERE read_to = $1`, last.ID) == 1
	})
	d.stop()

	var read atomic.Int32
	d.SetFault(func(call standin.Call) standin.Fault {
		if strings.HasPrefix(call.Body, "conversations.replies") {
			read.Add(1)
		}
		return standin.Fault{}
	})
	missed := d.reply(stranger, oldest, "while you were out")
	d.start().AwaitReaction(missed)
	if n := read.Load(); n != 1 {
		t.Errorf("%d threads were read, want only the one with a new reply", n)
	}
}

func TestAnEditInAQuietThreadIsFoundHoweverOftenTheBotReconnects(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.stop()
		reply := d.reply(stranger, card, "first wording")
		d.start().eventually("the thread to be read", func() bool {
			return pgtest.Count(t, d.url, `SELECT count(*) FROM threads WHERE read_to = $1`, reply.ID) == 1
		})
		d.stop()
		d.Edit(reply, "changed in the night")
		d.timing.BackfillEvery = 500 * time.Millisecond
		d.start().eventually("the edit", func() bool {
			d.bot.SetConnected(pick(d, slack.Name, discord.Name, teams.Name), true)
			return d.logged("changed in the night") == 1
		})
	})
}

func TestEveryThreadIsReadIfItsChannelCannotBeListed(t *testing.T) {
	d, _ := slackDesk(t)
	card := d.card("C-1", "OPEN")
	d.settled()
	d.stop()
	d.SetFault(func(call standin.Call) standin.Fault {
		if strings.HasPrefix(call.Body, "conversations.history") {
			return standin.Fault{Code: "internal_error"}
		}
		return standin.Fault{}
	})
	missed := d.reply(stranger, card, "while you were out")
	d.start().AwaitReaction(missed)
}
