// Command dispatchbot is a chat bot for wildland-fire expanded dispatch.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/words"
)

func main() { os.Exit(runProcess(bot.DefaultTiming())) }

// runProcess runs the program on this process's arguments, streams and signals, and returns its exit status.
func runProcess(timing bot.Timing) int {
	// A closed pipe, as after "| head", must also leave by the path that stops the private cluster.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	p := process{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, getenv: os.Getenv, timing: timing}
	return run(ctx, os.Args[1:], p)
}

// process is all that the program takes from the system.
type process struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	getenv         func(string) string
	timing         bot.Timing
}

type commandLine struct {
	Data   string `help:"The folder of the private database." placeholder:"DIR"`
	Config string `help:"A TOML file of settings." placeholder:"FILE"`

	Run     runCmd     `cmd:"" default:"1" help:"${runHelp}"`
	Console consoleCmd `cmd:"" help:"Run the console, beside a running bot or alone."`
	Drill   drillCmd   `cmd:"" help:"Run the console on practice data, with a clock that you move."`
	Import  importCmd  `cmd:"" help:"Bring in an IROC export or a sheet, all or nothing."`
	Catalog catalogCmd `cmd:"" help:"Load a list of unit ids, airports, position codes or NFES items."`
	Export  exportCmd  `cmd:"" help:"Write an incident as a file."`
	Verify  verifyCmd  `cmd:"" help:"Check each log's chain, and that replaying it gives the stored state."`
	Backup  backupCmd  `cmd:"" help:"Write the whole database to a file, while the bot runs."`
	Restore restoreCmd `cmd:"" help:"Load a backup into an empty database."`
	Version versionCmd `cmd:"" help:"Print the version of this build."`
	Setup   setupCmd   `cmd:"" help:"Print what is needed to install the bot on a platform."`
	Doctor  doctorCmd  `cmd:"" help:"Check the database, tokens, scopes and channels, and say how to mend each."`
}

// longHelp holds the help that is too long for its field's tag.
var longHelp = kong.Vars{
	"runHelp":            "Run on each chat platform that is set up, else as a console. This is the default.",
	"appIDHelp":          "The application's id, for Discord's link or the Teams package, if no setting gives it.",
	"headHelp":           "A log head from an old briefing or form. The record must still pass through it.",
	"importIncidentHelp": "The incident's number or name. It can be left out if the file says, or only one is open.",
}

func (line *commandLine) parse(args []string, options ...kong.Option) (*kong.Context, error) {
	options = append(options,
		kong.Name("dispatchbot"),
		kong.Description("A Slack, Discord and Teams bot for wildland-fire expanded dispatch."),
		kong.Vars{
			"formats":     strings.Join(commands.Formats(), ","),
			"platforms":   strings.Join(platformNames(), ","),
			"anyPlatform": words.Or(platformNames()),
		},
		longHelp,
	)
	return kong.Must(line, options...).Parse(args)
}

// The exit statuses.
const (
	done      = 0
	failed    = 1
	wrongCall = 2
)

func run(ctx context.Context, args []string, p process) int {
	var line commandLine
	helped := false
	parsed, err := line.parse(
		args,
		kong.Writers(p.stdout, p.stderr),
		kong.Exit(func(int) { helped = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
	if helped {
		return done
	}
	if err != nil {
		_, _ = fmt.Fprintf(p.stderr, "dispatchbot: %v\nRun dispatchbot --help to see what it takes.\n", err)
		return wrongCall
	}
	a := &app{process: p, dataDir: line.Data, configFile: line.Config}
	err = func() (err error) {
		defer func() { err = errors.Join(err, a.close()) }()
		return parsed.Run(a)
	}()
	if err != nil {
		_, _ = fmt.Fprintln(a.redacting(p.stderr), "dispatchbot:", err)
		return failed
	}
	return done
}
