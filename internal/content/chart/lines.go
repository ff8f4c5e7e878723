package chart

import "slices"

// Lines is a plot of curves, with any observations over them.
type Lines struct {
	Curves []Curve
	Points []Points
}

// Curve is a line through points in order of X. A Y that is not finite is a
// gap, and the curve may run out of the frame beside it.
type Curve struct {
	// Label has one part for each way in which the panel's curves differ.
	Label   []string
	Look    Look
	X, Y    []float64
	Asked   []float64 // X without the points added at jumps; it may be nil
	Shaded  bool      // gains and losses are tinted
	Dotted  bool      // each point is marked
	Neutral bool      // drawn in the ink colour, as a reference
}

// Reworded implements Plot.
func (l Lines) Reworded(say func(...*string)) Plot {
	for i := range l.Curves {
		l.Curves[i].Label = Said(l.Curves[i].Label, say)
	}
	for i := range l.Points {
		say(&l.Points[i].Label)
	}
	return l
}

// Said returns a reworded copy of texts, which panels may share.
func Said(texts []string, say func(...*string)) []string {
	texts = slices.Clone(texts)
	for i := range texts {
		say(&texts[i])
	}
	return texts
}
