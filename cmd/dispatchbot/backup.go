package main

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"log/slog"

	"dispatchbot/internal/logbook"
	"dispatchbot/storage"
)

type backupCmd struct {
	File string `arg:"" help:"The file to write. It holds everything, injury details and ratings too."`
}

func (b backupCmd) Run(ctx context.Context, a *app) error {
	if _, err := a.openExisting(ctx); err != nil {
		return err
	}
	progress := a.startMeter("Backing up", bytesUnit)
	err := writeWhole(b.File, func(out io.Writer) error { return a.store.Backup(ctx, io.MultiWriter(out, progress)) })
	if progress.stop(); err != nil {
		return err
	}
	_, err = fmt.Fprintln(a.stdout, "Backed up to", b.File)
	return err
}

func (a *app) backUp(ctx context.Context, path string) error {
	return writeWhole(path, func(out io.Writer) error { return a.store.Backup(ctx, out) })
}

type restoreCmd struct {
	File string `arg:"" help:"A file that dispatchbot backup wrote."`
}

func (r restoreCmd) Run(ctx context.Context, a *app) error {
	if err := a.configure(slog.LevelWarn); err != nil {
		return err
	}
	backup, err := zip.OpenReader(r.File)
	if err != nil {
		return fmt.Errorf("%s is not a whole backup: %w", r.File, err)
	}
	defer func() { _ = backup.Close() }()
	url, err := a.database(ctx)
	if err != nil {
		return err
	}
	progress := a.startMeter("Restoring", "entries checked")
	defer progress.stop()
	if err := storage.Restore(ctx, url, &backup.Reader); err != nil {
		return err
	}
	if err := a.openStore(ctx, url, storage.Either); err != nil {
		return err
	}
	findings, err := a.store.Verify(ctx, progress.counting(func(logbook.Head) {}))
	if progress.stop(); err != nil {
		return err
	}
	_, _ = fmt.Fprintln(a.stdout, "Restored", r.File)
	return a.reportFindings(findings)
}
