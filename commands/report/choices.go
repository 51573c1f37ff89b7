package report

import (
	"fmt"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

// Ask puts a question, with its choices. Each is strict lines, which can be typed as they stand.
func Ask(question string, choices []string) message.Message {
	m := message.Say(question, "Nothing has changed yet. Pick one, or type it again.")
	m.Tone = message.Waiting
	m.Add("choices", "", choiceRows(choices))
	return m
}

// Offer follows the answer to a reply that stays a note, and reads as an action.
func Offer(noted message.Message, lines string) message.Message {
	noted.Line("That changed nothing. To record it, pick:")
	noted.Add("choices", "", choiceRows([]string{lines}))
	return noted
}

func choiceRows(choices []string) []message.Row {
	var rows []message.Row
	for i, choice := range choices {
		lead := fmt.Sprintf("%d.", i+1)
		for line := range strings.SplitSeq(choice, "\n") {
			rows = append(rows, message.Row{Text: lead + " " + line})
			lead = "and"
		}
	}
	return rows
}

// ChoiceButtons returns a button for each choice of a question that is kept as a draft.
func ChoiceButtons(draft string, choices []string) []message.Button {
	buttons := make([]message.Button, len(choices))
	for i, choice := range choices {
		buttons[i] = message.Button{
			Label:   fmt.Sprintf("%d. %s", i+1, words.Clip(choiceLabel(choice, choices), 60)),
			Primary: i == 0,
			Action:  message.Action{Command: CommandPick, Arg: fmt.Sprintf("%s %d", draft, i+1)},
		}
	}
	return buttons
}

// choiceLabel gives a choice in few words: from where it differs from the others.
func choiceLabel(choice string, all []string) string {
	own := strings.Fields(strings.ReplaceAll(choice, "/order ", ""))
	switch {
	case strings.HasPrefix(choice, "/log "), len(own) > 1 && own[1] == "note" && !strings.Contains(choice, "\n"):
		return "Keep it as a note"
	case len(own) > 1 && own[1] == "take-in":
		return "Take it in, and record this"
	}
	same := len(own)
	if len(all) == 1 {
		same = 0
	}
	for _, other := range all {
		theirs := strings.Fields(strings.ReplaceAll(other, "/order ", ""))
		for i := 0; other != choice && i < same; i++ {
			if i == len(theirs) || theirs[i] != own[i] {
				same = i
			}
		}
	}
	for same > 0 && (same == len(own) || !strings.HasSuffix(own[same], ":")) {
		same--
	}
	return strings.Join(own[same:], " ")
}

// AlreadyPicked answers a second click on a question's choices.
func AlreadyPicked(made string) message.Message {
	return message.Say("That was already answered, so nothing more was done. " + made)
}
