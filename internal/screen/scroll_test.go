package screen

import "testing"

func TestAListScrollsToCentreItsSelection(t *testing.T) {
	for _, c := range []struct{ selected, length, rows, want int }{{-1, 20, 5, 0}, {2, 20, 5, 0}, {10, 20, 5, 8}, {19, 20, 5, 15}, {2, 3, 5, 0}} {
		if got := FirstVisible(c.selected, c.length, c.rows); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
