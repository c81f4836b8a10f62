package script

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// SyntaxError is a mistake that is found before anything runs.
type SyntaxError struct {
	Line int // from 1
	Err  error
	More []*SyntaxError // the file's later mistakes, in order
}

func (e *SyntaxError) Error() string {
	text := fmt.Sprintf("line %d: %v", e.Line, e.Err)
	for _, later := range e.More {
		text += "\n" + later.Error()
	}
	return text
}

// position is a character of the file.
type position struct{ line, at int }

// sourceLine is a line that has been cut into tokens.
type sourceLine struct {
	*syntax.Parser     // nil if it could not be
	line           int // from 1
	margin         int // the characters before its first token
}

// parser reads the statements of a file, and leaves their expressions to [syntax.Parser].
type parser struct {
	*Program
	sourceLine              // the one being read
	lines      []sourceLine // those that are left

	setAnywhere, definedAnywhere, boundAnywhere []string     // see [parser.scan]
	fileScope                                   syntax.Scope // the part of [parser.scope] that is the same on every line

	mistakes  []*SyntaxError
	misplaced int // the margin of the last line that was wrongly indented

	locals   []string // the arguments of the function being defined, then the indices of the sums around this place
	defining bool
	depth    int // of blocks
	loops    int // around this place
}

func (p *parser) here(t syntax.Token) position { return position{p.line, t.At} }

// failAt abandons what is being read; [parser.try] notes the mistake.
func (p *parser) failAt(where position, message string) {
	panic(&SyntaxError{Line: where.line, Err: syntax.NewError(p.Lines[where.line-1], where.at, message)})
}

func (p *parser) fail(t syntax.Token, message string) { p.failAt(p.here(t), message) }

// try runs a part of the parse, and reports that it met no mistake.
func (p *parser) try(read func()) (ok bool) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *syntax.Error:
			p.mistakes = append(p.mistakes, &SyntaxError{Line: p.line, Err: fault})
		case *SyntaxError:
			p.mistakes = append(p.mistakes, fault)
		case *Fault:
			p.mistakes = append(p.mistakes, &SyntaxError{Line: fault.Line, Err: errors.New(fault.Text)})
		default:
			panic(fault)
		}
	}()
	read()
	return true
}

// allMistakes gives the first mistake of each line, for the first lines that have one.
func (p *parser) allMistakes() *SyntaxError {
	const most = 20
	slices.SortStableFunc(p.mistakes, func(a, b *SyntaxError) int { return a.Line - b.Line })
	all := slices.CompactFunc(p.mistakes, func(a, b *SyntaxError) bool { return a.Line == b.Line })
	all[0].More = all[1:min(len(all), most)]
	return all[0]
}

// read reads an expression by one of the rules of the grammar, in the scope of this place.
func (p *parser) read(rule func() *syntax.Expr) *expr {
	p.Scope = p.scope()
	return p.compile(rule())
}

// scope tells the grammar which names are functions here, and which may be factors of a product.
func (p *parser) scope() syntax.Scope {
	if p.fileScope.Functions == nil {
		names := slices.Compact(slices.Sorted(slices.Values(p.setAnywhere)))
		p.fileScope = syntax.Scope{WholeWords: true, Names: names, Functions: slices.Collect(maps.Keys(calls)), Factors: p.factorsAmong(names, givenNames())}
	}
	scope := p.fileScope
	if len(p.locals) > 0 {
		scope.Names, scope.Factors = slices.Concat(scope.Names, p.locals), p.factorsAmong(scope.Factors, p.locals)
	}
	if slices.ContainsFunc(scope.Functions, p.isAssigned) {
		scope.Functions = slices.DeleteFunc(slices.Clone(scope.Functions), p.isAssigned)
	}
	for _, name := range p.definedAnywhere {
		// A definition may use one that comes later, since neither runs until it is called.
		if p.defining || slices.Contains(p.names, name+"(") {
			scope.Functions = append(slices.Clip(scope.Functions), name)
		}
	}
	return scope
}

// factorsAmong joins lists of names, and leaves out those that a bracket after them would call.
func (p *parser) factorsAmong(names ...[]string) []string {
	return slices.DeleteFunc(slices.Concat(names...), func(name string) bool {
		return calls[name] != "" || slices.Contains(p.definedAnywhere, name) || name == "wolfe" || name == "float"
	})
}

// owns reports a name that the file sets, defines or uses as an argument.
func (p *parser) owns(name string) bool {
	return slices.Contains(p.setAnywhere, name) || slices.Contains(p.definedAnywhere, name) || slices.Contains(p.boundAnywhere, name)
}

// scan notes the names that a line may set or define. They hide the functions of the
// language from the first line on, so that gamma d is a product above gamma = 1 too.
func (p *parser) scan(tokens []syntax.Token) {
	if name, arguments, found := defHeading(tokens); found {
		p.definedAnywhere, p.boundAnywhere = append(p.definedAnywhere, name), append(p.boundAnywhere, arguments...)
	}
	var targets []string // of a, b[i] so far
	depth := 0
	for i, t := range tokens {
		switch depth += t.Nesting(); {
		case depth > 0 || t.Is("]") || t.Is(","):
		case t.Kind == syntax.TokenName && i > 0 && tokens[i-1].Is(","):
			targets = append(targets, t.Text)
		case t.Kind == syntax.TokenName:
			targets = []string{t.Text}
		case isAssignment(tokens[i:]):
			p.setAnywhere, targets = append(p.setAnywhere, targets...), nil
		default:
			targets = nil
		}
		if t.Kind != syntax.TokenName || i+1 == len(tokens) {
			continue
		}
		if arguments, isHeading := headingAt(tokens[i:]); isHeading && (i == 0 || !opensTest(tokens[i-1])) && depth == 0 {
			p.definedAnywhere, p.boundAnywhere = append(p.definedAnywhere, t.Text), append(p.boundAnywhere, arguments...)
		} else if depth > 0 && isAssignment(tokens[i+1:]) || tokens[i+1].Is("->") {
			p.boundAnywhere = append(p.boundAnywhere, t.Text)
		}
	}
	if _, count := p.lambdaDefinition(); count > 0 {
		p.definedAnywhere = append(p.definedAnywhere, tokens[0].Text)
	}
}

// headingAt recognises phi(s, t) =, and gives its arguments.
func headingAt(tokens []syntax.Token) (arguments []string, found bool) {
	for i := 2; tokens[1].Is("(") && i+2 < len(tokens) && tokens[i].Kind == syntax.TokenName; i += 2 {
		if arguments = append(arguments, tokens[i].Text); !tokens[i+1].Is(",") {
			return arguments, tokens[i+1].Is(")") && isAssignment(tokens[i+2:])
		}
	}
	return nil, false
}

// opensTest reports a token after which g(x) = 0 is a comparison.
func opensTest(t syntax.Token) bool {
	return slices.ContainsFunc([]string{"if", "elseif", "while", "and", "or", "not", "+", "-", "*", "/"}, t.Is)
}

func isAssignment(tokens []syntax.Token) bool {
	_, isUpdate := updates[tokens[0].Text]
	return isUpdate || tokens[0].Is("=") || tokens[0].Is(":=") || tokens[0].Is("in") || isArrow(tokens)
}

// isArrow recognises R's <-.
func isArrow(tokens []syntax.Token) bool {
	return len(tokens) > 1 && tokens[0].Is("<") && tokens[1].Is("-") && !tokens[1].Spaced
}
