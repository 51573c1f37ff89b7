package mail_test

import (
	"context"
	"fmt"
	"net"
	"regexp"
	"strings"
	"testing"

	"dispatchbot/bot"
	"dispatchbot/bot/mail"
	"dispatchbot/internal/message"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

const spul = "spul@example.org"

func adapterFor(t *testing.T, server *standin.MailServer, alter ...string) *mail.Adapter {
	env := server.Env()
	env["SMTP_URL"] = strings.NewReplacer(alter...).Replace(env["SMTP_URL"])
	a := mail.New(testkit.Config(t, env))
	a.Roots = server.Roots()
	return a
}

func letter(text string) bot.Letter {
	l := bot.Letter{ID: "1", Thread: "2", To: spul}
	l.Subject = text
	l.Message = message.Message{Title: text, Lines: []string{text}}
	l.Message.Add("rows", text, message.Rows(text))
	return l
}

func TestALetterGoesUnderEachKindOfSecurity(t *testing.T) {
	t.Parallel()
	for _, security := range []standin.Security{standin.StartTLS, standin.ImplicitTLS, standin.NoTLS} {
		server := standin.NewMailServer(t, security)
		a := adapterFor(t, server)
		if check := a.Examine(t.Context()); check.Problem != "" || len(server.Offered()) > 0 {
			t.Errorf("%s: the check found %q, and sent %d", security, check.Problem, len(server.Offered()))
		}
		testkit.Must(t, a.Send(t.Context(), letter("Muñoz")))
		testkit.Contains(t, server.Await(spul, "Muñoz").Plain, "Muñoz")
	}
}

func TestNothingGoesToAServerThatIsNotTheOneNamed(t *testing.T) {
	t.Parallel()
	for _, security := range []standin.Security{standin.StartTLS, standin.ImplicitTLS} {
		server := standin.NewMailServer(t, security)
		untrusted := adapterFor(t, server)
		untrusted.Roots = nil
		for _, a := range []*mail.Adapter{untrusted, adapterFor(t, server, "127.0.0.1", "localhost")} {
			testkit.Contains(t, a.Examine(t.Context()).Problem, "certificate", "use the host name")
			if err := a.Send(t.Context(), letter("x")); err == nil || len(server.Offered()) > 0 {
				t.Errorf("%s: it was sent, with error %v", security, err)
			}
		}
	}
}

func TestTLSIsRequiredBeyondLoopback(t *testing.T) {
	t.Parallel()
	server := standin.NewMailServer(t, standin.NoTLS)
	a := adapterFor(t, server, "127.0.0.1", "mail.example.org")
	a.Dial = func(ctx context.Context, network, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, network, "127.0.0.1:"+a.Server.Port())
	}
	testkit.Contains(t, a.Examine(t.Context()).Problem, "STARTTLS")
}

func TestOnlyAFinalRefusalOfALetterEndsItsTries(t *testing.T) {
	t.Parallel()
	server := standin.NewMailServer(t, standin.StartTLS)
	for _, c := range []struct {
		stage standin.Stage
		code  int
		want  bot.ErrorKind
	}{
		{standin.AtAddress, 450, bot.UnknownOutcome},
		{standin.AtAddress, 530, bot.UnknownOutcome},
		{standin.AtAddress, 550, bot.ChannelUnusable},
		{standin.AtContent, 451, bot.UnknownOutcome},
		{standin.AtContent, 552, bot.ContentRejected},
	} {
		server.Refuse(func(stage standin.Stage, _ standin.Letter) int {
			if stage != c.stage {
				return 0
			}
			return c.code
		})
		err := adapterFor(t, server).Send(t.Context(), letter("x"))
		want := fmt.Sprintf(`^the mail server says %d .*not at %s\W*$`, c.code, c.stage)
		if bot.KindOf(err) != c.want || !regexp.MustCompile(want).MatchString(fmt.Sprint(err)) {
			t.Errorf("%d at %s: %v, of kind %d", c.code, c.stage, err, bot.KindOf(err))
		}
	}
	err := adapterFor(t, server, "s3cret", "wrong").Send(t.Context(), letter("x"))
	testkit.Contains(t, fmt.Sprint(err), "535")
	testkit.Lacks(t, fmt.Sprint(err), "wrong")
	if bot.KindOf(err) != bot.UnknownOutcome {
		t.Errorf("a wrong password ended the letter: %v", err)
	}
}

func TestTypedTextStaysTextInEveryPart(t *testing.T) {
	t.Parallel()
	server := standin.NewMailServer(t, standin.StartTLS)
	const typed = "<b>x</b> =?utf-8?q?evil?=\r\nBcc: other@example.org\r\n.\r\nQUIT"
	testkit.Must(t, adapterFor(t, server).Send(t.Context(), letter(typed)))
	got := server.Await(spul, "")
	if want := "<b>x</b> = ?utf-8?q?evil?= Bcc: other@example.org . QUIT"; got.Subject != want {
		t.Errorf("the subject is %q, want %q", got.Subject, want)
	}
	testkit.Lacks(t, got.Header.Get("Bcc")+got.HTML, "<b>x", "\nother@")
	testkit.Contains(t, got.HTML, "&lt;b&gt;x&lt;/b&gt;", "QUIT")
	testkit.Contains(t, got.Plain, "<b>x</b>", "\n.\nQUIT")
}
