package tui

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/functions"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
)

var events = flag.Int("events", 4000, "how many random keys, mouse events and resizes to send")

func randomScripts() []string {
	var scripts []string
	for _, b := range bindings() {
		if keys := b.Keys(); len(keys) > 0 && len(keys[0]) == 1 && keys[0] != "q" {
			scripts = append(scripts, fmt.Sprintf("%q", keys[0]))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(namedKeys)) {
		if name != "Interrupt" {
			scripts = append(scripts, name, name)
		}
	}
	scripts = append(scripts, "Esc nnn", "Esc sss", "Esc v Down Down Enter", "Esc o PgDown Down Enter", "Esc o PgDown PgDown Enter")
	for _, command := range []string{"fork", "set x 0.3", "set x 1e300", "set a -1", "then newton", "then brent", "undo", "break 2", "break k > 4", "watch x^2", "goto 40", "plane y x", "save", "open session.toml", "split golden",
		"plot f", "plot k - 3", "plot", "scale loglog", "scale linear", "explain", "start 0.5", "start 1, -1",
		"predict", "answer 1 0.5", "diff", "split mine.step", "method levenberg-marquardt", "by evaluations", "print x", "reload",
		"then sqp", "split penalty", "method sgd", "method conjugate-gradient", "split newton.py", "split run.txt", "then mine.step", "edit halves.step", "answer 4 mine.step",
		"print x*x^T", "watch norm(x)", "set x 0", "start 0", "plot violation", "export run.svg",
	} {
		scripts = append(scripts, "Esc ':"+command+"' Enter")
	}
	return scripts
}

// userFiles are the method files, the Python, the recorded run and the data that the exercises and the commands name.
func userFiles() map[string]string {
	return map[string]string{
		"mine.step":   "goal min\nparam alpha = 0.1\nrepeat\n  g = grad(x)\n  x = x - alpha*g\n  stop if |g| < tol\n",
		"halves.step": "goal root\nrepeat\n  x = (a + b)/2\n  if f(a)*f(x) < 0\n    b = x\n  else\n    a = x\n  draw point(x)\n  stop if b - a < tol\n",
		"noisy.step":  "goal min\nrepeat\n  i = randint(rows)\n  x -= 0.1*grad(x, i)\n  say \"row {i}\"\n",
		"inside.step": "goal min\nrepeat\n  x = project(x - 0.1*grad(x))\n",
		"newton.py":   "def newton(f, df, x, tol):\n    while abs(f(x)) > tol:\n        print(x)\n        x = x - f(x)/df(x)\n    return x\n",
		"halves.py":   "def halves(f, a, b, eps):\n    c = (a + b)/2\n    if b - a < eps: return c\n    if f(a)*f(c) < 0: return halves(f, a, c, eps)\n    return halves(f, c, b, eps)\n",
		"run.txt":     "2\n2.1\n2.094568\n2.094551\n",
	}
}

// memoryTexts is a user's folder.
type memoryTexts struct {
	texts       map[string]string
	interpreter *python.Interpreter
}

func (m memoryTexts) Read(name string, _ int64) ([]byte, error) {
	if text, ok := m.texts[name]; ok {
		return []byte(text), nil
	}
	return nil, fs.ErrNotExist
}

func (m memoryTexts) Write(name string, data []byte) error { m.texts[name] = string(data); return nil }
func (m memoryTexts) List() []string                       { return slices.Sorted(maps.Keys(m.texts)) }
func (m memoryTexts) Python() *python.Interpreter          { return m.interpreter }

// randomExercises has every kind of problem and of method, and each thing that a sheet can add.
func randomExercises() (all []Exercise) {
	for _, e := range functions.Examples() {
		all = append(all, example(e.Name))
	}
	const (
		measured = "t,u,y,dy\n0,1,9,0.5\n1,0,4,0.1\n2,1,3,1\n3,0,1,0.2\n"
		labelled = "y,z1,z2\n1,2,1\n-1,-1,0.5\n1,0.5,-1\n-1,1,2\n-1,0.6,-0.2\n"
	)
	add := func(spec functions.Spec, methods ...string) {
		all = append(all, Exercise{Problem: spec, Methods: methods})
	}
	add(functions.Spec{Max: "x*exp(-x^2 - y^2)", X0: "0.3, 0.4"})
	add(functions.Spec{LeastSquares: "x^2 + y - 2; x - y^2; x*y - 1", X0: "2, 0.4"})
	add(functions.Spec{FixedPoint: "x = cos(y)/2; y = (x^2 + 1)/3", X0: "1, -1"})
	add(functions.Spec{Min: "x^2 + 2y^2 + 3z^2 + sin(x*z)", X0: "1, 2, 3"})
	add(functions.Spec{Fit: "y = A*exp(-k*t) + c*u", DataText: measured, X0: "5, 0, 1"})
	add(functions.Spec{Fit: "y = A*exp(-k*t)", DataText: measured, Sigma: "dy", X0: "5, 0"})
	add(functions.Spec{Fit: "y = A*exp(-k*t)", DataText: measured, SubjectTo: []string{"k <= 0.5"}, X0: "5, 0"})
	add(functions.Spec{Root: "A*x = b", Let: []string{"A=[4, 1, 0; 1, 3, -1; 0, -1, 2]", "b=rand(3)"}, X0: "0"}, "jacobi", "gauss-seidel")
	add(functions.Spec{Loss: "log(1 + exp(-y*dot(w, z)))", DataText: labelled, X0: "0", Seed: "7"}, "sgd:batch=2", "adam", "noisy.step")
	add(functions.Spec{Min: "(x - 2)^2 s.t. x <= 1", X0: "0"}, "penalty", "barrier")
	add(functions.Spec{Max: "x*y*z s.t. x + y + z = 3; x, y, z >= 0", X0: "0.5, 1, 1.5"}, "augmented-lagrangian", "sqp:hessian=exact")
	all = append(all, example("disc", "projected-gradient", "uzawa", "inside.step"), example("valley", "mine.step", "nelder-mead"), example("wallis", "run.txt", "newton"))
	add(functions.Spec{Root: "x^2 - 2", Interval: "1, 2"}, "halves.step", "bisection")
	add(functions.Spec{Root: "x^2 - 2", Interval: "1, 2"}, "halves.py", "newton.py", "newton")
	all = append(all, example("steep", "newton.py"))

	asked := example("well", "trust-region")
	asked.Name, asked.Predict, asked.Hide, asked.AlsoFrom = "asked", true, []string{"solution", "ratio"}, []string{"1.5"}
	asked.Questions = []Question{
		{Ask: "The ratio?", Answer: "ratio", At: new(2)}, {Ask: "Why?", Choices: []string{"f rose", "f fell"}, Answer: "1"}, {Ask: "Explain."},
		{Ask: "Write it.", Implement: "gradient"},
	}
	return append(all, asked)
}

// openWithFiles opens an exercise as if its files had been named on the command line.
func openWithFiles(t *testing.T, e Exercise, look Look) *driver {
	texts := memoryTexts{userFiles(), python.NewInterpreter(os.Environ())}
	t.Cleanup(texts.interpreter.Close)
	s := Session{Exercises: []Exercise{e}}
	for _, name := range e.Methods {
		if python.IsFile(name) {
			if _, err := (python.Script{Name: name, Text: texts.texts[name], Interpreter: texts.interpreter}).Program(""); err != nil && strings.Contains(err.Error(), "3.9 or later") {
				t.Skip(err)
			}
		}
		if text, ok := texts.texts[name]; ok {
			s.Files = append(s.Files, usermethod.Allow(usermethod.File{Name: name, Text: text}, texts.interpreter))
		}
	}
	return openConfig(t, Config{Look: look, Session: s, Texts: texts}, small)
}

func (d *driver) sendRandom(r *rand.Rand, scripts []string) {
	pastes := []string{"x^2\n\x1b[31m", "漢字 é́ 👩‍👩‍👧 ☺\ufe0f", "1,5;(((", "\x00\xff", "alpha=1e308"}
	switch r.IntN(16) {
	case 0:
		d.send(tea.WindowSizeMsg{Width: 1 + r.IntN(300), Height: 1 + r.IntN(100)})
	case 1:
		d.send(tea.WindowSizeMsg{Width: 58 + r.IntN(30), Height: 15 + r.IntN(12)})
	case 2:
		d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(pastes[r.IntN(len(pastes))]), Paste: true})
	case 3, 4, 5:
		d.mouse.on = true
		buttons := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}
		x, y := r.IntN(d.size.W+2)-1, r.IntN(d.size.H+2)-1
		if button := buttons[r.IntN(len(buttons))]; r.IntN(2) == 0 {
			d.send(tea.MouseMsg{X: x, Y: y, Button: button, Action: tea.MouseAction(r.IntN(3))})
		} else {
			d.drag(x, y, x+r.IntN(3)-1, y)
		}
	case 6:
		d.send(tea.KeyMsg{Type: []tea.KeyType{tea.KeyShiftLeft, tea.KeyShiftRight, tea.KeyShiftUp, tea.KeyShiftDown, tea.KeyCtrlS, tea.KeyCtrlZ}[r.IntN(6)]})
	default:
		d.keys(scripts[r.IntN(len(scripts))])
	}
}

func TestRandomKeysPastesAndSizes(t *testing.T) {
	t.Parallel()
	scripts, exercises := randomScripts(), randomExercises()
	perSeed := max(1, min(500, *events/len(exercises))) // so that even a short trial opens every exercise
	for seed := range uint64((*events + perSeed - 1) / perSeed) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, e := rand.New(rand.NewPCG(seed, 0)), exercises[seed%uint64(len(exercises))]
			e.MaxIter = 200
			look := Look{ASCII: seed%3 == 0, Colors: []int{256, 256, 256, 16, 0}[seed%5]}
			d := openWithFiles(t, e, look)
			d.skipRefining = true
			for d.sent < perSeed {
				d.sendRandom(r, scripts)
				d.wantValidFrame(t, fmt.Sprint("event ", d.sent))
			}
			d.send(tea.WindowSizeMsg{Width: 1, Height: 1})
			d.wantValidFrame(t, "1x1")
		})
	}
}
