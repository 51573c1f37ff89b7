package message

import (
	"strconv"
	"strings"

	"dispatchbot/internal/logbook"
)

// Action is a command that a button or a form stands for.
type Action struct {
	Command  string        `json:"command"` // its words: "order fill"
	Incident logbook.Chain `json:"incident,omitempty"`
	Requests string        `json:"requests,omitempty"`
	Arg      string        `json:"arg,omitempty"`
	Revision int           `json:"revision,omitempty"` // of the request when the button was drawn; 0 for any
	Ask      bool          `json:"ask,omitempty"`      // open the command's form rather than run it
	Shown    string        `json:"shown,omitempty"`    // the id of the draft that holds what its form showed
	Given    string        `json:"given,omitempty"`    // and of one with values that are too long for a button
}

// Button offers an action.
type Button struct {
	Label   string `json:"label"`
	Primary bool   `json:"primary,omitempty"`
	Action  Action `json:"action"`
}

// Encode writes the action for a platform to hand back. Cards outlive a
// release, so the encoding is part of the stored format.
func (a Action) Encode() string {
	kind := "do"
	if a.Ask {
		kind = "ask"
	}
	kind = strings.TrimRight(kind+":"+a.Shown+":"+a.Given, ":")
	parts := []string{kind, a.Command, string(a.Incident), a.Requests, strconv.Itoa(a.Revision), a.Arg}
	return strings.Join(parts, "|")
}

// Fits reports whether a button can carry the action on every platform, and so can any form that it opens.
func (a Action) Fits() bool {
	const (
		room    = 100 // Discord's, which is the least
		forForm = 33  // the ids of two drafts and of one showing
	)
	if a.Ask {
		return len(a.Encode()) <= room-forForm
	}
	return len(a.Encode()) <= room
}

// DecodeAction reads what Encode wrote.
func DecodeAction(encoded string) (Action, bool) {
	parts := strings.SplitN(encoded, "|", 6)
	if len(parts) != 6 {
		return Action{}, false
	}
	revision, err := strconv.Atoi(parts[4])
	kind, drafts, _ := strings.Cut(parts[0], ":")
	shown, given, _ := strings.Cut(drafts, ":")
	return Action{
		Ask:      kind == "ask",
		Shown:    shown,
		Given:    given,
		Command:  parts[1],
		Incident: logbook.Chain(parts[2]),
		Requests: parts[3],
		Revision: revision,
		Arg:      parts[5],
	}, err == nil
}
