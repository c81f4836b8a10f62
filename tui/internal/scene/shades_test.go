package scene

import (
	"testing"

	"example.org/optstep/functions"
)

func TestTheKeyGivesDifferencesWhereLevelsAreClose(t *testing.T) {
	for spec, want := range map[*functions.Spec]string{
		{Min: "x^2 + y^2"}: "f", {Min: "500 + x^2 + y^2"}: "f−f*", {Min: "500 + x + y"}: "Δf", {Max: "500 + x + y"}: "Δf",
	} {
		spec.X0 = "1, 1"
		run := runOf(t, *spec, "gradient", 0)
		if got := new(Camera).Take(run, run.Record(), Size{W: 80, H: 48, Shaded: true}).Raster.Title; got != want {
			t.Errorf("%s%s: the key's title is %q, want %q", spec.Min, spec.Max, got, want)
		}
	}
}
