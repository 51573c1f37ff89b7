package commands_test

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/files/export"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
)

const formula = `=HYPERLINK("x"), with a comma`

func busyOffice(t *testing.T) office {
	t.Parallel()
	o := newOffice(t)
	o.do("/incident open CA-MDF-412 Lava Butte code: P5EK1N location: ICP approval: yes")
	o.Run(t.Context(), commands.Input{
		Person: chat.Person{ID: "console:LSC", Name: "LSC"},
		Role:   staff.IMT,
		Line:   "/order new E engine needed: 1900 shift: night",
	})
	o.Run(t.Context(), commands.Input{
		Person: chat.Person{ID: "console:IC", Name: "Okafor"},
		Role:   staff.IC,
		Line:   "/order E-1 approve",
	})
	for _, line := range []string{
		"/order new 3 C crew needed: 7/15 2400 from: SPUL",
		"/order new S " + formula + " qty: 10 ea needed: 11/1 0130 PST",
		"/order C-1 fill -Nguyễn’s crew unit: CA-LNF eta: 1500 MDT cell: +1 555 0100",
		"/order C-1 add José Muñoz",
		"/order C-1 edit first_day: 7/15",
		"/order C-1 leg RDD to DEN etd: 7/29 0900 flight: 212",
		"/utf C-2 none left",
		"/order C-3 cx by: OSC",
		"/order C-1 note a wrong word " + strings.Repeat("and more ", 400),
		"/order C-1 strike 16",
		"/log injury: an ankle",
		"/form manifest C-1 passengers: José Muñoz 190",
		"/form rating MB remarks: hardworking",
		"/order C-1 checklist icp",
		"/order S-1 kill nobody has one",
		"/shift on crews",
		"/shift handoff MB activity: a quiet night",
	} {
		o.do(line)
	}
	return o
}

func (o office) file(line string) []byte {
	o.t.Helper()
	answer := o.try("RT", line)
	if answer.File == nil {
		o.t.Fatalf("%s: %s", line, answer)
	}
	return answer.File.Data
}

// printed returns the text of the PDF that a line asks for.
func (o office) printed(line string) string {
	o.t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		testkit.Skip(o.t, "pdftotext is not on PATH, so the PDFs are not read back")
	}
	path := filepath.Join(o.t.TempDir(), "paper.pdf")
	testkit.Must(o.t, os.WriteFile(path, o.file(line), 0o600))
	text, err := exec.CommandContext(o.t.Context(), "pdftotext", "-raw", path, "-").Output()
	testkit.Must(o.t, err)
	return string(text)
}

func TestThePaperworkSaysWhatTheRecordDoes(t *testing.T) {
	o := busyOffice(t)
	for line, want := range map[string][]string{
		"/incident export pdf": {
			"Resource Order: Crews", "Resource Order: Supply", "Dispatch Log", "CA-MDF-000412", "P5EK1N",
			"Nguyễn’s crew", "José Muñoz", "CX 7/14 0800 OSC", "UTF expanded", "struck", "a wrong word",
			"Killed 7/14 0800\nnobody has one",
			"continuation sheet", "Page 1 of", "Log head #", "withheld", "RT = console:RT",
		},
		"/order C-1 print worksheet": {
			"Demobilization Worksheet: C-1", "7/28", "RDD", "212", "Critical Mission", "Sent to ICP RT",
		},
		"/order E-1 print 213":     {"ICS 213", "Okafor, 7/14/2026 0800", "Shift: night"},
		"/incident export handoff": {"Change of Shift", "a quiet night", "C-2"},
		"/form print manifest C-1": {"Passenger and cargo manifest", "José Muñoz", "190"},
	} {
		text := o.printed(line)
		testkit.Contains(t, text, want...)
		testkit.Lacks(t, text, "ankle", "hardworking")
	}
	testkit.Contains(t, o.try("RT", "/order C-2 print ics213").String(), "nothing to print")
}

