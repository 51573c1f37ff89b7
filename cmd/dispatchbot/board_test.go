//go:build unix

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"

	"dispatchbot/commands/report"
	"dispatchbot/internal/testkit"
)

const hostile = `<img src=x onerror="document.title='taken'"> & <b>bold</b>`

func TestOnlyAGoodLinkShowsAnythingAndNeverWhatIsPrivate(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.env["DISPATCHBOT_LISTEN"] = "127.0.0.1:0"
	drill := s.start("drill")
	operator := drill.printed(`The wall board: (\S+)`)
	links := 0
	link := func(lines string) string {
		drill.typeIn(lines)
		links++
		return drill.printed(fmt.Sprintf(`(?s)(?:.*?\n(http\S+)\n){%d}`, links))
	}
	personal := link(":at 2026-07-14 0800\n" + openLavaButte + `
/order new 2 O DIVS, call (541) 555-0101 needed: 0900
/order O-1 fill Dana Reyes cell: ext 77 eta: 0830
/order O-1 edit cell: 5415550102
/order O-1 note her home number is 555-0103
/order O-1 note injury: an ankle
/form rating MB knowledge: 1 remarks: slow
:as JK edsd
/shift on overhead
/dispatch board`)
	wall := link(":as RT edsp\n/dispatch board wall east")
	revoked := link("/dispatch board wall west")

	_, page, header := get(t, personal)
	_, request, _ := get(t, personal+"?incident=2026-CA-MDF-000412&request=O-1")
	_, data, _ := get(t, personal+"?format=json")
	testkit.Contains(t, header.Get("Content-Security-Policy"), "default-src 'none'")
	testkit.Contains(t, request, "Block 13", "Filled with Dana Reyes", "her home number is [phone]")
	testkit.Lacks(t, page+request+data, "555", "ext 77", "ankle", "slow")
	var board report.Board
	testkit.Must(t, json.Unmarshal([]byte(data), &board))
	overhead := board.Desks[3]
	got := fmt.Sprint(board.AtRisk[0].Number, overhead.On, overhead.Pending[0].NTE.Left,
		board.EnRoute[0].Number, board.Timeline[0].Kind, board.Incidents[0].Briefing.Shown)
	if got != "O-2[JK]in 4hO-1arrives7/14 1830" {
		t.Errorf("the board holds %s", got)
	}

	shut := func(why string, links ...string) {
		for _, link := range links {
			queries := []string{"", "?format=json", "?format=events", "?incident=2026-CA-MDF-000412&request=O-1"}
			for _, query := range queries {
				status, body, _ := get(t, link+query)
				if status != http.StatusForbidden || strings.Contains(body, "Lava") {
					t.Errorf("%s, and got %d: %s", why, status, body)
				}
			}
		}
	}
	base, _, _ := strings.Cut(personal, "/board/")
	spliced := wall[:strings.LastIndex(wall, ".")] + personal[strings.LastIndex(personal, "."):]
	shut("no link, or a forged one", base+"/", base+"/board/", personal+"x", spliced)
	supervisors := link("/dispatch board revoke west\n/dispatch revoke JK\n/dispatch board")
	shut("revoked", revoked, personal)
	link(":at +13h\n/dispatch board")
	shut("expired", supervisors)
	for _, lasting := range []string{wall, operator} {
		if status, _, _ := get(t, lasting); status != http.StatusOK {
			t.Errorf("a long-lived link got %d", status)
		}
	}
}

func browser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		testkit.Skip(t, "chromium is not on PATH, so the board is not tried in a browser")
	}
	options := append(
		chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
	)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, closeAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	tab, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(func() { closeTab(); closeAllocator() })
	return tab
}

func TestASupplyJustPastItsETAIsStillEnRouteOnTheBoard(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.env["DISPATCHBOT_LISTEN"] = "127.0.0.1:0"
	drill := s.start("drill")
	wall := drill.printed(`The wall board: (\S+)`)
	drill.typeIn(":at 2026-07-14 0800\n" + openLavaButte + `
/order new S hose qty: 60 needed: 1800 from: SPUL deliver: ICP
/order new S pumps qty: 4 needed: 1800 from: SPUL deliver: ICP
/order S-1..S-2 place CA-ONCC
/order S-1 fill Redding cache eta: 0900
/order S-2 fill Redding cache eta: 1100
/order S-1..S-2 relay SPUL
:at 1200
/log all quiet`)
	drill.printed(`(logged under activity)`)

	_, data, _ := get(t, wall+"?format=json")
	var board report.Board
	testkit.Must(t, json.Unmarshal([]byte(data), &board))
	if len(board.EnRoute) != 1 || board.EnRoute[0].Number != "S-2" {
		t.Errorf("en route: %+v, want S-2 alone", board.EnRoute)
	}
}

func TestTheBoardIsLiveAndSaysWhenItIsNot(t *testing.T) {
	t.Parallel()
	tab := browser(t)
	s := newSite(t)
	s.outside()
	other := s.start("console")
	s.env["DISPATCHBOT_LISTEN"] = "127.0.0.1:0"
	server := s.start("console")
	link := server.printed(`The wall board: (\S+)`)
	holds := func(condition string) {
		t.Helper()
		eventually(t, func() string {
			if ok, _ := chromedp.Run(tab, chromedp.Evaluate[bool](condition)); !ok {
				return condition
			}
			return ""
		})
	}
	shows := func(text string) {
		t.Helper()
		holds(fmt.Sprintf(`document.body.innerText.includes(%q)`, text))
	}

	testkit.Must(t, chromedp.Do(tab, chromedp.EmulateViewport(375, 700), chromedp.Navigate(link)))
	shows("No incident is open")
	// On another replica.
	other.typeIn(openLavaButte + "\n/order new C " + hostile + strings.Repeat("x", 90) + " needed: +1h")
	shows(hostile)
	holds(`document.title != "taken" && !document.querySelector("img")`)
	holds(`document.documentElement.scrollWidth <= innerWidth`)
	holds(`performance.getEntriesByType("resource").every(r => r.name.startsWith(location.origin))`)

	year := other.printed(`\((\d{4})\)`)
	testkit.Must(t, chromedp.Do(tab, chromedp.Navigate(link+"?incident="+year+"-CA-MDF-000412&request=C-1")))
	other.typeIn("/order C-1 note ONCC expects an answer")
	shows("ONCC expects an answer")

	testkit.Must(t, server.signal(syscall.SIGTERM))
	shows("CONNECTION LOST")
	s.env["DISPATCHBOT_LISTEN"] = strings.Split(link, "/")[2]
	s.start("console")
	holds(`document.getElementById("stale").hidden`)
	other.typeIn("/dispatch revoke operator")
	shows("REVOKED")
	holds(`!document.body.innerText.includes("ONCC")`)
}
