package server

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/anmitsu/go-shlex"
	"github.com/charmbracelet/ssh"

	"example.org/optstep/functions"
	"example.org/optstep/internal/cli"
	"example.org/optstep/tui"
)

const (
	maxVariables = 20 // a state may hold an n×n matrix, and history many states
	maxRows      = 10_000
)

// visit is one SSH session: a debugger, or one command.
type visit struct {
	*Server
	session  ssh.Session
	terminal *terminalRequest
	resized  chan tui.Size
	user     *user
	code     string // the resume code of a user with no key
	args     []string
}

func (s *Server) handle(session ssh.Session) {
	s.visits.RLock()
	defer s.visits.RUnlock()
	v := &visit{Server: s, session: session, terminal: takeTerminal(session), resized: make(chan tui.Size, 1)}
	if v.terminal.granted {
		go v.relaySizes()
	}
	log, began, status := s.config.Log.With("address", session.RemoteAddr().String()), time.Now(), cli.ExitBadInput
	defer func() {
		if fault := recover(); fault != nil {
			log.Error("panic", "fault", fmt.Sprint(fault))
		}
		log.Info("left", "status", status, "seconds", int(time.Since(began).Seconds()))
		_ = session.Exit(status) // the client may be gone
	}()
	defer s.sessions.Add(-1)
	err := fmt.Errorf("the server is full, with %d users: try again in a while", s.config.MaxSessions)
	if s.sessions.Add(1) <= int64(s.config.MaxSessions) {
		err = v.identify()
	}
	if err != nil {
		log.Warn("refused", "why", err.Error())
		fmt.Fprintln(session.Stderr(), "optstep:", err)
		return
	}
	defer s.users.leave(v.user)
	log = log.With("user", v.user.id[:12])
	log.Info("arrived", "terminal", v.terminal.granted)
	status = v.execute()
}

// relaySizes keeps only the latest size. The library blocks the whole session on one that is not read.
func (v *visit) relaySizes() {
	for w := range v.terminal.resized {
		select {
		case <-v.resized:
		default:
		}
		v.resized <- sizeOf(w)
	}
}

func sizeOf(w ssh.Window) tui.Size {
	if w.Width <= 0 || w.Height <= 0 {
		return tui.Size{W: 80, H: 24}
	}
	return tui.Size{W: w.Width, H: w.Height}
}

// identify finds the user by their resume code or their key, or makes a new one.
func (v *visit) identify() (err error) {
	if v.args, err = shlex.Split(v.session.RawCommand(), true); err != nil {
		return errors.New("the command has a quote that is never closed")
	}
	if len(v.args) > 0 && v.args[0] == "optstep" {
		v.args = v.args[1:]
	}
	identity := v.session.Permissions().Extensions[keyExtension]
	switch {
	case len(v.args) > 0 && v.args[0] == "resume":
		if len(v.args) < 2 {
			return errors.New("resume needs the code that the screen showed: ssh -t HOST resume CODE")
		}
		v.code, v.args = tidyCode(v.args[1]), v.args[2:]
		if !v.logins.answer(v.session.Context(), v.session.RemoteAddr(), v.users.knows(v.code)) {
			return errors.New("no work is kept under that resume code: check it for a slip")
		}
		identity = v.code
	case identity == "":
		v.code = newCode()
		identity = v.code
	}
	if len(v.args) > 0 && slices.Contains([]string{"serve", "scp", "rsync", "sh", "bash"}, v.args[0]) {
		return fmt.Errorf("%s is not available here: this server offers only the debugger and its commands; see ssh HOST help", v.args[0])
	}
	v.user = v.users.enter(identity)
	return nil
}

func (v *visit) execute() int {
	ctx, cancel := context.WithCancelCause(v.session.Context())
	defer cancel(nil)
	defer context.AfterFunc(v.closing, func() { cancel(errors.New("the server is stopping")) })()
	connectionOf(ctx).keepFor(v.config.RunTime + loginTime)

	landing, _ := v.user.landing()
	host := cli.Host{
		Methods: v.config.Methods, Remote: true, In: v.input(), Out: v.session, Err: v.session.Stderr(), Environ: v.session.Environ(), Progress: v.terminal.granted,
		Files: v.user, Sheet: landing, Pace: v.pace, RunTime: v.config.RunTime, Admit: admit, Debug: v.debug,
	}
	if v.terminal.granted {
		host.Size = sizeOf(v.terminal.pty.Window)
		host.OnCommand = func() { go v.awaitInterrupt(cancel) }
	}
	stored := len(v.user.list())
	status := cli.Execute(ctx, v.args, host, v.commands()...)
	if v.code != "" && len(v.user.list()) > stored && v.user.current() == nil {
		fmt.Fprintf(host.Err, "optstep: you have no key, so to reach the file begin your command with: resume %s\n", v.code)
	}
	if errors.Is(context.Cause(ctx), errInterrupted) {
		return exitInterrupted
	}
	return status
}

// input is what the client pipes in. A terminal's keys are not that.
func (v *visit) input() io.Reader {
	if v.terminal.granted {
		return noInput{}
	}
	return v.session
}

type noInput struct{}

func (noInput) Read([]byte) (int, error) {
	return 0, errors.New("a terminal would corrupt the input: leave out -t")
}

var errInterrupted = errors.New("interrupted")

// exitInterrupted is what a shell reports after ctrl+c.
const exitInterrupted = 130

// awaitInterrupt does what a terminal's driver would: there is none here to make a signal of ctrl+c.
func (v *visit) awaitInterrupt(cancel context.CancelCauseFunc) {
	const ctrlC = 3
	if _, err := bufio.NewReader(io.LimitReader(v.session, maxInput)).ReadBytes(ctrlC); err == nil {
		cancel(errInterrupted)
	}
}

func admit(p *functions.Problem) error {
	if p.Misfits() > maxRows {
		return errors.New("this server takes data of up to 10,000 rows, which is its limit: run it on your own machine")
	}
	if p.Dim() > maxVariables {
		return fmt.Errorf("this server takes problems of up to %d variables, and this one has %d: run it on your own machine", maxVariables, p.Dim())
	}
	return nil
}

// pace makes long work queue for its next slice of time.
func (s *Server) pace(ctx context.Context) {
	turn := s.slices.Reserve()
	select {
	case <-time.After(turn.Delay()):
	case <-ctx.Done():
		turn.Cancel()
	}
}
