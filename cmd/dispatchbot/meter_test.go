package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLongWorkShowsOnOneLineAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var quick, long strings.Builder
		startMeter(&quick, "Importing", "rows").stop()

		m := startMeter(&long, "Importing", "rows")
		time.Sleep(700 * time.Millisecond)
		m.set(20, 300)
		time.Sleep(500 * time.Millisecond)
		m.stop()
		want := "\rImporting, 1s\rImporting, 20 of 300 rows, 1s\r" + strings.Repeat(" ", 29) + "\r"
		if quick.Len() > 0 || long.String() != want {
			t.Errorf("quick work shows %q, and long work %q", &quick, &long)
		}
	})
}
