package bot_test

import (
	"slices"
	"strings"
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func TestACardIsUpdatedInPlaceAndItsThreadIsItsLog(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		open := d.card("C-1", "OPEN")
		d.do(dispatcher, ops, "/order C-1 place CA-ONCC")
		d.do(dispatcher, ops, "/order C-1 fill Lassen IHC eta: 1500")
		d.do(dispatcher, ops, "/order C-1 add Dana Reyes position: CRWB")
		card := d.Await(ops, "Roster (1)")
		testkit.Contains(t, card.Text, "C-1 · FILLED", "Needed 7/15 0600", "Lassen IHC", "ETA 7/14 1500")
		testkit.Contains(t, card.Text, "Owed: unit and ETD", "C-1.1", "Dana Reyes")
		if card.ID != open.ID {
			t.Errorf("the card was posted again")
		}
		d.settled()
		entries := []string{"Asked for", "user2: Placed with CA-ONCC", "Filled with Lassen IHC", "Added Dana Reyes"}
		for _, entry := range entries {
			d.once(ops, entry)
			if d.Await(ops, entry).Thread != card.ID {
				t.Errorf("%q is not in the card's thread", entry)
			}
		}
	})
}

func TestAShiftCanBeWorkedByClicking(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		menu := d.do(dispatcher, ops, "/dispatch").Buttons
		form := d.click(dispatcher, menu, "New request").Form
		engine := map[string]string{"kind": "equipment", "description": "Type 3 engine", "needed": "1900"}
		d.check(d.Submit(dispatcher, form, engine), "E-1 ordered", "Owed: requester")

		form = d.click(dispatcher, d.card("E-1", "OPEN").Buttons, "Place").Form
		d.check(d.Submit(dispatcher, form, map[string]string{"office": "caoncc"}), "placed with CA-ONCC")

		form = d.click(dispatcher, d.card("E-1", "PLACED").Buttons, "Fill").Form
		fill := map[string]string{"resource": "Engine 31", "cell": "555-0100"}
		answer := d.check(d.Submit(dispatcher, form, fill), "filled with Engine 31, cell 555-0100")

		form = d.click(dispatcher, answer.Buttons, "Add what is owed").Form
		if want := []string{"unit", "etd", "eta", "from"}; !slices.Equal(form.Keys, want) {
			t.Errorf("the form asks for %v, want %v", form.Keys, want)
		}
		owed := map[string]string{"unit": "CA-LNF", "etd": "0900", "eta": "1200", "from": "SPUL"}
		answer = d.check(d.Submit(dispatcher, form, owed), "Not yet relayed")
		d.click(dispatcher, answer.Buttons, "Relayed", "fill relayed")

		more := d.click(dispatcher, d.card("E-1", "FILLED").Buttons, "More…").Buttons
		form = d.click(dispatcher, more, "Edit").Form
		if form.Values["resource"] != "Engine 31" || form.Values["needed"] != "7/14 1900" {
			t.Errorf("the form is not prefilled: %v", form.Values)
		}
		d.check(d.Submit(dispatcher, form, map[string]string{"eta": "1300"}), "changed: ETA 7/14 1200 → 7/14 1300.")
		form = d.click(dispatcher, more, "Release").Form
		d.check(d.Submit(dispatcher, form, map[string]string{"to": "Susanville"}), "released")
		if server, ok := d.Chat.(*standin.Discord); ok {
			server.AwaitArchived(d.card("E-1", "RELEASED"))
		}
	})
}

// Every button of the menus opens a form or answers, within the platform's limits.
// None is refused unless it should be.
func TestEveryButtonWorks(t *testing.T) {
	expectedRefusals := map[string]string{"Wall board": "The board is not turned on"}
	onEach(t, func(t *testing.T, d *desk) {
		d.do(supervisor, ops, "/shift on crews")
		d.do(supervisor, ops, "/order C-2 fill")
		d.do(supervisor, ops, "/order C-2 edit first_day: 7/15")
		buttons := d.do(supervisor, ops, "/dispatch").Buttons
		for _, card := range []standin.Message{d.card("C-1", "OPEN"), d.card("C-2", "FILLED")} {
			buttons = append(buttons, d.click(supervisor, card.Buttons, "More…").Buttons...)
		}
		for _, button := range slices.Backward(buttons) {
			answer := d.Click(supervisor, ops, button).Answer()
			testkit.Lacks(t, answer.Text, "fault", "NOT recorded", "not one that this bot knows")
			if answer.Form == nil && answer.Text == "" {
				t.Errorf("%s did nothing", button.Label)
			}
			const refusal = "Nothing was changed"
			if reason, expected := expectedRefusals[button.Label]; expected {
				testkit.Contains(t, answer.Text, reason, refusal)
			} else if strings.Contains(answer.Text, refusal) {
				t.Errorf("%s was refused: %s", button.Label, answer.Text)
			}
		}
	})
}

