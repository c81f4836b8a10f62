//go:build linux

package acceptance

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func quantile(times []time.Duration, q float64) float64 {
	slices.Sort(times)
	return times[int(q*float64(len(times)-1))].Seconds() * 1e3
}

// readUntil reads until text has come.
func readUntil(b *testing.B, r io.Reader, text string) {
	var seen []byte
	for !bytes.Contains(seen, []byte(text)) {
		frame := readFrame(b, r)
		if len(frame) == 0 {
			return
		}
		seen = append(seen, frame...)
	}
}

// readFrame relies on a frame being sent in one write.
func readFrame(b *testing.B, r io.Reader) []byte {
	buffer := make([]byte, 1<<14)
	n, err := r.Read(buffer)
	if err != nil {
		b.Error(err)
	}
	return buffer[:n]
}

func BenchmarkStartToFirstFrame(b *testing.B) {
	var times []time.Duration
	for b.Loop() {
		c, began := newConsole(b), time.Now()
		c.launch(command(b, binary))
		readUntil(b, c.keyboard, "k = 0")
		times = append(times, time.Since(began))
		must(b, c.cmd.Process.Kill())
		if <-c.exited == nil {
			b.Fatal("it ended by itself")
		}
	}
	b.ReportMetric(quantile(times, 0.5), "median-ms")
}

func BenchmarkKeyToFirstByte(b *testing.B) {
	c := newConsole(b)
	c.launch(command(b, binary, "gradient:alpha=1e-3", "--example", "rosenbrock"))
	readUntil(b, c.keyboard, "quit")
	arrivals := make(chan time.Time, 1024)
	go func() {
		defer close(arrivals)
		for buffer := make([]byte, 1<<14); ; arrivals <- time.Now() {
			if _, err := c.keyboard.Read(buffer); err != nil {
				return
			}
		}
	}()
	var times []time.Duration
	for k := 1; b.Loop(); k++ {
		time.Sleep(time.Duration(3+k%13) * time.Millisecond) // so that each key finds the program idle, as in real use
		for len(arrivals) > 0 {                              // the rest of an earlier frame is no answer to this key
			<-arrivals
		}
		began := time.Now()
		_, err := c.keyboard.WriteString(" ")
		must(b, err)
		times = append(times, (<-arrivals).Sub(began))
	}
	b.ReportMetric(quantile(times, 0.5), "median-ms")
}

func BenchmarkLongRun(b *testing.B) {
	for _, n := range []string{"100000", "1000000"} {
		b.Run(n, func(b *testing.B) {
			for b.Loop() {
				cmd := command(b, binary, "run", "gradient:alpha=1e-5", "--min", "100(y-x^2)^2 + (1-x)^2", "--x0", "-1.2,1", "--max-iter", n, "--last", "1")
				var out bytes.Buffer
				cmd.Stdout = &out
				must(b, cmd.Start())
				// The figure that Wait gives would include this process's own size, from before the exec.
				peak := 0.0
				for now := 1.0; now > 0; time.Sleep(5 * time.Millisecond) {
					now = peakMB(cmd.Process.Pid)
					peak = max(peak, now)
				}
				_ = cmd.Wait()
				if !bytes.Contains(out.Bytes(), []byte("iterations: "+n+";")) {
					b.Fatalf("got %s", &out)
				}
				b.ReportMetric(peak, "peak-MB")
			}
		})
	}
}

func BenchmarkFit(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		data := []byte("t,y\n")
		for i := range rows {
			t := 10 * float64(i) / float64(rows)
			data = fmt.Appendf(data, "%.6f,%.6f\n", t, 3*math.Exp(-0.7*t)+0.5+0.1*t+0.01*math.Sin(float64(i)))
		}
		path := filepath.Join(b.TempDir(), "data.csv")
		must(b, os.WriteFile(path, data, 0o600))
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				must(b, command(b, binary, "run", "--fit", "y = a*exp(b*t) + c + d*t", "--data", path, "--x0", "1,-1,0,0", "--last", "1").Run())
			}
		})
	}
}

// peakMB is the most memory that a process has had resident, or 0 once it has ended.
func peakMB(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kB float64
	_, _ = fmt.Sscan(rest, &kB)
	return kB / 1024
}
