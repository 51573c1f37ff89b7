package incident

import (
	"slices"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
)

// Purpose is what a channel is bound for: one of these, or a desk.
type Purpose string

// The purposes that are not desks.
const (
	Main          Purpose = "main"
	Confirmations Purpose = "confirmations"
	Supervisor    Purpose = "edsp"
	Planning      Purpose = "planning"
)

// Purposes lists every purpose.
func Purposes() []Purpose {
	purposes := []Purpose{Main, Confirmations, Supervisor, Planning}
	for _, desk := range staff.Desks {
		purposes = append(purposes, Purpose(desk))
	}
	return purposes
}

// HasCards reports whether requests' cards go to the purpose's channel.
func (p Purpose) HasCards() bool { return p != Confirmations && p != Supervisor && p != Planning }

// ParsePurpose reads a purpose.
func ParsePurpose(typed string) (Purpose, error) {
	if desk, err := staff.ParseDesk(typed); err == nil {
		return Purpose(desk), nil
	}
	return words.Choose(typed, "a purpose for a channel", Purposes())
}

// Binding gives a purpose its one channel on a platform.
type Binding struct {
	Purpose Purpose      `json:"purpose"`
	Channel chat.Channel `json:"channel"`
}

// Bind gives a purpose a channel, in place of any that it had on that platform.
func (inc *Incident) Bind(purpose Purpose, channel chat.Channel) {
	if i := inc.bindingIndex(purpose, channel.Platform); i >= 0 {
		inc.Bindings[i].Channel = channel
	} else {
		inc.Bindings = append(inc.Bindings, Binding{purpose, channel})
	}
}

func (inc *Incident) bindingIndex(purpose Purpose, platform chat.Platform) int {
	return slices.IndexFunc(inc.Bindings, func(b Binding) bool {
		return b.Purpose == purpose && b.Channel.Platform == platform
	})
}

// Route returns where posts for a purpose go on a platform: to the purpose's
// own channel, or else to the main one.
func (inc *Incident) Route(purpose Purpose, platform chat.Platform) (Binding, bool) {
	for _, p := range []Purpose{purpose, Main} {
		if i := inc.bindingIndex(p, platform); i >= 0 {
			return inc.Bindings[i], true
		}
	}
	return Binding{}, false
}

// Platforms lists the platforms that the incident has a channel on.
func (inc *Incident) Platforms() []chat.Platform {
	var platforms []chat.Platform
	for _, b := range inc.Bindings {
		if !slices.Contains(platforms, b.Channel.Platform) {
			platforms = append(platforms, b.Channel.Platform)
		}
	}
	return platforms
}

// Destinations names the addresses and the channels that a purpose's posts go to, across platforms.
func (inc *Incident) Destinations(purpose Purpose) []string {
	keys := words.Strings(inc.Addresses(purpose))
	for _, platform := range inc.Platforms() {
		if b, ok := inc.Route(purpose, platform); ok {
			keys = append(keys, b.Channel.Key())
		}
	}
	return keys
}

// Bound returns a channel that is bound for the purpose itself, on any platform.
func (inc *Incident) Bound(purpose Purpose) (chat.Channel, bool) {
	i := slices.IndexFunc(inc.Bindings, func(b Binding) bool { return b.Purpose == purpose })
	if i < 0 {
		return chat.Channel{}, false
	}
	return inc.Bindings[i].Channel, true
}
