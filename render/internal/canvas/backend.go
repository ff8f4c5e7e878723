package canvas

import (
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drain takes what one of gonum's text back ends has written since it was last
// drained, without the ending that it adds each time. That is the only way to
// correct its output, or to put something between two of its marks.
func drain(backEnd io.WriterTo, ending string) string {
	var text strings.Builder
	_, _ = backEnd.WriteTo(&text) // a Builder does not fail
	return strings.TrimSuffix(text.String(), ending)
}

// roundedPath measures a plain path from origin, in hundredths and within what
// TeX can count. The back ends would write every digit, and exponents.
func roundedPath(path vg.Path, origin vg.Point) vg.Path {
	const longest = 16000
	round := func(p vg.Point) vg.Point {
		p = p.Sub(origin)
		return vg.Point{X: asWritten(min(max(p.X, -longest), longest)), Y: asWritten(min(max(p.Y, -longest), longest))}
	}
	rounded := make(vg.Path, len(path))
	for i, step := range path {
		rounded[i] = vg.PathComp{Type: step.Type, Pos: round(step.Pos)}
		for _, p := range step.Control {
			rounded[i].Control = append(rounded[i].Control, round(p))
		}
	}
	return rounded
}

// setRoundedLine gives a back end the width and dashes of a style.
func setRoundedLine(backEnd vg.Canvas, style draw.LineStyle) {
	const longest = 4000
	var dashes []vg.Length
	for _, length := range style.Dashes {
		dashes = append(dashes, asWritten(min(length, longest)))
	}
	backEnd.SetLineWidth(max(asWritten(min(style.Width, longest)), 0.01))
	backEnd.SetLineDash(dashes, asWritten(min(style.DashOffs, longest)))
}

// decimals writes values to a number of decimals, with a separator between them.
func decimals(count int, separator string, values ...float64) string {
	var s source
	s.numbers(count, values...)
	return strings.ReplaceAll(string(s), " ", separator)
}

// operands gives the six numbers of a matrix, as PostScript and PDF take them.
func (m matrix) operands() string {
	return decimals(4, " ", m.a, m.b, m.c, m.d) + " " + decimals(2, " ", m.shift.X.Points(), m.shift.Y.Points())
}
