package teams

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"dispatchbot/bot"
)

// largestActivity is several times the longest message, which comes both as text and as HTML.
const largestActivity = 1 << 20

// newServer returns a server for the one route. It faces the internet, so nothing about a connection is unbounded.
func (a *Adapter) newServer() *http.Server {
	mux := http.NewServeMux()
	warn := &rate.Sometimes{First: 3, Interval: time.Minute} // or a stranger could fill the log
	mux.HandleFunc("POST /api/messages", func(w http.ResponseWriter, r *http.Request) {
		act, err := a.admit(w, r)
		if err == nil {
			a.serve(w, act)
			return
		}
		warn.Do(func() { a.bot.Log.Warn("a request to the Teams listener was refused", "because", err) })
		w.Header().Set("Connection", "close")
		http.Error(w, http.StatusText(statusOf(err)), statusOf(err))
	})
	return &http.Server{
		Handler:           mux,
		MaxHeaderBytes:    16 << 10,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       15 * time.Second,
		WriteTimeout:      15*time.Second + a.lastMoment(),
		IdleTimeout:       time.Minute,
		ErrorLog:          slog.NewLogLogger(a.bot.Log.Handler(), slog.LevelDebug),
	}
}

var errUnreadable = errors.New("its body is not an activity")

// admit returns a request's activity if it passes every check. It reads no body until the token has passed.
func (a *Adapter) admit(w http.ResponseWriter, r *http.Request) (activity, error) {
	var act activity
	serviceURL, err := a.checkToken(r.Context(), r.Header.Get("Authorization"))
	if err != nil {
		return act, err
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, largestActivity))
	if err == nil {
		err = bot.DecodeJSON(body, &act)
	}
	if err != nil {
		return act, fmt.Errorf("%w: %w", errUnreadable, err)
	}
	if err := a.checkActivity(act, serviceURL); err != nil {
		return act, err
	}
	if _, err := a.cloud.reach(serviceURL, only(a.cloud.connector)); err != nil {
		a.bot.Log.Warn("Teams names a service outside our cloud: check TEAMS_CLOUD", "unused", serviceURL)
	} else {
		a.serviceURL.Store(&serviceURL)
	}
	return act, nil
}

func statusOf(refused error) int {
	if _, isLarge := errors.AsType[*http.MaxBytesError](refused); isLarge {
		return http.StatusRequestEntityTooLarge
	}
	switch {
	case errors.Is(refused, errNoKeys):
		return http.StatusServiceUnavailable
	case errors.Is(refused, errUnreadable):
		return http.StatusBadRequest
	case errors.Is(refused, errOtherTenant):
		return http.StatusForbidden
	}
	return http.StatusUnauthorized
}

// lastMoment is how long an activity can wait for its response. Teams gives up on some after five seconds.
func (a *Adapter) lastMoment() time.Duration { return 2 * a.bot.Timing.Patience }

// serve hands an activity on, and responds as soon as there is something to say.
func (a *Adapter) serve(w http.ResponseWriter, act activity) {
	p := &pending{given: make(chan response, 1)}
	timer := time.AfterFunc(a.lastMoment(), func() { p.respond(briefly(act, working)) })
	defer timer.Stop()
	a.dispatch(act, p)
	r := <-p.given
	if r.body == nil {
		w.WriteHeader(cmp.Or(r.status, http.StatusOK))
		return
	}
	w.Header().Set("Content-Type", "application/json; charset=UTF-8")
	if err := json.NewEncoder(w).Encode(r.body); err != nil {
		a.bot.Log.Warn("a response did not reach Teams", "error", err)
	}
}

func (a *Adapter) dispatch(act activity, p *pending) {
	defer a.bot.Recover()
	a.meet(act.From)
	isMessage := act.Type == "message"
	isChange := act.Type == "messageUpdate" || act.Type == "messageDelete"
	isPrivate := act.Recipient.IsTargeted || act.place().isPersonal()
	x := &exchange{Adapter: a, act: act, pending: p}
	switch {
	case act.Type == "invoke":
		x.invoke()
	case isMessage && act.Text == "" && len(act.Value) > 0: // as an older client sends a press
		x.press(act.Value)
	case isMessage && isPrivate:
		x.command()
	case act.Type == "messageUpdate" && isPrivate && !act.byBot() && !act.isRestoration():
		x.declineEdit()
	case isMessage && !act.byBot(), isChange && !isPrivate && (!act.byBot() || act.Type == "messageDelete"):
		a.receive(act, p)
	default:
		p.respond(response{})
	}
}

// response is what an activity's request is answered with. The zero response is a bare 200.
type response struct {
	status int
	body   any
}

// pending is a request that can be responded to once.
type pending struct {
	once  sync.Once
	given chan response
}

// respond reports whether the response was the first, and so is the one that Teams gets.
func (p *pending) respond(r response) (first bool) {
	p.once.Do(func() {
		first = true
		p.given <- r
	})
	return first
}
