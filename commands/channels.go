package commands

import (
	"context"
	"fmt"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

func channelCommands() Table {
	return Table{{
		Name: "dispatch channel", Right: staff.Supervise, Help: "Bind this channel for a purpose: " + words.Or(incident.Purposes()),
		Example: "/dispatch channel confirmations", arg: Key{Name: "purpose", Label: "purpose", Choices: words.Strings(incident.Purposes()), required: true},
		button: "Bind this channel", menu: true, run: bindChannel,
	}}
}

func bindChannel(_ context.Context, c *call) (m message.Message, err error) {
	purpose, err := incident.ParsePurpose(c.arg())
	if err != nil {
		return m, refusal.At("purpose", err)
	}
	inc, channel := c.book.Incident, c.in.Channel
	if channel.ID == "" {
		return m, refusal.New("Type this in the channel that you want to bind.")
	}
	inc.Bind(purpose, channel)
	c.bound = true
	c.book.RecordIncident(c.entry(logbook.Bind, fmt.Sprintf("Bound %s as %s", channel, purpose)))
	if _, ok := inc.Route(incident.Main, channel.Platform); !ok {
		c.warn("it has no main channel on %s, so only this purpose's posts come here; type /dispatch channel main in one", channel.Platform)
	}
	var private string
	if purpose == incident.Supervisor {
		private = "Injury details are posted here, so keep it to supervisors."
	}
	return c.say(fmt.Sprintf("this is now its %s channel", purpose), private), nil
}
