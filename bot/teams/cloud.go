package teams

import (
	"cmp"
	"errors"
	"net/url"
	"strings"

	"dispatchbot/config"
)

// cloud is where Microsoft's services are, for one kind of tenant.
type cloud struct {
	issuer    string // of the tokens that activities come with, and the audience of ours
	login     string
	metadata  string
	connector string
	graph     string
	client    string // that a link to a message opens
	fileless  bool   // a bot can neither send files nor be sent them

	standIn string // which replaces the scheme and host of them all
}

func cloudOf(settings config.Teams) cloud {
	c := cloud{
		issuer:    "https://api.botframework.com",
		login:     "login.microsoftonline.com",
		metadata:  "login.botframework.com",
		connector: "smba.trafficmanager.net",
		graph:     "graph.microsoft.com",
		client:    "teams.microsoft.com",
	}
	switch settings.Cloud {
	case "gcc":
		c.connector = "smba.infra.gcc.teams.microsoft.com"
	case "gcchigh":
		c = cloud{
			issuer:    "https://api.botframework.us",
			login:     "login.microsoftonline.us",
			metadata:  "login.botframework.azure.us",
			connector: "smba.infra.gov.teams.microsoft.us",
			graph:     "graph.microsoft.us",
			client:    "gov.teams.microsoft.us",
			fileless:  true,
		}
	}
	c.standIn = settings.APIURL
	return c
}

// origin returns the scheme and host at which one of the cloud's hosts is reached.
func (c cloud) origin(host string) string { return cmp.Or(c.standIn, "https://"+host) }

// errForeign stops a call to an address that Microsoft's cloud does not have.
var errForeign = errors.New("that address is not one of Microsoft's")

// reach returns where to call an address that we were given, if its host is allowed.
func (c cloud) reach(address string, allowed func(host string) bool) (string, error) {
	if c.standIn != "" && strings.HasPrefix(address, c.standIn+"/") {
		return address, nil
	}
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "https" || u.User != nil || !allowed(strings.ToLower(u.Host)) {
		return "", errForeign
	}
	return c.origin(u.Host) + u.RequestURI(), nil
}

func only(host string) func(string) bool { return func(other string) bool { return other == host } }

// isOneDrive reports whether a host keeps people's files, in any cloud.
func isOneDrive(host string) bool {
	return strings.HasSuffix(host, ".sharepoint.com") || strings.HasSuffix(host, ".sharepoint.us")
}
