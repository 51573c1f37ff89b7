package standin

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"dispatchbot/internal/testkit"
)

// begin starts an exchange, and returns the activity that it would be if it were an empty message.
func (t *Teams) begin(user, channel, thread string) (*Exchange, object) {
	x := t.newExchange(user, channel)
	t.do(func() { t.latest[user] = x })
	return x, t.Activity(Message{ID: x.id, User: user, Channel: channel, Thread: thread})
}

// send delivers an exchange's activity, and reads the response when it comes.
func (t *Teams) send(x *Exchange, activity object) *Exchange {
	t.do(func() { t.resend = func() { t.Deliver(activity) } })
	go func() {
		status, result := t.Deliver(activity)
		t.do(func() {
			x.acked = status == http.StatusOK
			if x.acked && activity["type"] == "invoke" {
				t.readResult(x, fmt.Sprint(activity["name"]), result)
			}
		})
	}()
	return x
}

// Type runs a slash command, which reaches the bot without its slash.
func (t *Teams) Type(user, channel, line string) *Exchange {
	x, _ := t.begin(user, channel, "")
	activity := t.Activity(Message{ID: x.id, User: user, Channel: channel, Text: strings.TrimPrefix(line, "/")})
	if channel != Direct(user) {
		activity["recipient"] = object{"id": teamsBot, "name": nameOf(Bot), "isTargeted": true}
	}
	return t.send(x, activity)
}

// show gives an exchange a page of its answer. A typed command cannot open a dialog, so the
// person presses the button that does, and that is their answer. The world must be locked.
func (t *Teams) show(x *Exchange, m *Message) {
	if len(m.Buttons) == 0 || m.Buttons[0].Label != "Open the form" || x.pressed != (Button{}) {
		x.show(*m)
		t.hold(m)
		return
	}
	t.hold(m)
	go func() {
		click := t.Click(x.user, x.channel, m.Buttons[0])
		<-click.done
		t.do(func() {
			x.answer = click.answer
			x.finish()
		})
	}()
}

func asInvoke(activity object, name string, value object) object {
	activity["type"] = "invoke"
	activity["name"] = name
	activity["value"] = value
	delete(activity, "text")
	return activity
}

// Click presses a button on the message that last showed it.
func (t *Teams) Click(user, channel string, button Button) *Exchange {
	on := t.Holder(button)
	if strings.HasPrefix(on.Channel, Direct("")) {
		channel = Direct(user)
	}
	x, activity := t.begin(user, channel, cmp.Or(on.Thread, on.root))
	t.do(func() { x.pressed = button })
	activity["replyToId"] = on.ID
	var drawn object
	testkit.Must(t.tb, json.Unmarshal([]byte(button.Value), &drawn))
	if drawn["type"] == "Action.Execute" {
		return t.send(x, asInvoke(activity, "adaptiveCard/action", object{"action": drawn}))
	}
	return t.send(x, asInvoke(activity, "task/fetch", object{"data": drawn["data"]}))
}

// Submit sends a dialog's inputs. Those that are empty are left out.
func (t *Teams) Submit(user string, form *Form, values map[string]string) *Exchange {
	x, activity := t.begin(user, form.channel, "")
	var data object
	testkit.Must(t.tb, json.Unmarshal([]byte(form.metadata), &data))
	for key := range values {
		if !slices.Contains(form.Keys, key) {
			t.tb.Fatalf("the form %q has no field %q", form.Title, key)
		}
	}
	for _, key := range form.Keys {
		value, isTyped := values[key]
		if !isTyped {
			value = form.Values[key]
		}
		if form.Pickers[key] == PersonPicker {
			value = form.choices[strings.NewReplacer("<at>", "", "</at>", "").Replace(value)]
		}
		if value != "" {
			data[key] = value
		}
	}
	return t.send(x, asInvoke(activity, form.id, object{"data": data}))
}

// Shortcut picks the bot's entry in a message's menu.
func (t *Teams) Shortcut(user string, m Message) *Exchange {
	x, activity := t.begin(user, m.Channel, cmp.Or(m.Thread, m.ID))
	var payload object
	t.do(func() { payload = t.graphMessage(&m) })
	return t.send(x, asInvoke(activity, "composeExtension/fetchTask", object{"messagePayload": payload}))
}

// Attach sends the bot a file, in the person's one-to-one chat.
func (t *Teams) Attach(user, _, name string, data []byte) *Exchange {
	x, activity := t.begin(user, Direct(user), "")
	t.do(func() { t.files[name] = data })
	activity["attachments"] = []object{{
		"contentType": "application/vnd.microsoft.teams.file.download.info",
		"name":        name,
		"content":     object{"downloadUrl": oneDrive + name},
	}}
	return t.send(x, activity)
}

const oneDrive = "https://tenant-my.sharepoint.com/drive/"

// allow accepts the offer of a file, as its person would.
func (t *Teams) allow(user, name string, context json.RawMessage) {
	activity := t.Activity(Message{User: user, Channel: Direct(user)})
	upload := object{"name": name, "uploadUrl": oneDrive + name, "contentUrl": oneDrive + name, "uniqueId": name}
	consent := object{"action": "accept", "context": context, "uploadInfo": upload}
	t.Deliver(asInvoke(activity, "fileConsent/invoke", consent))
}

func (t *Teams) serveDrive(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("Authorization") != "" {
		t.violation("a token was sent to OneDrive")
	}
	data, _ := io.ReadAll(r.Body) // a short one fails the next check
	t.do(func() {
		if r.Method == http.MethodGet {
			_, _ = w.Write(t.files[r.PathValue("name")])
			return
		}
		if want := fmt.Sprintf("bytes 0-%d/%d", len(data)-1, len(data)); r.Header.Get("Content-Range") != want {
			t.violation("an upload whose range is not %s", want)
		}
		t.files[r.PathValue("name")] = data
	})
}

// readResult reads the response to an invoke. The world must be locked.
func (t *Teams) readResult(x *Exchange, invoke string, body []byte) {
	var result struct {
		StatusCode int
		Value      string
		Task       struct {
			Type  string
			Value json.RawMessage
		}
	}
	_ = json.Unmarshal(body, &result) // an empty one closes a dialog
	if invoke == "adaptiveCard/action" && (result.StatusCode != http.StatusOK || result.Value == "") {
		t.violation("a click would show an error, for the response %s", body)
	}
	x.answer.Waited = x.answer.Waited || bytes.Contains(body, []byte("Working on it"))
	if result.Task.Type != "continue" {
		return
	}
	var dialog struct {
		Title string
		Card  struct{ Content json.RawMessage }
	}
	_ = json.Unmarshal(result.Task.Value, &dialog) // then its card is refused
	shown := t.readCard(dialog.Card.Content)
	shown.form.Title = dialog.Title
	shown.form.channel = x.channel
	shown.form.id = "task/submit"
	if strings.HasPrefix(invoke, "composeExtension/") {
		shown.form.id = "composeExtension/submitAction"
	}
	x.answer.Form = &shown.form
	x.answer.Text = shown.Text
	x.answer.Errors = shown.problems
	x.finish()
}
