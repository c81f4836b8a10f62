package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

// testChart has 41 columns and 9 rows inside its axes. On the axes of testScene,
// (x, y) is in column x and row 8 − y of the inside.
func testChart(colors int, ascii bool) Chart {
	return New(screen.New(50, 11, screen.NewTheme(colors, false, ascii)), false)
}

func testScene() scene.Scene { return scene.Scene{X: scene.Axis{Max: 40}, Y: scene.Axis{Max: 8}} }

func xy(x, y float64) scene.XY { return scene.XY{X: x, Y: y} }

func textOf(a screen.Area) string { return ansi.Strip(a.String()) }

func spansText(spans []screen.Span) (text string) {
	for _, s := range spans {
		text += s.Text
	}
	return text
}

func wantRows(t *testing.T, a screen.Area, rows ...string) {
	t.Helper()
	if got, want := textOf(a), strings.Join(rows, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTicksAndMarksStandAtTheirValues(t *testing.T) {
	c, sc := testChart(0, false), testScene()
	sc.Marks = []scene.Mark{
		{Ink: scene.Current, XY: xy(10, 5), Label: "here"}, {Ink: scene.Solution, XY: xy(40, 0)}, {Ink: scene.Refused, XY: xy(0, 8)},
	}
	c.Draw(sc)
	wantRows(t, c.area,
		"       │✕",
		"       │",
		"       │",
		"      5┤          ● here",
		"       │",
		"       │",
		"       │",
		"       │",
		"      0┤                                        ★",
		"       └┬─────────┬─────────┬─────────┬─────────┬",
		"        0        10        20        30        40")
}

func TestOnlyTheStepsOwnMarksArePointedAtFromTheEdge(t *testing.T) {
	c, sc := testChart(0, false), testScene()
	for _, p := range []scene.XY{xy(-5, 4), xy(1e300, 4), xy(2, math.Inf(1)), xy(3, -1)} {
		sc.Marks = append(sc.Marks, scene.Mark{Ink: scene.Trial, XY: p})
	}
	sc.Marks = append(sc.Marks, scene.Mark{Ink: scene.Past, XY: xy(-5, 2)}, scene.Mark{Ink: scene.Solution, XY: xy(-5, 1)})
	c.Draw(sc)
	wantRows(t, c.inside, "  ↑", "", "", "", "◀"+strings.Repeat(" ", 39)+"▶", "", "", "", "   ↓")
}

func TestALabelAvoidsOtherMarks(t *testing.T) {
	c, sc := testChart(0, false), testScene()
	sc.Marks = []scene.Mark{{Ink: scene.Trial, XY: xy(5, 8), Label: "u"}, {Ink: scene.Trial, XY: xy(7, 8), Label: "v"}}
	c.Draw(sc)
	wantRows(t, c.inside.Sub(0, 0, 41, 1), "   u ○ ○ v")
}

func TestArrowheadsPointAlongTheirHeading(t *testing.T) {
	for heading, want := range map[float64]rune{0: '▶', 0.8: '↗', 1.5: '↑', 3.1: '◀', -3.1: '◀', -2.4: '↙', -1.6: '↓', -0.8: '↘'} {
		if got := arrowhead(heading); got != want {
			t.Errorf("%v: got %c, want %c", heading, got, want)
		}
	}
}

func TestLinesAreClippedAndBreakAtGaps(t *testing.T) {
	sc := testScene()
	sc.Lines = []scene.Line{
		{Ink: scene.Baseline, Points: []scene.XY{xy(0, 0), xy(40, 0)}},
		{Ink: scene.Function, Points: []scene.XY{xy(-99, 8), xy(2, 8), xy(math.NaN(), 0), xy(5, 8), xy(5, 1e9), xy(7, 1e9), xy(7, 7)}},
		{Ink: scene.Guide, Points: []scene.XY{xy(0, 6), xy(3, 6)}},
	}
	c := testChart(16, false)
	c.Draw(sc)
	wantRows(t, c.inside, "⠉⠉⠁  ⠁ ⡇", "       ⠁", "⠂⠂⠂⠂", "", "", "", "", "", strings.Repeat("─", 41))
	c = testChart(16, true)
	c.Draw(sc)
	wantRows(t, c.inside.Sub(0, 0, 41, 3), "'''  ' |", "       '", "----")
}

func TestWithoutColourTheFunctionIsThickerThanItsModel(t *testing.T) {
	for ink, want := range map[scene.Ink]string{scene.Function: "⠛⠛", scene.Model: "⠉⠉"} {
		c, sc := testChart(0, false), testScene()
		sc.Lines = []scene.Line{{Ink: ink, Points: []scene.XY{xy(0, 8), xy(40, 8)}}}
		c.Draw(sc)
		wantRows(t, c.inside.Sub(0, 0, 2, 1), want)
	}
}

func TestSpansAreDrawnOnTheXAxis(t *testing.T) {
	for want, spans := range map[string][]scene.Span{
		"┬─░░░[━━]─┬─": {{Ink: scene.Discarded, A: 2, B: 5}, {Ink: scene.Kept, A: 5, B: 8}},
		"◀━━]──────┬─": {{Ink: scene.Kept, A: -9, B: 3}},
		"┬──┿──────┬─": {{Ink: scene.Kept, A: 3, B: 3.01}},
		"┬─━━━▶────┬─": {{Ink: scene.Step, A: 2, B: 5}},
		"┬─◀━━━────┬─": {{Ink: scene.Step, A: 5, B: 2}},
		"┬─────────┬─": {{Ink: scene.Kept, A: -9, B: -3}},
	} {
		c, sc := testChart(0, false), testScene()
		sc.Spans = spans
		c.Draw(sc)
		wantRows(t, c.area.Sub(8, 9, 12, 1), want)
	}
}

func TestANarrowRangeIsLabelledByOffsetsFromABase(t *testing.T) {
	c := testChart(0, false)
	c.Draw(scene.Scene{X: scene.Axis{Min: 1.23456779, Max: 1.23456783}, Y: scene.Axis{Min: 7.65432109, Max: 7.65432112}})
	for _, want := range []string{"0 is 7.6543211", "+1e-8┤", "1.2345678 ", "+2e-8"} {
		if !strings.Contains(textOf(c.area), want) {
			t.Errorf("%q is not in\n%s", want, textOf(c.area))
		}
	}
}

func TestLocateIsTheInverseOfCell(t *testing.T) {
	c := New(screen.New(70, 20, screen.NewTheme(0, false, false)).Sub(5, 3, 50, 11), false)
	for row := range 20 {
		for column := range 70 {
			p, inside := c.Locate(column, row)
			x, y := c.Cell(p)
			if inside != (13 <= column && column < 54 && 3 <= row && row < 12) || inside && (x != column || y != row) {
				t.Fatalf("(%d, %d) is %v, inside %v, and back (%d, %d)", column, row, p, inside, x, y)
			}
		}
	}
}

func TestTheLegendNamesWhatIsInViewAndFits(t *testing.T) {
	sc, inView := testScene(), []scene.XY{xy(0, 0), xy(5, 5)}
	sc.Lines = []scene.Line{
		{Ink: scene.Function, Label: "f", Points: inView}, {Ink: scene.Function, Label: "f", Points: inView},
		{Ink: scene.Model, Label: "outside", Points: []scene.XY{xy(0, 9), xy(5, 9)}},
		{Ink: scene.Model, Label: "tagged", Points: inView},
		{Ink: scene.Series + 1, Label: "bfgs"},
	}
	sc.Spans = []scene.Span{{Ink: scene.Kept, Label: "bracket", A: 1, B: 2}, {Ink: scene.Discarded, Label: "outside", A: 50, B: 60}}
	sc.Marks = []scene.Mark{{Kind: scene.Tag, Label: "tagged"}, {Ink: scene.Current, XY: xy(1, 1)}, {Ink: scene.Solution, XY: xy(41, 1)}}
	for width, want := range map[int]string{99: "■ bfgs  ─ f  ━ bracket  ● x", 16: "■ bfgs  ─ f  ● x", 15: "■ bfgs  ─ f"} {
		if got := spansText(Legend(testChart(16, false).area, sc, width)); got != want {
			t.Errorf("in %d columns: got %q, want %q", width, got, want)
		}
	}
}

func TestTheZoomBarShowsWhereTheViewIs(t *testing.T) {
	sc := scene.Scene{X: scene.Axis{Min: 2.5, Max: 4.5}, FullX: scene.Axis{Max: 10}}
	if got := spansText(ZoomBar(sc, 12)); got != "├──███─────┤" || ZoomBar(testScene(), 12) != nil {
		t.Errorf("got %q", got)
	}
}

func TestBasinsAreLettersWithoutShades(t *testing.T) {
	c, sc := testChart(16, false), testScene()
	sc.Raster = scene.Raster{Columns: 1, Rows: 9, Tones: []scene.Tone{
		{Kind: scene.Reached}, {Kind: scene.Reached, Basin: 1}, {Kind: scene.Reached, Basin: 1, Depth: 1},
		{Kind: scene.Failed}, {Kind: scene.WrongPoint}, {Kind: scene.Undefined}, {}, {}, {},
	}}
	c.Draw(sc)
	wantRows(t, c.inside.Sub(0, 0, 2, 7), "AA", "BB", "bb", "..", "::", "//", "")
}

func TestTheKeyHasThePlotsShadesWithTheirLevels(t *testing.T) {
	c, sc := testChart(256, false).WithKey(), testScene()
	sc.Raster = scene.Raster{Columns: 1, Rows: 3, Title: "f"}
	for i, label := range []string{"-1", "-2.5", ""} {
		tone := scene.Tone{Kind: scene.Height, Depth: float32(i) / 2}
		sc.Raster.Key, sc.Raster.Tones = append(sc.Raster.Key, scene.Swatch{Tone: tone, Label: label}), slices.Insert(sc.Raster.Tones, 0, tone)
	}
	c.Draw(sc)
	wantRows(t, c.key.Sub(0, 0, 7, 3), "  f", "  -2.5", "  -1")
	seen := map[string]bool{}
	for row := range 3 {
		swatch, plot := c.key.Sub(0, row, 1, 1).String(), c.inside.Sub(0, 3*row, 1, 1).String()
		if swatch != plot || seen[swatch] {
			t.Errorf("row %d of the key is %q, and the plot has %q", row, swatch, plot)
		}
		seen[swatch] = true
	}
}

func TestDrawingStaysInsideAnAreaOfAnySize(t *testing.T) {
	sc, theme := testScene(), screen.NewTheme(256, false, false)
	sc.Lines = []scene.Line{{Ink: scene.Function, Points: []scene.XY{xy(-9, -9), xy(99, 99)}}}
	sc.Marks, sc.Spans = []scene.Mark{{Ink: scene.Trial, XY: xy(40, 8), Label: "a label"}}, []scene.Span{{Ink: scene.Kept, A: -1, B: 50}}
	for w := range 50 {
		for h := range 5 {
			whole := screen.New(52, 7, theme)
			area := whole.Sub(1, 1, w, h)
			New(area, w%2 == 0).WithKey().Draw(sc)
			if area.Clear(); strings.TrimSpace(whole.String()) != "" {
				t.Fatalf("a chart of %d×%d drew outside itself:\n%s", w, h, whole)
			}
		}
	}
}

func TestABracketThatLeavesTheViewEndsInAnArrow(t *testing.T) {
	c, sc := testChart(0, false), testScene()
	sc.Spans = []scene.Span{{Ink: scene.Kept, A: 37, B: 99}}
	c.Draw(sc)
	wantRows(t, c.area.Sub(45, 8, 4, 2), "┊", "[━━▶")
}

func TestAFaintLineIsErasedWhereAnotherCrossesItsCell(t *testing.T) {
	c, sc := testChart(16, false), testScene()
	sc.Lines = []scene.Line{{Ink: scene.Faded, Points: []scene.XY{xy(0, 7.5), xy(40, 7.5)}}, {Ink: scene.Function, Points: []scene.XY{xy(0, 8), xy(0.5, 8)}}}
	c.Draw(sc)
	wantRows(t, c.inside.Sub(0, 0, 2, 1), "⠉⠤")
}

func TestTheBaseOfTheTicksHasNoShadeBehindIt(t *testing.T) {
	c := testChart(256, false)
	shade := scene.Tone{Kind: scene.Height}
	c.Draw(scene.Scene{
		X: scene.Axis{Max: 1}, Y: scene.Axis{Min: 7.65432109, Max: 7.65432112},
		Raster: scene.Raster{Columns: 1, Rows: 2, Tones: []scene.Tone{shade, shade}},
	})
	const want = "0 is 7.6543211"
	if got := c.inside.Sub(0, 0, len(want), 1).String(); got != want {
		t.Errorf("got %q", got)
	}
}

func TestARunShowsThroughAnotherThatCoversIt(t *testing.T) {
	draw := func(inks ...scene.Ink) string {
		c, sc := testChart(256, false), testScene()
		for _, ink := range inks {
			sc.Lines = append(sc.Lines, scene.Line{Ink: ink, Points: []scene.XY{xy(0, 4), xy(40, 4)}})
		}
		c.Draw(sc)
		return c.inside.String()
	}
	if both := draw(scene.Series, scene.Series+1); both == draw(scene.Series+1) || both == draw(scene.Series) {
		t.Errorf("only one run can be seen:\n%s", both)
	}
}
