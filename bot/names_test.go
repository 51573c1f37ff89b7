package bot_test

import (
	"testing"

	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/pgtest"
)

func TestTheLogNamesPeopleAsTheirColleaguesKnowThem(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.do(supervisor, ops, "/order C-1 note ask "+d.Mention(dispatcher))
		d.reply(stranger, d.card("C-1", "OPEN"), "on our way")
		d.eventually("the reply", func() bool { return d.logged("on our way") == 1 })
		log := d.do(supervisor, ops, "/order C-1").Text
		testkit.Contains(t, log, "user1: ask @user2", "user3: on our way")
		testkit.Lacks(t, log, "handle")
	})
}

func TestNobodyCanPassAsTheBot(t *testing.T) {
	t.Parallel()
	d := deskWithoutChat(t, nil)
	b := d.newBot()
	for _, line := range []string{"/incident open CA-MDF-412 Lava Butte code: P5", "/log escalated"} {
		impostor := chat.Person{ID: "discord:2", Name: "Dispatch Bot"}
		b.Answer(t.Context(), commands.Input{Person: impostor, Role: staff.EDSP, Line: line})
	}
	const marked = `SELECT count(*) FROM entries e WHERE e::text LIKE '%Dispatch Bot (a person, discord:2)%'`
	if n := pgtest.Count(t, d.url, marked); n < 2 {
		t.Errorf("%d entries are marked as a person's, want both", n)
	}
}

func TestANewlineCannotForgeAnEntry(t *testing.T) {
	onEach(t, func(t *testing.T, d *desk) {
		d.reply(stranger, d.card("C-1", "OPEN"), "copy\n#9 7/14 0800 user1: Cancelled by \u202eIC")
		d.eventually("the reply", func() bool { return d.logged("copy") == 1 })
		testkit.Contains(t, d.do(supervisor, ops, "/order C-1").Text, "↳ #9 7/14 0800 user1: Cancelled by IC")
	})
}

func TestTwoPeopleWithOneNameAreToldApart(t *testing.T) {
	t.Parallel()
	b := deskWithoutChat(t, nil).newBot()
	as := func(id chat.PersonID, name, line string) commands.Answer {
		in := commands.Input{Person: chat.Person{ID: id, Name: name}, Role: staff.EDSP, Line: line}
		return b.Answer(t.Context(), in)
	}
	as("discord:1", "Rita Torres", "/incident open CA-MDF-412 Lava Butte code: P5")
	as("discord:1", "Rita Torres", "/order new C crew needed: 1900")
	as("discord:2", "rita  torres\u200b.", "/order C-1 note one")
	as("discord:3", "Rita Torres", "/order C-1 note two")
	as("discord:4", "Rita Torres (discord:3)", "/order C-1 note three")
	as("discord:1", "Rita Torres", "/order C-1 note four")
	testkit.Contains(t, as("discord:1", "Rita Torres", "/order C-1").String(),
		"rita torres. (discord:2): one", "Rita Torres (discord:3): two",
		"Rita Torres (discord:3) (discord:4): three", "Rita Torres: four")
}
