//go:build linux

package main

import (
	"encoding/pem"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func TestDoctorChecksTheMailServerAndAConsoleSendsLetters(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.copyData("data")
	server := standin.NewMailServer(t, standin.StartTLS)
	s.expect(done, openLavaButte+"\n/dispatch mail edsp edsp@example.org\n/log injury: an ankle", "--data", "data")
	testkit.Contains(t, s.expect(failed, "", "doctor", "--data", "data"), "SMTP_URL is not set")

	maps.Copy(s.env, server.Env())
	refused := s.expect(failed, "", "doctor", "--data", "data")
	testkit.Contains(t, refused, "FAIL  Mail server", "certificate")
	testkit.Lacks(t, refused, "s3cret")

	s.env["SSL_CERT_FILE"] = filepath.Join(s.dir, "roots.pem")
	trusted := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate.Raw})
	testkit.Must(t, os.WriteFile(s.env["SSL_CERT_FILE"], trusted, 0o600))
	passed := s.expect(done, "", "doctor", "--data", "data", "--mail-to", "you@example.org")
	testkit.Contains(t, passed, "ok    Mail server")
	server.Await("you@example.org", "test")

	s.start("--data", "data")
	testkit.Lacks(t, server.Await("edsp@example.org", "injury notice").Plain, "ankle")
}
