package discord

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/bwmarrin/discordgo"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/config"
)

// permissions are all that the bot asks for.
const permissions = discordgo.PermissionAddReactions |
	discordgo.PermissionViewChannel |
	discordgo.PermissionSendMessages |
	discordgo.PermissionEmbedLinks |
	discordgo.PermissionAttachFiles |
	discordgo.PermissionReadMessageHistory |
	discordgo.PermissionManageThreads |
	discordgo.PermissionCreatePublicThreads |
	discordgo.PermissionSendMessagesInThreads

// Configured reports whether the settings ask for Discord.
func Configured(cfg config.Config) bool { return cfg.Discord.Token != "" }

// Setup says how to install the application. Without its id, it takes that from the token.
func Setup(cfg config.Config, options bot.SetupOptions) (bot.Setup, error) {
	id := cmp.Or(options.AppID, idInToken(cfg.Discord.Token), "APPLICATION_ID")
	link := "https://discord.com/oauth2/authorize?client_id=" + url.QueryEscape(id)
	link += fmt.Sprintf("&scope=bot+applications.commands&permissions=%d", int64(permissions))
	if cfg.Discord.GuildID != "" {
		link += "&guild_id=" + cfg.Discord.GuildID
	}
	return bot.Setup{Steps: steps(link)}, nil
}

// idInToken returns the id that a bot's token starts with, if it does.
func idInToken(token string) string {
	first, _, _ := strings.Cut(token, ".")
	id, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(first, "="))
	if err != nil || !userID.Match(id) {
		return ""
	}
	return string(id)
}

func steps(link string) string {
	return `1. At https://discord.com/developers/applications choose New Application, and note its Application ID.
2. Under Bot, turn on Message Content Intent, and reset the token. That is DISCORD_TOKEN.
3. Invite the bot to the server:
   ` + link + `
4. With Developer Mode on, right-click the server and copy its id. That is DISCORD_GUILD_ID.
5. Start dispatchbot; its commands register themselves. Type /dispatch whoami in Discord, put that id in
   DISPATCHBOT_SUPERVISORS, restart it, and run dispatchbot doctor.
`
}

type applicationCommand struct {
	Name        string                           `json:"name"`
	Type        discordgo.ApplicationCommandType `json:"type"`
	Description string                           `json:"description,omitempty"`
	Options     []option                         `json:"options,omitempty"`
}

type option struct {
	Name         string                                 `json:"name"`
	Type         discordgo.ApplicationCommandOptionType `json:"type"`
	Description  string                                 `json:"description"`
	Autocomplete bool                                   `json:"autocomplete,omitempty"`
	Required     bool                                   `json:"required,omitempty"`
}

// importCommand is /incident import, with a file for its one option.
const importCommand = "import"

// logCommand is the one that does nothing bare. Even /utf does something, in a request's thread.
const logCommand = "log"

// register replaces the server's commands with ours. Each has one
// option, since only then does Discord put there whatever is typed after its name.
func (a *Adapter) register(ctx context.Context, application string) error {
	file := option{
		Name:        "file",
		Type:        discordgo.ApplicationCommandOptionAttachment,
		Description: "The file",
		Required:    true,
	}
	all := []applicationCommand{{Name: "Log to a request", Type: discordgo.MessageApplicationCommand}, {
		Name:        a.bot.Config.Prefix + importCommand,
		Type:        discordgo.ChatApplicationCommand,
		Description: "Bring in an IROC export or a sheet",
		Options:     []option{file},
	}}
	for _, g := range commands.Groups {
		text := option{
			Name:         "text",
			Type:         discordgo.ApplicationCommandOptionString,
			Description:  clip(g.Hint, 100),
			Autocomplete: true,
			Required:     g.Name == logCommand,
		}
		all = append(all, applicationCommand{
			Name:        a.bot.Config.Prefix + g.Name,
			Type:        discordgo.ChatApplicationCommand,
			Description: clip(g.Help, 100),
			Options:     []option{text},
		})
	}
	path := "applications/" + application + "/guilds/" + a.bot.Config.Discord.GuildID + "/commands"
	return bot.RetryRateLimited(ctx, func() error {
		return a.do(ctx, call{method: http.MethodPut, path: path, body: all}, nil)
	})
}
