package chart

// Fan is sample paths over the bands that hold shares of them, with the
// density of their ends beside the frame, on the same y axis. Its panel's
// horizontal lines run on through the density, and are labelled beyond it.
type Fan struct {
	X      []float64   // of every path
	Paths  [][]float64 // their heights
	BandX  []float64   // of every band and the middle
	Bands  []FanBand   // the widest first
	Middle FanLine
	Shown  Interval // of y; a path may leave it

	Density Density
	Hits    []Point // where paths first reach a level
}

// FanLine is a named line of heights.
type FanLine struct {
	Label string
	Y     []float64
}

// FanBand is the named area between two lines of heights.
type FanBand struct {
	Label     string
	Low, High []float64
}

// Density is a curve that lies on its side, perhaps over a histogram.
type Density struct {
	Label     string
	At, Value []float64 // At ascends
	Bins      []Bin
}

// Bin is a histogram's bar.
type Bin struct {
	Interval
	Value float64
}

// Reworded implements Plot.
func (f Fan) Reworded(say func(...*string)) Plot {
	say(&f.Middle.Label, &f.Density.Label)
	for i := range f.Bands {
		say(&f.Bands[i].Label)
	}
	return f
}
