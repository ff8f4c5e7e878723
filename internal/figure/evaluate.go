package figure

import (
	"context"
	"io"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/sweep"
)

// Book is the subject of a figure "of: book".
type Book interface {
	sweep.Subject
	Currency() string
	Positions() int
}

// Environment is what evaluating a figure needs beside its Spec.
type Environment struct {
	Book  Book
	Jobs  int
	Meter *work.Meter
}

// Result is an evaluated figure.
type Result struct {
	Spec    *Spec
	Chart   chart.Figure
	Caption string
	// WriteCSV writes the numbers behind the figure.
	WriteCSV func(context.Context, io.Writer) error
}

// builder holds what the steps from a Spec to a Result share.
type builder struct {
	*Result
	*Spec
	Environment
	plan sweep.Plan
}

// Evaluate computes the figure's numbers and arranges them as a chart.
func (s *Spec) Evaluate(ctx context.Context, env Environment) (*Result, error) {
	b := &builder{Result: &Result{Spec: s, Caption: s.Caption}, Spec: s, Environment: env}
	b.Chart = chart.Figure{Name: s.Name, Title: s.Title, Subtitle: s.fixedTerms(), Style: s.Style}
	if s.Subtitle != nil {
		b.Chart.Subtitle = *s.Subtitle
	}
	if s.Kind.Takes("measures") {
		b.plan = s.plan(env.Book, env.Jobs)
		b.meterPlan()
	}
	if err := s.Kind.Traits().build(b, ctx); err != nil {
		return nil, err
	}
	if b.Chart.Alt = strings.Join(strings.Fields(s.Alt), " "); s.Alt == "" {
		b.Chart.Alt = b.describe()
	}
	return b.Result, nil
}

// meterPlan makes each series report its progress.
func (b *builder) meterPlan() {
	weight := 1
	if b.OfBook {
		weight = b.Book.Positions()
	}
	for i := range b.plan.Series {
		b.Meter.Plan(weight * len(b.plan.X.Values) * max(1, len(b.plan.Y.Values)))
		b.plan.Series[i].Subject = metered{b.plan.Series[i].Subject, b.Meter, weight}
	}
}

type metered struct {
	sweep.Subject
	meter  *work.Meter
	weight int
}

func (m metered) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	row, err := m.Subject.Bind(x, names)
	return func(fixed []sweep.Setting, out [][]float64) {
		row(fixed, out)
		m.meter.Advance(m.weight * len(x.Values))
	}, err
}
