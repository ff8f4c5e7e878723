package figure

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// mostTreeSteps is as many as can be read across the page of a book.
const mostTreeSteps = 12

func checkTree(s *Spec) *Fault {
	o := s.context(nil)
	if elapsed, _ := s.Base.Find(terms.Elapsed); elapsed.Number != 0 {
		return fault("elapsed", "a tree starts today; write elapsed: 0, and the time that is left")
	}
	if o.Steps > mostTreeSteps {
		return fault("steps", "a tree of %s steps is too large to read, and the limit is %d; write fewer, or another kind for the value alone", whole(o.Steps), mostTreeSteps)
	}
	if _, err := o.Tree(); err != nil {
		var input *bsm.InputError
		errors.As(err, &input)
		return fault(input.Field, "%s", input.Reason)
	}
	needs := func(steps int) (width, height float64, fits bool) {
		o.Steps = steps
		lattice, _ := o.Tree()
		width, height = treePlot(lattice, o).LeastFigure(s.Style, s.Bare)
		return width, height, width <= cmp.Or(s.Style.Width, width) && height <= cmp.Or(s.Style.Height, height)
	}
	steps := o.Steps
	width, height, fits := needs(steps)
	if fits {
		return nil
	}
	size := fmt.Sprintf("width: %.1fin", math.Ceil(width/7.2)/10)
	if s.Style.Height != 0 {
		size += fmt.Sprintf(" and height: %.1fin", math.Ceil(height/7.2)/10)
	}
	for most := steps - 1; most > 0; most-- {
		if _, _, fits := needs(most); fits {
			return fault("steps", "a tree of %d steps is too large to read at this size, where the limit is %d; write fewer, or %s", steps, most, size)
		}
	}
	return fault("style", "no tree can be read at this size; write %s", size)
}

func (b *builder) tree(context.Context) error {
	option := b.context(nil)
	lattice, err := option.Tree()
	if err != nil {
		return err
	}
	plot, times := treePlot(lattice, option), evenTimes(option.Time, option.Steps)
	term, _ := b.Base.Find(terms.Time)
	axis := terms.Elapsed.Axis(option, term.Unit)
	x, write := chart.Axis{Label: axis.Label}, evenFormat(axis.Shown(times[1]))
	for step, time := range times {
		x.Ticks = append(x.Ticks, chart.Tick{At: float64(step), Label: new(b.Style.Language.Say(write(axis.Shown(time))))})
	}
	// Enough decimals to tell u from d.
	decimals := 4
	if lattice.Up > 1 {
		decimals = min(max(decimals, 2-words.Magnitude(lattice.Up-1)), 8)
	}
	moves := fmt.Sprintf("$u$\u00a0=\u00a0%s,\u2009 $d$\u00a0=\u00a0%s,\u2009 $p$\u00a0=\u00a0%s",
		words.Fixed(lattice.Up, decimals), words.Fixed(1/lattice.Up, decimals), words.Fixed(lattice.Probability, 4))
	if slices.ContainsFunc(option.Dividends, func(d bsm.Dividend) bool { return d.Amount != 0 && d.Time <= option.Time }) {
		moves += ", for the price net of dividends to come"
	}
	b.Chart.Panels = []chart.Panel{{X: x, Plot: plot, Remarks: []string{moves}}}
	if b.Style.Width == 0 {
		const inch = 72
		least, _ := plot.LeastFigure(b.Style, b.Bare)
		b.Chart.Style.Width = max(math.Ceil(1.15*least), inch*min(max(2+0.8*float64(option.Steps), 5), 8))
	}
	b.WriteCSV = func(_ context.Context, w io.Writer) error { return writeTreeCSV(w, lattice, times) }
	return nil
}

// evenFormat writes multiples of a step with the decimals that it has, up to three digits' worth.
func evenFormat(step float64) func(float64) string {
	_, fraction, _ := strings.Cut(words.Brief(step, 3), ".")
	if step < 1e-5 {
		return func(value float64) string { return words.Brief(value, 3) }
	}
	return func(value float64) string { return words.Fixed(value, len(fraction)) }
}

// priceDecimals suits a price: cents, but more for an exchange rate and none for a large index.
func priceDecimals(price float64) int {
	switch price = math.Abs(price); {
	case price >= 1e4:
		return 0
	case price >= 10 || price == 0:
		return 2
	}
	return min(max(4, 2-words.Magnitude(price)), 10)
}

func treePlot(lattice bsm.Tree, o bsm.Option) chart.Tree {
	plot := chart.Tree{Key: chart.Node{Upper: terms.Spot.Noun(o), Lower: "Option value"}}
	plot.KeyInWords = "above:\u00a0" + words.LowerFirst(plot.Key.Upper) + ", below:\u00a0option value"
	spots, greatest := priceDecimals(o.Spot), 0.0
	if o.Spot >= 1000 && o.Steps > 9 {
		spots = min(spots, 1) // cents would not fit across a page
	}
	if move := o.Spot * (lattice.Up - 1); move > 0 {
		spots = min(max(spots, 1-words.Magnitude(move)), 10)
	}
	for _, n := range slices.Concat(lattice.Nodes...) {
		greatest = max(greatest, math.Abs(n.Value))
	}
	values := spots
	if greatest > 0 {
		values = min(max(spots, 3-words.Magnitude(greatest)), 10)
	}
	for _, step := range lattice.Nodes {
		var nodes []chart.Node
		for _, n := range step {
			nodes = append(nodes, chart.Node{Upper: words.Fixed(n.Spot, spots), Lower: words.Fixed(n.Value, values), Marked: n.Exercised})
			if n.Exercised {
				plot.Marking = "Early exercise"
			}
		}
		plot.Nodes = append(plot.Nodes, nodes)
	}
	if plot.Marking != "" {
		plot.KeyInWords += ", shaded:\u00a0early exercise"
	}
	return plot
}

func writeTreeCSV(w io.Writer, lattice bsm.Tree, times []float64) error {
	rows := [][]string{{"step", "ups", "time", "spot", "value", "early_exercise"}}
	for step, nodes := range lattice.Nodes {
		for ups, n := range nodes {
			rows = append(rows, []string{
				strconv.Itoa(step), strconv.Itoa(ups), quantity.Format(times[step]), quantity.Format(n.Spot), quantity.Format(n.Value), strconv.FormatBool(n.Exercised),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
