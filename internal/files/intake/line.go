package intake

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dispatchbot/internal/files/sheet"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// line is one request's row, as it is being read.
type line struct {
	*page
	cells sheet.Row
	Row
	asides []string // values that the request has no place for, which go in its note
	err    error    // the first refusal
}

// fail refuses the row for a cell, unless err is nil or the row has been refused already.
func (r *line) fail(cell Cell, err error) {
	if err != nil && r.err == nil {
		r.err = r.refuse(cell, err.Error())
	}
}

// cell returns a column's text. Two columns of one meaning must agree, unless their words can be joined.
func (r *line) cell(c column) Cell {
	var cell Cell
	for _, place := range r.places[c] {
		other := Cell{Column: r.heading(place), Text: r.cells.Cell(place)}
		switch {
		case isTooLong(other.Text):
			r.fail(other, errLongValue)
		case cell.Text == "":
			cell = other
		case other.Text == "" || other.Text == cell.Text:
		case c == colNote:
			cell.Text += "; " + other.Text
		case c == of(order.Description):
			cell.Text += ", " + other.Text
		default:
			r.fail(cell, refusal.New("The column %s means the same, and holds something else. Rename or remove one.",
				words.Quote(other.Column)))
		}
	}
	return cell
}

var dittoMarks = []string{`"`, `""`, "''", "”", "“", "〃", "ditto", "do.", "same", "same as above", "as above", "↓", "^"}

// resolveMarks puts what is above in place of each ditto mark, and flags each cell that is struck out.
func (r *line) resolveMarks() {
	for _, c := range slices.Sorted(maps.Keys(r.places)) {
		for _, place := range r.places[c] {
			cell := Cell{Column: r.heading(place), Text: r.cells.Cell(place)}
			if slices.Contains(r.cells.Struck, place) {
				r.Doubts = append(r.Doubts, fmt.Sprintf("%s, under %s, is struck out in the file",
					words.Quote(cell.Text), cell.Column))
			}
			if len(cell.Text) > len("same as above") || !slices.Contains(dittoMarks, strings.ToLower(cell.Text)) {
				continue
			}
			r.cells.Cells[place] = r.above.Cell(place)
			if r.above.Cell(place) == "" {
				r.fail(cell, refusal.New("It is a ditto mark, with nothing above it."))
			}
		}
	}
}

func (r *line) readIncident() {
	inc := &r.file.Incident
	for _, c := range []column{colIncident, colIncidentName} {
		if cell := r.cell(c); cell.Text != "" {
			r.fail(cell, inc.add(cell.Text))
		}
	}
	if zone := r.cell(colZone).Text; r.source == OwnExport || !miltime.IsZone(zone) {
		inc.Zone = cmp.Or(inc.Zone, zone)
	}
	inc.Header.Code = cmp.Or(inc.Header.Code, r.cell(colCode).Text)
}

func (r *line) readNumber() {
	cell := r.cell(colNumber)
	category := r.cell(colLetter)
	headingLetter, inHeading := order.ParseLetter(strings.TrimSuffix(sheet.Key(cell.Column), "number")) // "S #"
	bareLetter, inCell := order.ParseLetter(cell.Text)
	kindLetter, isKind := r.letterOfKind(words.Join(" ", category.Text, r.cell(colType).Text))
	switch named := letterIn(category.Text); {
	case named != "":
		r.Letter = named
	case inHeading:
		r.Letter = headingLetter
	case inCell:
		r.Letter = bareLetter
		cell.Text = ""
	case isKind:
		r.Letter = kindLetter
	case r.letter != "":
		r.Letter = r.letter
	case category.Text == "" && r.hasAny(colNFES, colIssue):
		r.Letter = order.Supply
	}

	switch {
	case cell.Text != "":
		r.parseNumber(cell)
	case r.source != OrderList && (r.source != RequestList || !r.describes()):
		r.fail(cell, refusal.New("It has no request number."))
	case r.Letter == "":
		heading := cmp.Or(category.Column, cell.Column, "Category")
		r.fail(Cell{Column: heading}, refusal.New("Nothing says what kind of request this is. "+
			"Give its number, such as S-12, or add a Category column with A, C, E, O or S."))
	}
}

func (r *line) letterOfKind(kind string) (order.Letter, bool) {
	if r.letterOf == nil || kind == "" {
		return "", false
	}
	return r.letterOf(kind)
}

// parseNumber reads a request number, which may lack its letter if the row's is known.
func (r *line) parseNumber(cell Cell) {
	onlyDigits := strings.Trim(cell.Text, "0123456789.") == ""
	if onlyDigits && r.Letter != "" {
		cell.Text = string(r.Letter) + wholeNumber(cell.Text)
	}
	number, err := order.ParseNumber(cell.Text)
	r.fail(cell, err)
	r.Number = number
	r.Letter = number.Letter()
}

// wholeNumber takes off the ".0" that a spreadsheet may add.
func wholeNumber(text string) string {
	if whole, fraction, ok := strings.Cut(text, "."); ok && strings.Trim(fraction, "0") == "" {
		return whole
	}
	return text
}

// readHistory reads when the request was asked for, placed, filled, arrived and ended.
func (r *line) readHistory() {
	r.Asked = r.dateAndTime(colAsked, colAskedTime)
	r.Placed = r.dateCell(colPlaced)
	r.Filled = r.dateCell(colFilled)
	r.Arrived = r.dateAndTime(colCheckIn, colCheckInTime)
	r.Ended = r.dateAndTime(colEnded, colEndedTime)
	for _, cell := range []*Cell{&r.Asked, &r.Placed, &r.Filled, &r.Arrived} {
		if _, err := words.ParseFlag(cell.Text); err == nil || slices.Contains([]string{"x", "X", "✓"}, cell.Text) {
			*cell = Cell{} // it is a tick, which readStatus has seen
		}
	}
}

// readNote gathers what has no field of its own. It follows readHistory.
func (r *line) readNote() {
	r.Note = words.Join("; ",
		r.cell(colNote).Text,
		strings.Join(r.asides, "; "),
		words.Labelled("leader", r.cell(colLeader).Text),
		words.Labelled("personnel:", wholeNumber(r.cell(colPersonnel).Text)),
	)
	if r.source == EISuite {
		checkedIn := words.Labelled("checked in", r.Arrived.Text)
		released := words.Labelled("released", r.Ended.Text)
		r.Note = words.Join("; ", checkedIn, released, r.Note)
	}
}
