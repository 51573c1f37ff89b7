package bot

import (
	"errors"
	"time"
)

// ErrorKind is a reason why a platform did not do what it was asked.
type ErrorKind int

// The kinds of error.
const (
	UnknownOutcome  ErrorKind = iota // not a *CallError, so the call may have worked
	RateLimited                      // try again after Wait
	ChannelUnusable                  // the channel needs a person to mend it
	MessageGone                      // the message was deleted, or can no longer be changed
	ContentRejected                  // the platform will never take this content
)

// CallError is a call that is known to have done nothing.
type CallError struct {
	Kind  ErrorKind
	Cause string
	Wait  time.Duration
	Whole bool // the limit holds for all that a channel's cards could need, and not for this call alone
}

func (e *CallError) Error() string { return e.Cause }

// KindOf returns the kind of a *CallError, and UnknownOutcome for any other error or none.
func KindOf(err error) ErrorKind {
	if failure, ok := errors.AsType[*CallError](err); ok {
		return failure.Kind
	}
	return UnknownOutcome
}

// holdsWholeChannel reports whether an error is a limit on all of a channel's cards.
func holdsWholeChannel(err error) bool {
	failure, ok := errors.AsType[*CallError](err)
	return ok && failure.Whole
}

// waitOf returns how long a *CallError asks us to wait.
func waitOf(err error) time.Duration {
	if failure, ok := errors.AsType[*CallError](err); ok {
		return failure.Wait
	}
	return 0
}
