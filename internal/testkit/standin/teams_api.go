package standin

import (
	"cmp"
	"encoding/json"
	"html"
	"io"
	"net/http"
	"strings"
)

// teamsCall is a call to the connector or to Graph.
type teamsCall struct {
	*http.Request
	Call
	thread string
}

// teamsErrors gives the status of each error that a test can ask for.
var teamsErrors = map[string]int{
	"BadArgument":                    http.StatusBadRequest,
	"BotNotInConversationRoster":     http.StatusForbidden,
	"Forbidden":                      http.StatusForbidden,
	"ConversationNotFound":           http.StatusNotFound,
	"ActivityNotFoundInConversation": http.StatusNotFound,
}

func teamsError(code string) (int, any) {
	return teamsErrors[code], object{"error": object{"code": code}}
}

// handle serves a route that needs a token, with the world locked.
func (t *Teams) handle(mux *http.ServeMux, pattern, token, kind string, serve func(teamsCall) (int, any)) {
	mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer "+token {
			t.violation("%s with the wrong token", pattern)
		}
		body, _ := io.ReadAll(r.Body) // a short one is refused as it is read
		c := teamsCall{Request: r, Call: Call{Kind: kind, Body: string(body)}}
		var started struct {
			ChannelData struct{ Channel struct{ ID string } }
		}
		_ = json.Unmarshal(body, &started)
		c.Channel, c.thread = placeOf(cmp.Or(r.PathValue("conversation"), started.ChannelData.Channel.ID))
		if r.URL.Query().Has("isTargetedActivity") || kind == "post" && t.isAnswer(c) {
			c.Kind = "other"
		}
		fault := t.faultFor(c.Call)
		status, result := teamsError(fault.Code)
		if fault == (Fault{}) || fault.After {
			t.do(func() { status, result = serve(c) })
		}
		switch {
		case fault.Cut:
			panic(http.ErrAbortHandler)
		case fault.Status != 0:
			w.Header().Set("Retry-After", "1")
			status, result = fault.Status, nil
		}
		reply(w, status, result)
	})
}

// isAnswer reports whether a call opens a one-to-one chat, or posts in one what is no delivery.
func (t *Teams) isAnswer(c teamsCall) bool {
	return c.Channel == "" || strings.HasPrefix(c.Channel, Direct("")) && !strings.Contains(c.Call.Body, `"delivery-`)
}

func (t *Teams) routeConnector(mux *http.ServeMux) {
	route := func(method, path, kind string, serve func(teamsCall) (int, any)) {
		t.handle(mux, method+" /amer/"+TeamsTenant+"/v3"+path, connectorScope, kind, serve)
		t.handle(mux, method+" /teams/v3"+path, connectorScope, kind, serve) // before any activity has come
	}
	const conversation = "/conversations/{conversation}"
	route("POST", "/conversations", "post", t.startConversation)
	route("POST", conversation+"/activities", "post", func(c teamsCall) (int, any) { return t.post(c, c.Call.Body) })
	route("PUT", conversation+"/activities/{id}", "edit", t.edit)
	route("PUT", conversation+"/activities/{id}/reactions/2705_whiteheavycheckmark", "other", t.react)
	route("GET", conversation+"/members/{id}", "other", func(c teamsCall) (int, any) {
		return http.StatusOK, memberOf(userOf(c.PathValue("id")))
	})
	route("GET", conversation+"/pagedMembers", "other", func(teamsCall) (int, any) {
		return http.StatusOK, object{"members": []object{memberOf("1"), memberOf("2"), memberOf("3")}}
	})
	route("GET", "/teams/{team}", "other", func(teamsCall) (int, any) {
		return http.StatusOK, object{"id": teamsTeam, "aadGroupId": teamsGroup}
	})
	route("GET", "/teams/{team}/conversations", "other", t.listChannels)
}

func memberOf(user string) object {
	return object{"id": "29:" + user, "name": nameOf(user), "objectId": ObjectID(user)}
}

func (t *Teams) listChannels(teamsCall) (int, any) {
	var channels []object
	for _, channel := range []string{"100", "101", "102", "103", "200", "300"} {
		kind := cmp.Or(map[ChannelKind]string{Public: "standard", Shared: "shared"}[t.kinds[channel]], "private")
		id := conversationOf(channel, "")
		channels = append(channels, object{"id": id, "name": "channel" + channel, "type": kind})
	}
	return http.StatusOK, object{"conversations": channels}
}

