package standin

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"
)

// Slack stands in for a workspace: the Web API, Socket Mode, response URLs and files.
type Slack struct {
	World
	scopes string
	home   map[string]Answer
	files  map[string][]byte
	views  map[string]*Exchange // whose modal each is
	closed map[string]bool      // the modals that an acknowledgement has closed
	named  map[string]string    // the id of each modal that the bot has given an id of its own
	turn   int
}

// The tokens that the stand-ins accept.
const (
	SlackBotToken = "xoxb-standin-secret" //nolint:gosec // it opens only the stand-in
	SlackAppToken = "xapp-standin-secret" //nolint:gosec // likewise
	DiscordToken  = "discord.standin.secret"
)

// NewSlack starts a stand-in that lasts until the test ends.
func NewSlack(tb testing.TB) *Slack {
	s := &Slack{
		home:   map[string]Answer{},
		files:  map[string][]byte{},
		views:  map[string]*Exchange{},
		closed: map[string]bool{},
		named:  map[string]string{},
		scopes: "commands,chat:write,channels:history,groups:history,channels:read,groups:read," +
			"users:read,files:read,files:write,reactions:write,im:write",
	}
	mux := http.NewServeMux()
	mux.HandleFunc("/api/{method}", s.serveAPI)
	mux.HandleFunc("/socket", s.serveSocket)
	mux.HandleFunc("POST /respond/{id}", s.serveResponse)
	mux.HandleFunc("/files/{id}", s.serveFile)
	s.start(tb, mux)
	return s
}

// AwaitBot waits for both of a bot's sockets.
func (s *Slack) AwaitBot() { s.AwaitSockets(2) }

// SetScopes changes those that the app is said to have.
func (s *Slack) SetScopes(scopes string) { s.do(func() { s.scopes = scopes }) }

// Env returns the environment that points a bot here.
func (s *Slack) Env() map[string]string {
	return map[string]string{"SLACK_BOT_TOKEN": SlackBotToken, "SLACK_APP_TOKEN": SlackAppToken,
		"SLACK_API_URL": s.server.URL + "/api/", "DISPATCHBOT_SUPERVISORS": s.Person("1")}
}

// Person returns someone's id as the bot knows it.
func (*Slack) Person(user string) string { return "slack:U" + user }

// Mention returns how someone is mentioned in text.
func (*Slack) Mention(user string) string { return "<@U" + user + ">" }

// Raw sends any payload in an envelope. A response URL in it is made ours.
func (s *Slack) Raw(kind string, payload map[string]any) *Exchange {
	x := s.newExchange("", "")
	if _, ok := payload["response_url"]; ok {
		payload["response_url"] = s.responseURL(x)
	}
	if _, ok := payload["trigger_id"]; ok {
		payload["trigger_id"] = x.id
	}
	return s.deliver(x, kind, payload)
}

func (s *Slack) responseURL(x *Exchange) string { return s.server.URL + "/respond/" + x.id }

var slackEscapes = strings.NewReplacer("&", "&amp;", "<@", "<@", "<#", "<#", "<tel:", "<tel:", "<", "&lt;")

// Type runs a slash command.
func (s *Slack) Type(user, channel, line string) *Exchange {
	x := s.newExchange(user, channel)
	command, text, _ := strings.Cut(line, " ")
	return s.deliver(x, "slash_commands", object{
		"command":               command,
		"text":                  mailAddress.ReplaceAllString(slackEscapes.Replace(text), "<mailto:$0|$0>"),
		"user_id":               "U" + user,
		"user_name":             "handle" + user,
		"channel_id":            "C" + channel,
		"channel_name":          "channel" + channel,
		"trigger_id":            x.id,
		"response_url":          s.responseURL(x),
		"is_enterprise_install": "false",
	})
}

func (s *Slack) interact(x *Exchange, kind string, payload object) *Exchange {
	payload["type"] = kind
	payload["trigger_id"] = x.id
	payload["user"] = object{"id": "U" + x.user, "username": "handle" + x.user}
	if _, inView := payload["view"]; !inView {
		payload["response_url"] = s.responseURL(x)
		payload["channel"] = object{"id": "C" + x.channel, "name": "channel" + x.channel}
	}
	return s.deliver(x, "interactive", payload)
}

// Click presses a button in a channel or, with none, on the Home tab.
func (s *Slack) Click(user, channel string, button Button) *Exchange {
	label := object{"type": "plain_text", "text": slackEscapes.Replace(button.Label)}
	action := object{"type": "button", "block_id": "b", "action_id": "a", "value": button.Value, "text": label}
	payload := object{"actions": []object{action}}
	if holder := s.Holder(button); holder.Thread != "" {
		payload["container"] = object{"type": "message", "message_ts": holder.ID, "thread_ts": holder.Thread}
	}
	if channel == "" {
		payload["view"] = object{"id": "VHOME", "type": "home"}
	}
	x := s.newExchange(user, channel)
	s.do(func() { x.pressed = button })
	return s.interact(x, "block_actions", payload)
}

// Shortcut uses the message shortcut.
func (s *Slack) Shortcut(user string, m Message) *Exchange {
	payload := object{"callback_id": "log_to_request", "message": s.wire(&m)}
	return s.interact(s.newExchange(user, m.Channel), "message_action", payload)
}

