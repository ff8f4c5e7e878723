package render

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// isolines traces where a field equals level, by marching squares. Cells with
// a corner that is not finite are left out.
func (v *view) isolines(f chart.Field, level float64) [][]vg.Point {
	width := len(f.X)
	// An edge is twice the index of its first grid point, plus 1 if it runs along y.
	joined := map[int][]int{}
	var edges []int
	join := func(a, b int) {
		joined[a], joined[b] = append(joined[a], b), append(joined[b], a)
		edges = append(edges, a, b)
	}
	for row := range len(f.Y) - 1 {
		for i := row * width; i < (row+1)*width-1; i++ {
			corners := [4]float64{f.Values[i], f.Values[i+1], f.Values[i+width+1], f.Values[i+width]}
			first := corners[0] > level
			if first == (corners[1] > level) && first == (corners[2] > level) && first == (corners[3] > level) {
				continue
			}
			mean := corners[0]/4 + corners[1]/4 + corners[2]/4 + corners[3]/4
			if !floats.Finite(mean) {
				continue
			}
			var crossed []int
			for side, edge := range [4]int{2 * i, 2*(i+1) + 1, 2 * (i + width), 2*i + 1} {
				if (corners[side] > level) != (corners[(side+1)%4] > level) {
					crossed = append(crossed, edge)
				}
			}
			if len(crossed) == 4 && (mean > level) != first {
				crossed = append(crossed[1:], crossed[0]) // the saddle opens the other way
			}
			for pair := range slices.Chunk(crossed, 2) {
				join(pair[0], pair[1])
			}
		}
	}

	crossing := func(edge int) vg.Point {
		from, to := edge/2, edge/2+1
		if edge%2 == 1 {
			to = from + width
		}
		share := (level/2 - f.Values[from]/2) / (f.Values[to]/2 - f.Values[from]/2)
		return geom.Toward(v.point(f.X[from%width], f.Y[from/width]), v.point(f.X[to%width], f.Y[to/width]), vg.Length(share))
	}
	var lines [][]vg.Point
	// Open lines are followed from an end; whatever remains is a loop.
	for _, degree := range []int{1, 2} {
		for _, edge := range edges {
			if len(joined[edge]) != degree {
				continue
			}
			line := []vg.Point{crossing(edge)}
			for len(joined[edge]) > 0 {
				previous, next := edge, joined[edge][0]
				joined[edge] = joined[edge][1:]
				joined[next] = slices.DeleteFunc(joined[next], func(e int) bool { return e == previous })
				edge, line = next, append(line, crossing(next))
			}
			lines = append(lines, v.canvas.ClipLinesXY(geom.Simplify(line, 0.03))...)
		}
	}
	return lines
}
