package report

// The sections that are looked for in posts that were made earlier. Posts outlive a release,
// so each is part of the stored format.
const (
	SectionOverdue    = "overdue"
	sectionAtRisk     = "at_risk"
	sectionNotPlaced  = "not_placed"
	sectionNoDelivery = "no_delivery"
	sectionAnswers    = "answers"
)

// ConfirmationSections are the sections of a confirmation list that name requests.
var ConfirmationSections = []string{sectionAtRisk, sectionNotPlaced, sectionNoDelivery}
