package message

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"dispatchbot/internal/refusal"
)

// MaxFile is the most bytes that a file may have, once unpacked.
const MaxFile = 50 << 20

// ErrFileTooLarge refuses a file past MaxFile.
var ErrFileTooLarge = refusal.New("The file is over the limit of 50 MB, unpacked. Split it into several")

// File is a document that comes in or goes out.
type File struct {
	Name    string
	Data    []byte
	Private bool // only for the person who asked
}

// ReadFile reads a file from disk, and refuses one that cannot be read or is too large.
func ReadFile(path string) (File, error) {
	in, err := os.Open(path)
	var data []byte
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(in, MaxFile+1))
		err = errors.Join(err, in.Close())
	}
	switch {
	case err != nil:
		return File{}, refusal.New("The file cannot be read: %v.", err)
	case len(data) > MaxFile:
		return File{}, ErrFileTooLarge
	}
	return File{Name: filepath.Base(path), Data: data}, nil
}
