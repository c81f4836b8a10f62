package random

import (
	"slices"
	"testing"
)

func TestWholeNumbersGoFromOneToTheMost(t *testing.T) {
	g, draws := New(1, "test"), make([]float64, 500)
	g.Whole(draws, 3)
	slices.Sort(draws)
	if got := slices.Compact(draws); !slices.Equal(got, []float64{1, 2, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestACopyDrawsTheSameAndAnotherUseDoesNot(t *testing.T) {
	g, other := New(1, "test"), New(1, "other")
	copied := g
	if first := g.Permutation(20); !slices.Equal(first, copied.Permutation(20)) || slices.Equal(first, other.Permutation(20)) {
		t.Errorf("the first permutation is %v", first)
	}
}
