package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

type sheetExercise struct {
	Name      string              `json:"name"`
	Note      string              `json:"note"`
	Kind      string              `json:"kind"`
	Formula   string              `json:"formula"`
	Settings  []string            `json:"settings"`
	Vary      map[string][]string `json:"vary,omitempty"`
	Questions []sheetQuestion     `json:"questions"`

	problem *functions.Problem // without the constants that vary
}

type sheetQuestion struct {
	Number    int        `json:"question"`
	ID        string     `json:"id,omitempty"`
	Ask       string     `json:"ask"`
	Choices   []string   `json:"choices,omitempty"`
	Points    float64    `json:"points"`
	Tries     int        `json:"tries,omitempty"`
	Implement string     `json:"implement,omitempty"`
	Keys      []sheetKey `json:"keys,omitempty"`

	terms string
}

type sheetKey struct {
	For    string `json:"for,omitempty"`
	Answer string `json:"answer"`
	Theory string `json:"theory,omitempty"`
}

// Sheet writes a lab for printing, with whatever keys it has.
func Sheet(out io.Writer, s session.Session, o Options) error {
	var exercises []sheetExercise
	for _, e := range s.Exercises {
		printed, err := sheetExerciseOf(e)
		if err != nil {
			return err
		}
		exercises = append(exercises, printed)
	}
	w := newWriter(out, o)
	switch o.Format {
	case JSON:
		w.write(`{"format":`, encode(jsonFormat), `,"lab":`, encode(s.Title), `,"exercises":[`)
		for i, e := range exercises {
			w.write(comma(i), "  ", encode(e))
		}
		w.write("]}\n")
	case CSV:
		w.csvSheet(exercises)
	default:
		w.documentSheet(s.Title, exercises)
	}
	return w.close()
}

func sheetExerciseOf(e session.Exercise) (sheetExercise, error) {
	p, err := e.Problem.Problem()
	if err != nil {
		return sheetExercise{}, err
	}
	printed := sheetExercise{Name: e.Name, Note: e.Note, Kind: string(p.Goal), Formula: p.Formula, Settings: []string{}, Vary: map[string][]string{}, Questions: []sheetQuestion{}}
	for _, v := range e.Vary {
		printed.Vary[v.Name] = v.Values
	}
	fixed := *p
	fixed.Constants = slices.DeleteFunc(slices.Clone(p.Constants), func(c functions.Constant) bool { return printed.Vary[c.Name] != nil })
	printed.problem = &fixed
	e.Problem, _ = e.Problem.Expand()                       // it has just been read
	e.Problem.Let, e.Problem.SubjectTo = nil, p.SubjectTo() // some may have been typed in the formula
	for _, c := range fixed.Constants {
		e.Problem.Let = append(e.Problem.Let, c.Name+"="+stepper.FormatNumber(c.Value, -1))
	}
	for _, a := range p.Arrays {
		e.Problem.Let = append(e.Problem.Let, a.Name+"="+a.Text)
	}
	for _, f := range session.Fields() {
		if values := f.Get(e); len(values) > 0 && f.Name != string(p.Goal) {
			printed.Settings = append(printed.Settings, f.Name+": "+strings.Join(values, "; "))
		}
	}
	if len(e.Methods) > 0 {
		printed.Settings = append(printed.Settings, "methods: "+strings.Join(e.Methods, ", "))
	}
	for i, q := range e.Questions {
		printed.Questions = append(printed.Questions, sheetQuestion{i + 1, q.ID, q.Ask, q.Choices, session.Worth(q), q.Tries, q.Implement, sheetKeys(q), sheetTerms(q)})
	}
	return printed, nil
}

func sheetKeys(q session.Question) (keys []sheetKey) {
	if n, err := strconv.Atoi(q.Expected); err == nil && 1 <= n && n <= len(q.Choices) {
		return []sheetKey{{Answer: quiz.ChoiceLine(n-1, q.Choices[n-1])}}
	}
	for _, key := range q.Keys {
		keys = append(keys, sheetKey{key.For, key.Expected, key.Theory})
	}
	if keys == nil && q.Expected != "" {
		keys = []sheetKey{{Answer: q.Expected, Theory: q.Theory}}
	}
	return keys
}

