package export

import (
	"errors"
	"fmt"
	"time"

	"github.com/xuri/excelize/v2"

	"dispatchbot/internal/miltime"
	"dispatchbot/internal/words"
)

// XLSX writes the requests and the log, with real dates, a frozen header and filters, and a sheet to print.
func (r Record) XLSX() ([]byte, error) {
	book := workbook{file: excelize.NewFile(), zone: r.Policy.Zone}
	data, err := book.write(r)
	if err := errors.Join(err, book.file.Close()); err != nil {
		return nil, fmt.Errorf("write a workbook: %w", err)
	}
	return data, nil
}

// workbook is an XLSX file that is being written.
type workbook struct {
	file *excelize.File
	zone *time.Location

	headingStyle, timeStyle, dateStyle, textStyle int
}

func (w *workbook) write(r Record) ([]byte, error) {
	tables := []table{r.requestTable(), r.logTable()}
	if err := w.file.SetSheetName("Sheet1", tables[0].name); err != nil {
		return nil, fmt.Errorf("name the first sheet: %w", err)
	}
	if err := w.addStyles(); err != nil {
		return nil, fmt.Errorf("add styles: %w", err)
	}
	for _, t := range tables {
		if err := w.addSheet(t); err != nil {
			return nil, fmt.Errorf("add the sheet %s: %w", t.name, err)
		}
	}
	if err := w.addPrintSheet(r); err != nil {
		return nil, fmt.Errorf("add the sheet to print: %w", err)
	}
	out, err := w.file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

// textFormat is Excel's built-in number format for text.
const textFormat = 49

func (w *workbook) addStyles() error {
	var headingErr, timeErr, dateErr, textErr error
	w.headingStyle, headingErr = w.file.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E0E0E0"}},
	})
	w.timeStyle, timeErr = w.file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")})
	w.dateStyle, dateErr = w.file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	w.textStyle, textErr = w.file.NewStyle(&excelize.Style{NumFmt: textFormat})
	return errors.Join(headingErr, timeErr, dateErr, textErr)
}

func (w *workbook) addSheet(t table) error {
	if _, err := w.file.NewSheet(t.name); err != nil {
		return err
	}
	corner, err := excelize.CoordinatesToCellName(len(t.header), t.length+1)
	if err != nil {
		return err
	}
	if err := w.file.AutoFilter(t.name, "A1:"+corner, nil); err != nil {
		return err
	}
	stream, err := w.file.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	if err := w.writeHeader(stream, t); err != nil {
		return err
	}
	cells := make([]any, len(t.header))
	for n := range t.length {
		for i, value := range t.row(n) {
			cells[i] = w.cell(value)
		}
		if err := stream.SetRow(fmt.Sprint("A", n+2), cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// writeHeader sizes the columns, and names them in a frozen row.
func (w *workbook) writeHeader(stream *excelize.StreamWriter, t table) error {
	frozen := excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := stream.SetPanes(&frozen); err != nil {
		return err
	}
	headings := make([]any, len(t.header))
	for i, width := range w.columnWidths(t) {
		if err := stream.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
		headings[i] = excelize.Cell{StyleID: w.headingStyle, Value: t.header[i]}
	}
	return stream.SetRow("A1", headings)
}

// columnWidths fits each column to its heading, its filter's button and its first rows.
func (w *workbook) columnWidths(t table) []int {
	const (
		sampleRows = 200
		maxWidth   = 50
	)
	widths := make([]int, len(t.header))
	for i, heading := range t.header {
		widths[i] = len(heading) + 4
	}
	for n := range min(t.length, sampleRows) {
		for i, cell := range t.row(n) {
			widths[i] = min(max(widths[i], len(cellText(cell, w.zone))+1), maxWidth)
		}
	}
	return widths
}

// cell gives a time as the incident's clock reads it. A string is always stored as a string, never as a formula.
func (w *workbook) cell(value any) any {
	text := cellText(value, w.zone)
	if text == "" {
		return nil
	}
	switch value := value.(type) {
	case int:
		return value
	case miltime.Date:
		return excelize.Cell{StyleID: w.dateStyle, Value: value.Start(time.UTC).Std()}
	case miltime.Time:
		wall := miltime.Wall(value.Std().In(w.zone))
		comesOnce := len(miltime.Instants(wall, w.zone)) == 1 // else only text can say which is meant
		if comesOnce {
			return excelize.Cell{StyleID: w.timeStyle, Value: wall}
		}
	}
	return excelize.Cell{StyleID: w.textStyle, Value: words.Clip(text, excelize.TotalCellChars)}
}
