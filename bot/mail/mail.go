// Package mail sends posts as letters, over SMTP. It is a platform that only sends.
package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"dispatchbot/bot"
	"dispatchbot/config"
	"dispatchbot/internal/words"
)

// patience bounds one whole conversation with the server. Two fit in a job's time.
const patience = 12 * time.Second

// Adapter is a mail server, and whom letters come from.
type Adapter struct {
	config.Mail
	Roots *x509.CertPool // that the server's certificate must lead to; nil for the system's
	Dial  func(ctx context.Context, network, address string) (net.Conn, error)
}

// Configured reports whether the settings name a mail server.
func Configured(cfg config.Config) bool { return cfg.Mail.Server != nil }

// New returns an adapter. It makes a connection for each letter.
func New(cfg config.Config) *Adapter {
	return &Adapter{Mail: cfg.Mail, Dial: new(net.Dialer).DialContext}
}

// Send implements bot.Mailer.
func (a *Adapter) Send(ctx context.Context, l bot.Letter) error {
	m, err := a.compose(l)
	if err != nil {
		return &bot.CallError{Kind: bot.ContentRejected, Cause: err.Error()}
	}
	err = a.converse(ctx, func(client *gomail.Client, session *smtp.Client) error {
		return client.SendWithSMTPClient(session, m)
	})
	if m.IsDelivered() { // whatever went wrong in saying goodbye
		return nil
	}
	return explain(err)
}

// converse connects, secures the connection and signs in, and then has a talk with the server.
func (a *Adapter) converse(ctx context.Context, talk func(*gomail.Client, *smtp.Client) error) error {
	ctx, hangUp := context.WithTimeout(ctx, patience)
	defer hangUp()
	client, err := gomail.NewClient(a.Server.Hostname(), a.options(ctx)...)
	if err != nil {
		return err
	}
	session, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return fmt.Errorf("the mail server at %s cannot be used: %w", a.Server.Host, err)
	}
	return cmp.Or(talk(client, session), client.CloseWithSMTPClient(session))
}

// options say how to reach the server, on a connection that is closed when a conversation ends.
func (a *Adapter) options(conversation context.Context) []gomail.Option {
	secure := &tls.Config{ServerName: a.Server.Hostname(), RootCAs: a.Roots, MinVersion: tls.VersionTLS12}
	policy := gomail.TLSMandatory
	port := 587
	switch {
	case a.Server.Scheme == "smtps":
		policy = gomail.NoTLS // which is to say no STARTTLS
		port = 465
	case isLoopback(a.Server):
		policy = gomail.TLSOpportunistic
	}
	if given, err := strconv.Atoi(a.Server.Port()); err == nil {
		port = given
	}
	options := []gomail.Option{
		gomail.WithPort(port),
		gomail.WithTLSPolicy(policy),
		gomail.WithTLSConfig(secure),
		gomail.WithoutNoop(),
		gomail.WithDialContextFunc(func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := a.Dial(ctx, network, address)
			if err != nil {
				return nil, err
			}
			// The library leaves it open after a failure, and heeds no context once it is made.
			context.AfterFunc(conversation, func() { _ = conn.Close() })
			if a.Server.Scheme == "smtps" {
				return tls.Client(conn, secure), nil
			}
			return conn, nil
		}),
	}
	if user := a.Server.User; user != nil {
		password, _ := user.Password()
		options = append(options, gomail.WithUsername(user.Username()), gomail.WithPassword(password),
			gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin, gomail.SMTPAuthCramMD5))
	}
	return options
}

func isLoopback(server *url.URL) bool {
	return server.Hostname() == "localhost" || net.ParseIP(server.Hostname()).IsLoopback()
}

// serverReply finds the server's own words in the library's account of a failure.
var serverReply = regexp.MustCompile(`(?s)\b[45]\d\d .*?(, affected|$)`)

// needsSignIn is the reply of a server that would take the address from someone who had signed in.
const needsSignIn = 530

// explain tells a refusal of one letter from a failure that may pass, or that the operator can mend.
func explain(err error) error {
	failure, ok := errors.AsType[*gomail.SendError](err)
	if !ok || failure.ErrorCode() == 0 {
		return err
	}
	reply := serverReply.FindString(failure.Error())
	cause := "the mail server says " + words.Clip(words.OneLine(strings.TrimSuffix(reply, ", affected")), 200)
	switch {
	case failure.IsTemp() || failure.ErrorCode() == needsSignIn || failure.Reason == gomail.ErrSMTPMailFrom:
		return errors.New(cause)
	case failure.Reason == gomail.ErrSMTPRcptTo:
		return &bot.CallError{Kind: bot.ChannelUnusable, Cause: cause}
	}
	return &bot.CallError{Kind: bot.ContentRejected, Cause: cause}
}
