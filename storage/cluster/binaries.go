package cluster

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// OldestMajor is the oldest PostgreSQL that the bot works with.
const OldestMajor = 15

const fetchedVersion = "17.5.0"

var (
	usualPlaces = []string{
		"/usr/lib/postgresql/*/bin",
		"/usr/pgsql-*/bin",
		"/usr/local/pgsql/bin",
		"/opt/homebrew/opt/postgresql*/bin",
		"/usr/local/opt/postgresql*/bin",
		"/Applications/Postgres.app/Contents/Versions/*/bin",
		`C:\Program Files\PostgreSQL\*\bin`,
	}
	majorVersion = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)
)

// findBinaries returns the folder of a PostgreSQL that can run a cluster of the
// given major version or, for a new cluster, the newest installed.
func findBinaries(ctx context.Context, o Options, major string) (string, error) {
	fetched := filepath.Join(cmp.Or(o.Cache, cacheDir()), "postgres-"+fetchedVersion)
	if o.Search == nil {
		o.Search = installedDirs(ctx)
	}
	var best string
	var newest int
	for _, dir := range append(o.Search, filepath.Join(fetched, "bin")) {
		found := versionIn(ctx, dir)
		if strconv.Itoa(found) == major {
			return dir, nil
		}
		if found > newest {
			best = dir
			newest = found
		}
	}
	newCluster := major == ""
	if newCluster && newest >= OldestMajor {
		return best, nil
	}
	fetchable, _, _ := strings.Cut(fetchedVersion, ".")
	if !newCluster && major != fetchable {
		return "", fmt.Errorf(
			"the data folder holds a PostgreSQL %[1]s cluster, and no PostgreSQL %[1]s is installed. "+
				"Nothing was changed. Install it again; then, to upgrade, run dispatchbot backup FILE, "+
				"and dispatchbot restore FILE with a new --data folder",
			major)
	}
	if err := fetch(ctx, o, fetched); err != nil {
		if ctx.Err() != nil {
			return "", fmt.Errorf("stopped while fetching PostgreSQL: %w", ctx.Err())
		}
		wanted := cmp.Or(major, strconv.Itoa(OldestMajor)+" or later")
		return "", fmt.Errorf(
			"PostgreSQL %s is not installed, and could not be fetched (%w). "+
				"Install it (apt install postgresql, dnf install postgresql-server, or brew install postgresql), "+
				"or set DATABASE_URL",
			wanted, err)
	}
	return filepath.Join(fetched, "bin"), nil
}

func installedDirs(ctx context.Context) []string {
	var dirs []string
	if path, err := exec.LookPath("pg_ctl"); err == nil {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			dirs = append(dirs, filepath.Dir(resolved))
		}
	}
	if out, err := exec.CommandContext(ctx, "pg_config", "--bindir").Output(); err == nil {
		dirs = append(dirs, strings.TrimSpace(string(out)))
	}
	for _, pattern := range usualPlaces {
		matches, _ := filepath.Glob(pattern) // the patterns are well formed
		dirs = append(dirs, matches...)
	}
	return dirs
}

// versionIn returns the major version of the server in a folder, or 0.
func versionIn(ctx context.Context, dir string) int {
	for _, needed := range []string{"initdb", "postgres"} { // a client library may come with only the first
		if _, err := os.Stat(program(dir, needed)); err != nil {
			return 0
		}
	}
	out, _ := exec.CommandContext(ctx, program(dir, "pg_ctl"), "--version").Output()
	match := majorVersion.FindSubmatch(out)
	if match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}

func program(dir, name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(dir, name)
}

func cacheDir() string {
	if os.Geteuid() == 0 {
		return "/var/cache/dispatchbot" // the server's user cannot reach root's home
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "dispatchbot")
}
