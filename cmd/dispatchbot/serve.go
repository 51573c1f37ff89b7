package main

import (
	"context"

	"dispatchbot/bot"
)

func (a *app) serve(context.Context, *bot.Bot) (string, error)       { return "", nil }
func (a *app) serveBeside(context.Context, *bot.Bot) (string, error) { return "", nil }
func (a *app) keepCluster(context.Context)                           {}
