package paper

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strings"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
)

// All lengths are in points.
const (
	margin      = 32.0
	padding     = 3.0
	textSize    = 8.5
	leading     = 10.5
	labelHeight = 9.0
)

const family = "dejavu"

// The library's names for the ways to draw a rectangle.
const (
	outlined = "D"
	shaded   = "FD"
)

// minLinesBeforeBreak is the least of a row that is left at the foot of a page. A shorter row is never split.
const minLinesBeforeBreak = 12

type printer struct {
	*fpdf.Fpdf // the volume in hand

	document  Document
	mostPages int
	take      func(pdf []byte) error
	err       error

	font   *sfnt.Font
	glyphs sfnt.Buffer
	form   Form    // the one being printed
	y      float64 // where the next row starts
	width  float64 // between the margins
	bottom float64 // where rows must end
}

// PDF prints the document on US Letter.
func (d Document) PDF() (data []byte, err error) {
	err = d.Volumes(math.MaxInt, func(whole []byte) error {
		data = whole
		return nil
	})
	return data, err
}

// Volumes prints the document as PDFs of at most so many pages, and holds only one at a time.
func (d Document) Volumes(pages int, take func(pdf []byte) error) error {
	font, err := sfnt.Parse(dejavusanscondensed.TTF)
	if err != nil {
		return fmt.Errorf("read the font: %w", err)
	}
	p := &printer{document: d, font: font, mostPages: pages, take: take}
	p.startVolume()
	for form := range d.Forms {
		p.printForm(form)
	}
	p.endVolume()
	return p.err
}

func (p *printer) endVolume() {
	p.printFooters(p.document.Footer)
	var out bytes.Buffer
	if err := p.Output(&out); err != nil {
		p.err = fmt.Errorf("print %s: %w", p.document.Title, err)
	}
	if p.err == nil {
		p.err = p.take(out.Bytes())
	}
}

func (p *printer) startVolume() {
	d := p.document
	orientation := "P"
	if d.Landscape {
		orientation = "L"
	}
	p.Fpdf = fpdf.New(orientation, "pt", "Letter", "")
	// The library writes into a font's bytes as it subsets them.
	p.AddUTF8FontFromBytes(family, "", bytes.Clone(dejavusanscondensed.TTF))
	p.AddUTF8FontFromBytes(family, "B", bytes.Clone(dejavusanscondensedbold.TTF))
	p.SetTitle(p.printable(d.Title), true)
	p.SetCreationDate(d.Made)
	p.SetAutoPageBreak(false, 0)
	p.SetLineWidth(0.5)
	width, height := p.GetPageSize()
	p.width = width - 2*margin
	p.bottom = height - margin - 2*leading
}

func (p *printer) printForm(form Form) {
	p.form = form
	p.startPage(form.Title)
	for _, part := range form.Parts {
		if part.Boxes != nil {
			p.printBoxes(part.Boxes)
		} else {
			p.printTable(part)
		}
	}
}

// printFooters goes back over the pages, once it is known how many there are.
func (p *printer) printFooters(footer string) {
	pages := p.PageCount()
	y := p.bottom + leading
	for page := 1; page <= pages; page++ {
		p.SetPage(page)
		// Each page has its own state, and the library sets only what it thinks has changed.
		p.setStyle(Cell{Bold: true}, 7)
		p.setStyle(Cell{}, 6.5)
		for i, line := range p.wrap(footer, p.width-60) {
			p.Text(margin, y+float64(i)*8, line)
		}
		number := fmt.Sprintf("Page %d of %d", page, pages)
		p.Text(margin+p.width-p.GetStringWidth(number), y, number)
	}
}

func (p *printer) startPage(title string) {
	if p.PageCount() == p.mostPages {
		p.endVolume()
		p.startVolume()
	}
	p.AddPage()
	p.setStyle(Cell{Bold: true}, 13)
	p.Text(margin, margin+10, p.printable(title))
	p.setStyle(Cell{}, 9)
	p.Text(margin, margin+23, p.wrap(p.form.Subtitle, p.width)[0])
	p.y = margin + 30
}

