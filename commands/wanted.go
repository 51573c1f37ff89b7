package commands

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// wanted is the start of "/order new": how many, and under which letter or from which number.
type wanted struct {
	count       int
	letter      order.Letter
	numbers     order.Numbers
	description string
}

func (c *call) readWanted() (w wanted, err error) {
	text := c.arg()
	if c.submitted() {
		desk, err := staff.ParseDesk(c.values["kind"])
		if err != nil || desk == staff.Intelligence {
			return w, refusal.At("kind", refusal.New("Choose aircraft, crews, equipment, overhead or supply."))
		}
		w = wanted{letter: order.Letters[slices.Index(staff.Desks, desk)], description: c.values["description"]}
		w.count, err = readCount(cmp.Or(c.values["count"], "1"))
		return w, refusal.At("count", err)
	}
	first, rest := words.First(text)
	counted := strings.Trim(words.Lower(first), "-0123456789x") == "" && !order.LooksLikeNumber(first) && words.Lower(first) != "x"
	if w.count = 1; counted {
		if w.count, err = readCount(first); err != nil {
			return w, err
		}
		text = rest
		first, rest = words.First(text)
	}
	if letter, ok := order.ParseLetter(first); ok {
		if first == "a" && !counted {
			return w, refusal.New("“a” may not mean aircraft. Start with the request's letter: A aircraft, C crews, E equipment, O overhead or S supplies, as in /order new E dozer.")
		}
		w.letter, w.description = letter, syntax.Unquote(rest)
		return w, nil
	}
	typed, rest := syntax.Requests(text, false)
	if typed == "" {
		return w, refusal.New("Start with the request's letter (A aircraft, C crews, E equipment, O overhead, S supplies) or its number, like this: %s", c.cmd.Example)
	}
	if w.numbers, err = order.ParseNumbers(typed); err != nil {
		return w, err
	}
	w.description = syntax.Unquote(rest)
	return w, w.spread(counted)
}

// spread makes "4 C-5" mean C-5 to C-8.
func (w *wanted) spread(counted bool) error {
	first := w.numbers[0]
	switch {
	case slices.ContainsFunc(w.numbers, func(n order.Number) bool { return !n.IsRoot() }):
		return refusal.New("A subordinate is added to its parent. Type /order %s add NAME number: %d.", cmp.Or(first.Parent(), first), first.Last())
	case len(w.numbers) > MaxCount:
		return refusal.New("One command can create at most %d requests. Split it into several.", MaxCount)
	case counted && len(w.numbers) > 1 && len(w.numbers) != w.count:
		return refusal.New("The count is %d, but %s is %s. Leave the count out.", w.count, w.numbers, words.Count(len(w.numbers), "number"))
	case first.Serial()+w.count-1 > order.MaxSerial:
		return refusal.New("Requests are numbered up to %d. Start from a lower number.", order.MaxSerial)
	}
	for len(w.numbers) < w.count {
		w.numbers = append(w.numbers, first.Letter().Number(first.Serial()+len(w.numbers)))
	}
	return nil
}

func readCount(typed string) (int, error) {
	count, err := strconv.Atoi(strings.TrimSuffix(words.Lower(typed), "x"))
	if err != nil || count < 1 || count > MaxCount {
		return 0, refusal.New("%s is not a count from 1 to %d. For a quantity of a supply, use qty:.", words.Quote(typed), MaxCount)
	}
	return count, nil
}
