package standin

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"dispatchbot/internal/testkit"
)

// The one application, tenant and team that the stand-in has.
const (
	TeamsApp    = "11111111-2222-3333-4444-555555555555"
	TeamsTenant = "a1b2c3d4-e5f6-7890-abcd-ef1234567890"
	TeamsSecret = "teams.standin.secret" //nolint:gosec // it opens only the stand-in

	teamsService = "https://smba.trafficmanager.net/amer/" + TeamsTenant + "/"
	teamsTeam    = "19:team@thread.tacv2"
	teamsGroup   = "22222222-3333-4444-5555-666666666666"
	teamsBot     = "28:" + TeamsApp
)

// Teams stands in for a tenant: it posts signed activities to the bot, and serves the sign-in, the signing keys,
// the connector, Graph and OneDrive. Like the real one, it tells the bot nothing of a file in a channel.
type Teams struct {
	World
	listen string
	schema *jsonschema.Schema
	client *http.Client

	latest   map[string]*Exchange // each person's
	private  map[string]*Message  // the answers that only one person sees
	cards    map[string]string    // the JSON of each of the bot's messages
	edited   map[string]time.Time
	files    map[string][]byte
	listings []string
	asked    map[string]bool // the messages that Graph has been asked for, which it never has the first time
	unnamed  bool
}

// NewTeams starts a stand-in that lasts until the test ends.
func NewTeams(tb testing.TB) *Teams {
	t := &Teams{
		listen:  freeAddress(tb),
		schema:  cardSchema(tb),
		client:  &http.Client{Transport: &http.Transport{DisableKeepAlives: true}},
		latest:  map[string]*Exchange{},
		private: map[string]*Message{},
		cards:   map[string]string{},
		edited:  map[string]time.Time{},
		asked:   map[string]bool{},
		files:   map[string][]byte{},
	}
	mux := http.NewServeMux()
	t.routeSignIn(mux)
	t.routeConnector(mux)
	t.routeGraph(mux)
	mux.HandleFunc("/drive/{name}", t.serveDrive)
	t.start(tb, mux)
	return t
}

// freeAddress returns one that stays free while a bot restarts, since the system gives out no port so low.
func freeAddress(tb testing.TB) string {
	for {
		address := fmt.Sprint("127.0.0.1:", 10_000+rand.IntN(20_000)) //nolint:gosec // it is no secret
		if _, isTaken := takenAddresses.LoadOrStore(address, true); isTaken {
			continue
		}
		if listener, err := new(net.ListenConfig).Listen(tb.Context(), "tcp", address); err == nil {
			testkit.Must(tb, listener.Close())
			return address
		}
	}
}

var takenAddresses sync.Map

// Env returns the environment that points a bot here.
func (t *Teams) Env() map[string]string {
	return map[string]string{
		"TEAMS_APP_ID": TeamsApp, "TEAMS_APP_SECRET": TeamsSecret, "TEAMS_TENANT_ID": TeamsTenant,
		"TEAMS_LISTEN": t.listen, "TEAMS_API_URL": t.server.URL, "DISPATCHBOT_SUPERVISORS": t.Person("1"),
	}
}

// AwaitBot waits for the bot's listener.
func (t *Teams) AwaitBot() {
	t.tb.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if conn, err := new(net.Dialer).DialContext(t.tb.Context(), "tcp", t.listen); err == nil {
			testkit.Must(t.tb, conn.Close())
			return
		}
	}
	t.tb.Fatal("gave up waiting for the bot to listen")
}

const objectIDStem = "abcdef00-0000-0000-0000-"

// ObjectID returns the id that Entra has for a person.
func ObjectID(user string) string { return fmt.Sprintf("%s%012s", objectIDStem, user) }

// userOf reads either of a person's ids.
func userOf(id string) string {
	return strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(id, "29:"), objectIDStem), "0")
}

// Person returns someone's id as the bot knows it.
func (*Teams) Person(user string) string { return "teams:" + strings.ToUpper(ObjectID(user)) }

// Mention returns how someone is mentioned in text.
func (*Teams) Mention(user string) string { return "<at>" + nameOf(user) + "</at>" }

func nameOf(user string) string {
	if user == Bot {
		return "dispatchbot"
	}
	return "user" + user
}

var teamsMention = regexp.MustCompile(`<at>(?:user(\d+)|dispatchbot)</at>`)

func accountOf(user string) object {
	if user == Bot {
		return object{"id": teamsBot, "name": nameOf(user)}
	}
	return object{"id": "29:" + user, "name": nameOf(user)}
}

