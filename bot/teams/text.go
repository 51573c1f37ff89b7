package teams

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"dispatchbot/bot"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
)

var (
	// atTags matches a mention. Teams may give each word of a name a tag of its own.
	atTags = regexp.MustCompile(`<at>([^<]*)</at>`)
	quotes = regexp.MustCompile(`<quoted messageId="[^"]*"\s*/>`)
	spaces = strings.NewReplacer("\u00a0", " ", "&nbsp;", " ", "\r\n", "\n")
)

// ownMention stands in a text for a mention of the bot, until it is known whether that addresses it.
const ownMention = "\x00"

// said is a message's text as its author saw it.
type said struct {
	text      string
	mentions  []chat.Person
	addressed bool // it began or ended with a mention of the bot, which has been taken off
}

// read puts names in place of a text's mentions. It is not HTML: whatever else is in brackets was typed.
func (a *Adapter) read(ctx context.Context, p place, text string, entities []mention, self account) said {
	var s said
	text = strings.TrimSpace(quotes.ReplaceAllString(spaces.Replace(strings.ReplaceAll(text, ownMention, "")), ""))
	entities = list.Filter(entities, func(m mention) bool { return m.Type == "mention" })
	var out strings.Builder
	var last account
	end := 0
	for _, match := range atTags.FindAllStringSubmatchIndex(text, -1) {
		between, name := text[end:match[0]], text[match[2]:match[3]]
		end = match[1]
		var who account
		who, entities = mentioned(name, entities, self)
		if who.ID != "" && who.ID == last.ID && strings.Trim(between, " ,") == "" {
			continue
		}
		last = who
		out.WriteString(between)
		switch {
		case who.isGroup():
			out.WriteString("@" + cmp.Or(who.Name, name))
		case who.ID == "":
			out.WriteString(text[match[0]:end])
		case who.ID == self.ID:
			out.WriteString(ownMention)
		default:
			s.mentions = append(s.mentions, a.person(ctx, p, who))
			out.WriteString("@" + s.mentions[len(s.mentions)-1].Name)
		}
	}
	text = out.String() + text[end:]
	text, leads := strings.CutPrefix(text, ownMention)
	text, trails := strings.CutSuffix(text, ownMention)
	if s.addressed = leads || trails; leads {
		text = bot.AfterMention(text)
	}
	s.text = strings.TrimSpace(strings.ReplaceAll(text, ownMention, "@"+cmp.Or(self.Name, chat.Bot.Name)))
	return s
}

// mentioned returns whom a tag names, and the entities that are left. The bot's own may come with no entity.
func mentioned(name string, entities []mention, self account) (account, []mention) {
	i := slices.IndexFunc(entities, func(m mention) bool {
		return spaces.Replace(m.Text) == "<at>"+name+"</at>" || m.Text == "" && m.Mentioned.Name == name
	})
	switch {
	case i >= 0:
		return entities[i].Mentioned, slices.Delete(slices.Clone(entities), i, i+1)
	case name == "" || name == self.Name:
		return self, entities
	}
	return account{}, entities
}

// fromHTML returns a body that Graph has given as it would have come in an activity.
func fromHTML(body string) string {
	var out strings.Builder
	var link string // that is open
	tokens := html.NewTokenizer(strings.NewReader(body))
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		token := tokens.Token()
		isEnd := kind == html.EndTagToken
		switch {
		case kind == html.TextToken && token.Data != "\n": // which only lays the HTML out
			out.WriteString(token.Data)
		case kind == html.TextToken:
		case token.Data == "at" && isEnd:
			out.WriteString("</at>")
		case token.Data == "at":
			out.WriteString("<at>")
		case token.Data == "br", isEnd && slices.Contains([]string{"p", "div", "li", "tr", "pre"}, token.Data):
			out.WriteString("\n")
		case token.Data == "td" && isEnd:
			out.WriteString("\t")
		case token.Data == "emoji":
			out.WriteString(attribute(token, "alt"))
		case token.Data == "a" && !isEnd:
			link = attribute(token, "href")
		case token.Data == "a" && strings.HasPrefix(link, "http") && !strings.HasSuffix(out.String(), link):
			out.WriteString(" (" + link + ")")
		}
	}
	return out.String()
}

func attribute(token html.Token, key string) string {
	for _, a := range token.Attr {
		if a.Key == key {
			return a.Val
		}
	}
	return ""
}
