// Package sweep evaluates measures over a grid of parameters, on every core.
// The results do not depend on the number of cores.
package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/work"
)

// Subject is anything that has measures: an option, a strategy or a book.
type Subject interface {
	// Bind prepares to compute the named measures along x, or says why it
	// cannot. A name may also be a parameter's. Calls may be concurrent.
	Bind(x Axis, names []string) (Row, error)
}

// Row sets out[i][j] to the i-th bound measure at the j-th value of the bound
// axis, with the fixed parameters changed. It is used by one goroutine.
type Row func(fixed []Setting, out [][]float64)

// Measure asks for one quantity: the subject's own of that name, or else Expr,
// which is arithmetic in the subject's measures and parameters and the names
// of earlier expressions.
type Measure struct {
	Name string
	Expr string
}

// Series is one subject in a plan: a curve in each panel of a figure.
type Series struct {
	Label   string
	Subject Subject
	Fixed   []Setting
}

// Plan describes a grid.
type Plan struct {
	X, Y     Axis // Y has no values in a plan of one dimension
	Series   []Series
	Measures []Measure
	Jobs     int // goroutines to use; 0 means one per core
}

// Block is a stretch of one row of one series.
type Block struct {
	Series      int
	Row, Column int         // where it starts, as indexes into Y and X
	Values      [][]float64 // by measure, then along X
}

// The width of a block does not depend on Jobs. A single row is cut finer so
// that slow models still use every core.
const (
	blockWidth     = 2048
	lineBlockWidth = 128
)

func (p Plan) rows() int { return max(1, len(p.Y.Values)) }

// Each evaluates the plan without keeping it. It hands each block to visit, in
// no fixed order and from several goroutines; Values is reused afterwards.
func (p Plan) Each(ctx context.Context, visit func(Block)) error {
	program, err := p.compile()
	if err != nil {
		return err
	}
	return p.each(ctx, program, visit)
}

func (p Plan) compile() (*program, error) {
	if len(p.X.Values) == 0 || len(p.Series) == 0 || len(p.Measures) == 0 {
		return nil, errors.New("a plan needs values on X, a series and a measure")
	}
	if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Subject == nil }) {
		return nil, errors.New("every series needs a subject")
	}
	return compile(p.Measures)
}

func (p Plan) each(ctx context.Context, program *program, visit func(Block)) error {
	width := blockWidth
	if len(p.Y.Values) == 0 {
		width = lineBlockWidth
	}
	rows, stretches := p.rows(), (len(p.X.Values)+width-1)/width

	// A worker goes down the rows of one stretch, so it seldom binds again.
	type worker struct {
		strip int
		bound *boundProgram
		fixed []Setting
	}
	workers := make([]worker, work.Workers(p.Jobs))
	return work.Each(ctx, p.Jobs, len(p.Series)*stretches*rows, func(id, task int) (err error) {
		w, strip := &workers[id], task/rows
		block := Block{Series: strip / stretches, Row: task % rows, Column: strip % stretches * width}
		series := p.Series[block.Series]
		if w.bound == nil || w.strip != strip {
			stretch := p.X
			stretch.Values = p.X.Values[block.Column:min(block.Column+width, len(p.X.Values))]
			if w.bound, err = program.bind(series.Subject, stretch); err != nil {
				return err
			}
			w.strip = strip
		}
		w.fixed = append(w.fixed[:0], series.Fixed...)
		if len(p.Y.Values) > 0 {
			w.fixed = append(w.fixed, Setting{p.Y.Param, p.Y.Values[block.Row]})
		}
		block.Values = w.bound.evaluate(w.fixed)
		visit(block)
		return nil
	})
}

// Grid is an evaluated plan.
type Grid struct {
	Plan    Plan
	program *program
	values  []float64
}

// Run evaluates the plan and keeps every value.
func (p Plan) Run(ctx context.Context) (*Grid, error) {
	program, err := p.compile()
	if err != nil {
		return nil, err
	}
	g := &Grid{Plan: p, program: program}
	g.values = make([]float64, len(p.Series)*len(p.Measures)*p.rows()*len(p.X.Values))
	err = p.each(ctx, program, func(b Block) {
		for measure, values := range b.Values {
			copy(g.Values(b.Series, measure)[b.Row*len(p.X.Values)+b.Column:], values)
		}
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// Values returns one measure of one series: along X, one row of Y after
// another. An infinite limit is ±Inf and an undefined value is NaN. It is nil
// if the grid did not come from running its plan.
func (g *Grid) Values(series, measure int) []float64 {
	size := g.Plan.rows() * len(g.Plan.X.Values)
	if len(g.values) == 0 || len(g.values) != len(g.Plan.Series)*len(g.Plan.Measures)*size {
		return nil
	}
	return g.values[(series*len(g.Plan.Measures)+measure)*size:][:size:size]
}

// At evaluates a grid of one dimension at any x, between its points too.
func (g *Grid) At(series, measure int, x float64) float64 {
	s := g.Plan.Series[series]
	bound, err := g.program.bind(s.Subject, Axis{Param: g.Plan.X.Param, Values: []float64{x}})
	if err != nil {
		return math.NaN()
	}
	return bound.evaluate(s.Fixed)[measure][0]
}
