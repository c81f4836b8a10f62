package check

import (
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
	"example.org/optstep/stepper"
)

// subject is what is known of the method being checked, beside what its runs show. Every part is optional.
type subject struct {
	Lines      []script.LineFacts // of its listing, for the trace
	Constants  []float64          // that it writes, as likely values of a parameter
	Goal       string             // that it is written for, if that shows
	Calls      []script.Call
	Takes      []string // the constants of the problem that it reads
	ForSeveral bool     // it is written for several variables, so a crash there is a difference
	UsesWolfe  bool     // it leaves its line search to wolfe(d)

	Program *script.Program    // for trying edits
	Record  *usermethod.Record // if it is only a list of iterates
	Python  *python.Program
}

// subjectOf reads what a comparison needs to know of a file. Only a recorded run needs the problem.
func subjectOf(f usermethod.File, m stepper.Method, p *functions.Problem) (subject, error) {
	switch {
	case f.Name == "":
		return subject{ForSeveral: true}, nil
	case python.IsFile(f.Name):
		program, err := usermethod.Script(f).Program(usermethod.HintsOf(m.String()))
		if err != nil {
			return subject{}, err
		}
		return subject{
			Lines: program.Lines(), Constants: program.Constants, Goal: program.Goal, Calls: program.Calls(), ForSeveral: program.ForSeveral, Python: program,
		}, nil
	case usermethod.IsMethodFile(f.Name):
		program, err := usermethod.Parse(f)
		if err != nil {
			return subject{}, err
		}
		return subject{
			Lines: program.Facts(), Constants: program.Constants(), Goal: usermethod.GoalOf(program), Calls: program.Calls, Takes: program.Taken,
			ForSeveral: program.ForSeveralVariables(), UsesWolfe: program.UsesWolfe, Program: program,
		}, nil
	}
	record, err := usermethod.ReadRecord(f.Text, p.Variables)
	return subject{Record: record}, err
}

// updates reports whether the iterations set a variable of this name. Without the lines, they may.
func (s subject) updates(name string) bool {
	return s.Lines == nil || slices.ContainsFunc(s.Lines, func(l script.LineFacts) bool { return !l.InSetup && slices.Contains(l.Writes, name) })
}
