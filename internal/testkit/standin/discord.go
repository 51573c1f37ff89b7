package standin

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// Discord stands in for a server: the REST API and the gateway.
type Discord struct {
	World
	schema      *apiSchema // nil if it is absent
	flags       int
	permissions int64

	handshake           func(attempt int) Handshake
	attempts            int
	identifies, resumes int
	sequence            int
	commands            []string
	needOption          []string        // those of them that cannot be sent bare
	threads             map[string]bool // whether each is archived
	files               map[string][]byte
}

const guild = "500"

// BotRole is the id of the role that Discord makes for the bot, under the bot's name.
const BotRole = "501"

// NewDiscord starts a stand-in that lasts until the test ends.
func NewDiscord(tb testing.TB) *Discord {
	d := &Discord{
		schema:      schemaFor(tb),
		flags:       1 << 19,
		permissions: 326417632320,
		threads:     map[string]bool{},
		files:       map[string][]byte{},
	}
	mux := http.NewServeMux()
	mux.HandleFunc("/socket/", d.serveGateway)
	mux.HandleFunc("/socket", d.serveGateway)
	mux.HandleFunc("GET /files/{name}", func(w http.ResponseWriter, r *http.Request) {
		d.do(func() { _, _ = w.Write(d.files[r.PathValue("name")]) })
	})
	d.route(mux)
	d.start(tb, mux)
	return d
}

// SetRights changes the application's flags, and the permissions that the bot is said to have.
func (d *Discord) SetRights(flags int, permissions int64) {
	d.do(func() {
		d.flags = flags
		d.permissions = permissions
	})
}

// Env returns the environment that points a bot here.
func (d *Discord) Env() map[string]string {
	return map[string]string{
		"DISCORD_TOKEN":           DiscordToken,
		"DISCORD_GUILD_ID":        guild,
		"DISCORD_API_URL":         d.server.URL,
		"DISPATCHBOT_SUPERVISORS": d.Person("1"),
	}
}

// Person returns someone's id as the bot knows it.
func (*Discord) Person(user string) string { return "discord:" + user }

// Mention returns how someone is mentioned in text.
func (*Discord) Mention(user string) string { return "<@" + user + ">" }

// Commands returns the names that the bot has registered, once it has.
func (d *Discord) Commands() []string {
	d.tb.Helper()
	var names []string
	d.await("the commands to be registered", func() bool {
		names = d.commands
		return names != nil
	})
	return names
}

// CommandsThatNeedAnOption returns those that a client will not send bare.
func (d *Discord) CommandsThatNeedAnOption() []string {
	d.tb.Helper()
	d.Commands()
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.needOption
}

// AwaitThread returns once a message has a thread under it.
func (d *Discord) AwaitThread(m Message) {
	d.tb.Helper()
	d.await("a thread to be opened", func() bool {
		_, exists := d.threads[m.ID]
		return exists
	})
}

// AwaitArchived returns once the thread under a message is archived.
func (d *Discord) AwaitArchived(m Message) {
	d.tb.Helper()
	d.await("a thread to be archived", func() bool { return d.threads[m.ID] })
}

func discordUser(id string) object {
	return object{"id": id, "username": "handle" + id, "global_name": "handle" + id, "bot": id == Bot}
}

// discordMember holds the name that a person goes by on the server. History never gives it.
func discordMember(id string) object { return object{"user": discordUser(id), "nick": "user" + id} }

// Raw sends any interaction, with its ids made ours.
func (d *Discord) Raw(interaction map[string]any) *Exchange {
	x := d.newExchange("", "")
	interaction["id"] = x.id
	interaction["token"] = "token-" + x.id
	interaction["guild_id"] = guild
	interaction["application_id"] = Bot
	d.Dispatch("INTERACTION_CREATE", interaction)
	return x
}

func (d *Discord) interact(user, channel string, kind int, data object) *Exchange {
	return d.send(d.newExchange(user, channel), kind, data)
}

func (d *Discord) send(x *Exchange, kind int, data object) *Exchange {
	x.spent = kind == 5 // a modal cannot answer a modal
	d.Dispatch("INTERACTION_CREATE", object{
		"id":             x.id,
		"token":          "token-" + x.id,
		"type":           kind,
		"application_id": Bot,
		"guild_id":       guild,
		"channel_id":     x.channel,
		"channel":        object{"id": x.channel, "name": "channel" + x.channel},
		"member":         discordMember(x.user),
		"data":           data,
	})
	return x
}

func commandData(line string) object {
	name, text, _ := strings.Cut(line[1:], " ")
	var people []string
	for _, match := range slackPing.FindAllStringSubmatch(text, -1) {
		people = append(people, match[1])
	}
	return object{
		"name":     name,
		"type":     1,
		"options":  []object{{"name": "text", "type": 3, "value": text}},
		"resolved": resolvedPeople(people),
	}
}

// Type runs a slash command. The channel may be a thread.
func (d *Discord) Type(user, channel, line string) *Exchange {
	return d.interact(user, channel, 2, commandData(line))
}

// Suggest asks for autocompletion. The answer has a line for each value offered.
func (d *Discord) Suggest(user, channel, line string) *Exchange {
	return d.interact(user, channel, 4, commandData(line))
}

// Click presses a button.
func (d *Discord) Click(user, channel string, button Button) *Exchange {
	x := d.newExchange(user, channel)
	d.do(func() { x.pressed = button })
	if menu, choice, isChoice := strings.Cut(button.Value, "\n"); isChoice {
		return d.send(x, 3, object{"custom_id": menu, "component_type": stringSelect, "values": []string{choice}})
	}
	return d.send(x, 3, object{"custom_id": button.Value, "component_type": 2})
}

