package bot_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/discord"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
	"dispatchbot/storage"
)

func discordDesk(t *testing.T) (*desk, *standin.Discord) {
	t.Parallel()
	server := standin.NewDiscord(t)
	return newDesk(t, server).withCrews(), server
}

// onAttempt has one attempt to connect go wrong.
func onAttempt(n int, failure standin.Handshake) func(int) standin.Handshake {
	return func(attempt int) standin.Handshake {
		if attempt == n {
			return failure
		}
		return standin.Handshake{}
	}
}

func TestDiscordCompletesRequestsAndVerbs(t *testing.T) {
	d, server := discordDesk(t)
	for typed, want := range map[string]string{
		"/order c":               "c\ncancel\ncomplete\ncount\nconcur\nchecklist\nC-1\nC-2\n",
		"/order C-1 fi":          "C-1 fi\nC-1 fill\n",
		"/utf c2":                "c2\nC-2\n",
		"/order C-1 fill IHC et": "C-1 fill IHC et\nC-1 fill IHC etd:\nC-1 fill IHC eta:\nC-1 fill IHC ete:\n",
		"/shift on cr":           "on cr\non crews\n",
	} {
		if got := server.Suggest(dispatcher, ops, typed).Answer().Text; !sameLines(got, want) {
			t.Errorf("%s suggests %q, want %q", typed, got, want)
		}
	}
	testkit.Lacks(t, d.check(server.Suggest(stranger, ops, "/order ")).Text, "C-1")
}

// sameLines compares lists whose first line matters, and the order of the rest does not.
func sameLines(a, b string) bool {
	first, _, _ := strings.Cut(b, "\n")
	for line := range strings.Lines(b) {
		if !strings.Contains("\n"+a, "\n"+line) {
			return false
		}
	}
	return len(a) == len(b) && strings.HasPrefix(a, first+"\n")
}

func TestDiscordCommandsWorkInAThread(t *testing.T) {
	d, _ := discordDesk(t)
	card := d.card("C-2", "OPEN")
	d.settled()
	d.do(dispatcher, card.ID, "/order fill Lassen IHC", "C-2 filled")
}

func TestDiscordRunsNoCommandWhenItCannotTellWhoseThreadItIsIn(t *testing.T) {
	d, _ := discordDesk(t)
	card := d.card("C-2", "OPEN")
	d.settled()
	testkit.Must(t, pgtest.Exec(t, d.url, `ALTER TABLE threads RENAME read_to TO unreadable`))

	const line = "/order C-2 note the bus has a flat"
	answer := d.do(dispatcher, card.ID, line, "NOT recorded", line)
	testkit.Lacks(t, answer.Text, "read_to")
	if d.logged("the bus has a flat") != 0 {
		t.Error("the command was run")
	}
	testkit.Must(t, pgtest.Exec(t, d.url, `ALTER TABLE threads RENAME unreadable TO read_to`))
}

func TestDiscordIsReachedThoughItsLibraryHangsInOpening(t *testing.T) {
	for name, failure := range map[string]standin.Handshake{
		"op 7":             {Op: 7},
		"op 11":            {Op: 11},
		"op 9":             {Op: 9},
		"no hello":         {NoHello: true},
		"closed with 4000": {CloseCode: 4000},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := standin.NewDiscord(t)
			server.SetHandshake(onAttempt(1, failure))
			d := newDesk(t, server)
			d.timing.Opening = bot.DefaultTiming().Opening
			d.start().do(supervisor, ops, "/dispatch whoami", "edsp")
		})
	}
}

func TestAnOpeningThatWasGivenUpDoesNotConnectLater(t *testing.T) {
	t.Parallel()
	server := standin.NewDiscord(t)
	d := newDesk(t, server)
	d.timing.Opening = bot.DefaultTiming().Opening
	slow := make(chan struct{})
	var asked atomic.Bool
	d.SetFault(func(standin.Call) standin.Fault {
		if asked.Swap(true) {
			return standin.Fault{}
		}
		return standin.Fault{Until: slow} // the first call asks where the gateway is
	})
	d.start()
	close(slow)
	d.orderCrews()
	if identifies, _ := server.Sessions(); identifies != 1 {
		t.Errorf("%d sign-ins, want one", identifies)
	}
}

func TestDiscordIsNotTriedAgainAfterAFinalCloseCode(t *testing.T) {
	for code, names := range map[int]string{4004: "DISCORD_TOKEN", 4014: "Message Content"} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			t.Parallel()
			server := standin.NewDiscord(t)
			server.SetHandshake(func(attempt int) standin.Handshake {
				if attempt > 1 {
					t.Errorf("attempt %d", attempt)
				}
				return standin.Handshake{CloseCode: code}
			})
			testkit.Contains(t, fmt.Sprint(newDesk(t, server).newBot().Run(t.Context())), names)
		})
	}
}

