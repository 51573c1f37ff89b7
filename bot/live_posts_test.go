package bot_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dispatchbot/internal/list"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

// now returns a message as it is once it holds a text.
func (d *desk) now(m standin.Message, text string) standin.Message {
	d.t.Helper()
	d.eventually("a message to say "+text, func() bool {
		found := d.Find(m.Channel, text)
		i := slices.IndexFunc(found, func(other standin.Message) bool { return other.ID == m.ID })
		if i >= 0 {
			m = found[i]
		}
		return i >= 0
	})
	return m
}

func TestAnAlertIsAlive(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order new E dozer nte: 250m needed: 7/15 0600")
		card := d.card("C-1", "OPEN")
		d.settled()
		d.at("2026-07-14 1200")
		alert := d.Await(ops, "NTE alert")
		if !slices.Equal(alert.Pings, []string{dispatcher}) {
			t.Errorf("with nobody on the desk it pings %v, want who last worked it", alert.Pings)
		}
		if link := alert.Links["C-1"]; !strings.HasSuffix(link, strings.ReplaceAll(card.ID, ".", "")) {
			t.Errorf("C-1 links to %q, and its card is %s", link, card.ID)
		}
		d.now(card, "ALERT: unfilled past its NTE")

		d.at("2026-07-14 1210")
		d.now(alert, "E-1 dozer")
		d.once(ops, "NTE alert")

		d.AwaitReaction(d.reply(dispatcher, alert, "C-1 is 30 min out"))
		d.now(alert, "acknowledged by user2")
		d.reply(dispatcher, alert, "!ack")
		if answered := d.now(alert, "3 in hand"); len(answered.Buttons) > 0 {
			t.Errorf("with nothing left to answer it has the buttons %v", answered.Buttons)
		}
		d.do(dispatcher, ops, "/order C-1 fill Lassen IHC")
		d.now(alert, "filled with Lassen IHC")
		if n := d.logged("30 min out"); n != 1 {
			t.Errorf("the reply was logged %d times", n)
		}
	})
}

func TestABreachThatJoinsADeletedAlertIsPostedAnew(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order new E dozer nte: 250m needed: 7/15 0600")
		d.at("2026-07-14 1200")
		d.Delete(d.Await(ops, "NTE alert"))
		d.at("2026-07-14 1210")
		d.Await(ops, "E-1 dozer, not placed")
	})
}

func TestAReplyUnderAnAlertWhileTheBotIsAwayIsLogged(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		d.at("2026-07-14 1200")
		alert := d.Await(ops, "NTE alert")
		d.settled()
		d.stop()
		d.reply(dispatcher, alert, "ONCC has both")
		d.start()
		d.eventually("the reply on both crews", func() bool { return d.logged("ONCC has both") == 2 })
	})
}

func TestTheSupplyUnitAnswersBesideALine(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(supervisor, supply, "/dispatch channel confirmations")
		d.do(supervisor, ops, "/dispatch grant "+d.Mention(stranger)+" imt")
		d.at("2026-07-14 1700")
		list := d.Await(supply, "Confirmation list")
		if !slices.Equal(list.Pings, []string{stranger}) {
			t.Errorf("the list pings %v, want the incident team", list.Pings)
		}
		line := d.check(d.Click(stranger, supply, list.Beside[0]), "2 Type 1 crew")
		form := d.click(stranger, line.Buttons, "Alternative").Form
		values := map[string]string{"requests": "C-2", "instead": "Type 2 IA crew"}
		d.check(d.Submit(stranger, form, values), "C-2 answered")
		testkit.Contains(t, d.Await(ops, "The supply unit has answered").Text, "will take “Type 2 IA crew” instead")
		d.now(list, "Will take “Type 2 IA crew” instead")
	})
}

func TestAListOf500KindsKeepsTheRestInItsThread(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(supervisor, supply, "/dispatch channel confirmations")
		sheet := "Request,Description,Needed\n"
		for n := 1; n <= 500; n++ {
			const description = "& <a long description so that the list needs many pages>"
			sheet += fmt.Sprintf("O-%d,*kind_%[1]d* %s,7/20 0600\n", n, description)
		}
		preview := d.check(d.Attach(dispatcher, ops, "orders.csv", []byte(sheet)))
		d.check(d.Click(dispatcher, ops, preview.Buttons[0]))
		d.at("2026-07-14 1700")
		d.Await(supply, "O-500 ")

		list := d.Await(supply, "Confirmation list")
		d.once(supply, "Confirmation list")
		var posted strings.Builder
		for _, page := range d.Find(supply, "kind_") {
			posted.WriteString(page.Text)
			if page.ID != list.ID && page.Thread != list.ID {
				t.Errorf("the rest is not in the list's thread:\n%.200s", page.Text)
			}
		}
		for n := 1; n <= 500; n++ {
			if count := strings.Count(posted.String(), fmt.Sprintf("O-%d *kind_%[1]d* ", n)); count != 1 {
				t.Fatalf("O-%d is in the post %d times", n, count)
			}
		}

		first := d.do(dispatcher, ops, "/order list O", "Page 1 of 25")
		d.click(dispatcher, first.Buttons, "Next page", "Page 2 of 25", "O-21 ")
		if briefing := d.do(dispatcher, ops, "/brief", "more lines in the file"); briefing.Pages != 1 {
			t.Errorf("the briefing took %d messages", briefing.Pages)
		}
	})
}

func TestALargeOrderIsOneCard(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order new 40 E Type 3 engine needed: 7/15 0600")
		card := d.Await(ops, "E-1 to E-40 · OPEN")
		form := d.click(dispatcher, card.Buttons, "Place").Form
		d.check(d.Submit(dispatcher, form, map[string]string{"office": "CA-ONCC"}), "E-1 to E-40 placed")
		d.AwaitReaction(d.reply(dispatcher, card, "all with North Ops"))
		d.do(dispatcher, ops, "/order E-7 fill Engine 3272")
		d.card("E-7", "FILLED")
		d.now(card, "39 PLACED, 1 FILLED")
		d.settled()
		isCard := func(m standin.Message) bool { return m.Thread == "" }
		if cards := list.Filter(d.Find(ops, "Type 3 engine"), isCard); len(cards) != 2 {
			t.Errorf("want the order's card and E-7's:\n%s", d.World)
		}
		if n := d.logged("all with North Ops"); n != 40 {
			t.Errorf("the reply is on %d requests", n)
		}
	})
}

func TestMenusLeadWithLittleAndFormsUsePickers(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		menu := d.do(supervisor, ops, "/dispatch")
		if len(menu.Buttons) > 6 {
			t.Errorf("the menu opens with %d buttons", len(menu.Buttons))
		}
		form := d.click(supervisor, d.click(supervisor, menu.Buttons, "More…").Buttons, "Grant a role").Form
		if form.Pickers["person"] != standin.PersonPicker || form.Pickers["role"] != standin.ChoicePicker {
			t.Errorf("the form has the pickers %v", form.Pickers)
		}
		values := map[string]string{"person": d.Mention(stranger), "role": "edrc"}
		d.check(d.Submit(supervisor, form, values), "user3", "edrc")
		d.do(stranger, ops, "/dispatch whoami", "the role edrc")
	})
}
