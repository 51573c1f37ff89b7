package intake_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"dispatchbot/internal/files/intake"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/testkit"
)

// reading writes out all that a file is taken to say, or its refusal.
func reading(data []byte, o intake.Options) string {
	times := miltime.Reader{Zone: time.UTC, Now: time.Date(2026, 7, 14, 8, 0, 0, 0, time.UTC)}
	o.LetterOf = func(kind string) (order.Letter, bool) { return "E", strings.HasPrefix(kind, "Dozer") }
	file, err := intake.Read(data, o)
	if err != nil {
		return "refused: " + err.Error()
	}
	lines := file.Remarks
	lines = append(lines, fmt.Sprint(len(file.Rows), " rows of ", file.Source, " for ", file.Incident.Number))
	for _, row := range file.Rows {
		r, err := row.Request(times, order.Stamp{At: times.Start()})
		if err != nil {
			return "refused: " + err.Error()
		}
		details := r.Describe(time.UTC, r.Set()...)
		lines = append(lines, fmt.Sprint(r.Number, " ", r.Status, ": ", details, " ", row.Note, r.Doubts))
	}
	return strings.Join(lines, "\n")
}

func TestASheetIsReadAsTheFormThatItIs(t *testing.T) {
	const head = "Request #,Description,Needed,Deliver To\n"
	for name, c := range map[string]struct{ sheet, want string }{
		"ditto marks": {
			head + "E-1,Dozer T2,7/15 0600,DP 4\nE-2,\"\"\"\",same,ditto\n",
			"E-2 open: description Dozer T2, needed 7/15 0600, delivery point DP 4",
		},
		"NFES numbers that are shown as thousands": {
			"NFES,Description,Needed\n\"1,016\",hose,7/15 0600\n1.239,nozzle,7/15 0600\n4 390,radios,7/15 0600\n",
			"001016 hose|001239 nozzle|004390 radios",
		},
		"a title that names the fire": {
			"Orders for NM-GNF-000031\n" + head + "E-1,Dozer,7/15 0600,\n",
			"for NM-GNF-000031",
		},
		"a needed time in the title block": {
			"Date/Time Required:,7/16/2026 0700\nS #,NFES,Qty\n1,0146,4\n",
			"needed 7/16 0700",
		},
		"section headings, totals, signatures and numbered blanks": {
			head + "Crews,,,\n1,Type 2 IA,7/15 0600,\nEquipment,,,\n1,Dozer,7/15 0600,\n2,,,\n" +
				"Total,2,,\nApproved by: ____,,,\n",
			"rows 2, 4 (that only head a section|row 6 (with nothing but a number)|rows 7 to 8 (of totals" +
				"|2 rows|C-1 open|E-1 open",
		},
		"two columns of notes": {
			"Request #,Description,Needed,Notes,Remarks\nE-1,Dozer,7/15 0600,with swamper,call first\n",
			"with swamper|call first",
		},
		"a bare Time beside a needed time": {
			"Request #,Description,Time,Needed\nE-1,Dozer,0715,7/15 0600\n",
			"not read: “Time”|needed 7/15 0600",
		},
		"a bare Time beside a needed date": {
			"Request #,Description,Date Ordered,Time,Date Needed\nE-1,Dozer,7/14,0715,7/15/2026\n",
			"refused|a date with no time",
		},
		"a time with no date": {
			"Request #,Description,Date Needed,Time Needed\nE-1,Dozer,7/15,0600\nE-2,Dozer,,1800\n",
			"refused: Row 3, column “Date Needed”",
		},
		"a unit and a zone in the headings": {
			"S #,Description,Qty (boxes),Needed (AKDT)\n1,Fusees,3,7/15 0600\n",
			"3 boxes|0600 AKDT",
		},
		"an empty quantity": {
			"S #,Description,Qty,Needed\n1,Fusees,3,7/15 0600\n2,Rope,,7/15 0600\n",
			"Qty is empty",
		},
		"a status column": {
			"Request #,Description,Needed,Status\nE-1,Dozer,7/15 0600,CX\nE-2,Dozer,7/15 0600,Filled\n" +
				"E-3,Dozer,7/15 0600,Pending\nE-4,Dozer,7/15 0600,Reassigned\n",
			"E-1 cancelled|E-2 filled|E-3 open|E-4 reassigned",
		},
		"a status that nobody knows": {
			"Request #,Description,Needed,Status\nE-1,Dozer,7/15 0600,maybe\n",
			"refused: Row 2, column “Status”",
		},
		"the paper card's CX and UTF": {
			"Request Number,Resource Requested,Needed Date/Time,Resource Assigned\n" +
				"E-1,Dozer,7/15 0600,CX\nE-2,Dozer,7/15 0600,UTF\nE-3,Dozer,7/15 0600,D-41\n",
			"E-1 cancelled|E-2 utf|E-3 filled",
		},
		"ICS-213RR": {
			"Qty.,Kind,Type,Detailed Item Description,Requested Date/Time,Priority\n" +
				"1,Dozer,2,with transport,7/15 0600,Urgent\n",
			"Dozer|with transport|priority critical",
		},
		"e-ISuite's statuses and travel codes": {
			"Request #,Resource Name,Item Code,Status,Demobilization Travel Method," +
				"Tent Release Date,Tent Release Time\nO-1,A,DIVS,P,REN,7/20/2026,0800\nO-2,B,DIVS,R,,,\n,C,DIVS,C,,,\n",
			"O-1 tentative|travel rental|planned release 7/20 0800|O-2 reassigned|Row 4 was not read",
		},
		"headings that are days": {
			"Request #,Release Time\nWednesday 7/15,\nE-1,0700\n7/16,\nE-2,0900\n",
			"planned release 7/15 0700|planned release 7/16 0900|takes “7/16”",
		},
		"a title that gives the day": {
			"Demob for 7/16/2026\nRequest #,Demob Time\nE-1,0900\n",
			"planned release 7/16 0900",
		},
		"a release with no day at all": {"Request #,Demob Time\nE-1,0900\n", "has no date"},
		"headings that are statuses or kinds": {
			head + "Dozers,,,\n1,D6,7/15 0600,\nCANCELLED,,,\n2,D8,7/15 0600,\nCrews,,,\n1,IHC,7/15 0600,\n",
			"E-1 open|E-2 cancelled|C-1 open",
		},
		"a second block of a form": {
			"Needed:,7/15 0600\nNFES,Qty\n146,2\nNeeded:,7/16 1800\n22,4\n",
			"000146, quantity 2, needed 7/15 0600|000022, quantity 4, needed 7/16 1800",
		},
		"a second table": {
			head + "E-1,Dozer,7/15 0600,\nRequest #,Description,Deliver To,Needed\n",
			"refused: Row 3 starts another table",
		},
		"a total under the descriptions": {
			"Needed:,7/15 0600\nNFES,Qty,Description\n146,2,Pulaski\n,2,TOTAL\n",
			"1 rows|row 4 (of totals",
		},
		"a remark where the resource will go": {
			"Request #,Description,Needed,Resource Assigned\nE-1,Dozer,7/15 0600,waiting on ONCC\n",
			"E-1 open|waiting on ONCC",
		},
		"ticks, and a status with its office": {
			"S #,Item,Needed,Ordered,Cancelled,Status,TZ\n1,Ice,7/15 NLT 0600,X,,Placed w/ NCK,MDT\n" +
				"2,Ice,7/15 0600,X,X,,\n",
			"S-1 placed|0600 MDT|S-2 cancelled",
		},
		"tentative beside actual releases": {
			"Request #,Tentative Release,Actual Release\nE-1,7/13 0700,7/13 0815\nE-2,7/16 0700,N/A\n",
			"E-1 released|E-2 tentative",
		},
		"a name beside a position": {
			"Request #,Position,Name,Needed,Status\nO-1,DIVS,Example,7/15 0600,Filled\n",
			"description DIVS,|resource Example",
		},
		"an order's cost": {
			"Request #,Description,Status,Cost\nE-1,Dozer,Filled,1800\n",
			"not read: “Cost”",
		},
		"a vendor and a contract": {
			"Request #,Description,Status,Vendor,Contract #\nE-1,Dozer,Filled,Ridge Iron,AG-77\n",
			"vendor Ridge Iron|AG-77",
		},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Contains(t, reading([]byte(c.sheet), intake.Options{}), strings.Split(c.want, "|")...)
		})
	}
}

