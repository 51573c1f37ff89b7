package mail

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"strings"

	gomail "github.com/wneessen/go-mail"

	"dispatchbot/bot"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

//go:embed letter.html
var letterHTML string

// colours set a letter's tone off down its side. Mail readers drop style sheets, so every style is inline.
var colours = map[message.Tone]string{
	message.Good: "#1b6b2b", message.Waiting: "#8a5200", message.Bad: "#b01616",
}

var page = template.Must(template.New("").Funcs(template.FuncMap{
	"colour": func(tone message.Tone) string { return cmp.Or(colours[tone], "#555b63") },
}).Parse(letterHTML))

func (a *Adapter) compose(l bot.Letter) (*gomail.Msg, error) {
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	m.FromMailAddress(a.From)
	if err := m.To(string(l.To)); err != nil {
		return nil, err
	}
	m.Subject(headerText(l.Subject))
	m.SetDateWithValue(l.At)
	_, domain, _ := strings.Cut(a.From.Address, "@")
	m.SetMessageIDWithValue(l.ID + "@" + domain)
	if l.Thread != "" {
		root := "<" + l.Thread + "@" + domain + ">"
		m.SetGenHeader(gomail.HeaderInReplyTo, root)
		m.SetGenHeader(gomail.HeaderReferences, root)
	}
	m.SetGenHeader("Auto-Submitted", "auto-generated") // so that nothing answers it by itself
	if l.Short {
		m.SetBodyString(gomail.TypeTextPlain, l.Message.String())
		return m, nil
	}
	m.SetBodyString(gomail.TypeTextPlain, plain(l.Message))
	if err := m.AddAlternativeHTMLTemplate(page, l.Message); err != nil || l.Attachment == nil {
		return m, err
	}
	pdf := gomail.WithFileContentType("application/pdf")
	return m, m.AttachReader(l.Attachment.Name, bytes.NewReader(l.Attachment.Data), pdf)
}

// headerText keeps typed text from ending a header, or from being decoded as if it were an encoded word.
func headerText(text string) string {
	return strings.ReplaceAll(words.OneLine(words.Visible(text)), "=?", "= ?")
}

// plain writes a message with its link before its lists, and room between them.
func plain(m message.Message) string {
	parts := []string{words.Join("\n", m.Title, strings.Join(m.Lines, "\n"))}
	if m.Link != "" {
		parts = append(parts, "Acknowledge and answer:\n"+m.Link)
	}
	for _, s := range m.Sections {
		parts = append(parts, message.Message{Sections: []message.Section{s}}.String())
	}
	return words.Join("\n\n", append(parts, m.Footer)...) + "\n"
}
