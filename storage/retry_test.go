package storage_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"net"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
	"dispatchbot/storage"
)

// relay returns another address for a database. It passes replies back, and leaves the rest to forward.
func relay(t *testing.T, database string, forward func(client, server net.Conn)) string {
	address, err := url.Parse(database)
	testkit.Must(t, err)
	query := address.Query()
	socket := filepath.Join(query.Get("host"), ".s.PGSQL."+query.Get("port"))
	listener, err := (&net.ListenConfig{}).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := (&net.Dialer{}).DialContext(t.Context(), "unix", socket)
			if err != nil {
				return
			}
			go func() {
				_, _ = io.Copy(client, server)
				_ = client.Close() // or a request to cancel would wait out its timeout for the hang-up
			}()
			go forward(client, server)
		}
	}()
	host, port, _ := net.SplitHostPort(listener.Addr().String())
	address.RawQuery = url.Values{"host": {host}, "port": {port}, "sslmode": {"disable"}}.Encode()
	return address.String()
}

// forwardUntilCut cuts a connection at the write that brings the countdown to zero.
// It closes the client before it forwards that write, so that no reply to it can arrive.
func forwardUntilCut(client, server net.Conn, countdown *atomic.Int32) {
	buffer := make([]byte, 1<<16)
	for {
		n, err := client.Read(buffer)
		writesLeft := countdown.Add(-1)
		if writesLeft == 0 || err != nil {
			_ = client.Close()
			_, _ = server.Write(buffer[:n])
			time.Sleep(50 * time.Millisecond) // so that the server acts on the last of it
			_ = server.Close()
			return
		}
		_, _ = server.Write(buffer[:n])
	}
}

// speaker returns the way to run a line, which must be done.
func speaker(t *testing.T, store *storage.Store) func(line string) {
	engine := commands.New(store, testkit.Config(t, nil), time.Now, testkit.Log(t))
	return func(line string) {
		answer := engine.Run(t.Context(), commands.Input{
			Receipt: line,
			Person:  chat.Operator,
			Role:    staff.EDSP,
			Line:    line,
		})
		if answer.Outcome != commands.Done {
			t.Errorf("%s: %s", line, answer)
		}
	}
}

func TestAnActionCutOffAtAnyPointIsRecordedOnce(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	var countdown atomic.Int32
	cutter := relay(t, database, func(client, server net.Conn) { forwardUntilCut(client, server, &countdown) })
	do := speaker(t, pgtest.Open(t, cutter, storage.Real))
	do("/incident open CA-MDF-412 Lava Butte code: P5")
	for n := int32(1); countdown.Load() <= 0; n++ { // until the action is over before the cut comes
		countdown.Store(n)
		do(fmt.Sprint("/log cut after write ", n))
		logged := pgtest.Count(t, database, `SELECT count(*) FROM entries WHERE action = 'log'`)
		if logged != int(n) {
			t.Fatalf("%d entries after %d actions", logged, n)
		}
	}
}

func TestACommitThatIsCutOffIsAnsweredTruly(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	var countdown atomic.Int32
	cutter := relay(t, database, func(client, server net.Conn) { forwardUntilCut(client, server, &countdown) })
	store := pgtest.Open(t, cutter, storage.Real)
	do := speaker(t, store)
	engine := commands.New(store, testkit.Config(t, nil), time.Now, testkit.Log(t))
	do(openLavaButte)
	do("/order new C crew needed: 1900")
	for _, c := range []struct {
		receipt, line string
		want          commands.Outcome
	}{
		{"", "/order C-1 note with no receipt", commands.Done},
		{"/order C-1 note delivered twice", "/order C-1 note delivered twice", commands.Repeated},
	} {
		do(cmp.Or(c.receipt, "/order C-1 note first")) // so that the next write is the commit
		countdown.Store(1)
		in := commands.Input{Receipt: c.receipt, Person: chat.Operator, Role: staff.EDSP, Line: c.line}
		if answer := engine.Run(t.Context(), in); answer.Outcome != c.want {
			t.Errorf("%s: %s", c.line, answer)
		}
		note := strings.TrimPrefix(c.line, "/order C-1 note ")
		if n := pgtest.Count(t, database, `SELECT count(*) FROM entries WHERE body ILIKE '%`+note+`%'`); n != 1 {
			t.Errorf("%q is in the log %d times", note, n)
		}
	}
}

func TestAUsualActionTakesOneRoundTrip(t *testing.T) {
	t.Parallel()
	var countdown atomic.Int32 // which only counts, since it starts below zero
	counter := relay(t, pgtest.URL(t), func(client, server net.Conn) { forwardUntilCut(client, server, &countdown) })
	do := speaker(t, pgtest.Open(t, counter, storage.Real))
	do(openLavaButte)
	do("/order new C crew needed: 1900")
	for _, form := range []string{"/order C-1 place CA-ONCC note: %d", "C-1 placed with OSCC note: %d"} {
		fewest := int32(math.MaxInt32) // a new connection prepares its statements, and an idle one is pinged
		for n := range 10 {
			before := countdown.Load()
			do(fmt.Sprintf(form, n))
			fewest = min(fewest, before-countdown.Load())
		}
		if fewest != 1 {
			t.Errorf("%s takes %d round trips", form, fewest)
		}
	}
}

// A commit that was given up for lost may still arrive. The next action knows its head, and must not read around it.
func TestACommitThatArrivesLateIsNotOverwritten(t *testing.T) {
	t.Parallel()
	const first, second = "/order new C Lassen needed: 1900", "/order new C Tahoe needed: 1900"
	database := pgtest.URL(t)
	var isHeld atomic.Bool
	held, arrive := make(chan struct{}), make(chan struct{})
	letArrive := sync.OnceFunc(func() { close(arrive) })
	address := relay(t, database, func(client, server net.Conn) {
		defer func() { _ = server.Close() }()
		buffer := make([]byte, 1<<16)
		for n, err := client.Read(buffer); err == nil; n, err = client.Read(buffer) {
			switch says := func(text string) bool { return bytes.Contains(buffer[:n], []byte(text)) }; {
			case says(first) && !isHeld.Swap(true):
				close(held)
				time.Sleep(300 * time.Millisecond) // for the second to start from its head
				_ = client.Close()
				<-arrive
				defer time.Sleep(time.Second) // so that the server acts on it
			case says(first): // its second attempt
				<-arrive
				time.Sleep(200 * time.Millisecond)
			case says("Asked for Tahoe"):
				letArrive()
				time.Sleep(100 * time.Millisecond)
			}
			_, _ = server.Write(buffer[:n])
		}
	})
	do := speaker(t, pgtest.Open(t, address, storage.Real))
	do(openLavaButte)
	do("/order new C Plumas needed: 1900")
	var people sync.WaitGroup
	people.Go(func() { do(first) })
	<-held
	people.Go(func() { do(second) })
	people.Wait()
	if n := pgtest.Count(t, database, `SELECT count(DISTINCT state ->> 'description') FROM requests`); n != 3 {
		t.Errorf("three orders made %d requests", n)
	}
}
