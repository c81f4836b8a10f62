package quiz

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/exercise/session"
)

// format1Reply is the latest answer to a question, with its mark. Format 1 kept no earlier ones.
type format1Reply struct {
	Try
	Tries int `json:"tries"`
}

// migration is what a try from format 1 brings with it.
type migration struct {
	Earlier int `json:"earlier"` // the tries before it, which were only counted

	// Key is a checksum of the key that its mark was given under, or empty until [Book.Anchor] has seen that.
	Key string `json:"key,omitempty"`
}

// fromFormat1 turns replies into tries. Each lab gets an outline of the questions that were answered.
func fromFormat1(replies []format1Reply) (b Book) {
	const mostQuestions = 50
	outlineOfLab := map[string]int{}
	for _, r := range replies {
		t := r.Try
		t.Migrated = &migration{Earlier: max(r.Tries-1, 0)}
		if t.Question > 0 && t.Question <= mostQuestions { // 0 stood for a question that had left the sheet
			if outlineOfLab[t.Lab] == 0 {
				b.Outlines = append(b.Outlines, nil)
				outlineOfLab[t.Lab] = len(b.Outlines)
			}
			t.Outline = outlineOfLab[t.Lab]
			b.Outlines[t.Outline-1] = b.Outlines[t.Outline-1].with(t)
		}
		b.Tries = append(b.Tries, t)
	}
	return b
}

// with adds the question of a try. Those before it that are not known stay blank.
func (o outline) with(t Try) outline {
	i := o.index(t.Exercise)
	if i < 0 {
		i, o = len(o), append(o, outlineExercise{Name: t.Exercise})
	}
	for len(o[i].Questions) < t.Question {
		o[i].Questions = append(o[i].Questions, outlineQuestion{})
	}
	o[i].Questions[t.Question-1] = t.asked()
	return o
}

// asked reconstructs as much of the question as the try records.
func (t Try) asked() outlineQuestion {
	q := outlineQuestion{Ask: t.Ask, HandIn: t.File != ""}
	if t.Choice != "" {
		q.Choices = []string{t.Choice}
	}
	return q
}

// Anchor completes the migration of tries from format 1, given the sheet that they were last marked by. Their marks
// then stand until the key is corrected.
func (b Book) Anchor(sheet session.Session) (_ Book, changed bool) {
	locator := newLocator(b, sheet)
	for i, t := range b.Tries {
		if t.Migrated == nil || t.Migrated.Key != "" || t.Outline == 0 {
			continue
		}
		at, found := locator.find(t.Target, t.asked())
		if !found {
			continue
		}
		if !changed {
			b.Tries, changed = slices.Clone(b.Tries), true
		}
		b, t.Target = b.target(sheet, at.exercise, at.question+1)
		t.Migrated = &migration{t.Migrated.Earlier, keyChecksum(sheet.Exercises[at.exercise].Questions[at.question])}
		b.Tries[i] = t
	}
	return b, changed
}

// keepsItsMark reports a try from format 1 whose key has not been corrected since. A wrong value is judged again in any
// case, as format 1 did.
func (t Try) keepsItsMark(q session.Question) bool {
	return t.Migrated != nil && t.Right != nil && (*t.Right || t.File != "") && (t.Migrated.Key == "" || t.Migrated.Key == keyChecksum(q))
}

// keyChecksum ignores the last digits of a key, which may differ between releases, and the order of the choices.
func keyChecksum(q session.Question) string {
	key := keyText(q.Choices, q.Expected)
	if numbers, err := readNumbers(q.Expected, 0); err == nil && q.Choices == nil {
		key = fmt.Sprintf("%.6g", numbers)
	}
	return digest(key, fmt.Sprint(q.Within, q.Variants), q.Implement)
}

func digest(texts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\x00")))
	return hex.EncodeToString(sum[:12])
}
