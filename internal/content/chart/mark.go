package chart

// MarkKind is a sort of annotation.
type MarkKind uint8

// The kinds of Mark.
const (
	Line    MarkKind = iota // across the frame at At
	Guide                   // the same, light and dotted
	Band                    // from At to To
	Dot                     // at (At, Y)
	Tangent                 // through (At, Y) with Slope
	Fill                    // between zero and a curve, from At to To
	Text                    // the label alone, centred on (At, Y)
)

// Mark is an annotation on a panel.
type Mark struct {
	Kind       MarkKind
	Horizontal bool // At and To are on the y axis
	At, To     float64
	Y, Slope   float64
	Label      string
	Optional   bool      // a horizontal line is left out rather than stretch the range
	Reach      *Interval // of a tangent along x; by default it crosses the frame
	Curve      int       // of a fill, by its place among the panel's
	Arrow      *Point    // what a text points at
	Colour     Colour
}

// Point is a place in a panel's data.
type Point struct{ X, Y float64 }
