package desk

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"time"

	"dispatchbot/commands/report"
	"dispatchbot/internal/files/intake"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// The keys of refusals that are about a file, and about the zone of its times.
const (
	FileKey = "file"
	ZoneKey = "zone"
)

// Upload is a file to import, and how.
type Upload struct {
	File        message.File
	Clues       Clues
	Zone        *time.Location // of its times, if not the file's own or the incident's
	Preview     bool
	Corrections intake.Corrections
	Arrived     bool                  // in the watched folder, so it must name its incident, and can open none
	Progress    func(done, total int) // may be nil
}

// importedFile is what the log keeps about a file.
type importedFile struct {
	Name   string      `json:"name"`
	SHA256 string      `json:"sha256"`
	Rows   int         `json:"rows"`
	Stamp  order.Stamp `json:"stamp"`
}

// Import brings a file in, all or nothing. A preview, or a file that has come before, changes nothing.
func (s *Session) Import(ctx context.Context, upload Upload) (report.Import, error) {
	name := words.OneLine(words.Storable(upload.File.Name))
	if err := s.tx.TakeTime(ctx); err != nil {
		return report.Import{}, err
	}
	options, err := s.readingOptions(ctx, upload.Corrections)
	if err != nil {
		return report.Import{}, err
	}
	content, err := intake.Read(upload.File.Data, options)
	if err != nil {
		return report.Import{}, refusal.At(FileKey, refusal.In(name, err))
	}
	result := report.Import{
		Name:      name,
		Source:    content.Source,
		Rows:      len(content.Rows),
		Remarks:   content.Remarks,
		Preview:   upload.Preview,
		Columns:   content.Columns,
		Unwatched: upload.Arrived,
	}
	if upload.Zone == nil && content.Incident.Zone != "" {
		if upload.Zone, err = miltime.Zone(content.Incident.Zone); err != nil {
			return result, refusal.At(ZoneKey, err)
		}
	}
	inc, err := s.incidentOfFile(ctx, content.Incident, upload, &result)
	if err != nil {
		return result, err
	}
	if err := inc.checkNames(ctx, content); err != nil {
		return result, err
	}
	if result.Opened {
		result.Remarks = append(result.Remarks, report.Warned(inc.View().HeaderDoubts(&incident.Incident{})))
	}
	if err := inc.recordFile(ctx, upload.File.Data, &result); err != nil {
		return result, err
	}
	err = inc.changeRequests(ctx, func(b *batch) error {
		times := miltime.Reader{Zone: cmp.Or(upload.Zone, inc.zone()), Now: s.tx.Now}
		m := merger{batch: b, times: times, result: &result, progress: upload.Progress}
		return m.merge(ctx, content.Rows)
	})
	if err != nil {
		return result, refusal.At(FileKey, refusal.In(name, err))
	}
	if upload.Preview || !result.Earlier.IsZero() {
		s.tx.Discard()
		s.bound = ""
		return result, nil
	}
	return result, s.Office().remember(ctx, content.Learned, name)
}

// readingOptions adds to someone's corrections those that the office remembers.
// A needed time that has passed is forgotten.
func (s *Session) readingOptions(ctx context.Context, corrections intake.Corrections) (intake.Options, error) {
	remembered, err := storage.List[intake.Memory](ctx, s.tx, logbook.Office, logbook.Sheet)
	for i, memory := range remembered {
		if needed, err := s.Times().Read(memory.Needed, miltime.Next); err != nil || needed.Before(s.View().Now) {
			remembered[i].Needed = ""
		}
	}
	letterOf := func(kind string) (order.Letter, bool) {
		letter, known := s.desk.config.Vocabulary.KindOf(kind)
		return order.Letter(letter), known
	}
	return intake.Options{Corrections: corrections, Remembered: remembered, LetterOf: letterOf}, err
}

// remember keeps corrections for the next sheet with the same headings. It comes last, so the office is locked briefly.
func (o Office) remember(ctx context.Context, learned []intake.Memory, file string) error {
	for _, memory := range learned {
		book, err := o.book(ctx)
		if err != nil {
			return err
		}
		e := o.session.bareEntry(logbook.Import, report.SheetCorrected(file))
		replace := func(m *intake.Memory) { *m = memory }
		if err := update(ctx, book, e, logbook.Sheet.Of(memory.Headings), replace); err != nil {
			return err
		}
	}
	return nil
}

// recordFile logs the file as a whole or, if it has come before, notes when.
func (inc *Incident) recordFile(ctx context.Context, data []byte, result *report.Import) error {
	s := inc.session
	sum := fmt.Sprintf("%x", sha256.Sum256(data))
	e := s.entry(logbook.Import, result.Entry(sum))
	return update(ctx, inc.book, e, logbook.File.Of(sum), func(f *importedFile) {
		result.Earlier = f.Stamp
		if f.Stamp.IsZero() {
			*f = importedFile{Name: result.Name, SHA256: sum, Rows: result.Rows, Stamp: s.stamp()}
		}
	})
}
