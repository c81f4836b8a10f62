package tui

import (
	"math"

	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

// gaugeRows draws a scale in three parts, so that the thresholds stay put whatever the value.
func gaugeRows(g stepper.Gauge, value float64) []stateRow {
	marks := func(row screen.Area) (width, low, high int) {
		width = min(row.W, 31)
		return width, width / 3, width - 1 - width/3
	}
	bar := func(row screen.Area) {
		width, low, high := marks(row)
		for x := range width {
			row.Set(x, 0, pick(x == low || x == high, '┿', '━'), pick(x < low, screen.Series+4, pick(x > high, screen.Region, screen.Model)))
		}
		at := float64(low) + (value-g.Low)/max(g.High-g.Low, 1e-9)*float64(high-low)
		if !math.IsNaN(at) {
			x := int(math.Round(min(max(at, 0), float64(width-1))))
			if value < g.Low {
				x = min(x, low-1)
			} else if value > g.High {
				x = max(x, high+1)
			}
			row.Set(x, 0, pick(at < 0, '◀', pick(at > float64(width), '▶', '●')), screen.Strong)
		}
	}
	labels := func(row screen.Area) {
		_, low, high := marks(row)
		for i, threshold := range []float64{g.Low, g.High} {
			label := stepper.FormatNumber(threshold, 2)
			row.Text(pick(i == 0, low, high)-len(label)/2, 0, screen.Dim, label)
		}
	}
	return []stateRow{{draw: bar, rank: essential}, {draw: labels, rank: essential}}
}
