package main

import (
	"slices"
	"strings"

	"dispatchbot/bot"
	"dispatchbot/bot/discord"
	"dispatchbot/bot/mail"
	"dispatchbot/bot/slack"
	"dispatchbot/bot/teams"
	"dispatchbot/config"
	"dispatchbot/internal/chat"
)

// platform is a chat service that the bot can run on.
type platform struct {
	name       chat.Platform // in capitals, it also starts the names of its environment variables
	configured func(config.Config) bool
	newAdapter func(*bot.Bot) bot.Platform
	setup      func(config.Config, bot.SetupOptions) (bot.Setup, error)
}

// platforms is the one list of them, which run, doctor, setup and drill all read.
var platforms = []platform{
	{slack.Name, slack.Configured, func(b *bot.Bot) bot.Platform { return slack.New(b) }, slack.Setup},
	{discord.Name, discord.Configured, func(b *bot.Bot) bot.Platform { return discord.New(b) }, discord.Setup},
	{teams.Name, teams.Configured, func(b *bot.Bot) bot.Platform { return teams.New(b) }, teams.Setup},
}

func platformNames() []string {
	var names []string
	for _, p := range platforms {
		names = append(names, string(p.name))
	}
	return names
}

func configuredPlatforms(cfg config.Config) []platform {
	var configured []platform
	for _, p := range platforms {
		if p.configured(cfg) {
			configured = append(configured, p)
		}
	}
	return configured
}

// isPlatformVariable reports whether an environment variable is one of a platform's settings.
func isPlatformVariable(key string) bool {
	return slices.ContainsFunc(platformNames(), func(name string) bool {
		return strings.HasPrefix(key, strings.ToUpper(name)+"_")
	})
}

// attachMail has a bot send letters, if a mail server is set.
func (a *app) attachMail(b *bot.Bot) {
	if mail.Configured(a.config) {
		b.AttachMailer(mail.New(a.config))
	}
}
