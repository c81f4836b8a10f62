package functions_test

import (
	"strings"
	"testing"

	"example.org/optstep/functions"
)

func TestAFormulaIsSetAsMathematics(t *testing.T) {
	for _, c := range []struct {
		spec functions.Spec
		want string
	}{
		{functions.Spec{Min: "1 - 1/(5x^2 - 6x + 5)"}, `1 - \frac{1}{5\,{x}^{2} - 6\,x + 5}`},
		{functions.Spec{Min: "2*3^x * (1/x)^2"}, `2 \cdot {3}^{x}\,{\left(\frac{1}{x}\right)}^{2}`},
		{functions.Spec{Min: "(-x)^2 - (x - 1) + exp(x)^2"}, `{\left(-x\right)}^{2} - \left(x - 1\right) + {\left(\mathrm{e}^{x}\right)}^{2}`},
		{functions.Spec{Root: "sqrt(theta1) = 2.5e-9 pi"}, `\sqrt{\theta _{1}} - 2.5 \cdot 10^{-9}\,\pi  = 0`},
		{functions.Spec{FixedPoint: "cos x"}, `x = \mathrm{cos}\!\left(x\right)`},
		{functions.Spec{Min: "sum(k=1..3, |x - k|) * x"}, `\left(\sum_{k=1}^{3} \left|x - k\right|\right)\,x`},
		{functions.Spec{Min: "max_v * x", Let: []string{"max_v=1"}}, `\mbox{\textit{max\_v}}\,x`},
	} {
		c.spec.X0 = "1"
		p, err := c.spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		if got := p.LaTeX(strings.NewReplacer("_", `\_`).Replace); len(got) != 1 || got[0] != c.want {
			t.Errorf("%s is set as %s", p.Formula, got)
		}
	}
}
