package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// fields are the values that a column can give. An origin is kept as the file words it.
var fields = list.Filter(order.Fields, func(f *order.Field) bool { return f != order.Original })

func (r *line) readValues() {
	for _, f := range fields {
		cell := r.fieldCell(f)
		switch {
		case cell.Text == "" && r.requires(f):
			r.refuseMissing(f, cell)
		case cell.Text != "" && !r.hasPlaceFor(f):
			r.asides = append(r.asides, cmp.Or(cell.Column, f.Label)+" "+cell.Text)
		default:
			r.set(f, cell)
		}
	}
}

// requires reports whether the row must have a field.
func (r *line) requires(f *order.Field) bool {
	switch f {
	case order.Description:
		return r.source == OrderList || r.Number.IsZero()
	case order.Needed:
		return r.source == OrderList || r.source == RequestList && !r.Record && r.Status.Pending()
	case order.Planned:
		return r.source == ReleaseSchedule
	}
	return false
}

func (r *line) refuseMissing(f *order.Field, cell Cell) {
	problem := "It is empty, and this row needs it."
	if cell.Column == "" {
		problem = "No such column was found, and " + r.source.WithArticle() + " needs one."
	}
	if f == order.Needed {
		problem += " To give one time for the file, add needed: and the time, or --needed on the command line."
	}
	r.fail(Cell{Column: cmp.Or(cell.Column, f.Heading())}, refusal.New("%s", problem))
}

// hasPlaceFor reports whether a request can hold a field in the row's status.
func (r *line) hasPlaceFor(f *order.Field) bool {
	switch {
	case r.source == OwnExport || slices.Contains(order.AskFields, f):
		return true
	case f == order.UTFBy || f == order.UTFReason:
		return r.Status == order.UTF
	case f == order.CancelledBy || f == order.CancelReason:
		return r.Status.GivenUp()
	case slices.Contains(order.ReleaseFields, f):
		return r.Status.Gone()
	}
	return r.Status.WasFilled()
}

// fieldCell returns a field's text as it would be typed, from however many columns hold it.
func (r *line) fieldCell(f *order.Field) Cell {
	cell := r.cell(of(f))
	red := inRed.FindStringSubmatch(r.cell(of(order.Resource)).Text)
	switch f {
	case order.Description:
		cell.Text = words.Join(" ", r.itemCode(cell.Text), r.kindWords(cell.Text), cell.Text)
	case order.Qty:
		cell = r.quantity(cell)
	case order.Needed:
		cell = r.needed()
	case order.Deliver, order.From:
		cell = r.orDefault(of(f), cell)
	case order.Urgency:
		cell = r.orDefault(of(f), cell)
		cell.Text = cmp.Or(priorities[words.Lower(cell.Text)], cell.Text)
	case order.Resource:
		cell.Text = r.resource()
		if text := r.cell(of(f)).Text; cell.Text == "" && remarkOnWait.MatchString(text) {
			r.asides = append(r.asides, text)
		}
	case order.UTFReason, order.CancelReason:
		if red != nil && cell.Text == "" && r.source != OwnExport && (red[1] != "") == (f == order.UTFReason) {
			cell.Text = red[2]
		}
	case order.Travel:
		cell = r.travel(cell)
	case order.ETD, order.ETA:
		cell = r.tripTime(f)
	case order.ReleaseETA:
		cell = r.dateAndTime(of(f), colHomeTime)
	case order.Planned:
		cell = r.dateAndTime(of(f), colPlannedTime)
	case order.FirstDay:
		cell.Text = withoutMidnight(r.dateCell(of(f)).Text)
	case order.Length, order.Cell:
		cell.Text = wholeNumber(cell.Text)
	case order.NTE, order.AtAirport, order.ReleaseETD:
		cell = r.dateCell(of(f))
	}
	return cell
}

// priorities are the ICS-213RR's, and others that people use.
var priorities = map[string]string{
	"urgent": "critical", "u": "critical", "high": "critical", "immediate": "critical",
	"low": "routine", "l": "routine", "r": "routine", "normal": "routine", "medium": "routine",
}

// orDefault returns a cell or, if it is empty, what the title block gives in its place.
func (r *line) orDefault(c column, cell Cell) Cell {
	given, ok := r.defaults[c]
	if cell.Text != "" || !ok {
		return cell
	}
	r.supplied[fmt.Sprintf("The sheet's %s, %s, goes for each row under it that gives none.",
		words.Quote(given.Column), words.Quote(given.Text))] = true
	return given
}

func (p *page) hasNeeded() bool {
	return p.hasAny(of(order.Needed), colNeededTime) || p.given != "" || p.defaults[of(order.Needed)].Text != ""
}

