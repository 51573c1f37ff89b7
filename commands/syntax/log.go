package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/commands/desk"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// The keys of the log.
var (
	KeyTopic = Key{Name: "topic", Label: "topic", Choices: words.Strings(logbook.Topics), FormOnly: true}
	KeyEntry = Key{
		Name: desk.EntryKey, Label: "entry", Hint: "its number in the log, such as 14", Holds: Code, Required: true,
	}
)

var (
	followUpNumber = regexp.MustCompile(`^F-?(\d{1,6})[:,]?$`)
	spacedFollowUp = regexp.MustCompile(`^(?i)follow up\s*:`)
)

func plainTopic(word string) logbook.Topic {
	return logbook.Topic(strings.NewReplacer("-", "", "_", "").Replace(words.Lower(word)))
}

func chooseTopic(typed string) (logbook.Topic, error) {
	return words.Choose(string(plainTopic(typed)), "a topic", logbook.Topics)
}

// LogEntry reads what is to be written in the desk log, and under which topic.
func (c Call) LogEntry() (logbook.Topic, string, error) {
	if c.Has(KeyTopic) {
		topic, err := chooseTopic(c.Text(KeyTopic))
		return topic, c.Arg(), refusal.At(KeyTopic.Name, err)
	}
	word, rest, _ := leadingKey(spacedFollowUp.ReplaceAllString(c.Arg(), "followup:"))
	switch topic := plainTopic(word); {
	case logbook.MeansInjury(word) && rest != "":
		return logbook.TopicInjury, rest, nil
	case !slices.Contains(logbook.Topics, topic):
		return topicOf(c.Arg()), c.Arg(), refusal.At(KeyTopic.Name, checkActivity(c.Arg()))
	case rest == "":
		return "", "", c.misuse("There is nothing after the topic.")
	default:
		return topic, rest, nil
	}
}

// topicOf returns the topic that is the first word of some text, which keeps that word.
func topicOf(text string) logbook.Topic {
	first, _ := words.First(text)
	if topic := plainTopic(strings.TrimRight(first, ",.;")); slices.Contains(logbook.Topics, topic) {
		return topic
	}
	return logbook.TopicActivity
}

// checkActivity refuses text that might start with a mistyped topic or verb.
func checkActivity(text string) error {
	if word, _, ok := leadingKey(text); ok {
		if near, isNear := words.Nearest(word, logbook.Topics); isNear {
			return refusal.New("%s is not a topic. Did you mean %s:? To keep it as text, start with activity:.",
				words.Quote(word+":"), near)
		}
	}
	first, rest := words.First(text)
	second, _ := words.First(rest)
	_, nearResolve := words.Nearest(first, []string{"resolve"})
	_, nearShow := words.Nearest(text, []string{"show"})
	switch {
	case nearResolve && followUpNumber.MatchString(words.Fold(second)):
		return refusal.New("%s is not something that /log does. Did you mean /log resolve?", words.Quote(first))
	case nearShow:
		return refusal.New("%s is not something that /log does. Did you mean /log show?", words.Quote(first))
	}
	return nil
}

// Topic reads which topic of the desk log to show, if only one.
func (c Call) Topic() (logbook.Topic, error) {
	if c.Arg() == "" {
		return "", nil
	}
	topic, err := chooseTopic(c.Arg())
	return topic, refusal.In("To log words that start with “show”, put activity: first", err)
}

// Resolution reads a follow-up's number, and how it was resolved.
func (c Call) Resolution() (number int, how string, err error) {
	typed, how := words.First(c.Arg())
	match := followUpNumber.FindStringSubmatch(words.Fold(typed))
	if match == nil {
		return 0, "", refusal.New("Start with the follow-up's number, like this: %s", c.Spec.Example)
	}
	number, err = strconv.Atoi(match[1])
	return number, how, err
}

// Strike reads which entry is wrong, and why.
func (c Call) Strike() (seq int64, reason string, err error) {
	typed, reason := words.First(c.Arg())
	if seq, err = strconv.ParseInt(strings.TrimPrefix(typed, "#"), 10, 64); err != nil {
		return 0, "", refusal.At(KeyEntry.Name, refusal.New("%s is not an entry's number. "+
			"The log shows each as #14; type it like this: %s", words.Quote(typed), c.Spec.Example))
	}
	return seq, reason, nil
}

// ListMade reads when the confirmation list that a button is on was made. Typed, it is zero.
func (c Call) ListMade() (miltime.Time, error) {
	var made miltime.Time
	if c.Action.Arg == "" {
		return made, nil
	}
	err := made.UnmarshalText([]byte(c.Action.Arg))
	return made, err
}

// Stretch reads which entries an Undo button takes back.
func (c Call) Stretch() (logbook.Stretch, error) {
	stretch := logbook.Stretch{Chain: c.Action.Incident}
	if _, err := fmt.Sscan(c.Action.Arg, &stretch.First, &stretch.Last); err != nil {
		return stretch, refusal.New("That button is not one that this bot knows. Type /order C-4 undo instead.")
	}
	return stretch, nil
}
