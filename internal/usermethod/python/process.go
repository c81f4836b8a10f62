package python

import (
	"bufio"
	"bytes"
	"cmp"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"example.org/optstep/internal/text/pattern"
)

//go:embed driver.py
var driver string

// bootstrap reads the driver from standard input, and not a byte more. Any Python can parse it, and it takes
// the working folder off the path, where a user's random.py would hide the library's.
const bootstrap = `import os, sys
if sys.version_info < (3, 9): sys.exit("it is Python %d.%d, and 3.9 or later is needed" % sys.version_info[:2])
sys.path[:] = [p for p in sys.path if p]
size, text = int(sys.argv.pop()), b""
while len(text) < size: text += os.read(0, size - len(text)) or sys.exit()
exec(compile(text, "<driver>", "exec"))`

// A message is its kind, its length as a little-endian uint32, and its content. Each request gets
// any number of evaluations, each of which is answered, printed texts and parts of the stream, and then its answer.
const (
	jsonMessage       = 'J' // a request or its answer
	evaluationMessage = 'E' // floats: the role and x; in the reply the rank, the number of columns and the entries
	streamMessage     = 'S' // floats: the records that [streamReader.read] takes
	printedMessage    = 'P' // the text of the next printed record

	maxMessageBytes = 256 << 20
)

type request struct {
	Program *programRequest `json:"program,omitempty"` // alone, it asks for a description; with Run, it starts that

	Run        int64     `json:"run,omitempty"`
	Iterations int       `json:"iterations"`
	Start      []float64 `json:"start"`
	Interval   []float64 `json:"interval"`
	Tol        float64   `json:"tol"`

	Seconds     float64 `json:"seconds"`
	LoadSeconds float64 `json:"loadSeconds"`
}

type answer struct {
	Refusal     *fault       `json:"refusal"`
	Description *description `json:"description"`
	Unknown     bool         `json:"unknown"` // the process does not have that run
	Ending      *ending      `json:"ending"`

	stream []float64
	texts  []string
}

// evaluator answers an evaluation message.
type evaluator func(question []float64) []float64

// process is a Python that runs the driver.
type process struct {
	cmd     *exec.Cmd
	in      io.Writer
	out     *bufio.Reader
	errors  tail
	once    sync.Once
	stopped atomic.Bool

	hasDriver bool // it has been sent
}

func getenv(environ []string, name string) string {
	for _, entry := range slices.Backward(environ) {
		if key, value, _ := strings.Cut(entry, "="); strings.EqualFold(key, name) {
			return value
		}
	}
	return ""
}

func findPython(environ []string) (string, error) {
	names, chosen := []string{"python3", "python", "py"}, getenv(environ, "OPTSTEP_PYTHON")
	if chosen != "" {
		names = []string{chosen}
	}
	for _, name := range names {
		places := []string{name}
		if filepath.Base(name) == name {
			places = nil
			for _, folder := range slices.DeleteFunc(filepath.SplitList(getenv(environ, "PATH")), func(f string) bool { return !filepath.IsAbs(f) }) {
				places = append(places, filepath.Join(folder, name))
			}
		}
		for _, place := range places {
			if path, err := exec.LookPath(place); err == nil {
				return path, nil
			}
		}
	}
	if chosen != "" {
		return "", fmt.Errorf("OPTSTEP_PYTHON is %.100q, which is no program: set it to the path of Python 3.9 or later", chosen)
	}
	return "", errors.New("there is no python3, python or py on the path: install Python 3.9 or later, with NumPy for vectors, or set OPTSTEP_PYTHON to its path")
}

func startProcess(environ []string) (*process, error) {
	path, err := findPython(environ)
	if err != nil {
		return nil, err
	}
	p := &process{cmd: exec.Command(path, "-B", "-c", bootstrap, strconv.Itoa(len(driver)))}
	// A pool of threads slows NumPy's import, and a fixed order of sets lets a run be repeated.
	p.cmd.Env = append(slices.Clip(environ), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "PYTHONHASHSEED=0", "MPLBACKEND=Agg")
	p.cmd.Stderr, p.cmd.WaitDelay = &p.errors, time.Second
	detach(p.cmd)
	in, inErr := p.cmd.StdinPipe()
	out, outErr := p.cmd.StdoutPipe()
	if err = cmp.Or(inErr, outErr); err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start Python: %w", err)
	}
	blockOn(out)
	p.in, p.out = in, bufio.NewReaderSize(out, 1<<16)
	return p, nil
}