func TestOneICS213CoversAnOrderAndPrintsWhatWasApproved(t *testing.T) {
	o := busyOffice(t)
	o.do("/incident set approval: all")
	o.do("/order new 3 O structure task force needed: 7/20 0600")
	o.do("/order O-1..O-3 approve by: Diaz via: radio")
	o.try("LSC", "/order O-1..O-3 place NICC")
	o.do("/order O-2 edit description: five of them with an aerial")
	text := o.printed("/order O-1..O-3 print ics213")
	testkit.Contains(t, text, "O-1 to O-3: 3 × structure task force", "Diaz (via radio, recorded by RT)",
		"CHANGED SINCE, AND NOT APPROVED: five of them", "REPLIED BY\nLSC", "Page 1 of 1")
}

func TestSheetsKeepTextAsTextAndImportBack(t *testing.T) {
	o := busyOffice(t)
	csv := o.file("/incident export csv")
	xlsx := o.file("/incident export xlsx")
	const approval, itinerary = "Okafor,2026-07-14 08:00", `"RDD to DEN, 212, ETD 7/29 0900"`
	testkit.Contains(t, string(csv), `"'=HYPERLINK`, `'-Nguyễn`, `'+1 555`, approval, itinerary)

	book, err := excelize.OpenReader(bytes.NewReader(xlsx))
	testkit.Must(t, err)
	text, _ := book.GetCellValue("Requests", "E7")
	asFormula, _ := book.GetCellFormula("Requests", "E7")
	serial, _ := book.GetCellValue("Requests", "F2", excelize.Options{RawCellValue: true})
	if text != formula || asFormula != "" || serial != "46219" {
		t.Errorf("text %q, formula %q, date %q", text, asFormula, serial)
	}
	panes, _ := book.GetPanes("Requests")
	if !panes.Freeze {
		t.Errorf("the panes are not frozen: %v", panes)
	}
	sheet := unzip(t, xlsx)["xl/worksheets/sheet1.xml"]
	if !bytes.Contains(sheet, []byte("<autoFilter")) {
		t.Error("the sheet has no filter")
	}

	for _, data := range [][]byte{csv, xlsx} {
		load := func(into office) string {
			return into.Run(t.Context(), commands.Input{
				Person: chat.Operator,
				Role:   staff.EDSP,
				Line:   "/incident import x",
				Open:   func(string) (message.File, error) { return message.File{Name: "x", Data: data}, nil },
			}).String()
		}
		testkit.Contains(t, load(o), "0 requests added, 0 filled or moved on, 0 given more detail, 0 disagreements")
		fresh := newOffice(t)
		testkit.Contains(t, load(fresh), "6 requests added")
		// A workbook has one zone, and a sheet brings back no approval and no itinerary.
		same := strings.NewReplacer(
			"15:00 MDT", "14:00", ",the representative's concurrence,", ",,", approval, ",", itinerary, "")
		again := fresh.file("/incident export csv")
		if same.Replace(string(again)) != same.Replace(string(csv)) {
			t.Errorf("imported and exported again:\n%s\nwant:\n%s", again, csv)
		}
	}
}

func unzip(t *testing.T, data []byte) map[string][]byte {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	testkit.Must(t, err)
	files := map[string][]byte{}
	for _, f := range archive.File {
		content, err := f.Open()
		testkit.Must(t, err)
		files[f.Name], err = io.ReadAll(content)
		testkit.Must(t, err)
	}
	return files
}

func verify(t *testing.T, files map[string][]byte) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, data := range files {
		entry, _ := w.Create(name)
		_, _ = entry.Write(data)
	}
	testkit.Must(t, w.Close())
	archive, _ := zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len()))
	_, _, err := export.Verify(archive, func(logbook.Head) {})
	return fmt.Sprint(err)
}

