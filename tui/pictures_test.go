package tui

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// plotRows is the upper plot of the small layout: its rows of dots, then its x axis.
func (d *driver) plotRows() (rows [][]rune) {
	for _, row := range strings.Split(d.screen(), "\n")[2:] {
		cells := []rune(row)
		left := 1 + slices.IndexFunc(cells[1:], func(r rune) bool { return strings.ContainsRune("│┤└", r) })
		if left > 10 { // a label has taken the corner's place
			break
		}
		rows = append(rows, cells[left:slices.Index(cells[left+1:], '│')+left])
		if cells[left] == '└' {
			break
		}
	}
	return rows
}

func eachBracketRun(t *testing.T, visit func(d *driver, name string)) {
	bracketing := slices.DeleteFunc(algo.All(), func(m stepper.Method) bool { return m.From != stepper.FromBracket })
	for _, e := range exampleRuns(t, bracketing, 80) {
		visit(open(t, small, e), e.Methods[0]+" on "+e.Problem.Example)
	}
}

func TestTheBracketTakesAThirdOfThePlot(t *testing.T) {
	t.Parallel()
	eachBracketRun(t, func(d *driver, name string) {
		var pictures [][][]rune
		for !d.run().Done() && d.run().K() < 45 {
			pictures = append(pictures, d.plotRows())
			before := d.run().Record()
			rows := d.keys("n").plotRows()
			axis := rows[len(rows)-1][1:]
			if width := before.Var("width").Float(); !(width > 1e-13*math.Abs(before.X[0])) { // it is searching for one, or floats have run out
				continue
			}
			if taken := len(slices.DeleteFunc(slices.Clone(axis), func(r rune) bool { return !strings.ContainsRune("░[━]◀▶┿", r) })); 3*taken < len(axis) {
				t.Fatalf("%s: the bracket has %d columns of %d\n%s", name, taken, len(axis), d.screen())
			}
		}
		for _, want := range slices.Backward(pictures) {
			if got := d.keys("p").plotRows(); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%s: going back gave another picture\n%s", name, d.screen())
			}
		}
	})
}

func TestTheProbesThatAreComparedAreOnDifferentRows(t *testing.T) {
	for _, name := range []string{"steep", "well", "cubic", "flat", "poles"} {
		d := open(t, small, example(name, "golden"))
		for range 20 {
			rows, record := d.keys("n").plotRows(), d.run().Record()
			row := func(mark string) int {
				return slices.IndexFunc(rows, func(row []rune) bool { return strings.ContainsAny(string(row), mark) })
			}
			f := func(name string) float64 { return d.run().Problem().Value([]float64{record.Var(name).Float()}) }
			if loser, winner := row("✕"), max(row("○"), row("●")); f("u") != f("v") && (0 > loser || loser >= winner) {
				t.Fatalf("the refused probe is not the higher\n%s", d.screen())
			}
		}
	}
}

func TestTicksAreEvenlySpaced(t *testing.T) {
	even := func(cells []rune, tick rune) bool {
		var gaps []int
		for _, part := range strings.Split(string(cells), string(tick)) {
			gaps = append(gaps, len([]rune(part)))
		}
		return len(gaps) < 4 || len(slices.Compact(gaps[1:len(gaps)-1])) == 1
	}
	for _, e := range []Exercise{example("cycle"), example("steep", "golden"), example("well", "trust-region"), example("spiral"), example("rosenbrock")} {
		for _, size := range []Size{small, {97, 31}} {
			d := open(t, size, e)
			for range 4 {
				rows := d.keys("n").plotRows()
				var left []rune
				for _, row := range rows {
					left = append(left, row[0])
				}
				if !even(left, '┤') || !strings.ContainsAny(string(rows[len(rows)-1]), "━░") && !even(rows[len(rows)-1], '┬') {
					t.Errorf("the ticks are uneven\n%s", d.screen())
				}
			}
		}
	}
}

