// Package config declares every setting once, and reads them from a TOML file
// and the environment. The environment wins.
package config

import (
	"errors"
	"fmt"
	"maps"
	"net/mail"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"dispatchbot/internal/aids"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/files/textfile"
	"dispatchbot/internal/list"
	"dispatchbot/internal/order"
	"dispatchbot/internal/schedule"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/vocabulary"
	"dispatchbot/internal/words"
)

// Config is the checked value of every setting.
type Config struct {
	DatabaseURL        string
	PostgresRepository string
	BackupsKept        int
	Slack              Slack
	Discord            Discord
	Teams              Teams
	Mail               Mail
	Listen             string
	BoardURL           string
	BoardLinkLife      time.Duration
	HeartbeatURL       string
	ImportDir          string

	Supervisors  []chat.PersonID
	DefaultRole  staff.Role
	Prefix       string
	Vocabulary   *vocabulary.Words
	Aids         *aids.Library
	Briefing     schedule.Schedule
	Confirmation schedule.Schedule
	Policy       order.Policy // its zone is the office's
}

// Slack is how to reach a Slack workspace.
type Slack struct{ BotToken, AppToken, APIURL string }

// Discord is how to reach a Discord server.
type Discord struct{ Token, GuildID, APIURL string }

// Teams is how to reach a Microsoft Teams tenant, and where it reaches us.
type Teams struct{ AppID, AppSecret, TenantID, Listen, Cloud, APIURL string }

// Mail is how to send letters.
type Mail struct {
	Server *url.URL // nil if there is none
	From   *mail.Address
}

// Load reads the settings. With no file it reads the environment alone. An
// error names the key at fault, and never shows a secret.
func Load(file string, getenv func(string) string) (Config, error) {
	written, err := readFile(file)
	if err != nil {
		return Config{}, err
	}
	c := Config{Policy: order.Policy{Rules: order.Rules{}}}
	for _, s := range Settings {
		value := s.Default
		where := s.Key
		if v, ok := written[s.Key]; ok {
			value = v
			where = s.Key + " in " + file
		}
		if v := getenv(s.Env()); v != "" {
			value = v
			where = s.Env()
		}
		if err := s.set(&c, strings.TrimSpace(value)); err != nil {
			return Config{}, fmt.Errorf("setting %s: %w", where, err)
		}
	}
	return c, c.checkPairs()
}

func (c Config) checkPairs() error {
	switch {
	case c.Slack.BotToken != "" && c.Slack.AppToken == "":
		return missingPartner("SLACK_APP_TOKEN", "SLACK_BOT_TOKEN", "Slack")
	case c.Slack.AppToken != "" && c.Slack.BotToken == "":
		return missingPartner("SLACK_BOT_TOKEN", "SLACK_APP_TOKEN", "Slack")
	case c.Discord.Token != "" && c.Discord.GuildID == "":
		return missingPartner("DISCORD_GUILD_ID", "DISCORD_TOKEN", "Discord")
	case c.Teams.AppSecret != "" && c.Teams.AppID == "":
		return missingPartner("TEAMS_APP_ID", "TEAMS_APP_SECRET", "Teams")
	case c.Teams.AppID != "" && c.Teams.AppSecret == "":
		return missingPartner("TEAMS_APP_SECRET", "TEAMS_APP_ID", "Teams")
	case c.Teams.AppID != "" && c.Teams.TenantID == "":
		return missingPartner("TEAMS_TENANT_ID", "TEAMS_APP_ID", "Teams")
	case c.Teams.AppID != "" && c.Teams.Listen == "":
		return missingPartner("TEAMS_LISTEN", "TEAMS_APP_ID", "Teams")
	case c.Mail.Server != nil && c.Mail.From == nil:
		return errors.New("setting DISPATCHBOT_MAIL_FROM: mail needs it as well as SMTP_URL")
	}
	return nil
}

// missingPartner says that a platform was given only one of two settings that go together.
func missingPartner(missing, given, platform string) error {
	return fmt.Errorf("setting %s: %s needs it as well as %s; see dispatchbot setup %s",
		missing, platform, given, strings.ToLower(platform))
}

// Secrets lists the values that must appear in no log or error.
func (c Config) Secrets() []string {
	secrets := []string{
		c.Slack.BotToken, c.Slack.AppToken, c.Discord.Token, c.Teams.AppSecret, c.DatabaseURL, c.HeartbeatURL,
	}
	if server := c.Mail.Server; server != nil {
		password, _ := server.User.Password()
		secrets = append(secrets, password)
	}
	return list.Filter(secrets, func(secret string) bool { return secret != "" })
}

// readFile returns a file's settings as text, by dotted key.
func readFile(file string) (map[string]string, error) {
	written := map[string]string{}
	if file == "" {
		return written, nil
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, fmt.Errorf("read settings: %w", err)
	}
	var table map[string]any
	if err := toml.Unmarshal([]byte(textfile.Decode(data)), &table); err != nil {
		if decodeErr, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := decodeErr.Position()
			return nil, fmt.Errorf("%s, line %d: %w (a setting looks like timezone = \"America/Denver\")",
				file, line, err)
		}
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	flatten(written, "", table)
	if err := checkKeys(written, file); err != nil {
		return nil, err
	}
	return written, nil
}

// checkKeys names the first key of a file that is no setting.
func checkKeys(written map[string]string, file string) error {
	var keys []string
	for _, s := range Settings {
		keys = append(keys, s.Key)
	}
	for _, key := range slices.Sorted(maps.Keys(written)) {
		if slices.Contains(keys, key) {
			continue
		}
		if near, ok := words.Nearest(key, keys); ok {
			return fmt.Errorf("setting %s in %s: there is no such key; did you mean %s?", key, file, near)
		}
		return fmt.Errorf("setting %s in %s: there is no such key; docs/settings.md lists them", key, file)
	}
	return nil
}

func flatten(into map[string]string, prefix string, table map[string]any) {
	for key, value := range table {
		key = prefix + strings.ToLower(key)
		switch value := value.(type) {
		case map[string]any:
			flatten(into, key+".", value)
		case []any:
			items := make([]string, len(value))
			for i, item := range value {
				items[i] = fmt.Sprint(item)
			}
			into[key] = strings.Join(items, ", ")
		default:
			into[key] = fmt.Sprint(value)
		}
	}
}
