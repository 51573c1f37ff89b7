package logbook

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"time"
)

// Hash is a SHA-256 sum, or a salt. It is shown and exported as hexadecimal.
type Hash []byte

func (h Hash) String() string { return hex.EncodeToString(h) }

// MarshalText writes hexadecimal.
func (h Hash) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText reads hexadecimal.
func (h *Hash) UnmarshalText(text []byte) (err error) {
	*h, err = hex.DecodeString(string(text))
	return err
}

// Seal is what fixes an entry in its chain.
type Seal struct {
	Body   string // the body as JSON, byte for byte as it was hashed
	Salt   Hash   // keeps a withheld body from being guessed
	Digest Hash   // of the salt and the body
	Hash   Hash   // of the previous hash, the entry's heading and the digest
}

// Head is the end of a chain. The zero Head is an empty chain's.
type Head struct {
	Seq  int64 `json:"seq"`
	Hash Hash  `json:"hash"`
}

func (h Head) String() string { return fmt.Sprintf("#%d %s", h.Seq, h.Hash) }

// Is reports whether two heads end the same log.
func (h Head) Is(other Head) bool { return h.Seq == other.Seq && bytes.Equal(h.Hash, other.Hash) }

// HeadLabel stands before a head wherever one is printed.
const HeadLabel = "Log head "

// Append numbers and seals an entry as the next of a chain, and moves the head to it.
func (h *Head) Append(chain Chain, e *Entry) error {
	body, err := json.Marshal(e.Body)
	if err != nil {
		return fmt.Errorf("write entry: %w", err)
	}
	e.Seq = h.Seq + 1
	e.At = e.At.Truncate(time.Microsecond) // which is all that PostgreSQL keeps
	e.RecordedAt = e.RecordedAt.Truncate(time.Microsecond)
	e.Seal = Seal{Body: string(body), Salt: make(Hash, 16)}
	_, _ = rand.Read(e.Seal.Salt) // documented never to fail
	e.Seal.Digest = e.digest()
	e.Seal.Hash = e.hash(chain, h.Hash)
	*h = Head{Seq: e.Seq, Hash: e.Seal.Hash}
	return nil
}

// Follow checks that a stored entry is the next of a chain, and moves the head
// to it. The body of a private entry may have been withheld.
func (h *Head) Follow(chain Chain, e Entry) error {
	withheld := e.Private && e.Seal.Body == ""
	switch {
	case e.Seq > h.Seq+1:
		return fmt.Errorf("entry %d was removed", h.Seq+1)
	case e.Seq <= h.Seq:
		return fmt.Errorf("entry %d was inserted", e.Seq)
	case !withheld && !bytes.Equal(e.digest(), e.Seal.Digest):
		return fmt.Errorf("entry %d was altered: its body does not match its digest", e.Seq)
	case !bytes.Equal(e.hash(chain, h.Hash), e.Seal.Hash):
		return fmt.Errorf("entry %d was altered or inserted: its hash does not follow from the entry before", e.Seq)
	}
	*h = Head{Seq: e.Seq, Hash: e.Seal.Hash}
	return nil
}

func (e Entry) digest() Hash { return sum(e.Seal.Salt.String(), e.Seal.Body) }

func (e Entry) hash(chain Chain, previous Hash) Hash {
	return sum(previous.String(), string(chain), strconv.FormatInt(e.Seq, 10), string(e.Subject), string(e.Action),
		string(e.Actor.ID), e.Actor.Name, strconv.FormatInt(e.At.UnixMicro(), 10),
		strconv.FormatInt(e.RecordedAt.UnixMicro(), 10), strconv.FormatBool(e.SealedPrivate()), e.Seal.Digest.String())
}

// sum hashes fields as netstrings, so that no two lists of fields run together alike.
func sum(fields ...string) Hash {
	data := make([]byte, 0, 512)
	for _, field := range fields {
		data = strconv.AppendInt(data, int64(len(field)), 10)
		data = append(data, ':')
		data = append(data, field...)
		data = append(data, ',')
	}
	hash := sha256.Sum256(data)
	return hash[:]
}
