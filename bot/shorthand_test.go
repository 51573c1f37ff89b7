package bot_test

import (
	"strings"
	"testing"
	"time"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func (d *desk) say(user, text string) standin.Message {
	return d.Say(standin.Message{User: user, Channel: ops, Text: text})
}

// press clicks a button of a public message where it is, which on Discord may be a thread's own channel.
func (d *desk) press(user string, on standin.Message, button standin.Button, says ...string) standin.Answer {
	d.t.Helper()
	channel := on.Channel
	if on.Thread != "" {
		channel = pick(d, on.Channel, on.Thread, on.Channel)
	}
	answer := d.check(d.Click(user, channel, button), says...)
	if want := pick(d, on.Thread, "", on.Thread); answer.Thread != want {
		d.t.Errorf("the answer is in thread %q, want %q", answer.Thread, want)
	}
	return answer
}

func (d *desk) checkLive(button standin.Button, want bool) {
	d.t.Helper()
	holder := d.Holder(button)
	if live := len(holder.Buttons) > 0; live != want {
		d.t.Errorf("the question has %d buttons:\n%s", len(holder.Buttons), holder.Text)
	}
}

func TestACommandThatArrivesAsPlainTextIsACommand(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.say(dispatcher, "C-1 cancelled")
		d.say(dispatcher, "/orders are slow today, C-1 cancelled")
		d.say(dispatcher, "`/order C-1 cancel` is how you would do it")
		d.say(dispatcher, "```/order C-1 cancel``` is how you would do it")
		pasted := pick(d, " /order ", "/order text:", "/order ")
		d.AwaitReaction(d.say(dispatcher, pasted+"C-1 filled Lassen IHC ETA 1500"))
		d.LastEvent()()
		d.Await(ops, "C-1 filled with Lassen IHC, ETA 7/14 1500")
		d.say(dispatcher, "```\n/order C-2 place ONCC\n/utf C-2 none left\n```")
		d.card("C-2", "UTF")
		d.once(ops, "C-1 filled with Lassen IHC, ETA 7/14 1500")
		if found := d.Find(ops, "cancel"); len(found) > 0 {
			t.Errorf("talk was taken for a command: %s", found[0].Text)
		}

		d.say(stranger, "/order C-1 arrived")
		d.Await(ops, "no role")
		d.Say(standin.Message{User: dispatcher, Channel: ops, Text: "/order C-1 arrived", File: "photo.jpg"})
		testkit.Contains(t, d.Await(ops, "attachment was not logged").Text, "C-1 arrived")
	})
}

func TestAPlainCommandGoesByTheOfficesPrefix(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.stop()
		d.env["DISPATCHBOT_COMMAND_PREFIX"] = "x"
		d.start()
		d.say(dispatcher, "/order C-2 cancel") // which is another app's
		d.say(dispatcher, "/xorder C-2 filled Plumas IHC")
		d.card("C-2", "FILLED")
		d.reply(dispatcher, card, "/xorder C-1 filled Lassen IHC")
		d.card("C-1", "FILLED")
	})
}

func TestAPasteIsOneMessageByEveryWayIn(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.do(dispatcher, ops, "/order C-1 & C-2 placed w/ ONCC"+pick(d, "\n", "; ", "\n")+"2 T3 engines by 1800",
			"C-1, C-2 placed with ONCC", "E-1, E-2 ordered: T3 engines")

		phone := pick(d, "<tel:5305550142|530-555-0142>", "530-555-0142", "530-555-0142")
		emoji := pick(d, ":fire:", "<:fire:12345>", "🔥")
		d.say(dispatcher, d.Mention(standin.Bot)+"\n```\nE-1 filled Engine 44 ETA 1500 cell "+phone+
			"\nC-2 filled Plumas IHC "+emoji+" ETA 1600\n```")
		testkit.Contains(t, d.Await(ops, "E-1 filled with Engine 44, ETA 7/14 1500, cell 530-555-0142").Text,
			"C-2 filled with Plumas IHC, ETA 7/14 1600")

		d.reply(dispatcher, card, "!```C-1 filled Lassen IHC "+emoji+"\nE-2 UTF none left```")
		testkit.Contains(t, d.Await(ops, "C-1 filled with Lassen IHC").Text, "E-2 UTF")
	})
}

