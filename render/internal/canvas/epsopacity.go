package canvas

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// flattening stands in for opacity, which PostScript lacks. A see-through shape
// becomes a clip, inside which all that lies below is painted again in the
// colours that it has through the shape. So lines stay lines.
type flattening struct {
	paper   color.NRGBA
	below   []mark         // the mark being painted
	veils   []color.NRGBA  // over it, the topmost first
	within  vg.Rectangle   // the box that they share
	veiling []vg.Rectangle // of every see-through shape so far
}

// mostVeils is how many see-through shapes may lie below another before pixels
// take over, since each one doubles what is painted.
const mostVeils = 3

func (e *eps) paint(marks []mark) {
	for i, m := range marks {
		if _, ok := overlap(m.reach, e.within); ok {
			e.below = marks[:i]
			m.paint(e)
		}
	}
}

// paintShape paints in a colour the one path that trace fills or strokes.
func (e *eps) paintShape(c color.NRGBA, reach vg.Rectangle, trace func()) {
	area, visible := overlap(reach, e.within)
	if !visible || c.A == 0 {
		return
	}
	if c.A == 255 {
		e.backEnd.SetColor(e.veiled(c))
		trace()
		return
	}
	crowded := len(e.veils) == 0 && e.addVeil(area) > mostVeils
	outer, written := e.flattening, e.written
	e.backEnd.Push()
	e.put()
	trace()
	e.out.put(asClip.Replace(e.drain()))
	e.veils, e.within = append(slices.Clip(e.veils), c), area
	if crowded {
		e.DrawImage(area, patch(e.below, area, e.paper))
	} else {
		e.fill(area.Path(), e.paper)
		e.paint(e.below)
	}
	e.backEnd.Pop()
	e.flattening, e.written = outer, written
}

var asClip = strings.NewReplacer("fill\n", "clip\n", "stroke\n", "strokepath clip\n")

// addVeil notes a see-through shape, and counts the earlier ones that it meets.
func (f *flattening) addVeil(area vg.Rectangle) (met int) {
	for _, other := range f.veiling {
		if _, ok := overlap(area, other); ok {
			met++
		}
	}
	f.veiling = append(f.veiling, area)
	return met
}

// veiled returns an opaque colour as it is seen through the veils.
func (f *flattening) veiled(c color.NRGBA) color.NRGBA {
	for _, veil := range slices.Backward(f.veils) {
		c = blended(c, veil)
	}
	return c
}

func blended(under, over color.NRGBA) color.NRGBA {
	mix := func(under, top uint8) uint8 {
		return uint8((int(top)*int(over.A) + int(under)*(255-int(over.A)) + 127) / 255)
	}
	return color.NRGBA{mix(under.R, over.R), mix(under.G, over.G), mix(under.B, over.B), 255}
}
