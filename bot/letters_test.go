package bot_test

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"dispatchbot/bot/board"
	"dispatchbot/internal/list"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
)

const (
	spul   = "spul@example.org"
	asleep = "edsp@example.org"
	pager  = "5305550100@text.example.org"
)

// mailDesk is a desk with two crews at risk, whose posts are mailed and whose board is on.
func mailDesk(t *testing.T, prepare ...func(*desk)) *desk {
	t.Parallel()
	d := newDesk(t, standin.NewSlack(t))
	d.mail = standin.NewMailServer(t, standin.StartTLS)
	maps.Copy(d.env, d.mail.Env())
	mux := http.NewServeMux()
	web := httptest.NewServer(mux)
	t.Cleanup(web.Close)
	d.env["DISPATCHBOT_BOARD_URL"] = web.URL
	for _, p := range prepare {
		p(d)
	}
	board.Route(mux, d.withCrews().bot)
	d.do(supervisor, edsp, "/dispatch channel edsp", "edsp")
	d.do(supervisor, ops, "/dispatch mail confirmations "+spul, "mailed to "+spul)
	d.do(supervisor, ops, "/dispatch mail edsp "+asleep, "mailed to "+asleep)
	return d
}

func TestTheSupplyUnitGetsTheWholeListAndTheSupervisorTheRest(t *testing.T) {
	d := mailDesk(t)
	d.do(supervisor, ops, "/dispatch mail edsp "+pager+" short", "short form")
	for i := range 60 {
		d.do(dispatcher, ops, fmt.Sprintf("/order new S <i>item</i> %d needed: 7/20 0600 from: SPUL", i), "ordered")
	}
	d.at("2026-07-14 1700")
	list := d.mail.Await(spul, "Lava Butte confirmation list 7/14 1700: 2 at risk, 62 not placed")
	testkit.Contains(t, list.Plain, "C-1, C-2", "S-60 <i>item</i> 59", "/board/list/")
	testkit.Contains(t, list.HTML, "&lt;i&gt;item&lt;/i&gt; 59", "/board/list/")
	testkit.Lacks(t, list.Plain, "/confirm", "thread")
	if pdf := list.Files[lavaButte+"-confirmation-0714-1700.pdf"]; !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Errorf("there is no PDF among %d files", len(list.Files))
	}

	d.at("2026-07-14 1830")
	briefing := d.mail.Await(asleep, "shift briefing 7/14 1830")
	testkit.Contains(t, briefing.Plain, "Log head #")
	escalation := d.mail.Await(asleep, "escalation")
	root := list.Header.Get("References")
	if root == "" || briefing.Header.Get("In-Reply-To") != root || escalation.Header.Get("References") != root {
		t.Errorf("the letters do not thread: %v and %v", list.Header, briefing.Header)
	}
	text := d.mail.Await(pager, "escalation")
	testkit.Contains(t, text.Plain, "2 not answered", "C-1, C-2")
	for _, text := range []standin.Letter{text, d.mail.Await(pager, "briefing")} {
		if len(text.Subject+text.Plain) > 160 || text.HTML != "" || len(text.Files) > 0 {
			t.Errorf("that is no text message: %+v", text)
		}
	}
	d.settled()
	if others := len(d.mail.Taken(spul, "")) - 1 + len(d.mail.Taken(asleep, "confirmation")); others > 0 {
		t.Errorf("%d letters went to the wrong purpose", others)
	}
}

func TestWhatIsPrivateIsNeverMailed(t *testing.T) {
	d := mailDesk(t)
	d.do(supervisor, ops, "/dispatch mail edsp "+pager+" short", "short form")
	d.do(dispatcher, ops, "/order C-1 fill Lassen IHC cell: 530-555-0177 eta: 7/15 0900", "filled")
	d.do(dispatcher, ops, "/order C-1 note injury: Reyes broke an ankle", "supervisor")
	d.do(dispatcher, ops, "/order C-1 release emergency: yes note: a death in the family", "released")
	testkit.Contains(t, d.mail.Await(asleep, "injury notice").Plain, "never mailed", "on slack")
	d.at("2026-07-14 1830")
	testkit.Contains(t, d.mail.Await(asleep, "briefing").Plain, "never mailed")
	d.settled()
	for _, l := range d.mail.Offered() {
		testkit.Lacks(t, l.Subject+l.Plain+l.HTML, "Reyes", "ankle", "family", "555-0177")
	}
}

func TestAPassingFailureIsTriedAgainUnderOneID(t *testing.T) {
	d := mailDesk(t)
	failures := 0
	d.mail.Refuse(func(stage standin.Stage, l standin.Letter) int {
		if stage == standin.AtContent && l.To == spul && failures < 3 {
			failures++
			return 451
		}
		return 0
	})
	d.at("2026-07-14 1700")
	id := d.mail.Await(spul, "confirmation").Header.Get("Message-ID")
	d.do(supervisor, ops, "/confirm ack", "acknowledged") // which changes the post, and mails nothing
	d.settled()
	tries := list.Filter(d.mail.Offered(), func(l standin.Letter) bool { return l.To == spul })
	isOther := func(l standin.Letter) bool { return l.Header.Get("Message-ID") != id }
	if len(tries) != 4 || slices.ContainsFunc(tries, isOther) {
		t.Errorf("want four tries of %s, got %d", id, len(tries))
	}
	if found := d.Find("", "not getting through"); len(found) > 0 {
		t.Error("the supervisor was told of what passed")
	}
}

