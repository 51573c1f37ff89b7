package vocabulary_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/vocabulary"
)

func open(t *testing.T, dir string) *vocabulary.Words {
	t.Helper()
	words, err := vocabulary.Open(dir)
	testkit.Must(t, err)
	return words
}

// folderWith returns a center's folder with one file in it.
func folderWith(t *testing.T, text string) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "ours.toml"), []byte(text), 0o600))
	return dir
}

func TestTheLongestPhraseWins(t *testing.T) {
	t.Parallel()
	words := open(t, "")
	for text, letter := range map[string]string{
		"crew":        "C",
		"crews":       "C",
		"crew boss":   "O",
		"engine":      "E",
		"engine boss": "O",
		"air-tankers": "A",
	} {
		length, senses := words.Match(text + " for tomorrow")
		if length != len(text) || !slices.Contains(senses, vocabulary.Sense{Class: vocabulary.Kind, Name: letter}) {
			t.Errorf("%q: matched %d bytes as %v, want all of it as %s", text, length, senses, letter)
		}
	}
}

func TestHarmIsToldFromWhatOnlySoundsLikeIt(t *testing.T) {
	t.Parallel()
	words := open(t, "")
	for text, want := range map[string]bool{
		"FF injured on Div B":             true,
		"medevac requested Div B":         true,
		"shelter deployment Div C":        true,
		"sawyer transported to hospital":  true,
		"no brakes, driver injured":       true,
		"no damage but one FF was burned": true,
		"needs stitches":                  true,
		"cut to left calf":                true,
		"cut left leg w/ saw":             true,
		"rolled an ankle":                 true,
		"two broken ribs":                 true,

		"rollover, no injuries":       false,
		"cut hand line to left flank": false,
		"broken foot valve":           false,
		"cut 50 foot of hose":         false,
		"nobody hurt":                 false,
		"injuries: none":              false,
		"mop up of the burned area":   false,
		"1 medevac helicopter":        false,
		"Burnt River staging":         false,
		"Santa's Stitches":            false,
		"line cut to left flank":      false,
		"the pump died":               false,
	} {
		if got := words.TellsOfHarm(text); got != want {
			t.Errorf("%q tells of harm: %t, want %t", text, got, want)
		}
	}
}

func TestACentersWordsAddToOurs(t *testing.T) {
	t.Parallel()
	const ours = "\ufeff[kind]\r\nE = \"swamp buggy, Rolligon\"\r\n[words]\r\nharm = \"man down\"\r\n"
	words := open(t, folderWith(t, ours))
	for _, text := range []string{"swamp buggies", "rolligon", "dozer"} {
		_, senses := words.Match(text)
		if !slices.Contains(senses, vocabulary.Sense{Class: vocabulary.Kind, Name: "E"}) {
			t.Errorf("%q means %v, want equipment", text, senses)
		}
	}
	if !words.TellsOfHarm("man down on Div B") || open(t, "").TellsOfHarm("man down on Div B") {
		t.Error("a center's word for harm must count there, and only there")
	}
}

func TestAWrongFileIsNamedWithItsFault(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"[kinds]\nE = \"skidgine\"":    "there is no heading [kinds]",
		"[words]\nplaces = \"the Y\"":  `[words] has no list "places"`,
		"[kind]\nE = skidgine":         "its words in quotes",
		"[kind]\nX = \"skidgine\"":     `[kind] has no "X"`,
		"[clock]\nlunch = \"chow\"":    `[clock] has no "lunch"`,
		"[verb]\nfill = \"hooked up\"": `[verb] has no "fill"`,
	} {
		_, err := vocabulary.Open(folderWith(t, text))
		if err == nil {
			t.Errorf("%q was accepted", text)
			continue
		}
		testkit.Contains(t, err.Error(), "ours.toml", want)
	}
}
