// Package standin plays Slack, Discord, Teams and a mail server on loopback, for tests and benchmarks.
//
// Each speaks its platform's wire protocol to the real client, and fails
// the test when the bot breaks one of the platform's limits. The chat services offer
// the same Chat, so that one test can hold every adapter to one behaviour.
package standin

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// Chat is what people can do on any platform. People and channels are small numbers, as text.
type Chat interface {
	// Env returns the environment that points a bot here, with person 1 as its supervisor.
	Env() map[string]string
	// Person returns someone's id as the bot knows it, and Mention how they are mentioned in text.
	Person(user string) string
	Mention(user string) string

	Type(user, channel, line string) *Exchange
	Click(user, channel string, button Button) *Exchange
	Submit(user string, form *Form, values map[string]string) *Exchange
	Shortcut(user string, m Message) *Exchange
	Attach(user, channel, name string, data []byte) *Exchange

	Say(m Message) Message
	Edit(m Message, text string)
	Delete(m Message)

	// AwaitBot returns once one bot can be reached.
	AwaitBot()
	// Drop cuts every connection without a word.
	Drop()

	Shared() *World
}

// Bot is the bot's own user.
const Bot = "999"

// Message is a message in a channel or a thread.
type Message struct {
	ID, Channel string
	Thread      string // the message that it is under
	User        string
	Text        string // as a person reads it
	Buttons     []Button
	Beside      []Button          // what is offered for single lines, each labelled with its line
	Links       map[string]string // the address of each text that is a link
	Pings       []string
	File        string // the name of its attachment
	Data        []byte
	Forwarded   string // on Slack, the words of a message of Kim's that it passes on
	Preview     string // on Slack, what is shown of a link in it
	Edits       int
	Reactions   int
	Deleted     bool

	label string // that the bot can find it by
	nonce string
	root  string // on Teams, the thread that a click on it comes from
}

func (m *Message) link(text, address string) {
	if m.Links == nil {
		m.Links = map[string]string{}
	}
	m.Links[text] = address
}

// Picker is a field of a form that is not typed in.
type Picker string

// The pickers.
const (
	ChoicePicker Picker = "choice"
	PersonPicker Picker = "person"
	DatePicker   Picker = "date"
)

// Button is a button on a message.
type Button struct{ Label, Value string }

// Form is a modal.
type Form struct {
	Title   string
	Keys    []string
	Values  map[string]string
	Labels  map[string]string
	Pickers map[string]Picker

	// On Discord:
	Note   string            // the text that it shows among its fields
	Hints  map[string]string // under each label
	InRows bool              // its text inputs are in action rows, which is the older layout

	id, channel, metadata string
	choices               map[string]string // on Teams, the value of each person who can be picked
}

// Answer is what one person was shown in response to something that they did.
type Answer struct {
	Text    string
	Pages   int
	Thread  string // that it was shown in, on Slack
	Buttons []Button
	Form    *Form
	Errors  map[string]string // beside the fields of a form that stayed open
	Waited  bool              // it was first told to wait
	File    []byte
}

// Fault says how a call to the API goes wrong. The zero Fault is none.
type Fault struct {
	Status int           // with 429, the bot is told to wait a second
	Code   string        // the platform's own error
	Cut    bool          // the connection drops with no response
	After  bool          // the call takes effect all the same
	Until  chan struct{} // the call hangs until this is closed
}

// Call describes a call to the API, for deciding on its fault.
type Call struct {
	Kind    string // "post", "edit", "read", "original" (a look at an interaction's answer) or "other"
	Channel string
	Body    string
}

// World is the state that every chat stand-in keeps.
type World struct {
	tb     testing.TB
	server *httptest.Server

	mu        sync.Mutex
	changed   chan struct{}
	serial    int
	messages  []*Message
	byID      map[string]*Message
	exchanges map[string]*Exchange
	holders   map[Button]*Message // the last message, public or private, that each button was on
	fault     func(Call) Fault
	sockets   []*socket
	deaf      bool
	kinds     map[string]ChannelKind
	limited   map[Call]time.Time // until when each call was told to wait
	resend    func()
}

func (w *World) start(tb testing.TB, handler http.Handler) {
	w.tb = tb
	w.changed = make(chan struct{})
	w.kinds = map[string]ChannelKind{}
	w.byID = map[string]*Message{}
	w.exchanges = map[string]*Exchange{}
	w.holders = map[Button]*Message{}
	w.limited = map[Call]time.Time{}
	w.server = httptest.NewServer(handler)
	tb.Cleanup(func() {
		w.Drop()
		w.server.Close()
	})
}

// Shared returns the world itself, for a test that holds a Chat.
func (w *World) Shared() *World { return w }

