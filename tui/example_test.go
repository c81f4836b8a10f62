package tui_test

import (
	"log"
	"math"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/tui"
)

// Two methods side by side, on a function written in Go.
func ExampleDebug() {
	p, err := functions.Funcs{
		Name:     "the gamma function",
		F:        func(x []float64) float64 { return math.Gamma(x[0]) },
		Interval: []float64{0.5, 3},
	}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	if err := tui.Debug(p, algo.All(), "golden", "brent"); err != nil {
		log.Fatal(err)
	}
}
