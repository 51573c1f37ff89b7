package teams_test

import (
	"bytes"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"flag"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"dispatchbot/bot"
	"dispatchbot/bot/teams"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

// listening starts an adapter that has no database, and so can take only what needs none.
func listening(t *testing.T) *standin.Teams {
	t.Parallel()
	tenant := standin.NewTeams(t)
	b := bot.New(nil, testkit.Config(t, tenant.Env()), time.Now, slog.New(slog.DiscardHandler))
	adapter := teams.New(b)
	b.Attach(adapter)
	var running sync.WaitGroup
	running.Go(func() { _ = adapter.Listen(t.Context()) })
	t.Cleanup(running.Wait)
	tenant.AwaitBot()
	return tenant
}

// harmless returns an activity that asks for nothing, with some of its fields replaced.
func harmless(t *testing.T, tenant *standin.Teams, fields map[string]any) []byte {
	activity := tenant.Activity(standin.Message{ID: "1", User: "2", Channel: "100"})
	activity["type"] = "typing"
	maps.Copy(activity, fields)
	body, err := json.Marshal(activity)
	testkit.Must(t, err)
	return body
}

type tokenCase struct {
	Name, Authorization string
	good                bool
	stricter            bool // we refuse it, though Microsoft's library does not
}

func tokenCases(t *testing.T, tenant *standin.Teams) []tokenCase {
	with := func(claim string, value any) string {
		return tenant.Sign(standin.Token{Claims: map[string]any{claim: value}})
	}
	in := func(d time.Duration) int64 { return time.Now().Add(d).Unix() }
	otherKey, err := rsa.GenerateKey(rand.Reader, 2048)
	testkit.Must(t, err)
	good := tenant.Sign(standin.Token{})
	parts := strings.Split(good, ".")
	otherClaims := strings.Split(with("exp", in(time.Minute)), ".")[1]
	public := x509.MarshalPKCS1PublicKey(&standin.SigningKey().PublicKey)
	miscased := map[string]any{"serviceurl": nil, "serviceUrl": tenant.Activity(standin.Message{})["serviceUrl"]}
	return []tokenCase{
		{Name: "good", Authorization: good, good: true},
		{Name: "just expired", Authorization: with("exp", in(-4*time.Minute)), good: true},
		{Name: "nearly valid", Authorization: with("nbf", in(4*time.Minute)), good: true},
		{Name: "no start", Authorization: with("nbf", nil), good: true},
		{Name: "none"},
		{Name: "no scheme", Authorization: strings.TrimPrefix(good, "Bearer ")},
		{Name: "other scheme", Authorization: strings.Replace(good, "Bearer", "Basic", 1)},
		{Name: "no token", Authorization: "Bearer nonsense"},
		{Name: "expired", Authorization: with("exp", in(-6*time.Minute))},
		{Name: "not yet valid", Authorization: with("nbf", in(6*time.Minute))},
		{Name: "no end", Authorization: with("exp", nil), stricter: true},
		{Name: "other issuer", Authorization: with("iss", "https://api.botframework.us")},
		{Name: "no issuer", Authorization: with("iss", nil)},
		{Name: "other bot", Authorization: with("aud", "99999999-2222-3333-4444-555555555555")},
		{Name: "audience as a URI", Authorization: with("aud", "api://botid-"+standin.TeamsApp)},
		{Name: "no audience", Authorization: with("aud", nil)},
		{Name: "other service", Authorization: with("serviceurl", "https://smba.trafficmanager.net/emea/")},
		{Name: "no service", Authorization: with("serviceurl", nil)},
		{Name: "service in the wrong case", Authorization: tenant.Sign(standin.Token{Claims: miscased})},
		{Name: "altered", Authorization: parts[0] + "." + otherClaims + "." + parts[2]},
		{Name: "other key", Authorization: tenant.Sign(standin.Token{Key: otherKey})},
		{Name: "unknown key", Authorization: tenant.Sign(standin.Token{KeyID: "other"})},
		{Name: "key not for Teams", Authorization: tenant.Sign(standin.Token{KeyID: standin.SkypeKey})},
		{Name: "RS512", Authorization: tenant.Sign(standin.Token{Method: jwt.SigningMethodRS512}), stricter: true},
		{Name: "public key as a secret", Authorization: tenant.Sign(standin.Token{
			Method: jwt.SigningMethodHS256, Key: public,
		})},
		{Name: "unsigned", Authorization: tenant.Sign(standin.Token{
			Method: jwt.SigningMethodNone, Key: jwt.UnsafeAllowNoneSignatureType,
		})},
	}
}

func TestOnlyATokenThatMicrosoftSignedForUsIsTaken(t *testing.T) {
	tenant := listening(t)
	for _, c := range tokenCases(t, tenant) {
		want := http.StatusUnauthorized
		if c.good {
			want = http.StatusOK
		}
		if status, _ := tenant.Post(c.Authorization, harmless(t, tenant, nil)); status != want {
			t.Errorf("%s: status %d, want %d", c.Name, status, want)
		}
	}
}

var connector = flag.String("connector", "", "a node_modules folder that has botframework-connector, to compare with")

// TestMicrosoftsLibraryAgrees holds the verdicts that the test above expects to those of Microsoft's own library.
func TestMicrosoftsLibraryAgrees(t *testing.T) {
	if *connector == "" {
		return
	}
	tenant := standin.NewTeams(t)
	cases := tokenCases(t, tenant)
	input, err := json.Marshal(map[string]any{
		"origin": tenant.Env()["TEAMS_API_URL"], "app": standin.TeamsApp,
		"activity": json.RawMessage(harmless(t, tenant, nil)), "cases": cases,
	})
	testkit.Must(t, err)
	node := exec.CommandContext(t.Context(), "node", "testdata/judge.js")
	node.Env = append(os.Environ(), "NODE_PATH="+*connector)
	node.Stdin = bytes.NewReader(input)
	node.Stderr = t.Output()
	output, err := node.Output()
	testkit.Must(t, err)
	var taken map[string]bool
	testkit.Must(t, json.Unmarshal(output, &taken))
	for _, c := range cases {
		if got, judged := taken[c.Name]; !judged || got != (c.good || c.stricter) {
			t.Errorf("%s: Microsoft's library takes it: %v", c.Name, got)
		}
	}
}

func TestAGoodTokenAdmitsOnlyOurTenantAndASmallBody(t *testing.T) {
	tenant := listening(t)
	for name, c := range map[string]struct {
		body []byte
		want int
	}{
		"other tenant":  {harmless(t, tenant, map[string]any{"conversation": map[string]any{"tenantId": "x"}}), 403},
		"no tenant":     {harmless(t, tenant, map[string]any{"conversation": nil}), 403},
		"other product": {harmless(t, tenant, map[string]any{"channelId": "webchat"}), 401},
		"not JSON":      {[]byte("<html>"), 400},
		"too large":     {harmless(t, tenant, map[string]any{"text": strings.Repeat("x", 1<<20)}), 413},
		"odd invoke":    {harmless(t, tenant, map[string]any{"type": "invoke", "name": "x"}), 501},
	} {
		if status, _ := tenant.Post(tenant.Sign(standin.Token{}), c.body); status != c.want {
			t.Errorf("%s: status %d, want %d", name, status, c.want)
		}
	}
}

func TestARefusedSecretStopsTheStartAndSaysWhy(t *testing.T) {
	t.Parallel()
	env := standin.NewTeams(t).Env()
	env["TEAMS_APP_SECRET"] = "not-this-one"
	err := teams.New(bot.New(nil, testkit.Config(t, env), time.Now, testkit.Log(t))).Listen(t.Context())
	testkit.Contains(t, fmt.Sprint(err), "TEAMS_APP_SECRET", "AADSTS7000215")
	testkit.Lacks(t, fmt.Sprint(err), "not-this-one")
}
