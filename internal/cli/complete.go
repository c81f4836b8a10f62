package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/lab"
)

// complete registers a flag's completion, except on a server: cobra keeps each in a global map for ever.
func (a *app) complete(cmd *cobra.Command, flag string, f cobra.CompletionFunc) {
	if !a.Remote {
		_ = cmd.RegisterFlagCompletionFunc(flag, f) // fails only for a flag that does not exist
	}
}

func fixed(words ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
}

func startingWith(typed string, words []string) []string {
	return slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, typed) })
}

const partialWord = cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace

// completeMethod completes NAME, then :PARAM=, then the words that the parameter takes.
func (a *app) completeMethod(_ *cobra.Command, _ []string, typed string) (words []string, _ cobra.ShellCompDirective) {
	name, _, hasParams := strings.Cut(typed, ":")
	if !hasParams {
		for _, m := range a.Methods {
			words = append(words, cobra.CompletionWithDesc(m.Name, m.Summary))
		}
		return startingWith(typed, words), cobra.ShellCompDirectiveNoFileComp
	}
	m, _ := a.Methods.Parse(name) // an unknown one has no parameters to offer
	stem := typed[:strings.LastIndexAny(typed, ":,")+1]
	for _, p := range m.Params {
		if !strings.HasPrefix(typed, stem+p.Name+"=") {
			words = append(words, cobra.CompletionWithDesc(stem+p.Name+"=", p.Help))
			continue
		}
		for _, word := range p.Words {
			words = append(words, stem+p.Name+"="+word)
		}
	}
	return startingWith(typed, words), partialWord
}

func (a *app) completeOver(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	words := []string{"x0=", "tol="}
	for _, name := range args {
		m, _ := a.Methods.Parse(name)
		for _, p := range m.Params {
			words = append(words, cobra.CompletionWithDesc(p.Name+"=", p.Help))
		}
	}
	return startingWith(typed, words), partialWord
}

func completeExample(_ *cobra.Command, _ []string, typed string) (words []string, _ cobra.ShellCompDirective) {
	for _, e := range functions.Examples() {
		words = append(words, cobra.CompletionWithDesc(e.Name, e.Lesson))
	}
	return startingWith(typed, words), cobra.ShellCompDirectiveNoFileComp
}

func (a *app) completeExercise(_ *cobra.Command, _ []string, typed string) (words []string, _ cobra.ShellCompDirective) {
	s, _ := lab.Load(a.Files, a.file.name, a.Methods) // a broken file has nothing to offer
	for _, e := range s.Exercises {
		words = append(words, a.look().Text(e.Name))
	}
	return startingWith(typed, words), cobra.ShellCompDirectiveNoFileComp
}
