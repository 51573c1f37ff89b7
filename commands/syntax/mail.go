package syntax

import (
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// KeyMailing says what to mail to whom.
var KeyMailing = Key{
	Name: "mailing", Label: "purpose and address", Hint: "confirmations spul@example.org",
	Choices: append(words.Strings(incident.MailedPurposes), removeWord),
}

const removeWord = "remove"

// MailChange is a change to who gets an incident's posts by mail.
type MailChange struct {
	Purpose   incident.Purpose // none, if it removes the addresses from all
	Addresses []incident.Address
	Short     bool
	Remove    bool
}

// MailChange reads a purpose, some addresses, and "short" or "remove", in any order.
func (c Call) MailChange() (MailChange, error) {
	var change MailChange
	for word := range strings.FieldsSeq(strings.NewReplacer(",", " ", ";", " ", "<", " ", ">", " ").Replace(c.Arg())) {
		if err := change.read(word); err != nil {
			return change, err
		}
	}
	if len(change.Addresses) == 0 || change.Purpose == "" && !change.Remove {
		return change, refusal.New("Give a purpose (%s) and an address, like this: %s",
			words.Or(incident.MailedPurposes), c.Spec.Example)
	}
	return change, nil
}

func (m *MailChange) read(word string) error {
	switch folded := words.Lower(word); {
	case strings.ContainsAny(word, "@."):
		address, err := incident.ParseAddress(word)
		m.Addresses = append(m.Addresses, address)
		return err
	case slices.Contains([]string{removeWord, "stop", "off", "delete"}, folded):
		m.Remove = true
	case slices.Contains([]string{"short", "pager", "text"}, folded):
		m.Short = true
	case slices.Contains([]string{"to", "from", "and"}, folded):
	case m.Purpose != "":
		return refusal.New("%s is not an e-mail address. Give one purpose at a time.", words.Quote(word))
	default:
		purpose, err := words.Choose(word, "a purpose that can be mailed", incident.MailedPurposes)
		m.Purpose = purpose
		return err
	}
	return nil
}
