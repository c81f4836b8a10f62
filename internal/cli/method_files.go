package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/lab"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/files"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
)

func (a *app) reader() lab.Reader {
	return func(name string, limit int64) ([]byte, string, error) {
		if name == usermethod.StandardInput && a.In != nil {
			data, err := io.ReadAll(io.LimitReader(a.In, limit+1))
			return data, "", err
		}
		data, err := files.Read(a.Files, name, limit)
		return data, name, err
	}
}

// readMethodFile prefers the user's own file to one that came with the server's lab.
func (a *app) readMethodFile(name string) (session.File, error) {
	if name == usermethod.StandardInput {
		data, _, err := a.reader()(name, usermethod.MaxRecordBytes)
		if err != nil {
			return session.File{}, fmt.Errorf("cannot read standard input: %w", err)
		}
		return usermethod.Decode(name, "", data)
	}
	if python.IsFile(name) {
		return a.readPython(name)
	}
	f, err := a.reader().MethodFile(name)
	if a.Sheet != nil && err != nil {
		if served, found := usermethod.FindFile(a.Sheet.Files, name); found {
			return served, nil
		}
	}
	return f, err
}

// attach reads the files that methods on the command line name.
func (a *app) attach(methods ...string) (err error) {
	a.files, err = usermethod.Attach(a.files, methods, a.readMethodFile)
	a.Methods = usermethod.Methods(a.builtin, a.files)
	return err
}

// withUpdate adds the method of --update to those named.
func (a *app) withUpdate(cmd *cobra.Command, methods []string) ([]string, error) {
	if !cmd.Flags().Changed("update") {
		return methods, nil
	}
	f := usermethod.UpdateFile(a.update)
	if _, err := usermethod.Method(f); err != nil {
		if mistake, ok := errors.AsType[*usermethod.Mistake](err); ok {
			err = mistake.Err
		}
		return nil, fmt.Errorf("--update: %w", err)
	}
	a.files = usermethod.WithFile(a.files, f)
	return slices.Insert(slices.DeleteFunc(slices.Clone(methods), func(m string) bool { return m == usermethod.Update }), 0, usermethod.Update), nil
}

// oneMethod is withUpdate for a command that takes exactly one method. The error quotes the example.
func (a *app) oneMethod(cmd *cobra.Command, args []string, example string) ([]string, error) {
	methods, err := a.withUpdate(cmd, args)
	if err == nil && len(methods) != 1 {
		err = fmt.Errorf("%s takes one method, as in: %s", cmd.Name(), example)
	}
	return methods, err
}

// withData fills in a problem's data, from the user's files or else from the server's lab.
func (a *app) withData(s functions.Spec) (functions.Spec, error) {
	inSheet := map[string]string{}
	if a.Sheet != nil {
		for _, e := range slices.Backward(a.Sheet.Exercises) {
			maps.Copy(inSheet, lab.FilesOf(e.Problem))
		}
	}
	return a.reader().Or(inSheet).WithData(s)
}
