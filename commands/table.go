package commands

import (
	"context"
	"slices"

	"dispatchbot/commands/forms"
	"dispatchbot/commands/syntax"
	"dispatchbot/internal/aids"
	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
)

// Groups lists the slash commands.
var Groups = syntax.Groups

// Command is one entry of the table. The parser, help, forms, buttons,
// completion and the reference page all come from it.
type Command struct {
	syntax.Spec

	button button
	form   forms.Prefill // if not forms.Request

	shows handler         // changes nothing, and so takes no lock
	does  handler         // changes the record
	reads func(task) bool // picks between the two, for a command that has both

	forProposer bool   // whoever proposed its requests may use it too, until they are placed
	inCommon    bool   // in a thread that requests share, it is for all of them unless it names some
	length      length // what is done with an answer that is too long to read

	// once reports whether the same call from the same person, soon after, is a repeat that must make nothing.
	once func(syntax.Call) bool
}

// button is how a command is offered.
type button struct {
	label   string
	direct  bool // it acts at once, with no form
	menu    bool // it is on the main menu
	leads   bool // among the first few
	step    *order.Step
	offered func(*order.Request) bool // whether a request's full menu has it
	likely  []order.Status            // in which states the request's card does too
}

// length says what becomes of a long answer.
type length int

const (
	whole  length = iota // it takes as many messages as it needs
	paged                // it is shown a page at a time
	fitted               // it is cut to a minute's reading, and comes whole in a file
)

type handler func(context.Context, task) (message.Message, error)

func always[T any](T) bool { return true }

func (c *Command) asks(call syntax.Call) bool { return call.Action.Ask && !c.button.direct }

func (c *Command) onlyReads(t task) bool {
	return c.asks(t.call) || c.does == nil || c.reads != nil && c.reads(t)
}

// Table is every command.
type Table []*Command

// NewTable returns the commands, in the order that help lists them.
func NewTable() Table {
	return slices.Concat(
		newCommands(), lifeCommands(), noteCommands(), editCommands(), undoCommands(), lookCommands(),
		approvalCommands(), alertCommands(), homewardCommands(), binderCommands(), reassignCommands(),
		confirmCommands(), briefCommands(), logCommands(), shiftCommands(), incidentCommands(), peopleCommands(),
		importCommands(), exportCommands(), formCommands(), aidCommands(), contactCommands(),
		boardCommands(), mailCommands(), helpCommands(),
	)
}

// Grammar returns how the commands are typed, with the aids that some of them name.
func (tb Table) Grammar(library *aids.Library) syntax.Grammar {
	g := syntax.Grammar{Aids: library}
	for _, c := range tb {
		c.Step = c.button.step
		c.Fits = c.button.offered
		c.Likely = c.button.likely
		g.Specs = append(g.Specs, &c.Spec)
	}
	return g
}

// of returns the command of one of the table's own specs.
func (tb Table) of(spec *syntax.Spec) *Command {
	return tb[slices.IndexFunc(tb, func(c *Command) bool { return &c.Spec == spec })]
}
