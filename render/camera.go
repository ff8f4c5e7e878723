package render

import (
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// corner is a place in the unit cube that holds a surface.
type corner struct{ x, y, z float64 }

// camera projects the unit cube, without perspective, into an area.
type camera struct {
	sinTurn, cosTurn, sinTilt, cosTilt float64
	area, bounds                       vg.Rectangle
}

func newCamera(azimuth, elevation float64, area vg.Rectangle) camera {
	c := camera{area: area}
	c.sinTurn, c.cosTurn = math.Sincos(azimuth * math.Pi / 180)
	c.sinTilt, c.cosTilt = math.Sincos(elevation * math.Pi / 180)
	var flat []vg.Point
	for i := range 8 {
		flat = append(flat, c.flatten(corner{float64(i & 1), float64(i >> 1 & 1), float64(i >> 2)}))
	}
	c.bounds = geom.Around(flat...)
	// The cube may stretch to fill the area, but only so far.
	const widest, tallest = 2, 1.6
	shape := geom.Width(c.bounds) / geom.Height(c.bounds)
	c.area = geom.Centred(geom.Centre(area), min(geom.Width(area), widest*shape*geom.Height(area)), min(geom.Height(area), tallest*geom.Width(area)/shape))
	return c
}

// depth grows away from the viewer, along the floor.
func (c camera) depth(p corner) float64 { return p.y*c.cosTurn - p.x*c.sinTurn }

func (c camera) flatten(p corner) vg.Point {
	return geom.Pt(vg.Length(p.x*c.cosTurn+p.y*c.sinTurn), vg.Length(c.depth(p)*c.sinTilt+surfaceHeight*p.z*c.cosTilt))
}

func (c camera) project(p corner) vg.Point {
	flat := c.flatten(p)
	return vg.Point{
		X: c.area.Min.X + (flat.X-c.bounds.Min.X)/geom.Width(c.bounds)*geom.Width(c.area),
		Y: c.area.Min.Y + (flat.Y-c.bounds.Min.Y)/geom.Height(c.bounds)*geom.Height(c.area),
	}
}