func sheetTerms(q session.Question) string {
	terms := []string{"points: " + quiz.FormatPoints(session.Worth(q))}
	if q.Tries > 0 {
		terms = append(terms, fmt.Sprint("tries: ", q.Tries))
	}
	if q.Within > 0 {
		terms = append(terms, fmt.Sprintf("within %.3g%%", 100*q.Within))
	}
	if q.Variants {
		terms = append(terms, "a file that agrees with "+q.Implement+", or is a variant of it")
	} else if q.Implement != "" {
		terms = append(terms, "a file that agrees with "+q.Implement)
	}
	return strings.Join(terms, "; ")
}

func (w *writer) documentSheet(title string, exercises []sheetExercise) {
	d := w.document()
	d.begin()
	if title != "" {
		d.heading(title)
	}
	for _, e := range exercises {
		d.heading(e.Name)
		settings := e.Settings
		if l, ok := d.(latex); ok && l.problem(e.problem) { // it has set the constants and the constraints too
			settings = slices.DeleteFunc(slices.Clone(settings), func(s string) bool { return strings.HasPrefix(s, "let: ") || strings.HasPrefix(s, "subject-to: ") })
		} else {
			d.paragraph(e.Kind + " " + e.Formula)
		}
		lines := slices.Clone(settings)
		for _, name := range slices.Sorted(maps.Keys(e.Vary)) {
			lines = append(lines, fmt.Sprintf("your screen shows your own %s, one of: %s", name, strings.Join(e.Vary[name], "; ")))
		}
		if e.Note != "" {
			lines = append(lines, e.Note)
		}
		for _, q := range e.Questions {
			lines = append(lines, q.lines()...)
		}
		if len(lines) > 0 {
			d.paragraph(strings.Join(lines, "\n"))
		}
	}
	d.end()
}

func (q sheetQuestion) lines() []string {
	const indent = "   " // four spaces would begin a block of code in Markdown
	lines := []string{fmt.Sprintf("Question %d. %s (%s)", q.Number, q.Ask, q.terms)}
	for i, choice := range q.Choices {
		lines = append(lines, indent+quiz.ChoiceLine(i, choice))
	}
	for _, key := range q.Keys {
		line := indent + "Answer: " + key.Answer
		if key.For != "" {
			line = indent + "Answer for " + key.For + ": " + key.Answer
		}
		if key.Theory != "" {
			line += ", or " + key.Theory + " in theory"
		}
		lines = append(lines, line)
	}
	return lines
}

// csvSheet has a row for each question, or for each of its keys.
func (w *writer) csvSheet(exercises []sheetExercise) {
	w.csvRow([]string{"exercise", "problem", "question", "id", "ask", "choices", "points", "tries", "implement", "for", "answer", "theory"})
	for _, e := range exercises {
		for _, q := range e.Questions {
			var choices []string
			for i, choice := range q.Choices {
				choices = append(choices, quiz.ChoiceLine(i, choice))
			}
			tries := ""
			if q.Tries > 0 {
				tries = strconv.Itoa(q.Tries)
			}
			if q.Keys == nil {
				q.Keys = []sheetKey{{}}
			}
			for _, key := range q.Keys {
				w.csvRow([]string{
					w.csvText(e.Name), w.csvText(e.Kind + " " + e.Formula), strconv.Itoa(q.Number), w.csvText(q.ID), w.csvText(q.Ask), w.csvText(strings.Join(choices, "  ")),
					quiz.FormatPoints(q.Points), tries, w.csvText(q.Implement), w.csvText(key.For), w.csvValue(key.Answer), w.csvValue(key.Theory),
				})
			}
		}
	}
}
