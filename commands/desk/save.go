package desk

import (
	"cmp"
	"context"
	"fmt"

	"dispatchbot/commands/report"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// change is one request, altered or new, on its way into the record.
type change struct {
	request *order.Request
	action  logbook.Action
	text    string // what was done

	steps []*order.Step               // that its members take too
	act   order.Act                   // and with what
	carry func(member *order.Request) // alters a member that follows, beyond that
	leave func(*order.Request) bool   // picks the members that are not to follow

	together  bool   // it is made to more than a few requests at once, so they keep their order's card
	undoes    int64  // the entry that it reverses
	always    bool   // it is logged even if it leaves the request as it was
	emergency string // why a release is an emergency
	row       string // where in a file it came from
	rowNote   string
}

// fromPerson reports whether the change is someone's word for what happened. A
// file's rows and a return to an earlier state are not second-guessed as that is.
func (c change) fromPerson() bool { return c.action != logbook.Import && c.action != logbook.Undo }

// saved says what came of a change.
type saved int

const (
	nothingNew saved = iota
	onlyWords        // the request is as it was, and the words that came with the change are logged
	recorded
)

// batch is the changes that one action makes to an incident's requests.
// It gathers what follows from them, so that ten unusual requests are one notice.
type batch struct {
	*Incident
	carried  map[order.Number]bool
	checked  map[code]bool // against the catalogs
	links    []change      // that name a request to support
	unusual  []*order.Request
	waiting  []*order.Request // for the commander, since this action
	approved []*order.Request // and now placed
}

// changeRequests is the only way to a batch, so that nothing which follows from a change can be left undone.
func (inc *Incident) changeRequests(ctx context.Context, work func(*batch) error) error {
	b := &batch{Incident: inc, carried: map[order.Number]bool{}, checked: map[code]bool{}}
	needs := len(inc.Header().Needs())
	if err := work(b); err != nil {
		return err
	}
	if err := b.checkLinks(ctx); err != nil {
		return err
	}
	if len(inc.Header().Needs()) > needs {
		inc.book.RecordIncident(inc.session.bareEntry(logbook.HeaderNeeds, inc.View().HeaderNeeds()))
	}
	if len(b.approved) > 0 {
		inc.postNotice(incident.Planning, inc.View().PlacedNotice(b.approved))
	}
	if err := inc.tellCommander(ctx, b.waiting, inc.View().WaitingNotice); err != nil {
		return err
	}
	if len(b.unusual) > 0 {
		return inc.tellSupervisor(ctx, inc.View().UnusualNotice(b.unusual))
	}
	return nil
}

// save is the path by which an order changes. A request that is not new must have been read through the book.
func (b *batch) save(ctx context.Context, c change) (saved, error) {
	r := c.request
	e := b.session.entry(c.action, words.Capital(c.text))
	e.Subject = storage.SubjectOf(r.Number)
	e.Ref = c.undoes
	e.Note = cmp.Or(c.rowNote, e.Note)
	if c.action.Incidental() { // it leaves the order as it was, so there is nothing to check and nothing follows
		return b.write(c, e), nil
	}

	before := b.book.Before(r)
	if err := b.check(ctx, c, before); err != nil {
		return nothingNew, err
	}
	if c.action != logbook.Undo {
		r.LapseApproval(before)
	}
	if before.Status == order.Open && r.Status == order.Proposed && c.carry == nil {
		c.carry = func(member *order.Request) { member.Status = order.Proposed }
	}
	emergency, err := b.reportEmergency(ctx, c, before, &e)
	if err != nil {
		return nothingNew, err
	}
	b.chooseCard(c, before)
	result := b.write(c, e)
	switch {
	case result != recorded:
	case c.action == logbook.Undo:
		err = b.takeBack(ctx, before, r)
	default:
		b.carryMembers(c, before)
		err = b.followUp(ctx, c, before)
	}
	if result != nothingNew && c.action != logbook.Import {
		b.takeUp(r)
	}
	return max(result, emergency), err
}

// chooseCard takes a request off its order's card when it goes its own way. It never goes back.
func (b *batch) chooseCard(c change, before *order.Request) {
	r := c.request
	if r.SharesCard && !before.Number.IsZero() {
		ownWay := c.fromPerson() && !c.together && b.book.Altered(r)
		r.SharesCard = before.SharesCard && !ownWay
	}
}

// write writes a change's entry. If the change adds nothing, a person's words are still kept.
func (b *batch) write(c change, e logbook.Entry) saved {
	switch {
	case b.book.RecordRequest(e, c.request):
		return recorded
	case c.always:
	case e.Note != "" && c.fromPerson():
		e.Action = logbook.Note
		e.Text = e.Note
		e.Note = ""
	default:
		return nothingNew
	}
	b.book.Append(e)
	return onlyWords
}

// reportEmergency logs why a release is an emergency, and tells the supervisor.
// The reason is private, and so is any note that came with it, which it takes off the entry.
func (b *batch) reportEmergency(ctx context.Context, c change, before *order.Request, e *logbook.Entry) (saved, error) {
	r := c.request
	became := r.EmergencyRelease == words.Yes && before.EmergencyRelease != words.Yes && c.action != logbook.Undo
	if !became && c.act.EmergencyRelease != words.Yes {
		return nothingNew, nil
	}
	details := words.Join("; ", c.emergency, e.Note)
	e.Note = ""
	if !became && details == "" {
		return nothingNew, nil
	}
	private := *e
	private.Action = logbook.Emergency
	private.Text = cmp.Or(details, report.NoReason)
	private.Private = true
	private.Typed = b.session.heard.take()
	private.Seq = b.book.Append(private)
	return onlyWords, b.tellSupervisor(ctx, b.View().EmergencyNotice(r, private))
}

// carryMembers brings a request's members along, except those that no longer follow it, and theirs.
func (b *batch) carryMembers(c change, before *order.Request) {
	r := c.request
	e := b.session.bareEntry(c.action, report.Along(r.Number, c.text))
	e.CarriedBy = b.book.Head.Seq
	var left order.Number
	for _, member := range b.Members(r) {
		if !left.IsZero() && member.Number.Under(left) {
			continue
		}
		if c.leave != nil && c.leave(member) || !member.Follow(before, r, c.steps, c.act) {
			left = member.Number
			continue
		}
		if c.carry != nil {
			c.carry(member)
		}
		if b.book.RecordRequest(e, member) {
			b.carried[member.Number] = true
		}
	}
}

// followUp does all that follows from a request's new state, whichever way it came by it.
func (b *batch) followUp(ctx context.Context, c change, before *order.Request) error {
	r := c.request
	if !r.Supports.IsZero() && order.Supports.Changed(before, r) {
		b.links = append(b.links, change{request: r, row: c.row})
	}
	if r.Number.IsRoot() && !r.Mirrored && order.Description.Changed(before, r) {
		b.Header().Admit(r)
	}
	if r.Unusual == words.Yes && before.Unusual != words.Yes {
		b.unusual = append(b.unusual, r)
	}
	if r.Number.IsRoot() && r.AwaitsCommander() && !before.AwaitsCommander() {
		b.waiting = append(b.waiting, r)
	}
	if !r.Approved.IsZero() && len(r.Placements) > 0 && len(before.Placements) == 0 {
		b.approved = append(b.approved, r)
	}
	if r.Status == order.Released && before.Status != order.Released {
		if err := b.noteFinalRelease(ctx, r); err != nil {
			return fmt.Errorf("note the release of %s on its original order: %w", r.Number, err)
		}
	}
	if !c.fromPerson() {
		return nil
	}
	b.session.Warn(b.View().Doubts(before, r)...)
	if err := b.warnIfAssigned(ctx, before, r); err != nil {
		return err
	}
	return b.checkCatalogs(ctx, before, r)
}
