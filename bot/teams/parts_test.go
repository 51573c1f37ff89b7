package teams

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/config"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/testkit"
)

func TestNoStretchOfTimeHasMoreCallsThanTeamsAllows(t *testing.T) {
	t.Parallel()
	b := newBudget(time.Second)
	start := time.Now()
	var calls []time.Time
	for now := start; now.Sub(start) < 3*time.Hour; now = now.Add(50 * time.Millisecond) {
		isAlert := now.Sub(start)%time.Minute == 0
		switch wait := b.spend(now, !isAlert); {
		case wait == 0:
			calls = append(calls, now)
		case isAlert:
			t.Fatalf("after %v of cards, an alert must wait %v", now.Sub(start), wait)
		}
	}
	allowed := map[time.Duration]int{time.Second: 7, 2 * time.Second: 8, 30 * time.Second: 60, time.Hour: 1800}
	for stretch, most := range allowed {
		for i := range len(calls) - most {
			if calls[i+most].Sub(calls[i]) < stretch {
				t.Fatalf("more than %d calls in %v", most, stretch)
			}
		}
	}
	if len(calls) < 3*1500 {
		t.Errorf("only %d calls in three hours", len(calls))
	}
}

func TestKeysAreFetchedDailyAndForStrangersHourly(t *testing.T) {
	t.Parallel()
	synctest.Test(t, testKeyFetches)
}

func testKeyFetches(t *testing.T) {
	fetches := 0
	var failure error
	k := keyring{fetch: func(context.Context) (map[string]signingKey, error) {
		fetches++
		return map[string]signingKey{"known": {}}, failure
	}}
	start := time.Now()
	away := errors.New("away")
	for i, step := range []struct {
		after   time.Duration
		id      string
		failure error
		found   bool
		fetches int
	}{
		{0, "known", away, false, 1},
		{time.Second, "known", nil, false, 1},
		{time.Minute, "known", nil, true, 2},
		{2 * time.Minute, "new", nil, false, 3},
		{59 * time.Minute, "new", nil, false, 3},
		{63 * time.Minute, "new", nil, false, 4},
		{20 * time.Hour, "known", nil, true, 4},
		{26 * time.Hour, "known", away, true, 5},
		{27 * time.Hour, "known", nil, true, 6},
	} {
		failure = step.failure
		time.Sleep(time.Until(start.Add(step.after)))
		_, err := k.find(t.Context(), step.id)
		synctest.Wait()
		if (err == nil) != step.found || fetches != step.fetches {
			t.Errorf("step %d: %v, after %d fetches", i, err, fetches)
		}
	}
}

func TestAStrangerWhoStallsAFetchHoldsUpNoKnownKey(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		fetches := 0
		k := keyring{keys: map[string]signingKey{"known": {}}, fetched: time.Now()}
		k.fetch = func(context.Context) (map[string]signingKey, error) {
			fetches++
			time.Sleep(time.Minute)
			return nil, errors.New("timed out")
		}
		var strangers sync.WaitGroup
		for range 3 {
			strangers.Go(func() { _, _ = k.find(t.Context(), "new") })
		}
		synctest.Wait()
		start := time.Now()
		if _, err := k.find(t.Context(), "known"); err != nil || time.Since(start) > 0 {
			t.Errorf("%v, after %v", err, time.Since(start))
		}
		strangers.Wait()
		if _, err := k.find(t.Context(), "new"); err == nil || fetches != 1 {
			t.Errorf("%v, after %d fetches", err, fetches)
		}
	})
}

func TestWhatHasNoLinkOfItsOwnIsLoggedWithTheMessages(t *testing.T) {
	t.Parallel()
	var m graphMessage
	testkit.Must(t, bot.DecodeJSON([]byte(`{"attachments":[{"contentType":"forwardedMessageReference"}],
		"body":{"contentType":"html","content":"<img src=\"https://example.org/hostedContents/a/$value\">"}}`), &m))
	if got := strings.Join(m.files(" (link)"), ", "); got != "a forwarded message (link), a picture (link)" {
		t.Errorf("its files are %s", got)
	}
}

func TestAMeetingsChatIsNotPrivate(t *testing.T) {
	t.Parallel()
	for id, isOverheard := range map[string]bool{"19:meeting_a@thread.v2": true, "19:a@thread.v2": false} {
		if survey, err := new(Adapter).Survey(t.Context(), id); err != nil || (survey.Overheard != "") != isOverheard {
			t.Errorf("%s: %+v, %v", id, survey, err)
		}
	}
}

func TestInGCCHighNoFileIsOffered(t *testing.T) {
	t.Parallel()
	a := &Adapter{cloud: cloudOf(config.Teams{Cloud: "gcchigh"})}
	answer := commands.Answer{}
	answer.File = &message.File{Name: "C-1.pdf"}
	answer = a.withoutFiles(t.Context(), chat.Person{}, answer)
	testkit.Contains(t, answer.String()+a.howToImport(), "cannot send C-1.pdf", "dispatchbot import")
}

