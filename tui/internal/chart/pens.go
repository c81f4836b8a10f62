package chart

import (
	"slices"

	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

// A pen is how an ink looks. No two differ in colour alone.
type pen struct {
	style  screen.Style
	glyph  rune // for a mark or a span
	dotted bool
	ascii  rune // for a line; 0 follows the line's height in the cell
}

func penOf(ink scene.Ink) pen {
	if ink >= scene.Series {
		n := int(ink-scene.Series) % screen.SeriesCount
		return pen{style: screen.Series + screen.Style(n), glyph: []rune("●■▲◆▼✚")[n]}
	}
	return [...]pen{
		scene.Function:  {style: screen.Curve},
		scene.Model:     {style: screen.Model, glyph: '•', dotted: true, ascii: ':'},
		scene.Level:     {style: screen.Contour, ascii: '.'},
		scene.Zero:      {style: screen.Curve, ascii: '1'},
		scene.OtherZero: {style: screen.Series + 3, dotted: true, ascii: '2'},
		scene.Guide:     {style: screen.Dim, dotted: true, ascii: '-'},
		scene.Path:      {style: screen.Trace, ascii: '#'},
		scene.Step:      {style: screen.Model, ascii: '#'},
		scene.Kept:      {style: screen.Region, glyph: '◇', ascii: '='},
		scene.Discarded: {style: screen.Dim, glyph: '░', dotted: true, ascii: '/'},
		scene.Allowed:   {style: screen.Series + 3, glyph: '╌', dotted: true, ascii: '~'},
		scene.Past:      {style: screen.Plain, glyph: '•'},
		scene.Current:   {style: screen.Strong, glyph: '●'},
		scene.Trial:     {style: screen.Changed, glyph: '○'},
		scene.Refused:   {style: screen.Bad, glyph: '✕'},
		scene.Landmark:  {style: screen.Series + 3, glyph: '◇'},
		scene.Solution:  {style: screen.Good, glyph: '★'},
	}[ink]
}

// SeriesMark is the symbol of the run with this index.
func SeriesMark(index int) screen.Span {
	p := penOf(scene.Series + scene.Ink(index))
	return screen.Span{Style: p.style, Text: string(p.glyph)}
}

// Legend names the scene's lines and spans, as many as fit the width.
func Legend(area screen.Area, sc scene.Scene, width int) (legend []screen.Span) {
	add := func(style screen.Style, sample, label string) {
		entry := []screen.Span{{Text: "  "}, {Style: style, Text: sample}, {Style: screen.Dim, Text: " " + label}}
		if len(legend) == 0 {
			entry = entry[1:]
		}
		if label != "" && area.SpansWidth(legend...)+area.SpansWidth(entry...) <= width {
			legend = append(legend, entry...)
		}
	}
	for _, line := range slices.Backward(sc.Lines) {
		switch p := penOf(line.Ink); {
		case line.Ink >= scene.Series:
		case area.ASCII() && p.ascii != 0:
			add(p.style, string(p.ascii), line.Label)
		case p.dotted:
			add(p.style, "┄", line.Label)
		default:
			add(p.style, "─", line.Label)
		}
	}
	for _, line := range sc.Lines {
		if p := penOf(line.Ink); line.Ink >= scene.Series {
			add(p.style, string(p.glyph), line.Label)
		}
	}
	for _, span := range slices.Backward(sc.Spans) {
		if p := penOf(span.Ink); span.Ink == scene.Kept {
			add(p.style, "━", span.Label)
		} else {
			add(p.style, string(p.glyph), span.Label)
		}
	}
	add(penOf(scene.Current).style, "●", labelIfMarked(sc, scene.Current, "x"))
	add(penOf(scene.Solution).style, "★", labelIfMarked(sc, scene.Solution, "x*"))
	return legend
}

func labelIfMarked(sc scene.Scene, ink scene.Ink, label string) string {
	if slices.ContainsFunc(sc.Marks, func(m scene.Mark) bool { return m.Ink == ink }) {
		return label
	}
	return ""
}
