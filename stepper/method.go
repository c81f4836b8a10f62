package stepper

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/functions"
)

// Method describes a [Stepper]. Only Name and New are required.
type Method struct {
	Name string
	New  func() Stepper

	Summary string // what it does, in one line
	Order   string // its order of convergence in theory, in a few words
	Fails   string // when it fails
	Example string // flags that show it off

	// OrderValue is the number that Order states: 1 for linear, and 0 if it states none.
	OrderValue float64

	Minimises, Solves bool             // the goals that it suits; neither means both
	Goals             []functions.Goal // if not nil, the only ones that it suits
	OneVariable       bool
	From              Origin
	Constraints       ConstraintUse

	// DefaultFor, if set, claims the problems for which this method is the usual choice.
	DefaultFor func(*functions.Problem) bool

	Params []Param
	Check  func(Params) error // for rules that tie parameters together

	// Configure, if set, reads the settings in place of Params, and returns the method that they describe.
	Configure func(settings string) (Method, error)

	// Code is the pseudo-code, each line as "label | text". [Turn.Line] names
	// lines by their labels. The text may use the words of [Turn.Say].
	Code string
	// CodeFor, if set, replaces Code for the problems for which it returns some.
	CodeFor func(*functions.Problem) string
	// CodeWith, if set, replaces both for the parameters for which it returns
	// some. Keep the lines in their places, since breakpoints go by number.
	CodeWith func(*functions.Problem, Params) string

	// ByWidth measures convergence on the variable "width", not on the error.
	ByWidth bool
	// ShowsSlope opens the plot on f′, where the method's model is a line.
	ShowsSlope bool
	// Clock names a variable, such as time, along which the method follows a
	// path. Such a method may rest or come back without being stopped for it.
	Clock string
	// Replays marks a method that only lists iterates, and so is never stopped for what they do.
	Replays bool
	// Random marks a method whose steps draw random numbers. It may rest or come back by chance, and has no rate.
	Random bool
	// Predict says what theory expects of a run.
	Predict func(*functions.Problem, Params, Outlook) Theory

	settings   []setting
	configured string // the settings that Configure has read
}

// Origin is what a method starts from.
type Origin int

// The ways to start.
const (
	FromPoint     Origin = iota
	FromTwoPoints        // the ends of the interval, which it may leave
	FromBracket          // the interval, which it never leaves
)

type setting struct{ name, text string }

// With returns the method with parameters set, as in With("alpha=0.1,beta=2").
func (m Method) With(settings string) (Method, error) {
	if m.Configure != nil {
		configured, err := m.Configure(settings)
		configured.Configure, configured.configured = m.Configure, strings.TrimSpace(settings)
		return configured, err
	}
	var given []setting
	for part := range strings.SplitSeq(settings, ",") {
		name, text, found := strings.Cut(part, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		switch {
		case found && slices.ContainsFunc(given, func(s setting) bool { return s.name == name }):
			return m, fmt.Errorf("%s: %s is given twice: keep one", m.Name, name)
		case found:
			given = append(given, setting{name, strings.TrimSpace(text)})
		case len(given) > 0 && name != "" && m.param(name) == nil:
			given[len(given)-1].text += "," + part // a decimal comma, or one inside a formula
		case name != "":
			return m, fmt.Errorf("%s: %.40q needs the form PARAM=VALUE; %s", m.Name, part, m.describeParams())
		}
	}
	for _, s := range given {
		m = m.with(s)
	}
	_, err := m.resolve()
	return m, err
}

func (m Method) with(s setting) Method {
	m.settings = append(slices.DeleteFunc(slices.Clone(m.settings), func(old setting) bool { return old.name == s.name }), s)
	return m
}

// String names the method with the parameters that were set, as [Methods.Parse] reads it.
func (m Method) String() string {
	if m.configured != "" {
		return m.Name + ":" + m.configured
	}
	text, separator := m.Name, ":"
	for _, s := range m.settings {
		text, separator = text+separator+s.name+"="+s.text, ","
	}
	return text
}

// Listing is the pseudo-code as it reads for the given problem.
func (m Method) Listing(p *functions.Problem) []string {
	_, texts := m.listing(p)
	for i, text := range texts {
		texts[i] = phrase{format: text}.text(p, nil)
	}
	return texts
}

func (m Method) listing(p *functions.Problem) (labels, texts []string) {
	code := m.Code
	if m.CodeFor != nil {
		code = cmp.Or(m.CodeFor(p), code)
	}
	if m.CodeWith != nil {
		if params, err := m.resolve(); err == nil {
			code = cmp.Or(m.CodeWith(p, params), code)
		}
	}
	for line := range strings.Lines(code) {
		label, text, found := strings.Cut(strings.TrimRight(line, " \t\n"), "| ")
		if !found {
			label, text = "", label
		}
		if text != "" {
			labels, texts = append(labels, strings.TrimSpace(label)), append(texts, text)
		}
	}
	return labels, texts
}

// Methods is a list to choose from.
type Methods []Method

// Parse finds the method that NAME[:PARAM=VALUE,...] stands for. Of two with
// one name the later counts, so a program's own method hides a built-in one.
func (ms Methods) Parse(text string) (Method, error) {
	if len(text) > 1000 {
		return Method{}, errors.New("a method and its parameters may take 1,000 characters at most")
	}
	name, settings, _ := strings.Cut(text, ":")
	name = strings.TrimSpace(name)
	for _, m := range slices.Backward(ms) {
		if rest, found := strings.CutPrefix(text+":", m.Name+":"); found { // a name may have a colon of its own
			return m.With(strings.TrimSuffix(rest, ":"))
		}
	}
	for _, m := range slices.Backward(ms) {
		if strings.EqualFold(m.Name, strings.ReplaceAll(name, "_", "-")) || m.Name == name {
			return m.With(settings)
		}
	}
	return Method{}, &functions.NameError{Kind: "method", Name: name, Known: ms.Names()}
}

// Names lists the names of the methods.
func (ms Methods) Names() []string {
	names := make([]string, len(ms))
	for i, m := range ms {
		names[i] = m.Name
	}
	return names
}

// For keeps the methods that suit the problem.
func (ms Methods) For(p *functions.Problem) Methods {
	return slices.DeleteFunc(slices.Clone(ms), func(m Method) bool { return m.Suits(p) != nil })
}

// Default picks a method for a problem that names none: the first that claims
// it, or else the first that suits it. Those made for its very goal come first.
func (ms Methods) Default(p *functions.Problem) (Method, error) {
	suited := ms.For(p)
	if len(suited) == 0 {
		return Method{}, errors.New("no method in the list suits this problem")
	}
	slices.SortStableFunc(suited, func(a, b Method) int { return min(len(b.Goals), 1) - min(len(a.Goals), 1) })
	for _, m := range suited {
		if m.DefaultFor != nil && m.DefaultFor(p) {
			return m, nil
		}
	}
	return suited[0], nil
}
