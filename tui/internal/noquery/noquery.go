// Package noquery keeps Bubble Tea from asking the terminal for its background
// colour at start-up, which takes 5 s on a terminal that does not answer.
//
// Bubble Tea asks in its init, unless Lip Gloss already has an answer. Go
// initialises packages that are ready in the order of their import paths, so
// this works only while the module's path sorts before github.com/charmbracelet.
package noquery

import "github.com/charmbracelet/lipgloss"

func init() { lipgloss.SetHasDarkBackground(true) }
