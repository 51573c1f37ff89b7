package mail

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"dispatchbot/bot"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
)

// Examine checks the server, its certificate and the sign-in, and sends nothing.
func (a *Adapter) Examine(ctx context.Context) bot.Check {
	err := a.converse(ctx, func(_ *gomail.Client, session *smtp.Client) error {
		return session.Mail("<" + a.From.Address + ">")
	})
	remedy := "check SMTP_URL and DISPATCHBOT_MAIL_FROM"
	if _, isUntrusted := errors.AsType[*tls.CertificateVerificationError](err); isUntrusted {
		remedy = "use the host name that is on its certificate, and have this machine trust whoever signed it"
	}
	return bot.Checked("Mail server "+a.Server.Host+", as "+a.From.Address, err, remedy)
}

// SendTest mails an address a letter that says only that it is a test.
func (a *Adapter) SendTest(ctx context.Context, to incident.Address) bot.Check {
	l := bot.Letter{ID: rand.Text(), To: to, At: time.Now()}
	l.Subject = "A test from dispatchbot"
	l.Message = message.Say("Letters from expanded dispatch reach this address. There is nothing to do.")
	l.Message.Title = l.Subject
	return bot.Checked("The server took a test letter for "+string(to), a.Send(ctx, l), "check the address")
}
