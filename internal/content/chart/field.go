package chart

import (
	"cmp"
	"slices"
	"sync"

	"github.com/greekplot/greekplot/internal/floats"
)

// Field is values over a grid: along X, one row of Y after another. Both
// coordinates ascend.
type Field struct {
	X, Y, Values []float64
	// Extremes is the range of the finite values, including any that were
	// evaluated but are too fine to draw.
	Extremes Interval
	Z        Axis
	// Shown is the range worth showing, where an uneven grid would mislead the choice.
	Shown *Interval
	// OverFrames, if set, is what its colours must serve in every frame.
	OverFrames *Span

	shared *sharedScale
}

// At returns the value at a grid point.
func (f Field) At(column, row int) float64 { return f.Values[row*len(f.X)+column] }

// Reach is the range of its values in any frame.
func (f Field) Reach() Interval {
	if f.OverFrames != nil {
		return f.OverFrames.Extremes
	}
	return f.Extremes
}

type sharedScale struct {
	fields []Field
	once   sync.Once
	shown  Interval
}

// ShareScale gives fields of one quantity, in plots of one kind, the same
// colours, so that they can be compared.
func ShareScale(fields []Field) {
	shared := &sharedScale{fields: slices.Clone(fields), shown: emptyInterval}
	for i := range fields {
		fields[i].shared = shared
	}
}

// ShownRange is the range of values worth showing: all of it, unless a spike
// makes it more than tolerated times as long as that of the bulk.
func (f Field) ShownRange(tolerated float64) Interval {
	if f.OverFrames != nil {
		return f.OverFrames.Shown
	}
	if s := f.shared; s != nil {
		s.once.Do(func() {
			for _, field := range s.fields {
				s.shown = s.shown.Union(field.ShownRange(tolerated))
			}
		})
		return s.shown
	}
	const samples, tail = 4096, 0.01
	switch {
	case f.Z.Range != nil:
		return *f.Z.Range
	case f.Z.Log:
		positive := Extremes(slices.DeleteFunc(slices.Clone(f.Values), func(v float64) bool { return v <= 0 }))
		return Interval{max(positive.Low, f.Extremes.High*1e-9), f.Extremes.High}
	case f.Z.Bounded:
		return f.Extremes
	}
	if f.Shown != nil {
		return *f.Shown
	}
	var sample []float64
	columnStep, rowStep := 1+len(f.X)/64, 1+len(f.Y)/64
	for row := rowStep / 2; row < len(f.Y); row += rowStep {
		for column := columnStep / 2; column < len(f.X); column += columnStep {
			if v := f.At(column, row); floats.Finite(v) {
				sample = append(sample, v)
			}
		}
	}
	if len(sample) < samples/16 {
		return f.Extremes
	}
	slices.Sort(sample)
	cut := int(tail * float64(len(sample)))
	bulk, shown := Interval{sample[cut], sample[len(sample)-1-cut]}, f.Extremes
	if bulk.Half() < 1e-6*shown.Half() {
		return shown
	}
	slack := 2 * (tolerated - 1) * bulk.Half()
	if bulk.Low < 0 && bulk.High > 0 {
		slack /= 2
	}
	if shown.High-bulk.High > slack {
		shown.High = bulk.High + slack/4
	}
	if bulk.Low-shown.Low > slack {
		shown.Low = bulk.Low - slack/4
	}
	return shown
}

// Spread returns the indexes of at most limit of the values, in rising order of
// value, evenly spaced and with both extremes.
func Spread(values []float64, limit int) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	if len(order) <= limit {
		return order
	}
	picked := make([]int, limit)
	for i := range picked {
		picked[i] = order[(2*i*(len(order)-1)+limit-1)/(2*(limit-1))]
	}
	return picked
}

// Heatmap shows a field as colour.
type Heatmap struct{ Field }

// Contour shows a field as labelled lines of equal value, on tinted bands.
type Contour struct {
	Field
	Levels []float64 // ascending; round ones are chosen if there are none
}

// How many times the range of its bulk each kind of plot shows before it cuts a spike off.
const HeatmapSpike, ContourSpike, SurfaceSpike = 2, 1.6, 4

// Surface shows a field in three dimensions.
type Surface struct {
	Field
	// The viewpoint in degrees: Azimuth turns it anticlockwise from in front of
	// the x axis, and Elevation raises it from the floor.
	Azimuth, Elevation float64
}

// Reworded implements Plot.
func (h Heatmap) Reworded(say func(...*string)) Plot {
	say(&h.Z.Label)
	return h
}

// Reworded implements Plot.
func (c Contour) Reworded(say func(...*string)) Plot {
	say(&c.Z.Label)
	return c
}

// Reworded implements Plot.
func (s Surface) Reworded(say func(...*string)) Plot {
	say(&s.Z.Label)
	return s
}
