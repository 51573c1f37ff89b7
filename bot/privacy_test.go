package bot_test

import (
	"testing"

	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func TestInjuryDetailsGoDirectWhenTheirChannelIsNotPrivate(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		direct := standin.Direct(supervisor)
		report := func(who string) {
			d.do(dispatcher, ops, "/log injury: "+who+" has a broken ankle")
			d.settled()
			d.once("", who)
		}
		report("Ames")
		testkit.Contains(t, d.Await(direct, "Ames").Text, "no edsp channel is bound")

		testkit.Lacks(t, d.do(supervisor, edsp, "/dispatch channel edsp").Text, "Warning")
		report("Baker")
		d.once(edsp, "Baker")

		d.SetKind(edsp, pick(d, standin.Shared, standin.Public, standin.Shared))
		report("Cruz")
		readers := pick(d, "another organization", "the whole server", "another organization")
		testkit.Contains(t, d.Await(direct, "Cruz").Text, readers)
		d.once(edsp, "details are for supervisors only")

		d.SetKind("103", standin.Public)
		d.do(supervisor, "103", "/dispatch channel edsp", "Warning: this channel is open", "direct message")
	})
}

func TestWhatADeadSupervisorsChannelMissesGoesDirect(t *testing.T) {
	onEach(t, func(_ *testing.T, d *desk) {
		d.do(supervisor, edsp, "/dispatch channel edsp")
		d.SetFault(func(call standin.Call) standin.Fault {
			if call.Channel == edsp {
				return standin.Fault{Code: pick(d, "is_archived", "50001", "BotNotInConversationRoster")}
			}
			return standin.Fault{}
		})
		d.do(dispatcher, ops, "/log injury: Ames has a broken ankle")
		d.do(dispatcher, ops, "/log press: the Herald called")
		d.Await(standin.Direct(supervisor), "Ames")
		d.Await(standin.Direct(supervisor), "the Herald called")
		d.SetFault(nil)
		d.do(supervisor, "103", "/dispatch channel edsp")
		d.settled()
		d.once(standin.Direct(supervisor), "Ames")
		d.once("103", "Ames")
	})
}

func TestAForumPostIsNoPlaceForAnIncident(t *testing.T) {
	t.Parallel()
	d := newDesk(t, standin.NewDiscord(t)).start()
	d.SetKind(ops, standin.ForumPost)
	d.do(supervisor, ops, "/incident open CA-MDF-412 Lava Butte code: P5", "Warning: this is a thread or a forum post")
}

func TestADirectMessageIsNoPlaceForAnIncident(t *testing.T) {
	t.Parallel()
	workspace := standin.NewSlack(t)
	d := newDesk(t, workspace).start()
	d.check(workspace.Raw("slash_commands", map[string]any{
		"command": "/incident", "text": "open CA-MDF-412 Lava Butte code: P5",
		"user_id": "U" + supervisor, "channel_id": "D1", "channel_name": "directmessage",
	}), "A direct message cannot be an incident's channel")
}
