// Package refusal tells input that we turn down from a fault of our own.
//
// A refusal's text is for the person who typed: it names the cause and what to
// type instead. Any other error is for the operator's log.
package refusal

import (
	"errors"
	"fmt"
)

// Error is a refusal.
type Error struct {
	Reason string
	Key    string // the key or form field at fault, when there is one
}

func (e *Error) Error() string { return e.Reason }

// New returns a refusal made of whole sentences.
func New(format string, args ...any) error {
	return &Error{Reason: fmt.Sprintf(format, args...)}
}

// As returns the refusal in err, if it is one.
func As(err error) (*Error, bool) { return errors.AsType[*Error](err) }

// At ties a refusal to a key, so that a form can show it beside that field.
// Faults and nil pass through.
func At(key string, err error) error {
	if r, ok := As(err); ok && r.Key == "" {
		return &Error{Reason: r.Reason, Key: key}
	}
	return err
}

// In puts the place of a refusal, such as a row of a file, before its reason.
// Faults and nil pass through.
func In(place string, err error) error {
	if r, ok := As(err); ok {
		return &Error{Reason: place + ": " + r.Reason, Key: r.Key}
	}
	return err
}
