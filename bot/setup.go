package bot

import (
	"context"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/storage"
)

// Setup is what dispatchbot setup prints for a platform.
type Setup struct {
	Steps    string
	Manifest []byte        // for the operator to paste, if the platform takes one
	Package  *message.File // or to upload
}

// SetupOptions are what an operator can tell dispatchbot setup.
type SetupOptions struct {
	AppID string
	Site  string // the center's web page
}

// Examiner is a platform that dispatchbot doctor can check.
type Examiner interface {
	// Examine tries the platform's settings, and the channels and threads that open incidents have on it.
	Examine(ctx context.Context, channels []chat.Channel, threads []storage.Thread) []Check
}

// Check is one finding of dispatchbot doctor.
type Check struct {
	What    string
	Problem string // and how to mend it; empty if all is well
	Skipped bool   // the problem is only that it could not be tried yet
}

// Checked returns the finding for something that was tried.
func Checked(what string, err error, remedy string) Check {
	if err == nil {
		return Check{What: what}
	}
	return Check{What: what, Problem: err.Error() + ". To mend it: " + remedy}
}

// NotChecked returns the finding for something that could not be tried yet.
func NotChecked(what, why string) Check { return Check{What: what, Problem: why, Skipped: true} }
