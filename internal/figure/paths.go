package figure

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure/diffusion"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/work"
)

const (
	pathSteps     = 250
	mostPathSteps = 10_000
	// More paths than this are a blot, so the rest count only in the histogram.
	mostPathsDrawn = 60
)

// fanShares are the quantiles that bound a fan's bands, about its median.
var fanShares = []float64{0.05, 0.25, 0.5, 0.75, 0.95}

// sampler follows the paths of a figure.
type sampler struct {
	diffusion.Process
	Simulation
	times []float64
}

func (s *Spec) pathSteps() int {
	if steps := s.context(nil).Steps; steps != 0 {
		return steps
	}
	return pathSteps
}

func (s *Spec) sampler() sampler {
	option := s.context(nil)
	return sampler{diffusion.Of(option, s.Simulation.Drift), s.Simulation, evenTimes(option.Time, s.pathSteps())}
}

func evenTimes(end float64, steps int) []float64 {
	times := make([]float64, steps+1)
	for i := range times {
		times[i] = end * float64(i) / float64(steps)
	}
	return times
}

// follow fills prices with a path.
func (s sampler) follow(path int, prices []float64) {
	random, step := diffusion.Stream(s.Seed, len(s.times)-1, path), s.Stepper(s.times[1])
	prices[0] = s.Spot
	for i := 1; i < len(prices); i++ {
		prices[i] = step(prices[i-1], random.NormFloat64())
	}
}

func (s sampler) quantiles(times []float64, share float64) (prices []float64) {
	for _, time := range times {
		prices = append(prices, s.Quantile(time, share))
	}
	return prices
}

func checkPaths(s *Spec) *Fault {
	for _, d := range []*terms.Def{terms.Spot, terms.Time, terms.Vol} {
		if !s.Base.Has(d) {
			return fault("", "there is no value for %s; write %[1]s: %s in base", d.Name, d.Example)
		}
	}
	// No option is valued, so only the underlying's terms need be sound.
	underlying := slices.DeleteFunc(slices.Clone(s.Base), func(t terms.Term) bool {
		return !slices.Contains([]*terms.Def{terms.Spot, terms.Time, terms.Vol, terms.Rate, terms.Yield, terms.Model, terms.Asset}, t.Def)
	})
	if culprit, err := append(underlying, terms.Term{Def: terms.Strike, Value: quantity.Value{Number: 1}}).Validate(); err != nil && culprit.Def != nil {
		return fault(culprit.Def.Name, "%v", err)
	} else if err != nil {
		return fault("", "%v", err)
	}
	o, steps := s.context(nil), s.pathSteps()
	process := diffusion.Of(o, s.Simulation.Drift)
	lowest, highest := process.Quantile(o.Time, 1e-9), process.Quantile(o.Time, 1-1e-9)
	switch elapsed, _ := s.Base.Find(terms.Elapsed); {
	case o.Time == 0:
		return fault("time", "paths need time to move; write a time above 0")
	case elapsed.Number != 0:
		return fault("elapsed", "paths start today; write elapsed: 0")
	case o.Knock != bsm.NoKnock && !s.Base.Has(terms.Barrier):
		return fault("knock", "there is no barrier for the paths to hit; write barrier: 90 in base, or knock: none")
	case len(o.Dividends) > 0:
		return fault("dividends", "paths cannot be simulated with cash dividends; write dividends: [] and a yield in their place")
	case steps < 1 || steps > mostPathSteps:
		return fault("steps", "a path cannot have %d steps; write 1 to 10,000", steps)
	case float64(s.Simulation.Paths)*float64(steps) > MostValues:
		return fault("paths", "paths × steps is %s × %s and the limit is 200 million; write fewer", whole(s.Simulation.Paths), whole(steps))
	case !(math.Abs(lowest)+math.Abs(highest) < 1e100) || o.Model == bsm.Lognormal && o.Spot > 0 && lowest < 1e-100:
		return fault("time", "over this time the prices pass the range of numbers; write a shorter time, or less vol or drift")
	}
	return nil
}

// pathsCSVCost is the work of a step in the CSV file, where it is followed again.
func pathsCSVCost(jobs int) int { return rowCost(3, jobs) }

func pathsWork(s *Spec, csv bool, jobs int) int {
	steps := s.Simulation.Paths * (s.pathSteps() + 1)
	if csv {
		return steps * (1 + pathsCSVCost(jobs))
	}
	return steps
}

