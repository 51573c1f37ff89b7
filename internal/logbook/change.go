package logbook

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// Change maps fields of a subject to their values, where null removes a field.
// A subject's whole state is the Change that would create it.
//
// Entries record values rather than instructions, so a log replays to the same
// state however the rules change in later releases.
type Change map[string]json.RawMessage

var null = json.RawMessage("null")

// StateOf reads a stored state. No data is the state of a subject that does not exist yet.
func StateOf(data []byte) (Change, error) {
	state := Change{}
	if len(data) == 0 {
		return state, nil
	}
	if err := json.Unmarshal(data, &state); err != nil {
		return nil, fmt.Errorf("read state: %w", err)
	}
	return state, nil
}

// Diff returns the change that turns c into next, and the one that turns it back.
func (c Change) Diff(next Change) (change, was Change) {
	change, was = Change{}, Change{}
	for field, value := range next {
		switch old, ok := c[field]; {
		case !ok:
			change[field], was[field] = value, null
		case !bytes.Equal(old, value):
			change[field], was[field] = value, old
		}
	}
	for field, old := range c {
		if _, ok := next[field]; !ok {
			change[field], was[field] = null, old
		}
	}
	return change, was
}

// Apply alters c by a change.
func (c Change) Apply(change Change) {
	for field, value := range change {
		if bytes.Equal(value, null) {
			delete(c, field)
		} else {
			c[field] = value
		}
	}
}

// Revert returns state as it would be without an entry's change.
func Revert[T any](state T, e Entry) (reverted T, err error) {
	data, err := json.Marshal(state)
	if err != nil {
		return reverted, err
	}
	fields, err := StateOf(data)
	if err != nil {
		return reverted, err
	}
	fields.Apply(e.Was)
	if data, err = json.Marshal(fields); err != nil {
		return reverted, err
	}
	err = json.Unmarshal(data, &reverted)
	return reverted, err
}
