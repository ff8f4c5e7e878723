package canvas

import (
	"bytes"
	"image"
	"image/color"
	"slices"
	"strconv"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// pdfImages registers each picture with fpdf once. fpdf orders images by their
// width, and at random where widths are equal, so each gets a width of its
// own: columns are added on the right, and clipped off when it is drawn.
type pdfImages struct {
	file   *fpdf.Fpdf
	stored map[image.Image]pdfImage
	widths map[int]bool
}

type pdfImage struct {
	width, padding int // in pixels, as stored
	orientation
}

func (i pdfImage) name() string { return strconv.Itoa(i.width + i.padding) }

// newPDFImages starts with the JPEG files, which cannot be widened. One that
// fpdf would refuse, or whose width is taken, is left to go in as pixels.
func newPDFImages(file *fpdf.Fpdf, photos []*photo) *pdfImages {
	images := &pdfImages{file, map[image.Image]pdfImage{}, map[int]bool{}}
	for _, p := range photos {
		stored, model := pdfImage{width: p.stored.Bounds().Dx(), orientation: p.orientation}, p.ColorModel()
		if !images.widths[stored.width] && (model == color.YCbCrModel || model == color.GrayModel || model == color.CMYKModel) {
			images.register(p, stored, "jpg", p.file)
		}
	}
	return images
}

func (images *pdfImages) register(picture image.Image, stored pdfImage, format string, file []byte) {
	images.file.RegisterImageOptionsReader(stored.name(), fpdf.ImageOptions{ImageType: format}, bytes.NewReader(file))
	images.stored[picture], images.widths[stored.width+stored.padding] = stored, true
}

func (images *pdfImages) find(picture image.Image) pdfImage {
	stored, ok := images.stored[picture]
	if !ok {
		stored.width = picture.Bounds().Dx()
		for images.widths[stored.width+stored.padding] {
			stored.padding++
		}
		images.register(picture, stored, "png", paddedPNG(picture, stored.padding))
	}
	return stored
}

func (p *pdf) DrawImage(area vg.Rectangle, picture image.Image) {
	stored := p.images.find(picture)
	p.setOpacity(255)
	p.under(p.imageFrame(area).after(stored.upright()), func() {
		x, y := p.xy(vg.Point{Y: 1})
		if stored.padding > 0 {
			p.file.ClipRect(x, y, 1, 1, false)
			defer p.file.ClipEnd()
		}
		p.file.ImageOptions(stored.name(), x, y, 1+float64(stored.padding)/float64(stored.width), 1, false, fpdf.ImageOptions{}, 0, "")
	})
}

// upright turns the unit square that holds a stored picture the way it is shown.
func (o orientation) upright() matrix {
	m := identity
	if o.mirrorX {
		m = matrix{a: -1, d: 1, shift: vg.Point{X: 1}}
	}
	if o.mirrorY {
		m = flip(1).after(m)
	}
	if o.swap { // about the diagonal through the top left corner
		m = matrix{b: -1, c: -1, shift: unitSquare.Max}.after(m)
	}
	return m
}

// paddedPNG encodes a picture in a form that fpdf reads correctly, with its last
// column repeated. Rows are unfiltered, so that a check can compare samples.
func paddedPNG(picture image.Image, padding int) []byte {
	bounds := picture.Bounds()
	colourType, chunks, appendPixel := pixelFormat(picture)
	pixels := deflate(func(write func([]byte)) {
		row := []byte{0}
		for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
			for x := bounds.Min.X; x < bounds.Max.X+padding; x++ {
				row = appendPixel(row, min(x, bounds.Max.X-1), y)
			}
			write(row)
			row = row[:1]
		}
	})
	return pngFile(bounds.Size().Add(image.Pt(padding, 0)), colourType, chunks, pixels)
}

func pixelFormat(picture image.Image) (colourType byte, chunks []byte, appendPixel func(row []byte, x, y int) []byte) {
	if indexed, ok := picture.(*image.Paletted); ok {
		if chunks, ok := paletteChunks(indexed); ok {
			return indexedColour, chunks, func(row []byte, x, y int) []byte { return append(row, indexed.Pix[indexed.PixOffset(x, y)]) }
		}
	}
	colourType, channels := byte(trueColourWithAlpha), 4
	if solid, ok := picture.(interface{ Opaque() bool }); ok && solid.Opaque() {
		colourType, channels = trueColour, 3
	}
	return colourType, nil, func(row []byte, x, y int) []byte {
		c := straight(picture.At(x, y))
		return append(row, []byte{c.R, c.G, c.B, c.A}[:channels]...)
	}
}

// paletteChunks is not ok for a palette that fpdf would spoil: of all its
// opacities, it keeps only the first that is zero.
func paletteChunks(picture *image.Paletted) (chunks []byte, ok bool) {
	var colours []byte
	opacities := bytes.Repeat([]byte{255}, len(picture.Palette))
	for i, entry := range picture.Palette {
		c := straight(entry)
		if c.A == 0 {
			c = color.NRGBA{R: 255, G: 255, B: 255} // readers smooth its colour into the edge of a gap
		}
		colours = append(colours, c.R, c.G, c.B)
		if c.A != 255 && bytes.IndexByte(picture.Pix, byte(i)) >= 0 {
			if c.A != 0 || slices.Contains(opacities, 0) {
				return nil, false
			}
			opacities[i] = 0
		}
	}
	return appendChunk(appendChunk(nil, "PLTE", colours), "tRNS", opacities), true
}
