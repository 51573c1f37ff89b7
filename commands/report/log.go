package report

import (
	"cmp"
	"fmt"
	"strings"

	"dispatchbot/internal/logbook"
	"dispatchbot/internal/message"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// What a person is told of words that go straight to the supervisor.
const (
	SupervisorTold = "The supervisor is being told."
	KeptPrivate    = SupervisorTold + " Only supervisors can read the details."
)

var reversals = map[logbook.Action]string{logbook.Strike: "[STRUCK]", logbook.Undo: "[UNDONE]"}

// entryRows lists entries of the log, each with its request's number. The strikes and undos may be among others.
func (v View) entryRows(entries, others []logbook.Entry) []message.Row {
	reversed := logbook.Reversed(others)
	authorOf := logbook.Authors(entries)
	rows := make([]message.Row, len(entries))
	for i, e := range entries {
		if !v.Cells {
			e = e.WithoutCells()
		}
		author := words.WithoutOverrides(authorOf(e).Name)
		stamp := fmt.Sprintf("#%d %s %s:", e.Seq, miltime.Show(e.At, v.Policy.Zone), author)
		heading := words.Join(" ", stamp, reversals[reversed[e.Seq]], e.Label())
		if e.Private {
			rows[i] = message.Row{Request: e.Request(), Text: heading, Private: entryWords(e)}
		} else {
			rows[i] = message.Row{Request: e.Request(), Text: heading + " " + entryWords(e)}
		}
	}
	return rows
}

// requestLog lists the entries of some requests, with their numbers unless there is only one.
func (v View) requestLog(entries []logbook.Entry, requests int) []message.Row {
	rows := v.entryRows(entries, entries)
	if requests == 1 {
		for i := range rows {
			rows[i].Request = ""
		}
	}
	return rows
}

func entryWords(e logbook.Entry) string {
	text := e.Text
	if e.With != "" {
		text += " (with " + e.With + ")"
	}
	return continued.Replace(words.WithoutOverrides(words.Join(" — ", text, e.Note)))
}

// quoteEntry quotes an entry for anyone to read.
func quoteEntry(e logbook.Entry) string {
	if e.Private {
		return fmt.Sprint("#", e.Seq)
	}
	return words.Quote(e.WithoutCells().Text)
}

// continued marks each line of an entry after its first, so that none can pass for an entry itself.
var continued = strings.NewReplacer(
	"\r\n", nextLine, "\n", nextLine, "\r", nextLine, "\v", nextLine, "\f", nextLine,
	"\u0085", nextLine, "\u2028", nextLine, "\u2029", nextLine)

const nextLine = "\n↳ "

// Thread is entries as the thread of a family's card shows them.
func (v View) Thread(entries []logbook.Entry, family []*order.Request) message.Message {
	var m message.Message
	m.Add("log", "", v.requestLog(entries, len(family)))
	return m.Public()
}

// DeskLog shows entries of the desk log, on a topic or on all.
func (v View) DeskLog(topic logbook.Topic, entries, strikes []logbook.Entry) message.Message {
	if len(entries) == 0 {
		under := words.Labelled(" under", string(topic))
		return message.Say("The desk log of " + v.Incident.Name + " has nothing" + under + " yet.")
	}
	m := message.Message{Title: "Desk log" + dot + v.Incident.Title()}
	m.Add("log", "", v.entryRows(entries, strikes))
	return m
}

// Noted answers for a note on some requests.
func Noted(requests []*order.Request, last logbook.Entry) Outcome {
	return Outcome{What: fmt.Sprintf("%s note logged (#%d)", order.NumbersOf(requests), last.Seq), Next: whoHears(last)}
}

// Logged answers for an entry in the desk log.
func Logged(e logbook.Entry) Outcome {
	return Outcome{What: fmt.Sprintf("logged under %s (#%d)", e.Topic, e.Seq), Next: whoHears(e)}
}

func whoHears(e logbook.Entry) string {
	switch {
	case e.Private:
		return KeptPrivate
	case e.Topic.Urgent():
		return SupervisorTold
	}
	return ""
}

// FollowUpRaised answers for a new follow-up.
func FollowUpRaised(number int) Outcome {
	return Outcome{
		What: fmt.Sprintf("follow-up F-%d logged", number),
		Next: fmt.Sprintf("It stays in every briefing until /log resolve F-%d and how.", number),
	}
}

// FollowUpResolved answers for a follow-up that is done with.
func FollowUpResolved(number int) Outcome { return Outcome{What: fmt.Sprintf("F-%d resolved", number)} }

// FollowUpAlreadyResolved answers for one that was before.
func FollowUpAlreadyResolved(number int) Outcome {
	return unchanged(fmt.Sprintf("F-%d was already resolved", number))
}

// Why entries are struck or resolved along with something else.
const (
	StruckAsWrong = "struck as wrong"
	ReleaseUndone = "the release was undone"
)

// LogOf names a request's log or, with no number, the desk's.
func LogOf(request string) string { return cmp.Or(request, "the desk log") }

// Struck says that an entry is wrong.
func Struck(e logbook.Entry, reason string) Outcome {
	return Outcome{
		Entry: words.Join(": ", fmt.Sprintf("Struck #%d as wrong", e.Seq), reason),
		What:  fmt.Sprintf("entry #%d of %s struck; it stays legible in the log", e.Seq, LogOf(e.Request())),
	}
}

// AlreadyStruck answers for an entry that was struck before.
func AlreadyStruck(e logbook.Entry) Outcome {
	return unchanged(fmt.Sprintf("entry #%d of %s was already struck", e.Seq, LogOf(e.Request())))
}

// NotCarriedOut goes with a reply whose command was refused. Entries are known by it, so it must not change.
const NotCarriedOut = "not carried out"

// NotedAnyway follows the refusal of a reply's command.
func NotedAnyway(e logbook.Entry) string {
	return words.Join(" ", fmt.Sprintf("Your words are logged as a note (#%d).", e.Seq), whoHears(e))
}

// WordingBeforeEdit goes with a reply that was heard after its own edit.
const WordingBeforeEdit = "this is the wording before the edit, which reached us first"

// Retracted is the entry for a reply that was deleted in chat.
func Retracted(first logbook.Entry) string {
	return fmt.Sprintf("The message logged as #%d was deleted in chat", first.Seq)
}

// Restored is the entry for a reply whose deletion was undone.
func Restored(first logbook.Entry) string {
	return fmt.Sprintf("The message logged as #%d was restored in chat", first.Seq)
}

// EditNotRun tells someone who edited a reply what came of it, given how it was first logged.
func EditNotRun(first logbook.Entry) message.Message {
	m := message.Say("Your edit is logged, but it was not run: that reply was already logged as a note.",
		"To act on it, send it as a new reply.")
	if !first.Action.Remark() {
		m = message.Say("Your edit is logged, but it was not run again. What the reply first did still stands: "+
			quoteEntry(first)+".", "To change that, send a new reply, with !edit or !undo.")
	}
	m.Tone = message.Waiting
	return m
}

// Quoted is a message from elsewhere in chat, as a note has it.
func (v View) Quoted(author string, sent miltime.Time, text string) string {
	return words.Join(" ", author, "wrote", words.Labelled("at", v.show(sent))) + ": " + text
}

// InjuryLogged follows the answer to an action that had words about an injury taken out of it.
func InjuryLogged(warnings []string) string {
	return words.Join(" ", "The words about an injury are logged apart.", KeptPrivate, Warned(warnings))
}

// NotLoggedUnder answers a reply under a post whose thread is not part of the record.
func NotLoggedUnder(topic message.Topic) message.Message {
	m := message.Say("Not logged: replies under a " + string(topic) + " are not part of the record. " +
		"To log it, reply under a request's card, or type /log and the text.")
	m.Tone = message.Waiting
	return m
}

// OnNoRequest says why a reply under a post went to the desk log.
func OnNoRequest(among order.Numbers) string {
	if len(among) == 0 {
		return "It is in the desk log, since it names no request."
	}
	return fmt.Sprintf("It is in the desk log, and on no request, since there are %d here and it names none. "+
		"To note it on one, name it, such as %s.", len(among), among[0])
}
