package report

import (
	"slices"

	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// takenDown names whose decision it is, if that is not whoever recorded it.
func takenDown(d order.Decision) string {
	if d.Witness == (order.Witness{}) {
		return ""
	}
	return d.Who()
}

func approvedBy(r *order.Request) string {
	return words.Join(" by ", "approved", takenDown(r.Approved))
}

// Concurred says that the representative agrees.
func Concurred(d order.Decision) string {
	return words.Join(", from ", "has the agency representative's concurrence", takenDown(d))
}

// Declined says that the representative does not.
func Declined(o order.Objection) string {
	text := words.Join(", from ", "has the agency representative's objection", takenDown(o.Decision))
	return words.Join(": ", text, o.Reason)
}

// decisions says how a request stands with the commander and the representative.
func decisions(r *order.Request) string {
	approval := words.Labelled("approved by", r.Approved.Who())
	if r.ApprovalLapsed() {
		approval = "changed since " + r.EarlierApproval.By.Name + " approved it"
	}
	objection := words.Join(": ", words.Labelled("not concurred in by", r.Declined.Who()), r.Declined.Reason)
	return words.Join(dot, approval, words.Labelled("concurrence of", r.Concurred.Who()), objection)
}

// WaitingNotice tells the commander of orders to approve. Its buttons act only on what it shows.
func (v View) WaitingNotice(requests []*order.Request) message.Message {
	m := message.Message{Title: "Waiting for the commander" + dot + v.Incident.Title(), Tone: message.Waiting}
	m.Add("waiting", "", rowsAlike(requests, func(r *order.Request) string {
		return words.Join(dot, v.state(r), words.Labelled("from", r.From), decisions(r))
	}))
	first := requests[0]
	approve := message.Action{
		Command: CommandApprove, Incident: v.Incident.Chain(),
		Requests: order.NumbersOf(requests).String(), Revision: first.Revision,
	}
	deny := approve
	deny.Command = CommandDeny
	deny.Ask = true
	differs := func(r *order.Request) bool { return r.Revision != first.Revision || r.Status != first.Status }
	if !approve.Fits() || !deny.Fits() || slices.ContainsFunc(requests, differs) {
		m.Footer = "Answer on each card, or type /order and the numbers, then approve or deny."
		return m
	}
	m.Buttons = []message.Button{{Label: "Approve", Primary: true, Action: approve}}
	if first.Status == order.Proposed {
		m.Buttons = append(m.Buttons, message.Button{Label: "Deny", Action: deny})
	}
	return m
}

// DeclinedNotice tells the commander that the representative does not concur.
func (v View) DeclinedNotice(requests []*order.Request) message.Message {
	return v.notice("The representative does not concur", rowsAlike(requests, func(r *order.Request) string {
		return words.Join(dot, v.state(r), decisions(r))
	}))
}
