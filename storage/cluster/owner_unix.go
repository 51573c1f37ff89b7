//go:build unix

package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// owner is the user that the server runs as: ourselves or, since PostgreSQL
// will not run as root, an unprivileged one.
type owner struct {
	name  string
	other *syscall.Credential
}

func serverOwner() (owner, error) {
	if os.Geteuid() != 0 {
		return owner{}, nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		if u, err := user.Lookup(name); err == nil {
			uid, _ := strconv.ParseUint(u.Uid, 10, 32)
			gid, _ := strconv.ParseUint(u.Gid, 10, 32)
			return owner{name, &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}, nil
		}
	}
	return owner{}, errors.New("PostgreSQL will not run as root, and there is no user postgres or nobody to run it as: run dispatchbot as an ordinary user")
}

func (o owner) command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: o.other, Setpgid: true}                                     // Ctrl-C is for us to handle
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "LD_LIBRARY_PATH=" + os.Getenv("LD_LIBRARY_PATH"), "LC_ALL=C"} // and no tokens
	return cmd
}

func (o owner) chown(path string) error {
	if o.other == nil {
		return nil
	}
	return os.Lchown(path, int(o.other.Uid), int(o.other.Gid))
}

func (o owner) mkdir(path string) error {
	if err := os.Mkdir(path, 0o700); err != nil {
		return err
	}
	return o.chown(path)
}

func (o owner) tempDir() string {
	if o.blocked(os.TempDir()) != "" {
		return "/tmp"
	}
	return os.TempDir()
}

// blocked returns the nearest folder, of dir and those above it, that the owner cannot pass through.
func (o owner) blocked(dir string) string {
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	for ; o.other != nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		info, err := os.Stat(dir)
		if err != nil {
			continue
		}
		search := fs.FileMode(0o001)
		if stat, ok := info.Sys().(*syscall.Stat_t); ok && stat.Uid == o.other.Uid {
			search = 0o100
		} else if ok && stat.Gid == o.other.Gid {
			search = 0o010
		}
		if info.Mode()&search == 0 {
			return dir
		}
	}
	return ""
}

// prepare makes a data folder that the owner can pass through.
func (o owner) prepare(dir string) error {
	mode := fs.FileMode(0o700)
	if o.other != nil {
		mode = 0o711
	}
	blocked := o.blocked(filepath.Dir(dir))
	if blocked == "" {
		if err := os.MkdirAll(dir, mode); err != nil {
			return fmt.Errorf("make the data folder: %w", err)
		}
		blocked = o.blocked(dir)
	}
	if blocked == "" {
		return nil
	}
	// Opening up the folder itself exposes nothing, unless it is a home with other things in it.
	if home, _ := os.UserHomeDir(); dir != home && o.blocked(filepath.Dir(dir)) == "" {
		return os.Chmod(dir, mode)
	}
	return fmt.Errorf("PostgreSQL will not run as root, so it runs as the user %s, who cannot reach %s through %s: "+
		"choose another --data, such as /var/lib/dispatchbot, or run chmod o+x %[3]s", o.name, dir, blocked)
}

// address is where the server listens: a socket in a folder that only its owner can enter.
type address struct {
	host, port string
	outside    bool
}

func addressOf(data, password string) address {
	// A socket's path holds about 100 bytes, and the setting that names it is a list.
	if len(data) < 80 && !strings.ContainsAny(data, `,'"\`) {
		return address{host: data, port: "5432"}
	}
	sum := sha256.Sum256([]byte(data + password))
	return address{host: fmt.Sprintf("/tmp/dispatchbot-%x", sum[:10]), port: "5432", outside: true}
}

func (a address) prepare(o owner) (settings string, err error) {
	if a.outside {
		if err = o.mkdir(a.host); errors.Is(err, fs.ErrExist) {
			err = o.owns(a.host) // and not another user, who would then hear our password
		}
		if err != nil {
			return "", err
		}
	}
	return "listen_addresses = ''\nunix_socket_permissions = 0700\nunix_socket_directories = '\"" + a.host + "\"'\n", nil
}

func (o owner) owns(dir string) error {
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	uid := int64(os.Geteuid())
	if o.other != nil {
		uid = int64(o.other.Uid)
	}
	if stat, ok := info.Sys().(*syscall.Stat_t); !ok || !info.IsDir() || int64(stat.Uid) != uid {
		return fmt.Errorf("%s, the folder for PostgreSQL's socket, belongs to someone else: remove it", dir)
	}
	return nil
}

func (a address) remove() error {
	if !a.outside {
		return nil
	}
	return os.RemoveAll(a.host)
}
