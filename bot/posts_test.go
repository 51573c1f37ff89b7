package bot_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
)

func TestACommandGoesFromTheSocketToTheDatabase(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 fill", "Lava Butte: C-1 filled", "Owed: resource, unit, ETD and ETA")
		d.do(dispatcher, ops, "/utf C-2", "C-2 UTF")
		d.do(stranger, ops, "/order C-2 fill", "no role", d.Person(stranger))
		const entries = `SELECT count(*) FROM entries WHERE action IN ('fill', 'utf') AND actor_id = $1`
		if n := pgtest.Count(t, d.url, entries, d.Person(dispatcher)); n != 2 {
			t.Errorf("%d entries, want 2", n)
		}
	})
}

func TestScheduledPostsReachTheirChannelsAndTheirButtonsWork(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(supervisor, supply, "/dispatch channel confirmations")
		d.do(supervisor, edsp, "/dispatch channel edsp")
		d.do(dispatcher, ops, "/shift on crews")

		d.at("2026-07-14 1200")
		alert := d.Await(ops, "NTE alert")
		if !slices.Equal(alert.Pings, []string{dispatcher}) {
			t.Errorf("the alert pings %v, want whoever is on the desk", alert.Pings)
		}
		d.click(stranger, alert.Buttons, "Acknowledge", "no role")
		d.click(dispatcher, alert.Buttons, "Snooze 30m", "C-1, C-2 alert snoozed until 7/14 1230")
		d.click(dispatcher, alert.Buttons, "Snooze 30m", "already been answered")

		d.at("2026-07-14 1700")
		list := d.Await(supply, "Confirmation list")
		testkit.Contains(t, list.Text, "2 at risk", "C-1", "C-2")
		d.click(supervisor, list.Buttons, "Acknowledge", "list of 7/14 1700 acknowledged")
		d.click(supervisor, list.Buttons, "Acknowledge", "nothing changed")

		d.at("2026-07-14 1830")
		testkit.Contains(t, d.Await(edsp, "Shift briefing").Text, "Problems", "Log head")
		d.Await(edsp, "Escalation")
	})
}

func TestBothPlatformsAtOnceEachGetThePostsAndTheirOwnCards(t *testing.T) {
	t.Parallel()
	other := standin.NewDiscord(t)
	d := newDesk(t, standin.NewSlack(t), other).withCrews()
	other.AwaitSockets(1)
	d.check(other.Type(supervisor, ops, "/dispatch channel main"), "main channel")
	d.check(other.Type(supervisor, ops, "/order C-1 fill Lassen IHC"), "filled")
	d.Await(ops, "C-1 · FILLED")
	other.Await(ops, "C-1 · FILLED")
	other.Await(ops, "C-2 · OPEN")

	card := other.Await(ops, "C-1 · FILLED")
	other.Say(standin.Message{User: stranger, Channel: ops, Thread: card.ID, Text: "leaving now"})
	if copied := d.Await(ops, "leaving now"); copied.Thread != d.card("C-1", "FILLED").ID {
		t.Errorf("a reply on Discord is not in the thread on Slack")
	}
	d.at("2026-07-14 1700")
	d.Await(ops, "Confirmation list")
	other.Await(ops, "Confirmation list")
}

func TestAnEventDeliveredTwiceActsOnce(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 note called twice", "logged")
		d.LastEvent()()
		d.do(dispatcher, ops, "/order C-1", "called twice") // which waits its turn behind the repeat
		if n := d.logged("called twice"); n != 1 {
			t.Errorf("logged %d times", n)
		}
	})
}

func TestAPostWhoseOutcomeIsUnknownIsLookedForFirst(t *testing.T) {
	for name, fault := range map[string]standin.Fault{
		"reset":            {Cut: true, After: true},
		"502 after":        {Status: http.StatusBadGateway, After: true},
		"502 with no post": {Status: http.StatusBadGateway},
	} {
		t.Run(name, func(t *testing.T) {
			onEach(t, func(_ *testing.T, d *desk) {
				d.settled()
				failed := false
				d.SetFault(func(call standin.Call) standin.Fault {
					if server, ok := d.Chat.(*standin.Discord); ok {
						server.ForgetNonces()
					}
					if call.Kind != "post" || failed {
						return standin.Fault{}
					}
					failed = true
					return fault
				})
				d.do(dispatcher, ops, "/log press: the Herald called")
				d.Await(ops, "the Herald called")
				d.settled()
				d.once(ops, "the Herald called")
			})
		})
	}
}

func TestRateLimitsAreHonouredAndAnAlertDoesNotWaitBehindCards(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.settled()
		posts := 0
		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Kind != "post" {
				return standin.Fault{}
			}
			posts++
			if posts%3 == 0 {
				return standin.Fault{Status: http.StatusTooManyRequests}
			}
			return standin.Fault{}
		})
		for batch := range 20 {
			d.do(dispatcher, ops, fmt.Sprintf("/order new 5 E engine %d needed: 7/20 0600", batch))
		}
		d.card("E-3", "OPEN")
		d.at("2026-07-14 1200")
		d.Await(ops, "NTE alert")
		if len(d.Find(ops, "E-100 ·")) > 0 {
			t.Errorf("the alert came after the whole backlog of cards")
		}
	})
}