func TestARefusedAddressIsToldOfOnceAndHoldsUpNothing(t *testing.T) {
	d := mailDesk(t)
	d.do(supervisor, ops, "/dispatch mail confirmations gone@example.org, strict@example.org", "mailed")
	d.do(supervisor, ops, "/dispatch mail edsp gone@example.org", "mailed")
	d.mail.Refuse(func(_ standin.Stage, l standin.Letter) int {
		if l.To == "gone@example.org" || l.To == "strict@example.org" && len(l.Files) > 0 {
			return 550
		}
		return 0
	})
	d.at("2026-07-14 1700")
	d.mail.Await(spul, "confirmation")
	testkit.Contains(t, d.mail.Await("strict@example.org", "confirmation").Plain, "C-1")
	d.mail.Await(asleep, "mail is not getting through")
	d.settled()
	d.once(edsp, "A letter to gone@example.org was refused: the mail server says 550")
}

func TestTheSupervisorHearsOfLettersThatStayUnsent(t *testing.T) {
	d := mailDesk(t, func(d *desk) { d.timing.LateLetter = 50 * time.Millisecond })
	d.mail.Refuse(func(standin.Stage, standin.Letter) int { return 421 })
	d.at("2026-07-14 1700")
	d.Await(edsp, "Letters are waiting, because the mail server says 421")
	d.mail.Refuse(nil)
	d.mail.Await(spul, "confirmation")
	d.settled()
	d.once(edsp, "Letters are waiting")
}

// browse gets a page or, given a form, posts it. It returns the status and the page.
func browse(t *testing.T, link, form string) string {
	method := http.MethodGet
	if form != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(t.Context(), method, link, strings.NewReader(form))
	testkit.Must(t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := http.DefaultClient.Do(request)
	testkit.Must(t, err)
	defer func() { _ = response.Body.Close() }()
	page, err := io.ReadAll(response.Body)
	testkit.Must(t, err)
	return response.Status + "\n" + string(page)
}

var listLink = regexp.MustCompile(`http\S+/board/list/\S+`)

func TestAMailedLinkAnswersItsOwnListAndNothingElse(t *testing.T) {
	d := mailDesk(t)
	d.at("2026-07-14 1700")
	link := listLink.FindString(d.mail.Await(spul, "confirmation").Plain)
	bySPUL := func() int {
		return pgtest.Count(t, d.url, `SELECT count(*) FROM entries WHERE strpos(entries::text, $1) > 0`, "mail:"+spul)
	}
	testkit.Contains(t, browse(t, link+"?answer=acknowledge", ""), "200 OK", "Type 1 crew", `value="C-2"`)
	d.do(dispatcher, ops, "/order new E dozer needed: 1800 from: SPUL", "E-1") // at risk, but not on that list
	for form, says := range map[string]string{
		"x=y":                               "400",
		"answer=kill":                       "Tick the requests",
		"answer=ack&request=C-1":            "Answer keep",
		"answer=kill&request=E-1":           "does not have E-1",
		"answer=alternative&request=C-1":    "Say what would do instead",
		"answer=kill&request=C-1+inc:Other": "400",
	} {
		testkit.Contains(t, browse(t, link, form), says)
	}
	if bySPUL() > 0 {
		t.Fatal("something was recorded by opening the link, or by a refused answer")
	}

	testkit.Contains(t, browse(t, link, "answer=acknowledge"), "list of 7/14 1700 acknowledged by "+spul)
	testkit.Contains(t, browse(t, link, "answer=acknowledge"), "nothing changed")
	testkit.Contains(t, browse(t, link, "answer=kill&request=C-1"), "C-1 answered: kill")
	page := browse(t, link, "answer=alternative&request=C-2&instead="+url.QueryEscape("<b>T2</b> note: crew"))
	testkit.Contains(t, page, "will take &lt;b&gt;T2&lt;/b&gt; note: crew instead")
	d.Await(ops, "supply unit says kill ("+spul+" (mailed link)")
	if got := bySPUL(); got < 3 {
		t.Errorf("%d entries name the address, want its three", got)
	}

	asBoard := strings.Replace(link, "/list/", "/", 1)
	for _, bad := range []string{link[:len(link)-2], asBoard} {
		testkit.Contains(t, browse(t, bad, ""), "403")
	}
	d.do(supervisor, ops, "/dispatch mail remove "+spul, "no longer gets")
	testkit.Contains(t, browse(t, link, "answer=keep&request=C-1"), "403")
	d.do(supervisor, ops, "/dispatch mail confirmations "+spul, "mailed")
	testkit.Contains(t, browse(t, link, ""), "200 OK")
	d.at("2026-07-15 1701")
	testkit.Contains(t, browse(t, link, ""), "403", "no longer works")
}
