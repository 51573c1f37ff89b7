package logbook

import "slices"

// Action says what an entry records. Most are the verb that was typed. Each is part of the stored format.
type Action string

// What happens to a request.
const (
	New       Action = "new"
	Add       Action = "add"
	Import    Action = "import"
	Approve   Action = "approve"
	Deny      Action = "deny"
	Concur    Action = "concur"
	Decline   Action = "decline" // to concur
	Place     Action = "place"
	UTF       Action = "utf"
	Fill      Action = "fill"
	Relay     Action = "relay"
	Depart    Action = "depart"
	Arrive    Action = "arrive"
	Extend    Action = "extend"
	Tentative Action = "tentative"
	Leg       Action = "leg"
	Ticket    Action = "ticket"
	FileDemob Action = "checklist" // a step of the demob worksheet's
	Release   Action = "release"
	Reassign  Action = "reassign"
	Cancel    Action = "cancel"
	Kill      Action = "kill"
	Reorder   Action = "reorder"
	Edit      Action = "edit"
	Complete  Action = "complete"
	Undo      Action = "undo"
	Alert     Action = "alert"
	Escalate  Action = "escalate"
	Ack       Action = "ack"
	Snooze    Action = "snooze"
	Answer    Action = "answer" // by the supply unit, to the confirmation list
	Attach    Action = "attach" // a form was attached to it
)

// What people write.
const (
	Note      Action = "note"
	Amend     Action = "amend"   // a reply was edited in chat
	Retract   Action = "retract" // a reply was deleted in chat
	Strike    Action = "strike"
	Withhold  Action = "withhold" // an earlier entry is for supervisors only from now on
	Log       Action = "log"
	Injury    Action = "injury"    // the private details of one
	Emergency Action = "emergency" // the private details of an emergency release
	Resolve   Action = "resolve"
	Confirm   Action = "confirm" // the confirmation list was acknowledged
	SaveForm  Action = "form"
	Tick      Action = "tick"
	ListPhone Action = "contact"
)

// What happens to an incident.
const (
	Open        Action = "open"
	SetHeader   Action = "set"
	HeaderNeeds Action = "header" // a request made the header owe something
	Bind        Action = "channel"
	SetMail     Action = "mail"
	SetRule     Action = "rule"
	SetOffices  Action = "offices"
	Reserve     Action = "reserve"
	Close       Action = "close"
	Reopen      Action = "reopen"
)

// What happens in the office.
const (
	Grant      Action = "grant"
	Revoke     Action = "revoke"
	Use        Action = "use"
	ChangeDesk Action = "shift"
	HandOff    Action = "handoff"
	Accept     Action = "accept"
	ChangeLink Action = "link"
)

// Sets of actions that have a rule in common.
var (
	// Alerting actions raise or answer a request's alert.
	Alerting = []Action{Alert, Escalate, Ack, Snooze}
	// Cardless actions give no card to a request that has none, since they come by the hundred.
	Cardless = append([]Action{Import, Withhold}, Alerting...)
	// Redrawing actions change what every card of an incident shows, or where it belongs.
	Redrawing = []Action{Bind, SetHeader}
	// Revising actions take back or alter what an earlier entry recorded.
	Revising = []Action{Undo, Edit, Cancel, Kill, Deny, Strike}
)

// Incidental reports whether the action goes on around a request without
// altering the order itself. Undo passes over it, and it makes no button stale.
func (a Action) Incidental() bool {
	return a == Attach || a == Answer || a == Withhold || slices.Contains(Alerting, a)
}

// Remark reports whether the entry is someone's own words, which can be struck.
func (a Action) Remark() bool {
	return slices.Contains([]Action{Note, Amend, Log, Injury, Emergency}, a)
}
