package chart

import (
	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

// drawYAxis draws the ticks. If they are offsets from a base that is too long for a label, it returns the base.
func (c Chart) drawYAxis(axis scene.Axis) (base string) {
	for y := range c.inside.H + c.strip.H {
		c.area.Set(c.margin-1, y, '│', screen.Dim)
	}
	if c.margin == 1 {
		return ""
	}
	ticks, base := axis.Ticks(min(c.inside.H, max(3, c.inside.H/2)), c.margin-1)
	for _, t := range ticks {
		if t.Label == "0" && base != "" && len(base) < c.margin {
			t.Label, base = base, ""
		}
		if y := c.row(axis, t.Value); c.area.Get(c.margin-1, y) != '┤' && len(t.Label) < c.margin {
			c.area.Sub(0, y, c.margin-1, 1).Clear()
			c.area.Text(c.margin-1-len(t.Label), y, screen.Dim, t.Label)
			c.area.Set(c.margin-1, y, '┤', screen.Dim)
		}
	}
	return base
}

// drawBase says what the y ticks are offsets from. It clears the shades behind it, on which it could not be read.
func (c Chart) drawBase(base string) {
	text := "0 is " + base
	if len(text) > c.inside.W { // part of a number would be another number
		text = "offsets"
	}
	label := c.inside.Sub(0, 0, len(text)+1, 1)
	label.Clear()
	label.Text(0, 0, screen.Plain, text)
}

func (c Chart) drawXAxis(sc scene.Scene) {
	axis := c.area.Sub(c.margin, c.inside.H+c.strip.H, c.inside.W, 1)
	c.area.Set(c.margin-1, c.inside.H+c.strip.H, '└', screen.Dim)
	for x := range axis.W {
		axis.Set(x, 0, '─', screen.Dim)
	}
	labels := c.area.Sub(0, c.area.H-1, c.area.W, 1)
	ticks, base := sc.X.Ticks(max(2, min(c.inside.W/6, 4+c.inside.W/14)), 7)
	taken := make([]bool, labels.W+2) // shifted by one, to leave a space on each side
	place := func(t scene.Tick, label string) {
		column := c.column(sc.X, t.Value)
		from := min(max(c.margin+column-len(label)/2, 0), labels.W-len(label))
		if from < 0 || taken[from] || taken[from+len(label)+1] || taken[from+len(label)/2+1] {
			return
		}
		for x := range len(label) {
			taken[from+1+x] = true
		}
		axis.Set(column, 0, '┬', screen.Dim)
		labels.Text(from, 0, screen.Dim, label)
		if c.compact && !sc.X.Integer { // on the axis itself, a minus sign would be lost
			labels.Set(from-1, 0, ' ', screen.Plain)
			labels.Set(from+len(label), 0, ' ', screen.Plain)
		}
	}
	// The offsets mean nothing without their base, so it goes first.
	for _, t := range ticks {
		if base != "" && t.Label == "0" {
			place(t, base)
		}
	}
	for _, t := range ticks {
		if base == "" || t.Label != "0" {
			place(t, t.Label)
		}
	}
	for _, span := range sc.Spans {
		c.drawSpan(axis, sc.X, span)
	}
}
