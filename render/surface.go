package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

const (
	// A mesh of up to vectorFaces stays polygons; a finer one becomes an image.
	vectorFaces   = 2500
	finestMesh    = 241
	surfaceHeight = 0.72 // of the floor's side
)

// surface plots a field in three dimensions.
type surface struct {
	panel *panel
	chart.Surface
}

func (s surface) DataRange() (xmin, xmax, ymin, ymax float64) {
	return corners(chart.Extremes(s.X), chart.Extremes(s.Y))
}

func (surface) drawsOwnAxes() {}

// boxRange is the range of values that the box holds. It cuts a spike at a round number.
func (s surface) boxRange() chart.Interval {
	shown := s.ShownRange(chart.SurfaceSpike)
	if s.Z.Range != nil || s.Z.Log || shown.Half() == 0 {
		return shown
	}
	spacing := roundStep(shown, 5, fewestTicks, mostTicks)
	first, last := spacing.multiples(shown)
	if shown.High < s.Reach().High && last > first {
		shown.High = spacing.times(last)
	}
	if shown.Low > s.Reach().Low && last > first {
		shown.Low = spacing.times(first)
	}
	return shown
}

func (s surface) Plot(c draw.Canvas, g *plot.Plot) {
	v := s.panel.view(c, g)
	colours := newColourMap(s.Field, s.boxRange(), v.sheet)
	var beyond []string
	if colours.over {
		beyond = append(beyond, "above "+s.Z.Format(colours.High))
	}
	if colours.under {
		beyond = append(beyond, "below "+s.Z.Format(colours.Low))
	}
	if beyond != nil {
		v.remarks = append(v.remarks, v.say("Cut flat "+strings.Join(beyond, " and ")))
	}
	b := newBox(v, s.Surface, colours.scale)
	b.drawWalls()

	columns, rows := chart.Spread(s.X, finestMesh), chart.Spread(s.Y, finestMesh)
	if (len(columns)-1)*(len(rows)-1) <= vectorFaces {
		s.drawFaces(v, c, b.camera, colours, columns, rows)
	} else {
		area, local := geom.Grown(b.area, 1), b.camera
		local.area = geom.Rect(1, 1, geom.Width(area)-1, geom.Height(area)-1)
		picture := &canvas.Page{Width: geom.Width(area), Height: geom.Height(area)}
		s.drawFaces(v, draw.New(picture), local, colours, columns, rows)
		v.canvas.DrawImage(area, picture.Rasterize(min(2*v.style.Resolution(), 2400*72/max(picture.Width, picture.Height).Points())))
	}
	b.drawAxes()
	if s.Extremes.Empty() {
		v.remarks = append(v.remarks, v.say(nothingFinite))
	}
}

