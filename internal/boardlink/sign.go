package boardlink

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"strings"
)

// use is what a token is good for. One that was signed for one use fails for any other.
type use string

const (
	forBoard use = "board"
	forList  use = "list"
)

func sign(secret string, u use, claims string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(string(u) + " " + claims))
	encoding := base64.RawURLEncoding
	return encoding.EncodeToString([]byte(claims)) + "." + encoding.EncodeToString(mac.Sum(nil)[:18])
}

// open returns a token's claims, and whether they were signed for a use.
func open(secret string, u use, token string) (claims string, signed bool) {
	encoded, _, _ := strings.Cut(token, ".")
	decoded, err := base64.RawURLEncoding.DecodeString(encoded)
	claims = string(decoded)
	return claims, err == nil && hmac.Equal([]byte(token), []byte(sign(secret, u, claims)))
}
