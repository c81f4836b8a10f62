package functions

import (
	"fmt"
	"maps"
	"slices"

	"example.org/optstep/internal/numeric/kind"
)

// Spec describes a problem as it is typed. Its fields are the flags of the
// same names, and those that are set override the parts of the example.
type Spec struct {
	Example        string
	Min, Max, Root string
	X0, Interval   string
	Let            []string // each NAME=VALUE

	FixedPoint, LeastSquares, Fit string

	// Data names the data of a fit, and DataText is the contents of that file, which is never opened here.
	Data, DataText string

	// Loss is the loss of one row of the data.
	Loss string

	// Files has the contents of each file that a constant names, as in A=A.csv. They are never opened here.
	Files map[string]string

	// Seed fixes all random numbers. It is a whole number, and 0 if empty.
	Seed string

	// Sigma is the standard uncertainty of each row of a fit: a number, a column, or a formula of columns.
	Sigma string

	// SubjectTo is the constraints. Each text has one or more, as in "x + y = 1; 0 <= x <= 2".
	SubjectTo []string
}

// formulas gives the field that holds the formula of each goal.
func (s *Spec) formulas() map[Goal]*string {
	return map[Goal]*string{Min: &s.Min, Max: &s.Max, Root: &s.Root, FixedPoint: &s.FixedPoint, LeastSquares: &s.LeastSquares, Fit: &s.Fit, Loss: &s.Loss}
}

// goals lists those that have a formula.
func (s Spec) goals() (goals []Goal) {
	fields := s.formulas()
	for _, goal := range kind.Goals() {
		if *fields[Goal(goal)] != "" {
			goals = append(goals, Goal(goal))
		}
	}
	return goals
}

// Formula returns the goal and the formula of whichever goal has one.
func (s Spec) Formula() (Goal, string) {
	for _, goal := range s.goals() {
		if goal != Min {
			return goal, *s.formulas()[goal]
		}
	}
	return Min, s.Min
}

// WithFormula returns s with the formula of one goal set. It ignores an unknown goal.
func (s Spec) WithFormula(goal Goal, formula string) Spec {
	if field := s.formulas()[goal]; field != nil {
		*field = formula
	}
	return s
}

// Over returns base with the parts that s gives replaced.
func (s Spec) Over(base Spec) Spec {
	if s.Example != "" {
		base = Spec{Example: s.Example}
	}
	if len(s.goals()) > 0 {
		for goal, formula := range s.formulas() {
			base = base.WithFormula(goal, *formula)
		}
	}
	if s.Data != "" || s.DataText != "" {
		base.Data, base.DataText = s.Data, s.DataText
	}
	if s.Sigma != "" {
		base.Sigma = s.Sigma
	}
	base.SubjectTo = slices.Concat(without(base.SubjectTo, s.SubjectTo), s.SubjectTo)
	if s.Seed != "" {
		base.Seed = s.Seed
	}
	if len(s.Files) > 0 {
		files := map[string]string{}
		maps.Copy(files, base.Files)
		maps.Copy(files, s.Files)
		base.Files = files
	}
	if s.X0 != "" {
		base.X0 = s.X0
	}
	if s.Interval != "" {
		base.Interval = s.Interval
	}
	base.Let = overrideLets(base.Let, s.Let)
	return base
}

// Expand returns s with its example, if it names one, written out.
func (s Spec) Expand() (Spec, error) {
	if s.Example == "" {
		return s, nil
	}
	example, err := findExample(s.Example)
	s.Example = ""
	return s.Over(example.Spec), err
}

// Problem reads the description. Its errors name the field at fault.
func (s Spec) Problem() (*Problem, error) { return s.problem(&Problem{}) }

// ClassroomProblem is like [Spec.Problem], but refuses more than [MaxVariables]. It does so before it builds the formulas, where it can.
func (s Spec) ClassroomProblem() (*Problem, error) {
	p, err := s.problem(&Problem{typed: typing{forClassroom: true}})
	if err == nil && p.Dim() > MaxVariables {
		return nil, tooManyForClassroom(p.Dim())
	}
	return p, err
}

func tooManyForClassroom(variables int) error {
	return fmt.Errorf("this server takes problems of up to %d variables, and this one has %d: run it on your own machine", MaxVariables, variables)
}

func (s Spec) problem(blank *Problem) (*Problem, error) {
	p, err := s.withoutStart(blank)
	if err != nil {
		return nil, err
	}
	s, _ = s.Expand() // it succeeded above
	return p.StartedAt(s.X0, s.Interval)
}

// Variables lists the problem's variables, for which it needs no start.
func (s Spec) Variables() ([]string, error) {
	p, err := s.withoutStart(&Problem{})
	if err != nil {
		return nil, err
	}
	return p.Variables, nil
}

// Understood writes the formula as it is read, for which it needs no start.
func (s Spec) Understood() (string, error) {
	p, err := s.withoutStart(&Problem{})
	if err != nil {
		return "", err
	}
	return p.Formula, nil
}

func (s Spec) withoutStart(p *Problem) (*Problem, error) {
	if _, own := s.Formula(); own == "" && s.Example != "" {
		example, _ := findExample(s.Example) // Expand reports an unknown name
		p.Lesson = example.Lesson
	}
	s, err := s.Expand()
	if err != nil {
		return nil, err
	}
	return p.read(s.splitConstraints())
}

// StartedAt returns the problem with another start, typed as in a [Spec]. What is empty stays as it was.
func (p *Problem) StartedAt(x0, interval string) (started *Problem, err error) {
	q := *p
	if x0 != "" {
		q.X0Text = x0
		if q.X0, err = p.ParsePoint(x0); err != nil {
			return nil, &FieldError{"x0", err}
		}
	}
	if interval != "" {
		if q.Interval, err = p.parseInterval(interval); err != nil {
			return nil, &FieldError{"interval", err}
		}
	}
	if err := q.Check(); err != nil {
		return nil, err
	}
	if q.Dim() > 1 {
		q.Interval = nil
	}
	return &q, nil
}