func TestAPrivateQuestionIsPickedOnceAndUndone(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		question := d.do(dispatcher, ops, "/order water tender asap", "When is it needed?", "\n2. /order new E")
		testkit.Lacks(t, question.Text, "🔴")
		choice := standin.Labelled(t, question.Buttons, "2. needed: 7/14 1800")
		picked := d.click(dispatcher, question.Buttons, choice.Label, "E-1 ordered: water tender, needed 7/14 1800")
		d.checkLive(choice, false)
		d.check(d.Click(dispatcher, ops, question.Buttons[0]), "already answered")
		d.click(dispatcher, picked.Buttons, "Undo", "E-1 cancelled as entered in error")
	})
}

func TestASlowPickStillClosesItsQuestion(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		choice := d.do(dispatcher, ops, "/order water tender asap").Buttons[0]
		d.restartWithPatience(50 * time.Millisecond)
		release := d.holdChain()
		x := d.Click(dispatcher, ops, choice)
		x.Acknowledged()
		release()
		d.check(x, "E-1 ordered")
		d.checkLive(choice, false)
	})
}

func TestAPublicQuestionIsOnlyItsAskersToAnswer(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.say(dispatcher, d.Mention(standin.Bot)+" water tender asap")
		question := d.Await(ops, "When is it needed?")
		choice := question.Buttons[1]
		d.press(supervisor, question, choice, "someone else's")
		d.checkLive(choice, true)
		d.press(dispatcher, question, choice, "E-1 ordered")
		d.checkLive(choice, false)
		const picked = "user2 picked 2. needed: 7/14 1800"
		testkit.Contains(t, d.Holder(choice).Text, pick(d, picked, "When is it needed?", picked))
	})
}

func TestAReplyThatReadsAsAnActionIsMarkedAndOffered(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		card := d.card("C-1", "OPEN")
		d.settled()
		d.AwaitReaction(d.reply(dispatcher, card, "filled Lassen IHC ETA 1500"))
		offer := d.Await(ops, "To record it, pick")
		d.do(dispatcher, ops, "/order C-1", "C-1 · OPEN")
		picked := d.press(dispatcher, offer, offer.Buttons[0], "C-1 filled with Lassen IHC")
		d.checkLive(offer.Buttons[0], false)
		d.press(dispatcher, offer, standin.Labelled(t, picked.Buttons, "Undo"), "C-1 is open again")

		d.reply(dispatcher, card, "!placed w/ ONCC")
		placed := d.Await(ops, "C-1 placed with ONCC")
		d.press(dispatcher, placed, standin.Labelled(t, placed.Buttons, "Undo"), "C-1 is open again")
	})
}

func TestAChoiceOfThirtyLinesFits(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		var lines []string
		for color := range strings.FieldsSeq("pink orange lime blue white red") {
			for pattern := range strings.FieldsSeq("striped dotted checkered reflective biodegradable") {
				kind := color + " & " + pattern + " flagging"
				lines = append(lines, "12 rolls of fluorescent waterproof tear-resistant "+kind)
			}
		}
		const last = "red & biodegradable flagging"
		const heading = "needed 0600 tomorrow at Lava Butte Fairgrounds per Jones SPUL"
		list := heading + "\n" + strings.Join(lines, "\n")

		d.say(dispatcher, d.Mention(standin.Bot)+" "+list)
		public := d.Await(ops, last)
		d.press(dispatcher, public, public.Buttons[0], "S-1 ordered")
		d.card("S-30", "OPEN")

		list = strings.Replace(list, "0600", "0900", 1) // or it would be taken for a repeat
		private := d.Type(dispatcher, ops, "/order "+strings.ReplaceAll(list, "\n", "; ")).Answer(last)
		picked := d.Click(dispatcher, ops, private.Buttons[0]).Answer("S-31 ordered", "S-60 ordered")
		d.checkLive(private.Buttons[0], false)
		d.Click(dispatcher, ops, standin.Labelled(t, picked.Buttons, "Undo")).Answer("entered in error")
	})
}