func TestADeadChannelIsReportedAndHoldsUpNothingElse(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(supervisor, edsp, "/dispatch channel edsp")
		d.do(supervisor, supply, "/dispatch channel supply")
		d.do(supervisor, supply, "/dispatch channel confirmations")
		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Channel == supply && call.Kind != "other" {
				return standin.Fault{Code: pick(d, "is_archived", "50001", "BotNotInConversationRoster")}
			}
			return standin.Fault{}
		})
		d.do(dispatcher, ops, "/order new S hose needed: 7/20 0600")
		d.at("2026-07-14 1700")
		testkit.Contains(t, d.Await(edsp, "not getting its posts").Text, "#channel"+supply, "/dispatch channel")
		d.do(dispatcher, ops, "/order C-1 fill")
		d.card("C-1", "FILLED")

		d.do(supervisor, "103", "/dispatch channel confirmations")
		d.do(supervisor, "103", "/dispatch channel supply")
		d.Await("103", "Confirmation list")
		d.Await("103", "S-1 · OPEN")
		d.once(edsp, "not getting its posts")
	})
}

func TestBindingAChannelThatTheBotCannotPostInWarnsAtOnce(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		testkit.Lacks(t, d.do(supervisor, edsp, "/dispatch channel edsp").Text, "cannot post")
		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Channel == supply {
				return standin.Fault{Code: pick(d, "channel_not_found", "50001", "ConversationNotFound")}
			}
			return standin.Fault{}
		})
		const warning = "I cannot post in this channel"
		d.do(supervisor, supply, "/incident open CA-MDF-000413 Cinder code: P5", "opened", warning)
		d.eventually("a later command to be warned too", func() bool {
			answer := d.do(supervisor, supply, "/order new E dozer needed: 1900")
			return strings.Contains(answer.Text, warning)
		})
	})
}

func TestARefusedCardHoldsUpNoAlert(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.settled()
		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Kind == "edit" {
				return standin.Fault{Code: pick(d, "restricted_action", "50083", "Forbidden")}
			}
			return standin.Fault{}
		})
		d.do(dispatcher, ops, "/shift on crews")
		d.do(dispatcher, ops, "/order C-1 place CA-ONCC")
		d.Await(ops, "not getting its posts")
		d.SetFault(func(call standin.Call) standin.Fault {
			laidOut := call.Kind == "post" && d.isLaidOut(call)
			if call.Kind == "edit" || laidOut {
				return standin.Fault{Code: pick(d, "invalid_blocks", "50035", "BadArgument")}
			}
			return standin.Fault{}
		})
		d.at("2026-07-14 1200")
		if alert := d.Await(ops, "NTE alert"); len(alert.Pings) != 1 {
			t.Errorf("as plain text, the alert pings %v", alert.Pings)
		}
	})
}

func TestTypedTextNeverPingsOrFormats(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		const text = "@everyone <!channel> *bold* _it_ ~x~ `code` ||hidden|| [a](b) a&b &amp; \\ back"
		d.do(dispatcher, ops, "/order new E "+text+" needed: 1200", text)
		d.do(dispatcher, ops, "/order E-1 note "+text)
		d.Await(ops, "user2: "+text)
		d.at("2026-07-14 1700")
		testkit.Contains(t, d.Await(ops, "Confirmation list").Text, text)
		for _, m := range d.Find(ops, text) {
			isUncalledFor := func(ping string) bool { return ping != dispatcher && ping != supervisor }
			if slices.ContainsFunc(m.Pings, isUncalledFor) {
				t.Errorf("%v pinged by:\n%s", m.Pings, m.Text)
			}
		}
	})
}

func TestALongNoteArrivesWholeAndARejectedLayoutGoesAsText(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 note "+strings.Repeat("<*>é", 950)+" the end")
		d.Await(ops, "the end")
		d.do(dispatcher, ops, "/order new E "+strings.Repeat("&_🔥", 1200)+" needed: 7/20 0600")
		d.card("E-1", "OPEN")

		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Kind == "post" && d.isLaidOut(call) {
				return standin.Fault{Code: pick(d, "invalid_blocks", "50035", "BadArgument")}
			}
			return standin.Fault{}
		})
		d.do(dispatcher, ops, "/log spill: diesel at drop point 4")
		d.Await(ops, "diesel at drop point 4")
	})
}

func TestInjuryDetailsReachOnlyTheSupervisorsChannel(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 note injury: a sawyer's ankle", "no edsp channel")
		testkit.Lacks(t, d.Await(ops, "Injury notice").Text, "ankle")
		d.do(supervisor, edsp, "/dispatch channel edsp")
		d.do(dispatcher, ops, "/log injury: a burned hand")
		testkit.Contains(t, d.Await(edsp, "Injury notice").Text, "a burned hand")
		d.reply(supervisor, d.card("C-1", "OPEN"), "!show")
		d.Await(ops, "C-1 · OPEN · Type 1 crew")
		d.settled()
		d.Await(ops, "Asked for")
		d.once("", "ankle")
		d.once(standin.Direct(supervisor), "ankle")
		d.do(supervisor, ops, "/order C-1", "ankle")
	})
}

func TestAPrefixRenamesEveryCommand(t *testing.T) {
	t.Parallel()
	server := standin.NewDiscord(t)
	d := newDesk(t, server)
	d.env["DISPATCHBOT_COMMAND_PREFIX"] = "ed-"
	d.start().do(supervisor, ops, "/ed-order list", "/ed-incident open")
	d.do(supervisor, ops, "/ed-dispatch incident list", "no incidents yet")
	if names := server.Commands(); !slices.Contains(names, "ed-utf") || !slices.Contains(names, "Log to a request") {
		t.Errorf("registered %v", names)
	}
}

// isLaidOut reports whether a call carries more than bare text.
func (d *desk) isLaidOut(call standin.Call) bool {
	return strings.Contains(call.Body, pick(d, "plain_text", `"description"`, "AdaptiveCard"))
}
