package figure

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// Frames is a parameter that takes each of its values in a picture of its own.
type Frames struct {
	*Axis
	PerSecond float64 // 0 to suit their number
	Pause     float64 // seconds more on the last
}

// mostOfFields is how many of a field's values are kept. Frames past it are computed again when they are drawn.
const mostOfFields = 8 << 20

func (s *Spec) animates(d *terms.Def) bool { return s.Frames != nil && s.Frames.Def == d }

// FrameCount is the number of frames, or 1 for a still figure.
func (s *Spec) FrameCount() int {
	if s.Frames == nil {
		return 1
	}
	return len(s.Frames.Values)
}

// frameTerms is the value that the figure's frame has, or nothing.
func (s *Spec) frameTerms() terms.List {
	if s.Frames == nil {
		return nil
	}
	return terms.List{s.Frames.term(s.Frames.Values[s.frame])}
}

// someFrames returns the figure at up to so many of its frames, evenly spread.
func (s *Spec) someFrames(most int) (some []*Spec) {
	if s.Frames == nil {
		return []*Spec{s}
	}
	for _, i := range chart.Spread(s.Frames.Values, most) {
		at := *s
		at.frame, some = i, append(some, &at)
	}
	return some
}

// inSomeFrames repeats some series at up to so many frames.
func (s *Spec) inSomeFrames(series []sweep.Series, most int) (all []sweep.Series) {
	for _, frame := range s.someFrames(most) {
		for _, one := range series {
			one.Fixed = slices.Concat(slices.DeleteFunc(slices.Clone(one.Fixed), func(set sweep.Setting) bool { return set.Param == s.Frames.Param }), frame.frameSettings())
			all = append(all, one)
		}
	}
	return all
}

// FrameRange words the first and last frames' values, as "1 year to 0", if the frames are of d.
func (s *Spec) FrameRange(d *terms.Def) string {
	if !s.animates(d) {
		return ""
	}
	written := s.Frames.Written
	shown := func(t terms.Term) string { return s.Frames.term(t.Number).Shown(s.context(nil)) }
	return strings.Join(slices.Compact([]string{shown(written[0]), shown(written[len(written)-1])}), " to ")
}

// atFrame returns a builder for one frame, which says of them all what b does.
func (b *builder) atFrame(i int, env Environment) *builder {
	spec, result, depends := *b.Spec, *b.Result, *b.depends
	spec.frame = i
	return &builder{Result: &result, Spec: &spec, Environment: env, depends: &depends}
}

// animate evaluates every frame, and returns the first with the way to the others.
func (b *builder) animate(ctx context.Context) (*Result, error) {
	count, again := len(b.Frames.Values), b.Environment
	again.Meter = nil
	if err := b.steadyDecimals(ctx); err != nil {
		return nil, err
	}
	var first *Result
	var spans []fieldSpan
	var widest widestCells
	kept, values := make([]*Result, count), 0
	for i := range count {
		result, err := b.atFrame(i, b.Environment).finish(ctx)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			first, spans = result, make([]fieldSpan, len(result.Chart.Panels))
		}
		for p, panel := range result.Chart.Panels {
			values += spans[p].add(panel.Plot)
			keepLooks(panel.Plot, first.Chart.Panels[p].Plot)
		}
		if widest.add(result.Chart.Table); values <= mostOfFields || i == 0 {
			kept[i] = result
		}
	}

	frames := b.sequence(first.Chart.Alt)
	dress := func(f *chart.Figure, i int) {
		for p := range f.Panels {
			f.Panels[p].Plot = spans[p].apply(f.Panels[p].Plot)
		}
		if widest.apply(f.Table); b.Alt == "" {
			f.Alt += " " + markup.Plain(frames.Stamps[i]) + "."
		}
		f.Frames = frames
	}
	for i := range spans {
		spans[i].settle()
	}
	for i, result := range kept {
		if result != nil {
			dress(&result.Chart, i)
		}
	}
	frames.At = func(i int) (chart.Figure, error) {
		if kept[i] != nil {
			return kept[i].Chart, ctx.Err()
		}
		result, err := b.atFrame(i, again).finish(ctx)
		if err != nil {
			return chart.Figure{}, err
		}
		dress(&result.Chart, i)
		return result.Chart, nil
	}

	whole := *first
	whole.WriteCSV = func(ctx context.Context, w io.Writer) (err error) {
		for i := 0; i < count && err == nil; i++ {
			if kept[i] != nil {
				err = kept[i].WriteCSV(ctx, w)
				continue
			}
			frame := b.atFrame(i, again)
			frame.plan = frame.Spec.plan(b.Book, b.Jobs)
			err = frame.writeCSV(ctx, w, nil)
		}
		return err
	}
	return &whole, nil
}

