package paper

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// setStyle sets the font and the colour to those of a cell.
func (p *printer) setStyle(c Cell, size float64) {
	var style string
	if c.Bold {
		style += "B"
	}
	if c.Struck {
		style += "S"
	}
	p.SetFont(family, style, size)
	if c.Red {
		p.SetTextColor(200, 0, 0)
	} else {
		p.SetTextColor(0, 0, 0)
	}
}

// printable keeps every character on the page: one that the font lacks is given by its number.
func (p *printer) printable(text string) string {
	var b strings.Builder
	for _, r := range norm.NFC.String(text) {
		plainASCII := r >= ' ' && r < unicode.MaxASCII
		switch {
		case plainASCII || r == '\n':
			b.WriteRune(r)
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		case p.canPrint(r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "[U+%04X]", r)
		}
	}
	return b.String()
}

func (p *printer) canPrint(r rune) bool {
	glyph, _ := p.font.GlyphIndex(&p.glyphs, r) // 0 if the font lacks it
	return glyph != 0 && r < 0xFFFF && !unicode.IsControl(r)
}

// wrap breaks text into lines of a width, in the current font. There is always at least one.
func (p *printer) wrap(text string, width float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(p.printable(text), "\n") {
		lines = append(lines, p.wrapParagraph(paragraph, width)...)
	}
	return lines
}

// wrapParagraph ends each line at its last space or, if it has none, inside a word.
func (p *printer) wrapParagraph(paragraph string, width float64) []string {
	if p.GetStringWidth(paragraph) <= width {
		return []string{paragraph}
	}
	var lines []string
	var start, lastSpace int
	var used float64
	for i, r := range paragraph {
		if r == ' ' {
			lastSpace = i
		}
		used += p.GetStringWidth(string(r))
		if used <= width || i == start {
			continue
		}
		if lastSpace > start {
			lines = append(lines, paragraph[start:lastSpace])
			start = lastSpace + 1
		} else {
			lines = append(lines, paragraph[start:i])
			start = i
		}
		used = p.GetStringWidth(paragraph[start : i+utf8.RuneLen(r)])
	}
	return append(lines, paragraph[start:])
}
