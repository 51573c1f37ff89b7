package standin

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"io"
	"log"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net"
	"net/http/httptest"
	"net/mail"
	"net/textproto"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"dispatchbot/internal/list"
	"dispatchbot/internal/testkit"
)

// Security is how a mail server protects a connection.
type Security string

// The kinds of security.
const (
	StartTLS    Security = "starttls"
	ImplicitTLS Security = "smtps"
	NoTLS       Security = "none"
)

// The one account that a MailServer has. The password needs escaping in a URL.
const (
	mailUser     = "dispatch"
	mailPassword = "s3cret/p@ss"
)

// MailServer is an SMTP server on loopback, which takes letters only from someone who has signed in.
type MailServer struct {
	URL         string
	Certificate *x509.Certificate

	t       testing.TB
	mu      sync.Mutex
	refuse  func(Stage, Letter) int
	offered []Letter
	taken   []Letter
}

// Stage is a point at which a server can refuse a letter.
type Stage string

// The stages.
const (
	AtAddress Stage = "RCPT" // the letter has only its address
	AtContent Stage = "DATA"
)

// Letter is one that a MailServer has been offered, decoded.
type Letter struct {
	To          string
	Header      mail.Header
	Subject     string
	Plain, HTML string
	Files       map[string][]byte
}

// NewMailServer starts a server that stops with the test.
func NewMailServer(tb testing.TB, security Security) *MailServer {
	tb.Helper()
	web := httptest.NewTLSServer(nil) // for its certificate, which is good for 127.0.0.1
	secure := &tls.Config{Certificates: web.TLS.Certificates, MinVersion: tls.VersionTLS12}
	web.Close()
	s := &MailServer{t: tb, Certificate: web.Certificate()}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) {
		return &mailSession{server: s}, nil
	}))
	server.ErrorLog = log.New(io.Discard, "", 0)
	listener, err := (&net.ListenConfig{}).Listen(tb.Context(), "tcp", "127.0.0.1:0")
	testkit.Must(tb, err)
	address := url.URL{Scheme: "smtp", User: url.UserPassword(mailUser, mailPassword), Host: listener.Addr().String()}
	switch security {
	case StartTLS:
		server.TLSConfig = secure
	case ImplicitTLS:
		address.Scheme = "smtps"
		listener = tls.NewListener(listener, secure)
	case NoTLS:
		server.AllowInsecureAuth = true
	}
	s.URL = address.String()
	go func() { _ = server.Serve(listener) }()
	tb.Cleanup(func() { _ = server.Close() })
	return s
}

// Env returns the settings that lead to the server.
func (s *MailServer) Env() map[string]string {
	return map[string]string{"SMTP_URL": s.URL, "DISPATCHBOT_MAIL_FROM": "Expanded dispatch <dispatch@example.org>"}
}

// Roots returns a pool that trusts the server.
func (s *MailServer) Roots() *x509.CertPool {
	roots := x509.NewCertPool()
	roots.AddCert(s.Certificate)
	return roots
}

// Refuse has the server reply with the code that a function gives, unless that is 0.
func (s *MailServer) Refuse(code func(Stage, Letter) int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refuse = code
}

// Offered returns every letter whose content was sent, whether or not it was taken.
func (s *MailServer) Offered() []Letter {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.offered)
}

// Taken returns the letters for an address whose subjects hold some text.
func (s *MailServer) Taken(to, subject string) []Letter {
	s.mu.Lock()
	defer s.mu.Unlock()
	return list.Filter(s.taken, func(l Letter) bool { return l.To == to && strings.Contains(l.Subject, subject) })
}

// Await waits for such a letter.
func (s *MailServer) Await(to, subject string) Letter {
	s.t.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if taken := s.Taken(to, subject); len(taken) > 0 {
			return taken[0]
		}
	}
	s.t.Fatalf("no letter to %s about %q", to, subject)
	return Letter{}
}

func (s *MailServer) consider(stage Stage, l Letter) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if stage == AtContent {
		s.offered = append(s.offered, l)
	}
	if s.refuse != nil {
		if code := s.refuse(stage, l); code != 0 {
			return &smtp.SMTPError{Code: code, Message: "not at " + string(stage)}
		}
	}
	if stage == AtContent {
		s.taken = append(s.taken, l)
	}
	return nil
}

type mailSession struct {
	server   *MailServer
	signedIn bool
	to       string
}

func (*mailSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (m *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if m.signedIn = user == mailUser && password == mailPassword; !m.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (m *mailSession) Mail(string, *smtp.MailOptions) error {
	if !m.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (m *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	m.to = to
	return m.server.consider(AtAddress, Letter{To: to})
}

func (m *mailSession) Data(r io.Reader) error {
	raw, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	l := Letter{To: m.to, Header: raw.Header, Files: map[string][]byte{}}
	if l.Subject, err = new(mime.WordDecoder).DecodeHeader(raw.Header.Get("Subject")); err != nil {
		return err
	}
	if err := l.read(textproto.MIMEHeader(raw.Header), raw.Body); err != nil {
		return err
	}
	return m.server.consider(AtContent, l)
}

func (*mailSession) Reset() {}

func (*mailSession) Logout() error { return nil }

// read takes in one part of a letter, and any parts within it.
func (l *Letter) read(header textproto.MIMEHeader, body io.Reader) error {
	kind, parameters, err := mime.ParseMediaType(header.Get("Content-Type"))
	if err != nil {
		return err
	}
	if strings.HasPrefix(kind, "multipart/") {
		return l.readParts(multipart.NewReader(body, parameters["boundary"]))
	}
	switch header.Get("Content-Transfer-Encoding") {
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	}
	content, err := io.ReadAll(body)
	text := string(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")))
	switch kind {
	case "text/plain":
		l.Plain = text
	case "text/html":
		l.HTML = text
	default:
		l.Files[parameters["name"]] = content
	}
	return err
}

func (l *Letter) readParts(parts *multipart.Reader) error {
	for {
		part, err := parts.NextRawPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = l.read(part.Header, part)
		}
		if err != nil {
			return err
		}
	}
}
