package message

import (
	"strings"
	"unicode/utf8"
)

// Limits describes how much one message of a platform can hold.
type Limits struct {
	Page    int              // the budget of a message, in the units of Size
	Piece   int              // of one line or row
	Section int              // what a section's heading costs beyond its text
	Size    func(string) int // what a text costs once it is escaped
}

// Pages splits a message so that each part fits, dropping nothing. The first
// part has the mentions, and the last the footer and the buttons.
func (m Message) Pages(l Limits) []Message {
	p := pager{limits: l, title: m.Title, tone: m.Tone, reserve: l.Size(m.Title) + l.Size(m.Footer) + l.Size(continued)}
	p.pages, p.used = []Message{{Title: m.Title, Tone: m.Tone, Mentions: m.Mentions}}, p.reserve
	for _, line := range m.Lines {
		for _, piece := range l.cut(line) {
			page := p.room(l.Size(piece + "\n"))
			page.Lines = append(page.Lines, piece)
		}
	}
	for _, s := range m.Sections {
		p.addSection(s)
	}
	last := &p.pages[len(p.pages)-1]
	last.Footer, last.Buttons, last.File, last.Link = m.Footer, m.Buttons, m.File, m.Link
	return p.pages
}

const continued = " (continued)"

type pager struct {
	limits        Limits
	title         string
	tone          Tone
	pages         []Message
	used, reserve int
}

// room returns the page that has room for cost, starting a new one if need be.
func (p *pager) room(cost int) *Message {
	if p.used+cost > p.limits.Page && p.used > p.reserve {
		next := Message{Tone: p.tone}
		if p.title != "" {
			next.Title = p.title + continued
		}
		p.pages, p.used = append(p.pages, next), p.reserve
	}
	p.used += cost
	return &p.pages[len(p.pages)-1]
}

func (p *pager) addSection(s Section) {
	heading := p.limits.Section + p.limits.Size(s.Title)
	onPage := 0 // the number of the page that has the section's heading
	for _, row := range s.Rows {
		for i, piece := range p.limits.cut(row.Rest()) {
			part := Row{Text: piece}
			if i == 0 {
				part.Request = row.Request
			}
			cost := p.limits.Size(part.String()+"\n") + 6 // and the marks that set a row off
			if onPage == 0 {
				cost += heading
			}
			page := p.room(cost)
			if onPage != len(p.pages) {
				if onPage != 0 {
					p.used += heading
				}
				page.Sections, onPage = append(page.Sections, Section{ID: s.ID, Title: s.Title}), len(p.pages)
			}
			section := &page.Sections[len(page.Sections)-1]
			section.Rows = append(section.Rows, part)
		}
	}
}

// cut splits a text that is too long for one piece, at a space where it can.
func (l Limits) cut(text string) []string {
	var pieces []string
	for l.Size(text) > l.Piece {
		end := min(len(text), l.Piece)
		for end > 1 && (end == len(text) || !utf8.RuneStart(text[end]) || l.Size(text[:end]) > l.Piece) {
			end -= 1 + end/8
			for end > 1 && !utf8.RuneStart(text[end]) {
				end--
			}
		}
		if space := strings.LastIndexAny(text[:end], " \n"); space > end/2 {
			end = space + 1
		}
		pieces, text = append(pieces, text[:end]), text[end:]
	}
	return append(pieces, text)
}
