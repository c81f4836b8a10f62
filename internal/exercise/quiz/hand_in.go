package quiz

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/check"
	"example.org/optstep/stepper"
)

// Agreement is how a hand-in compares with its reference.
type Agreement = check.Outcome

func satisfies(a Agreement, q session.Question) bool {
	return a == check.Agrees || a == check.Variant && q.Variants
}

// HandIn is a method file with what it must be checked against.
type HandIn struct {
	ID        string // the same for the same text, reference and problem
	file      session.File
	reference string
	problem   functions.Spec
}

// checkID leaves out the start, which changes neither the kind nor the size of a problem.
func checkID(e session.Exercise, q session.Question, t Try) string {
	goal, formula := e.Problem.Formula()
	return digest(t.File, path.Ext(t.Value), q.Implement, e.Problem.Example, string(goal), formula, strings.Join(slices.Concat(e.Problem.Let, e.Problem.SubjectTo), ";"))
}

func handInOf(e session.Exercise, q session.Question, t Try) HandIn {
	return HandIn{checkID(e, q, t), session.File{Name: t.Value, Text: t.File}, q.Implement, e.Problem}
}

// Unchecked lists the hand-ins that have not been checked against their present reference and problem.
func (b Book) Unchecked(sheets ...Sheet) (handIns []HandIn) {
	for _, g := range b.groups(sheets) {
		for _, t := range g.tries {
			if g.exercise == nil || t.File == "" {
				continue
			}
			if _, pending := b.judged(g, t); pending {
				handIns = append(handIns, handInOf(*g.exercise, g.question(), t))
			}
		}
	}
	return handIns
}

// WithChecks adds the results of [HandIn.Check], by ID.
func (b Book) WithChecks(results map[string]Agreement) Book {
	all := map[string]Agreement{}
	maps.Copy(all, b.Checks)
	maps.Copy(all, results)
	b.Checks = all
	return b
}

// Check compares the file with the reference, on problems of the exercise's kind and size, and says what it found. A
// file that cannot run differs, so that the teacher still receives it.
func (h HandIn) Check(methods stepper.Methods, evaluator *eval.Evaluator) (_ Agreement, remark string) {
	c, report, mistake := h.compare(methods, evaluator)
	switch {
	case mistake != nil:
		line, _, _ := strings.Cut(mistake.Error(), "\n")
		return check.Differs, strings.TrimSuffix(line, ".") + "."
	case report.Outcome == check.Agrees:
		return check.Agrees, fmt.Sprintf("%s agrees with %s on %d problems.", h.file.Name, h.reference, len(report.Results))
	case report.Outcome == check.Variant:
		return check.Variant, fmt.Sprintf("%s is a variant of %s: it is %s.", h.file.Name, h.reference, report.VariantName())
	}
	if first := report.First; first.Difference != nil {
		remark = fmt.Sprintf("On the problem %q: %s ", first.Name, first.Difference.Summary)
	}
	if c.Reference.From == stepper.FromTwoPoints && c.Mine.From == stepper.FromPoint {
		remark += h.reference + " starts from the two points a and b. "
	}
	if c.Like.Dim() > 1 {
		remark += "It must work in several variables. "
	}
	return check.Differs, fmt.Sprintf("%sFor the details: optstep check %s --against %s.", remark, cmp.Or(h.file.Path, h.file.Name), h.reference)
}

func (h HandIn) compare(methods stepper.Methods, evaluator *eval.Evaluator) (c check.Check, report check.Report, err error) {
	c = check.Check{File: h.file, Evaluator: evaluator, NoEdits: true}
	if c.Like, err = h.problem.Problem(); err != nil {
		return c, report, err
	}
	if c.Reference, err = methods.Parse(h.reference); err != nil {
		return c, report, err
	}
	if c.Mine, err = usermethod.Method(c.File); err != nil {
		return c, report, err
	}
	report, err = c.All()
	return c, report, err
}
