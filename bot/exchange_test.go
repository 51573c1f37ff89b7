package bot_test

import (
	"context"
	"testing"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func TestASlowCommitIsAcknowledgedAndAnsweredLater(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.restartWithPatience(50 * time.Millisecond)
		release := d.holdChain()
		x := d.Type(dispatcher, ops, "/order C-1 fill")
		x.Acknowledged()
		select {
		case <-x.Done():
			t.Error("it was answered before the commit")
		default:
		}
		release()
		if answer := d.check(x, "C-1 filled"); !answer.Waited {
			t.Error("the person was not told to wait")
		}
	})
}

func TestAFormOpensEvenWhenItsContentIsSlow(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.restartWithPatience(50 * time.Millisecond)
		release := d.holdUp(dispatcher)
		x := d.Type(dispatcher, ops, "/order")
		x.Lapse()
		release()
		answer := x.Answer()
		if answer.Form == nil { // Discord's deadline for a modal has gone, so it offers a button
			d.restartWithPatience(standin.Timing().Patience)
			answer = d.click(dispatcher, answer.Buttons, "Open the form")
		}
		testkit.Contains(t, answer.Form.Title, "New request")
	})
}

func (d *desk) restartWithPatience(patience time.Duration) {
	d.stop()
	d.timing.Patience = patience
	d.start()
}

// holdUp keeps whatever a person sends waiting, until the function that it returns is called.
func (d *desk) holdUp(user string) (release func()) {
	released := make(chan struct{})
	testkit.Must(d.t, d.bot.Turn(chat.PersonID(d.Person(user)), func(context.Context) { <-released }))
	return func() { close(released) }
}