func TestATokenGoesOnlyToItsCloudsHost(t *testing.T) {
	t.Parallel()
	gcc := cloudOf(config.Teams{Cloud: "gcc"})
	const own = "https://smba.infra.gcc.teams.microsoft.com"
	for address, want := range map[string]string{
		own + "/gcc/v3/x%3Ay?a=b":              own + "/gcc/v3/x%3Ay?a=b",
		"https://smba.trafficmanager.net/amer": "",
		own + ".example.org/":                  "",
		own + "@example.org/":                  "",
		own + ":8443/":                         "",
		strings.Replace(own, "s:", ":", 1):     "",
	} {
		if got, _ := gcc.reach(address, only(gcc.connector)); got != want {
			t.Errorf("%s is reached at %q, want %q", address, got, want)
		}
	}
	if _, err := gcc.reach("https://sharepoint.com.example.org/x", isOneDrive); err == nil {
		t.Error("a file could be fetched from anywhere")
	}
}

func TestEachFailureHasItsMeaning(t *testing.T) {
	t.Parallel()
	for body, c := range map[string]struct {
		status int
		want   bot.ErrorKind
	}{
		`{"error":{"code":"Throttled"}}`:                       {429, bot.RateLimited},
		`{"error":{"code":"PreconditionFailed"}}`:              {412, bot.RateLimited},
		`{"error":{"code":"MessageSizeTooBig"}}`:               {413, bot.ContentRejected},
		`{"error":{"code":"ActivityNotFoundInConversation"}}`:  {404, bot.MessageGone},
		`{"error":{"code":"ConversationNotFound"}}`:            {404, bot.ChannelUnusable},
		`{"message":"{\"subCode\":\"MessageWritesBlocked\"}"}`: {403, bot.ChannelUnusable},
		`<html>Bad gateway`:                                    {502, bot.UnknownOutcome},
		``:                                                     {307, bot.UnknownOutcome},
	} {
		if err := failureOf(&http.Response{StatusCode: c.status}, []byte(body)); bot.KindOf(err) != c.want {
			t.Errorf("%d %s: kind %d, want %d", c.status, body, bot.KindOf(err), c.want)
		}
	}
}

func TestAMessageReadsAsItsAuthorSawIt(t *testing.T) {
	t.Parallel()
	self := account{ID: "28:1", Name: "dispatchbot"}
	dana := account{ID: "29:2", Name: "Dana Reyes", AADObjectID: "a"}
	crews := account{ID: "19:3", Name: "Crews", Type: "tag"}
	entities := []mention{
		{"mention", "<at>Dana</at>", dana}, {"mention", "<at>Reyes</at>", dana}, {"mention", "<at>Crews</at>", crews},
	}
	for text, want := range map[string]string{
		"<at>dispatchbot</at>&nbsp;C-1 fill":            "true C-1 fill", // whose entity is missing
		"<at></at> C-1 fill":                            "true C-1 fill",
		"C-1 fill <at>dispatchbot</at>\r\n":             "true C-1 fill",
		"ask <at>dispatchbot</at> first":                "false ask @dispatchbot first",
		"<at>Dana</at> <at>Reyes</at> is on":            "false @Dana Reyes is on",
		"a <b> 2 &amp; <at>typed</at>":                  "false a <b> 2 &amp; <at>typed</at>",
		"<at>Crews</at> look":                           "false @Crews look",
		fromHTML(`<a href="https://a.example">map</a>`): "false map (https://a.example)",
		`<quoted messageId="17"/> yes`:                  "false yes",
		fromHTML(`<p><at id="0">dispatchbot</at>&nbsp;a &lt;b&gt;<br>c <emoji alt="🔥"></emoji></p>`): "true a <b>\nc 🔥",
	} {
		s := new(Adapter).read(t.Context(), place{}, text, entities, self)
		if got := fmt.Sprint(s.addressed, " ", s.text); got != want {
			t.Errorf("%q reads %q, want %q", text, got, want)
		}
	}
}

func TestAThreadIsKnownByAnyOfItsNames(t *testing.T) {
	t.Parallel()
	for _, body := range []string{
		`{"conversation":{"id":"19:c@thread.tacv2;messageid=17"}}`,
		`{"conversation":{"id":"19:c@thread.tacv2"},"channelData":{"replyChain":{"id":"17"}}}`,
		`{"conversation":{"id":"19:c@thread.tacv2"},"channelData":{"thread":{"id":"17"}}}`,
	} {
		var act activity
		testkit.Must(t, bot.DecodeJSON([]byte(body), &act))
		if got := act.place().under(act.root()); got != "19:c@thread.tacv2;messageid=17" {
			t.Errorf("%s is in %s", body, got)
		}
	}
}
