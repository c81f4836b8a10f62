package tui

import (
	"errors"

	"example.org/optstep/tui/internal/scene"
)

func (m *model) nextPlot() {
	if run := m.focused().run; run != nil {
		mode := m.focused().camera.NextMode(run)
		for _, p := range m.moving() {
			p.camera.Mode = mode
		}
	}
}

func (m *model) zoom(factor float64) {
	for _, p := range m.moving() {
		p.camera.Zoom(factor)
	}
}

func (m *model) nextPlane() {
	n, plane := m.problem.Dim(), m.focused().camera.Plane
	i, j := plane[0], max(plane[1], plane[0]+1)+1
	if j >= n && n > 1 {
		i = (i + 1) % (n - 1)
		j = i + 1
	}
	m.report(m.showPlane(i, j))
}

func (m *model) showPlane(i, j int) error {
	if m.problem.Dim() < 2 {
		return errors.New("a plane needs two variables, and this problem has one")
	}
	for _, p := range m.panes {
		p.camera = scene.Camera{Mode: p.camera.Mode, Plane: [2]int{i, j}}
	}
	return nil
}

func (m *model) scrollTable(pages int) {
	if run := m.focused().run; run != nil {
		m.showTable = true
		m.tableOffset = min(max(m.tableOffset+pages*max(1, m.size.H-10), 0), run.K())
	}
}
