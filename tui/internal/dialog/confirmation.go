package dialog

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/screen"
)

// Confirmation asks a question that only y answers with yes.
type Confirmation struct {
	Question string
	Answer   func(yes bool)
}

// Key answers the question.
func (c Confirmation) Key(key tea.KeyMsg) (open bool) {
	c.Answer(strings.EqualFold(key.String(), "y"))
	return false
}

// Draw draws the question at the foot of the screen.
func (c Confirmation) Draw(whole screen.Area) {
	_, bottom := whole.CutBottom(3)
	bottom.Clear()
	text, keys := bottom.Padded().CutBottom(1)
	text.Paragraph(0, screen.Warning, c.Question)
	keys.Hints(hints("y", "yes", "n", "no")...)
}
