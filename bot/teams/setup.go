package teams

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/config"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
)

const packageName = "dispatchbot-teams.zip"

const steps = `1. Have the tenant's administrator register a single-tenant Entra application, with a client secret.
   Its ids and the secret's value are TEAMS_APP_ID, TEAMS_TENANT_ID and TEAMS_APP_SECRET.
2. Put a proxy with a trusted certificate on the internet, which passes /api/messages to TEAMS_LISTEN.
3. Have them register a bot for that application, with the Teams channel on.
   Its messaging endpoint is https://YOUR-HOST/api/messages.
4. %s
5. Have them upload the package as a custom app, and allow it resource-specific consent.
   A team's owner then adds it to the team.
6. Start dispatchbot, type @dispatchbot dispatch whoami, put that id in DISPATCHBOT_SUPERVISORS, and restart it.
7. Run dispatchbot doctor.
`

// Configured reports whether the settings ask for Teams.
func Configured(cfg config.Config) bool { return cfg.Teams.AppID != "" }

// Setup says how to install the app, and gives its package once the application's id is known.
func Setup(cfg config.Config, options bot.SetupOptions) (bot.Setup, error) {
	id := cmp.Or(options.AppID, cfg.Teams.AppID)
	site := cmp.Or(options.Site, "https://example.org")
	switch {
	case id == "":
		const again = "Run this again with --app-id and the application's id, to write the app package."
		return bot.Setup{Steps: fmt.Sprintf(steps, again)}, nil
	case !objectID.MatchString(id):
		return bot.Setup{}, fmt.Errorf("%q is not an application's id, which is a GUID", id)
	case !strings.HasPrefix(site, "https://"):
		return bot.Setup{}, errors.New("--site must start with https://")
	}
	data, err := appPackage(manifest(id, site, cfg.Prefix))
	written := fmt.Sprintf("The app package has been written to %s. It gives %s as its web page; --site changes that.",
		packageName, site)
	return bot.Setup{Steps: fmt.Sprintf(steps, written), Package: &message.File{Name: packageName, Data: data}}, err
}

// object is a part of the manifest, which is written once and never read.
type object = map[string]any

func manifest(id, site, prefix string) object {
	var slash []object
	for _, g := range commands.Groups {
		slash = append(slash, object{"title": prefix + g.Name, "description": g.Help})
	}
	scopes := []string{"team", "personal", "groupChat"}
	const about = "The expanded dispatch desk's working log and alarm clock"
	return object{
		"manifestVersion": "1.29",
		"version":         "1.0.0",
		"id":              id,
		"developer": object{
			"name": "Expanded dispatch", "websiteUrl": site, "privacyUrl": site, "termsOfUseUrl": site,
		},
		"name": object{"short": chat.Bot.Name},
		"description": object{
			"short": about,
			"full": about + ". It is sent every message in the team's channels, and keeps only commands, " +
				"replies under its own posts, and messages that someone asks it to log.",
		},
		"icons":                   object{"color": "color.png", "outline": "outline.png"},
		"accentColor":             "#B01616",
		"supportsChannelFeatures": "tier1",
		"bots": []object{{
			"botId":                    id,
			"scopes":                   scopes,
			"supportsFiles":            true,
			"supportsTargetedMessages": true,
			"commandLists": []object{
				{"scopes": scopes, "triggers": []string{"mention", "slash"}, "commands": slash},
			},
		}},
		"composeExtensions": []object{{
			"botId": id,
			"commands": []object{{
				"id":          "logToRequest",
				"type":        "action",
				"title":       "Log to a request",
				"description": "Add this message to a request's log",
				"context":     []string{"message"},
				"fetchTask":   true,
			}},
		}},
		"webApplicationInfo": object{"id": id, "resource": "api://" + id},
		"authorization": object{"permissions": object{
			"resourceSpecific": []object{{"name": "ChannelMessage.Read.Group", "type": "Application"}},
		}},
	}
}

func appPackage(manifest object) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	add := func(name string, write func(io.Writer) error) error {
		w, err := archive.Create(name)
		if err != nil {
			return err
		}
		return write(w)
	}
	red := color.NRGBA{R: 0xB0, G: 0x16, B: 0x16, A: 0xFF}
	err := cmp.Or(
		add("manifest.json", func(w io.Writer) error { return json.NewEncoder(w).Encode(manifest) }),
		add("color.png", func(w io.Writer) error { return png.Encode(w, icon(192, red)) }),
		add("outline.png", func(w io.Writer) error { return png.Encode(w, icon(32, color.Transparent)) }),
		archive.Close(),
	)
	return out.Bytes(), err
}

// icon draws a dispatcher's T-card in white, on a grid of sixteen.
func icon(size int, background color.Color) image.Image {
	picture := image.NewNRGBA(image.Rect(0, 0, size, size))
	cell := size / 16
	fill := func(c color.Color, left, top, right, bottom int) {
		area := image.Rect(left*cell, top*cell, right*cell, bottom*cell)
		draw.Draw(picture, area, image.NewUniform(c), image.Point{}, draw.Src)
	}
	fill(background, 0, 0, 16, 16)
	fill(color.White, 3, 3, 13, 6)
	fill(color.White, 5, 6, 11, 13)
	fill(background, 6, 7, 10, 8)
	fill(background, 6, 9, 10, 10)
	return picture
}