// do changes the world, and wakes whoever is waiting on it.
func (w *World) do(change func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change()
	close(w.changed)
	w.changed = make(chan struct{})
}

// patience is how long a wait may last before the test fails. It bounds a hang, and measures nothing.
const patience = 2 * time.Minute

func (w *World) await(what string, holds func() bool) {
	w.tb.Helper()
	timeout := time.After(patience)
	for {
		w.mu.Lock()
		ok := holds()
		changed := w.changed
		w.mu.Unlock()
		if ok {
			return
		}
		select {
		case <-changed:
		case <-timeout:
			w.tb.Fatalf("gave up waiting for %s; the messages are:\n%s", what, w)
		}
	}
}

func (w *World) String() string {
	var b strings.Builder
	for _, m := range w.Find("", "") {
		fmt.Fprintf(&b, "[%s/%s] %s\n", m.Channel, m.Thread, m.Text)
	}
	return b.String()
}

// AwaitSockets returns once the bot holds at least n connections.
func (w *World) AwaitSockets(n int) {
	w.tb.Helper()
	w.await("the bot to connect", func() bool { return len(w.sockets) >= n })
}

// Find returns the bot's messages that hold some text, in a channel and its threads or, with none, anywhere.
func (w *World) Find(channel, text string) []Message {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.find(channel, text)
}

func (w *World) find(channel, text string) []Message {
	var found []Message
	for _, m := range w.messages {
		if m.User == Bot && !m.Deleted && (channel == "" || m.Channel == channel) && strings.Contains(m.Text, text) {
			found = append(found, *m)
		}
	}
	return found
}

// Await returns the first message that Find would, once there is one.
func (w *World) Await(channel, text string) Message {
	w.tb.Helper()
	var m Message
	w.await(fmt.Sprintf("%q in channel %q", text, channel), func() bool {
		found := w.find(channel, text)
		if len(found) > 0 {
			m = found[0]
		}
		return len(found) > 0
	})
	return m
}

// AwaitReaction returns once the bot has reacted to a message.
func (w *World) AwaitReaction(m Message) {
	w.tb.Helper()
	w.await("a reaction to "+m.Text, func() bool { return w.byID[m.ID].Reactions > 0 })
}

// SetFault has a function decide how each call goes. It runs under the world's lock.
func (w *World) SetFault(fault func(Call) Fault) { w.do(func() { w.fault = fault }) }

// SetDeaf stops message events from reaching the bot, while its connection looks well.
func (w *World) SetDeaf(deaf bool) { w.do(func() { w.deaf = deaf }) }

// LastEvent returns a function that sends the latest event again, even one that the bot was deaf to.
func (w *World) LastEvent() func() {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.resend
}

// faultFor decides a call's fault, and checks that the bot has waited as it was told to.
func (w *World) faultFor(call Call) (fault Fault) {
	defer func() {
		if fault.Until != nil {
			<-fault.Until
			fault.Until = nil
		}
	}()
	w.mu.Lock()
	defer w.mu.Unlock()
	// Any other call may have left before the 429 arrived, however long ago that was.
	if early := time.Until(w.limited[call]); early > 0 && call.Kind == "post" {
		w.tb.Errorf("a %s call came %v before its Retry-After had passed", call.Kind, early)
	}
	if w.fault != nil {
		fault = w.fault(call)
	}
	if fault.Status == http.StatusTooManyRequests {
		w.limited[call] = time.Now().Add(time.Second)
	}
	return fault
}

func (w *World) violation(format string, args ...any) {
	w.tb.Errorf("the platform would refuse this: "+format, args...)
}

// SkipIDs passes over the next n ids, for a database that has already seen them from another stand-in.
func (w *World) SkipIDs(n int) { w.do(func() { w.serial += n }) }

func (w *World) next() int {
	w.serial++
	return w.serial
}

func (w *World) add(m *Message) {
	w.messages = append(w.messages, m)
	w.byID[m.ID] = m
	w.hold(m)
}

func (w *World) hold(m *Message) {
	for _, button := range m.Buttons {
		w.holders[button] = m
	}
}

// Holder returns the message that a button was last shown on, as it is now. It may be a private one.
func (w *World) Holder(button Button) Message {
	w.mu.Lock()
	defer w.mu.Unlock()
	if m := w.holders[button]; m != nil {
		return *m
	}
	return Message{}
}

// Labelled returns the button with a label, or stops the test.
func Labelled(tb testing.TB, buttons []Button, label string) Button {
	tb.Helper()
	i := slices.IndexFunc(buttons, func(b Button) bool { return b.Label == label })
	if i < 0 {
		tb.Fatalf("no button %q among %v", label, buttons)
	}
	return buttons[i]
}