// sequence describes the frames. By default they last about four seconds.
func (b *builder) sequence(alt string) *chart.Frames {
	const usualLength, leastDelay, mostDelay = 4, 0.04, 1
	f, say := b.Frames, b.Style.Language.Say
	noun := f.Def.Noun(b.context(nil))
	delay := min(max(usualLength/float64(len(f.Values)), leastDelay), mostDelay)
	if f.PerSecond > 0 {
		delay = 1 / f.PerSecond
	}
	frames := &chart.Frames{Name: markup.Plain(say(cmp.Or(own(f.Label, ""), noun))), Alt: alt, Delay: math.Round(100*delay) / 100, Pause: f.Pause}
	for _, stamp := range b.stamps() {
		frames.Stamps = append(frames.Stamps, say(stamp))
	}
	if b.Alt == "" && len(f.Values) > 1 {
		frames.Alt += " " + markup.Plain(say(fmt.Sprintf("In %d frames, %s goes from %s.", len(f.Values), words.LowerFirst(noun), b.FrameRange(f.Def))))
	} else if b.Alt == "" {
		frames.Alt += " " + markup.Plain(frames.Stamps[0]) + "."
	}
	return frames
}

// stamps states each frame's value. Listed ones, and ends that would be rounded, stand
// as they were written. The rest of a range share a unit and, unless it is logarithmic, their decimals.
func (b *builder) stamps() (stamps []string) {
	f, option := b.Frames, b.context(nil)
	unit, isTime := f.unit(), f.Def.Dimension == quantity.Time
	if isTime {
		unit = cmp.Or(unit, terms.Years)
	}
	factor := f.Def.Axis(option, terms.Unit{}).Multiplier()
	if isTime {
		factor = unit.Factor
	}
	decimals := decimalsFor(f.Values, factor)
	for i, value := range f.Values {
		t := f.term(value)
		number := ""
		if len(f.Written) < len(f.Values) {
			if f.Log {
				decimals = max(0, 1-words.Magnitude(value*factor*min(0.1, math.Abs(f.Values[1]/f.Values[0]-1))))
			}
			t.Number, t.Unit = math.Round(value*factor*math.Pow10(decimals))/math.Pow10(decimals)/factor, unit
			if isEnd := i == 0 || i == len(f.Values)-1; isEnd && math.Abs(t.Number-value) > 1e-9*math.Abs(value) {
				t = f.term(value)
			} else if count := math.Abs(t.Number * factor); !f.Log && !(isTime && (count == 0 || math.Abs(count-1) < 1e-9)) {
				number = words.Fixed(count, decimals)
			}
		}
		stamp := t.Label(option)
		if f.Label != nil {
			stamp = joinSome([]string{words.Verbatim(*f.Label), t.Shown(option)}, "\u00a0=\u00a0")
		}
		// Zeros at the end keep the words after the number still.
		if brief := words.Brief(math.Abs(t.Number*factor), terms.Digits); number != "" && strings.Contains(t.Shown(option), brief) && strings.Contains(stamp, brief) {
			at := strings.LastIndex(stamp, brief)
			stamp = stamp[:at] + number + stamp[at+len(brief):]
		}
		stamps = append(stamps, stamp)
	}
	return stamps
}

// decimalsFor returns the fewest that show some values exactly, or else two or three digits of their least step.
func decimalsFor(values []float64, factor float64) (decimals int) {
	step := math.Inf(1)
	for i := 1; i < len(values); i++ {
		step = min(step, math.Abs(values[i]-values[i-1]))
	}
	inexact := func(value float64) bool {
		scaled := value * factor * math.Pow10(decimals)
		return math.Abs(scaled-math.Round(scaled)) > 1e-9*math.Abs(scaled)
	}
	for decimals <= 2-words.Magnitude(step*factor) && slices.ContainsFunc(values, inexact) {
		decimals++
	}
	if slices.ContainsFunc(values, inexact) {
		return max(1, 1-words.Magnitude(step*factor)) // a whole number would look exact
	}
	return decimals
}

// frameSettings is what the figure's frame sets in each series.
func (s *Spec) frameSettings() (settings []sweep.Setting) {
	for _, t := range s.frameTerms() {
		settings = append(settings, sweep.Setting{Param: t.Def.Param, Value: t.Number})
	}
	return settings
}
