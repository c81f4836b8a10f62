package cli

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/usermethod"
)

// firstExample is what the debugger opens when it is given no problem.
const firstExample = "well"

// fileFlags choose an exercise that the other flags then override.
type fileFlags struct{ name, exercise string }

func (a *app) addProblemFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, f := range session.Fields() {
		usage := f.Usage
		if f.Default != "" {
			usage += " (default " + f.Default + ")"
		}
		if f.Shape == session.Repeated {
			flags.StringArray(f.Name, nil, usage)
		} else {
			flags.String(f.Name, "", usage)
		}
	}
	flags.StringVar(&a.update, "update", "", "iterate x = `EXPR` as a method of your own, as in \"x - f(x)/f'(x)\"")
	flags.StringVar(&a.file.name, "file", "", "the lab file or saved session `FILE`")
	flags.StringVar(&a.file.exercise, "exercise", "", "the exercise in that file, by `NAME`")
	for _, unused := range unusedFlags(cmd.Name()) {
		flags.Lookup(unused.what).Hidden = true
	}
	if !a.Remote {
		cmd.ValidArgsFunction = a.completeMethod
	}
	a.complete(cmd, "example", completeExample)
	a.complete(cmd, "exercise", a.completeExercise)
}

// exerciseFromFlags returns the exercise that the command line describes, which may be partial.
func (a *app) exerciseFromFlags(cmd *cobra.Command, methods []string) (e session.Exercise, err error) {
	if cmd.Flags().Changed("file") && strings.TrimSpace(a.file.name) == "" {
		return e, errors.New("--file is empty: give it a value")
	}
	for _, f := range session.Fields() {
		flag := cmd.Flags().Lookup(f.Name)
		if !flag.Changed {
			continue
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		} else if strings.TrimSpace(values[0]) == "" {
			return e, fmt.Errorf("--%s is empty: give it a value", f.Name)
		}
		if err := f.Set(&e, values); err != nil {
			return e, fmt.Errorf("--%w", err)
		}
	}
	if e.Problem, err = a.withData(e.Problem); err != nil {
		return e, err
	}
	if e.Methods, err = a.withUpdate(cmd, methods); err != nil {
		return e, err
	}
	// Check the other arguments before reading files: in an unquoted formula, a lone - would wait for standard input.
	others := slices.DeleteFunc(slices.Clone(methods), isUsers)
	if err := a.checkMethods(cmd, others); err != nil {
		return e, err
	}
	if err := a.attach(e.Methods...); err != nil {
		return e, err
	}
	if e.Methods, err = usermethod.Beside(e.Methods, e.Methods, a.files, a.builtin); err != nil {
		return e, err
	}
	for _, f := range a.files {
		if e.Problem.X0+e.Problem.Interval+e.Problem.Example == "" && session.HasProblem(e) {
			if e.Problem.X0, err = usermethod.StartOf(f, e.Problem); err != nil {
				return e, err
			}
		}
	}
	return e, a.checkMethods(cmd, e.Methods)
}

// session is what the flags ask to open: a file, the server's sheet, or a typed problem.
func (a *app) session(cmd *cobra.Command, methods []string, orExample bool) (s session.Session, err error) {
	typed, err := a.exerciseFromFlags(cmd, methods)
	if err != nil {
		return s, err
	}
	isNew := session.HasProblem(typed) && a.file.exercise == "" && a.file.name == ""
	switch {
	case a.file.name != "":
		s, err = a.load(a.file.name)
	case a.Sheet != nil:
		s = *a.Sheet
		if isNew {
			s.Add(session.Exercise{Problem: typed.Problem})
		}
	case a.file.exercise != "":
		err = errors.New("--exercise names a part of a lab file: give that with --file")
	case !session.HasProblem(typed) && orExample:
		s.Exercises = []session.Exercise{{Problem: functions.Spec{Example: firstExample}}}
	default:
		s.Exercises = []session.Exercise{{}}
	}
	if err != nil {
		return s, err
	}
	for _, f := range a.files {
		if old, _ := usermethod.FindFile(s.Files, f.Name); old.Draft != f.Text {
			f.Draft = old.Draft
		}
		s.Files = usermethod.WithFile(s.Files, f)
	}
	a.files, a.Methods = s.Files, usermethod.Methods(a.builtin, s.Files)
	s.Current = cmp.Or(a.file.exercise, s.Current)
	i, err := s.Find(s.Current)
	if err != nil {
		return s, err
	}
	s.Exercises = slices.Clone(s.Exercises)
	base := s.Exercises[i]
	changed := session.Override(base, typed)
	a.warnOfIgnored(cmd, changed)
	if a.Sheet != nil && !isNew && !cmd.HasParent() && !reflect.DeepEqual(base, changed) { // add a variant, and keep the original with its work
		changed.Origin, changed.Questions = "", nil
		s.Add(changed)
		return s, nil
	}
	s.Exercises[i] = changed
	return s, nil
}

func (a *app) checkMethods(cmd *cobra.Command, methods []string) error {
	for _, name := range methods {
		_, err := a.Methods.Parse(name)
		if unknown, ok := errors.AsType[*functions.NameError](err); ok && unknown.Kind == "method" {
			if len(name) < 2 || strings.ContainsAny(unknown.Name, "0123456789+*/^=()") {
				return fmt.Errorf("%.40q is no method: put a formula in quotes after --min, --max or --root, and write --interval A,B without spaces", name)
			}
			for _, sub := range cmd.Commands() {
				unknown.Known = append(unknown.Known, sub.Name())
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// exercise returns the exercise for a command without a screen, and its title.
func (a *app) exercise(cmd *cobra.Command, methods []string) (e session.Exercise, title string, err error) {
	s, err := a.session(cmd, methods, false)
	if err != nil {
		return e, "", err
	}
	i, _ := s.Find(s.Current) // session has found it
	e = s.Exercises[i]
	if err := a.refuseUnaskedPython(e); err != nil {
		return e, "", err
	}
	if s.Current == "" && len(s.Exercises) > 1 {
		a.print(a.Err, fmt.Sprintf("optstep: note: running %q, the first of %d exercises; --exercise NAME picks another", e.Name, len(s.Exercises)))
	}
	if a.file.name != "" {
		title = strings.TrimPrefix(s.Title+": "+e.Name, ": ")
	}
	return e, title, nil
}

// problemOf reads an exercise's problem, and gives it an evaluator of its own.
func (a *app) problemOf(e session.Exercise) (*functions.Problem, error) {
	read := e.Problem.Problem
	if a.Remote {
		read = e.Problem.ClassroomProblem
	}
	p, err := read()
	if err == nil && a.Admit != nil {
		err = a.Admit(p)
	}
	if err != nil {
		return nil, err
	}
	return eval.Attach(p, new(eval.Evaluator)), nil
}
