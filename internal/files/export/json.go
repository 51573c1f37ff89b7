package export

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/incident"
	"dispatchbot/internal/logbook"
	"dispatchbot/internal/miltime"
	"dispatchbot/internal/order"
)

// Format is the version of the JSON export. Keys are added to it, and never changed or removed.
const Format = 1

type document struct {
	Format    int           `json:"format"`
	Exported  time.Time     `json:"exported"`
	Chain     logbook.Chain `json:"chain"`
	Head      logbook.Head  `json:"head"`
	Abridged  bool          `json:"abridged,omitempty"`
	Incident  object        `json:"incident"`
	Requests  []object      `json:"requests"`
	FollowUps []object      `json:"follow_ups,omitempty"`
	Contacts  []object      `json:"contacts,omitempty"`
	Forms     []object      `json:"forms,omitempty"`
	Ratings   []object      `json:"ratings,omitempty"`
	Handoffs  []object      `json:"handoffs,omitempty"`
	Log       []entry       `json:"log"`
}

type entry struct {
	Seq        int64           `json:"seq"`
	Request    string          `json:"request,omitempty"`
	Subject    logbook.Subject `json:"subject,omitempty"`
	Action     logbook.Action  `json:"action"`
	Actor      string          `json:"actor"`
	ActorID    chat.PersonID   `json:"actor_id"`
	At         time.Time       `json:"at"`
	RecordedAt time.Time       `json:"recorded_at"`
	Text       string          `json:"text,omitempty"`
	With       string          `json:"with,omitempty"`
	Note       string          `json:"note,omitempty"`
	Typed      string          `json:"typed,omitempty"`
	Topic      logbook.Topic   `json:"topic,omitempty"`
	Struck     bool            `json:"struck,omitempty"`
	Undone     bool            `json:"undone,omitempty"`
	Private    bool            `json:"private,omitempty"`
	Withheld   bool            `json:"withheld,omitempty"`
	Body       string          `json:"body,omitempty"`
	Salt       logbook.Hash    `json:"salt,omitempty"`
	Digest     logbook.Hash    `json:"digest"`
	Hash       logbook.Hash    `json:"hash"`
}

// JSON writes the whole record. Times are RFC 3339, and what is not known is absent.
func (r Record) JSON() ([]byte, error) {
	var out bytes.Buffer
	err := r.writeJSON(&out)
	return out.Bytes(), err
}

// writeJSON writes the requests and the log an item at a time, in the places that the rest leaves for them.
func (r Record) writeJSON(out io.Writer) error {
	doc, err := r.document()
	if err != nil {
		return err
	}
	rest, err := indented(doc, "")
	if err != nil {
		return fmt.Errorf("write the record as JSON: %w", err)
	}
	w := bufio.NewWriter(out)
	reversed := logbook.Reversed(r.Log)
	rest, requestsErr := fillArray(w, rest, "requests", r.Requests, r.requestObject)
	rest, logErr := fillArray(w, rest, "log", r.Log, func(e logbook.Entry) (entry, error) {
		return entryOf(e, reversed[e.Seq], r.Policy.Zone), nil
	})
	_, _ = w.WriteString(rest + "\n") // Flush has the error
	return errors.Join(requestsErr, logErr, w.Flush())
}

// fillArray writes a document's text as far as one of its empty arrays, then some items, and returns the rest.
func fillArray[T, U any](w *bufio.Writer, text, key string, items []T, convert func(T) (U, error)) (string, error) {
	opening := "\n " + strconv.Quote(key) + ": ["
	before, rest, _ := strings.Cut(text, opening)
	_, _ = w.WriteString(before + opening)
	for i, item := range items {
		converted, err := convert(item)
		if err != nil {
			return rest, fmt.Errorf("export item %d of the %s: %w", i+1, key, err)
		}
		text, err := indented(converted, "  ")
		if err != nil {
			return rest, err
		}
		after := ","
		if i == len(items)-1 {
			after = "\n "
		}
		_, _ = w.WriteString("\n  " + text + after)
	}
	return rest, nil
}

