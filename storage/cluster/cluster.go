// Package cluster runs a private PostgreSQL in the bot's data folder.
//
// Several processes can use one cluster. Each holds a shared lock on a file
// while it does, and the one that finds itself the last to leave stops the
// server. The system drops a killed process's lock, so nothing goes stale: the
// next process attaches to the server that was left running, or starts it.
package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/jackc/pgx/v5/pgconn"
)

// Options say where a cluster lives and how it runs.
type Options struct {
	Dir        string   // empty for a throwaway cluster, which is fast, not durable, and removed on Close
	Repository string   // a Maven mirror for the binaries, if they must be fetched
	Search     []string // folders of binaries to choose from, in place of the usual places
	Cache      string   // where fetched binaries are kept, in place of the user's cache folder
}

// Cluster is a running server.
type Cluster struct {
	dir       string
	throwaway bool
	bin       string
	owner     owner
	password  string
	address   address
	users     *flock.Flock
}

const superuser = "dispatchbot"

// Open starts the cluster, creating it if need be, or attaches to it if it is running.
func Open(ctx context.Context, o Options) (_ *Cluster, err error) {
	c := &Cluster{dir: o.Dir, throwaway: o.Dir == ""}
	if c.owner, err = serverOwner(); err != nil {
		return nil, err
	}
	if c.throwaway {
		if c.dir, err = os.MkdirTemp(c.owner.tempDir(), "dispatchbot-"); err != nil {
			return nil, err
		}
		defer func() {
			if err != nil {
				err = errors.Join(err, os.RemoveAll(c.dir))
			}
		}()
	}
	if c.dir, err = filepath.Abs(c.dir); err != nil {
		return nil, err
	}
	if err := c.owner.prepare(c.dir); err != nil {
		return nil, err
	}
	err = c.exclusively(func() error {
		if err := c.create(ctx, o); err != nil {
			return err
		}
		if err := c.start(ctx); err != nil {
			return err
		}
		c.users = flock.New(filepath.Join(c.dir, "users.lock"))
		return c.users.RLock()
	})
	return c, err
}

// Exists reports whether a data folder holds a cluster.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "postgres", "PG_VERSION"))
	return !errors.Is(err, fs.ErrNotExist)
}

// URL returns the connection string of one of the cluster's databases. "postgres" always exists.
func (c *Cluster) URL(database string) string {
	query := url.Values{"host": {c.address.host}, "port": {c.address.port}, "sslmode": {"disable"}}
	return (&url.URL{Scheme: "postgres", User: url.UserPassword(superuser, c.password), Path: "/" + database,
		RawQuery: strings.ReplaceAll(query.Encode(), "+", "%20")}).String()
}

// Program returns the path of one of the server's programs, such as pg_ctl.
func (c *Cluster) Program(name string) string { return program(c.bin, name) }

// Revive starts the server again if it has died.
func (c *Cluster) Revive(ctx context.Context) error {
	return c.exclusively(func() error { return c.start(ctx) })
}

// Stop ends the server in one of pg_ctl's modes, whoever else is using it.
func (c *Cluster) Stop(ctx context.Context, mode string) error {
	if c.run(ctx, "pg_ctl", "status", "-D", c.data()) != nil {
		return nil //nolint:nilerr // pg_ctl fails when the server is not running, which is what was asked for
	}
	return c.run(ctx, "pg_ctl", "stop", "-w", "-m", mode, "-D", c.data())
}

// Close leaves the cluster, and stops it if no other process is using it.
func (c *Cluster) Close() error {
	err := c.exclusively(func() error {
		if err := c.users.Unlock(); err != nil {
			return err
		}
		if last, err := c.users.TryLock(); err != nil || !last {
			return err
		}
		mode := "fast"
		if c.throwaway {
			mode = "immediate"
		}
		return errors.Join(c.Stop(context.Background(), mode), c.address.remove(), c.users.Unlock())
	})
	if c.throwaway {
		err = errors.Join(err, os.RemoveAll(c.dir))
	}
	return err
}

func (c *Cluster) data() string { return filepath.Join(c.dir, "postgres") }

// exclusively keeps other processes from starting or stopping the server meanwhile.
func (c *Cluster) exclusively(work func() error) error {
	lock := flock.New(filepath.Join(c.dir, "start.lock"))
	if err := lock.Lock(); err != nil {
		return fmt.Errorf("lock the data folder: %w", err)
	}
	return errors.Join(work(), lock.Unlock())
}

