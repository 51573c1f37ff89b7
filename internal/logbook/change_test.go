package logbook_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"dispatchbot/internal/logbook"
)

func TestTheQuickDifferenceIsTheCheckedOne(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune(`"\{}[],: <é`))))
	values := rapid.OneOf(
		text.AsAny(), rapid.Int().AsAny(), rapid.Bool().AsAny(),
		rapid.SliceOf(text).AsAny(), rapid.MapOf(text, text).AsAny())
	states := rapid.Custom(func(t *rapid.T) []byte {
		fields := rapid.MapOf(rapid.SampledFrom([]string{"eta", "note", "told", `"é<`}), values).Draw(t, "fields")
		data, err := json.Marshal(fields)
		if err != nil {
			t.Fatal(err)
		}
		return data
	})
	rapid.Check(t, func(t *rapid.T) {
		before := rapid.OneOf(rapid.Just([]byte(nil)), states).Draw(t, "before")
		after := states.Draw(t, "after")
		from, _ := logbook.StateOf(before) // both are well formed
		to, _ := logbook.StateOf(after)
		wantChange, wantWas := from.Diff(to)
		change, was := logbook.Difference(before, after)
		if !reflect.DeepEqual(change, wantChange) || !reflect.DeepEqual(was, wantWas) {
			t.Fatalf("%s and %s, not %s and %s", change, was, wantChange, wantWas)
		}
	})
}
