package logbook

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"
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

// Difference is Diff for two states that are known to be well formed. No data is an empty state.
func Difference(before, after []byte) (change, was Change) { return split(before).Diff(split(after)) }

// split is StateOf with no check and no copy.
func split(data []byte) Change {
	const usualFields = 24
	state := make(Change, usualFields)
	gjson.ParseBytes(data).ForEach(func(field, value gjson.Result) bool {
		state[field.Str] = data[value.Index:][:len(value.Raw)]
		return true
	})
	return state
}

// Diff returns the change that turns c into next, and the one that turns it back.
func (c Change) Diff(next Change) (change, was Change) {
	change = Change{}
	was = Change{}
	for field, value := range next {
		if !bytes.Equal(c.value(field), value) {
			change[field] = value
			was[field] = c.value(field)
		}
	}
	for field, old := range c {
		if _, ok := next[field]; !ok {
			change[field] = null
			was[field] = old
		}
	}
	return change, was
}

func (c Change) value(field string) json.RawMessage {
	if value, ok := c[field]; ok {
		return value
	}
	return null
}

// IsOnlyOf reports whether a change has no field but those named.
func (c Change) IsOnlyOf(fields ...string) bool {
	for field := range c {
		if !slices.Contains(fields, field) {
			return false
		}
	}
	return true
}

// Text returns a field's value if it is a string, and otherwise nothing.
func (c Change) Text(field string) string {
	var text string
	_ = json.Unmarshal(c.value(field), &text) // any other value leaves it empty
	return text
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

// Revert returns state as it would be without an entry's change. A field that has been changed again since is kept.
func Revert[T any](state T, e Entry) (T, error) {
	var reverted T
	data, err := json.Marshal(state)
	if err != nil {
		return reverted, fmt.Errorf("write state: %w", err)
	}
	fields, err := StateOf(data)
	if err != nil {
		return reverted, err
	}
	for field, old := range e.Was {
		if bytes.Equal(fields.value(field), e.Change.value(field)) {
			fields.Apply(Change{field: old})
		}
	}
	if data, err = json.Marshal(fields); err != nil {
		return reverted, fmt.Errorf("write state: %w", err)
	}
	err = json.Unmarshal(data, &reverted)
	return reverted, err
}
