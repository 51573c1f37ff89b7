// Package chat names the places and people of a chat platform, in terms that
// hold for every platform.
package chat

import (
	"regexp"
	"strings"
)

// Platform is a chat service, such as "slack".
type Platform string

// The platforms that are not chat services.
const (
	Console Platform = "console" // the terminal
	Mail    Platform = "mail"    // which only sends
)

// Local reports whether the platform is the terminal. It reads posts from the
// database, so none is sent to it, and whoever is at it says who they are.
func (p Platform) Local() bool { return p == Console }

// Channel is a place where people talk.
type Channel struct {
	Platform Platform `json:"platform"`
	ID       string   `json:"id"`
	Name     string   `json:"name,omitempty"`
}

// Key identifies the channel across platforms.
func (c Channel) Key() string { return string(c.Platform) + ":" + c.ID }

func (c Channel) String() string {
	if c.Name == "" {
		return string(c.Platform) + " channel " + c.ID
	}
	return "#" + c.Name
}

// MessageID is a platform's id for a message. The id of a card also names its thread.
type MessageID string

// PersonID identifies a person across platforms: "slack:U123".
type PersonID string

// ID returns the PersonID of a platform's user.
func (p Platform) ID(user string) PersonID { return PersonID(string(p) + ":" + user) }

// Split returns the platform and its own id for the person.
func (id PersonID) Split() (platform Platform, user string) {
	name, user, _ := strings.Cut(string(id), ":")
	return Platform(name), user
}

// Person is someone who speaks to the bot.
type Person struct {
	ID   PersonID `json:"id"`
	Name string   `json:"name"`
}

// Marked returns the person with their id in their name, which tells them from another of that name.
func (p Person) Marked() Person { return Person{ID: p.ID, Name: p.Name + " (" + string(p.ID) + ")"} }

// Bot is the author of what the bot does by itself, such as an alert.
var Bot = Person{ID: "system:dispatchbot", Name: "dispatchbot"}

// Operator is whoever runs the binary in a terminal.
var Operator = Person{ID: Console.ID("OPERATOR"), Name: "operator"}

var (
	personForm = regexp.MustCompile(`^([A-Za-z]+):(\S+)$`)
	plainUser  = regexp.MustCompile(`^[\w.-]+$`)
)

// ParsePersonID reads an id as /dispatch whoami shows it, on any platform. A user's
// id that is one plain word is held in upper case, and any other as it is typed.
func ParsePersonID(typed string) (PersonID, bool) {
	match := personForm.FindStringSubmatch(typed)
	if match == nil {
		return "", false
	}
	user := match[2]
	if plainUser.MatchString(user) {
		user = strings.ToUpper(user)
	}
	return Platform(strings.ToLower(match[1])).ID(user), true
}
