package bot_test

import (
	"testing"
	"time"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func TestRepliesAreLoggedAndEditsEraseNothing(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		reply := d.Say(standin.Message{
			User:    stranger,
			Channel: ops,
			Thread:  card.ID,
			Text:    "fill by 1300 & confirm",
			File:    "manifest.pdf",
		})
		d.AwaitReaction(reply)
		d.LastEvent()()
		d.Edit(reply, "fill by 1400")
		d.eventually("the edit", func() bool { return d.logged("fill by 1400") == 1 })
		d.Delete(reply)
		d.eventually("the deletion", func() bool { return d.logged("deleted in chat") == 1 })

		shown := d.do(dispatcher, ops, "/order C-1", "C-1 · OPEN").Text
		testkit.Contains(t, shown, "user3: fill by 1300 & confirm", "manifest.pdf (http")
		testkit.Contains(t, shown, "edited a reply to: fill by 1400", "deleted in chat")
		d.settled()
		if d.logged("fill by 1300") != 1 || len(d.Find(ops, "fill by 1")) > 0 {
			t.Errorf("the reply was logged twice, or echoed into its own thread:\n%s", d.World)
		}
	})
}

func TestABangOrAMentionActsOnTheRequest(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.reply(stranger, card, "!fill Plumas IHC")
		d.Await(ops, "no role")
		d.reply(dispatcher, card, "!fil")
		d.Await(ops, "1. /order C-1 fill\n")
		d.reply(dispatcher, card, "!fill E-264 crew eta: 1500")
		if answer := d.Await(ops, "C-1 filled with E-264 crew"); answer.Thread != card.ID {
			t.Errorf("the answer is not in the thread")
		}
		d.reply(dispatcher, card, d.Mention(standin.Bot)+" arrive")
		d.card("C-1", "ARRIVED")

		d.Say(standin.Message{User: dispatcher, Channel: ops, Text: d.Mention(standin.Bot) + " utf C-2"})
		d.card("C-2", "UTF")
	})
}

func TestRepliesMadeWhileTheBotWasAwayAreFetchedOnce(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		live := d.reply(stranger, card, "heard live")
		d.AwaitReaction(live)
		d.stop()
		d.Edit(live, "changed in the night")
		d.reply(dispatcher, card, "!fill Lassen IHC")
		missed := d.reply(stranger, card, "while you were out")

		d.start().AwaitReaction(missed)
		d.LastEvent()() // the platform's own late retry
		d.card("C-1", "FILLED")
		d.stop()
		last := d.reply(stranger, card, "and again")
		d.start().AwaitReaction(last)
		texts := []string{"heard live", "changed in the night", "while you were out", "Filled with Lassen IHC"}
		for _, text := range texts {
			if n := d.logged(text); n != 1 {
				t.Errorf("%q was logged %d times", text, n)
			}
		}
	})
}

func TestAConnectionThatLookedWellButHeardNothingIsMadeUpFor(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.stop()
		d.timing.BackfillEvery = 200 * time.Millisecond
		d.start().SetDeaf(true)
		d.AwaitReaction(d.reply(stranger, card, "is anyone there"))
		d.AwaitReaction(d.reply(stranger, card, "hello?")) // after the reading that follows a connection
	})
}

func TestAnyMessageCanBeLoggedToARequest(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		m := d.Say(standin.Message{User: stranger, Channel: ops, Text: "the bus has a flat"})
		form := d.Shortcut(dispatcher, m).Answer().Form
		d.check(d.Submit(dispatcher, form, map[string]string{"requests": "c2"}), "C-2 note logged")
		testkit.Contains(t, d.Await(ops, "the bus has a flat").Text, "user2: user3 wrote")
	})
}

func TestAWithheldEntryLeavesItsThreadAndItsNotice(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 note Jones was seen drinking", "(#4)")
		d.do(dispatcher, ops, "/log press: the Herald asks about Jones", "(#5)")
		d.settled()
		d.do(dispatcher, ops, "/order C-1 place CA-ONCC")
		d.settled()
		if len(d.Find("", "Jones")) != 2 {
			t.Fatalf("want the words in the thread and in a notice:\n%s", d.World)
		}
		d.do(supervisor, ops, "/log withhold 4", "withheld")
		d.do(supervisor, ops, "/log withhold 5", "withheld")
		d.settled()
		testkit.Lacks(t, d.String(), "Jones")
		for _, text := range []string{"#2 7/14 0800 user2: Asked for", "user2: Placed with", "Withheld #4"} {
			d.once(ops, text)
		}
	})
}
