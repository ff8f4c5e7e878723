package figure

import (
	"context"
	"io"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/sweep"
)

// Book is the subject of a figure "of: book".
type Book interface {
	sweep.Subject
	Currency() string
	Positions() int
	// Cost is the work of valuing it once, in the units of a work.Meter.
	Cost() int
}

// Environment is what evaluating a figure needs beside its Spec.
type Environment struct {
	Book Book
	Jobs int
	// Meter advances by about the work in Forecast, which the caller plans.
	Meter    *work.Meter
	Forecast Forecast
}

// Result is an evaluated figure.
type Result struct {
	Spec    *Spec
	Chart   chart.Figure
	Caption string
	// Fixed is the values that all of its series share and depend on.
	Fixed terms.List
	// WriteCSV writes the numbers behind the figure.
	WriteCSV func(context.Context, io.Writer) error
}

// builder holds what the steps from a Spec to a Result share.
type builder struct {
	*Result
	*Spec
	Environment
	plan    sweep.Plan
	cost    pointCost
	depends *dependence
}

// Evaluate computes the figure's numbers and arranges them as a chart.
func (s *Spec) Evaluate(ctx context.Context, env Environment) (*Result, error) {
	b := &builder{Result: &Result{Spec: s, Caption: words.Verbatim(s.Caption)}, Spec: s, Environment: env, depends: s.dependence()}
	b.Fixed = b.fixedTerms(ctx)
	b.Chart = chart.Figure{Name: s.Name, Title: words.Verbatim(s.Title), Subtitle: own(s.Subtitle, b.statement(ctx)), Style: s.Style}
	b.Chart.Jobs = work.Workers(env.Jobs)
	if s.Frames != nil {
		return b.animate(ctx)
	}
	return b.finish(ctx)
}

// finish computes one picture.
func (b *builder) finish(ctx context.Context) (*Result, error) {
	s, env := b.Spec, b.Environment
	if s.Kind.Takes("measures") {
		b.plan, b.cost = s.plan(env.Book, env.Jobs), s.pointCost(env.Book)
		b.meterPlan()
	}
	if err := s.Kind.Traits().build(b, ctx); err != nil {
		return nil, err
	}
	if b.Chart.Alt = strings.Join(strings.Fields(s.Alt), " "); s.Alt == "" {
		b.Chart.Alt = b.describe(ctx)
	}
	if s.Bare {
		b.Chart.Title, b.Chart.Subtitle = "", ""
	}
	if b.Chart.Table != nil && b.isMatrix() {
		b.Chart.Subtitle = joinSome([]string{b.matrixHeading(), b.Chart.Subtitle}, ". ")
	}
	reword(&b.Chart)
	b.Result.Caption = s.Style.Language.Say(b.Result.Caption)
	return b.Result, nil
}