// Submit sends a form with what it was prefilled with, and then some values.
func (s *Slack) Submit(user string, form *Form, values map[string]string) *Exchange {
	x := s.newExchange(user, form.channel)
	state := object{}
	blocks := []object{}
	for _, key := range form.Keys {
		value, ok := values[key]
		if !ok {
			value = form.Values[key]
		}
		element := object{"type": "plain_text_input", "value": value}
		if form.Labels[key] == "File" {
			element = object{"type": "file_input", "files": []object{s.fileObject(value)}}
		}
		switch form.Pickers[key] {
		case PersonPicker:
			element = object{"type": "users_select", "selected_user": strings.Trim(value, "<@>")}
		case DatePicker:
			element = object{"type": "datepicker", "selected_date": value}
		case ChoicePicker:
			element = object{"type": "static_select", "selected_option": object{"value": value}}
		}
		state[key] = object{key: element}
		blocks = append(blocks, object{
			"type":     "input",
			"block_id": key,
			"label":    object{"type": "plain_text", "text": key},
			"element":  object{"type": "plain_text_input"},
		})
	}
	for key := range values {
		if state[key] == nil {
			s.tb.Errorf("the form %q has no field %q, only %v", form.Title, key, form.Keys)
		}
	}
	// It can be overtaken by the modal, and must not be taken for the submission's.
	s.await("the opener's acknowledgement", func() bool { return s.views[form.id].acked })
	s.do(func() {
		// The answer comes by the response URL of the command that opened the form.
		opener := s.views[form.id]
		x.uses = opener.uses
		x.modal = form.id
		for id, other := range s.exchanges {
			if other == opener {
				s.exchanges[id] = x
			}
		}
		s.views[form.id] = x
	})
	view := object{
		"id":               form.id,
		"type":             "modal",
		"private_metadata": form.metadata,
		"blocks":           blocks,
		"state":            object{"values": state},
	}
	return s.interact(x, "view_submission", object{"view": view})
}

// Attach imports a file through the import form.
func (s *Slack) Attach(user, channel, name string, data []byte) *Exchange {
	s.do(func() { s.files[name] = data })
	return s.Submit(user, s.Type(user, channel, "/incident import").Answer().Form, map[string]string{"file": name})
}

func (s *Slack) fileObject(name string) object {
	url := s.server.URL + "/files/" + name
	return object{"id": "F1", "name": name, "permalink": url, "url_private_download": url}
}

func (s *Slack) event(event object) {
	x := s.newExchange("", "")
	s.deliver(x, "events_api", object{"type": "event_callback", "event_id": "Ev" + x.id, "event": event})
}

func (s *Slack) stamp() string { return fmt.Sprintf("%d.%06d", time.Now().Unix(), s.next()) }

func (s *Slack) wire(m *Message) object {
	out := object{
		"type":    "message",
		"ts":      m.ID,
		"user":    "U" + m.User,
		"text":    slackEscapes.Replace(m.Text),
		"channel": "C" + m.Channel,
	}
	if m.Thread != "" {
		out["thread_ts"] = m.Thread
	}
	if m.User == Bot {
		out["bot_id"] = "B1"
		out["metadata"] = object{"event_type": "dispatchbot_delivery", "event_payload": object{"delivery": m.label}}
	}
	if m.File != "" {
		out["subtype"] = "file_share"
		out["files"] = []object{s.fileObject(m.File)}
		if m.Channel == SharedChannel {
			out["files"] = []object{{"id": m.File, "file_access": "check_file_info"}}
		}
	}
	if m.Forwarded != "" {
		text := slackEscapes.Replace(m.Forwarded)
		out["attachments"] = []object{{"is_share": true, "author_name": "Kim", "text": text}}
	}
	if m.Preview != "" {
		out["attachments"] = []object{{"from_url": "https://maps.example", "text": m.Preview}}
	}
	if m.Edits > 0 {
		out["edited"] = object{"ts": fmt.Sprint(m.ID, m.Edits)}
	}
	return out
}

// Say posts a person's message.
func (s *Slack) Say(m Message) Message {
	stored := m
	s.do(func() {
		m.ID = s.stamp()
		stored.ID = m.ID
		s.files[m.File] = m.Data
		s.add(&stored)
	})
	s.event(s.wire(&m))
	return m
}

// Edit changes a person's message.
func (s *Slack) Edit(m Message, text string) {
	event := object{"type": "message", "subtype": "message_changed", "channel": "C" + m.Channel}
	s.do(func() {
		stored := s.byID[m.ID]
		event["previous_message"] = s.wire(stored)
		stored.Text = text
		stored.Edits++
		event["message"] = s.wire(stored)
		event["ts"] = s.stamp()
	})
	s.event(event)
}

// Delete removes a message.
func (s *Slack) Delete(m Message) {
	s.do(func() { s.byID[m.ID].Deleted = true })
	s.event(object{
		"type":             "message",
		"subtype":          "message_deleted",
		"channel":          "C" + m.Channel,
		"deleted_ts":       m.ID,
		"previous_message": s.wire(&m),
	})
}

// Home opens someone's Home tab, and returns it once it holds some text.
func (s *Slack) Home(user, text string) Answer {
	s.tb.Helper()
	var home Answer
	s.event(object{"type": "app_home_opened", "user": "U" + user, "tab": "home"})
	s.await("the Home tab", func() bool {
		home = s.home["U"+user]
		return strings.Contains(home.Text, text)
	})
	return home
}

// SharedChannel is shared with another workspace, so its events give only the ids of files.
const SharedChannel = "900"

// mailAddress matches what Slack makes a link of.
var mailAddress = regexp.MustCompile(`[\w.+-]+@[\w-]+\.[\w.-]+`)