func conversationOf(channel, thread string) string {
	if user, isDirect := strings.CutPrefix(channel, Direct("")); isDirect {
		return "a:" + user
	}
	return "19:" + channel + "@thread.tacv2" + strings.TrimSuffix(";messageid="+thread, ";messageid=")
}

func placeOf(conversation string) (channel, thread string) {
	if user, isDirect := strings.CutPrefix(conversation, "a:"); isDirect {
		return Direct(user), ""
	}
	conversation, thread, _ = strings.Cut(conversation, ";messageid=")
	return strings.TrimSuffix(strings.TrimPrefix(conversation, "19:"), "@thread.tacv2"), thread
}

// newID returns the id of a new message, which is its time. The world must be locked.
func (t *Teams) newID() string { return fmt.Sprint(started.UnixMilli() + int64(t.next())) }

var started = time.Now()

// Activity returns what Teams would post for a message.
func (t *Teams) Activity(m Message) map[string]any {
	from := accountOf(m.User)
	from["aadObjectId"] = ObjectID(m.User)
	entities := []object{{"type": "clientInfo", "platform": "Web"}}
	for _, match := range teamsMention.FindAllStringSubmatch(m.Text, -1) {
		who := accountOf(cmp.Or(match[1], Bot))
		entities = append(entities, object{"type": "mention", "text": match[0], "mentioned": who})
	}
	conversation := conversationOf(m.Channel, cmp.Or(m.Thread, m.ID))
	channelData := object{"tenant": object{"id": TeamsTenant}}
	if !strings.HasPrefix(conversation, "a:") {
		channelData["team"] = object{"id": teamsTeam}
	}
	return object{
		"type": "message", "id": m.ID, "channelId": "msteams", "serviceUrl": teamsService,
		"timestamp": time.Now().UTC().Format(time.RFC3339Nano),
		"from":      from, "recipient": accountOf(Bot),
		"conversation": object{"id": conversation, "tenantId": TeamsTenant},
		"channelData":  channelData,
		"text":         m.Text, "entities": entities,
		"attachments": []object{{"contentType": "text/html", "content": htmlOf(m.Text)}},
	}
}

// Post sends the bot a body under some authorization. Its status is 0 if the bot was not there.
func (t *Teams) Post(authorization string, body []byte) (status int, result []byte) {
	address := "http://" + t.listen + "/api/messages"
	request, err := http.NewRequestWithContext(context.Background(), http.MethodPost, address, bytes.NewReader(body))
	testkit.Must(t.tb, err)
	request.Header.Set("Authorization", authorization)
	response, err := t.client.Do(request)
	if err != nil {
		return 0, nil
	}
	defer func() { _ = response.Body.Close() }()
	result, _ = io.ReadAll(response.Body) // a bot that dies in mid-answer has given none
	return response.StatusCode, result
}

// Deliver sends the bot an activity, properly signed.
func (t *Teams) Deliver(activity map[string]any) (status int, result []byte) {
	body, err := json.Marshal(activity)
	testkit.Must(t.tb, err)
	return t.Post(t.Sign(Token{Claims: object{"serviceurl": activity["serviceUrl"]}}), body)
}

// tell delivers a message's event, unless the bot is deaf to them.
func (t *Teams) tell(activity object) {
	var deaf bool
	t.do(func() {
		t.resend = func() { t.Deliver(activity) }
		deaf = t.deaf
	})
	if !deaf {
		t.Deliver(activity)
	}
}

// Say posts a person's message.
func (t *Teams) Say(m Message) Message {
	t.do(func() {
		m.ID = t.newID()
		t.add(new(m))
	})
	t.tell(t.Activity(m))
	return m
}

// Edit changes a person's message.
func (t *Teams) Edit(m Message, text string) {
	m.Text = text
	t.do(func() {
		t.byID[m.ID].Text = text
		t.edited[m.ID] = time.Now()
	})
	activity := t.Activity(m)
	activity["type"] = "messageUpdate"
	t.tell(activity)
}

// Delete removes a message.
func (t *Teams) Delete(m Message) {
	t.do(func() { t.byID[m.ID].Deleted = true })
	m.Text = ""
	activity := t.Activity(m)
	activity["type"] = "messageDelete"
	t.tell(activity)
}

// Restore undoes a message's deletion.
func (t *Teams) Restore(m Message) {
	t.do(func() { t.byID[m.ID].Deleted = false })
	m.Text = ""
	activity := t.Activity(m)
	activity["type"] = "messageUpdate"
	activity["channelData"] = object{"team": object{"id": teamsTeam}, "eventType": "undeleteMessage"}
	t.tell(activity)
}

// GiveNoIDs has the bot's replies taken from now on with an empty response.
func (t *Teams) GiveNoIDs() { t.do(func() { t.unnamed = true }) }