func TestAPackageVerifiesUntilItIsTouched(t *testing.T) {
	data := busyOffice(t).file("/incident export package")
	for name, content := range unzip(t, data) {
		testkit.Lacks(t, name+string(content), "ankle", "hardworking")
	}
	// A forger who mends the checksum still has the chain to get past.
	replace := func(name string, alter func([]byte) []byte) func(map[string][]byte) {
		return func(files map[string][]byte) {
			honestSum := fmt.Appendf(nil, "%x", sha256.Sum256(files[name]))
			files[name] = alter(files[name])
			forgedSum := fmt.Appendf(nil, "%x", sha256.Sum256(files[name]))
			files["SHA256SUMS"] = bytes.Replace(files["SHA256SUMS"], honestSum, forgedSum, 1)
		}
	}
	forgeIn := func(name, old, with string) func(map[string][]byte) {
		return replace(name, func(data []byte) []byte { return bytes.Replace(data, []byte(old), []byte(with), 1) })
	}
	forge := func(old, with string) func(map[string][]byte) { return forgeIn("incident.json", old, with) }
	forgeWorkbook := replace("requests.xlsx", func(data []byte) []byte {
		book, err := excelize.OpenReader(bytes.NewReader(data))
		testkit.Must(t, err)
		testkit.Must(t, book.SetCellValue("Requests", "C2", 1000))
		forged, err := book.WriteToBuffer()
		testkit.Must(t, err)
		return forged.Bytes()
	})
	for want, touch := range map[string]func(map[string][]byte){
		"<nil>":                          func(map[string][]byte) {},
		"log.csv was altered":            func(files map[string][]byte) { files["log.csv"][9]++ },
		"forms.pdf was removed":          func(files map[string][]byte) { delete(files, "forms.pdf") },
		"extra.txt was added":            func(files map[string][]byte) { files["extra.txt"] = nil },
		"entry 1 was altered or":         forge(`"actor": "RT"`, `"actor": "JK"`),
		"what it shows is not":           forge(`"text": "Opened`, `"text": "Closed`),
		"request:C-2 was altered":        forge(`"status": "utf"`, `"status": "filled"`),
		"gives another quantity":         forge(`"quantity": 10`, `"quantity": 1000`),
		"gives another legs":             forge(`"flight": "212"`, `"flight": "213"`),
		"incident's code was altered":    forge(`"code": "P5EK1N"`, `"code": "P5EK1X"`),
		"the forms were altered":         forge(`"José Muñoz 190"`, `"José Muñoz 290"`),
		"row 2's Resource":               forgeIn("requests.csv", "Nguyễn", "Nguyen"),
		"log.csv was altered: replaying": forgeIn("log.csv", "none left", "some left"),
		"row 2's Quantity":               forgeWorkbook,
	} {
		files := unzip(t, data)
		touch(files)
		testkit.Contains(t, verify(t, files), want)
	}
}

func TestAPanicInAHandlerCostsThatCommandOnly(t *testing.T) {
	o := busyOffice(t)
	answer := o.Run(t.Context(), commands.Input{
		Person: chat.Operator,
		Role:   staff.EDSP,
		Line:   "/incident import x",
		Open:   func(string) (message.File, error) { panic("a fault of ours") },
	})
	testkit.Contains(t, answer.String(), "NOT recorded", "/incident import x")
	testkit.Contains(t, o.do("/order C-2 place NICC"), "placed")
}

func FuzzVerify(f *testing.F) {
	f.Add([]byte(`{"format":1,"chain":"c","incident":{"zone":"UTC"},` +
		`"requests":[{"number":"C-1"}],"log":[{"seq":1,"body":"{}"}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, head, err := export.VerifyJSON(bytes.NewReader(data), func(logbook.Head) {})
		if err == nil && head.Seq > 0 {
			t.Errorf("a made-up chain verifies: %s", data)
		}
	})
}

func TestAPackageVerifiesWithoutWhatHasBeenWithheld(t *testing.T) {
	o := busyOffice(t)
	o.do("/order C-2 kill reason: the boss failed a drug test")
	o.do("/order C-2 undo")
	o.do("/order C-2 kill reason: he is in custody")
	o.do("/log shortage: Smith walked off the line")
	o.do("/shift handoff MB")
	last := pgtest.Count(t, o.url, `SELECT max(seq) FROM entries WHERE chain <> 'office'`)
	for _, seq := range []int{last - 3, last - 1, last} {
		o.do(fmt.Sprint("/log withhold ", seq))
	}
	files := unzip(t, o.file("/incident export package"))
	for name, content := range files {
		testkit.Lacks(t, name+string(content), "drug test", "custody", "walked off")
	}
	testkit.Contains(t, verify(t, files), "<nil>")

	whole := o.file("/incident export json private: yes")
	testkit.Contains(t, string(whole), "drug test")
	_, _, err := export.VerifyJSON(bytes.NewReader(whole), func(logbook.Head) {})
	testkit.Must(t, err)
}
