package functions_test

import (
	"testing"

	"example.org/optstep/functions"
)

func TestANameThatIsNotKnownIsRefusedWhateverItsForm(t *testing.T) {
	for _, name := range []string{"a", "phi", "φ", `\tau`, "theta_1", "x[3]", "rate[2]", "sum(i=1..2, x[i])", "mu"} {
		if _, err := functions.ParseExpression("1/"+name, []string{"x", "rate"}); err == nil {
			t.Errorf("%s was taken", name)
		}
	}
}