// create finds the binaries and, the first time, makes the cluster. It builds it
// beside its final place, so that a crash never leaves half of one there.
func (c *Cluster) create(ctx context.Context, o Options) error {
	version, err := os.ReadFile(filepath.Join(c.data(), "PG_VERSION"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("read the data folder: %w", err)
	}
	if c.bin, err = binaries(ctx, o, strings.TrimSpace(string(version))); err != nil {
		return err
	}
	if version == nil {
		if err := c.initialise(ctx); err != nil {
			return err
		}
	}
	password, err := os.ReadFile(filepath.Join(c.data(), "password"))
	if err != nil {
		return fmt.Errorf("read the cluster's password: %w", err)
	}
	c.password = string(password)
	c.address = addressOf(c.data(), c.password)
	return nil
}

func (c *Cluster) initialise(ctx context.Context) error {
	scratch := filepath.Join(c.dir, "postgres.new")
	if err := errors.Join(os.RemoveAll(scratch), c.owner.mkdir(scratch)); err != nil {
		return err
	}
	password, data := filepath.Join(scratch, "password"), filepath.Join(scratch, "data")
	if err := errors.Join(os.WriteFile(password, []byte(rand.Text()), 0o600), c.owner.chown(password)); err != nil {
		return err
	}
	args := []string{"-D", data, "-U", superuser, "--pwfile", password, "--auth", "scram-sha-256", "-E", "UTF8", "--locale", "C", "--data-checksums"}
	if c.throwaway {
		args = append(args, "--no-sync")
	}
	if err := c.run(ctx, "initdb", args...); err != nil {
		return err
	}
	if err := os.Rename(password, filepath.Join(data, "password")); err != nil {
		return err
	}
	return errors.Join(os.Rename(data, c.data()), os.Remove(scratch))
}

// start returns once the server answers. It keeps trying for a while, because a
// server that was killed has children that take a moment to notice.
func (c *Cluster) start(ctx context.Context) error {
	log := filepath.Join(c.data(), "server.log")
	var failure error
	for deadline := time.Now().Add(30 * time.Second); ; {
		if c.answers(ctx) {
			return nil
		}
		if time.Now().After(deadline) || ctx.Err() != nil {
			return fmt.Errorf("PostgreSQL did not start; its log is %s: %w", log, errors.Join(failure, ctx.Err()))
		}
		if err := c.configure(); err != nil {
			return err
		}
		if failure = c.run(ctx, "pg_ctl", "start", "-w", "-t", "600", "-D", c.data(), "-l", log); failure != nil {
			time.Sleep(250 * time.Millisecond)
		}
	}
}

func (c *Cluster) answers(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	conn, err := pgconn.Connect(ctx, c.URL("postgres"))
	return err == nil && conn.Close(ctx) == nil
}

// configure writes the settings that keep the server private and durable.
func (c *Cluster) configure() error {
	settings, err := c.address.prepare(c.owner)
	if err != nil {
		return err
	}
	// A failed statement is not logged, because it may hold an injury's details.
	settings += "port = " + c.address.port + "\njit = off\nlog_checkpoints = off\nlog_min_error_statement = panic\nlog_error_verbosity = terse\n"
	if c.throwaway {
		settings += "fsync = off\nfull_page_writes = off\nwal_level = minimal\nmax_wal_senders = 0\nmax_connections = 300\n"
	} else {
		settings += "fsync = on\nsynchronous_commit = on\n"
	}
	file := filepath.Join(c.data(), "postgresql.auto.conf")
	return errors.Join(os.WriteFile(file, []byte(settings), 0o600), c.owner.chown(file))
}

func (c *Cluster) run(ctx context.Context, name string, args ...string) error {
	// Output goes to a file: the server would inherit a pipe, and keep it open.
	out, err := os.CreateTemp(c.dir, "output-")
	if err != nil {
		return err
	}
	defer func() { _, _ = out.Close(), os.Remove(out.Name()) }()
	cmd := c.owner.command(context.WithoutCancel(ctx), c.Program(name), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.dir, out, out
	if err := cmd.Run(); err != nil {
		said, _ := os.ReadFile(out.Name())
		return fmt.Errorf("%s: %w: %s", name, err, strings.TrimSpace(string(said)))
	}
	return nil
}