func TestPanesShareTheirAxes(t *testing.T) {
	d := open(t, small, example("well", "golden", "secant", "newton")).keys("nn")
	labels := regexp.MustCompile(`[\d.]+┤`)
	found := 0
	for _, row := range strings.Split(d.screen(), "\n")[2:10] {
		if ticks := labels.FindAllString(row, -1); ticks != nil && (len(ticks) != 3 || len(slices.Compact(ticks)) != 1) {
			t.Errorf("the panes differ in the row %s", row)
		} else if ticks != nil {
			found++
		}
	}
	if found < 2 || strings.Contains(d.screen(), "─ f′") {
		t.Errorf("they do not all plot f, with labels\n%s", d.screen())
	}
}

func TestTheLegendNamesOnlyWhatIsInView(t *testing.T) {
	d := open(t, small, example("rosenbrock", "trust-region")).keys("nnn")
	d.wantShown(t, "─ region")
	if d.keys("nnn"); strings.Contains(d.screen(), "─ region") {
		t.Errorf("a radius of 4 is out of view\n%s", d.screen())
	}
}

func TestALogLogPlotGivesThePower(t *testing.T) {
	e := example("quartic", "gradient:alpha=0.1")
	e.MaxIter = 5000
	d := open(t, small, e).keys("c ':scale loglog' Enter")
	d.wantShown(t, "slope -0.49") // x falls as 1/√k
	d.keys("':plot f' Enter").wantShown(t, "slope -1.9")
	d.keys("':plot g' Enter").wantShown(t, "g is not one number")
	open(t, small, example("quadratic", "gradient")).keys("c ':scale loglog' Enter").wantShown(t, "no power law")
}

func TestHelpListsEveryCommand(t *testing.T) {
	d := open(t, Size{100, 120}, example("well")).keys("?")
	for _, c := range d.commands {
		if !strings.HasPrefix(c.Help, "the same as ") {
			d.wantShown(t, ":"+c.Name+" "+c.Usage)
		}
	}
}

func TestTheEditorTakesAnEquationAsARootProblem(t *testing.T) {
	d := open(t, small, example("well")).keys("e Clear 'x^2 = 2 sinx'")
	d.wantShown(t, "[root]", "read as x² - 2*sin(x) = 0")
	d.keys("Clear 'f(x) = x^2 -'").wantShown(t, "[min]")
	d.keys("x").wantShown(t, "[min]", "read as x² - x")
	if goal := d.keys("Clear 'x^3 = 2' Enter").run().Problem().Goal; goal != functions.Root {
		t.Errorf("the goal is %s", goal)
	}
}

func TestADivergingCobwebStaysInView(t *testing.T) {
	e := Exercise{Problem: functions.Spec{FixedPoint: "x - x^3 - 4x^2 + 10", X0: "1.5"}}
	open(t, small, e).keys("n n n").wantShown(t, "-500┤", "|G′(x*)| = 15.5")
}

func TestBasinsTellAWrongPointFromAFailure(t *testing.T) {
	open(t, small, example("himmelblau", "newton")).keys("B").wantShown(t, "wrong point")
}

func TestTheTableTellsTheIterationFromAVariableNamedK(t *testing.T) {
	d := open(t, small, Exercise{Problem: functions.Spec{Min: "(k - 7)^2", X0: "0"}}).keys("n t")
	if !regexp.MustCompile(`│ *iteration +k `).MatchString(d.screen()) {
		t.Errorf("got\n%s", d.screen())
	}
}

func TestTheTheoryLosesItsClassOnlyBeforeAFigure(t *testing.T) {
	spec := functions.Spec{Min: "(x-2)^2 + (y-1)^2", SubjectTo: []string{"x^2 + y^2 <= 1; y >= 0"}, X0: "0, 0.5"}
	open(t, small, Exercise{Problem: spec, Methods: []string{"sqp"}}).keys("c").wantShown(t, "theory: superlinear")
}

func TestANewMethodFileSuitsTheOpenProblem(t *testing.T) {
	open(t, small, example("wallis", "newton")).keys("i").wantShown(t, "goal root")
	open(t, small, example("well", "newton")).keys("i").wantShown(t, "goal min")
}
