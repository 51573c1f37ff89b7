package bot_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"dispatchbot/bot"
	"dispatchbot/bot/teams"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func teamsDesk(t *testing.T) (*desk, *standin.Teams) {
	t.Parallel()
	tenant := standin.NewTeams(t)
	return newDesk(t, tenant).withCrews(), tenant
}

// recorded returns each activity in a file of real traffic.
func recorded(t *testing.T, name string) []map[string]any {
	var file any
	testkit.Must(t, json.Unmarshal(testkit.Shared(t, "data/teams/recorded/"+name+".json"), &file))
	values, isList := file.([]any)
	if byName, isObject := file.(map[string]any); !isList && isObject {
		values = slices.Collect(maps.Values(byName))
	}
	var activities []map[string]any
	for _, value := range values {
		if activity, ok := value.(map[string]any); ok {
			activities = append(activities, activity)
		}
	}
	return activities
}

func TestRealTrafficFromTeamsIsUnderstood(t *testing.T) {
	d, tenant := teamsDesk(t)
	d.settled()
	d.stop()
	d.start() // that tenant sent no targeted message
	var mu sync.Mutex
	var said []string
	d.SetFault(func(call standin.Call) standin.Fault {
		mu.Lock()
		defer mu.Unlock()
		if strings.Contains(call.Body, "AdaptiveCard") {
			said = append(said, call.Body)
		}
		return standin.Fault{}
	})
	for name, want := range map[string][]string{
		"install-mention-reply": {"grant teams:00000000-1111-2222-3333-444444444444"}, // to the mention alone
		"mention-and-reply":     {"grant teams:ABCDEF00"},                             // who had to be looked up
		"actions-reactions":     {"no role", "not one that this bot knows"},
		"channel":               {"no role", "not one that this bot knows"},
		"dm":                    {"no role", "no role"},
	} {
		for _, activity := range recorded(t, name) {
			if status, _ := tenant.Deliver(activity); status != http.StatusOK {
				t.Errorf("%s: a %s got status %d", name, activity["type"], status)
			}
		}
		d.eventually("the answers to "+name, func() bool {
			mu.Lock()
			defer mu.Unlock()
			return len(said) >= len(want)
		})
		mu.Lock()
		testkit.Contains(t, strings.Join(said, "\n"), want...)
		if len(said) != len(want) {
			t.Errorf("%s: %d answers, want %d", name, len(said), len(want))
		}
		said = nil
		mu.Unlock()
	}
}

func TestTeamsRunsBesideTheOthersOnOneRecord(t *testing.T) {
	t.Parallel()
	tenant, server := standin.NewTeams(t), standin.NewDiscord(t)
	d := newDesk(t, standin.NewSlack(t), tenant, server).withCrews()
	for _, other := range []standin.Chat{tenant, server} {
		other.AwaitBot()
		d.check(other.Type(supervisor, ops, "/dispatch channel main"), "main channel")
	}
	card := tenant.Await(ops, "C-1 · OPEN")
	tenant.Say(standin.Message{User: supervisor, Channel: ops, Thread: card.ID, Text: "!filled Lassen IHC"})
	d.card("C-1", "FILLED")
	server.Await(ops, "C-1 · FILLED")
}

func TestAPrivateAnswerOnTeamsIsNeverMadePublic(t *testing.T) {
	d, tenant := teamsDesk(t)
	more := standin.Labelled(t, d.card("C-1", "OPEN").Buttons, "More…")
	isDirect := func(a standin.Answer) bool { return d.Holder(a.Buttons[0]).Channel == standin.Direct(dispatcher) }
	if isDirect(d.check(d.Click(dispatcher, ops, more))) {
		t.Error("the answer is not where it was asked for")
	}

	d.stop() // the next bot has not seen that the tenant has targeted messages
	if !isDirect(d.start().check(d.Click(dispatcher, ops, more))) {
		t.Error("a targeted message was sent on trust")
	}

	d.SetFault(func(call standin.Call) standin.Fault {
		if strings.Contains(call.Body, `"isTargeted"`) {
			return standin.Fault{Code: "Forbidden"}
		}
		return standin.Fault{}
	})
	d.do(dispatcher, ops, "/order C-1 fill Lassen IHC cell: 555-0177", "555-0177")
	d.check(tenant.Type(dispatcher, standin.Direct(dispatcher), "C-1"), "555-0177")
	d.settled()
	testkit.Lacks(t, d.String(), "555-0177")
}

func TestASlowClickThatTeamsSendsAgainUnderANewIDActsOnce(t *testing.T) {
	d, _ := teamsDesk(t)
	d.do(dispatcher, ops, "/order C-1 fill Lassen IHC")
	arrived := standin.Labelled(t, d.card("C-1", "FILLED").Buttons, "Arrived")
	d.restartWithPatience(50 * time.Millisecond)
	d.do(dispatcher, ops, "/dispatch whoami")
	release := d.holdChain()
	first := d.Click(dispatcher, ops, arrived)
	first.Acknowledged() // in time, so that the card shows no error
	again := d.Click(dispatcher, ops, arrived)
	again.Acknowledged()
	release()
	d.check(first, "C-1 arrived")
	d.do(dispatcher, ops, "/dispatch whoami") // which waits its turn behind any repeat
	select {
	case <-again.Done():
		t.Error("the repeat was answered too")
	default:
	}
}

