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
)

// Mark is an annotation on a panel.
type Mark struct {
	Kind       MarkKind
	Horizontal bool // At and To are on the y axis
	At, To     float64
	Y, Slope   float64
	Label      string
	Optional   bool // a horizontal line is left out rather than stretch the range
}
