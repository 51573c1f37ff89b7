package standin

import (
	"cmp"
	"html"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

func (t *Teams) routeGraph(mux *http.ServeMux) {
	const messages = "GET /v1.0/teams/" + teamsGroup + "/channels/{conversation}/messages"
	t.handle(mux, messages, graphScope, "read", t.listMessages)
	t.handle(mux, messages+"/{root}/replies", graphScope, "read", t.listMessages)
	for _, one := range []string{"/{id}", "/{root}/replies/{id}"} {
		t.handle(mux, messages+one, graphScope, "other", func(c teamsCall) (int, any) {
			id := c.PathValue("id")
			if m := t.byID[id]; m != nil && t.asked[id] {
				return http.StatusOK, t.graphMessage(m)
			}
			t.asked[id] = true
			return http.StatusNotFound, nil
		})
	}
}

// Listings returns the address of each list of messages that the bot has asked Graph for.
func (t *Teams) Listings() []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clone(t.listings)
}

// under returns the replies to a message or, given none, a channel's threads. The most lately active come first.
func (t *Teams) under(channel, root string) []*Message {
	var found []*Message
	for _, m := range slices.Backward(t.messages) {
		if root == "" && m.Thread != "" {
			m = t.byID[m.Thread]
		}
		if m.Channel == channel && m.Thread == root && !slices.Contains(found, m) {
			found = append(found, m)
		}
	}
	return found
}

func (t *Teams) listMessages(c teamsCall) (int, any) {
	t.listings = append(t.listings, c.URL.RequestURI())
	query := c.URL.Query()
	skip, _ := strconv.Atoi(query.Get("$skiptoken")) // 0 for the first page
	all := t.under(c.Channel, c.PathValue("root"))
	const pageSize = 50
	page := []object{}
	for _, m := range all[min(skip, len(all)):min(skip+pageSize, len(all))] {
		listed := t.graphMessage(m)
		if query.Get("$expand") == "replies" {
			var replies []object
			for _, reply := range t.under(c.Channel, m.ID) {
				replies = append(replies, t.graphMessage(reply))
			}
			listed["replies"] = replies
		}
		page = append(page, listed)
	}
	result := object{"value": page}
	if skip+pageSize < len(all) {
		query.Set("$skiptoken", strconv.Itoa(skip+pageSize))
		result["@odata.nextLink"] = "https://graph.microsoft.com" + c.URL.EscapedPath() + "?" + query.Encode()
	}
	return http.StatusOK, result
}

func (t *Teams) graphMessage(m *Message) object {
	out := object{"id": m.ID, "messageType": "message", "lastEditedDateTime": nil, "deletedDateTime": nil}
	out["from"] = graphIdentity(m.User)
	out["body"] = object{"contentType": "html", "content": htmlOf(m.Text)}
	var mentions []object
	for _, match := range teamsMention.FindAllStringSubmatch(m.Text, -1) {
		user := cmp.Or(match[1], Bot)
		mentions = append(mentions, object{"mentionText": nameOf(user), "mentioned": graphIdentity(user)})
	}
	out["mentions"] = mentions
	switch {
	case m.User == Bot:
		const kind = "application/vnd.microsoft.card.adaptive"
		out["attachments"] = []object{{"contentType": kind, "content": t.cards[m.ID]}}
	case m.File != "":
		out["attachments"] = []object{{"contentType": "reference", "name": m.File, "contentUrl": oneDrive + m.File}}
	}
	if at, isEdited := t.edited[m.ID]; isEdited {
		out["lastEditedDateTime"] = at.UTC().Format(time.RFC3339Nano)
	}
	if m.Deleted {
		out["deletedDateTime"] = started.UTC().Format(time.RFC3339)
	}
	return out
}

func graphIdentity(user string) object {
	if user == Bot {
		return object{"user": nil, "application": object{"id": TeamsApp, "displayName": nameOf(user)}}
	}
	return object{"application": nil, "user": object{"id": ObjectID(user), "displayName": nameOf(user)}}
}

var asHTML = strings.NewReplacer(
	"&lt;at&gt;", `<at id="0">`, "&lt;/at&gt; ", "</at>&nbsp;", "&lt;/at&gt;", "</at>", "\n", "</p>\n<p>",
)

func htmlOf(text string) string { return "<p>" + asHTML.Replace(html.EscapeString(text)) + "</p>" }
