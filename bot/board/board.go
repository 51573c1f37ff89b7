// Package board serves the wall board: a live, read-only page of what is at
// risk, pending and on its way. It also serves the page where a mailed list is answered.
//
// A page is rendered here, whole, and again on each change; a small script puts
// each new rendering in place, and raises the alarm when they stop coming.
package board

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"html/template"
	"net/http"
	"strings"
	"time"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/commands/report"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

//go:embed assets *.html
var files embed.FS

const (
	pollEvery = 250 * time.Millisecond
	beatEvery = 3 * time.Second // the script gives up after ten with no word

	policy = "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self'; " +
		"base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

type server struct {
	bot   *bot.Bot
	pages *template.Template
}

// Route adds the board's pages.
func Route(mux *http.ServeMux, b *bot.Bot) {
	functions := template.FuncMap{
		"capital": words.Capital,
		"join":    strings.Join,
		"item":    func(p page, i report.BoardItem) item { return item{i, p} },
	}
	s := server{b, template.Must(template.New("").Funcs(functions).ParseFS(files, "*.html"))}
	for pattern, handler := range map[string]http.HandlerFunc{
		"GET /board/assets/":       http.StripPrefix("/board/", http.FileServerFS(files)).ServeHTTP,
		"GET /board/{token}":       s.serve,
		"GET /board/list/{token}":  s.serveList,
		"POST /board/list/{token}": s.serveList,
		"GET /board/{$}":           s.serve,
		"GET /{$}":                 s.serve,
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			h := w.Header()
			h.Set("Content-Security-Policy", policy)
			h.Set("Referrer-Policy", "no-referrer") // the address is the key
			h.Set("Cache-Control", "no-store")
			h.Set("X-Content-Type-Options", "nosniff")
			handler(w, r)
		})
	}
}

func (s server) load(ctx context.Context, r *http.Request) (page, error) {
	token := r.PathValue("token")
	query := r.URL.Query()
	incident := logbook.Chain(words.Storable(query.Get("incident")))
	if number := query.Get("request"); number != "" {
		request, err := s.bot.Engine.BoardRequest(ctx, token, incident, number)
		return page{Incident: incident, Request: &request}, err
	}
	board, err := s.bot.Engine.Board(ctx, token, incident)
	return page{Incident: incident, Board: board, Whole: query.Get("view") == "all"}, err
}

func (s server) serve(w http.ResponseWriter, r *http.Request) {
	p, err := s.load(r.Context(), r)
	format := r.URL.Query().Get("format")
	switch {
	case errors.Is(err, commands.ErrBadLink):
		const advice = "This link has expired or been revoked. For a new one, type /dispatch board in chat."
		http.Error(w, advice, http.StatusForbidden)
		return
	case errors.Is(err, storage.ErrNotFound):
		http.Error(w, "There is no such incident or request.", http.StatusNotFound)
		return
	case err != nil:
		http.Error(w, "The database cannot be reached. Try again in a moment.", http.StatusServiceUnavailable)
	case format == "events":
		s.stream(w, r)
	case format == "json" || strings.HasPrefix(r.Header.Get("Accept"), "application/json"):
		w.Header().Set("Content-Type", "application/json")
		if p.Request != nil {
			err = json.NewEncoder(w).Encode(p.Request)
		} else {
			err = json.NewEncoder(w).Encode(p.Board)
		}
	default:
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		err = s.pages.ExecuteTemplate(w, "page", p)
	}
	if err != nil && r.Context().Err() == nil {
		s.bot.Log.Warn("the board could not be served", "error", err)
	}
}
