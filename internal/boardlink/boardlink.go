// Package boardlink signs and checks the tokens in links to the wall board, and to a mailed list.
package boardlink

import (
	"fmt"
	"strings"
	"time"

	"dispatchbot/internal/chat"
)

// Pass is what a link carries.
type Pass struct {
	Person      chat.PersonID
	Revocations int // the person's, when it was made
	Wall        int // the number of a wall's link; 0 for a personal one
	Expires     time.Time
}

// Wall is what the office keeps about a long-lived link. It holds no secret.
type Wall struct {
	Number  int         `json:"number"`
	Name    string      `json:"name"`
	By      chat.Person `json:"by"`
	Revoked bool        `json:"revoked,omitempty"`
}

// Token returns the pass under a secret's signature.
func (p Pass) Token(secret string) string {
	return sign(secret, forBoard, fmt.Sprintf("%d %d %d %s", p.Revocations, p.Wall, p.Expires.Unix(), p.Person))
}

// Read returns the pass in a token, unless it is forged or has expired.
func Read(secret, token string, now time.Time) (Pass, bool) {
	claims, signed := open(secret, forBoard, token)
	if !signed {
		return Pass{}, false
	}
	var p Pass
	var expires int64
	parts := strings.SplitN(claims, " ", 4) // the last, a person's id, may hold spaces
	if _, err := fmt.Sscan(claims, &p.Revocations, &p.Wall, &expires); err != nil || len(parts) < 4 {
		return Pass{}, false
	}
	p.Person = chat.PersonID(parts[3])
	p.Expires = time.Unix(expires, 0)
	return p, now.Before(p.Expires)
}
