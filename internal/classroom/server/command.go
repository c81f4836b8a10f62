package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"example.org/optstep/stepper"
)

func serveCommand(methods stepper.Methods) *cobra.Command {
	c := DefaultConfig(methods)
	var address string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the debugger to a class over SSH",
		Long: `Start an SSH server on which everyone gets a debugger of their own.
To listen beyond this machine it needs --roster, --authorized-keys, --password-file or --open.`,
		Example: "  optstep serve --listen :2222 --file lab.toml --roster roster.csv --teacher-keys me.pub",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return serve(cmd, address, c) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&address, "listen", "127.0.0.1:2222", "the `ADDRESS:PORT` to listen on")
	flags.StringVar(&c.LabFile, "file", "", "the `LAB` file that students see when they connect")
	flags.StringVar(&c.StateDir, "state", "", "the `DIR` for the host key and users' work (default: optstep in your configuration folder)")
	flags.StringVar(&c.Roster, "roster", "", "admit the students in `FILE`, by name and password; optstep roster makes it")
	flags.StringVar(&c.TeacherKeys, "teacher-keys", "", "the `FILE` of the teachers' public SSH keys")
	flags.StringVar(&c.AuthorizedKeys, "authorized-keys", "", "admit the public SSH keys in `FILE`")
	flags.StringVar(&c.PasswordFile, "password-file", "", "admit those who know the password in `FILE`")
	flags.BoolVar(&c.Open, "open", false, "admit anyone who can reach the address")
	flags.IntVar(&c.MaxUsers, "max-connections", c.MaxUsers, "serve at most `N` students at once; teachers do not count")
	flags.DurationVar(&c.Idle, "idle", c.Idle, "save and disconnect a user after this `TIME` without a key press")
	flags.DurationVar(&c.RunTime, "run-time", c.RunTime, "the `TIME` limit for one run or sweep")
	return cmd
}

// tuneCollector keeps garbage collection from delaying keys, unless the environment has its own settings.
func tuneCollector() {
	if os.Getenv("GOGC") == "" { // memory is spent to have fewer collections
		debug.SetGCPercent(160)
	}
	// From four threads on, the collector has one of its own. With fewer it takes turns with the users' keys.
	const threads = 4
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) < threads {
		runtime.GOMAXPROCS(threads)
	}
}

func serve(cmd *cobra.Command, address string, c Config) error {
	where, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return fmt.Errorf("--listen takes ADDRESS:PORT, as in 127.0.0.1:2222 or :2222: %w", err)
	}
	guarded := c.AuthorizedKeys != "" || c.PasswordFile != "" || c.Roster != ""
	switch {
	case guarded && c.Open:
		return errors.New("--open admits everyone, so it cannot go with --roster, --authorized-keys or --password-file: choose one")
	case !guarded && !c.Open && !where.IP.IsLoopback():
		return fmt.Errorf("%s can be reached from other machines: give --roster FILE, --authorized-keys FILE or --password-file FILE, or --open to admit anyone", address)
	case c.MaxUsers < 1 || c.Idle <= 0 || c.RunTime <= 0:
		return errors.New("--max-connections, --idle and --run-time must be positive")
	}
	c.Open = !guarded
	if c.StateDir, err = orUsualState(c.StateDir); err != nil {
		return err
	}
	c.Log = slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), nil))
	// Ctrl+C ends a tee on the log first, and writing to its pipe would kill the server while it saves.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	// The port comes first, so that a server that cannot start leaves the state as it was.
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", where.String())
	if err != nil {
		return fmt.Errorf("%w: choose another address or port with --listen", err)
	}
	s, err := New(c)
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	tuneCollector() // after New, which shares out the processors that there really are
	go s.reloadOn(ctx, hangups)
	s.announce(cmd.OutOrStdout(), listener.Addr().(*net.TCPAddr))
	return s.Serve(ctx, listener)
}

func orUsualState(dir string) (string, error) {
	if dir != "" {
		return dir, nil
	}
	home, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("there is no folder for the server's state: give --state DIR (%w)", err)
	}
	return filepath.Join(home, "optstep"), nil
}

func (s *Server) reloadOn(ctx context.Context, signals <-chan os.Signal) {
	for {
		select {
		case <-signals:
			text, err := s.Reload()
			if err != nil {
				text = err.Error()
			}
			s.room.TellTeachers(text)
		case <-ctx.Done():
			return
		}
	}
}

func (s *Server) announce(w io.Writer, address *net.TCPAddr) {
	host := address.IP.String()
	if name, err := os.Hostname(); err == nil && address.IP.IsUnspecified() {
		host = name
	}
	login := ""
	if s.config.Roster != "" {
		login = " -l LOGIN"
	}
	fmt.Fprintf(w, "optstep is serving on %s, with its state in %s\nHost key fingerprint: %s\nHand out this line:\n\n    ssh -p %d %s%s\n\n",
		address, s.config.StateDir, s.fingerprint, address.Port, host, login)
	if s.config.TeacherKeys != "" {
		fmt.Fprintf(w, "To see the class:\n\n    ssh -p %d -t %s teach\n\n", address.Port, host)
	}
}
