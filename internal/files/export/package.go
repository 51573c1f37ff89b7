package export

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"dispatchbot/internal/files/paper"
	"dispatchbot/internal/list"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/refusal"
)

// The files of a package that Verify reads.
const (
	sumsFile     = "SHA256SUMS"
	recordFile   = "incident.json"
	requestsFile = "requests.csv"
	logFile      = "log.csv"
	workbookFile = "requests.xlsx"
)

// volumePages is the most pages in one of a package's PDFs. A longer one goes on in name-2.pdf.
const volumePages = 250

// packer writes a package's files one by one, so that only one is in memory unpacked.
type packer struct {
	archive     *zip.Writer
	modified    time.Time
	index, sums bytes.Buffer
}

// add writes a file, and lists it in the checksums and, if there is something to say about it, in the index.
func (p *packer) add(name, about string, write func(io.Writer) error) error {
	w, err := p.archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: p.modified})
	sum := sha256.New()
	if err == nil {
		err = write(io.MultiWriter(w, sum))
	}
	if err != nil {
		return fmt.Errorf("write %s: %w", name, err)
	}
	fmt.Fprintf(&p.sums, "%x  %s\n", sum.Sum(nil), name) // as sha256sum does
	if about != "" {
		fmt.Fprintf(&p.index, "%-44s %s\n", name, about)
	}
	return nil
}

func (p *packer) addData(name, about string, data []byte) error {
	return p.add(name, about, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// part adds one export to a package.
type part func(p *packer, name, about string) error

func streamed(write func(io.Writer) error) part {
	return func(p *packer, name, about string) error { return p.add(name, about, write) }
}

// ifAny is an export that is left out if it has nothing to print.
func ifAny(write func() ([]byte, error)) part {
	return func(p *packer, name, about string) error {
		data, err := write()
		if _, nothingToPrint := refusal.As(err); nothingToPrint {
			return nil
		}
		if err != nil {
			return fmt.Errorf("write %s: %w", name, err)
		}
		return p.addData(name, about, data)
	}
}

func inVolumes(document func() paper.Document) part {
	return func(p *packer, name, about string) error {
		volume := 0
		return document().Volumes(volumePages, func(pdf []byte) error {
			if volume++; volume == 1 {
				return p.addData(name, about, pdf)
			}
			return p.addData(fmt.Sprintf("%s-%d.pdf", strings.TrimSuffix(name, ".pdf"), volume), "Continued", pdf)
		})
	}
}

// Package writes the final incident package: one zip, with an index and checksums. It never holds what is private.
func (r Record) Package() ([]byte, error) {
	r = r.Withheld()
	var out bytes.Buffer
	p := &packer{archive: zip.NewWriter(&out), modified: r.Made.Std()}
	if err := r.packExports(p); err != nil {
		return nil, err
	}
	for i, post := range r.Posts {
		name := fmt.Sprintf("%ss/%03d-%s.txt", post.Topic, i+1, post.At.In(r.Policy.Zone).Format("2006-01-02-1504"))
		if err := p.addData(name, post.Message.Title, []byte(post.Message.String()+"\n")); err != nil {
			return nil, err
		}
	}
	err := errors.Join(
		p.addData("INDEX.txt", "", r.index(p.index.String())),
		p.addData(sumsFile, "", p.sums.Bytes()),
		p.archive.Close(),
	)
	return out.Bytes(), err
}

func (r Record) packExports(p *packer) error {
	worksheets := ifAny(r.Worksheets)
	if travellers := r.travellers(); len(travellers) > 0 {
		forms := list.Lazily(travellers, r.worksheet)
		worksheets = inVolumes(func() paper.Document { return r.paperwork(worksheetsTitle, forms) })
	}
	exports := []struct {
		name, about string
		add         part
	}{
		// The workbook takes the most memory, and so is made while the archive is empty.
		{workbookFile, "The requests and the log, as a workbook", ifAny(r.XLSX)},
		{"resource-orders.pdf", "Blocks 1 to 13 for each category, and the dispatch log", inVolumes(r.orders)},
		{"demob-worksheets.pdf", "A worksheet for each resource", worksheets},
		{"ics-213.pdf", "A general message for each approved order", ifAny(r.Messages)},
		{"change-of-shift.pdf", "The hand-offs", ifAny(r.ShiftChanges)},
		{"forms.pdf", "The supplemental forms", ifAny(r.SupplementalForms)},
		{"briefings.pdf", "The shift briefings", ifAny(r.Briefings)},
		{"confirmation-lists.pdf", "The confirmation lists", ifAny(r.ConfirmationLists)},
		{requestsFile, "The requests", ifAny(r.CSV)},
		{logFile, "The log", ifAny(r.LogCSV)},
		{recordFile, "The whole record, with its hash chain", streamed(r.writeJSON)},
	}
	for i, export := range exports {
		if r.Progress != nil {
			r.Progress(i, len(exports))
		}
		if err := export.add(p, export.name, export.about); err != nil {
			return err
		}
	}
	return nil
}

func (r Record) index(files string) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "Final incident package: %s\n", r.Incident.Title())
	fmt.Fprintf(&b, "Opened %s; %s. ", r.showYear(r.Incident.Opened), status(r.Incident))
	fmt.Fprintf(&b, "Made %s (%s).\n", r.showYear(r.Made), r.Policy.Zone)
	fmt.Fprintf(&b, "%d requests, %d log entries.\n", len(r.Requests), len(r.Log))
	fmt.Fprintf(&b, "%s%s\n\n", logbook.HeadLabel, r.Head)
	b.WriteString(files)
	b.WriteString("\nTo check this package, with no database: dispatchbot verify PACKAGE.zip\n")
	b.WriteString("Injury details, the reasons for emergency releases, performance ratings and whatever ")
	b.WriteString("a supervisor has had withheld are left out. The chain verifies without them.\n")
	return b.Bytes()
}
