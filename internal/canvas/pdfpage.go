package canvas

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/internal/typeset"
)

// pdfResources gathers the fonts, images and opacities that pages refer to.
type pdfResources struct {
	file      *pdfFile
	fonts     []*pdfFont
	images    []reference
	opacities []uint8
}

func (r *pdfResources) dictionary() string {
	entries := []byte("<</Font<<")
	for i, font := range r.fonts {
		entries = fmt.Appendf(entries, "/F%d %v", i, font.embed(r.file))
	}
	entries = append(entries, ">>/XObject<<"...)
	for i, id := range r.images {
		entries = fmt.Appendf(entries, "/I%d %v", i, id)
	}
	entries = append(entries, ">>/ExtGState<<"...)
	for _, alpha := range r.opacities {
		entries = fmt.Appendf(entries, "/A%d<</ca %.3f/CA %.3[2]f>>", alpha, float64(alpha)/255)
	}
	return string(entries) + ">>>>"
}

// pdfPage writes a content stream, flipped so that y grows downward.
type pdfPage struct {
	*pdfResources
	out source
}

func (r *pdfResources) content(page *Page) []byte {
	p := &pdfPage{pdfResources: r}
	p.op("cm 1 J 1 j", 1, 0, 0, -1, 0, page.Height)
	if page.Background.A != 0 {
		p.box(Rect{0, 0, page.Width, page.Height}, page.Background)
	}
	page.paint(p)
	return p.out
}

func (p *pdfPage) op(name string, operands ...float64) {
	p.out.numbers(2, operands...)
	p.out.put(" ", name, "\n")
}

func (p *pdfPage) setColor(operator string, c Color) {
	p.out.numbers(3, float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
	p.out.put(" ", operator, " ")
	if c.A != 255 {
		if !slices.Contains(p.opacities, c.A) {
			p.opacities = append(p.opacities, c.A)
		}
		p.out.put("/A", strconv.Itoa(int(c.A)), " gs ")
	}
}

func (p *pdfPage) setPen(pen Pen) {
	p.setColor("RG", pen.Color)
	p.op("w", pen.Width)
	if len(pen.Dash) > 0 {
		p.out.put("[")
		p.op("] 0 d", pen.Dash...)
	}
}

func (p *pdfPage) path(points []Point, finish string) {
	p.op("m", points[0].X, points[0].Y)
	for _, point := range points[1:] {
		p.op("l", point.X, point.Y)
	}
	p.out.put(finish, " Q\n")
}

func (p *pdfPage) stroke(points []Point, pen Pen) {
	p.out.put("q ")
	p.setPen(pen)
	p.path(points, "S")
}

func (p *pdfPage) rule(from, to Point, pen Pen) {
	p.out.put("q 0 J ")
	p.setPen(pen)
	p.path([]Point{from, to}, "S")
}

func (p *pdfPage) fill(polygon []Point, color Color, edge Pen) {
	p.out.put("q ")
	p.setColor("rg", color)
	if edge.Width == 0 {
		p.path(polygon, "f")
		return
	}
	p.setPen(edge)
	p.path(polygon, "b")
}

func (p *pdfPage) box(r Rect, color Color) {
	p.out.put("q ")
	p.setColor("rg", color)
	p.op("re f Q", r.Left, r.Top, r.Width(), r.Height())
}

func (p *pdfPage) text(t Text) {
	sin, cos := math.Sincos(t.Angle)
	p.out.put("q ")
	p.setColor("rg", t.Color)
	p.out.put("BT\n")
	for _, run := range t.Line.Runs {
		number := slices.IndexFunc(p.fonts, func(f *pdfFont) bool { return f.face == run.Face })
		if number < 0 {
			number = len(p.fonts)
			p.fonts = append(p.fonts, &pdfFont{face: run.Face, codes: map[*typeset.Shape]int{}})
		}
		at := t.place(run.X, run.Y)
		p.out.put("/F", strconv.Itoa(number), " ")
		p.op("Tf", run.Size)
		p.out.numbers(4, cos, -sin, -sin, -cos, at.X, at.Y)
		p.out.put(" Tm[<")
		next := 0
		for _, glyph := range run.Glyphs {
			if glyph.Offset != next {
				p.out.put(">")
				p.out.numbers(1, float64(next-glyph.Offset)*1000/float64(run.Face.UnitsPerEm))
				p.out.put("<")
			}
			p.out = fmt.Appendf(p.out, "%04X", p.fonts[number].code(glyph.Shape))
			next = glyph.Offset + glyph.Advance
		}
		p.out.put(">]TJ\n")
	}
	p.out.put("ET Q\n")
}

func (p *pdfPage) image(r Rect, picture image.Image) {
	bounds := picture.Bounds()
	var colours, opacity []byte
	space := "/DeviceRGB"
	if indexed, ok := picture.(*image.Paletted); ok {
		var table, alphas []byte
		for _, entry := range indexed.Palette {
			c := color.NRGBAModel.Convert(entry).(Color)
			table, alphas = append(table, c.R, c.G, c.B), append(alphas, c.A)
		}
		space = fmt.Sprintf("[/Indexed/DeviceRGB %d<%X>]", len(alphas)-1, table)
		for y := range bounds.Dy() {
			colours = append(colours, indexed.Pix[y*indexed.Stride:][:bounds.Dx()]...)
		}
		for _, index := range colours {
			opacity = append(opacity, alphas[index])
		}
	} else {
		for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
			for x := bounds.Min.X; x < bounds.Max.X; x++ {
				c := color.NRGBAModel.Convert(picture.At(x, y)).(Color)
				colours, opacity = append(colours, c.R, c.G, c.B), append(opacity, c.A)
			}
		}
	}
	entries := fmt.Sprintf("/Subtype/Image/Width %d/Height %d/BitsPerComponent 8", bounds.Dx(), bounds.Dy())
	if slices.Min(opacity) != 255 {
		entries += fmt.Sprintf("/SMask %v", p.file.stream(entries+"/ColorSpace/DeviceGray", opacity))
	}
	p.out.put("q ")
	p.op("cm/I"+strconv.Itoa(len(p.images))+" Do Q", r.Width(), 0, 0, -r.Height(), r.Left, r.Bottom)
	p.images = append(p.images, p.file.stream(entries+"/ColorSpace"+space, colours))
}
