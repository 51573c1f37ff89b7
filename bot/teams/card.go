package teams

import "strings"

// card is an Adaptive Card.
type card struct {
	Type    string    `json:"type"`
	Version string    `json:"version"`
	Body    []element `json:"body"`
	Actions []action  `json:"actions,omitempty"`
	Teams   struct {
		Width    string    `json:"width"`
		Entities []mention `json:"entities,omitempty"`
	} `json:"msteams"`
}

func newCard(body []element) card {
	c := card{Type: "AdaptiveCard", Version: "1.5", Body: body}
	c.Teams.Width = "Full"
	return c
}

const cardType = "application/vnd.microsoft.card.adaptive"

// element is any of the parts of a card that we use.
type element struct {
	Type      string   `json:"type"`
	ID        string   `json:"id,omitempty"`
	Spacing   string   `json:"spacing,omitempty"`
	Separator bool     `json:"separator,omitempty"`
	Inlines   []run    `json:"inlines,omitempty"` // of a RichTextBlock
	Actions   []action `json:"actions,omitempty"` // of an ActionSet
	Text      string   `json:"text,omitempty"`    // of a TextBlock, which reads it as Markdown
	Wrap      bool     `json:"wrap,omitempty"`
	input
}

// run is a stretch of text. It is the one place in a card where Markdown means nothing, so all typed text goes in one.
type run struct {
	Type   string  `json:"type"`
	Text   string  `json:"text"`
	Weight string  `json:"weight,omitempty"`
	Size   string  `json:"size,omitempty"`
	Color  string  `json:"color,omitempty"`
	Subtle bool    `json:"isSubtle,omitempty"`
	Opens  *action `json:"selectAction,omitempty"`
}

// action is a button, or what a link does.
type action struct {
	Type  string   `json:"type"`
	Title string   `json:"title,omitempty"`
	Style string   `json:"style,omitempty"`
	URL   string   `json:"url,omitempty"`
	Verb  string   `json:"verb,omitempty"`
	Data  *payload `json:"data,omitempty"`
}

// payload is what a button sends back, with any inputs beside it. Cards outlive a release, so its names stay.
type payload struct {
	Ours  pressed `json:"dispatchbot"`
	Teams struct {
		Type string `json:"type"`
	} `json:"msteams,omitzero"`
}

// pressed says which button was pressed.
type pressed struct {
	Action   string `json:"action"`
	Label    string `json:"label,omitempty"`    // of a choice
	Targeted bool   `json:"targeted,omitempty"` // it is on a message for one person's eyes
	Form     string `json:"form,omitempty"`     // tells one opening of a form from another
}

func paragraph(runs ...run) element {
	e := element{Type: "RichTextBlock", Spacing: "small"}
	for _, r := range runs {
		r.Type = "TextRun"
		// Even a run expands {{DATE(…)}}, unless it ends between the braces.
		for strings.Contains(r.Text, "{{") {
			cut := strings.Index(r.Text, "{{") + 1
			first := r
			first.Text, r.Text = r.Text[:cut], r.Text[cut:]
			e.Inlines = append(e.Inlines, first)
		}
		e.Inlines = append(e.Inlines, r)
	}
	return e
}

// paragraphs gives each line of some runs a paragraph, since a run shows a new line as a space.
func paragraphs(runs ...run) []element {
	var out []element
	var line []run
	endLine := func() {
		if len(line) > 0 {
			out = append(out, paragraph(line...))
		}
		line = nil
	}
	for _, r := range runs {
		for i, text := range strings.Split(r.Text, "\n") {
			if i > 0 {
				endLine()
			}
			if r.Text = text; text != "" {
				line = append(line, r)
			}
		}
	}
	endLine()
	return out
}

// setOff gives some paragraphs room above them.
func setOff(elements []element, ruled bool) []element {
	if len(elements) > 0 {
		elements[0].Spacing = "medium"
		elements[0].Separator = ruled
	}
	return elements
}
