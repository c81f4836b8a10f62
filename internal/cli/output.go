package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/report"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/figure"
)

type outputFlags struct {
	format, plot string
	last         int
}

func (a *app) addFormatFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.output.format, "format", "", "the output format: `table|json|csv|markdown|latex`")
	a.complete(cmd, "format", fixed(report.FormatNames()...))
}

func (a *app) addPlotFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.output.plot, "plot", "", "also draw a figure, in `FILE.svg|png|pdf`")
}

func (a *app) addOutputFlags(cmd *cobra.Command) {
	a.addFormatFlag(cmd)
	a.addPlotFlag(cmd)
	cmd.Flags().IntVar(&a.output.last, "last", 0, "print only the last `N` rows")
}

func (a *app) reportOptions(cmd *cobra.Command) (report.Options, error) {
	o := report.Options{Format: report.Format(strings.ToLower(a.output.format)), Last: a.output.last, ASCII: a.ascii}
	if o.Format == "" || o.Format == report.Table { // only a table is meant for this terminal
		o.ASCII = a.look().ASCII
	}
	_, isFigure := figureFormat(a.output.plot)
	switch {
	case o.Format != "" && !slices.Contains(report.FormatNames(), string(o.Format)):
		return o, &functions.NameError{Kind: "format", Name: a.output.format, Known: report.FormatNames()}
	case cmd.Flags().Changed("last") && o.Last < 1:
		return o, errors.New("--last takes a number of rows, from 1")
	case cmd.Flags().Changed("plot") && !isFigure:
		return o, fmt.Errorf("--plot takes a file that ends in .svg, .png or .pdf, not %.60q", a.output.plot)
	}
	return o, nil
}

func extension(name string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
}

func figureFormat(name string) (figure.Format, bool) {
	format := figure.Format(extension(name))
	return format, format == figure.SVG || format == figure.PNG || format == figure.PDF
}

// writeFigure finishes the runs only once the file is known to be writable.
func (a *app) writeFigure(name string, replace bool, runs []*stepper.Run) error {
	format, _ := figureFormat(name)
	return a.Files.Write(name, replace, func(w io.Writer) error {
		for _, run := range runs {
			run.Finish()
		}
		return figure.Write(w, format, runs...)
	})
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func shellQuote(word string) string {
	if shellSafe.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
