package slack

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	slackgo "github.com/slack-go/slack"
	"github.com/slack-go/slack/slackutilsx"

	"dispatchbot/bot"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

const sectionLimit = 3000

// limits keep a message's blocks under 10,000 bytes of JSON, with room for its buttons.
var limits = message.Limits{Page: 8000, Piece: 2800, Section: 320, Button: 300, Link: 64, Size: func(text string) int {
	encoded, _ := json.Marshal(escape(text)) // a string always encodes
	return len(encoded)
}}

// Limits says how much fits in one message.
func (*Adapter) Limits() message.Limits { return limits }

var escape = slackutilsx.EscapeMessage

// plainText is for a label or a heading: in it nothing pings or formats. It is one line, since
// a client may run several together.
func plainText(text string, limit int) *slackgo.TextBlockObject {
	text = strings.ReplaceAll(text, "\n", " ")
	return slackgo.NewTextBlockObject(slackgo.PlainTextType, bot.Fit(text, limit, escape), false, false)
}

// markdownText is for text that is escaped, and holds no styling but ours.
func markdownText(text string) *slackgo.TextBlockObject {
	return slackgo.NewTextBlockObject(slackgo.MarkdownType, text, false, true)
}

// blocks lays out one page of a message.
func blocks(m message.Message) []slackgo.Block {
	var out []slackgo.Block
	lines := slices.Clone(m.Lines)
	if m.Title != "" {
		out = append(out, slackgo.NewHeaderBlock(plainText(m.Tone.Mark()+m.Title, 150)))
	} else if len(lines) > 0 {
		lines[0] = m.Tone.Mark() + lines[0]
	}
	if pings := pings(m); pings != "" {
		out = append(out, slackgo.NewSectionBlock(markdownText(pings), nil, nil))
	}
	out = append(out, paragraphs(lines)...)
	for _, s := range m.Sections {
		if s.Title != "" {
			title := markdownText("*" + escape(strings.ReplaceAll(s.Title, "*", "")) + "*")
			out = append(out, slackgo.NewSectionBlock(title, nil, nil))
		}
		out = append(out, rowBlocks(s)...)
	}
	if m.Link != "" {
		out = append(out, slackgo.NewSectionBlock(markdownText("<"+escape(m.Link)+">"), nil, nil))
	}
	if strings.Contains(m.Footer, "\n") {
		out = append(out, paragraphs([]string{m.Footer})...)
	} else if m.Footer != "" {
		out = append(out, slackgo.NewContextBlock("", plainText(m.Footer, 2000)))
	}
	for chunk := range slices.Chunk(m.Buttons, 25) {
		elements := make([]slackgo.BlockElement, len(chunk))
		for i, b := range chunk {
			elements[i] = button(b, i)
		}
		out = append(out, slackgo.NewActionBlock("", elements...))
	}
	return out
}

func button(b message.Button, position int) *slackgo.ButtonBlockElement {
	element := slackgo.NewButtonBlockElement(fmt.Sprint("button", position), b.Action.Encode(), plainText(b.Label, 75))
	if b.Primary {
		element.Style = slackgo.StylePrimary
	}
	return element
}

// pings mentions those of a message's people who are on Slack.
func pings(m message.Message) string {
	var mentions []string
	for _, user := range bot.MentionedUsers(m, Name) {
		mentions = append(mentions, "<@"+escape(user)+">")
	}
	return strings.Join(mentions, " ")
}

// notification is what a phone shows of a message.
func notification(m message.Message) string {
	return bot.Fit(cmp.Or(words.OneLine(m.String()), "dispatchbot"), 300, escape)
}

// response is an answer that only the person who asked can see.
type response struct {
	ResponseType    string          `json:"response_type,omitempty"`
	ReplaceOriginal bool            `json:"replace_original"`
	Text            string          `json:"text"`
	Markdown        bool            `json:"mrkdwn"`
	Blocks          []slackgo.Block `json:"blocks,omitempty"`
}

func ephemeral(page message.Message) response {
	return response{ResponseType: "ephemeral", Text: notification(page), Blocks: blocks(page)}
}

// viewBlocks lays out a whole message for a modal or the Home tab, which hold 100 blocks.
func viewBlocks(m message.Message) []slackgo.Block {
	var out []slackgo.Block
	for i, page := range m.Pages(limits) {
		if i > 0 {
			page.Title = ""
		}
		next := blocks(page)
		if len(out)+len(next) > 90 || i > 20 {
			const more = "There is more than fits here. Type the command in a channel to get all of it."
			return append(out, paragraphs([]string{more})...)
		}
		out = append(out, next...)
	}
	return out
}
