package sweep

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/option/formula"
)

// program is a plan's measures, compiled once: what to ask of the subject, and
// the expressions to compute from that.
type program struct {
	asked       []string
	expressions []expression
	results     []source // by measure
}

type expression struct {
	name    string
	formula *formula.Formula
	inputs  []source // by variable
}

// source is an index into a program's asked names or its expressions.
type source struct {
	derived bool
	index   int
}

func compile(measures []Measure) (*program, error) {
	p := &program{}
	for _, m := range measures {
		if m.Expr != "" {
			compiled, err := formula.Compile(m.Expr)
			if err != nil {
				return nil, fmt.Errorf("measure %s: %w", m.Name, err)
			}
			e := expression{name: m.Name, formula: compiled}
			for _, variable := range compiled.Variables {
				e.inputs = append(e.inputs, p.resolve(variable))
			}
			p.expressions = append(p.expressions, e)
		}
		p.results = append(p.results, p.resolve(m.Name))
	}
	return p, nil
}

// resolve finds a name among the expressions so far, or asks the subject for it.
func (p *program) resolve(name string) source {
	for i, e := range slices.Backward(p.expressions) {
		if e.name == name {
			return source{derived: true, index: i}
		}
	}
	if !slices.Contains(p.asked, name) {
		p.asked = append(p.asked, name)
	}
	return source{index: slices.Index(p.asked, name)}
}

// boundProgram is a program with a subject, an axis and room for one row.
type boundProgram struct {
	*program
	row                   Row
	given, derived, found [][]float64
	variables             [][]float64
	scratch               formula.Scratch
}

func (p *program) bind(subject Subject, x Axis) (*boundProgram, error) {
	row, err := subject.Bind(x, p.asked)
	if err != nil {
		return nil, err
	}
	b := &boundProgram{program: p, row: row}
	for range p.asked {
		b.given = append(b.given, make([]float64, len(x.Values)))
	}
	for range p.expressions {
		b.derived = append(b.derived, make([]float64, len(x.Values)))
	}
	for _, s := range p.results {
		b.found = append(b.found, b.values(s))
	}
	return b, nil
}

func (b *boundProgram) values(s source) []float64 {
	if s.derived {
		return b.derived[s.index]
	}
	return b.given[s.index]
}

func (b *boundProgram) evaluate(fixed []Setting) [][]float64 {
	b.row(fixed, b.given)
	for i, e := range b.expressions {
		b.variables = b.variables[:0]
		for _, input := range e.inputs {
			b.variables = append(b.variables, b.values(input))
		}
		e.formula.EvaluateRow(b.variables, b.derived[i], &b.scratch)
	}
	return b.found
}
