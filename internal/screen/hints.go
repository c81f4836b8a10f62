package screen

import "slices"

// Hint is a key and what it does.
type Hint struct{ Key, What string }

// Hints draws a row of hints. What does not fit is dropped from just before the last two.
func (a Area) Hints(hints ...Hint) {
	const kept = 2
	for {
		var spans []Span
		for _, h := range hints {
			spans = append(spans, Span{Accent, h.Key}, Span{Dim, " " + h.What}, Span{Plain, "  "})
		}
		spans = spans[:len(spans)-1]
		if a.SpansWidth(spans...) <= a.W || len(hints) <= kept {
			a.Spans(0, 0, spans...)
			return
		}
		hints = slices.Concat(hints[:len(hints)-kept-1], hints[len(hints)-kept:])
	}
}
