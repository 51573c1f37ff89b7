package bot_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/discord"
	"dispatchbot/bot/slack"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

// limit answers every call of one kind with a rate limit, until another fault is set.
func (d *desk) limit(kind string) {
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind == kind {
			return standin.Fault{Status: http.StatusTooManyRequests}
		}
		return standin.Fault{}
	})
}

// manyCards is more than a desk has drawn in one turn.
const manyCards = 30

// orderDozers orders E-1 and so on, one at a time so that each has a card.
func (d *desk) orderDozers(count int) {
	for n := 1; n <= count; n++ {
		d.do(dispatcher, ops, fmt.Sprintf("/order new E-%d type %d dozer needed: 7/20 0600", n, n))
	}
}

func TestALimitOnOpeningThreadsHoldsUpNoCard(t *testing.T) {
	d, server := discordDesk(t)
	d.settled()
	d.limit("thread")
	d.orderDozers(manyCards)
	last := fmt.Sprint("E-", manyCards)
	d.card(last, "OPEN")
	d.do(dispatcher, ops, "/order "+last+" place CA-ONCC")
	d.card(last, "PLACED")
	d.do(dispatcher, ops, "/order "+last+" fill Big Dozer")
	d.card(last, "FILLED")
	d.do(dispatcher, ops, "/order C-1 fill Lassen IHC")
	d.Await(ops, "Filled with Lassen IHC") // in a thread that was open already

	d.SetFault(nil)
	d.settled()
	for n := 1; n < manyCards; n++ {
		card := d.card(fmt.Sprint("E-", n), "OPEN")
		server.AwaitThread(card)
		if card.Edits > 0 {
			t.Errorf("E-%d was edited %d times, with no change", n, card.Edits)
		}
	}
	card := d.card(last, "FILLED")
	if card.Edits != 2 {
		t.Errorf("%s was edited %d times, for two changes", last, card.Edits)
	}
	for _, entry := range []string{"user2: Placed with CA-ONCC", "Filled with Big Dozer"} {
		d.once(ops, entry)
		if d.Await(ops, entry).Thread != card.ID {
			t.Errorf("%q is not in the card's thread", entry)
		}
	}
}

func TestALimitOnEditsHoldsUpNoNewCard(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		d.orderDozers(manyCards)
		d.settled()
		d.limit("edit")
		d.do(dispatcher, ops, fmt.Sprintf("/order E-1..E-%d place CA-ONCC", manyCards), "placed")
		d.do(dispatcher, ops, "/order new E-99 water tender needed: 7/20 0600")
		d.card("E-99", "OPEN")
		d.SetFault(nil)
		d.card(fmt.Sprint("E-", manyCards), "PLACED")
	})
}

func TestNewCardsGoBeforeEdits(t *testing.T) {
	d, _ := discordDesk(t)
	d.settled()
	d.stop()
	idle := d.newBot() // which delivers nothing
	for _, line := range []string{"/order C-1 place CA-ONCC", "/order new C camp crew needed: 7/20 0600"} {
		idle.Answer(t.Context(), commands.Input{
			Person:  chat.Person{ID: chat.PersonID(d.Person(dispatcher)), Name: "user2"},
			Channel: chat.Channel{Platform: discord.Name, ID: ops},
			Line:    line,
		})
	}
	var posted atomic.Bool
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind == "post" && strings.Contains(call.Body, "C-3") {
			posted.Store(true)
		}
		if call.Kind == "edit" && !posted.Load() {
			t.Error("an old card was edited while a new one waited")
		}
		return standin.Fault{}
	})
	d.start().card("C-1", "PLACED")
}

func TestSlackGetsFiveCardsInABurstAndAlertsRegardless(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t))
	d.timing.CardPace = 24 * time.Hour // so that the burst is all that there is
	adapter := slack.New(d.newBot())
	send := func(topic message.Topic, channel string) error {
		to := chat.Channel{Platform: slack.Name, ID: "C" + channel}
		_, err := adapter.Send(t.Context(), bot.Envelope{Topic: topic, Channel: to, Message: message.Say("words")})
		return err
	}
	for range 5 {
		testkit.Must(t, send(message.Card, ops))
	}
	err := send(message.Card, ops)
	if limit, ok := errors.AsType[*bot.CallError](err); !ok || limit.Kind != bot.RateLimited || !limit.Whole {
		t.Errorf("the sixth card got %v, want a rate limit on the whole channel", err)
	}
	testkit.Must(t, send(message.NTE, ops))
	testkit.Must(t, send(message.Card, supply))
}

func TestOneDesksSpentPaceHoldsUpNoOtherChannel(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t))
	d.timing.CardPace = 24 * time.Hour
	d.withCrews()
	d.do(supervisor, supply, "/dispatch channel supplies")
	d.orderDozers(10)
	d.do(dispatcher, ops, "/order new S foam needed: 7/20 0600", "S-1")
	d.Await(supply, "S-1 · OPEN")
}
