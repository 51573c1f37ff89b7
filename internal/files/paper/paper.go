// Package paper prints forms as PDF: rows of labelled boxes, and tables that run on over continuation sheets.
package paper

import (
	"iter"
	"time"
)

// Document is one or more forms, each starting on a new page.
type Document struct {
	Title     string
	Landscape bool
	Footer    string // on every page, beside its number
	Made      time.Time
	Forms     iter.Seq[Form]
}

// Form is a title, and parts that go down the page in order.
type Form struct {
	Title, Subtitle string
	Parts           []Part
}

// Part is one row of boxes, or a table under a title.
type Part struct {
	Boxes []Box

	Title   string
	Columns []Column
	Rows    [][]Cell
}

// Box is a labelled value. An empty one leaves room to write.
type Box struct {
	Label, Value string
	Share        float64 // of the row's width; 0 counts as 1
}

// Column is a heading, and its share of the table's width.
type Column struct {
	Heading string
	Share   float64
}

// Cell is text in a table.
type Cell struct {
	Text   string
	Red    bool
	Bold   bool
	Struck bool // with a thin line, so that it stays legible
}

// Cells makes a plain cell of each text.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}
