package teams

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// clockSkew is how far Microsoft allows its clock and ours to differ.
const clockSkew = 5 * time.Minute

// teamsChannel is what the Bot Framework, which serves other products too, calls Teams.
const teamsChannel = "msteams"

// checkToken returns the service address that a request's token vouches for, if Microsoft signed it for us.
func (a *Adapter) checkToken(ctx context.Context, authorization string) (serviceURL string, err error) {
	scheme, token, _ := strings.Cut(authorization, " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", errors.New("it has no token")
	}
	claims := jwt.MapClaims{} // since a struct would take a claim's name in any case
	findKey := func(t *jwt.Token) (any, error) {
		id, _ := t.Header["kid"].(string)
		key, err := a.keys.find(ctx, id)
		if err == nil && key.endorsements != nil && !slices.Contains(key.endorsements, teamsChannel) {
			err = errors.New("its key does not speak for Teams")
		}
		return key.public, err
	}
	_, err = jwt.ParseWithClaims(token, claims, findKey,
		jwt.WithValidMethods([]string{jwt.SigningMethodRS256.Name}),
		jwt.WithIssuer(a.cloud.issuer),
		jwt.WithAudience(a.settings.AppID),
		jwt.WithExpirationRequired(),
		jwt.WithLeeway(clockSkew))
	if err != nil {
		return "", err
	}
	if serviceURL, _ = claims["serviceurl"].(string); serviceURL == "" {
		return "", errors.New("its token names no service")
	}
	return serviceURL, nil
}

var errOtherTenant = errors.New("it is from another tenant")

// checkActivity holds a request's body to its token, and to our tenant.
func (a *Adapter) checkActivity(act activity, serviceURL string) error {
	switch {
	case act.ServiceURL != serviceURL:
		return errors.New("its token is for another service address")
	case act.ChannelID != teamsChannel:
		return errors.New("it is not from Teams")
	case !strings.EqualFold(act.Conversation.TenantID, a.settings.TenantID):
		return errOtherTenant
	}
	return nil
}