// needed returns the first there is of the row's own needed time, the one given for the file,
// its title block's, and the one given with the last such sheet.
func (r *line) needed() Cell {
	cell := r.dateAndTime(of(order.Needed), colNeededTime)
	takesOne := r.source == OrderList || r.source == RequestList
	switch {
	case cell.Text != "" || !takesOne:
	case r.given != "":
		return Cell{Column: "needed", Text: r.given}
	case r.defaults[of(order.Needed)].Text != "":
		cell = r.orDefault(of(order.Needed), cell)
		cell.Text = words.Join(" ", cell.Text, r.defaults[colNeededTime].Text)
	case r.remembered != "":
		taken := words.Quote(r.remembered)
		r.supplied["Rows with no needed time take "+taken+", as given for the last such sheet."] = true
		return Cell{Column: "needed", Text: r.remembered}
	}
	return cell
}

func (r *line) quantity(cell Cell) Cell {
	issue := r.cell(colIssue).Text
	if remark := remarkOf(cell.Column); issue == "" && wholeNumber(cell.Text) != "" && isUnitOfIssue(remark) &&
		!strings.ContainsFunc(cell.Text, unicode.IsLetter) {
		issue = remark
	}
	switch {
	case cell.Text == "" && issue != "":
		r.fail(Cell{Column: cmp.Or(cell.Column, "Qty")}, refusal.New("It has a unit of issue, and no quantity."))
	case cell.Text == "" && r.has(of(order.Qty)) && r.Letter == order.Supply:
		r.Doubts = append(r.Doubts, cell.Column+" is empty in the file, so it counts as one")
	case issue != "" && strings.HasSuffix(words.Fold(cell.Text), " "+words.Fold(issue)):
		issue = ""
	case issue != "" && strings.ContainsFunc(cell.Text, unicode.IsLetter):
		r.Doubts = append(r.Doubts, "the quantity is "+words.Quote(cell.Text)+", and its unit "+words.Quote(issue))
	}
	cell.Text = words.Join(" ", cell.Text, issue)
	return cell
}

func isUnitOfIssue(remark string) bool {
	terms := words.Terms(remark)
	return len(terms) == 1 && strings.IndexFunc(remark, unicode.IsDigit) < 0 &&
		!slices.Contains(notUnits, terms[0])
}

// remarkOf returns what a heading has in brackets.
func remarkOf(heading string) string {
	_, remark, _ := strings.Cut(heading, "(")
	remark, _, _ = strings.Cut(remark, ")")
	return strings.TrimSpace(remark)
}

// travel reads e-ISuite's codes. Those that are none of our modes go in the note.
func (r *line) travel(cell Cell) Cell {
	switch words.Fold(cell.Text) {
	case "REN":
		cell.Text = string(order.Rental)
	case "A/R":
		r.asides = append(r.asides, "by air, then a rental")
		cell.Text = string(order.Commercial)
	case "BUS", "OTH", "OTHER":
		r.asides = append(r.asides, "travel "+cell.Text)
		cell.Text = ""
	}
	return cell
}

// kindWords returns what the Kind and Type columns add to a description: "Engine Type 3".
func (r *line) kindWords(description string) string {
	kind := r.cell(colLetter).Text
	if letterIn(kind) != "" && (description != "" || r.itemCode("") != "") {
		kind = "" // it is only the category
	}
	level := wholeNumber(r.cell(colType).Text)
	if level != "" && unicode.IsDigit(rune(level[0])) {
		level = "Type " + level
	}
	lacks := func(part string) bool { return !words.HasPhrase(description, part) }
	return words.Join(" ", list.Filter([]string{kind, level}, lacks)...)
}

var thousands = regexp.MustCompile(`^(\d{1,3})[,. ](\d{3})$`)

// itemCode returns the catalog code that goes before a description. An NFES
// number gets back the zeros that a spreadsheet drops, and loses the separator that it adds.
func (r *line) itemCode(description string) string {
	code := wholeNumber(r.cell(colNFES).Text)
	digits := strings.TrimSpace(strings.TrimPrefix(words.Fold(code), "NFES"))
	if n, err := strconv.Atoi(thousands.ReplaceAllString(digits, "$1$2")); err == nil && n > 0 {
		code = fmt.Sprintf("%06d", n)
	}
	code = cmp.Or(code, r.cell(colItemCode).Text)
	if strings.HasPrefix(description, code) {
		return ""
	}
	return code
}

// notUnits are words in a quantity's heading that do not say what is counted.
var notUnits = []string{"required", "requested", "ordered", "needed", "total", "number", "optional"}
