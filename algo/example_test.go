package algo_test

import (
	"fmt"
	"log"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// A plain Go function, minimised without a screen. Its derivatives are differenced.
func Example() {
	p, err := functions.Funcs{
		F:  func(x []float64) float64 { return (x[0]-1)*(x[0]-1) + 10*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) },
		X0: []float64{-1, 2},
	}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	method, err := algo.Parse("trust-region:radius=0.5")
	if err != nil {
		log.Fatal(err)
	}
	run, err := stepper.New(method, p, stepper.Options{})
	if err != nil {
		log.Fatal(err)
	}
	run.Finish()
	fmt.Printf("%s at %.4f, a %s\n", run.Verdict().Status, run.Record().X, run.Verdict().Point)
	// Output: converged at [1.0000 1.0000], a minimum
}
