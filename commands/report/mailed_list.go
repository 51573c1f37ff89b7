package report

import (
	"slices"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/list"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
)

// MailedList is a confirmation list as the holder of its mailed link may answer it.
type MailedList struct {
	Title       string
	To          incident.Address
	Acknowledge message.Action
	Answers     []message.Row     // that have been given to it
	AtRisk      []message.Row     // those of its requests that still are, as they stand now
	Settled     order.Numbers     // those that no longer are
	Rest        []message.Section // as they were posted
}

// MailedList brings the part of a posted list that asks for answers up to date.
func (v View) MailedList(post message.Message, to incident.Address, live []*order.Request) MailedList {
	l := MailedList{Title: post.Title, To: to, Acknowledge: post.Buttons[0].Action}
	var asked order.Numbers
	for _, s := range post.Public().Sections {
		switch s.ID {
		case sectionAnswers:
			l.Answers = s.Rows
		case sectionAtRisk:
			asked = s.Named()
		default:
			l.Rest = append(l.Rest, s)
		}
	}
	still := list.Filter(v.atRisk(live), func(r *order.Request) bool { return slices.Contains(asked, r.Number) })
	for _, line := range alike(still, v.standsAtRisk) {
		l.AtRisk = append(l.AtRisk, v.postRow(line, v.concern(line[0])))
	}
	open := order.NumbersOf(still)
	l.Settled = list.Filter(asked, func(n order.Number) bool { return !slices.Contains(open, n) }).Sorted()
	return l
}

// WhyNot says why an answer cannot be given by the list's link, if it cannot.
func (l MailedList) WhyNot(verdict order.Verdict, numbers order.Numbers, instead string) string {
	open := message.Section{Rows: l.AtRisk}.Named()
	other := list.Filter(numbers, func(n order.Number) bool { return !slices.Contains(open, n) })
	switch {
	case !slices.Contains([]order.Verdict{order.KeepIt, order.KillIt, order.Alternative}, verdict):
		return "Answer keep, kill or alternative."
	case len(numbers) == 0:
		return "Tick the requests that your answer is for."
	case len(other) > 0:
		return "Nothing was recorded, because this list does not have " + other.String() + " at risk now."
	case verdict == order.Alternative && strings.TrimSpace(instead) == "":
		return "Say what would do instead, and press Alternative again."
	}
	return ""
}
