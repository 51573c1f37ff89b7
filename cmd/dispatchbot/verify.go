package main

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"

	"dispatchbot/internal/files/export"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

type verifyCmd struct {
	Package string `arg:"" optional:"" help:"A final package, a JSON export or a backup to check instead."`
	Head    string `help:"${headHelp}" placeholder:"HASH"`
}

func (v verifyCmd) Validate() error {
	_, err := v.search()
	return err
}

func (v verifyCmd) search() (*logbook.HeadSearch, error) {
	if v.Head == "" {
		return &logbook.HeadSearch{Found: true}, nil
	}
	return logbook.NewHeadSearch(words.Visible(v.Head)) // as it may be copied from chat
}

func (v verifyCmd) Run(ctx context.Context, a *app) error {
	search, err := v.search()
	if err != nil {
		return err
	}
	progress := a.startMeter("Verifying", "entries")
	found, err := v.verify(ctx, a, progress.counting(search.See))
	if progress.stop(); err != nil {
		return err
	}
	if err := a.reportFindings(found.findings); err != nil {
		return err
	}
	if _, err := fmt.Fprintln(a.stdout, "note  not checked: "+found.unchecked+"."); err != nil {
		return err
	}
	if !search.Found {
		const problem = "no chain passes through that head: " +
			"the record was rewritten or shortened after it was printed, or the head is another record's"
		return errors.New(problem)
	}
	if v.Head != "" {
		_, err = fmt.Fprintln(a.stdout, "ok    the record passes through that head")
	}
	return err
}

// verdict is what was found, and what could not be looked at.
type verdict struct {
	findings  []storage.Finding
	unchecked string
}

func (a *app) verifyStore(ctx context.Context, seen func(logbook.Head)) (v verdict, err error) {
	if v.findings, err = a.store.Verify(ctx, seen); err == nil {
		v.unchecked, err = a.store.Unchecked(ctx)
	}
	return v, err
}

func (v verifyCmd) verify(ctx context.Context, a *app, seen func(logbook.Head)) (verdict, error) {
	if archive, err := zip.OpenReader(v.Package); err == nil {
		defer func() { _ = archive.Close() }()
		if storage.IsBackup(&archive.Reader) {
			return a.verifyBackup(ctx, &archive.Reader, seen)
		}
	}
	if v.Package != "" {
		return verifyFile(v.Package, seen)
	}
	if _, err := a.openExisting(ctx); err != nil {
		return verdict{}, err
	}
	return a.verifyStore(ctx, seen)
}

// verifyBackup restores a backup into a database that is then thrown away.
func (a *app) verifyBackup(
	ctx context.Context, backup *zip.Reader, seen func(logbook.Head),
) (verdict, error) {
	if err := a.configure(slog.LevelWarn); err != nil {
		return verdict{}, err
	}
	url, err := a.startCluster(ctx, "")
	if err != nil {
		return verdict{}, err
	}
	if err := storage.Restore(ctx, url, backup); err != nil {
		return verdict{}, err
	}
	if err := a.openStore(ctx, url, storage.Either); err != nil {
		return verdict{}, err
	}
	return a.verifyStore(ctx, seen)
}

func verifyFile(path string, seen func(logbook.Head)) (verdict, error) {
	file, err := os.Open(path)
	if err != nil {
		return verdict{}, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return verdict{}, err
	}
	var f storage.Finding
	unchecked := export.UncheckedInJSON
	archive, err := zip.NewReader(file, info.Size())
	if err == nil {
		unchecked = export.UncheckedInPackage
		f.Chain, f.Head, err = export.Verify(archive, seen)
	} else {
		f.Chain, f.Head, err = export.VerifyJSON(file, seen)
	}
	if f.Chain == "" {
		f.Chain = logbook.Chain(filepath.Base(path))
	}
	if err != nil {
		f.Problem = err.Error()
	}
	return verdict{[]storage.Finding{f}, unchecked}, nil
}

func (a *app) reportFindings(findings []storage.Finding) error {
	var problem error
	if len(findings) == 0 {
		_, problem = fmt.Fprintln(a.stdout, "ok    nothing has been recorded yet")
	}
	for _, f := range findings {
		line := fmt.Sprintf("ok    %s: log head %s", f.Chain, f.Head)
		if f.Problem != "" {
			line = fmt.Sprintf("FAIL  %s: %s", f.Chain, f.Problem)
			problem = errors.New("the record does not verify")
		}
		if _, err := fmt.Fprintln(a.stdout, line); err != nil {
			return err
		}
	}
	return problem
}
