package incident

import (
	"regexp"
	"slices"
	"strings"

	"dispatchbot/internal/chat"
	"dispatchbot/internal/list"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/words"
)

// Address is an e-mail address, in lower case.
type Address string

// ParseAddress reads a bare address, such as spul@example.org.
func ParseAddress(typed string) (Address, error) {
	if !addressForm.MatchString(typed) || len(typed) > 254 {
		return "", refusal.New("%s is not an e-mail address. Type one such as spul@example.org.", words.Quote(typed))
	}
	return Address(strings.ToLower(typed)), nil
}

// addressForm is what every mail server takes with no quoting, which is less than the standard allows.
var addressForm = regexp.MustCompile(`^[\w'+=#$%&*~-]+(\.[\w'+=#$%&*~-]+)*@[a-zA-Z0-9-]+(\.[a-zA-Z0-9-]+)*$`)

// Person returns whoever holds a link that was mailed to the address, as the log names them.
func (a Address) Person() chat.Person {
	return chat.Person{ID: chat.Mail.ID(string(a)), Name: string(a) + " (mailed link)"}
}

// Mailing sends a purpose's posts to an address.
type Mailing struct {
	Purpose Purpose `json:"purpose"`
	Address Address `json:"address"`
	Short   bool    `json:"short,omitempty"` // for a pager or a text gateway
}

// MailedPurposes are those whose posts can be mailed.
var MailedPurposes = []Purpose{Confirmations, Supervisor, Planning}

// Mail adds a mailing, in place of any for that purpose and address.
func (inc *Incident) Mail(m Mailing) {
	inc.StopMail(m.Purpose, m.Address)
	inc.Mailings = append(inc.Mailings, m)
}

// StopMail removes and returns an address's mailing for a purpose or, given none, all of them.
func (inc *Incident) StopMail(purpose Purpose, address Address) []Mailing {
	stops := func(m Mailing) bool { return m.Address == address && (purpose == "" || m.Purpose == purpose) }
	stopped := list.Filter(inc.Mailings, stops)
	inc.Mailings = slices.DeleteFunc(inc.Mailings, stops)
	return stopped
}

// Mailing returns how a purpose's posts go to an address, if they do.
func (inc *Incident) Mailing(purpose Purpose, address Address) (Mailing, bool) {
	for _, m := range inc.Mailings {
		if m.Purpose == purpose && m.Address == address {
			return m, true
		}
	}
	return Mailing{}, false
}

// Addresses lists where a purpose's posts are mailed.
func (inc *Incident) Addresses(purpose Purpose) []Address {
	var addresses []Address
	for _, m := range inc.Mailings {
		if m.Purpose == purpose {
			addresses = append(addresses, m.Address)
		}
	}
	return addresses
}
