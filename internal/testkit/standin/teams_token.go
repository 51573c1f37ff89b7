package standin

import (
	"cmp"
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/http"
	"sync"
	"time"

	"dispatchbot/internal/testkit"

	"github.com/golang-jwt/jwt/v5"
)

// The signing keys that the stand-in publishes.
const (
	TeamsKey = "teams" // which is endorsed for Teams
	SkypeKey = "skype" // which is not
)

// SigningKey is the private half of both.
var SigningKey = sync.OnceValue(func() *rsa.PrivateKey {
	key, _ := rsa.GenerateKey(rand.Reader, 2048) // which fails only for a size that is too small
	return key
})

// Token says how a token differs from a good one.
type Token struct {
	Claims map[string]any // nil removes one
	KeyID  string
	Method jwt.SigningMethod
	Key    any
}

// Sign returns the Authorization header that carries a token.
func (t *Teams) Sign(token Token) string {
	claims := jwt.MapClaims{
		"iss": "https://api.botframework.com", "aud": TeamsApp, "serviceurl": teamsService,
		"nbf": time.Now().Add(-time.Minute).Unix(), "exp": time.Now().Add(time.Hour).Unix(),
	}
	maps.Copy(claims, token.Claims)
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == nil })
	unsigned := jwt.NewWithClaims(cmp.Or[jwt.SigningMethod](token.Method, jwt.SigningMethodRS256), claims)
	unsigned.Header["kid"] = cmp.Or(token.KeyID, TeamsKey)
	if token.Key == nil {
		token.Key = SigningKey()
	}
	signed, err := unsigned.SignedString(token.Key)
	testkit.Must(t.tb, err)
	return "Bearer " + signed
}

// The tokens that the stand-in gives out are the scopes that they were asked for with.
const (
	connectorScope = "https://api.botframework.com/.default"
	graphScope     = "https://graph.microsoft.com/.default"
)

func (t *Teams) routeSignIn(mux *http.ServeMux) {
	mux.HandleFunc("POST /"+TeamsTenant+"/oauth2/v2.0/token", func(w http.ResponseWriter, r *http.Request) {
		if r.PostFormValue("client_id") != TeamsApp || r.PostFormValue("client_secret") != TeamsSecret {
			const why = "AADSTS7000215: Invalid client secret provided. Trace ID: 1"
			reply(w, http.StatusUnauthorized, object{"error": "invalid_client", "error_description": why})
			return
		}
		reply(w, http.StatusOK, object{"access_token": r.PostFormValue("scope"), "expires_in": 3599})
	})
	mux.HandleFunc("GET /v1/.well-known/openidconfiguration", func(w http.ResponseWriter, _ *http.Request) {
		reply(w, http.StatusOK, object{"jwks_uri": t.server.URL + "/v1/.well-known/keys"})
	})
	mux.HandleFunc("GET /v1/.well-known/keys", func(w http.ResponseWriter, _ *http.Request) {
		modulus := base64.RawURLEncoding.EncodeToString(SigningKey().N.Bytes())
		key := func(id, channel string) object {
			return object{"kty": "RSA", "kid": id, "n": modulus, "e": "AQAB", "endorsements": []string{channel}}
		}
		reply(w, http.StatusOK, object{"keys": []object{key(TeamsKey, "msteams"), key(SkypeKey, "skype")}})
	})
}

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the bot may have gone
}
