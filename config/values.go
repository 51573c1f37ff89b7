package config

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/miltime"
)

// matching checks a value that may be unset. Its error leaves the value out, which may be secret.
func matching(pattern, rule string) func(string) (string, error) {
	return func(text string) (string, error) {
		if text != "" && !regexp.MustCompile(`^`+pattern+`$`).MatchString(text) {
			return "", errors.New("a valid value " + rule)
		}
		return text, nil
	}
}

func commaList(text string) ([]string, error) {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items, nil
}

func people(text string) ([]chat.PersonID, error) {
	var ids []chat.PersonID
	for item := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		id, ok := chat.ParsePersonID(item)
		if !ok || !CouldHave(id) {
			return nil, fmt.Errorf("%q is not a person's id, such as slack:U123 or discord:456", item)
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func count(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%q is not a whole number", text)
	}
	return n, nil
}

// zone finds a zone by name or, with none, the system's. An incident stores its
// zone by name, so a system zone whose name cannot be found counts as UTC.
func zone(text string) (*time.Location, error) {
	if text != "" {
		return miltime.Zone(text)
	}
	link, _ := os.Readlink("/etc/localtime")
	_, linked, _ := strings.Cut(link, "zoneinfo/")
	name := cmp.Or(strings.TrimPrefix(os.Getenv("TZ"), ":"), linked)
	if system, err := miltime.Zone(name); err == nil {
		return system, nil
	}
	return zoneLike(time.Local), nil
}

// zoneLike returns the US zone that keeps the same clock all year, as on Windows, which has no IANA names.
func zoneLike(system *time.Location) *time.Location {
	year := time.Now().Year()
	same := func(zone *time.Location, month time.Month) bool {
		return time.Date(year, month, 15, 0, 0, 0, 0, zone).Equal(time.Date(year, month, 15, 0, 0, 0, 0, system))
	}
	for _, name := range []string{"Pacific", "Mountain", "Arizona", "Central", "Eastern", "Alaska", "Hawaii"} {
		if zone, err := miltime.Zone(name); err == nil && same(zone, time.January) && same(zone, time.July) {
			return zone
		}
	}
	return time.UTC
}

func databaseURL(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	if _, err := pgconn.ParseConfig(text); err != nil {
		return "", errors.New("a valid value looks like postgres://user:password@host:5432/database")
	}
	return text, nil
}

func webAddress(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	u, err := url.Parse(text)
	valid := err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
	if !valid {
		return "", errors.New("a valid value starts with http:// or https:// and a host")
	}
	return strings.TrimSuffix(text, "/"), nil
}

func mailServer(text string) (server *url.URL, err error) {
	if text == "" {
		return server, nil
	}
	server, err = url.Parse(text)
	isServer := err == nil && server.Hostname() != "" && (server.Scheme == "smtp" || server.Scheme == "smtps")
	if !isServer || strings.Trim(server.Path, "/")+server.RawQuery+server.Fragment != "" {
		return nil, errors.New("a valid value looks like smtp://user:password@host:587, " +
			"with any @, /, ? or # in the password written as %40, %2F, %3F or %23")
	}
	return server, nil
}

func sender(text string) (from *mail.Address, err error) {
	if text == "" {
		return from, nil
	}
	if from, err = mail.ParseAddress(text); err != nil {
		return nil, fmt.Errorf("%q is not an address, such as Expanded dispatch <dispatch@example.org>", text)
	}
	return from, nil
}

func listenAddress(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	_, port, splitErr := net.SplitHostPort(text)
	_, portErr := strconv.ParseUint(port, 10, 16)
	if splitErr != nil || portErr != nil {
		return "", fmt.Errorf("%q is not an address and port, such as 127.0.0.1:8080", text)
	}
	return text, nil
}

// folder takes a path as it is. A folder on a network share may be away at the start, and come back.
func folder(text string) (string, error) {
	if info, err := os.Stat(text); err == nil && !info.IsDir() {
		return "", errors.New("it is a file, and must be a folder")
	}
	return text, nil
}

// monitorAddress takes an address whole, since a monitor may tell its callers apart by any part of it.
func monitorAddress(text string) (string, error) {
	u, err := url.Parse(text)
	if text != "" && (err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https") {
		return "", errors.New("it must start with https:// or http://")
	}
	return text, nil
}
