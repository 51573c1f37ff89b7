package commands

import (
	"regexp"
	"slices"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

var commandName = regexp.MustCompile(`(^|[\s(])/(` + strings.Join(syntax.GroupNames(), "|") + `)\b`)

// unprefixed returns a message with the commands that start its lines under their usual names.
func (e *Engine) unprefixed(typed string) string {
	lines := strings.Split(typed, "\n")
	for i, line := range lines {
		if e.prefix != "" && e.IsCommand(line) {
			lines[i] = "/" + strings.TrimSpace(line)[len("/"+e.prefix):]
		}
	}
	return strings.Join(lines, "\n")
}

// Prefixed returns a message with the commands that it mentions under the names that this office gave them.
func (e *Engine) Prefixed(m message.Message) message.Message {
	if e.prefix == "" {
		return m
	}
	rename := func(text *string) { *text = commandName.ReplaceAllString(*text, "$1/"+e.prefix+"$2") }
	rename(&m.Footer)
	for i := range m.Lines {
		rename(&m.Lines[i])
	}
	for _, s := range m.Sections {
		for i := range s.Rows {
			rename(&s.Rows[i].Text)
		}
	}
	return m
}

// IsCommand reports whether plain text starts with one of the slash commands, as this office has named them.
func (e *Engine) IsCommand(text string) bool {
	first, _ := words.First(text)
	name, slashed := strings.CutPrefix(words.Lower(first), "/"+e.prefix)
	return slashed && slices.Contains(syntax.GroupNames(), name)
}