func (t *Teams) startConversation(c teamsCall) (int, any) {
	var asked struct {
		TenantID string
		Members  []struct{ ID string }
		Activity json.RawMessage
	}
	if _ = json.Unmarshal([]byte(c.Call.Body), &asked); asked.TenantID != TeamsTenant {
		t.violation("a conversation in no tenant")
	}
	if len(asked.Members) == 1 {
		if !strings.HasPrefix(asked.Members[0].ID, "29:") { // nobody here has installed the app for themselves
			return teamsError("Forbidden")
		}
		return http.StatusCreated, object{"id": conversationOf(Direct(userOf(asked.Members[0].ID)), "")}
	}
	t.post(c, string(asked.Activity))
	id := t.messages[len(t.messages)-1].ID
	return http.StatusCreated, object{"id": conversationOf(c.Channel, id), "activityId": id}
}

// sent is an activity of the bot's.
type sent struct {
	Text, TextFormat, ReplyToID string
	Recipient                   struct{ ID string }
	Entities                    []teamsEntity
	Attachments                 []struct {
		ContentType, Name string
		Content           json.RawMessage
	}
}

// readSent returns what an activity of the bot's shows.
func (t *Teams) readSent(c teamsCall, body string) (sent, Message) {
	var s sent
	if err := json.Unmarshal([]byte(body), &s); err != nil || (s.Text == "") == (len(s.Attachments) == 0) {
		t.violation("an activity that is not either text or an attachment: %.200s", body)
		return s, Message{}
	}
	var m Message
	switch {
	case s.Text != "":
		pings, text, _ := strings.Cut(s.Text, "</at><br>")
		if len(s.Entities) > 0 {
			t.readPings(&m, pings+"</at>", s.Entities)
		}
		text = strings.ReplaceAll(cmp.Or(text, s.Text), "<br>", "\n")
		if m.Text = html.UnescapeString(text); s.TextFormat != "xml" || strings.Contains(text, "<") {
			t.violation("text that would be formatted: %.200s", s.Text)
		}
	case strings.HasSuffix(s.Attachments[0].ContentType, "adaptive"):
		m = t.readCard(s.Attachments[0].Content).Message
		m.label = string(s.Attachments[0].Content)
	case !strings.HasPrefix(c.Channel, Direct("")):
		t.violation("a file outside a one-to-one chat")
	case strings.HasSuffix(s.Attachments[0].ContentType, "file.info"):
		m = Message{Text: s.Attachments[0].Name, File: s.Attachments[0].Name, Data: t.files[s.Attachments[0].Name]}
	default:
		var offer struct{ AcceptContext json.RawMessage }
		_ = json.Unmarshal(s.Attachments[0].Content, &offer) // without it, the bot finds no file
		go t.allow(strings.TrimPrefix(c.Channel, Direct("")), s.Attachments[0].Name, offer.AcceptContext)
	}
	return s, m
}

func (t *Teams) post(c teamsCall, body string) (int, any) {
	s, m := t.readSent(c, body)
	m.ID, m.Channel, m.User = t.newID(), c.Channel, Bot
	root := t.byID[c.thread]
	if root != nil {
		m.Thread = c.thread
	}
	m.root = cmp.Or(c.thread, m.ID)
	t.cards[m.ID] = m.label
	switch x := t.answered(c, s); {
	case m.Text == "":
	case x != nil && m.File == "":
		t.private[m.ID] = &m
		t.show(x, &m)
	case root != nil && root.Deleted:
		return teamsError("ConversationNotFound")
	default:
		t.add(&m)
	}
	if t.unnamed && m.Thread != "" {
		return http.StatusAccepted, nil
	}
	return http.StatusCreated, object{"id": m.ID}
}

// answered returns the exchange that a message is the private answer to, if it is one.
func (t *Teams) answered(c teamsCall, s sent) *Exchange {
	if !c.URL.Query().Has("isTargetedActivity") {
		if s.Recipient.ID != "" {
			t.violation("a message for one person that everyone would see")
		}
		if !t.isAnswer(c) {
			return nil
		}
		return t.latest[strings.TrimPrefix(c.Channel, Direct(""))]
	}
	x := t.exchanges[s.ReplyToID]
	if x == nil || s.Recipient.ID != "29:"+x.user {
		t.violation("a targeted message for %q, who asked for nothing", s.Recipient.ID)
	}
	return x
}

func (t *Teams) edit(c teamsCall) (int, any) {
	id := c.PathValue("id")
	old := t.byID[id]
	if private := t.private[id]; private != nil && c.URL.Query().Has("isTargetedActivity") == !t.isAnswer(c) {
		old = private
	}
	if old == nil || old.Deleted {
		return teamsError("ActivityNotFoundInConversation")
	}
	_, m := t.readSent(c, c.Call.Body)
	old.Text, old.Buttons, old.Beside, old.Links = m.Text, m.Buttons, m.Beside, m.Links
	old.Edits++
	t.cards[id] = m.label
	t.hold(old)
	return http.StatusOK, object{"id": id}
}

func (t *Teams) react(c teamsCall) (int, any) {
	m := t.byID[c.PathValue("id")]
	if m == nil {
		return teamsError("ActivityNotFoundInConversation")
	}
	m.Reactions++
	return http.StatusOK, nil
}
