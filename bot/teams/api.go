package teams

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"dispatchbot/bot"
	"dispatchbot/internal/words"
)

// service is one of the two that we hold a token for. That token goes to its host alone.
type service struct {
	host   string
	tokens oauth2.TokenSource
}

func (a *Adapter) newService(host, audience string) service {
	credentials := clientcredentials.Config{
		ClientID:     a.settings.AppID,
		ClientSecret: a.settings.AppSecret,
		TokenURL:     a.cloud.origin(a.cloud.login) + "/" + a.settings.TenantID + "/oauth2/v2.0/token",
		Scopes:       []string{audience + "/.default"},
		AuthStyle:    oauth2.AuthStyleInParams,
	}
	ctx := context.WithValue(context.Background(), oauth2.HTTPClient, a.client)
	return service{host: host, tokens: credentials.TokenSource(ctx)}
}

var errRefusedSecret = errors.New("TEAMS_APP_ID, TEAMS_APP_SECRET or TEAMS_TENANT_ID was refused")

// token returns the service's token, which is fetched only when it nears its end.
func (s service) token() (string, error) {
	token, err := s.tokens.Token()
	if err == nil {
		return token.AccessToken, nil
	}
	failure, ok := errors.AsType[*oauth2.RetrieveError](err)
	if !ok {
		return "", err
	}
	if status := failure.Response.StatusCode; status != http.StatusBadRequest && status != http.StatusUnauthorized {
		return "", errors.New("the sign-in service answered " + failure.Response.Status)
	}
	why, _, _ := strings.Cut(failure.ErrorDescription, " Trace ID")
	return "", fmt.Errorf("%w (%s)", errRefusedSecret, words.OneLine(cmp.Or(why, failure.ErrorCode)))
}

// request is a call to a service. Its body and its result, either of which may be nil, are JSON.
type request struct {
	method, address string
	body, result    any
}

// largestResult is far more than a page of Graph's messages with their replies.
const largestResult = 64 << 20

func (a *Adapter) call(ctx context.Context, s service, r request) error {
	address, err := a.cloud.reach(r.address, only(s.host))
	if err != nil {
		return err
	}
	token, err := s.token()
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if r.body != nil {
		encoder := json.NewEncoder(&body)
		encoder.SetEscapeHTML(false) // which would count against a card's size
		if err := encoder.Encode(r.body); err != nil {
			return err
		}
	}
	out, err := http.NewRequestWithContext(ctx, r.method, address, &body)
	if err != nil {
		return err
	}
	out.Header.Set("Authorization", "Bearer "+token)
	out.Header.Set("Content-Type", "application/json; charset=UTF-8")
	return a.do(out, r.result)
}

// do makes a call, and reads its result or its failure.
func (a *Adapter) do(out *http.Request, result any) error {
	response, err := a.client.Do(out)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(io.LimitReader(response.Body, largestResult))
	switch {
	case response.StatusCode >= http.StatusMultipleChoices:
		return failureOf(response, data)
	case err != nil || result == nil || len(data) == 0:
		return err
	}
	return bot.DecodeJSON(data, result)
}

// failureOf says what a failed call means. One that may have worked all the same is a plain error.
func failureOf(response *http.Response, body []byte) error {
	var said struct {
		Error   struct{ Code string }
		Message string // which for one refusal is itself JSON
	}
	_ = bot.DecodeJSON(body, &said) // a proxy's page has no code
	if strings.Contains(said.Message, "MessageWritesBlocked") {
		said.Error.Code = "MessageWritesBlocked"
	}
	failure := &bot.CallError{Cause: cmp.Or(said.Error.Code, response.Status)}
	switch response.StatusCode {
	case http.StatusTooManyRequests, http.StatusPreconditionFailed:
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		failure.Kind = bot.RateLimited
		failure.Wait = time.Duration(max(seconds, 1)) * time.Second
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge:
		failure.Kind = bot.ContentRejected
	case http.StatusUnauthorized, http.StatusForbidden:
		failure.Kind = bot.ChannelUnusable
	case http.StatusNotFound:
		failure.Kind = bot.MessageGone
		if said.Error.Code == noConversation {
			failure.Kind = bot.ChannelUnusable
		}
	default:
		return errors.New("Teams answered " + failure.Cause)
	}
	return failure
}

const noConversation = "ConversationNotFound"

// route returns the address of one of the connector's routes, with its ids escaped.
func (a *Adapter) route(format string, ids ...string) string {
	base := "https://" + a.cloud.connector + "/teams/"
	if given := a.serviceURL.Load(); given != nil {
		base = *given
	}
	return strings.TrimSuffix(base, "/") + "/v3/" + escaped(format, ids...)
}

func escaped(format string, ids ...string) string {
	for _, id := range ids {
		format = strings.Replace(format, "{}", strings.ReplaceAll(url.QueryEscape(id), "+", "%20"), 1)
	}
	return format
}

func (a *Adapter) get(ctx context.Context, s service, address string, result any) error {
	return a.call(ctx, s, request{method: http.MethodGet, address: address, result: result})
}