func TestDiscordResumesWhereItCanAndStartsAfreshWhereItCannot(t *testing.T) {
	d, server := discordDesk(t)
	server.Drop()
	d.AwaitSockets(1)
	if identifies, resumes := server.Sessions(); identifies != 1 || resumes != 1 {
		t.Errorf("%d identifies and %d resumes, want one of each", identifies, resumes)
	}
	server.SetHandshake(onAttempt(3, standin.Handshake{CloseCode: 4009}))
	server.Drop()
	d.AwaitSockets(1)
	if identifies, _ := server.Sessions(); identifies != 2 {
		t.Errorf("%d identifies, want a second after the session timed out", identifies)
	}
	d.do(dispatcher, ops, "/order C-1 fill", "filled")
}

func TestACrashLoopCannotSpendDiscordsSignIns(t *testing.T) {
	t.Parallel()
	store := newDesk(t, standin.NewDiscord(t)).newBot().Store
	allowed := 0
	for range 20 {
		wait, err := store.Identify(t.Context(), time.Hour, 5)
		testkit.Must(t, err)
		if wait == 0 {
			allowed++
		}
	}
	if allowed != 6 {
		t.Errorf("%d sign-ins were allowed, want the burst of 5 and one for this hour", allowed)
	}
}

func TestDiscordCopesWithHavingNoThread(t *testing.T) {
	d, server := discordDesk(t)
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind == "thread" {
			return standin.Fault{Code: "160006"}
		}
		return standin.Fault{}
	})
	d.do(dispatcher, ops, "/order new E dozer needed: 1900")
	d.do(dispatcher, ops, "/order E-1 place CA-ONCC")
	d.Await(ops, "user2: Placed with CA-ONCC")
	server.Dispatch("MESSAGE_CREATE", map[string]any{
		"id":                "9",
		"type":              19,
		"channel_id":        ops,
		"author":            map[string]any{"id": stranger},
		"content":           "a reply to the card itself",
		"message_reference": map[string]any{"message_id": d.card("E-1", "PLACED").ID},
	})
	d.eventually("the reply", func() bool { return d.logged("a reply to the card itself") == 1 })
}

func TestDiscordIgnoresOtherServersAndSystemMessages(t *testing.T) {
	d, server := discordDesk(t)
	card := d.card("C-1", "OPEN")
	d.settled()
	oddities := []map[string]any{
		{"guild_id": "501"},
		{"type": 4},
		{"author": nil},
		{"author": 5},
		{"author": map[string]any{"id": "8", "bot": true}},
	}
	for _, odd := range oddities {
		m := map[string]any{
			"id":         "9",
			"type":       0,
			"channel_id": card.ID,
			"author":     map[string]any{"id": stranger},
			"content":    "not for the log",
		}
		maps.Copy(m, odd)
		server.Dispatch("MESSAGE_CREATE", m)
	}
	d.AwaitReaction(d.reply(stranger, card, "for the record"))
	if d.logged("not for the log") != 0 {
		t.Error("one of them was logged")
	}
}

func TestDiscordsSamplePayloadsAreUnderstood(t *testing.T) {
	testkit.Shared(t, "data/discord/samples/interaction_slash_command.json")
	d, server := discordDesk(t)
	send := func(name string) *standin.Exchange {
		var interaction map[string]any
		testkit.Must(t, json.Unmarshal(testkit.Shared(t, "data/discord/samples/"+name+".json"), &interaction))
		return server.Raw(interaction)
	}
	d.do(supervisor, ops, "/dispatch grant discord:53908232506183680 viewer")
	d.check(send("interaction_slash_command"), "cardsearch", "names no request")
	d.do(supervisor, ops, "/dispatch grant discord:167348773423415296 imt")
	form := send("interaction_message_command").Answer().Form
	d.check(d.Submit("167348773423415296", form, map[string]string{"requests": "C-1"}), "note logged")
	d.do(dispatcher, ops, "/order C-1", "ian wrote at 7/22 0842: some message")
}

func TestDiscordsBotAnswersToItsRoleToo(t *testing.T) {
	d, _ := discordDesk(t)
	card := d.card("C-1", "OPEN")
	d.settled()
	d.reply(dispatcher, card, "<@&"+standin.BotRole+"> fill Lassen IHC")
	d.card("C-1", "FILLED")
}

