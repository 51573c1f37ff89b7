package slack

import (
	"encoding/json"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/config"
)

// scopes are all that the bot asks for.
var scopes = []string{
	"commands", "chat:write", "channels:history", "groups:history", "channels:read", "groups:read",
	"users:read", "files:read", "files:write", "reactions:write", "im:write",
}

// steps says how to install the app.
const steps = `1. At https://api.slack.com/apps choose Create New App, From a manifest, and paste the manifest.
2. Install the app to the workspace. Its Bot User OAuth Token is SLACK_BOT_TOKEN.
3. Under Basic Information, make an app-level token with connections:write. That is SLACK_APP_TOKEN.
4. Start dispatchbot, type /dispatch whoami in Slack, put that id in DISPATCHBOT_SUPERVISORS, and restart it.
5. Invite @dispatchbot to each channel that it will post in, and run dispatchbot doctor.
`

// Configured reports whether the settings ask for Slack.
func Configured(cfg config.Config) bool { return cfg.Slack.BotToken != "" }

// Setup says how to install the app.
func Setup(cfg config.Config, _ bot.SetupOptions) (bot.Setup, error) {
	manifest, err := Manifest(cfg.Prefix)
	return bot.Setup{Steps: steps, Manifest: manifest}, err
}

// Manifest returns the app's manifest as JSON.
func Manifest(prefix string) ([]byte, error) {
	type object = map[string]any
	var slash []object
	for _, g := range commands.Groups {
		slash = append(slash, object{
			"command":       "/" + prefix + g.Name,
			"description":   g.Help,
			"usage_hint":    g.Hint,
			"should_escape": true,
		})
	}
	return json.MarshalIndent(object{
		"_metadata": object{"major_version": 1, "minor_version": 1},
		"display_information": object{
			"name":        "dispatchbot",
			"description": "The expanded dispatch desk's working log and alarm clock",
		},
		"features": object{
			"bot_user": object{"display_name": "dispatchbot", "always_online": false},
			"app_home": object{
				"home_tab_enabled":               true,
				"messages_tab_enabled":           true,
				"messages_tab_read_only_enabled": true,
			},
			"slash_commands": slash,
			"shortcuts": []object{{
				"name":        "Log to a request",
				"type":        "message",
				"callback_id": "log_to_request",
				"description": "Add this message to a request's log",
			}},
		},
		"oauth_config": object{"scopes": object{"bot": scopes}},
		"settings": object{
			"socket_mode_enabled": true, "token_rotation_enabled": false, "interactivity": object{"is_enabled": true},
			"event_subscriptions": object{"bot_events": []string{
				"message.channels",
				"message.groups",
				"app_home_opened",
			}},
		},
	}, "", "  ")
}
