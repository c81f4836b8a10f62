package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/check"
	"example.org/optstep/stepper"
)

// CheckStyle says what the report of a check shows, and what passes.
type CheckStyle struct {
	Hint          bool // show the edit that fixes the file
	AllowVariants bool
	Command       func(check.Result) string // opens both methods at their difference
}

// Passes reports that the outcome is good enough.
func (s CheckStyle) Passes(r check.Report) bool {
	return r.Outcome == check.Agrees || r.Outcome == check.Variant && s.AllowVariants
}

// CheckText gives the finding first, and then a line for each problem.
func CheckText(c check.Check, r check.Report, style CheckStyle) string {
	var b strings.Builder
	switch slack := r.Results[0].Slack; {
	case r.Outcome == check.Differs:
		writeDifference(&b, c, r, style)
	case r.Outcome == check.Variant:
		fmt.Fprintf(&b, "%s is a variant of %s: it is %s.\n", subjectOf(c), c.Reference, r.VariantName())
		if !style.AllowVariants {
			b.WriteString("To pass a variant, add --allow-variants.\n")
		}
	case slack > 0:
		fmt.Fprintf(&b, "%s agrees with %s, as far as its digits can tell: to within about %s.\n", subjectOf(c), c.Reference, stepper.FormatNumber(slack, 1))
	default:
		fmt.Fprintf(&b, "%s agrees with %s.\n", subjectOf(c), c.Reference)
	}
	if r.Reading != "" && r.Outcome != check.Differs {
		b.WriteString("The check " + r.Reading + "\n")
	}
	if alignment := r.Results[0].Alignment; alignment != "" {
		b.WriteString(alignment + "\n")
	}
	b.WriteString("\n")
	for _, result := range r.Results {
		fmt.Fprintf(&b, "%-21s %s\n", result.Name, outcomeOn(result))
	}
	for _, skipped := range r.Skipped {
		fmt.Fprintf(&b, "%-21s skipped: %s\n", skipped.Name, skipped.Why)
	}
	if r.ForOneVariable {
		fmt.Fprintf(&b, "\n%s works in one variable only, so the problems in several were left out.\n", c.Mine.Name)
	}
	return b.String()
}

// subjectOf names the user's method at the start of a sentence.
func subjectOf(c check.Check) string {
	if c.Mine.Name == usermethod.StandardInput {
		return "The recorded run"
	}
	return c.Mine.String()
}

func outcomeOn(r check.Result) string {
	switch {
	case r.Counts():
		return fmt.Sprintf("differs at iteration %d", r.Difference.K)
	case r.Difference != nil:
		return "advice: " + r.Advice
	case r.Iterations == 1:
		return "agrees over 1 iteration"
	}
	return fmt.Sprintf("agrees over %d iterations", r.Iterations)
}

func writeDifference(b *strings.Builder, c check.Check, r check.Report, style CheckStyle) {
	d, place := r.First.Difference, r.Place
	fmt.Fprintf(b, "%s differs from %s.\n", subjectOf(c), c.Reference)
	if r.Reading != "" {
		b.WriteString("The check " + r.Reading + "\n")
	}
	switch {
	case place.Code != "":
		writePlace(b, c.Mine.Name, place, style)
	case place.Line > 0:
		fmt.Fprintf(b, "The first row that differs is at %s:%d.\n", c.Mine.Name, place.Line)
	}
	if r.Against.String() != c.Reference.String() {
		fmt.Fprintf(b, "\nIt is nearest to %s, and is compared with that.", r.Against)
	}
	fmt.Fprintf(b, "\nOn %s:\n%s\n", r.First.Name, d.Summary)
	if d.Why != "" {
		fmt.Fprintf(b, "What %s did: %s\n", c.Reference.Name, d.Why)
	}
	if r.Solves > 0 {
		fmt.Fprintf(b, "\n%s\n", convergence(r.Solved, r.Solves))
	}
	switch {
	case c.Mine.Name == usermethod.StandardInput:
		b.WriteString("\nTo see both there, save the output as saved-output.txt, and run:\n")
	case place.Code == "":
		b.WriteString("\nTo see both there:\n")
	case place.IsPython:
		b.WriteString("\nTo see both there, with ← and s to go through the lines:\n")
	default:
		b.WriteString("\nTo see both there, with ← and s to go through the lines and i to edit:\n")
	}
	fmt.Fprintf(b, "  %s\n", style.Command(r.First))
}