func indented[T any](value T, prefix string) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, " ")
	err := encoder.Encode(value)
	return strings.TrimSuffix(out.String(), "\n"), err
}

// document returns all but the requests and the log.
func (r Record) document() (document, error) {
	zone := r.Policy.Zone
	header, err := r.incidentObject()
	if err != nil {
		return document{}, fmt.Errorf("export the header: %w", err)
	}
	doc := document{
		Format:   Format,
		Exported: r.Made.In(zone),
		Chain:    r.Incident.Chain(),
		Head:     r.Head,
		Abridged: r.abridged,
		Incident: header,
		Requests: []object{},
		Log:      []entry{},
	}
	err = errors.Join(
		appendObjects(&doc.FollowUps, r.FollowUps, zone),
		appendObjects(&doc.Contacts, r.Contacts, zone),
		appendObjects(&doc.Forms, r.Forms, zone),
		appendObjects(&doc.Ratings, r.Ratings, zone),
		appendObjects(&doc.Handoffs, r.Handoffs, zone),
	)
	return doc, err
}

func entryOf(e logbook.Entry, reversedBy logbook.Action, zone *time.Location) entry {
	return entry{
		Seq:        e.Seq,
		Request:    e.Request(),
		Subject:    e.Subject,
		Action:     e.Action,
		Actor:      e.Actor.Name,
		ActorID:    e.Actor.ID,
		At:         e.At.In(zone),
		RecordedAt: e.RecordedAt.In(zone),
		Text:       e.Text,
		With:       e.With,
		Note:       e.Note,
		Typed:      e.Typed,
		Topic:      e.Topic,
		Struck:     reversedBy == logbook.Strike,
		Undone:     reversedBy == logbook.Undo,
		Private:    e.SealedPrivate(),
		Withheld:   e.Seal.Body == "",
		Body:       e.Seal.Body,
		Salt:       e.Seal.Salt,
		Digest:     e.Seal.Digest,
		Hash:       e.Seal.Hash,
	}
}

func (r Record) incidentObject() (object, error) {
	inc := r.Incident
	o, err := objectOf(inc, r.Policy.Zone)
	if err != nil {
		return nil, err
	}
	rules := map[order.Match]string{}
	for match, limit := range r.Policy.Rules {
		if limit > 0 {
			rules[match] = miltime.Span(limit)
		}
	}
	o["number"] = inc.Number.String()
	o["year"] = inc.Number.Year
	o["status"] = status(inc)
	o["rules"] = rules
	return o, nil
}

func status(inc *incident.Incident) string {
	if inc.IsOpen() {
		return "open"
	}
	return "closed"
}

// requestObject is the stored state, with what follows from it and with links as dispatchers write them.
func (r Record) requestObject(request *order.Request) (object, error) {
	o, err := objectOf(request, r.Policy.Zone)
	if err != nil {
		return nil, err
	}
	o["quantity"] = request.Ordered()
	o.setText("issue", request.Quantity.Issue)
	o.setText("parent", request.Number.Parent().String())
	o.setText("last_work_day", r.Policy.LastDay(request).ISO())
	o.setText("origin", request.Origin.String())
	o.setText("came_from", request.CameFrom.String())
	o.setText("reassigned_to", request.ReassignedTo.String())
	o.setText("office", string(request.Office()))
	o.setText("cost", order.Cost.Show(&request.Details, time.UTC))
	owed := r.Incident.Owes(request)
	names := owed.Documentation()
	if owed.Relay {
		names = append(names, "relay")
	}
	if len(names) > 0 {
		o["owed"] = names
	}
	o.spellDrives("legs", request.Legs)
	o.spellDrives("inbound", request.Inbound)
	return o, nil
}

func (o object) spellDrives(key string, legs []order.Leg) {
	shown, _ := o[key].([]any)
	for i, leg := range shown {
		if leg, ok := leg.(map[string]any); ok && legs[i].Drive > 0 {
			leg["drive"] = miltime.Span(legs[i].Drive)
		}
	}
}
