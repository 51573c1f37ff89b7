package report

import (
	"cmp"
	"fmt"

	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

// Entry is the entry for the file as a whole, given its SHA-256.
func (im Import) Entry(sum string) string {
	return fmt.Sprintf("Imported %s, %s of %s, SHA-256 %s",
		im.Name, im.Source.WithArticle(), words.Count(im.Rows, "row"), sum)
}

// Brought is the entry of a request that a file made.
func (v View) Brought(file string, r *order.Request) string {
	values := r.Describe(v.Policy.Zone, order.Needed, order.Resource, order.HomeUnit, order.ETD)
	return "From " + file + ": " + words.Join(", ", r.Status.Word(), r.What(), values)
}

// Reconciled is the entry of a request that a file knew more about. It keeps what the file says came.
func (v View) Reconciled(file string, before, r, theirs *order.Request) string {
	var status, item string
	if before.Status != r.Status || before.Office() != r.Office() {
		status = r.Status.Word()
	}
	if r.Status == order.Placed && status != "" {
		status = v.Standing(r)
	}
	if before.Status.Pending() && r.Status.WasFilled() && theirs.Description != r.Description {
		item = words.Labelled("item", theirs.Description)
	}
	return "From " + file + ": " + cmp.Or(words.Join(", ", status, item, v.changed(before, r)), "confirmed")
}

// NotTaken is the entry for a row whose number is another kind of thing here.
func NotTaken(file string, theirs *order.Request) string {
	return "Not taken from " + file + ", which has this number for something else: " +
		words.Join(", ", theirs.Description, theirs.Status.Word(), theirs.Resource)
}

// RowsSettled is the entry that keeps which rows a later file need not report again.
func RowsSettled(file string) string {
	return "Noted the rows of " + file + " that need no second report"
}

// SheetCorrected is the entry that keeps someone's corrections.
func SheetCorrected(file string) string { return "Corrected how sheets like " + file + " are read" }

// NotDescribed is the description of a request whose file gave none.
const NotDescribed = "not described in the file"