func TestGraphIsReadAtTheStartAndThenLeftAlone(t *testing.T) {
	d, tenant := teamsDesk(t)
	d.orderDozers(60)
	card := d.card("C-1", "OPEN")
	d.settled()
	d.stop()
	missed := d.reply(stranger, card, "while you were out")
	before := len(tenant.Listings())

	b := d.newBot()
	b.Timing.BackfillEvery = time.Millisecond // which is for other platforms
	b.Timing.BackfillDaily = bot.DefaultTiming().BackfillDaily
	d.run(b)
	d.AwaitReaction(missed)
	d.AwaitReaction(d.reply(stranger, card, "and now live"))
	if listings := tenant.Listings()[before:]; len(listings) != 3 {
		t.Errorf("want the channel's two pages and one thread, got:\n%s", strings.Join(listings, "\n"))
	}
}

func TestWithoutGraphTeamsStillLogsRepliesAndDoctorSaysWhatIsLost(t *testing.T) {
	d, _ := teamsDesk(t)
	card := d.card("C-1", "OPEN")
	d.SetFault(func(call standin.Call) standin.Fault {
		if call.Kind == "read" {
			return standin.Fault{Code: "Forbidden"}
		}
		return standin.Fault{}
	})
	d.AwaitReaction(d.reply(stranger, card, "still heard"))
	threads, err := d.store.Threads(t.Context(), teams.Name, d.bot.Now())
	testkit.Must(t, err)
	found := fmt.Sprint(teams.New(d.bot).Examine(t.Context(), nil, threads))
	testkit.Contains(t, found, "allow it to read the team's channel messages", "last recorded at 7/14/2026 0800")
}

func TestAServiceOutsideOurCloudIsNeverCalled(t *testing.T) {
	d, tenant := teamsDesk(t)
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("the bot called an address that an activity gave it")
	}))
	defer other.Close()
	activity := tenant.Activity(standin.Message{ID: "17", User: dispatcher, Channel: ops, Text: "/order C-1 fill"})
	activity["serviceUrl"] = other.URL + "/"
	tenant.Deliver(activity)
	d.Await(ops, "C-1 filled")
}

func TestATeamsMentionNeedsNoSlashAndADateStaysAsTyped(t *testing.T) {
	d, _ := teamsDesk(t)
	d.say(supervisor, d.Mention(standin.Bot)+" dispatch whoami")
	d.Await(ops, d.Person(supervisor))
	const typed = "{{DATE(2026-07-14T06:00:00Z, SHORT)}} {{{x}}"
	d.say(dispatcher, d.Mention(standin.Bot)+" order C-1 note "+typed)
	d.Await(ops, "user2: "+typed)
}

func TestASupervisorWhoIsKnownOnlyByIDIsMentionedByName(t *testing.T) {
	d, _ := teamsDesk(t)
	d.do(dispatcher, ops, "/log press: the Herald called")
	testkit.Contains(t, d.Await(ops, "Press notice").Text, "<at>user1</at>")
}

func TestAReplyThatIsRestoredOnTeamsStandsAgain(t *testing.T) {
	d, tenant := teamsDesk(t)
	reply := d.reply(stranger, d.card("C-1", "OPEN"), "bus is late")
	d.AwaitReaction(reply)
	tenant.Delete(reply)
	tenant.Restore(reply)
	tenant.Edit(reply, "bus is very late")
	tenant.Delete(reply)
	d.eventually("the second deletion", func() bool { return d.logged("was deleted in chat") == 2 })
	if d.logged("was restored in chat") != 1 || d.logged("bus is very late") != 1 {
		t.Error("the restoration, or the edit after it, is not in the log")
	}
}

func TestAReplyWithNothingToReadIsLoggedByItsLink(t *testing.T) {
	d, _ := teamsDesk(t)
	d.AwaitReaction(d.reply(stranger, d.card("C-1", "OPEN"), ""))
	if d.logged("could not be read (https://teams.microsoft.com/l/message/") != 1 {
		t.Error("it is not in the log")
	}
}

func TestAnEditInTheOneToOneChatIsAnswered(t *testing.T) {
	d, tenant := teamsDesk(t)
	alone := standin.Direct(stranger)
	edit := tenant.Activity(standin.Message{ID: "17", User: stranger, Channel: alone, Text: "C-1 filled"})
	edit["type"] = "messageUpdate"
	tenant.Deliver(edit)
	d.Await(alone, "An edit is not carried out")
}

func TestAPostThatTeamsTakesWithoutNamingIsNotSentAgain(t *testing.T) {
	d, tenant := teamsDesk(t)
	tenant.GiveNoIDs()
	d.do(dispatcher, ops, "/order C-1 note bus is late")
	d.settled()
	if n := strings.Count(d.String(), "bus is late"); n != 1 {
		t.Errorf("it shows %d times", n)
	}
}

func TestASupervisorWhoHasNeverTypedIsFoundForADirectMessage(t *testing.T) {
	d, _ := teamsDesk(t)
	d.settled()
	d.stop()
	d.start()
	d.do(dispatcher, ops, "/log injury: sprained ankle on C-1")
	d.Await(standin.Direct(supervisor), "sprained ankle")
}
