package vocabulary

// Class is a sort of meaning. The files in content/ explain each, above its words.
type Class string

// The classes whose senses have a name.
const (
	Verb    Class = "verb"
	Hint    Class = "hint"
	Cue     Class = "cue"
	Value   Class = "value"
	Kind    Class = "kind"
	Filter  Class = "filter"
	Number  Class = "number"
	Day     Class = "day"
	Weekday Class = "weekday"
	DayPart Class = "daypart"
	Clock   Class = "clock"
	Span    Class = "span"
	Period  Class = "period"
)

// The classes that are plain lists.
const (
	Issue     Class = "issue"
	Measure   Class = "measure"
	Namer     Class = "namer"
	Office    Class = "office"
	Place     Class = "place"
	Geography Class = "geography"
	Title     Class = "title"
	Carrier   Class = "carrier"
	Month     Class = "month"
	Zone      Class = "zone"

	Negation   Class = "negation"
	Condition  Class = "condition"
	Maybe      Class = "maybe"
	Future     Class = "future"
	Retraction Class = "retraction"
	Question   Class = "question"
	Polite     Class = "polite"
	Remark     Class = "remark"
	Purpose    Class = "purpose"
	Common     Class = "common"
	Speaks     Class = "speaks"
	Honorific  Class = "honorific"
	Bidding    Class = "bidding"
	Aside      Class = "aside"

	Filler   Class = "filler"
	Link     Class = "link"
	Also     Class = "also"
	With     Class = "with"
	Through  Class = "through"
	Every    Class = "every"
	Soon     Class = "soon"
	Renewal  Class = "renewal"
	Former   Class = "former"
	Later    Class = "later"
	Sooner   Class = "sooner"
	Partial  Class = "partial"
	Incident Class = "incident"
	Heading  Class = "heading"
	Harm     Class = "harm"
	Harmless Class = "harmless"
	Wound    Class = "wound"
	Body     Class = "body"
)

var (
	namedClasses = []Class{Verb, Hint, Cue, Value, Kind, Filter, Number, Day, Weekday, DayPart, Clock, Span, Period}
	plainClasses = []Class{
		Issue, Measure, Namer, Office, Place, Geography, Title, Carrier, Month, Zone,
		Negation, Condition, Maybe, Future, Retraction, Question, Polite, Remark, Purpose, Aside,
		Common, Speaks, Honorific, Bidding,
		Filler, Link, Also, With, Through, Every, Soon, Renewal, Former, Later, Sooner, Partial,
		Incident, Heading, Harm, Harmless, Wound, Body,
	}
	countable = []Class{Kind, Issue, Measure, Period, Place, Harm, Harmless}
)
