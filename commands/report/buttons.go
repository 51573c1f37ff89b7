package report

// The commands that buttons name. Messages outlive a release, so each is part of the stored format.
const (
	CommandNew          = "order new"
	CommandShow         = "order show"
	CommandMore         = "order more"
	CommandComplete     = "order complete"
	CommandRelay        = "order relay"
	CommandPlace        = "order place"
	CommandApprove      = "order approve"
	CommandDeny         = "order deny"
	CommandConcur       = "order concur"
	CommandQuote        = "order quote"
	CommandQuiet        = "nte quiet"
	CommandConfirmAck   = "confirm ack"
	CommandLine         = "confirm line"
	CommandMenu         = "dispatch more"
	CommandMail         = "dispatch mail"
	CommandAccept       = "shift accept"
	CommandForm         = "form"
	CommandFormAck      = "form ack"
	CommandAid          = "aid"
	CommandTick         = "aid tick"
	CommandPhones       = "aid phones"
	CommandPhone        = "aid phone"
	CommandPlans        = "aid plans"
	CommandPlan         = "aid plan"
	CommandImportDraft  = "incident confirm"
	CommandCorrectDraft = "incident correct"
	CommandPick         = "dispatch pick"
	CommandTakeBack     = "order take-back"
	CommandResume       = "dispatch resume"
)

// Command is the command that shows the binder.
func (b Binder) Command() string { return "demob " + b.Name }
