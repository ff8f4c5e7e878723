package canvas

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostSteps is how many path and colour commands a picture may give TeX, which
// holds some thirty words for each until the page is finished.
const mostSteps = 25_000

// lightened returns the page with its heaviest stretches of lines and fills
// painted as images, until the rest is within mostSteps. Text stays text.
func (p *Page) lightened() *Page {
	type stretch struct{ from, to, steps int }
	stretches, total := []stretch{{}}, 0
	for i, m := range p.marks {
		var c stepCounter
		if m.paint(&c); c.steps == 0 {
			stretches = append(stretches, stretch{from: i + 1, to: i + 1})
			continue
		}
		last := &stretches[len(stretches)-1]
		last.to, last.steps, total = i+1, last.steps+c.steps, total+c.steps
	}
	if total <= mostSteps {
		return p
	}
	// Stretches of about the same weight go together, so that panels look alike.
	slices.SortStableFunc(stretches, func(a, b stretch) int { return cmp.Compare(b.steps, a.steps) })
	light := &Page{Width: p.Width, Height: p.Height, Background: p.Background, marks: slices.Clone(p.marks)}
	previous := 0
	for _, s := range stretches {
		if total <= mostSteps && 2*s.steps < previous {
			break
		} else if total > mostSteps {
			previous = s.steps
		}
		total -= s.steps
		marks, reach := p.marks[s.from:s.to], p.marks[s.from].reach
		for i, m := range marks {
			reach = including(including(reach, m.reach.Min), m.reach.Max)
			light.marks[s.from+i].paint = func(vg.Canvas) {}
		}
		if area, ok := overlap(reach, p.area()); ok {
			light.marks[s.from].paint = func(onto vg.Canvas) { onto.DrawImage(area, patch(marks, area, color.NRGBA{})) }
		}
	}
	return light
}

// stepCounter is a canvas that counts the commands of lines and fills.
type stepCounter struct {
	state
	steps int
}

// stepsAroundPath set a path's colours and paint it.
const stepsAroundPath = 3

func (c *stepCounter) Stroke(path vg.Path) { c.steps += len(path) + stepsAroundPath }
func (c *stepCounter) Fill(path vg.Path)   { c.Stroke(path) }
func (c *stepCounter) StrokeCurve(_ draw.LineStyle, points []vg.Point) {
	c.steps += len(points) + stepsAroundPath
}
func (c *stepCounter) FillFacet(_ color.Color, edge draw.LineStyle, polygon []vg.Point) {
	c.StrokeCurve(edge, polygon)
}
func (*stepCounter) setLine(Text)                           {}
func (*stepCounter) FillString(font.Face, vg.Point, string) {}
func (*stepCounter) DrawImage(vg.Rectangle, image.Image)    {}