func TestARefusedFormLosesNothing(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		form := d.do(dispatcher, ops, "/order").Form
		typed := map[string]string{
			"kind":        "overhead",
			"description": "DIVS, with a vehicle",
			"needed":      "ASAP",
			"from":        "SPUL/ICP",
		}
		answer := d.check(d.Submit(dispatcher, form, typed), "ASAP")
		if answer.Errors != nil { // Slack leaves the form open
			testkit.Contains(t, answer.Errors["needed"], "not a time")
			typed["needed"] = "1900"
		} else {
			d.click(stranger, answer.Buttons, "Correct it", "someone else's")
			form = d.click(dispatcher, answer.Buttons, "Correct it").Form
			testkit.Contains(t, form.Labels["needed"], "Correct this")
			typed = map[string]string{"needed": "1900"}
		}
		const ordered = "O-1 ordered: DIVS, with a vehicle, needed 7/14 1900, requester SPUL/ICP"
		d.check(d.Submit(dispatcher, form, typed), ordered)
	})
}

func TestAnIncidentCanBeOpenedAndChosenInAForm(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		form := d.do(supervisor, "200", "/incident open").Form
		header := map[string]string{"number": "orfwf-207", "name": "Juniper Flat", "code": "P6R2KD", "zone": "mountain"}
		d.check(d.Submit(supervisor, form, header),
			"OR-FWF-000207", "America/Denver")
		form = d.do(dispatcher, "300", "/order").Form
		crew := map[string]string{"inc": "Juniper Flat", "kind": "crews", "description": "camp crew", "needed": "1900"}
		d.check(d.Submit(dispatcher, form, crew), "Juniper Flat: C-1")
		d.Await("200", "camp crew")
	})
}

func TestADoubleClickOrAStaleCardActsOnce(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 fill Lassen IHC")
		card := d.card("C-1", "FILLED")
		d.click(stranger, card.Buttons, "Arrived", "no role")
		d.click(dispatcher, card.Buttons, "Arrived", "C-1 arrived")
		d.click(supervisor, card.Buttons, "Arrived", "has changed since", "user2")
		d.do(dispatcher, ops, "/order C-1 undo", "filled again")
		d.click(dispatcher, card.Buttons, "Arrived", "has changed since")

		form := d.click(dispatcher, d.click(dispatcher, card.Buttons, "More…").Buttons, "Note").Form
		d.check(d.Submit(dispatcher, form, map[string]string{"text": "pressed twice"}), "note logged")
		d.check(d.Submit(dispatcher, form, map[string]string{"text": "pressed twice"}), "Already recorded")
		if n := d.logged("pressed twice") + d.logged("Arrived"); n != 2 {
			t.Errorf("%d entries, want one for the click and one for the form", n)
		}
	})
}

func TestADeletedCardComesBackAndNothingSpillsIntoTheChannel(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		first := d.card("C-1", "OPEN")
		second := d.card("C-2", "OPEN")
		d.settled()
		d.Delete(first)
		d.card("C-1", "OPEN")

		d.SetDeaf(true) // so that the bot learns of it only by posting
		d.Delete(second)
		d.do(dispatcher, ops, "/order C-2 note still wanted")
		card := d.card("C-2", "OPEN")
		d.settled()
		d.once(ops, "still wanted")
		if d.Await(ops, "still wanted").Thread != card.ID {
			t.Errorf("the note is not under the new card:\n%s", d.World)
		}
	})
}

func TestCardsMoveWithTheirDesk(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		old := d.card("C-1", "OPEN")
		d.do(supervisor, supply, "/dispatch channel crews")
		d.Await(supply, "C-1 · OPEN")
		d.Await(ops, "C-1 has moved to #channel"+supply)
		d.AwaitReaction(d.reply(stranger, old, "in the old thread"))
		d.Await(supply, "in the old thread")
	})
}
