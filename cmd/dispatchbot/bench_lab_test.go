//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/internal/testkit/standin"
	"dispatchbot/storage/cluster"
)

// Each benchmark of this package is one whole experiment: run it with -benchtime 1x.

// baseCommit is the first release, which speed is measured against.
const baseCommit = "0f6cac6"

// program returns the path of a binary, which it builds the first time.
type program func() (string, error)

var (
	present program = sync.OnceValues(func() (string, error) { return build("../..", "present") })
	base    program = sync.OnceValues(func() (string, error) {
		source := filepath.Join(binaryDir, "source")
		const unpack = `mkdir "$1" && git -C ../.. archive "$2" | tar -x -C "$1"`
		cmd := exec.CommandContext(context.Background(), "sh", "-c", unpack, "sh", source, baseCommit)
		if out, err := cmd.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w: %s", err, out)
		}
		return build(source, "base")
	})
)

// build builds a checkout as a release does.
func build(source, name string) (string, error) {
	path := filepath.Join(binaryDir, name)
	cmd := exec.CommandContext(context.Background(),
		"go", "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/dispatchbot")
	cmd.Dir = source
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return path, nil
}

// site is one that runs the program as it is built, without the tests' code or timing.
func (p program) site(b *testing.B, chats ...standin.Chat) *site {
	s := newSite(b, chats...)
	var err error
	s.binary, err = p()
	testkit.Must(b, err)
	return s
}

// lab is a durable cluster, with fsync on.
type lab struct {
	*cluster.Cluster
	b         *testing.B
	databases int
}

func newLab(b *testing.B) *lab {
	c, err := cluster.Open(b.Context(), cluster.Options{Dir: testkit.Reachable(b)})
	testkit.Must(b, err)
	b.Cleanup(func() { testkit.Must(b, c.Close()) })
	return &lab{Cluster: c, b: b}
}

func (l *lab) database() string {
	l.databases++
	name := fmt.Sprint("bench", l.databases)
	testkit.Must(l.b, pgtest.Exec(l.b, l.URL("postgres"), "CREATE DATABASE "+name))
	return l.URL(name)
}

func (l *lab) pgbench(url string, args ...string) string {
	out, err := exec.CommandContext(l.b.Context(), l.Program("pgbench"), append(args, url)...).CombinedOutput()
	if err != nil {
		l.b.Fatalf("pgbench: %v: %s", err, out)
	}
	return string(out)
}

// desk is the binary on a database, with the stand-in that people type at.
type desk struct {
	*standin.Slack
	*running
}

// uncritical keeps a stand-in from judging layouts, which the tests do, and which the base commit would fail.
type uncritical struct{ testing.TB }

func (uncritical) Errorf(string, ...any) {}

func (l *lab) desk(p program, url string) desk {
	slack := standin.NewSlack(uncritical{l.b})
	s := p.site(l.b, slack)
	s.env["DATABASE_URL"] = url
	s.env["DISPATCHBOT_DEFAULT_ROLE"] = "edsp"
	d := desk{slack, s.start()}
	slack.AwaitSockets(2)
	return d
}

// timed sends a command down the socket, and returns its answer and how long that took to come.
func (d desk) timed(user, channel int, line string) (string, time.Duration) {
	start := time.Now()
	x := d.Type(strconv.Itoa(user), strconv.Itoa(channel), line)
	<-x.Done()
	took := time.Since(start)
	text := x.Answer().Text
	says := func(part string) bool { return strings.Contains(text, part) }
	if says("Nothing was changed") || says("NOT recorded") || says("Already") || says("Nothing is recorded") {
		d.tb.Errorf("%s: %s", line, text)
	}
	return text, took
}

func median[T ~int64 | ~float64](values []T) T {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// memory returns one of a process's sizes in bytes, or 0 once it has ended.
func memory(cmd *exec.Cmd, field string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	_, rest, _ := strings.Cut(string(status), field+":")
	var kibibytes float64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024
}

func timeOf(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}
