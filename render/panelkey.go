package render

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// anchor is a place in a frame, as shares of the room that a legend leaves across and up.
type anchor struct{ x, y vg.Length }

var askedAnchors = map[chart.Legend]anchor{chart.TopLeft: {0, 1}, chart.TopRight: {1, 1}, chart.BottomLeft: {0, 0}, chart.BottomRight: {1, 0}}

// keyInside puts a legend into the frame, where the style asks or where no
// curve runs, and reports whether it has or a later trial may.
func (v *view) keyInside(entries legend, preferred ...anchor) bool {
	const stretch, mostStretch = 0.2, 0.65
	anchors := append(preferred, []anchor{{1, 1}, {0, 1}, {1, 0}, {0, 0}, {1, 0.5}, {0, 0.5}}...)
	asked, isAsked := askedAnchors[v.style.Legend]
	if isAsked {
		anchors = []anchor{asked}
	}
	font := v.smallFont()
	texts, widths, _ := setLegend(entries, font, geom.Width(v.frame))
	size, pitch := geom.Pt(slices.Max(widths), vg.Length(len(texts))*1.25*font.Size), 1.25*font.Size
	inside := geom.Grown(v.frame, -v.spacing(0.6, 0.5))
	inside.Max.Y = v.frame.Max.Y
	spare := inside.Size().Sub(size)
	for _, overGuides := range []bool{false, true} {
		v.taken.overGuides = overGuides
		for _, a := range anchors {
			box := vg.Rectangle{Max: size}.Add(inside.Min.Add(geom.Pt(a.x*spare.X, a.y*spare.Y)))
			if v.keyOutside || v.clearance(box, guideLine, v.em()) < 0.3*v.em() {
				continue
			}
			if v.claim(box); v.style.Grid {
				fill(v.canvas, geom.Grown(box, 0.2*v.em()), v.theme.Paper)
			}
			for i, e := range entries.shown() {
				v.drawLegendEntry(v.canvas, e, texts[i], font.Size, geom.Pt(box.Min.X, box.Max.Y-vg.Length(i)*pitch))
			}
			v.taken.overGuides, v.keyed = false, v.keyed.with(entries)
			return true
		}
	}
	v.taken.overGuides = false
	limit := stretch
	if isAsked || len(v.panels) > 1 { // above them all, it would seem to serve the others
		limit = mostStretch
	}
	switch {
	case !v.keyOutside && v.canStretch() && spare.X > 0 && math.Abs(v.headroom) < limit:
		v.headroom, v.again = v.headroom+math.Copysign(stretch, float64(anchors[0].y)-0.5), true
		return true
	case isAsked:
		v.notes = append(v.notes, "there is no room for the legend at the "+string(v.style.Legend)+", so it stands above; choose another place or enlarge the figure")
	}
	v.again = v.again || v.headroom != 0
	v.headroom, v.keyOutside = 0, true
	return false
}
