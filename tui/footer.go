package tui

import (
	"slices"

	"example.org/optstep/internal/screen"
)

func (a *app) footer() footer {
	switch job := a.debugger.Job(); {
	case job != nil && job.Timed:
		return autoplay
	case job != nil:
		return running
	case a.showTable:
		return inTable
	case a.showCode:
		return inCode
	case a.debugger.Ended():
		return ended
	case len(a.debugger.Panes()) > 1:
		return split
	}
	return single
}

// hints lists the keys that the key table offers in a footer, in their order.
func (a *app) hints(f footer) []screen.Hint {
	var found []hint
	for _, b := range a.bindings {
		for _, h := range b.hints {
			if h.footer == f {
				found = append(found, h)
			}
		}
	}
	slices.SortFunc(found, func(g, h hint) int { return g.place - h.place })
	hints := make([]screen.Hint, len(found))
	for i, h := range found {
		hints[i] = h.Hint
		if h.isOn != nil && h.isOn(a) {
			hints[i].What = h.other
		}
	}
	return hints
}

func (a *app) drawFooter(row screen.Area) {
	row.Hints(append(a.hints(a.footer()), a.hints(everywhere)...)...)
}
