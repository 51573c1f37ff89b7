package board

import (
	"context"
	"errors"
	"net/http"

	"dispatchbot/commands"
	"dispatchbot/commands/report"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// largestAnswer is far more than any form on the page sends.
const largestAnswer = 64 << 10

// listPage is a mailed list, with what became of the answer that has just been sent, if one has.
type listPage struct {
	report.MailedList
	Said    []string
	Refused bool
	Typed   string // which was not recorded
}

// serveList shows a mailed list. Only a POST records anything, since mail scanners open links.
func (s server) serveList(w http.ResponseWriter, r *http.Request) {
	var p listPage
	var err error
	token := r.PathValue("token")
	if r.Method == http.MethodPost {
		r.Body = http.MaxBytesReader(w, r.Body, largestAnswer)
		said, readable := readAnswer(r)
		if !readable {
			const advice = "That answer cannot be read, and was not recorded. Go back, and try again."
			http.Error(w, advice, http.StatusBadRequest)
			return
		}
		p, err = s.takeAnswer(r.Context(), token, said)
	}
	if err == nil {
		p.MailedList, err = s.bot.Engine.MailedList(r.Context(), token)
	}
	switch {
	case errors.Is(err, commands.ErrBadLink), errors.Is(err, storage.ErrNotFound):
		const advice = "This link no longer works. Use the one in the latest list, or phone expanded dispatch."
		http.Error(w, advice, http.StatusForbidden)
		return
	case err != nil:
		const advice = "The record cannot be reached. Try again in a moment, or phone expanded dispatch."
		http.Error(w, advice, http.StatusServiceUnavailable)
	default:
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		err = s.pages.ExecuteTemplate(w, "list", p)
	}
	if err != nil && r.Context().Err() == nil {
		s.bot.Log.Warn("a mailed list could not be served", "error", err)
	}
}

// readAnswer reads a form. It must say what was pressed, so that an empty POST records nothing.
func readAnswer(r *http.Request) (said commands.ListAnswer, readable bool) {
	if r.ParseForm() != nil {
		return said, false
	}
	pressed := r.PostForm.Get("answer")
	if pressed == "acknowledge" {
		return said, true
	}
	said = commands.ListAnswer{Verdict: order.Verdict(pressed), Instead: words.Storable(r.PostForm.Get("instead"))}
	for _, typed := range r.PostForm["request"] {
		n, err := order.ParseNumber(typed)
		if err != nil {
			return said, false
		}
		said.Requests = append(said.Requests, n)
	}
	return said, pressed != ""
}

func (s server) takeAnswer(ctx context.Context, token string, said commands.ListAnswer) (listPage, error) {
	answer, err := s.bot.Engine.AnswerList(ctx, token, said)
	if answer.Outcome == commands.Done {
		return listPage{Said: answer.Lines}, err
	}
	return listPage{Said: []string{answer.Reason}, Refused: true, Typed: said.Instead}, err
}