func (p *process) stop() {
	p.once.Do(func() {
		p.stopped.Store(true)
		kill(p.cmd.Process)
		_ = p.cmd.Wait() // it has been killed, or has failed
	})
}

// exchange sends a request and serves it. The driver ends itself if the user's code hangs; silence is for a program that is not Python.
// With an error, the answer has the iterations that came before it.
func (p *process) exchange(r request, evaluate evaluator, silence time.Duration) (a answer, err error) {
	watchdog := time.AfterFunc(silence, p.stop)
	defer watchdog.Stop()
	content, err := json.Marshal(r)
	if err != nil {
		return a, err
	}
	for err = p.send(jsonMessage, content); err == nil; watchdog.Reset(silence) {
		var kind byte
		switch kind, content, err = p.receive(); {
		case err != nil:
		case kind == evaluationMessage && evaluate != nil:
			err = p.send(evaluationMessage, encodeFloats(evaluate(decodeFloats(content))))
		case kind == streamMessage:
			if a.stream = append(a.stream, decodeFloats(content)...); 8*len(a.stream) > maxRecordedBytes {
				p.stop()
				return a, errTooLarge
			}
		case kind == printedMessage:
			a.texts = append(a.texts, string(content))
		default:
			if err = json.Unmarshal(content, &a); err == nil {
				return a, nil
			}
		}
	}
	p.stop()
	return a, p.whyEnded()
}

func (p *process) send(kind byte, content []byte) error {
	var message []byte
	if !p.hasDriver {
		message, p.hasDriver = []byte(driver), true
	}
	message = binary.LittleEndian.AppendUint32(append(message, kind), uint32(len(content)))
	_, err := p.in.Write(append(message, content...))
	return err
}

func (p *process) receive() (kind byte, content []byte, err error) {
	var header [5]byte
	if _, err := io.ReadFull(p.out, header[:]); err != nil {
		return 0, nil, err
	}
	size := binary.LittleEndian.Uint32(header[1:])
	if size > maxMessageBytes || !slices.Contains([]byte{jsonMessage, evaluationMessage, streamMessage, printedMessage}, header[0]) {
		return 0, nil, errors.New("not a message")
	}
	content = make([]byte, size)
	_, err = io.ReadFull(p.out, content)
	return header[0], content, err
}

func encodeFloats(values []float64) (data []byte) {
	for _, v := range values {
		data = binary.NativeEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

func decodeFloats(data []byte) []float64 {
	values := make([]float64, len(data)/8)
	for i := range values {
		values[i] = math.Float64frombits(binary.NativeEndian.Uint64(data[8*i:]))
	}
	return values
}

var (
	timeoutPattern = pattern.Lazy(`Timeout \(0:00:0?([\d.]+?)(\.?0{5,})?\)`)
	framePattern   = pattern.Lazy(`File "<script>", line (\d+)`)
)

// whyEnded reads what the process wrote as it ended. After a timeout, that is the traceback of each thread.
func (p *process) whyEnded() error {
	text := strings.TrimSpace(p.errors.String())
	timeout := timeoutPattern().FindStringSubmatch(text)
	if timeout == nil {
		last := text[strings.LastIndexByte(text, '\n')+1:]
		return &fault{Text: fmt.Sprintf("%s ended unexpectedly: %.200s", p.cmd.Path, cmp.Or(last, p.cmd.ProcessState.String()))}
	}
	f := &fault{Text: "it made no progress for " + timeout[1] + " s, so it was stopped", hung: true}
	for thread := range strings.SplitSeq(text, "Thread 0x") {
		if frame := framePattern().FindStringSubmatch(thread); frame != nil && !strings.Contains(thread, " in park") {
			f.Line, _ = strconv.Atoi(frame[1]) // the pattern has only digits
		}
	}
	return f
}

// tail keeps the end of what is written to it. It is read only once the process has ended.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	const most = 1 << 18
	if t.kept = append(t.kept, data...); len(t.kept) > 2*most {
		t.kept = bytes.Clone(t.kept[len(t.kept)-most:])
	}
	return len(data), nil
}

func (t *tail) String() string { return string(t.kept) }
