package boardlink

import (
	"fmt"
	"time"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
)

// ListPass lets whoever a confirmation list was mailed to answer that one list.
type ListPass struct {
	Chain   logbook.Chain
	Post    int64
	Address incident.Address
	Expires time.Time
}

// Token returns the pass under a secret's signature.
func (p ListPass) Token(secret string) string {
	return sign(secret, forList, fmt.Sprintf("%s %d %s %d", p.Chain, p.Post, p.Address, p.Expires.Unix()))
}

// ReadList returns the pass in a token, unless it is forged or has expired.
func ReadList(secret, token string, now time.Time) (ListPass, bool) {
	claims, signed := open(secret, forList, token)
	var p ListPass
	var expires int64
	if _, err := fmt.Sscan(claims, &p.Chain, &p.Post, &p.Address, &expires); err != nil || !signed {
		return ListPass{}, false
	}
	p.Expires = time.Unix(expires, 0)
	return p, now.Before(p.Expires)
}
