package functions_test

import (
	"fmt"
	"log"

	"example.org/optstep/functions"
)

func ExampleSpec() {
	p, err := functions.Spec{Min: "f(x, y) = 2x² − xy + y²", X0: "2, 3"}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	gradient := make([]float64, p.Dim())
	p.Residual(gradient, p.X0)
	fmt.Println(p.Formula, p.Value(p.X0), gradient)
	// Output: 2x^2 - x*y + y^2 11 [5 4]
}
