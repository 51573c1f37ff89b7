package intake

import (
	"sync"

	"dispatchbot/internal/files/sheet"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// column is what a sheet's column holds: one of these, or one of a request's fields. Each is also a heading for it.
type column string

const (
	colNumber   column = "request number"
	colLetter   column = "category"
	colStatus   column = "status"
	colItemCode column = "item code"
	colType     column = "type"
	colNFES     column = "NFES"
	colIssue    column = "unit of issue"
	colNote     column = "note"
	colLine     column = "line number"
	colIgnored  column = "ignore"

	// Each of these means one thing or another, by the kind of sheet.
	colUnit      column = "unit?"
	colItem      column = "item?"
	colName      column = "name?"
	colDate      column = "date?"
	colTime      column = "time?"
	colDemobDate column = "demob date?"

	colNeededTime  column = "needed time"
	colPlannedTime column = "tentative release time"
	colTrip        column = "ETD/ETA"
	colETDTime     column = "ETD time"
	colETATime     column = "ETA time"
	colHomeTime    column = "release ETA time"
	colCheckIn     column = "check-in date"
	colCheckInTime column = "check-in time"
	colEnded       column = "actual release date"
	colEndedTime   column = "actual release time"
	colPersonnel   column = "personnel"
	colLeader      column = "leader"

	colIncident     column = "incident"
	colIncidentName column = "incident name"
	colCode         column = "financial code"
	colZone         column = "zone"
	colAsked        column = "ordered date"
	colAskedTime    column = "ordered time"
	colPlaced       column = "placed at"
	colFilled       column = "filled"
	colCancelled    column = "cancelled"
	colOffice       column = "placed with"
	colToFrom       column = "to/from"
	colRelayed      column = "relayed"
	colOrigin       column = "origin"
	colRecord       column = "system of record"
)

// of returns the column that holds a field.
func of(f *order.Field) column {
	if f == order.HomeUnit {
		return "home unit"
	}
	return column(f.Heading())
}

// usualHeadings are those of the agencies' forms, of e-ISuite, and of sheets as people make them.
var usualHeadings = map[column]string{
	colNumber: "request, request #, req, req #, number, order #, resource order #, RO #, " +
		"S #, O #, E #, C #, A #, supply #, request id, resource request #, supply order #, order # (LSC)",
	colLetter:   "letter, kind, desk, catalog, function, resource kind, resource category",
	colStatus:   "request status, resource status, req status, order status, fill status",
	colItemCode: "position code, position, current position, mnemonic, kind code, item/position code",
	colType:     "resource type, kind/type, type/kind",
	colNFES:     "NFES #, NFES item, NFES code, catalog #, cache item, NFES item #",
	colIssue:    "issue, U/I, UI, UOI, UOM, U/M, unit of measure, units",
	colNote: "notes, remarks, comments, comment, special needs, special instructions, documentation, " +
		"suitable substitutes, special needs/instructions",
	colLine:    "#, line, line #, item #, row",
	colIgnored: "skip, not read",

	colUnit:      "unit",
	colItem:      "item, item name",
	colName:      "name",
	colDate:      "date",
	colTime:      "time",
	colDemobDate: "demob date, demobilization date",

	colNeededTime: "time needed, need time, time required, required time, requested time, delivery time",
	colPlannedTime: "release time, tent release time, demob time, time available, available time, " +
		"available for release time",
	colETDTime:   "departure time, mob time",
	colETATime:   "arrival time, estimated arrival time, estimated time",
	colCheckIn:   "check-in, arrived, date arrived, checked in, date received, received",
	colEnded:     "ended, released, released date, date released, actual release, actual release date/time",
	colEndedTime: "released time, time released",
	colPersonnel: "# personnel, # of personnel",
	colLeader:    "leader name",

	colIncident: "incident #, incident/project order #, incident order #, incident/project #, fire, fire #, " +
		"project order #",
	colIncidentName: "incident/project name, fire name",
	colCode:         "charge code, financial codes, p code, fire code",
	colZone:         "time zone, TZ",
	colAsked:        "asked, ordered, ordered date/time, date/time ordered, date ordered, order date, order date/time",
	colAskedTime:    "time ordered, order time",
	colPlaced:       "date placed, placed date, date/time placed",
	colFilled:       "date filled, filled date, filled date/time, fill date",
	colOffice:       "placed to, pending with, ordered from, current dispatch",
	colCancelled:    "canceled, CX, date cancelled, date canceled",

	of(order.Description): "item description, detailed item description, resource requested, requested, what, desc, " +
		"supplies, requested item, item requested, resource ordered, catalog item, catalog item requested",
	of(order.Qty): "qty, amount, count, qty requested, quantity requested, qty ordered, quantity ordered, qty needed",
	of(order.Needed): "needed date, date needed, need date, needed date/time, date/time needed, need date/time, " +
		"date and time needed, needed by, need by, when needed, date required, date/time required, " +
		"required date/time, required date, required by, due, due date, requested date/time, requested date, " +
		"requested arrival, arrival date and time requested, requested arrival date/time, delivery date",
	of(order.Deliver): "deliver to, delivery, delivery location, ship to, report to, reporting location, location, " +
		"requested delivery/reporting location",
	of(order.From):     "requested by, requestor, ordered by, from/to, requested by name/position",
	of(order.Resource): "resource name, resource assigned, assigned, assigned resource, filled with, filled by",
	of(order.HomeUnit): "unit id, agency id, providing unit",
	of(order.ETD):      "ETD date, ETD date/time, departure date, mob ETD, mob date, mobilization date",
	of(order.ETA): "ETA date, ETA date/time, mob ETA, arrival date, estimated arrival, estimated arrival date, " +
		"estimated date/time, estimated date, arrival date and time estimated",
	of(order.Cell):    "cell phone, cell phone #, phone, phone #",
	of(order.Jetport): "jet port, jetpt, home airport, mobilization jetport, mob jetport",
	of(order.Length):  "length of assignment, assignment length",
	of(order.Planned): "tentative release, tentative release date, tentative release date/time, tentative, " +
		"tent release, tent release date, release, release date, release date/time, date available, " +
		"available for travel, available for release, available for release date",
	of(order.Travel): "travel method, travel mode, mode, method of travel, transportation, transportation type, " +
		"demobilization travel method, demob travel method, return travel method",
	of(order.Reassignable): "reassign, reassign Y/N, reassignment, available for reassignment, avail reassignment",
	of(order.Home):         "demob city, demob city/state, home city, home base, destination (city/ST)",
	of(order.Nearest):      "demob jetport, nearest demob jetport",
	of(order.Vendor):       "vendor name, contractor",
	of(order.Agreement):    "agreement #, contract, contract #, contract/agreement #",
}

var usualNames = sync.OnceValue(func() sheet.Names[column] {
	n := sheet.Names[column]{}
	for _, f := range fields {
		n.Add(of(f), words.Join(",", f.Name, f.Heading(), string(of(f))))
	}
	for _, c := range []column{colTrip, colToFrom, colRelayed, colOrigin, colRecord} {
		n.Add(c, string(c))
	}
	for c, usual := range usualHeadings {
		n.Add(c, string(c)+","+usual)
	}
	n[sheet.Key("#")] = colNumber // which "Number" is too, and a layout may yet take for a line's
	return n
})