func (b *builder) paths(ctx context.Context) error {
	s, option := b.sampler(), b.context(nil)
	fan, ends := chart.Fan{X: s.times, Paths: make([][]float64, min(s.Paths, mostPathsDrawn))}, make([]float64, s.Paths)
	scratch := make([][]float64, work.Workers(b.Jobs))
	err := work.Each(ctx, b.Jobs, s.Paths, func(worker, path int) error {
		if scratch[worker] == nil {
			scratch[worker] = make([]float64, len(s.times))
		}
		prices := scratch[worker]
		if s.follow(path, prices); path < len(fan.Paths) {
			fan.Paths[path] = slices.Clone(prices)
		}
		ends[path] = prices[len(prices)-1]
		b.Meter.Advance(len(prices))
		return nil
	})
	if err != nil {
		return err
	}
	s.addBands(&fan)
	if s.Quantile(option.Time, 0.75)-s.Quantile(option.Time, 0.25) > 1e-9*math.Abs(s.Quantile(option.Time, 0.5)) {
		fan.Density = s.density(option.Time)
		if s.Paths > mostPathsDrawn {
			fan.Density.Bins = binsOf(ends, fan.Shown)
		}
	} else {
		fan.Bands = nil // every path is the median
	}

	time, _ := b.Base.Find(terms.Time)
	panel := chart.Panel{X: terms.Elapsed.Axis(option, time.Unit), Y: chart.Axis{Label: terms.Spot.Heading(option)}, Plot: fan, NoZeroLine: b.NoGuides}
	stated := []*terms.Def{terms.Spot, terms.Vol}
	if b.Simulation.Drift == nil && option.Asset != bsm.Future {
		stated = append(stated, terms.Rate, terms.Yield)
	}
	for _, d := range []*terms.Def{terms.Strike, terms.Barrier} {
		t, given := b.Base.Find(d)
		if d == terms.Barrier && b.Base.Has(terms.Knock) && option.Knock == bsm.NoKnock {
			continue
		}
		// A far one would flatten the fan.
		if given && !b.NoGuides && fan.Shown.With(t.Number).Half() <= 3*max(fan.Shown.Half(), 0.02*math.Abs(s.Spot)) {
			panel.Marks, stated = append(panel.Marks, chart.Mark{Kind: chart.Line, Horizontal: true, At: t.Number, Label: "$" + d.Symbol(option) + "$"}), append(stated, d)
		}
	}
	if markHits(&panel, fan, option); panel.Remarks != nil {
		stated = append(stated, terms.Barrier)
	}
	b.Chart.Panels = []chart.Panel{panel}
	b.Fixed = nil
	for _, d := range terms.OfOption {
		if t, _ := b.Base.Find(d); slices.Contains(stated, d) && (t.Number != 0 || d != terms.Yield) {
			t.Def = d
			b.Fixed = append(b.Fixed, t)
		}
	}
	b.Chart.Subtitle = own(b.Subtitle, b.pathsStatement(s, fan))
	b.WriteCSV = func(ctx context.Context, w io.Writer) error { return s.writeCSV(ctx, w, b.Environment) }
	return nil
}

// markHits puts a dot on the barrier at the first step of each drawn path that is at or past it.
func markHits(panel *chart.Panel, fan chart.Fan, o bsm.Option) {
	if o.Knock == bsm.NoKnock {
		return
	}
	down := o.Knock == bsm.DownAndOut || o.Knock == bsm.DownAndIn
	remark := "Dots: knocked out"
	if o.Knock == bsm.DownAndIn || o.Knock == bsm.UpAndIn {
		remark = "Dots: knocked in"
	}
	for _, path := range fan.Paths {
		step := slices.IndexFunc(path, func(price float64) bool { return price == o.Barrier || price < o.Barrier == down })
		if step < 0 {
			continue
		}
		hit := chart.Point{X: fan.X[step], Y: o.Barrier}
		if step == 0 {
			hit.Y = o.Spot
		}
		fan.Hits = append(fan.Hits, hit)
		panel.Plot, panel.Remarks = fan, []string{remark}
	}
}

