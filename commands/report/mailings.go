package report

import (
	"fmt"
	"strings"

	"dispatchbot/internal/incident"
	"dispatchbot/internal/message"
	"dispatchbot/internal/words"
)

// WarnNoMailServer is for an address that is added where nothing could send to it.
const WarnNoMailServer = "no mail server is set here, so no letter will go until whoever runs the bot sets SMTP_URL"

// mailed says what each purpose's letters are.
var mailed = map[incident.Purpose]string{
	incident.Confirmations: "confirmation lists",
	incident.Supervisor:    "briefings, escalations and the supervisor's notices",
	incident.Planning:      "planning's notices",
}

func mailing(m incident.Mailing) string {
	if m.Short {
		return string(m.Address) + " (short form)"
	}
	return string(m.Address)
}

// MailStarted tells of new mailings, which have one purpose.
func MailStarted(started []incident.Mailing) Outcome {
	addresses := make([]string, len(started))
	for i, m := range started {
		addresses[i] = mailing(m)
	}
	text := mailed[started[0].Purpose] + " are mailed to " + words.And(addresses)
	return Outcome{Entry: words.Capital(text), What: text}
}

// MailStopped tells of mailings that were removed.
func MailStopped(stopped []incident.Mailing) Outcome {
	parts := make([]string, len(stopped))
	for i, m := range stopped {
		parts[i] = string(m.Address) + " no longer gets " + mailed[m.Purpose]
	}
	text := strings.Join(parts, "; ")
	return Outcome{Entry: text, What: text}
}

// AlreadyMailed answers an address that is added twice.
func AlreadyMailed() Outcome { return unchanged("that mail is already set up") }

// Mailings lists who gets an incident's mail.
func (v View) Mailings() message.Message {
	m := message.Message{Title: "Mail" + dot + v.Incident.Title()}
	for _, purpose := range incident.MailedPurposes {
		var rows []message.Row
		for _, address := range v.Incident.Addresses(purpose) {
			one, _ := v.Incident.Mailing(purpose, address)
			arg := words.Join(" ", "remove", string(purpose), string(address))
			remove := message.Action{Command: CommandMail, Incident: v.Incident.Chain(), Arg: arg}
			row := message.Row{Text: mailing(one)}
			if remove.Fits() {
				row.Button = &message.Button{Label: "Remove", Action: remove}
			}
			rows = append(rows, row)
		}
		m.Add(string(purpose), string(purpose)+": "+mailed[purpose], rows)
	}
	if len(m.Sections) == 0 {
		m.Line("Nobody gets mail.")
	}
	m.Footer = "Add one with /dispatch mail confirmations ADDRESS, or edsp, or planning. " +
		"Remove one with /dispatch mail remove ADDRESS."
	return m
}

// MailTrouble is why letters are not arriving.
type MailTrouble struct {
	Refused incident.Address // if it is one address's trouble, and not the server's
	Cause   string
}

// MailNotice tells the supervisor that letters are not arriving.
func (v View) MailNotice(t MailTrouble) message.Message {
	m := message.Message{Title: "Mail is not getting through" + dot + v.Incident.Title(), Tone: message.Bad}
	if t.Refused == "" {
		m.Line(Sentence("Letters are waiting, because "+t.Cause),
			"Each is tried for a day. Phone anyone who depends on them, "+
				"and ask whoever runs the bot to run its doctor.")
		return m
	}
	m.Line(Sentence(fmt.Sprintf("A letter to %s was refused: %s", t.Refused, t.Cause)),
		"They did not get it, so phone them. If the address is wrong, type /dispatch mail remove "+string(t.Refused))
	return m
}
