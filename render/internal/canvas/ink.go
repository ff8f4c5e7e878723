package canvas

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// ink gathers the coverage of one stroked line. A pixel is covered by its
// distance from the nearest segment, which gives round joins with no seams and
// touches only the pixels beside the line.
type ink struct {
	bounds   image.Rectangle
	coverage []uint8 // of bounds, row by row
	touched  []pixelRun
}

type pixelRun struct{ y, from, to int }

func (k *ink) row(y int) []uint8 { return k.coverage[(y-k.bounds.Min.Y)*k.bounds.Dx():] }

// flatEnd is where a line is cut off, with the unit vector into the line.
type flatEnd struct{ at, inward vg.Point }

// addLine adds a line whose ends are round unless flat is set.
func (k *ink) addLine(line []vg.Point, width vg.Length, flat bool) {
	if !flat {
		for i := 1; i < len(line); i++ {
			k.addSegment(line[i-1], line[i], float64(width/2), nil)
		}
		return
	}
	line = slices.CompactFunc(slices.Clone(line), func(a, b vg.Point) bool { return geom.Distance(a, b) < negligible })
	var done, length vg.Length
	for i := 1; i < len(line); i++ {
		length += geom.Distance(line[i-1], line[i])
	}
	end := func(at, next vg.Point) flatEnd { return flatEnd{at, next.Sub(at).Scale(1 / geom.Distance(at, next))} }
	// The round joins near an end would stick out past it, so they are cut too.
	for i, last := 1, len(line)-1; i <= last; i++ {
		ends := make([]flatEnd, 0, 2)
		if done < width/2 {
			ends = append(ends, end(line[0], line[1]))
		}
		if done += geom.Distance(line[i-1], line[i]); length-done < width/2 {
			ends = append(ends, end(line[last], line[last-1]))
		}
		k.addSegment(line[i-1], line[i], float64(width/2), ends)
	}
}

func (k *ink) addSegment(a, b vg.Point, radius float64, ends []flatEnd) {
	ax, ay, bx, by := float64(a.X), float64(a.Y), float64(b.X), float64(b.Y)
	// A line thinner than a pixel is drawn one pixel wide, and fainter.
	strength := 255 * min(1, 2*radius)
	reach := max(radius, 0.5) + 0.5
	dx, dy := bx-ax, by-ay
	perLength := 1 / max(dx*dx+dy*dy, 1e-12)
	top, bottom := int(math.Floor(min(ay, by)-reach)), int(math.Ceil(max(ay, by)+reach))
	for y := max(top, k.bounds.Min.Y); y < min(bottom, k.bounds.Max.Y); y++ {
		py := float64(y) + 0.5 - ay
		left, right := ax, bx
		if math.Abs(dy) > 1e-9 {
			left = ax + dx*min(max((py-reach)/dy, 0), 1)
			right = ax + dx*min(max((py+reach)/dy, 0), 1)
		}
		from, to := max(int(min(left, right)-reach), 0), min(int(max(left, right)+reach)+1, k.bounds.Dx())
		if from >= to {
			continue
		}
		row := k.row(y)
		for x := from; x < to; x++ {
			px := float64(x) + 0.5 - ax
			along := (px*dx + py*dy) * perLength
			if along < 0 {
				along = 0
			} else if along > 1 {
				along = 1
			}
			ex, ey := px-along*dx, py-along*dy
			cover := reach - math.Sqrt(ex*ex+ey*ey)
			for _, end := range ends {
				// Only what is near the end is cut: the line may turn back past it.
				if from := (vg.Point{X: vg.Length(x) + 0.5, Y: vg.Length(y) + 0.5}).Sub(end.at); float64(from.Dot(from)) < 4*reach*reach {
					cover = min(cover, float64(from.Dot(end.inward))+0.5)
				}
			}
			if cover >= 1 {
				row[x] = uint8(strength)
			} else if cover > 0 {
				row[x] = max(row[x], uint8(cover*strength+0.5))
			}
		}
		k.touched = append(k.touched, pixelRun{y, from, to})
	}
}

// drain hands over each covered pixel once and leaves the ink empty.
func (k *ink) drain(paint func(x, y int, coverage []uint8)) {
	for _, run := range k.touched {
		coverage := k.row(run.y)[run.from:run.to]
		paint(run.from, run.y, coverage)
		clear(coverage)
	}
	k.touched = k.touched[:0]
}
