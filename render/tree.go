package render

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// treeFooting is the room under the lowest node, in rows.
const treeFooting = 0.15

// tree plots a recombining tree of boxes.
type tree struct {
	panel *panel
	chart.Tree
}

func (tree) hasNoYAxis() {}

func (t tree) DataRange() (xmin, xmax, ymin, ymax float64) {
	count := float64(len(t.Nodes))
	return -0.5, count - 0.5, -count - 2*treeFooting, count
}

// neededHeight lets the nodes be as large as the frame's width allows.
func (t tree) neededHeight(frameWidth vg.Length) vg.Length {
	font, _ := t.nodeFont(geom.Pt(frameWidth, 1e6))
	return 1.1 * chart.NodeRow * font.Size * (vg.Length(len(t.Nodes)) + treeFooting)
}

// nodeFont returns the largest font in which the nodes stand apart in a frame,
// and the width of their boxes.
func (t tree) nodeFont(frame vg.Point) (font typeset.Font, boxWidth vg.Length) {
	font = t.panel.smallFont()
	var widest vg.Length // in font sizes
	for _, step := range t.Nodes {
		for _, n := range step {
			upper, lower := setNode(n, font)
			widest = max(widest, upper.Width/font.Size, lower.Width/font.Size)
		}
	}
	widest += 2 * chart.NodePadding
	count := vg.Length(len(t.Nodes))
	cell := geom.Pt(frame.X/count, frame.Y/(count+treeFooting))
	// Branches keep a good length for as long as the text can give way.
	const fairBranch = 1.5
	size := min(font.Size, max(cell.X/(widest+fairBranch), font.Floor))
	font.Size, font.Floor = min(size, cell.X/(widest+chart.LeastBranch), cell.Y/chart.NodeRow), 0
	return font, widest * font.Size
}

func setNode(n chart.Node, font typeset.Font) (upper, lower typeset.Line) {
	upper = font.Set(n.Upper)
	font.Bold = n.Marked
	return upper, font.Set(n.Lower)
}

func (t tree) Plot(c draw.Canvas, g *plot.Plot) {
	v := t.panel.view(c, g)
	font, width := t.nodeFont(v.frame.Size())
	if font.Size < min(v.font.Floor, v.smallFont().Size)-0.05 {
		v.notes = append(v.notes, fmt.Sprintf("the tree leaves room only for text of %.1f points; enlarge the figure, or write fewer steps", font.Size))
	}
	box := func(step, ups int) vg.Rectangle {
		return geom.Centred(v.point(float64(step), float64(2*ups-step)), width, chart.NodeHeight*font.Size)
	}
	for step, nodes := range t.Nodes {
		for ups := 0; ups < len(nodes) && step+1 < len(t.Nodes); ups++ {
			from := box(step, ups)
			for _, to := range []vg.Rectangle{box(step+1, ups), box(step+1, ups+1)} {
				branch := []vg.Point{geom.Pt(from.Max.X, geom.Centre(from).Y), geom.Pt(to.Min.X, geom.Centre(to).Y)}
				canvas.Curve(v.canvas, draw.LineStyle{Color: v.theme.Muted, Width: v.axisStyle().Width}, branch)
				v.taken.addLine(branch, markLine)
			}
		}
	}
	for step, nodes := range t.Nodes {
		for ups, n := range nodes {
			v.drawNode(n, box(step, ups), font)
		}
	}
	if v.style.Legend != chart.NoLegend && !t.drawKey(v, font) {
		v.remarks = append(v.remarks, t.KeyInWords)
	}
}

// drawNode draws a box; a marked one is tinted, and heavier in its frame and its lower line.
func (v *view) drawNode(n chart.Node, box vg.Rectangle, font typeset.Font) {
	edge, accent := v.axisStyle(), v.theme.series[1%len(v.theme.series)]
	if edge.Color = v.theme.Muted; n.Marked {
		fill(v.canvas, box, mix(v.theme.Paper, accent, 0.2))
		edge.Color, edge.Width = accent, 1.9*edge.Width
	}
	outline(v.canvas, box, edge)
	upper, lower := setNode(n, font)
	middle, rise := geom.Centre(box).Sub(geom.Pt(0, typeset.CapHeight*font.Size/2)), geom.Pt(0, 0.54*font.Size)
	write(v.canvas, upper, middle.Add(rise), draw.XCenter, v.theme.Ink)
	write(v.canvas, lower, middle.Sub(rise), draw.XCenter, v.theme.Ink)
	v.taken.addBox(box)
}

// drawKey puts the key in the corners that the tree leaves empty, if it fits there.
func (t tree) drawKey(v *view, font typeset.Font) bool {
	size, inside := font.Size, geom.Grown(v.frame, -0.5*v.em())
	upper, lower := setNode(t.Key, font)
	key := geom.Rect(inside.Min.X, inside.Max.Y-chart.NodeHeight*size, inside.Min.X+max(upper.Width, lower.Width)+3*chart.NodePadding*size, inside.Max.Y)
	clear := func(box vg.Rectangle) bool {
		return v.clearance(geom.Grown(box, 0.1*size), guideLine, size) >= 0.3*size
	}
	meaning := font.Set(t.Marking)
	sample := geom.Rect(key.Min.X, key.Min.Y-1.6*size, key.Min.X+1.3*size, key.Min.Y-0.6*size)
	withMeaning := func(sample vg.Rectangle) vg.Rectangle {
		sample.Max.X += sampleGap*size + meaning.Width
		return sample
	}
	if !clear(geom.Grown(withMeaning(sample), 0.1*size)) {
		sample = sample.Add(geom.Pt(0, inside.Min.Y+0.2*size-sample.Min.Y))
	}
	if v.keyOutside || !clear(key) || t.Marking != "" && !clear(withMeaning(sample)) {
		if !v.keyOutside {
			v.keyOutside, v.remarkRows, v.again = true, 0, true // the remarks are measured afresh
		}
		return false
	}
	v.drawNode(t.Key, key, font)
	if t.Marking != "" {
		v.drawNode(chart.Node{Marked: true}, sample, font)
		write(v.canvas, meaning, geom.Pt(sample.Max.X+sampleGap*size, geom.Centre(sample).Y-typeset.CapHeight*size/2), draw.XLeft, v.theme.Ink)
	}
	return true
}