func (p *printer) startContinuationSheet() { p.startPage(p.form.Title + " (continuation sheet)") }

// widths divides the page's width by shares, of which 0 counts as 1.
func (p *printer) widths(shares []float64) []float64 {
	var total float64
	widths := make([]float64, len(shares))
	for i, share := range shares {
		widths[i] = cmp.Or(share, 1)
		total += widths[i]
	}
	for i := range widths {
		widths[i] *= p.width / total
	}
	return widths
}

func (p *printer) printBoxes(boxes []Box) {
	r := row{style: outlined}
	var shares []float64
	for _, box := range boxes {
		r.cells = append(r.cells, Cell{Text: box.Value})
		r.labels = append(r.labels, strings.ToUpper(box.Label))
		shares = append(shares, box.Share)
	}
	r.widths = p.widths(shares)
	p.printRow(r)
}

func (p *printer) printTable(table Part) {
	var headings []Cell
	var shares []float64
	for _, column := range table.Columns {
		headings = append(headings, Cell{Text: column.Heading, Bold: true})
		shares = append(shares, column.Share)
	}
	widths := p.widths(shares)
	printHead := func() {
		p.y += 2 * leading
		p.setStyle(Cell{Bold: true}, 9.5)
		p.Text(margin, p.y-5, p.printable(table.Title))
		p.SetFillColor(230, 230, 230)
		p.printRow(row{cells: headings, widths: widths, style: shaded})
	}
	if p.y+8*leading > p.bottom {
		p.startContinuationSheet()
	}
	printHead()
	rows := table.Rows
	if len(rows) == 0 {
		rows = [][]Cell{make([]Cell, len(widths))}
	}
	for _, cells := range rows {
		p.printRow(row{cells: cells, widths: widths, style: outlined, afterBreak: printHead})
	}
}

// row is cells to draw side by side.
type row struct {
	cells      []Cell
	widths     []float64
	labels     []string // above the cells' text, in a row of boxes
	style      string   // outlined or shaded
	afterBreak func()   // if set, it heads each new page that the row reaches
}

// labelSpace is the height that the row's labels take.
func (r row) labelSpace() float64 {
	if r.labels == nil {
		return 0
	}
	return labelHeight
}

// printRow moves a row whole to the next page if it can, and splits it if no page could hold it.
func (p *printer) printRow(r row) {
	lines := make([][]string, len(r.cells))
	tallest := 1
	for i, cell := range r.cells {
		p.setStyle(cell, textSize)
		lines[i] = p.wrap(cell.Text, r.widths[i]-2*padding)
		tallest = max(tallest, len(lines[i]))
	}
	for printed := 0; printed < tallest; {
		remaining := tallest - printed
		room := int((p.bottom - p.y - r.labelSpace() - 2*padding) / leading)
		if room < min(remaining, minLinesBeforeBreak) {
			p.startContinuationSheet()
			if r.afterBreak != nil {
				r.afterBreak()
			}
			continue
		}
		count := min(remaining, room)
		p.printLines(r, lines, printed, count)
		printed += count
	}
}

// printLines draws a row's rectangles, holding count of each cell's lines from the one at first.
func (p *printer) printLines(r row, lines [][]string, first, count int) {
	height := r.labelSpace() + float64(count)*leading + 2*padding
	top := p.y + r.labelSpace() + padding
	x := margin
	for i, cell := range r.cells {
		p.Rect(x, p.y, r.widths[i], height, r.style)
		if r.labels != nil {
			p.setStyle(Cell{}, 6)
			p.Text(x+padding, p.y+8, p.wrap(r.labels[i], r.widths[i]-2*padding)[0])
		}
		p.setStyle(cell, textSize)
		for n := first; n < min(first+count, len(lines[i])); n++ {
			p.Text(x+padding, top+float64(n-first)*leading+8, lines[i][n])
		}
		x += r.widths[i]
	}
	p.y += height
}
