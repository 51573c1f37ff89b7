package storage

import (
	"context"
	"slices"

	"dispatchbot/internal/order"
)

// NextNumbers returns the next free numbers of a letter. They are still free if the book commits.
func (b *Book) NextNumbers(ctx context.Context, letter order.Letter, count int) (order.Numbers, error) {
	last, err := b.highest(ctx, letter)
	if err != nil {
		return nil, err
	}
	var numbers order.Numbers
	for len(numbers) < count {
		n, err := order.NextFree(letter, last, b.Incident.Blocks)
		if err != nil {
			return nil, err
		}
		if _, taken := b.requests[n]; !taken { // earlier in this transaction
			numbers = append(numbers, n)
			b.families[n] = nil // it has none, so there is no need to look
		}
		last = n.Serial()
	}
	b.issued[letter] = last
	return numbers, nil
}

// highest returns the highest serial of a letter outside the incident's reserved blocks, or 0.
func (b *Book) highest(ctx context.Context, letter order.Letter) (int, error) {
	if last, known := b.issued[letter]; known {
		return last, nil
	}
	var unwritten int
	for n := range b.requests {
		if n.Letter() == letter && !b.Incident.Reserved(n) {
			unwritten = max(unwritten, n.Serial())
		}
	}
	below := order.MaxSerial + 1
	for {
		var stored int
		err := b.tx.db.QueryRow(ctx, `
			SELECT coalesce(max(serial), 0) FROM requests WHERE chain = $1 AND letter = $2 AND serial < $3`,
			string(b.Chain), string(letter), below).Scan(&stored)
		if err != nil {
			return 0, failed("find the next number", err)
		}
		blocks := b.Incident.Blocks
		i := slices.IndexFunc(blocks, func(block order.Block) bool { return block.Holds(letter.Number(stored)) })
		if i < 0 {
			return max(stored, unwritten), nil
		}
		below = blocks[i].First.Serial()
	}
}
