package main

import (
	"fmt"
	"log/slog"
	"os"
	"slices"

	"dispatchbot/bot"
)

type setupCmd struct {
	Platform string `arg:"" enum:"${platforms}" help:"${anyPlatform}."`
	AppID    string `help:"${appIDHelp}" placeholder:"ID"`
	Site     string `help:"The center's web page, for a package that must name one." placeholder:"URL"`
}

func (s setupCmd) Run(a *app) error {
	// Settings that come in pairs are half done at this stage, and that is no reason to stop.
	err := a.configure(slog.LevelWarn)
	settingsRead := a.config.Policy.Zone != nil
	if err != nil && !settingsRead {
		return err
	}
	chosen := platforms[slices.Index(platformNames(), s.Platform)]
	setup, err := chosen.setup(a.config, bot.SetupOptions{AppID: s.AppID, Site: s.Site})
	if err != nil {
		return err
	}
	if file := setup.Package; file != nil {
		if err := os.WriteFile(file.Name, file.Data, 0o600); err != nil {
			return err
		}
	}
	if setup.Manifest == nil {
		_, err = fmt.Fprint(a.stdout, setup.Steps)
		return err
	}
	_, err = fmt.Fprintf(a.stdout, "%s\n", setup.Manifest)
	_, _ = fmt.Fprint(a.stderr, "\n"+setup.Steps) // apart from the manifest, so that it can go to a file
	return err
}
