package teams

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// The attachments by which files come and go, in a one-to-one chat.
const (
	fileForBot   = "application/vnd.microsoft.teams.file.download.info"
	fileOffer    = "application/vnd.microsoft.teams.card.file.consent"
	fileUploaded = "application/vnd.microsoft.teams.card.file.info"
)

const askAgain = "Ask for it again, or ask whoever runs the bot to use dispatchbot export."

func (a *Adapter) howToImport() string {
	if a.cloud.fileless {
		return "no file can reach me in this cloud, so ask whoever runs the bot to use dispatchbot import"
	}
	return "a file reaches me only in our one-to-one chat, so send it to me there"
}

func wantsFile(form message.Form) bool {
	return slices.ContainsFunc(form.Fields, func(f message.Field) bool { return f.File })
}

// withoutFiles offers an answer's file in the person's one-to-one chat, and says so. No form can ask for one.
func (a *Adapter) withoutFiles(ctx context.Context, to chat.Person, answer commands.Answer) commands.Answer {
	if answer.Form != nil && wantsFile(*answer.Form) {
		answer.Form = nil
		answer.Line(words.Capital(a.howToImport()) + ". With several incidents open, add inc: and the name of one.")
	}
	f := answer.File
	if f == nil {
		return answer
	}
	answer.File = nil
	if a.cloud.fileless {
		answer.Line("I cannot send " + f.Name + " in this cloud. Ask whoever runs the bot to use dispatchbot export.")
		return answer
	}
	if err := a.offer(ctx, to, *f); err != nil {
		a.bot.Log.Warn("a file could not be offered in Teams", "error", err)
		answer.Line("I could not send " + f.Name + ". " + askAgain)
	} else {
		answer.Line(f.Name + " waits in our one-to-one chat. Press Allow there, within a day.")
	}
	return answer
}

// held names the file that an offer is of.
type held struct {
	ID string `json:"held"`
}

func (a *Adapter) offer(ctx context.Context, to chat.Person, f message.File) error {
	id, err := a.bot.Engine.HoldFile(ctx, to, f)
	if err != nil {
		return err
	}
	content := struct {
		Description string `json:"description"`
		Size        int    `json:"sizeInBytes"`
		Accept      held   `json:"acceptContext"`
		Decline     held   `json:"declineContext"`
	}{"The file that you asked for. It will be saved in your OneDrive.", len(f.Data), held{id}, held{id}}
	return a.sayAlone(ctx, to, carrying(attachment{ContentType: fileOffer, Name: f.Name, Content: content}))
}

// consent is a person's answer to an offer.
type consent struct {
	Action     string
	Context    held
	UploadInfo struct{ Name, UploadURL, ContentURL, UniqueID, FileType string }
}

// takeConsent uploads a file that has been allowed.
func (x *exchange) takeConsent() {
	x.respond(response{})
	var c consent
	if bot.DecodeJSON(x.act.Value, &c) != nil || c.Action != "accept" {
		return
	}
	err := x.bot.Turn(x.act.From.person().ID, func(ctx context.Context) {
		person := x.person(ctx, x.act.place(), x.act.From)
		if err := x.upload(ctx, person, c); err != nil {
			x.bot.Log.Warn("a file could not be sent in Teams", "error", err)
			why := askAgain
			if r, refused := refusal.As(err); refused {
				why = r.Reason
			}
			_ = x.tell(ctx, person, message.Say("I could not send that file.", why)) // the log has it too
		}
	})
	if err != nil {
		x.bot.Log.Warn("a file was allowed, and not sent", "error", err)
	}
}

func (x *exchange) upload(ctx context.Context, to chat.Person, c consent) error {
	data, err := x.bot.Engine.HeldFile(ctx, to, c.Context.ID)
	if err != nil {
		return err
	}
	if _, err := x.transfer(ctx, c.UploadInfo.UploadURL, data); err != nil {
		return err
	}
	info := c.UploadInfo
	content := map[string]string{"uniqueId": info.UniqueID, "fileType": info.FileType}
	uploaded := attachment{ContentType: fileUploaded, Name: info.Name, ContentURL: info.ContentURL, Content: content}
	return x.sayIn(ctx, x.act.place(), carrying(uploaded))
}

func (a *Adapter) download(ctx context.Context, name, address string) (*message.File, error) {
	data, err := a.transfer(ctx, address, nil)
	switch {
	case err != nil:
		a.bot.Log.Warn("a file could not be fetched from Teams", "error", err)
		return nil, errors.New("the file could not be fetched from your OneDrive; send it again")
	case len(data) > message.MaxFile:
		return nil, message.ErrFileTooLarge
	}
	return &message.File{Name: name, Data: data}, nil
}

// transfer puts a file in someone's OneDrive or, given none, gets one. The address is its own key, and needs no token.
func (a *Adapter) transfer(ctx context.Context, address string, data []byte) ([]byte, error) {
	address, err := a.cloud.reach(address, isOneDrive)
	if err != nil {
		return nil, err
	}
	method := http.MethodGet
	if data != nil {
		method = http.MethodPut
	}
	out, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(data))
	if err != nil {
		return nil, errForeign
	}
	if data != nil {
		out.Header.Set("Content-Range", fmt.Sprintf("bytes 0-%d/%d", len(data)-1, len(data)))
	}
	client := http.Client{Timeout: 2 * time.Minute, CheckRedirect: func(next *http.Request, _ []*http.Request) error {
		if reached, _ := a.cloud.reach(next.URL.String(), isOneDrive); reached != next.URL.String() {
			return errForeign
		}
		return nil
	}}
	response, err := client.Do(out)
	if err != nil {
		return nil, errors.Unwrap(err) // without the address
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode >= http.StatusMultipleChoices {
		return nil, errors.New("OneDrive answered " + response.Status)
	}
	return io.ReadAll(io.LimitReader(response.Body, message.MaxFile+1))
}
