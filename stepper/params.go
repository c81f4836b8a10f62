package stepper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/functions"
)

// Param describes one parameter of a method.
type Param struct {
	Name    string
	Default string
	Help    string
	Range   Range    // the numbers that it takes
	Words   []string // the words that it takes
	AnyWord bool     // it takes a name of the user's choosing
	AtStart bool     // it is read by Start alone, so changing it later would do nothing
}

// Range is an interval of numbers, open unless it says otherwise. The zero
// Range is empty.
type Range struct {
	Low, High         float64
	WithLow, WithHigh bool
	Whole             bool
}

func (r Range) contains(v float64) bool {
	return (v > r.Low || r.WithLow && v == r.Low) && (v < r.High || r.WithHigh && v == r.High) && (!r.Whole || v == math.Trunc(v))
}

// Takes says in words which values are allowed.
func (p Param) Takes() string {
	var choices []string
	if p.Range.Low < p.Range.High {
		choices = append(choices, p.Range.describe())
	}
	choices = append(choices, p.Words...)
	if p.AnyWord {
		choices = append(choices, "a name")
	}
	return strings.Join(choices, ", or ")
}

func (r Range) describe() string {
	noun, above, below := "a number", " > ", " < "
	if r.Whole {
		noun = "a whole number"
	}
	if r.WithLow {
		above = " ≥ "
	}
	if r.WithHigh {
		below = " ≤ "
	}
	var limits []string
	if !math.IsInf(r.Low, 0) {
		limits = append(limits, above+FormatNumber(r.Low, 6))
	}
	if !math.IsInf(r.High, 0) {
		limits = append(limits, below+FormatNumber(r.High, 6))
	}
	return noun + strings.Join(limits, " and")
}

func (p Param) parse(text string) (Value, error) {
	word := strings.ToLower(text)
	switch isWord := slices.Contains(p.Words, word); {
	case isWord && (word == "true" || word == "false"):
		return flag(word == "true"), nil
	case isWord && word == "inf":
		return Number(math.Inf(1)), nil
	case isWord:
		return wordValue(word), nil
	case p.AnyWord && text != "":
		return wordValue(text), nil
	}
	v, err := functions.ParseNumber(text)
	if err != nil || !p.Range.contains(v) {
		return Value{}, fmt.Errorf("%s cannot be %.40q: it takes %s (default %s)", p.Name, text, p.Takes(), p.Default)
	}
	return Number(v), nil
}

// Params holds the value of each parameter, in the order declared.
type Params []Var

// Get returns a parameter's value, which is unknown if there is no such parameter.
func (ps Params) Get(name string) Value { return find(ps, name) }

func (m Method) param(name string) *Param {
	if i := slices.IndexFunc(m.Params, func(p Param) bool { return p.Name == name }); i >= 0 {
		return &m.Params[i]
	}
	return nil
}

func (m Method) paramNames() []string {
	names := make([]string, len(m.Params))
	for i, p := range m.Params {
		names[i] = p.Name
	}
	return names
}

func (m Method) describeParams() string {
	if len(m.Params) == 0 {
		return "it has no parameters"
	}
	return "its parameters are " + strings.Join(m.paramNames(), ", ")
}

func (m Method) resolve() (Params, error) {
	for _, s := range m.settings {
		if m.param(s.name) == nil && len(m.Params) == 0 {
			return nil, fmt.Errorf("%s has no parameters: leave out %.40q", m.Name, s.name)
		} else if m.param(s.name) == nil {
			return nil, fmt.Errorf("%s: %w", m.Name, &functions.NameError{Kind: "parameter", Name: s.name, Known: m.paramNames()})
		}
	}
	params := make(Params, len(m.Params))
	for i, p := range m.Params {
		text := p.Default
		if j := slices.IndexFunc(m.settings, func(s setting) bool { return s.name == p.Name }); j >= 0 {
			text = m.settings[j].text
		}
		value, err := p.parse(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
		params[i] = Var{p.Name, value}
	}
	if m.Check != nil {
		if err := m.Check(params); err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	return params, nil
}
