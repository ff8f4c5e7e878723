// Package formula compiles users' arithmetic. It borrows expr's parser and
// accepts only numbers, names, operators and a few functions, so a formula
// cannot loop or reach anything but its variables.
package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// MaxLength is the most characters a formula may have.
const MaxLength = 2000

// Formula is compiled arithmetic. It is safe for concurrent use.
type Formula struct {
	// Variables are the names it uses, in the order that Evaluate takes them.
	Variables []string
	root      term
	steps     []rowStep
	constants []float64
}

// inputs holds the first two variables by value, so that a payoff, which is
// called millions of times, allocates nothing.
type inputs struct {
	first, second float64
	rest          []float64
}

type term func(inputs) float64

// Evaluate computes the formula for one value of each variable.
func (f *Formula) Evaluate(values []float64) float64 {
	var in inputs
	switch len(values) {
	case 0:
	case 1:
		in.first = values[0]
	default:
		in = inputs{values[0], values[1], values[2:]}
	}
	return f.root(in)
}

// Compile parses a formula in any variables.
func Compile(source string) (*Formula, error) {
	f := &Formula{}
	return f, f.compile(source, func(name string) (int, error) {
		if !slices.Contains(f.Variables, name) {
			f.Variables = append(f.Variables, name)
		}
		return slices.Index(f.Variables, name), nil
	})
}

func (f *Formula) compile(source string, slotOf func(name string) (int, error)) error {
	if length := utf8.RuneCountInString(source); length > MaxLength {
		return fmt.Errorf("the expression has %d characters and the limit is 2,000; split it into named measures", length)
	}
	if strings.TrimSpace(source) == "" {
		return errors.New(`the expression is empty; write one such as "max(S - strike, 0)"`)
	}
	// expr would read what follows either as a comment and quietly drop it.
	if strings.Contains(source, "//") || strings.Contains(source, "/*") {
		return errors.New("an expression cannot hold // or /*; write / to divide")
	}
	tree, err := parser.Parse(strings.NewReplacer("−", "-", "×", "*", "·", "*").Replace(source))
	if syntax := (*file.Error)(nil); errors.As(err, &syntax) {
		what := strings.Replace(syntax.Message, "token EOF", "end", 1)
		return fmt.Errorf("the expression does not compile: %s at character %d; write arithmetic such as \"gamma * spot^2 / 100\"", what, syntax.From+1)
	} else if err != nil {
		return fmt.Errorf("the expression does not compile: %w", err)
	}
	c := compiler{slotOf: slotOf}
	f.root = c.term(tree.Node)
	f.steps = c.steps
	f.constants = slices.Compact(slices.Sorted(slices.Values(c.constants)))
	return c.err
}

// compiler turns a syntax tree into closures, and into steps over rows, and keeps the first fault.
type compiler struct {
	slotOf    func(name string) (int, error)
	steps     []rowStep
	constants []float64
	err       error
}

func (c *compiler) fail(err error) term {
	if c.err == nil {
		c.err = err
	}
	return c.constant(math.NaN())
}

func (c *compiler) constant(value float64) term {
	c.steps = append(c.steps, constantRow(value))
	return func(inputs) float64 { return value }
}

func (c *compiler) unary(f func(float64) float64, x term) term {
	c.steps = append(c.steps, unaryRow(f))
	return func(in inputs) float64 { return f(x(in)) }
}

func (c *compiler) binary(operator string, a, b term) term {
	c.steps = append(c.steps, binaryRow(operator))
	return binary(operator, a, b)
}

func (c *compiler) number(value float64) term {
	if value != 0 {
		c.constants = append(c.constants, value)
	}
	return c.constant(value)
}

func (c *compiler) term(node ast.Node) term {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return c.number(float64(n.Value))
	case *ast.FloatNode:
		return c.number(n.Value)
	case *ast.IdentifierNode:
		return c.variable(strings.ToLower(n.Value))
	case *ast.UnaryNode:
		return c.unary(prefix(n.Operator), c.term(n.Node))
	case *ast.BinaryNode:
		if left, right := c.term(n.Left), c.term(n.Right); operation(n.Operator) != nil {
			return c.binary(n.Operator, left, right)
		}
		return c.fail(fmt.Errorf("the operator %s is not supported; write + - * / ^ or a comparison, and 0.05 for 5%%", n.Operator))
	case *ast.ConditionalNode:
		chosen := choice(c.term(n.Cond), c.term(n.Exp1), c.term(n.Exp2))
		c.steps = append(c.steps, choiceRow)
		return chosen
	case *ast.BuiltinNode:
		return c.call(n.Name, n.Arguments)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return c.call(callee.Value, n.Arguments)
		}
	}
	return c.fail(fmt.Errorf("%s is not arithmetic; write numbers, names, + - * / ^, comparisons, a ? b : c and functions such as max", diag.Quote(node.String())))
}

func (c *compiler) variable(name string) term {
	if name == "pi" {
		return c.constant(math.Pi)
	}
	slot, err := c.slotOf(name)
	c.steps = append(c.steps, rowStep{slot: slot})
	switch {
	case err != nil:
		return c.fail(err)
	case slot == 0:
		return func(in inputs) float64 { return in.first }
	case slot == 1:
		return func(in inputs) float64 { return in.second }
	default:
		return func(in inputs) float64 { return in.rest[slot-2] }
	}
}

func (c *compiler) call(name string, arguments []ast.Node) term {
	// N and n, the normal distribution and its density, differ only in case.
	if len(name) > 1 {
		name = strings.ToLower(name)
	}
	apply, isUnary := unaryFunctions[name]
	variadic := []string{"max", "min", "pow"}
	if !isUnary && !slices.Contains(variadic, name) {
		return c.fail(errors.New(diag.Unknown("function", name, append(variadic, slices.Sorted(maps.Keys(unaryFunctions))...))))
	}
	var terms []term
	for _, argument := range arguments {
		terms = append(terms, c.term(argument))
	}
	switch {
	case isUnary && len(terms) == 1:
		return c.unary(apply, terms[0])
	case isUnary:
		return c.fail(fmt.Errorf("%s takes one argument; write %[1]s(x)", name))
	case len(terms) < 2, name == "pow" && len(terms) > 2:
		return c.fail(fmt.Errorf("%s takes two arguments; write %[1]s(a, b)", name))
	}
	result := terms[len(terms)-1]
	for _, before := range slices.Backward(terms[:len(terms)-1]) {
		result = c.binary(name, before, result)
	}
	return result
}
