package report

import (
	"cmp"
	"slices"
	"strings"

	"dispatchbot/internal/message"
	"dispatchbot/internal/order"
	"dispatchbot/internal/words"
)

func inTurn(offices []order.Unit) string { return strings.Join(words.Strings(offices), ", then ") }

// OfficesSet says where some letters' requests now go.
func OfficesSet(letters []order.Letter, offices []order.Unit) Outcome {
	text := words.And(letters) + " requests go to " + cmp.Or(inTurn(offices), "no set office")
	return Outcome{Entry: text, What: text}
}

func (v View) offices() []message.Row {
	var rows []string
	for _, letter := range order.Letters {
		rows = append(rows, words.Labelled(string(letter)+":", inTurn(v.Incident.Offices[letter])))
	}
	return message.Rows(rows...)
}

// NextOffice says whom to try next.
func NextOffice(office order.Unit, phone string) string {
	return "Next in turn: " + words.Join(", ", string(office), phone) + "."
}

// NoOfficeLeft says so, if some requests have been to the last office that is set for them.
func (v View) NoOfficeLeft(requests []*order.Request) string {
	hasMore := func(r *order.Request) bool {
		return len(v.Incident.Offices[r.Number.Letter()]) == 0 || v.Incident.NextOffice(r) != ""
	}
	if slices.ContainsFunc(requests, hasMore) {
		return ""
	}
	return "No office is left in turn."
}

// PlaceButtons offers to place some requests with the office that is next for all of them, if one is.
func (v View) PlaceButtons(requests []*order.Request) []message.Button {
	office := v.Incident.NextOffice(requests...)
	numbers := order.NumbersOf(requests).String()
	action := message.Action{Command: CommandPlace, Incident: v.Incident.Chain(), Requests: numbers, Ask: true}
	if office == "" || !action.Fits() {
		return nil
	}
	return []message.Button{{Label: words.Clip("Place with "+string(office), 40), Primary: true, Action: action}}
}
