package python

import (
	"errors"
	"math"
	"slices"
)

// The kinds of record in a stream, as the driver numbers them, with what follows each.
const (
	lineRecord       = iota // the line, and its outcome: 1, 0, or -1 if it is no test
	valueRecord             // the slot, the number of columns, the number of entries, and those
	evaluationRecord        // the role, the size of x, and x
	printedRecord           // nothing: its text is the next of those sent
	cutRecord               // a pass begins
	leaveRecord             // the main loop has ended
)

// streamReader cuts the driver's stream into passes.
type streamReader struct {
	variables int // of the problem

	state  []value
	inLoop []value // nil until the loop has ended
	events []event
	next   event
	bytes  int // a rough count of the memory in use
}

var errBadStream = errors.New("Python sent something other than its recording: the file may write to a descriptor that it did not open") //nolint:staticcheck // a proper name

// read gives the passes that a stream completes. With an error, they are those before the bad record.
func (s *streamReader) read(stream []float64, texts []string) (passes []*pass, err error) {
	const bytesPerRecord = 64
	s.bytes += 8 * len(stream)
	in := fields{rest: stream}
	for ; len(in.rest) > 0; s.bytes += bytesPerRecord {
		switch kind := in.whole(lineRecord, leaveRecord); {
		case in.bad:
		case kind == lineRecord:
			line, outcome := in.whole(1, math.MaxInt32), in.whole(-1, 1)
			s.next.line, s.next.isTest, s.next.holds, s.next.afterLoop = line, outcome >= 0, outcome > 0, s.inLoop != nil
			if !in.bad {
				s.events, s.next = append(s.events, s.next), event{}
			}
		case kind == valueRecord:
			c := change{in.whole(0, len(s.state)-1), value{in.whole(-1, len(stream)), in.counted()}}
			if in.bad = in.bad || c.columns > 0 && len(c.entries)%c.columns != 0 || c.columns < 0 && len(c.entries) > 0; !in.bad {
				s.next.changes, s.state[c.slot] = append(s.next.changes, c), c.value
			}
		case kind == evaluationRecord:
			e := evaluation{in.whole(0, len(functionRoles)-1), in.counted()}
			if in.bad = in.bad || len(e.x) != s.variables; !in.bad {
				s.next.evaluations = append(s.next.evaluations, e)
			}
		case kind == printedRecord:
			if in.bad = len(texts) == 0; !in.bad {
				s.next.printed, texts = texts[0], texts[1:]
				s.bytes += len(s.next.printed)
			}
		case kind == cutRecord:
			s.inLoop = nil
			passes = append(passes, s.cut())
		case kind == leaveRecord:
			s.inLoop = slices.Clone(s.state)
		}
		if in.bad {
			return passes, errBadStream
		}
	}
	return passes, nil
}

// fields takes the numbers of a stream in turn.
type fields struct {
	rest []float64
	bad  bool // one was missing, or out of its range
}

func (f *fields) whole(low, high int) int {
	if len(f.rest) == 0 || !(f.rest[0] >= float64(low) && f.rest[0] <= float64(high)) {
		f.bad = true
		return 0
	}
	n := int(f.rest[0])
	f.rest = f.rest[1:]
	return n
}

// counted takes a count, and then that many numbers.
func (f *fields) counted() (taken []float64) {
	n := f.whole(0, len(f.rest)-1)
	taken, f.rest = f.rest[:n:n], f.rest[n:]
	return taken
}

func (s *streamReader) cut() *pass {
	const bytesPerValue = 32
	p := &pass{events: slices.Clone(s.events), state: slices.Clone(s.state), inLoop: s.inLoop}
	if p.inLoop == nil {
		p.inLoop = p.state
	}
	s.events, s.bytes = s.events[:0], s.bytes+bytesPerValue*len(s.state)
	return p
}

// end makes the last pass, with what the line that failed had done.
func (s *streamReader) end(e *ending) *pass {
	if s.next.line = e.Line; e.Line > 0 && (s.next.evaluations != nil || s.next.printed != "") {
		s.events = append(s.events, s.next)
	}
	p := s.cut()
	p.ending = e
	return p
}