func TestDiscordIsToldWhenAnAnswerCameTooLate(t *testing.T) {
	d, _ := discordDesk(t)
	d.SetFault(func(call standin.Call) standin.Fault {
		if strings.Contains(call.Body, "/callback") {
			return standin.Fault{Status: http.StatusNotFound, Code: "10062"}
		}
		return standin.Fault{}
	})
	d.Type(dispatcher, ops, "/order C-1 fill")
	if notice := d.Await(ops, "I did what you asked"); len(notice.Pings) != 1 {
		t.Errorf("it pings %v", notice.Pings)
	}
}

func TestDiscordIsReachedAgainAfterAnInterruptionInMidSession(t *testing.T) {
	d, server := discordDesk(t)
	for _, failure := range []standin.Handshake{{Op: 7}, {CloseCode: 4000}, {Op: 9}, {Op: 7}} {
		server.Interrupt(failure)
		d.AwaitSockets(1)
		d.do(dispatcher, ops, "/order C-1", "OPEN")
	}
}

func TestDiscordActsOnAClickInAMessageThatItsLibraryCannotRead(t *testing.T) {
	d, server := discordDesk(t)
	fill := standin.Labelled(t, d.card("C-1", "OPEN").Buttons, "Fill")
	click := map[string]any{
		"type":       3,
		"channel_id": ops,
		"member":     map[string]any{"user": map[string]any{"id": dispatcher}},
		"message":    map[string]any{"components": []any{map[string]any{"type": 17}}},
		"data":       map[string]any{"custom_id": fill.Value, "component_type": 2},
	}
	answer := server.Raw(click).Answer()
	if answer.Form == nil {
		t.Errorf("no form, but %q", answer.Text)
	}
}

func TestOneRefusedMessageHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewDiscord(t)).withCrews()
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind != "other" && strings.Contains(call.Body, "harmful.example") {
			return standin.Fault{Status: 400, Code: "240000"}
		}
		return standin.Fault{}
	})
	d.do(dispatcher, ops, "/order C-1 note see https://harmful.example/x")
	d.Await(ops, "could not be shown here")
	d.do(dispatcher, ops, "/order C-1 note map at https://maps.example/ops_map_2.pdf")
	d.Await(ops, "https://maps.example/ops_map_2.pdf")
	d.do(dispatcher, ops, "/order C-2 fill Lassen IHC")
	d.card("C-2", "FILLED")
}

func TestAPostWhoseWordsAreRefusedLeavesALineThatSaysSo(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewDiscord(t)).withCrews()
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind == "post" && strings.Contains(call.Body, "harmful.example") {
			return standin.Fault{Status: 400, Code: "240000"}
		}
		return standin.Fault{}
	})
	d.do(dispatcher, ops, "/log spill: diesel at drop point 4, see https://harmful.example/x")
	d.Await(ops, "could not be shown here")
}

func TestARateLimitThatIsNotJSONIsKept(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewDiscord(t)).withCrews()
	d.settled()
	d.SetFault(func(standin.Call) standin.Fault { return standin.Fault{Status: 429, Code: standin.EdgeLimit} })
	_, err := discord.New(d.bot).Send(t.Context(), bot.Envelope{Channel: chat.Channel{Platform: discord.Name, ID: ops}})
	if bot.KindOf(err) != bot.RateLimited {
		t.Errorf("got %v, want a rate limit", err)
	}
}

func TestAFileOnTheIncidentCommandIsStillImported(t *testing.T) {
	t.Parallel()
	server := standin.NewDiscord(t)
	d := newDesk(t, server).withCrews()
	d.check(server.AttachTo("incident", dispatcher, ops, "order.csv", []byte(orderList)), "Preview", "2 requests added")
}

func TestAReplicaThatHasLostTheDatabaseOverwritesNoAnswer(t *testing.T) {
	d, _ := discordDesk(t)
	cutOff := d.newBot()
	cutOff.Store = pgtest.Open(t, pgtest.URL(t), storage.Real)
	cutOff.Store.Close()
	cutOff.Log = slog.New(slog.DiscardHandler)
	d.run(cutOff)
	d.AwaitSockets(2)
	person := chat.PersonID(d.Person(dispatcher))
	answered := make(chan struct{})
	testkit.Must(t, cutOff.Turn(person, func(context.Context) { <-answered }))
	var looked atomic.Bool
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind == "original" {
			looked.Store(true)
		}
		return standin.Fault{}
	})

	x := d.Type(dispatcher, ops, "/order C-1 place ONCC")
	d.check(x, "placed")
	close(answered)
	d.eventually("the other replica to look at the answer", looked.Load)
	finished := make(chan struct{})
	testkit.Must(t, cutOff.Turn(person, func(context.Context) { close(finished) }))
	<-finished
	testkit.Lacks(t, x.Answer().Text, "NOT recorded")
}
