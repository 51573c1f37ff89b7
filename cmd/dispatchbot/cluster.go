package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"dispatchbot/bot"
	"dispatchbot/internal/miltime"
	"dispatchbot/storage"
)

// keepCluster looks after the private cluster until the app closes.
func (a *app) keepCluster(ctx context.Context, b *bot.Bot) {
	if a.cluster == nil {
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	var watching sync.WaitGroup
	watching.Go(func() { a.watchCluster(ctx, b) })
	a.closers = append(a.closers, func() error {
		cancel()
		watching.Wait()
		return nil
	})
}

// upkeepEvery is how often the disk is looked at, and a backup that is due is tried.
const upkeepEvery = 10 * time.Minute

var (
	backupFailed = storage.Trouble{Kind: storage.BackupFailed, Text: "The nightly backup is failing. " +
		"Ask whoever runs the bot to see that its data folder's backups can be written; its log has the cause."}
	diskLow = storage.Trouble{Kind: storage.DiskLow, Text: "The disk that holds the record is nearly full. " +
		"Ask whoever runs the bot to make room, or nothing more can be recorded."}
)

// watchCluster starts the cluster again if it dies, backs it up each night, and tells of what fails.
func (a *app) watchCluster(ctx context.Context, b *bot.Bot) {
	note := func(trouble storage.Trouble, holds bool) {
		if holds {
			b.ReportTrouble(ctx, trouble, miltime.Day)
		} else {
			_ = a.store.EndTrouble(ctx, trouble.Kind) // or else the next time
		}
	}
	nextUpkeep := time.Now()
	for bot.Pause(ctx, a.timing.ClusterCheck) {
		var err error
		if a.store.Ping(ctx) != nil {
			err = a.cluster.Revive(ctx)
		} else if time.Now().After(nextUpkeep) {
			nextUpkeep = time.Now().Add(upkeepEvery)
			note(diskLow, a.cluster.LowOnSpace())
			if err = a.backUpNightly(ctx, time.Now()); ctx.Err() == nil {
				note(backupFailed, err != nil)
			}
		}
		if err != nil && ctx.Err() == nil {
			a.log.Error("the private cluster needs looking at", "error", err)
		}
	}
}

// backUpNightly makes the backup for the night that began at 0300, unless it exists, and drops the oldest.
func (a *app) backUpNightly(ctx context.Context, now time.Time) error {
	data, err := a.data()
	if err != nil || a.config.BackupsKept == 0 {
		return err
	}
	dir := filepath.Join(data, "backups")
	night := now.In(a.config.Policy.Zone).Add(-3 * time.Hour)
	path := filepath.Join(dir, night.Format("nightly-2006-01-02.zip"))
	if _, err := os.Stat(path); err == nil {
		return nil
	}
	if entries, err := a.store.Changes(ctx); err != nil || entries == 0 {
		return err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	defer debug.FreeOSMemory()
	defer runtime.GC() // the compressor outlives one collection, in its pool
	if err := a.backUp(ctx, path); err != nil {
		return err
	}
	return dropOldBackups(dir, a.config.BackupsKept)
}

func dropOldBackups(dir string, keep int) error {
	files, err := os.ReadDir(dir) // in order of name, and so of date
	var nightly []string
	for _, file := range files {
		if ours, _ := filepath.Match("nightly-*.zip", file.Name()); ours {
			nightly = append(nightly, file.Name())
		}
	}
	for _, old := range nightly[:max(0, len(nightly)-keep)] {
		err = errors.Join(err, os.Remove(filepath.Join(dir, old)))
	}
	return err
}