func writePlace(b *strings.Builder, file string, place check.Place, style CheckStyle) {
	fmt.Fprintf(b, "%s\n\n  %s:%d%s  %s\n", place.Finding(), file, place.Line, place.Cell, place.Code)
	if place.Detail != "" {
		fmt.Fprintf(b, "  with its numbers: %s\n", place.Detail)
	}
	switch {
	case place.Hint != "" && style.Hint:
		fmt.Fprintf(b, "  to mend it: %s\n", place.Hint)
	case place.Hint != "":
		b.WriteString("  One small edit fixes it, and --hint shows it.\n")
	case place.IsPython && len(place.Lines) > 1:
		fmt.Fprintf(b, "  %s\n", strings.TrimSpace(otherLines(place)))
	case !place.IsPython:
		fmt.Fprintf(b, "  No small edit was found that fixes it.%s\n", otherLines(place))
	}
}

func otherLines(place check.Place) string {
	const most = 6
	if len(place.Lines) < 2 {
		return ""
	}
	var numbers []string
	for _, line := range place.Lines[1:min(len(place.Lines), most)] {
		numbers = append(numbers, strconv.Itoa(line))
	}
	return " Other lines to look at: " + strings.Join(numbers, ", ") + "."
}

func convergence(solved, tried int) string {
	switch {
	case tried == 1 && solved == 1:
		return "It converges there all the same."
	case tried == 1:
		return "It does not converge there."
	case solved == 0:
		return fmt.Sprintf("It converges on none of %d problems.", tried)
	}
	return fmt.Sprintf("It converges on %d of %d problems.", solved, tried)
}

type jsonCheck struct {
	Name      string `json:"name"`
	Agrees    bool   `json:"agrees"`
	Advice    string `json:"advice,omitempty"`
	Alignment string `json:"alignment,omitempty"`
	*jsonDifference
}

type jsonDifference struct {
	K         int           `json:"k"`
	Variable  string        `json:"variable"`
	Mine      stepper.Value `json:"mine"`
	Reference stepper.Value `json:"reference"`
	Line      *int          `json:"line"`
	Summary   string        `json:"summary"`
	Why       string        `json:"why"`
	Command   string        `json:"command"`
}

type jsonSkipped struct {
	Name string `json:"name"`
	Why  string `json:"why"`
}

// CheckJSON writes the finding, and the outcome on each problem.
func CheckJSON(out io.Writer, r check.Report, style CheckStyle) error {
	w := newWriter(out, Options{})
	var line *int
	if r.Place.Line > 0 {
		line = &r.Place.Line
	}
	w.write(`{"format":`, encode(jsonFormat), `,"agrees":`, encode(style.Passes(r)), `,"outcome":`, encode(r.Outcome))
	optional := func(key, text string) {
		if text != "" {
			w.write(`,"`, key, `":`, encode(w.show(text)))
		}
	}
	optional("variant", r.VariantName())
	optional("reading", r.Reading)
	w.write(`,"line":`, encode(line), `,"lines":`, encode(append([]int{}, r.Place.Lines...)))
	optional("mistake", r.Place.Mistake)
	if style.Hint {
		optional("hint", r.Place.Hint)
	}
	if r.Solves > 0 {
		w.write(`,"converges":`, encode(r.Solved == r.Solves))
	}
	skipped := []jsonSkipped{}
	for _, s := range r.Skipped {
		skipped = append(skipped, jsonSkipped{w.show(s.Name), w.show(s.Why)})
	}
	w.write(`,"one_variable":`, encode(r.ForOneVariable), `,"skipped":`, encode(skipped), `,"problems":[`)
	for i, result := range r.Results {
		item := jsonCheck{Name: w.show(result.Name), Agrees: !result.Counts(), Advice: result.Advice, Alignment: result.Alignment}
		if d := result.Difference; result.Counts() {
			item.jsonDifference = &jsonDifference{d.K, d.Variable, d.Mine, d.Reference, line, w.show(d.Summary), w.show(d.Why), w.show(style.Command(result))}
		}
		w.write(comma(i), "  ", encode(item))
	}
	w.write("]}\n")
	return w.close()
}
