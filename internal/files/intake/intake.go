// Package intake reads the files that bring requests in: IROC's export, and
// sheets. It says what a file holds, and leaves to its caller what to do about it.
package intake

import (
	"archive/zip"
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"dispatchbot/internal/files/sheet"
	"dispatchbot/internal/files/textfile"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
)

// Source is a kind of file.
type Source string

// The kinds of file.
const (
	IROC            Source = "IROC export"
	EISuite         Source = "e-ISuite resources sheet"
	OrderList       Source = "order list"
	ReleaseSchedule Source = "tentative release schedule"
	RequestList     Source = "order list with statuses"
	ReleaseList     Source = "actual release list"
	OwnExport       Source = "dispatchbot export"
)

// File is what a file holds.
type File struct {
	Source   Source // of its first sheet
	Incident Incident
	Rows     []Row
	Remarks  []string // on the file as a whole, and on all of it that was not read
	Columns  []string // which heading became which field, a line for each sheet
	Titles   []string // words outside its rows, which may name a fire
	Learned  []Memory // to be remembered if the file is imported

	corrected map[string]bool // the headings that a correction was for
}

// Incident is what a file says of its incident, which may be nothing.
type Incident struct {
	Number, Previous incident.Number
	Name, Zone       string
	OtherNames       []string // that it also gives to its incident
	Opened           string   // a time with no zone
	Header           incident.Header
}

// Row is one request, with its values still as text, since their times depend on the incident's zone.
type Row struct {
	Source Source
	Place  string       // where it is in the file: "row 7"
	Number order.Number // none if we are to number it
	Letter order.Letter
	Status order.Status
	Record bool // it comes from a system of record, and so owes nothing here

	Office                                order.Unit
	Relayed                               bool
	Origin                                string
	Asked, Placed, Filled, Arrived, Ended Cell
	Note                                  string
	Doubts                                []string
	values                                []value
}

// Cell is text from a file, with the name of its column.
type Cell struct{ Column, Text string }

type value struct {
	field *order.Field
	Cell
}

func (r *Row) set(field *order.Field, cell Cell) {
	if cell.Text != "" {
		r.values = append(r.values, value{field: field, Cell: cell})
	}
}

// Read returns what a file holds. Its content says what kind it is, whatever its name.
func Read(data []byte, o Options) (File, error) {
	if len(data) > message.MaxFile {
		return File{}, message.ErrFileTooLarge
	}
	if err := sheet.CheckFormat(data); err != nil {
		return File{}, err
	}
	var f File
	var err error
	start := firstText(data)
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return f, errEmpty
	case strings.HasPrefix(start, "{"):
		return f, refusal.New(
			"JSON cannot be imported. Export as CSV or XLSX; to move a whole database, use dispatchbot backup.")
	case isXML(start):
		f, err = readIROC(data)
	default:
		f, err = readSheets(data, o)
	}
	if err == nil && !isArchive(data) && textfile.Guessed(data) {
		f.Remarks = append(f.Remarks,
			"The file is not all Unicode, and the rest was read as Windows-1252: check any accented names.")
	}
	return f, err
}

var errEmpty = refusal.New("The file is empty.")

func isXML(start string) bool    { return strings.HasPrefix(strings.TrimPrefix(start, "ï»¿"), "<") }
func isArchive(data []byte) bool { return bytes.HasPrefix(data, []byte("PK")) }

// ProvesWhole reports whether a file's end shows that it has all arrived. A CSV file's never does.
func ProvesWhole(data []byte) bool {
	if isArchive(data) {
		_, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		return err == nil
	}
	end := bytes.ReplaceAll(data[max(0, len(data)-256):], []byte{0}, nil)
	return isXML(firstText(data)) && closesDocument.Match(end)
}

var closesDocument = regexp.MustCompile(`(?i)</(\w+:)?(dataSet|html)>\s*$`)

// maxValue is the most characters in a value, as in a typed command.
const maxValue = 4000

var errLongValue = refusal.New("It is over the limit of 4,000 characters. Shorten it.")

func isTooLong(text string) bool {
	return len(text) > maxValue && utf8.RuneCountInString(text) > maxValue
}

// firstText decodes enough of a file to tell what kind it is.
func firstText(data []byte) string {
	size := min(len(data), 512)
	size -= size % 4 // a whole number of characters, in UTF-32 too
	return strings.TrimSpace(textfile.Decode(data[:size]))
}
