package chart

import (
	"math"
	"slices"
	"strings"

	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

// Legend lists the visible lines, spans and marks that are not labelled on the plot, as far as the width allows.
func Legend(area screen.Area, sc scene.Scene, width int) (legend []screen.Span) {
	named := sc.NamedOnPlot()
	add := func(style screen.Style, sample, label string) {
		entry := []screen.Span{{Text: "  "}, {Style: style, Text: sample}, {Style: screen.Dim, Text: " " + label}}
		if len(legend) == 0 {
			entry = entry[1:]
		}
		if label != "" && !slices.Contains(named, label) && area.SpansWidth(legend...)+area.SpansWidth(entry...) <= width {
			legend, named = append(legend, entry...), append(named, label)
		}
	}
	for _, swatch := range sc.Raster.Key {
		if swatch.Kind != scene.Height {
			style, sample := sampleOf(area, swatch.Tone)
			add(style, sample, strings.TrimPrefix(swatch.Label, sample+" "))
		}
	}
	for _, line := range sc.Lines {
		if p := penOf(line.Ink); line.Ink >= scene.Series {
			add(p.style, string(p.glyph), line.Label)
		}
	}
	for _, line := range slices.Backward(sc.Lines) {
		if line.Ink < scene.Series && line.Label != "" && sc.Shows(line) {
			add(penOf(line.Ink).style, lineSample(area, penOf(line.Ink)), line.Label)
		}
	}
	for _, span := range slices.Backward(sc.Spans) {
		switch p := penOf(span.Ink); {
		case max(span.A, span.B) < sc.X.Min || min(span.A, span.B) > sc.X.Max:
		case span.Ink == scene.Kept:
			add(p.style, "━", span.Label)
		case span.Ink == scene.Step:
			add(p.style, "━▶", span.Label)
		default:
			add(p.style, string(p.glyph), span.Label)
		}
	}
	if i := slices.IndexFunc(sc.Raster.Tones, func(t scene.Tone) bool { return t.Kind == scene.Infeasible }); i >= 0 {
		add(screen.Dim, "/", "infeasible")
	}
	for _, m := range []scene.Mark{{Ink: scene.Current, Label: "x"}, {Ink: scene.Solution, Label: "x*"}} {
		inView := func(other scene.Mark) bool {
			at := sc.Place(other.XY)
			return other.Ink == m.Ink && other.Label == "" && math.Abs(at.X-0.5) <= 0.5 && math.Abs(at.Y-0.5) <= 0.5
		}
		if p := penOf(m.Ink); slices.ContainsFunc(sc.Marks, inView) {
			add(p.style, string(p.glyph), m.Label)
		}
	}
	return legend
}

func lineSample(area screen.Area, p pen) string {
	switch {
	case area.ASCII() && p.ascii != 0:
		return string(p.ascii)
	case area.ASCII():
		return "-"
	case p.bold, p.thick && !area.InColor():
		return "⠶"
	case p.gaps == dotted:
		return "┄"
	case p.gaps == dashed:
		return "╌"
	}
	return "─"
}

// ZoomBar shows which part of the full x range is in view, like a scroll bar. It is empty unless the view is zoomed in.
func ZoomBar(sc scene.Scene, width int) []screen.Span {
	if sc.FullX == (scene.Axis{}) || width < 6 {
		return nil
	}
	bar := width - 2
	column := func(v float64) int { return min(max(int(sc.FullX.Fraction(v)*float64(bar)), 0), bar-1) }
	from, to := column(sc.X.Min), column(sc.X.Max)+1
	return []screen.Span{
		screen.Dim.In("├" + strings.Repeat("─", from)), screen.Accent.In(strings.Repeat("█", to-from)), screen.Dim.In(strings.Repeat("─", bar-to) + "┤"),
	}
}
