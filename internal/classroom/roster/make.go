package roster

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/csv"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/text/pattern"
	"example.org/optstep/internal/text/printable"
)

var generatedPassword = pattern.Lazy(`\b[a-z2-7]{4}-[a-z2-7]{4}-[a-z2-7]{4}\b`)

// NewSecret has 60 random bits, in three groups that are easy to type.
func NewSecret() string {
	text := strings.ToLower(rand.Text())
	return text[:4] + "-" + text[4:8] + "-" + text[8:12]
}

// Make gives each student of the list a password and a login. Everyone in keep, which may be empty, stays with theirs,
// and the newcomers follow.
func Make(l List, keep Roster) (Roster, error) {
	known, err := l.recognise(keep)
	if err != nil {
		return nil, err
	}
	r, taken, namesakes := slices.Clone(keep), map[string]bool{}, map[string]int{}
	for _, e := range keep {
		taken[e.Login] = true
	}
	for i, s := range l.students {
		namesakes[Plain(s.Name)]++
		if old, found := known[i]; found {
			r[old].Name, r[old].Details = s.Name, mergeDetails(r[old].Details, s.Details)
		} else if taken[s.Login] {
			return nil, fmt.Errorf("%s has the login %s, which is another student's in the roster", s.where, s.Login)
		} else {
			r = append(r, Entry{s.Name, NewSecret(), s.Login, s.Details})
		}
	}
	if len(r) > maxStudents {
		return nil, errors.New("it has more than the limit of 2,000 names")
	}
	var newcomers []*Entry
	for i := range r {
		if taken[r[i].Login] = true; r[i].Login == "" {
			newcomers = append(newcomers, &r[i])
		}
	}
	// The order of the list must not decide who gets a contested login.
	slices.SortStableFunc(newcomers, func(a, b *Entry) int { return strings.Compare(a.fingerprint(), b.fingerprint()) })
	for _, e := range newcomers {
		stem := Plain(e.Name)
		if e.Login = stem; taken[stem] || namesakes[stem] > 1 {
			e.Login = joinLogin(stem, e.namesakeSuffix())
		}
		for n, base := 2, e.Login; taken[e.Login] || e.Login == ""; n++ { // identical rows
			e.Login = joinLogin(base, strconv.Itoa(n))
		}
		taken[e.Login] = true
	}
	return r, nil
}

// fingerprint is a hash of all that the list says of a student.
func (e Entry) fingerprint() string {
	sum := sha256.Sum256(fmt.Append(nil, e.Name, e.Details))
	return hex.EncodeToString(sum[:])
}

// namesakeSuffix tells a student from their namesakes.
func (e Entry) namesakeSuffix() string {
	mailbox, _, _ := strings.Cut(e.detail(email), "@")
	return cmp.Or(Plain(e.detail(number)), Plain(mailbox), e.fingerprint()[:4])
}

// joinLogin shortens the stem, and never the suffix, to fit. A name in another script has no stem.
func joinLogin(stem, suffix string) string {
	stem = cmp.Or(stem, "student")
	if strings.HasPrefix(suffix, stem) { // an email address that has the name
		return suffix
	}
	return Plain(stem[:max(0, min(len(stem), longestLogin-len(suffix)-1))] + "." + suffix)
}

func mergeDetails(old, now []quiz.Detail) []quiz.Detail {
	return append(slices.DeleteFunc(slices.Clone(old), func(d quiz.Detail) bool {
		return slices.ContainsFunc(now, func(n quiz.Detail) bool { return n.Heading == d.Heading })
	}), now...)
}

// Write writes the roster as CSV.
func (r Roster) Write(w io.Writer) error {
	header := []string{"name", "password", "login"}
	for _, e := range r {
		for _, d := range e.Details {
			if !slices.Contains(header, d.Heading) {
				header = append(header, d.Heading)
			}
		}
	}
	rows := [][]string{make([]string, len(header))}
	for i, heading := range header {
		rows[0][i] = printable.ForSpreadsheet(heading)
	}
	for _, e := range r {
		row := make([]string, len(header))
		row[0], row[1], row[2] = printable.ForSpreadsheet(e.Name), e.Password, e.Login
		if strings.ContainsAny(row[0][:1], "#%/`") { // a line that begins so would be read as a comment
			row[0] = "'" + row[0]
		}
		for _, d := range e.Details {
			row[slices.Index(header, d.Heading)] = printable.ForSpreadsheet(d.Value)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}
