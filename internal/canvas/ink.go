package canvas

import (
	"image"
	"math"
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

func (k *ink) addSegment(a, b Point, radius float64) {
	// A line thinner than a pixel is drawn one pixel wide, and fainter.
	strength := 255 * min(1, 2*radius)
	reach := max(radius, 0.5) + 0.5
	dx, dy := b.X-a.X, b.Y-a.Y
	perLength := 1 / max(dx*dx+dy*dy, 1e-12)
	top, bottom := int(math.Floor(min(a.Y, b.Y)-reach)), int(math.Ceil(max(a.Y, b.Y)+reach))
	for y := max(top, k.bounds.Min.Y); y < min(bottom, k.bounds.Max.Y); y++ {
		py := float64(y) + 0.5 - a.Y
		left, right := a.X, b.X
		if math.Abs(dy) > 1e-9 {
			left = a.X + dx*min(max((py-reach)/dy, 0), 1)
			right = a.X + dx*min(max((py+reach)/dy, 0), 1)
		}
		from, to := max(int(min(left, right)-reach), 0), min(int(max(left, right)+reach)+1, k.bounds.Dx())
		if from >= to {
			continue
		}
		row := k.row(y)
		for x := from; x < to; x++ {
			px := float64(x) + 0.5 - a.X
			along := (px*dx + py*dy) * perLength
			if along < 0 {
				along = 0
			} else if along > 1 {
				along = 1
			}
			ex, ey := px-along*dx, py-along*dy
			if cover := reach - math.Sqrt(ex*ex+ey*ey); cover >= 1 {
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
