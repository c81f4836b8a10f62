package terminal

import (
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

var (
	// keypad has what follows ESC O while the keypad is in application mode.
	keypad = map[byte]byte{
		'p': '0', 'q': '1', 'r': '2', 's': '3', 't': '4', 'u': '5', 'v': '6', 'w': '7', 'x': '8', 'y': '9',
		'j': '*', 'k': '+', 'l': ',', 'm': '-', 'n': '.', 'o': '/', 'X': '=', 'M': '\r',
	}
	byLetter = map[byte]tea.KeyType{
		'A': tea.KeyUp, 'B': tea.KeyDown, 'C': tea.KeyRight, 'D': tea.KeyLeft, 'H': tea.KeyHome, 'F': tea.KeyEnd, 'Z': tea.KeyShiftTab,
	}
	byNumber = map[string]tea.KeyType{
		"1": tea.KeyHome, "7": tea.KeyHome, "4": tea.KeyEnd, "8": tea.KeyEnd, "3": tea.KeyDelete, "5": tea.KeyPgUp, "6": tea.KeyPgDown,
	}
	// modified has the arrows with shift (2), and with alt (3) or ctrl (5), which both move by words.
	modified = map[string]tea.KeyType{
		"2A": tea.KeyShiftUp, "2B": tea.KeyShiftDown, "2C": tea.KeyShiftRight, "2D": tea.KeyShiftLeft,
		"3C": tea.KeyCtrlRight, "3D": tea.KeyCtrlLeft, "5C": tea.KeyCtrlRight, "5D": tea.KeyCtrlLeft,
	}
)

func namedKey(params string, final byte) tea.Msg {
	number, modifier, _ := strings.Cut(params, ";")
	key, known := byLetter[final]
	switch {
	case final == '~':
		key, known = byNumber[params]
	case number != "" && number != "1":
		known = false
	case modifier != "" && final != 'Z':
		key, known = modified[modifier+string(final)]
	}
	if !known {
		return nil
	}
	return tea.KeyMsg{Type: key}
}

// decodeMouse reads xterm's SGR report: the button, the column and the row.
func decodeMouse(params string, final byte) tea.Msg {
	const modifiers, motion, wheel = 4 | 8 | 16, 32, 64
	var numbers []int
	for text := range strings.SplitSeq(params, ";") {
		n, err := strconv.Atoi(text)
		if err != nil {
			return nil
		}
		numbers = append(numbers, n)
	}
	if len(numbers) != 3 || final != 'M' && final != 'm' {
		return nil
	}
	event := tea.MouseMsg{X: numbers[1] - 1, Y: numbers[2] - 1, Button: tea.MouseButtonLeft}
	switch button := numbers[0] &^ modifiers; {
	case button == wheel:
		event.Button = tea.MouseButtonWheelUp
	case button == wheel+1:
		event.Button = tea.MouseButtonWheelDown
	case button == motion:
		event.Action = tea.MouseActionMotion
	case button != 0:
		return nil
	case final == 'm':
		event.Action = tea.MouseActionRelease
	}
	return event
}
