package python

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/stepper"
)

// FuzzSource reads a notebook or a file, and its hints.
func FuzzSource(f *testing.F) {
	f.Add(`{"cells": [{"cell_type": "code", "source": ["a = {1}\r\n", "\tb"]}, {"cell_type": "code", "source": ""}]}`, "newton,p=tol, pas=0.1")
	f.Add("def f(x):\r\n\n\treturn {x}\n", "12,x=c")
	f.Fuzz(func(t *testing.T, text, settings string) {
		if h, err := parseHints(settings); err == nil {
			if again, err := parseHints(h.String()); err != nil || again.String() != h.String() {
				t.Errorf("%q is saved as %q, which is read as %q, %v", settings, h, again, err)
			}
		}
		for _, name := range []string{"mine.py", "mine.ipynb"} {
			s, err := readSource(name, text)
			if err != nil {
				continue
			}
			for _, c := range s.cells {
				if first, _, _ := strings.Cut(c.Text, "\n"); s.lines[c.Line-1] != first {
					t.Errorf("a cell begins with %q, and line %d is %q", first, c.Line, s.lines[c.Line-1])
				}
			}
			if listed := listingOf(t, s.code()); len(listed) != len(s.lines) {
				t.Errorf("the %d lines of %q are listed as %q", len(s.lines), text, listed)
			}
		}
	})
}

type idle struct{}

func (idle) Start(*stepper.Turn) error { return nil }
func (idle) Step(*stepper.Turn)        {}
func (idle) X() []float64              { return []float64{2} }
func (idle) Show(*stepper.View)        {}
func (idle) Clone() stepper.Stepper    { return idle{} }

func listingOf(t *testing.T, code string) []string {
	run, err := stepper.New(stepper.Method{Name: "mine.py", Code: code, New: func() stepper.Stepper { return idle{} }}, squareRoot(t), stepper.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return run.Listing()
}

func squareRoot(t testing.TB) *functions.Problem {
	p, err := functions.Spec{Root: "x^2 - 2", X0: "2"}.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// FuzzDriverMessages takes what a Python writes. The user's code shares its process, and OPTSTEP_PYTHON may be any program.
func FuzzDriverMessages(f *testing.F) {
	message := func(kind byte, content []byte) []byte {
		return append(binary.LittleEndian.AppendUint32([]byte{kind}, uint32(len(content))), content...)
	}
	f.Add(bytes.Join([][]byte{
		message(evaluationMessage, encodeFloats([]float64{0, 2})), message(printedMessage, []byte("x")),
		message(streamMessage, encodeFloats([]float64{
			valueRecord, 0, 1, 1, 2, lineRecord, 1, -1, cutRecord, evaluationRecord, 0, 1, 2, printedRecord, lineRecord, 2, 1,
			valueRecord, 0, 1, 1, 1.5, valueRecord, 1, 2, 4, 1, 2, 3, 4, lineRecord, 3, -1, leaveRecord,
		})),
		message(jsonMessage, []byte(`{"ending": {"line": 3, "returned": [["1.5"]], "fault": ""}}`)),
	}, nil))
	f.Add(message(streamMessage, encodeFloats([]float64{valueRecord, 0, 1, 1, 1.5}))) // a value, and no line
	problem := squareRoot(f)
	f.Fuzz(func(t *testing.T, written []byte) {
		src, _ := readSource("mine.py", "a\nb\nc\n")
		program := &Program{
			description: &description{Roles: []string{"f", "x0"}, Slots: []string{"x", "B"}, Points: []string{"x"}, FirstLine: 2},
			script:      Script{Name: "mine.py", Interpreter: interpreterThatWrites(written)}, source: src, facts: make([]script.LineFacts, 3),
		}
		run, err := stepper.New(program.method(program.script.Method()), problem, stepper.Options{MaxIter: 5})
		said := fmt.Sprint(err)
		for i := 0; err == nil && i < 50 && run.StepLine(); i++ {
			said += run.Record().Note
		}
		if err == nil {
			run.Finish()
			said += run.Verdict().Reason
		}
		if strings.Contains(said, "runtime error") || strings.Contains(said, "panicked") {
			t.Error(said)
		}
	})
}

// interpreterThatWrites has a process that has ended, and whose output is still to be read.
func interpreterThatWrites(output []byte) *Interpreter {
	in := NewInterpreter(nil)
	in.process = &process{cmd: &exec.Cmd{}, in: io.Discard, out: bufio.NewReader(bytes.NewReader(output))}
	in.process.once.Do(func() {}) // there is nothing to kill
	return in
}
