package server

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/files"
)

// commands are the ones that exist only over SSH.
func (v *visit) commands() []*cobra.Command {
	return []*cobra.Command{
		{Use: "files", Short: "List what you have saved and exported here", Args: cobra.NoArgs, RunE: v.listFiles},
		{Use: "show NAME", Short: "Print a file that you stored on the server", Args: cobra.ExactArgs(1), RunE: v.showFile},
		{Use: "put NAME", Short: "Store standard input as a file: ssh HOST put mine.step < mine.step", Args: cobra.ExactArgs(1), RunE: v.putFile},
		{Use: "remove NAME", Short: "Delete a file that you stored on the server", Args: cobra.ExactArgs(1), RunE: v.removeFile},
		{Use: "resume CODE [ARGUMENTS]", Short: "Reopen your work with its resume code", RunE: func(*cobra.Command, []string) error {
			return errors.New("resume CODE must be the first words of the command")
		}},
	}
}

func (v *visit) listFiles(cmd *cobra.Command, _ []string) error {
	var b strings.Builder
	for _, info := range v.user.files.List() {
		fmt.Fprintf(&b, "%s  %8d  %s\n", info.ModTime().Format("2006-01-02 15:04"), info.Size(), info.Name())
	}
	if name, data := v.user.PendingBackup(); name != "" {
		fmt.Fprintf(&b, "%-16s  %8d  %s\n", "your last place", len(data), name)
	}
	if b.Len() == 0 && v.isNewUser {
		b.WriteString("You came with no key and gave no code, so this is a new store. For your files, give the code that the debugger showed: resume CODE files\n")
	} else if b.Len() == 0 {
		b.WriteString("You have no files here yet: :save NAME and :export NAME make them.\n")
	}
	_, err := io.WriteString(cmd.OutOrStdout(), b.String())
	return err
}

func (v *visit) showFile(cmd *cobra.Command, args []string) error {
	f, err := v.user.files.Open(args[0])
	if err != nil {
		return err
	}
	defer f.Close()
	data, err := io.ReadAll(f)
	if err != nil {
		return files.Cause(err)
	}
	isControl := func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }
	if v.tty.granted && (!utf8.Valid(data) || bytes.ContainsFunc(data, isControl) || bytes.HasPrefix(data, []byte("%PDF"))) {
		return fmt.Errorf("%s is not text, and a terminal would corrupt it: leave out -t, as in ssh HOST show %[1]s > %[1]s", args[0])
	}
	_, err = cmd.OutOrStdout().Write(data)
	return err
}

func (v *visit) putFile(_ *cobra.Command, args []string) error {
	up, err := v.user.files.Upload(args[0])
	if err != nil {
		return err
	}
	defer up.Discard()
	size, err := io.Copy(io.NewOffsetWriter(up, 0), v.input())
	switch {
	case err != nil:
		return err
	case !v.isConnected():
		return errors.New("the transfer was cut off")
	case size == 0:
		return fmt.Errorf("nothing came on standard input: end the command with < %s", args[0])
	}
	return up.Close()
}

// isConnected sends a keepalive, because a dropped connection looks like the end of the input.
func (v *visit) isConnected() bool {
	_, err := v.session.SendRequest("keepalive@openssh.com", true, nil) // any reply will do, and most clients refuse
	return err == nil
}

func (v *visit) removeFile(_ *cobra.Command, args []string) error {
	return v.user.files.Remove(args[0])
}
