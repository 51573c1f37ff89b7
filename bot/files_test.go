package bot_test

import (
	"strings"
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

const orderList = "S #,Description,Qty,Needed\n1,hose,10,7/20 0600\n2,ice,5,7/20 0600\n"

func TestAFileIsPreviewedAndThenImportedWithoutFloodingTheChannel(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.check(d.Attach(dispatcher, ops, "bad.csv", []byte(orderList+"3,tape,1,soon\n")), "Row 4", "Needed")
		preview := d.check(d.Attach(dispatcher, ops, "order.csv", []byte(orderList)), "Preview", "2 requests added")
		d.do(dispatcher, ops, "/order list S", "no requests")
		d.click(supervisor, preview.Buttons, "Import it", "someone else's")
		d.click(dispatcher, preview.Buttons, "Import it", "2 requests added")
		d.click(dispatcher, preview.Buttons, "Import it", "nothing changed")

		d.do(dispatcher, ops, "/order S-2 place the cache")
		d.card("S-2", "PLACED")
		d.settled()
		testkit.Lacks(t, d.String(), "S-1 ·")

		mention := standin.Message{
			User:    dispatcher,
			Channel: ops,
			Text:    d.Mention(standin.Bot),
			File:    "more.csv",
			Data:    []byte(orderList + "3,tape,1,1900\n"),
		}
		d.Say(mention)
		if _, keepsFiles := d.Chat.(*standin.Teams); keepsFiles {
			d.Await(ops, "only in our one-to-one chat")
			return
		}
		d.click(dispatcher, d.Await(ops, "Preview: Import of more.csv").Buttons, "Import it", "1 request added")
	})
}

func TestAnExportArrivesAsAFileOnlyToWhoeverAsked(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/log injury: an ankle")
		fetch := func(line, name string) string {
			if answer := d.do(supervisor, ops, line); answer.File != nil {
				return string(answer.File)
			}
			return string(d.Await(standin.Direct(supervisor), name).Data)
		}
		if pdf := fetch("/order C-1 print", ".pdf"); !strings.HasPrefix(pdf, "%PDF") {
			t.Errorf("not a PDF: %.20q", pdf)
		}
		testkit.Contains(t, fetch("/incident export json private: yes", ".json"), "an ankle")
		if shared := d.Find(ops, "2026-CA-MDF-000412"); len(shared) > 0 {
			t.Errorf("a file went to the channel: %s", shared[0].Text)
		}
	})
}

func TestFormsChecklistsAndHandoffsWorkByClicking(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(dispatcher, ops, "/order C-1 add Dana Reyes")
		form := d.do(dispatcher, ops, "/form manifest C-1").Form
		testkit.Contains(t, form.Values["passengers"], "Dana Reyes")
		aboard := strings.Join([]string{"Dana Reyes 165 + 45", "Sam Okafor 190"}, "\n")
		d.check(d.Submit(dispatcher, form, map[string]string{"passengers": aboard}), "finished", "400 lb")

		form = d.click(dispatcher, d.do(dispatcher, ops, "/form").Buttons, "Large transport flight request").Form
		flight := map[string]string{"about": "C-2", "departs": "RDD", "phone": "555-0100"}
		d.check(d.Submit(dispatcher, form, flight), "for C-2 saved: half done")
		form = d.do(supervisor, ops, "/form rating "+d.Mention(dispatcher)).Form
		d.check(d.Submit(supervisor, form, map[string]string{"attitude": "3"}), "rating for user2 saved")

		list := d.do(dispatcher, ops, "/aid support").Buttons
		form = d.click(dispatcher, list, "Order caterer").Form
		needed := map[string]string{"needed": "1900"}
		d.check(d.Submit(dispatcher, form, needed), "E-1 ordered: caterer", "the food form")
		d.click(dispatcher, d.card("E-1", "OPEN").Buttons, "Food form")
		form = d.click(dispatcher, list, "Tick items").Form
		d.check(d.Submit(dispatcher, form, map[string]string{"items": "4", "note": "E-1"}), "1 item ticked")

		d.do(dispatcher, ops, "/shift on crews")
		menu := d.click(dispatcher, d.do(dispatcher, ops, "/dispatch").Buttons, "More…")
		form = d.click(dispatcher, menu.Buttons, "Hand off").Form
		handoff := map[string]string{"person": d.Mention(supervisor), "activity": "quiet"}
		d.check(d.Submit(dispatcher, form, handoff), "Change of shift")
		notice := d.Await(ops, "Change of shift")
		d.click(dispatcher, notice.Buttons, "Accept", "No hand-off is waiting for you")
		d.click(supervisor, notice.Buttons, "Accept", "accepted")
	})
}
