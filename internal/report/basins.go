package report

import (
	"fmt"
	"io"
	"slices"

	"example.org/optstep/internal/study/basins"
	"example.org/optstep/stepper"
)

type jsonBasin struct {
	Name       string    `json:"name"`
	X          []float64 `json:"x,omitempty"`
	Share      float64   `json:"share"`
	Iterations float64   `json:"mean_iterations"`
}

// Basins writes the share of the starts that reaches each solution.
func Basins(out io.Writer, m *basins.Map, o Options) error {
	w, shares := newWriter(out, o), m.Shares()
	window := [][]float64{{m.Window.Left, m.Window.Right}, {m.Window.Bottom, m.Window.Top}}[:min(2, m.Problem.Dim())]
	switch o.Format {
	case JSON:
		solutions, others := []jsonBasin{}, []jsonBasin{}
		for _, s := range shares {
			if b := (jsonBasin{s.Name, s.X, s.Share, s.Iterations}); s.X != nil {
				solutions = append(solutions, b)
			} else {
				others = append(others, b)
			}
		}
		w.jsonHead(m.Problem)
		w.write(` "method":`, encode(w.show(m.Method.String())), `,"window":`, encode(window), `,"starts":`, encode(len(m.Outcomes)), ",\n",
			` "solutions":`, encode(solutions), ",\n", ` "others":`, encode(others), "}\n")
	case CSV:
		columns, rows := basinTable(shares, m.Problem.Variables, -1)
		header := names(columns)
		for i, name := range header {
			header[i] = w.csvText(name)
		}
		for _, row := range slices.Insert(rows, 0, header) {
			w.csvRow(row)
		}
	default:
		d := w.document()
		w.writeProblem(d, m.Problem)
		noteOmittedVariables(d, m.Problem)
		where := "[" + stepper.FormatNumber(window[0][0], 4) + ", " + stepper.FormatNumber(window[0][1], 4) + "]"
		if len(window) > 1 {
			where += " × [" + stepper.FormatNumber(window[1][0], 4) + ", " + stepper.FormatNumber(window[1][1], 4) + "]"
		}
		d.heading(fmt.Sprintf("%s from %d starts in %s", m.Method, len(m.Outcomes), where))
		columns, rows := basinTable(shares, tabulated(m.Problem), 8)
		d.table(columns, slices.Values(rows))
		d.end()
	}
	return w.close()
}

// basinTable has a row for each outcome, with the first coordinates of its solution. Digits of -1 are all that there are.
func basinTable(shares []basins.Share, variables []string, digits int) (columns []column, rows [][]string) {
	columns = []column{{"outcome", 0}, {"share", 3}, {"mean_iterations", 3}}
	for _, name := range variables {
		columns = append(columns, column{name, digits})
	}
	for _, s := range shares {
		point := make([]string, len(variables))
		for i := range min(len(s.X), len(point)) {
			point[i] = stepper.FormatNumber(s.X[i], digits)
		}
		rows = append(rows, append([]string{s.Name, stepper.FormatNumber(s.Share, min(digits, 3)), stepper.FormatNumber(s.Iterations, min(digits, 3))}, point...))
	}
	return columns, rows
}
