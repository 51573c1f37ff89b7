package shorthand

import (
	"cmp"
	"slices"
	"strconv"

	"dispatchbot/commands/syntax"
	"dispatchbot/internal/order"
	v "dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// takeCount takes a count, or a quantity with its unit of issue.
func (c *clause) takeCount() string {
	ts := c.ts
	at := c.findCount()
	if at < 0 || c.has("qty") {
		return ""
	}
	ts[at].used = true
	if ts.at(at-1).text == "(" && ts.at(at+1).text == ")" {
		ts[at-1 : at+2].use()
	}
	return cmp.Or(ts[at].as(quantity), ts[at].as(v.Number))
}

// findCount returns the place of the thing that says how many are wanted, or -1.
func (c *clause) findCount() int {
	kind := c.ts.find(v.Kind, typing, nfes)
	leading := c.leadingCount(kind)
	isWeak := leading < 0 || c.ts[leading].is(size) || c.ts[leading].article()
	switch marked := c.markedCount(); {
	case marked >= 0 && isWeak:
		return marked
	case leading < 0, c.ts[leading].is(size) && !c.isBulk(leading):
		return c.trailingCount(kind)
	}
	return leading
}

// markedCount returns the place of what can only be a count, such as "24 ea" or "x2", or -1.
func (c *clause) markedCount() int {
	ts := c.ts
	i := slices.IndexFunc(ts, func(t thing) bool { return t.free(quantity) && !t.is(size) })
	if i < 0 {
		i = ts.find(multiple)
	}
	if i >= 0 && ts[:i].has(v.With) && (!ts[i].is(multiple) || ts[i].number() != 1) {
		return -1 // it counts what comes with the thing wanted
	}
	return i
}

// leadingCount returns the place of the likeliest count before a kind, or -1.
func (c *clause) leadingCount(kind int) int {
	ts := c.ts
	best := -1
	for i, t := range ts {
		isCount := t.free(quantity) || t.free(v.Number) && (isCountedItem(ts, i) || !ts.at(i-1).free(v.Link))
		if !isCount || kind >= 0 && i > kind {
			continue
		}
		isNearer := !isCountedItem(ts, best) && isCountedItem(ts, i) && !t.reads("single")
		if best < 0 || ts[best].reads("a", "an", "another") || isNearer {
			best = i
		}
	}
	return best
}

// trailingCount returns the place of a count that follows what it counts, as in "engines, 4", or -1.
func (c *clause) trailingCount(kind int) int {
	ts := c.ts
	sized := -1 // "1500 gal" is how much only if nothing says how many
	for i := max(kind, 0); i < len(ts) && !ts[i].is(v.With); i++ {
		before := ts.at(i - 1)
		after := ts.at(i + 1)
		if alone := after.used || after.is(breaks...) || after.text == ")"; !alone {
			continue
		}
		isLed := before.is(v.Link, v.Cue, colon, v.Also) && !asksFor(before)
		inName := before.unknown() || after.is(v.Also) && ts.at(i+2).is(digits)
		isCount := ts[i].free(v.Number) && (!ts[i].is(v.Clock) || c.has("needed")) && !isLed && !inName
		switch isQuantity := ts[i].free(quantity) && c.letterOf(c.head(), "") == order.Supply; {
		case isCount, isQuantity && !ts[i].is(size):
			return i
		case isQuantity && sized < 0:
			sized = i
		}
	}
	return sized
}

// isBulk reports whether an amount such as 500 gal is how much is wanted, and not the size of one thing.
func (c *clause) isBulk(i int) bool {
	head := c.ts[i:].find(v.Kind)
	kind := c.ts.at(i + head)
	isContainer := kind.reads("tank", "pumpkin", "porta tank", "dumpster", "ladder", "cooler", "blivet")
	return c.ts.at(i+1).reads("of") || head < 0 || kind.under(order.Supply) && !kind.plural() && !isContainer
}

// giveCount makes a count the quantity of a supply, and the number of requests for anything else.
func (c *clause) giveCount(letter order.Letter, count string) {
	number, _ := words.First(count)
	listed := strconv.Itoa(len(c.numbers))
	switch {
	case letter == order.Supply && c.has("qty"):
	case c.has("qty"):
		c.values[syntax.KeyCount.Name], _ = words.First(c.values["qty"])
		delete(c.values, "qty")
	case letter == order.Supply && (len(c.numbers) < 2 || count != listed):
		c.values["qty"] = count
	case len(c.numbers) > 1 && number != "" && number != listed:
		c.doubt("The count and the numbers disagree.")
	default:
		c.values[syntax.KeyCount.Name] = number
	}
}
