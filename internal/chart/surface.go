package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
)

// Surface shows a field in three dimensions.
type Surface struct {
	Field
	// The viewpoint in degrees: Azimuth turns it anticlockwise from in front of
	// the x axis, and Elevation raises it from the floor.
	Azimuth, Elevation float64
}

const (
	// A mesh of up to vectorFaces stays polygons; a finer one becomes an image.
	vectorFaces   = 2500
	finestMesh    = 241
	surfaceHeight = 0.62 // of the floor's side
)

func (s Surface) prepare(Panel) preparedPlot { return s }

func (Surface) drawsOwnAxes() {}

// corner is a place in the unit cube that holds a surface.
type corner struct{ x, y, z float64 }

// camera projects the unit cube, without perspective, into an area.
type camera struct {
	sinTurn, cosTurn, sinTilt, cosTilt float64
	area, bounds                       canvas.Rect
}

func newCamera(azimuth, elevation float64, area canvas.Rect) camera {
	c := camera{area: area}
	c.sinTurn, c.cosTurn = math.Sincos(azimuth * math.Pi / 180)
	c.sinTilt, c.cosTilt = math.Sincos(elevation * math.Pi / 180)
	var corners []canvas.Point
	for i := range 8 {
		corners = append(corners, c.flatten(corner{float64(i & 1), float64(i >> 1 & 1), float64(i >> 2)}))
	}
	c.bounds = canvas.Around(corners...)
	// The cube may stretch to fill the area, but only so far.
	const mostStretch = 1.3
	shape := c.bounds.Width() / c.bounds.Height()
	c.area = canvas.Centred(area.Centre(), min(area.Width(), mostStretch*shape*area.Height()), min(area.Height(), mostStretch*area.Width()/shape))
	return c
}

// depth grows away from the viewer, along the floor.
func (c camera) depth(p corner) float64 { return p.y*c.cosTurn - p.x*c.sinTurn }

func (c camera) flatten(p corner) canvas.Point {
	return canvas.Point{X: p.x*c.cosTurn + p.y*c.sinTurn, Y: -c.depth(p)*c.sinTilt - surfaceHeight*p.z*c.cosTilt}
}

func (c camera) project(p corner) canvas.Point {
	flat := c.flatten(p)
	return canvas.Point{
		X: c.area.Left + (flat.X-c.bounds.Left)/c.bounds.Width()*c.area.Width(),
		Y: c.area.Top + (flat.Y-c.bounds.Top)/c.bounds.Height()*c.area.Height(),
	}
}

func (s Surface) draw(v *view) {
	colours := newColouring(s.Field, s.shownRange(4))
	if colours.over || colours.under {
		v.remarks = append(v.remarks, "Cut off at the box")
	}
	b := newBox(v, s, colours.scale)
	b.drawWalls()

	columns, rows := Spread(s.X, finestMesh), Spread(s.Y, finestMesh)
	if (len(columns)-1)*(len(rows)-1) <= vectorFaces {
		s.drawFaces(v, v.page, b.camera, colours, columns, rows)
	} else {
		area, local := b.area.Grown(1), b.camera
		local.area = canvas.Rect{Left: 1, Top: 1, Right: area.Width() - 1, Bottom: area.Height() - 1}
		picture := &canvas.Page{Width: area.Width(), Height: area.Height()}
		s.drawFaces(v, picture, local, colours, columns, rows)
		v.page.Image(area, picture.Rasterize(min(2*v.dpi, 2400*72/max(area.Width(), area.Height()))))
	}
	b.drawAxes()
	if s.Extremes.empty() {
		v.remarks = append(v.remarks, nothingFinite)
	}
}

// drawFaces paints from back to front, so nearer faces hide farther ones.
func (s Surface) drawFaces(v *view, page *canvas.Page, c camera, colours *colouring, columns, rows []int) {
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
				f.corners[k] = corner{v.x.share(s.X[column]), v.y.share(s.Y[row]), colours.scale.share(s.at(column, row))}
				f.depth += c.depth(f.corners[k])
				if math.IsInf(s.at(column, row), 0) {
					f.corners[k].z = min(max(f.corners[k].z, 0), 1) // it reaches the box, and leaves no hole
				}
				defined = defined && !math.IsNaN(s.at(column, row))
			}
			if defined {
				faces = append(faces, f)
			}
		}
	}
	slices.SortStableFunc(faces, func(a, b face) int { return cmp.Compare(math.Round(b.depth*1e9), math.Round(a.depth*1e9)) })

	for _, f := range faces {
		p := f.corners
		fill := colours.colour(v.theme, min(max((p[0].z+p[1].z+p[2].z+p[3].z)/4, 0), 1))
		// Light from above the viewer's left shoulder brings out the relief.
		slopeX, slopeY := (p[1].z+p[2].z-p[0].z-p[3].z)/(2*(p[1].x-p[0].x)), (p[2].z+p[3].z-p[0].z-p[1].z)/(2*(p[3].y-p[0].y))
		away := -(slopeX*c.cosTurn + slopeY*c.sinTurn) / math.Sqrt(4+slopeX*slopeX+slopeY*slopeY)
		if away > 0 {
			fill = canvas.Mix(fill, canvas.RGB(0), 0.2*away)
		}
		edge := canvas.Pen{Color: canvas.Mix(fill, v.theme.Ink, 0.3), Width: 0.3}
		visible := func(corners ...corner) (points []canvas.Point) {
			for _, at := range cutAt(cutAt(corners, 1, 1), 0, -1) {
				points = append(points, c.project(at))
			}
			return points
		}
		if len(faces) <= vectorFaces {
			page.Fill(visible(p[:]...), fill, edge)
			continue
		}
		// A fine mesh would be all lines, so only some are drawn.
		const meshLines = 30
		page.Fill(visible(p[:]...), fill, canvas.Pen{Color: fill, Width: edge.Width})
		edge.Width *= 1.6 // the next face covers part of it
		if f.column%(1+len(columns)/meshLines) == 0 {
			page.Stroke(visible(p[1], p[2]), edge)
		}
		if f.row%(1+len(rows)/meshLines) == 0 {
			page.Stroke(visible(p[2], p[3]), edge)
		}
	}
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
