package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dispatchbot/internal/files/paper"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
)

// Briefings prints the shift briefings as they went out.
func (r Record) Briefings() ([]byte, error) { return r.printPosts("Shift briefings", message.Briefing) }

// ConfirmationLists prints the confirmation lists as they went out.
func (r Record) ConfirmationLists() ([]byte, error) {
	return r.printPosts("Confirmation lists", message.Confirmation)
}

func (r Record) printPosts(title string, topic message.Topic) ([]byte, error) {
	posts := list.Filter(r.Posts, func(p Post) bool { return p.Topic == topic })
	return printAll(r, title, posts, "none has been posted", r.postForm)
}

func (r Record) postForm(post Post) paper.Form {
	m := post.Message
	kind, _, _ := strings.Cut(m.Title, " · ")
	parts := []paper.Part{boxes(box("Posted", r.showYear(post.At), 1), box("In short", lines(m.Lines...), 4))}
	for _, s := range m.Sections {
		part := emptyTable("", column(cmp.Or(s.Title, "Also"), 1))
		for _, row := range s.Rows {
			part.Rows = append(part.Rows, []paper.Cell{{Text: row.String()}})
		}
		parts = append(parts, part)
	}
	if m.Footer != "" {
		parts = append(parts, boxes(box("At its foot", m.Footer, 1)))
	}
	return r.form(kind, parts...)
}

// PrintPost prints one briefing or confirmation list.
func (r Record) PrintPost(post Post) (*message.File, error) {
	post.Message.Footer = "" // which tells of what cannot be done on paper
	form := r.postForm(post)
	data, err := r.paperwork(form.Title, slices.Values([]paper.Form{form})).PDF()
	name := fmt.Sprintf("%s-%s-%s.pdf", r.Incident.Chain(), post.Topic, post.At.In(r.Policy.Zone).Format("0102-1504"))
	return &message.File{Name: name, Data: data}, err
}