// addBands gives a fan its quantiles, and a range that holds them and all but the wildest paths.
func (s sampler) addBands(fan *chart.Fan) {
	last := len(fanShares) - 1
	fan.BandX = evenTimes(s.times[len(s.times)-1], pathSteps)
	fan.Middle = chart.FanLine{Label: "Median", Y: s.quantiles(fan.BandX, fanShares[last/2])}
	for i, share := range fanShares[:last/2] {
		label := fmt.Sprintf("%s%% to %s%%", words.Brief(100*share, 3), words.Brief(100*fanShares[last-i], 3))
		fan.Bands = append(fan.Bands, chart.FanBand{Label: label, Low: s.quantiles(fan.BandX, share), High: s.quantiles(fan.BandX, fanShares[last-i])})
	}
	between := func(share float64) chart.Interval {
		return chart.Extremes(slices.Concat(s.quantiles(fan.BandX, share), s.quantiles(fan.BandX, 1-share)))
	}
	shown, outer := between(0.01), between(fanShares[0])
	for _, path := range fan.Paths {
		shown = shown.Union(chart.Extremes(path))
	}
	reach := 1.6 * outer.Half()
	fan.Shown = chart.Interval{Low: max(shown.Low, outer.Low-reach), High: min(shown.High, outer.High+reach)}
}

func (s sampler) density(time float64) chart.Density {
	const points, reach = 400, 5
	d := chart.Density{Label: "Density"}
	for i := range points + 1 {
		price, density := s.Density(time, reach*(2*float64(i)/points-1))
		d.At, d.Value = append(d.At, price), append(d.Value, density)
	}
	return d
}

// binsOf is a histogram, as a density, of the values that are near a range.
func binsOf(values []float64, shown chart.Interval) (bins []chart.Bin) {
	count := float64(len(values))
	width := 2 * shown.Half() / min(3*math.Cbrt(count), 36)
	near := chart.Interval{Low: shown.Low - 4*shown.Half(), High: shown.High + 4*shown.Half()}
	counts, start := chart.Histogram(slices.DeleteFunc(values, func(v float64) bool { return !near.Holds(v) }), width)
	for i, inside := range counts {
		if low := start + float64(i)*width; inside > 0 {
			bins = append(bins, chart.Bin{Interval: chart.Interval{Low: low, High: low + width}, Value: inside / count / width})
		}
	}
	return bins
}

func (b *builder) pathsStatement(s sampler, fan chart.Fan) string {
	var numbers []string
	for _, t := range b.Fixed {
		numbers = append(numbers, words.LowerFirst(t.Label(b.context(nil))))
	}
	model, drift, paths := "Lognormal", driftWording(s.Process), counted(s.Paths, "path")
	if s.Model == bsm.Bachelier {
		model = "Bachelier model"
	}
	if s.Simulation.Drift == nil {
		drift = "risk-neutral " + drift
	}
	if len(fan.Paths) < s.Paths {
		paths += ", " + whole(len(fan.Paths)) + "\u00a0drawn"
	}
	if steps, given := b.Base.Find(terms.Steps); given && steps.Number != 0 {
		paths += ", " + counted(len(s.times)-1, "step")
	}
	return fmt.Sprintf("%s; %s; %s, %s, seed\u00a0%d", model, strings.Join(numbers, ",\u2009 "), drift, paths, s.Seed)
}

// writeCSV writes the quantiles and then every path, which it follows again.
func (s sampler) writeCSV(ctx context.Context, w io.Writer, env Environment) error {
	out := bufio.NewWriterSize(w, 1<<16)
	out.WriteString("path,quantile,time,spot\n") // Flush reports any error
	var times []string
	for _, time := range s.times {
		times = append(times, quantity.Format(time)+",")
	}
	var line []byte
	write := func(start string, prices []float64) (err error) {
		for i, price := range prices {
			line = quantity.Append(append(append(line[:0], start...), times[i]...), price)
			_, err = out.Write(append(line, '\n'))
		}
		return cmp.Or(err, ctx.Err())
	}
	for _, share := range fanShares {
		if err := write(","+quantity.Format(share)+",", s.quantiles(s.times, share)); err != nil {
			return err
		}
	}
	prices := make([]float64, len(s.times))
	for path := range s.Paths {
		s.follow(path, prices)
		env.Meter.Advance(len(prices) * pathsCSVCost(env.Jobs))
		if err := write(strconv.Itoa(path+1)+",,", prices); err != nil {
			return err
		}
	}
	return out.Flush()
}
