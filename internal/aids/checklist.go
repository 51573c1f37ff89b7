package aids

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Checklist is a list of things to do or to ask.
type Checklist struct {
	Heading
	Personal bool   `toml:"personal"` // ticked by each person, rather than once for the incident
	Items    []Item `toml:"items"`
}

// Item is one line of a checklist.
type Item struct {
	Text    string   `toml:"text"`
	Setting Setting  `toml:"setting"` // of ours, whose current value is shown beside it
	Match   []string `toml:"match"`   // phrases that show it to be on order
	Order   string   `toml:"order"`   // what to order if it is not: "E water tender"
}

// Setting is something that a checklist asks about and the bot knows.
type Setting string

// The settings.
const (
	NTERules      Setting = "nte"
	Confirmations Setting = "confirmation"
	Briefings     Setting = "briefing"
	SupplyNumbers Setting = "supply_numbers"
	Phones        Setting = "phones"
	Plans         Setting = "plans"
)

func (c *Checklist) check(name string) error {
	if c.Name = name; len(c.Items) == 0 {
		return errors.New("it has no items")
	}
	for i, item := range c.Items {
		letter, _ := words.First(item.Order)
		if _, ok := order.ParseLetter(letter); item.Order != "" && (!ok || len(item.Order) > 36) {
			return fmt.Errorf("item %d: order is a letter and then a description, of up to 36 characters in all", i+1)
		}
		if item.Text == "" || !slices.Contains([]Setting{"", NTERules, Confirmations, Briefings, SupplyNumbers, Phones, Plans}, item.Setting) {
			return fmt.Errorf("item %d has no text, or a setting that is not known", i+1)
		}
	}
	return nil
}

// Pick reads "3", "1,4" or "2-5" as items of the checklist.
func (c Checklist) Pick(typed string) (picked []Item, err error) {
	for part := range strings.FieldsFuncSeq(strings.ReplaceAll(words.Fold(typed), "..", "-"), func(r rune) bool { return r == ',' || r == ' ' }) {
		first, last, isRange := strings.Cut(part, "-")
		if !isRange {
			last = first
		}
		from, _ := strconv.Atoi(first)
		to, _ := strconv.Atoi(last)
		if from < 1 || to < from || to > len(c.Items) {
			picked = nil
			break
		}
		picked = append(picked, c.Items[from-1:to]...)
	}
	if len(picked) == 0 {
		return nil, refusal.New("%s is not among this list's items, which run from 1 to %d. Type one such as 3, or 1,4 or 2-5.", words.Quote(typed), len(c.Items))
	}
	return picked, nil
}

// Ticks are the ticked items of one checklist. They are kept by their text, so
// that a list can be reordered without a tick landing on the wrong line.
type Ticks map[string]Tick

// Tick says who ticked an item, and what they noted.
type Tick struct {
	order.Stamp
	Note string `json:"note,omitempty"`
}