func TestAWorkbookIsReadAsItIsShown(t *testing.T) {
	book := excelize.NewFile()
	tab := func(name string, rows ...[]any) {
		_, err := book.NewSheet(name)
		testkit.Must(t, err)
		for i, row := range rows {
			testkit.Must(t, book.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
	}
	style := func(name, cell, last string, s excelize.Style) {
		id, err := book.NewStyle(&s)
		testkit.Must(t, err)
		testkit.Must(t, book.SetCellStyle(name, cell, last, id))
	}
	tab("Overhead",
		[]any{"Request #", "Description", "Needed", "", "Deliver To"},
		[]any{"", "", "Date", "Time"},
		[]any{1, "IMT", "7/15", 15, "DP 4"},
		[]any{1.2, "PIO", "7/15", 600},
		[]any{2, "SOFR", "7/15", 600},
		[]any{3, "DIVS", "7/15", 600})
	tab("Units", []any{"Code", "Meaning"}, []any{"ea", "each"})
	for _, span := range [][2]string{{"A1", "A2"}, {"B1", "B2"}, {"C1", "D1"}, {"E1", "E2"}, {"E3", "E4"}} {
		testkit.Must(t, book.MergeCell("Overhead", span[0], span[1]))
	}
	fourDigits := "0000"
	style("Overhead", "D3", "D6", excelize.Style{CustomNumFmt: &fourDigits})
	style("Overhead", "A4", "A4", excelize.Style{NumFmt: 2})
	style("Overhead", "A5", "D5", excelize.Style{Font: &excelize.Font{Strike: true}})
	testkit.Must(t, book.SetRowVisible("Overhead", 6, false))
	data, err := book.WriteToBuffer()
	testkit.Must(t, err)

	got := reading(data.Bytes(), intake.Options{})
	testkit.Contains(t, got, "2 rows", "O-1 open: description IMT, needed 7/15 0015",
		"O-1.20 open: description PIO, needed 7/15 0600, delivery point DP 4",
		"row 5 of Overhead (struck out)", "row 6 of Overhead (hidden)", "“Units” was not read")
	testkit.Lacks(t, got, "above the headings")
}

func TestACorrectionHoldsForTheNextSheetWithThoseHeadings(t *testing.T) {
	sheet := []byte("S #,Wotsit,Qty\n1,Rope,2\n")
	testkit.Contains(t, reading(sheet, intake.Options{}), "refused", "Wotsit")

	columns, err := intake.ParseColumns("wotsit = description")
	testkit.Must(t, err)
	corrected := intake.Options{Corrections: intake.Corrections{Columns: columns, Needed: "7/15 0600"}}
	file, err := intake.Read(sheet, corrected)
	testkit.Must(t, err)
	remembered := intake.Options{Remembered: file.Learned}
	testkit.Contains(t, reading([]byte("S #,Wotsit,Qty\n2,Tape,5\n"), remembered),
		"description Tape", "needed 7/15 0600", "as given for the last such sheet")
	testkit.Contains(t, reading([]byte("S #,Wotsit,Qty,Cost\n2,Tape,5,1\n"), remembered), "refused")
}
