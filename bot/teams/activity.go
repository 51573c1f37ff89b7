package teams

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/words"
)

// activity is an event from Teams.
type activity struct {
	Type, Name   string
	ID           string
	Timestamp    string
	ChannelID    string
	ServiceURL   string
	From         account
	Recipient    account
	Conversation struct{ ID, Name, TenantID string }
	ChannelData  struct {
		Team, Thread, ReplyChain struct{ ID string }
		EventType                string
	}
	ReplyToID   string
	Text        string
	Entities    []mention
	Attachments []struct {
		ContentType, Name string
		Content           struct{ DownloadURL string }
	}
	Value json.RawMessage
}

// account is a person or a bot.
type account struct {
	ID          string `json:"id"` // which for a person differs from bot to bot
	Name        string `json:"name,omitempty"`
	AADObjectID string `json:"aadObjectId,omitempty"`
	ObjectID    string `json:"objectId,omitempty"` // the same, as a list of members may call it
	Type        string `json:"type,omitempty"`
	IsTargeted  bool   `json:"isTargeted,omitempty"`
}

// mention ties some of a message's text to an account.
type mention struct {
	Type      string  `json:"type"`
	Text      string  `json:"text"`
	Mentioned account `json:"mentioned"`
}

// botPrefix starts the id of every bot's account.
const botPrefix = "28:"

func (act activity) byBot() bool { return strings.HasPrefix(act.From.ID, botPrefix) }

// isRestoration reports whether someone has undone the deletion of a message.
func (act activity) isRestoration() bool { return act.ChannelData.EventType == "undeleteMessage" }

// isGroup reports whether an account that is mentioned is a channel, a team or a tag.
func (who account) isGroup() bool {
	return slices.Contains([]string{"channel", "team", "tag"}, who.Type)
}

// person returns whom an account is, as far as it says. The log knows people by their Entra object id.
func (who account) person() chat.Person {
	id := cmp.Or(strings.ToUpper(cmp.Or(who.AADObjectID, who.ObjectID)), who.ID)
	return chat.Person{ID: Name.ID(id), Name: cmp.Or(who.Name, id)}
}

var objectID = regexp.MustCompile(`^[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}$`)

// ParseUser reads an Entra object id.
func (*Adapter) ParseUser(typed string) (chat.PersonID, bool) {
	if !objectID.MatchString(typed) {
		return "", false
	}
	return Name.ID(strings.ToUpper(typed)), true
}

// asTeamsHasIt returns a user's id in the case that Teams gives it.
func asTeamsHasIt(user string) string {
	if objectID.MatchString(user) {
		return strings.ToLower(user)
	}
	return user
}

// place is a channel of a team, a group chat or a one-to-one chat.
type place struct {
	conversation string
	team         string // empty for a chat
}

// placeOf reads a chat.Channel's id. That holds the team, since Graph cannot find a channel without it.
func placeOf(channel string) place {
	conversation, team, _ := strings.Cut(channel, "|")
	return place{conversation: conversation, team: team}
}

func (p place) id() string { return words.Join("|", p.conversation, p.team) }

func (p place) isPersonal() bool { return strings.HasPrefix(p.conversation, "a:") }

func (p place) isChannel() bool { return p.team != "" || strings.HasSuffix(p.conversation, ".tacv2") }

const threadMark = ";messageid="

// under returns the conversation of the thread under a message. A chat has no threads.
func (p place) under(root chat.MessageID) string {
	if root == "" || !p.isChannel() {
		return p.conversation
	}
	return p.conversation + threadMark + string(root)
}

func (act activity) place() place {
	conversation, _, _ := strings.Cut(act.Conversation.ID, threadMark)
	return place{conversation: conversation, team: act.ChannelData.Team.ID}
}

// root returns the first message of the activity's thread, by whichever of three names Teams gives it.
func (act activity) root() chat.MessageID {
	_, root, _ := strings.Cut(act.Conversation.ID, threadMark)
	return chat.MessageID(cmp.Or(root, act.ChannelData.ReplyChain.ID, act.ChannelData.Thread.ID))
}

// timeOf returns when a message was sent, which is what its id is, or the zero time.
func timeOf(id string) time.Time {
	milliseconds, err := strconv.ParseInt(id, 10, 64)
	if err != nil {
		return time.Time{}
	}
	return time.UnixMilli(milliseconds)
}
