//go:build linux

package acceptance

import (
	"bytes"
	"crypto/ed25519"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	gossh "golang.org/x/crypto/ssh"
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
	var times []time.Duration
	for k := 1; b.Loop(); k++ {
		time.Sleep(time.Duration(k%13) * time.Millisecond) // as a person's keys find it: idle
		began := time.Now()
		_, err := c.keyboard.WriteString(" ")
		must(b, err)
		readFrame(b, c.keyboard)
		times = append(times, time.Since(began))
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

type student struct {
	in  io.Writer
	out io.Reader
}

func join(b *testing.B, port, line string) student {
	_, private, _ := ed25519.GenerateKey(nil)
	key, _ := gossh.NewSignerFromKey(private)
	client, err := gossh.Dial("tcp", "127.0.0.1:"+port, &gossh.ClientConfig{Auth: []gossh.AuthMethod{gossh.PublicKeys(key)}, HostKeyCallback: gossh.InsecureIgnoreHostKey()})
	must(b, err)
	b.Cleanup(func() { _ = client.Close() })
	session, err := client.NewSession()
	must(b, err)
	in, _ := session.StdinPipe()
	out, _ := session.StdoutPipe()
	must(b, session.RequestPty("xterm-256color", 24, 80, nil))
	must(b, session.Start(line))
	readUntil(b, out, "quit")
	return student{in, out}
}

// BenchmarkClass has 100 students press five keys a second for 20 s, on loopback,
// while some others run a million slow iterations. Run it with -benchtime 1x.
func BenchmarkClass(b *testing.B) {
	for _, hogs := range []int{0, 4} {
		b.Run(fmt.Sprint(hogs, " long runs"), func(b *testing.B) {
			for b.Loop() {
				class(b, hogs)
			}
		})
	}
}

func class(b *testing.B, hogs int) {
	const size, keys = 100, 100
	server, port := startServer(b, "--state", b.TempDir())
	empty := peakMB(server.Process.Pid)
	lines := []string{"--example well", "trust-region --example well", "trust-region --example rosenbrock", "bisection golden --example steep"}
	var students []student
	for i := range size {
		students = append(students, join(b, port, lines[i%len(lines)]))
	}
	for range hogs {
		hog := join(b, port, "gradient-optimal --min 1e8*(y-x^2)^2+(1-x)^2 --x0 -1.2,1 --max-iter 1e6 --tol 1e-300 gradient:alpha=1e-12")
		fmt.Fprint(hog.in, "c")
		go func() { _, _ = io.Copy(io.Discard, hog.out) }()
	}
	times, sizes := make([]time.Duration, size*keys), make([]int, size*keys)
	var everyone sync.WaitGroup
	for i, s := range students {
		everyone.Go(func() {
			time.Sleep(time.Duration(i) * 2 * time.Millisecond)
			tick := time.Tick(200 * time.Millisecond)
			for n := range keys {
				<-tick
				key := " "
				if n/5%2 == 1 { // five forward and five back, so that no run ends
					key = "p"
				}
				began := time.Now()
				fmt.Fprint(s.in, key)
				sizes[i*keys+n] = len(readFrame(b, s.out))
				times[i*keys+n] = time.Since(began)
			}
		})
	}
	everyone.Wait()
	var idle atomic.Int64
	for _, s := range students {
		go func() {
			n, _ := s.out.Read(make([]byte, 1024))
			idle.Add(int64(n))
		}()
	}
	time.Sleep(3 * time.Second)
	b.ReportMetric(quantile(times, 0.99), "p99-ms")
	b.ReportMetric(float64(slices.Max(sizes)), "largest-step-B")
	b.ReportMetric((peakMB(server.Process.Pid)-empty)/size, "MB/connection")
	b.ReportMetric(float64(idle.Load()), "idle-B")
}
