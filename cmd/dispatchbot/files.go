package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/bot/console"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/files/catalog"
	"dispatchbot/internal/message"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// asOperator runs one command as the supervisor at the terminal, through the same handler as in chat.
func asOperator(ctx context.Context, b *bot.Bot, command string, in commands.Input) (message.Message, error) {
	in.Person = chat.Operator
	in.Role = staff.EDSP
	in.Channel = chat.Channel{Platform: chat.Console}
	in.Action = &message.Action{Command: command}
	answer := b.Engine.Run(ctx, in)
	if answer.Outcome != commands.Done {
		return answer.Message, errors.New(answer.Reason)
	}
	return answer.Message, nil
}

type importCmd struct {
	File     string   `arg:"" help:"An IROC export, or a CSV or XLSX sheet."`
	Incident string   `help:"${importIncidentHelp}" placeholder:"NUMBER"`
	Zone     string   `help:"The zone of the file's times, and of an incident that it opens."`
	Needed   string   `help:"The needed time of the rows that have none." placeholder:"TIME"`
	Column   []string `help:"What a heading means, such as Wanted=description." placeholder:"HEADING=FIELD"`
	DryRun   bool     `help:"Show what would happen, and change nothing."`
}

func (i importCmd) Run(ctx context.Context, a *app) error {
	file, err := message.ReadFile(i.File)
	if err != nil {
		return err
	}
	b, err := a.open(ctx, storage.Either, slog.LevelWarn)
	if err != nil {
		return err
	}
	defer debug.SetGCPercent(debug.SetGCPercent(10)) // an import holds all its rows until it commits
	progress := a.startMeter("Importing", "rows")
	report, err := asOperator(ctx, b, "incident import", commands.Input{
		Values: message.Values{
			"file":    file.Name,
			"inc":     i.Incident,
			"zone":    i.Zone,
			"needed":  i.Needed,
			"columns": strings.Join(i.Column, ","),
			"preview": strconv.FormatBool(i.DryRun),
		},
		Open:     func(string) (message.File, error) { return file, nil },
		Progress: progress.set,
	})
	progress.stop()
	if err != nil {
		return fmt.Errorf("%w Nothing was imported", err)
	}
	if report.File != nil { // a terminal has room for all of it
		report = message.Say(strings.TrimSpace(string(report.File.Data)))
	}
	return console.Print(a.stdout, report)
}

type exportCmd struct {
	Incident string `help:"The incident's number or name. It can be left out if only one is open." placeholder:"NUMBER"`
	Format   string `help:"One of ${enum}." enum:"${formats}" default:"json"`
	Out      string `help:"The file to write, in place of standard output." placeholder:"FILE"`
	Request  string `help:"Only these requests, or this letter's." placeholder:"REQS"`
	Private  bool   `help:"Include injury details and ratings, which are otherwise withheld."`
}

func (e exportCmd) Run(ctx context.Context, a *app) error {
	_, onTerminal := console.Terminal(a.stdout)
	isText := e.Format == "json" || e.Format == "csv"
	if onTerminal && e.Out == "" && !isText {
		return fmt.Errorf("the %s is not text: give --out FILE", e.Format)
	}
	b, err := a.openExisting(ctx)
	if err != nil {
		return err
	}
	values := message.Values{
		"inc":     e.Incident,
		"format":  e.Format,
		"only":    e.Request,
		"private": strconv.FormatBool(e.Private),
	}
	defer debug.SetGCPercent(debug.SetGCPercent(10)) // an export holds the whole record
	progress := a.startMeter("Exporting", "parts")
	answer, err := asOperator(ctx, b, "incident export", commands.Input{Values: values, Progress: progress.set})
	progress.stop()
	if err != nil {
		return err
	}
	write := func(out io.Writer) error {
		_, err := out.Write(answer.File.Data)
		return err
	}
	if e.Out == "" {
		return write(a.stdout)
	}
	if info, err := os.Lstat(e.Out); err == nil && !info.Mode().IsRegular() { // a link or a device must stay one
		return os.WriteFile(e.Out, answer.File.Data, 0o600)
	}
	return writeWhole(e.Out, write)
}

type catalogCmd struct {
	File string `arg:"" help:"A CSV or XLSX list of unit ids, airports, position codes or NFES items."`
}

func (c catalogCmd) Run(ctx context.Context, a *app) error {
	file, err := message.ReadFile(c.File)
	if err != nil {
		return err
	}
	list, err := catalog.Read(file.Data)
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	if _, err := a.open(ctx, storage.Either, slog.LevelWarn); err != nil {
		return err
	}
	if err := a.store.ReplaceCatalog(ctx, list.Kind, list.Items); err != nil {
		return err
	}
	loaded := fmt.Sprintf("Loaded %s, from %s to %s, in place of any loaded before.",
		words.Count(len(list.Items), string(list.Kind)), list.Items[0].Code, list.Items[len(list.Items)-1].Code)
	return console.Print(a.stdout, message.Say(append([]string{loaded}, list.Remarks...)...))
}