// drawFaces paints from back to front, so nearer faces hide farther ones.
func (s surface) drawFaces(v *view, onto draw.Canvas, c camera, colours *colourMap, columns, rows []int) {
	type face struct {
		corners     [4]corner
		depth       float64
		column, row int
	}
	var faces []face
	for j := 1; j < len(rows); j++ {
		for i := 1; i < len(columns); i++ {
			f := face{column: i, row: j}
			defined := true
			for k, at := range [4][2]int{{i - 1, j - 1}, {i, j - 1}, {i, j}, {i - 1, j}} {
				column, row := columns[at[0]], rows[at[1]]
				f.corners[k] = corner{v.x.share(s.X[column]), v.y.share(s.Y[row]), s.height(colours, column, row)}
				f.depth += c.depth(f.corners[k])
				defined = defined && !math.IsNaN(s.At(column, row))
			}
			if defined {
				faces = append(faces, f)
			}
		}
	}
	slices.SortStableFunc(faces, func(a, b face) int { return cmp.Compare(math.Round(b.depth*1e9), math.Round(a.depth*1e9)) })

	ruledColumns, ruledRows := ruled(s.X, columns, v.x), ruled(s.Y, rows, v.y)
	for _, f := range faces {
		p, height := f.corners, 0.0
		for _, at := range p {
			height += min(max(at.z, 0), 1) / 4
		}
		// Light from above the viewer's left shoulder brings out the relief.
		slopeX, slopeY := (p[1].z+p[2].z-p[0].z-p[3].z)/(2*(p[1].x-p[0].x)), (p[2].z+p[3].z-p[0].z-p[1].z)/(2*(p[3].y-p[0].y))
		away := -(slopeX*c.cosTurn + slopeY*c.sinTurn) / math.Sqrt(4+slopeX*slopeX+slopeY*slopeY)
		shadeAt := func(height float64) color.NRGBA {
			shade := colours.atShare(height)
			if v.theme.monochrome {
				shade = mix(shade, v.theme.Paper, 0.3) // or black would hide the mesh
			}
			if away > 0 {
				shade = mix(shade, rgb(0), 0.2*away)
			}
			return shade
		}
		shade := shadeAt(height)
		edge := draw.LineStyle{Color: mix(shade, v.theme.Ink, 0.3), Width: 0.3}
		visible := func(corners ...corner) (points []vg.Point) {
			for _, at := range cutAt(cutAt(corners, 1, 1), 0, -1) {
				points = append(points, c.project(at))
			}
			return points
		}
		// What leaves the box is pressed flat onto its lid or floor.
		for _, lid := range []float64{0, 1} {
			var flat []vg.Point
			for _, at := range cutAt(p[:], lid+(2*lid-1)*1e-6, 1-2*lid) {
				flat = append(flat, c.project(corner{at.x, at.y, lid}))
			}
			if tint := mix(colours.atShare(lid), v.theme.Paper, 0.45); len(flat) > 2 {
				canvas.Facet(onto, tint, draw.LineStyle{Color: tint, Width: edge.Width}, flat)
			}
		}
		if len(faces) <= vectorFaces {
			canvas.Facet(onto, shade, edge, visible(p[:]...))
			continue
		}
		// A tall face, as at a singularity, takes the colour of each height that it passes.
		const layer = 1.0 / 32
		low, high := max(min(p[0].z, p[1].z, p[2].z, p[3].z), 0), min(max(p[0].z, p[1].z, p[2].z, p[3].z), 1)
		canvas.Facet(onto, shade, draw.LineStyle{Color: shade, Width: edge.Width}, visible(p[:]...))
		for z := low; z < high && high-low > 3*layer; z += layer {
			tone := shadeAt(min(z+layer/2, 1))
			canvas.Facet(onto, tone, draw.LineStyle{Color: tone, Width: edge.Width}, visible(cutAt(cutAt(p[:], z, -1), z+layer, 1)...))
		}
		// A fine mesh would be all lines, so only some are drawn.
		edge.Width *= 1.6 // the next face covers part of it
		if ruledColumns[f.column] {
			canvas.Curve(onto, edge, visible(p[1], p[2]))
		}
		if ruledRows[f.row] {
			canvas.Curve(onto, edge, visible(p[2], p[3]))
		}
	}
}

// height is a point's share of the box. An infinite one lies well outside it,
// unless it is the tip of a ridge that has left the box already: there it would
// cut a slit in the ridge's end, so it is level with the points on either side.
func (s surface) height(colours *colourMap, column, row int) float64 {
	at := func(right, up int) float64 {
		if column+right < 0 || column+right >= len(s.X) || row+up < 0 || row+up >= len(s.Y) {
			return math.NaN()
		}
		return colours.share(s.At(column+right, row+up))
	}
	own := at(0, 0)
	if !math.IsInf(s.At(column, row), 0) {
		return own
	}
	inBox := func(z float64) bool { return math.Abs(z-0.5) < 0.5+1e-6 }
	beyond := func(z float64) bool { return z > 1 && own > 1 || z < 0 && own < 0 }
	for right := range 2 {
		if up := 1 - right; inBox(at(right, up)) && inBox(at(-right, -up)) && (beyond(at(up, right)) || beyond(at(-up, -right))) {
			return (at(right, up) + at(-right, -up)) / 2
		}
	}
	return min(max(own, -1), 2)
}

// ruled picks the lines of a fine mesh that are drawn: evenly spaced, however
// the mesh itself is.
func ruled(at []float64, mesh []int, s scale) []bool {
	const lines = 40
	drawn, last := make([]bool, len(mesh)), s.share(at[mesh[0]])
	for i, index := range mesh {
		if share := s.share(at[index]); math.Abs(share-last) > (1-1e-6)/lines {
			drawn[i], last = true, share
		}
	}
	return drawn
}

// cutAt removes the part of a face above a height, or below it if sign is −1.
func cutAt(face []corner, height, sign float64) []corner {
	const rounding = 1e-9
	var kept []corner
	for i, p := range face {
		q := face[(i+1)%len(face)]
		pInside, qInside := sign*(p.z-height) <= rounding, sign*(q.z-height) <= rounding
		if pInside {
			kept = append(kept, p)
		}
		if pInside != qInside {
			share := (height - p.z) / (q.z - p.z)
			kept = append(kept, corner{p.x + share*(q.x-p.x), p.y + share*(q.y-p.y), height})
		}
	}
	return kept
}
