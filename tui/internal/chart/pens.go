package chart

import (
	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

// A pen is how an ink is drawn. Pens in one picture differ in more than colour, unless their lines are labelled.
type pen struct {
	style screen.Style
	glyph rune  // for a mark or a span
	gaps  uint8 // which of every four dots are left out
	thick bool  // drawn double if the terminal has no colour
	bold  bool  // always drawn double
	faint bool  // other lines are drawn over it
	ascii rune  // for a line; 0 follows the line's height in the cell
}

const dotted, dashed = 0b1010, 0b1100

var pens = [...]pen{
	scene.Function:   {style: screen.Curve, thick: true},
	scene.Model:      {style: screen.Model, glyph: '•', ascii: '+'},
	scene.ModelLevel: {style: screen.Model, gaps: dotted, faint: true, ascii: ':'},
	scene.Connector:  {style: screen.Model, gaps: dotted, ascii: ':'},
	scene.Faded:      {style: screen.Dim, faint: true, ascii: '.'},
	scene.Level:      {style: screen.Contour, gaps: dotted, faint: true, ascii: '.'},
	scene.Zero:       {style: screen.Curve, thick: true, ascii: '1'},
	scene.OtherZero:  {style: screen.Series + 3, thick: true, ascii: '2'},
	scene.Baseline:   {style: screen.Dim, faint: true, ascii: '-'},
	scene.Flow:       {style: screen.Contour, faint: true, ascii: '.'},
	scene.Singular:   {style: screen.Series + 4, thick: true, ascii: 'S'},
	scene.Guide:      {style: screen.Dim, gaps: dotted, faint: true, ascii: '-'},
	scene.Path:       {style: screen.Trace, thick: true, ascii: '#'},
	scene.Step:       {style: screen.Model, glyph: '━', thick: true, ascii: '#'},
	scene.Kept:       {style: screen.Region, glyph: '◇', ascii: '='},
	scene.Discarded:  {style: screen.Dim, glyph: '░', gaps: dashed, faint: true, ascii: '/'},
	scene.Allowed:    {style: screen.Series + 3, glyph: '╌', gaps: dashed, ascii: '~'},
	scene.Past:       {style: screen.Plain, glyph: '•'},
	scene.Current:    {style: screen.Strong, glyph: '●'},
	scene.Trial:      {style: screen.Changed, glyph: '○'},
	scene.Refused:    {style: screen.Bad, glyph: '✕'},
	scene.Landmark:   {style: screen.Series + 3, glyph: '◇'},
	scene.Guess:      {style: screen.Series + 3, glyph: '✚'},
	scene.Solution:   {style: screen.Good, glyph: '★'},
	scene.Datum:      {style: screen.Changed, glyph: '●'},
	scene.ErrorBar:   {style: screen.Changed, ascii: '|'},

	scene.Boundary:       {style: screen.Curve},
	scene.ActiveBoundary: {style: screen.Accent, bold: true, ascii: '%'},
	scene.BasinBoundary:  {style: screen.Strong, ascii: '%'},
	scene.ActiveBound:    {style: screen.Changed, bold: true, ascii: '%'},
	scene.InfeasibleSpan: {style: screen.Dim, glyph: '░'},
	scene.Projection:     {style: screen.Series + 3, ascii: '~'},
	scene.Descent:        {style: screen.Bad, ascii: 'f'},
	scene.Normal:         {style: screen.Good, ascii: 'n'},
}

var seriesGlyphs = [screen.SeriesCount]rune{'●', '■', '▲', '◆', '▼', '✚'}

func penOf(ink scene.Ink) pen {
	if ink >= scene.Series {
		n := int(ink-scene.Series) % screen.SeriesCount
		return pen{style: screen.Series + screen.Style(n), glyph: seriesGlyphs[n]}
	}
	return pens[ink]
}

// SeriesMark is the symbol of the run with this index.
func SeriesMark(index int) screen.Span {
	p := penOf(scene.Series + scene.Ink(index))
	return screen.Span{Style: p.style, Text: string(p.glyph)}
}
