package bot

import (
	"errors"
	"runtime"
	"sync"
	"time"

	"dispatchbot/internal/chat"
)

// The reasons why Turn does not take work.
var (
	ErrStopping = errors.New("the bot is restarting")
	ErrFlooded  = errors.New("too many of your commands are already waiting")
)

const laneLength = 2000

// lanes runs each person's work in order, one piece at a time.
type lanes struct {
	mu       sync.Mutex
	waiting  map[chat.PersonID][]func() // a key is present while its lane runs
	stopping bool
	running  sync.WaitGroup
}

func (l *lanes) add(person chat.PersonID, work func()) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	queue, running := l.waiting[person]
	switch {
	case l.stopping:
		return ErrStopping
	case len(queue) >= laneLength:
		return ErrFlooded
	case l.waiting == nil:
		l.waiting = map[chat.PersonID][]func(){}
	}
	l.waiting[person] = append(queue, work)
	if !running {
		l.running.Go(func() {
			growStack(false)
			for work := l.next(person); work != nil; work = l.next(person) {
				work()
			}
		})
	}
	return nil
}

func (l *lanes) next(person chat.PersonID) func() {
	l.mu.Lock()
	defer l.mu.Unlock()
	queue := l.waiting[person]
	if len(queue) == 0 {
		delete(l.waiting, person)
		return nil
	}
	l.waiting[person] = queue[1:]
	return queue[0]
}

// drain takes no more work, waits a while for what it has, and reports whether that has all finished.
func (l *lanes) drain(limit time.Duration) bool {
	l.mu.Lock()
	l.stopping = true
	l.mu.Unlock()
	done := make(chan struct{})
	go func() {
		l.running.Wait()
		close(done)
	}()
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return false
	}
}

// growStack gives a new goroutine the stack that a command needs, while there is nothing
// on it to move. Left to grow by itself, it is copied four times in the course of each one.
//
//go:noinline
func growStack(never bool) {
	if never { // so the room is in the frame, and yet is not cleared
		var room [48 << 10]byte
		runtime.KeepAlive(&room)
	}
}
