package chart

// Points are observations, each drawn as a marker on a vertical bar. One whose
// X or Y is not finite is left out.
type Points struct {
	Label string // in the legend; "" for none
	Look  Look   // its Index chooses the marker too
	X, Y  []float64
	// Low and High are the ends of the bars. Either may be nil, and an end that
	// is not finite stays at its marker.
	Low, High []float64
}

// Bar returns the ends of one point's bar.
func (p Points) Bar(i int) Interval {
	bar := emptyInterval.With(p.Y[i])
	for _, ends := range [][]float64{p.Low, p.High} {
		if ends != nil {
			bar = bar.With(ends[i])
		}
	}
	return bar
}
