package teams

import (
	"context"
	"crypto/rsa"
	"encoding/base64"
	"errors"
	"math/big"
	"net/http"
	"sync"
	"time"
)

// signingKey is one that Microsoft signs activities with.
type signingKey struct {
	public       *rsa.PublicKey
	endorsements []string // the services that it may speak for; all, if it lists none
}

const (
	keyLife      = 24 * time.Hour
	unknownEvery = time.Hour        // between fetches for a key that we lack, which anyone can ask for
	failedEvery  = 10 * time.Second // between tries, after one has failed
)

// errNoKeys says that a token could not be judged, and so that its activity may be worth sending again.
var errNoKeys = errors.New("the signing keys could not be fetched")

// keyring holds the signing keys.
type keyring struct {
	fetch func(context.Context) (map[string]signingKey, error)

	mu       sync.Mutex
	keys     map[string]signingKey
	fetching chan struct{} // is closed when the fetch in hand ends; nil if there is none
	fetched  time.Time
	missed   time.Time // when they were last fetched for an unknown key
	failed   time.Time
}

// find returns a key. One that is known waits for no fetch, and stays in use while Microsoft cannot be reached.
func (k *keyring) find(ctx context.Context, id string) (signingKey, error) {
	if fetching := k.refresh(ctx, id); fetching != nil {
		<-fetching
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	key, known := k.keys[id]
	switch {
	case k.keys == nil:
		return key, errNoKeys
	case !known:
		return key, errors.New("its key is not one of Microsoft's")
	}
	return key, nil
}

// refresh starts a fetch if one is due, and returns the one to wait for, if any.
func (k *keyring) refresh(ctx context.Context, id string) <-chan struct{} {
	k.mu.Lock()
	defer k.mu.Unlock()
	_, known := k.keys[id]
	isOld := time.Since(k.fetched) > keyLife
	isDue := isOld || !known && time.Since(k.missed) > unknownEvery
	if isDue && k.fetching == nil && time.Since(k.failed) > failedEvery {
		k.fetching = make(chan struct{})
		go k.replace(context.WithoutCancel(ctx), !isOld) // so that a caller who hangs up spoils nothing
	}
	if known {
		return nil
	}
	return k.fetching
}

func (k *keyring) replace(ctx context.Context, forUnknownKey bool) {
	keys, err := k.fetch(ctx)
	k.mu.Lock()
	defer k.mu.Unlock()
	close(k.fetching)
	k.fetching = nil
	if err != nil {
		k.failed = time.Now()
		return
	}
	k.keys = keys
	k.fetched = time.Now()
	if forUnknownKey {
		k.missed = k.fetched
	}
}

func (a *Adapter) fetchKeys(ctx context.Context) (map[string]signingKey, error) {
	var metadata struct {
		Keys string `json:"jwks_uri"`
	}
	var set struct {
		Keys []struct {
			Kid, Kty, N, E string
			Endorsements   []string
		}
	}
	err := a.getPublic(ctx, "https://"+a.cloud.metadata+"/v1/.well-known/openidconfiguration", &metadata)
	if err == nil {
		err = a.getPublic(ctx, metadata.Keys, &set)
	}
	keys := map[string]signingKey{}
	for _, key := range set.Keys {
		modulus, modulusErr := base64.RawURLEncoding.DecodeString(key.N)
		exponent, exponentErr := base64.RawURLEncoding.DecodeString(key.E)
		if key.Kty == "RSA" && modulusErr == nil && exponentErr == nil {
			public := &rsa.PublicKey{N: new(big.Int).SetBytes(modulus), E: int(new(big.Int).SetBytes(exponent).Int64())}
			keys[key.Kid] = signingKey{public: public, endorsements: key.Endorsements}
		}
	}
	if err == nil && len(keys) == 0 {
		err = errors.New("there are none")
	}
	if err != nil {
		a.bot.Log.Warn("the keys that Teams signs with could not be fetched", "error", err)
	}
	return keys, err
}

func (a *Adapter) getPublic(ctx context.Context, address string, result any) error {
	address, err := a.cloud.reach(address, only(a.cloud.metadata))
	if err != nil {
		return err
	}
	out, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	return a.do(out, result)
}
