package logbook

import "slices"

// Action says what an entry records. Most are the verb that was typed.
type Action string

// The actions that more than their own command must recognise.
const (
	New       Action = "new"
	Add       Action = "add"
	Import    Action = "import"
	Approve   Action = "approve"
	Deny      Action = "deny"
	Place     Action = "place"
	UTF       Action = "utf"
	Fill      Action = "fill"
	Arrive    Action = "arrive"
	Tentative Action = "tentative"
	Release   Action = "release"
	Reassign  Action = "reassign"
	Cancel    Action = "cancel"
	Kill      Action = "kill"
	Reorder   Action = "reorder"
	Edit      Action = "edit"
	Undo      Action = "undo"
	Note      Action = "note"
	Amend     Action = "amend"   // a reply was edited in chat
	Retract   Action = "retract" // a reply was deleted in chat
	Strike    Action = "strike"
	Log       Action = "log"
	Injury    Action = "injury"    // the private details of one
	Emergency Action = "emergency" // the private details of an emergency release
	Resolve   Action = "resolve"
	Alert     Action = "alert"
	Escalate  Action = "escalate"
	Ack       Action = "ack"
	Snooze    Action = "snooze"
	Attach    Action = "attach" // a form was attached to a request
	Bind      Action = "channel"
)

// Incidental reports whether the action goes on around a request without
// altering the order itself. Undo passes over it, and it makes no card stale.
func (a Action) Incidental() bool {
	return slices.Contains([]Action{Alert, Escalate, Ack, Snooze, Attach}, a)
}

// Remark reports whether the entry is someone's own words, which can be struck.
func (a Action) Remark() bool {
	return slices.Contains([]Action{Note, Amend, Log, Injury, Emergency}, a)
}

// Topic sorts the desk log.
type Topic string

// The topics that have rules of their own.
const (
	TopicActivity Topic = "activity"
	TopicFollowUp Topic = "followup"
	TopicInjury   Topic = "injury"
)

// Topics lists every topic, in the order that a briefing shows them.
var Topics = []Topic{TopicInjury, "accident", "spill", "press", "fatigue", "shortage", "procedure", "schedule", "flight", TopicActivity, TopicFollowUp}

// Urgent reports whether the supervisor hears of the topic at once.
func (t Topic) Urgent() bool { return slices.Contains(Topics[:5], t) }