// Shortcut uses the message command.
func (d *Discord) Shortcut(user string, m Message) *Exchange {
	return d.interact(user, m.Channel, 2, object{
		"name":      "Log to a request",
		"type":      3,
		"target_id": m.ID,
		"resolved":  object{"messages": object{m.ID: d.wire(&m)}},
	})
}

// Submit sends a form with what it was prefilled with, and then some values. One
// that has no field of its own is typed on its line in the last.
func (d *Discord) Submit(user string, form *Form, values map[string]string) *Exchange {
	var rows []object
	var people []string
	if form.Note != "" {
		rows = append(rows, object{"type": textDisplay, "id": 1})
	}
	isLineEnd := func(r rune) bool { return r == '\n' }
	for _, key := range form.Keys {
		value, ok := values[key]
		if !ok {
			value = form.Values[key]
		}
		for other, typed := range values {
			lines := strings.Split(value, "\n")
			if key == "more" && !slices.Contains(form.Keys, other) {
				i := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, other+":") })
				if i < 0 {
					d.tb.Fatalf("the form %q has no field %q", form.Title, other)
				}
				lines[i] = other + ": " + typed
				value = strings.Join(lines, "\n")
			}
		}
		picked := object{"type": stringSelect, "custom_id": key, "values": strings.FieldsFunc(value, isLineEnd)}
		switch form.Pickers[key] {
		case PersonPicker:
			id := strings.Trim(value, "<@>")
			picked = object{"type": userSelect, "custom_id": key, "values": []string{id}}
			people = append(people, id)
			fallthrough
		case ChoicePicker:
			rows = append(rows, object{"type": labelled, "component": picked})
		case DatePicker, "":
			rows = append(rows, form.around(object{"type": textInput, "custom_id": key, "value": value}))
		}
	}
	data := object{"custom_id": form.id, "components": rows, "resolved": resolvedPeople(people)}
	return d.interact(user, form.channel, 5, data)
}

// around puts a submitted text input in what its form showed it in.
func (f *Form) around(input object) object {
	if f.InRows {
		return object{"type": actionRow, "components": []object{input}}
	}
	return object{"type": labelled, "component": input}
}

// Attach imports a file through the command for that.
func (d *Discord) Attach(user, channel, name string, data []byte) *Exchange {
	return d.AttachTo("import", user, channel, name, data)
}

// AttachTo sends a file as a command's option.
func (d *Discord) AttachTo(command, user, channel, name string, data []byte) *Exchange {
	d.do(func() { d.files[name] = data })
	return d.interact(user, channel, 2, object{
		"name":     command,
		"type":     1,
		"options":  []object{{"name": "file", "type": 11, "value": "77"}},
		"resolved": object{"attachments": object{"77": d.attachment(name)}},
	})
}

func (d *Discord) attachment(name string) object {
	return object{"id": "77", "filename": name, "url": d.server.URL + "/files/" + name}
}

func (d *Discord) snowflake() string {
	return strconv.FormatInt((time.Now().UnixMilli()-1_420_070_400_000)<<22+int64(d.next()), 10)
}

func (m *Message) place() string {
	if m.Thread != "" {
		return m.Thread
	}
	return m.Channel
}

func (d *Discord) wire(m *Message) object {
	out := object{
		"id":         m.ID,
		"type":       0,
		"guild_id":   guild,
		"channel_id": m.place(),
		"author":     discordUser(m.User),
		"content":    m.Text,
		"timestamp":  time.Now().Format(time.RFC3339),
		"components": []object{{"type": 17}}, // which the library cannot read
	}
	if m.User == Bot {
		out["content"] = ""
		out["embeds"] = []object{{"footer": object{"text": m.label}}}
	}
	if m.File != "" {
		out["attachments"] = []object{d.attachment(m.File)}
	}
	if m.Edits > 0 {
		out["edited_timestamp"] = fmt.Sprintf("2026-01-01T00:00:%02dZ", m.Edits%60)
	}
	return out
}

// live is a message as the gateway sends it.
func (d *Discord) live(m *Message) object {
	out := d.wire(m)
	out["member"] = discordMember(m.User)
	return out
}

// resolvedPeople describes the people whom an interaction names.
func resolvedPeople(ids []string) object {
	users := object{}
	members := object{}
	for _, id := range ids {
		users[id] = discordUser(id)
		members[id] = discordMember(id)
	}
	return object{"users": users, "members": members}
}

// Say posts a person's message.
func (d *Discord) Say(m Message) Message {
	stored := m
	d.do(func() {
		m.ID = d.snowflake()
		stored.ID = m.ID
		d.files[m.File] = m.Data
		d.add(&stored)
	})
	d.Dispatch("MESSAGE_CREATE", d.live(&m))
	return m
}

// AwaitBot waits for a bot's socket.
func (d *Discord) AwaitBot() { d.AwaitSockets(1) }

// Edit changes a person's message.
func (d *Discord) Edit(m Message, text string) {
	d.do(func() {
		stored := d.byID[m.ID]
		stored.Text = text
		stored.Edits++
		m = *stored
	})
	d.Dispatch("MESSAGE_UPDATE", d.live(&m))
}

// Delete removes a message, and with it any thread.
func (d *Discord) Delete(m Message) {
	d.do(func() {
		d.byID[m.ID].Deleted = true
		delete(d.threads, m.ID)
	})
	d.Dispatch("MESSAGE_DELETE", object{"id": m.ID, "channel_id": m.place(), "guild_id": guild})
}
