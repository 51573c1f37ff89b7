package message_test

import (
	"strings"
	"testing"

	"dispatchbot/internal/message"
)

func TestAnActionThatFitsStillDoesOnceItsFormHasAddedToIt(t *testing.T) {
	t.Parallel()
	const id = "0123456789"
	a := message.Action{Command: "order deny", Incident: "2026-CA-MDF-000412", Ask: true}
	for a.Fits() {
		a.Requests += "x"
	}
	a.Requests = strings.TrimSuffix(a.Requests, "x")
	a.Shown, a.Given = id, id
	if modal := id + "#" + a.Encode(); len(modal) != 100 {
		t.Errorf("the longest that fits makes an id of %d characters, and Discord takes 100", len(modal))
	}
}
