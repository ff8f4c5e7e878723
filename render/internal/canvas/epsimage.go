package canvas

import (
	"encoding/ascii85"
	"fmt"
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// Unless told otherwise, a converter to PDF makes a JPEG of a smooth image.
const epsImage = `/setdistillerparams where { pop << /AutoFilterColorImages false /ColorImageFilter /FlateEncode >> setdistillerparams } if
/DeviceRGB setcolorspace
{ /samples currentfile /ASCII85Decode filter def
<< %s /Width %d /Height %d /BitsPerComponent 8 /Decode [0 1 0 1 0 1] /ImageMatrix [1 0 0 1 %d %d]
/DataSource samples /FlateDecode filter >> image samples flushfile } exec
`

// DrawImage embeds the part of a picture that can show. A pixel is either
// painted or, if it is mostly transparent, left out.
func (e *eps) DrawImage(area vg.Rectangle, picture image.Image) {
	bounds := picture.Bounds()
	frame := e.imageFrame(area).after(flip(1)).perPixel(bounds.Size())
	part := bounds
	if frame.b == 0 && frame.c == 0 {
		toPixels := matrix{a: 1 / frame.a, d: 1 / frame.d}.after(translation(frame.shift.Scale(-1)))
		part = snapped(geom.Grown(toPixels.around(e.within), 1)).Add(bounds.Min).Intersect(bounds)
	}
	if part.Empty() {
		return
	}
	// Gaps have a colour of their own, near white as viewers smooth it into their edges.
	gap, kind := color.NRGBA{255, 254, 255, 255}, "/ImageType 1"
	packed := packSamples(picture, part, func(row []byte, c color.NRGBA) []byte {
		if c.A < 128 {
			c, kind = gap, "/ImageType 4 /MaskColor [255 254 255]"
		} else if c.A = 255; e.veiled(c) == gap {
			c = color.NRGBA{255, 255, 255, 255}
		} else {
			c = e.veiled(c)
		}
		return append(row, c.R, c.G, c.B)
	})

	// The frame is written for the whole picture, as that of a pixel would lose digits.
	e.enter(e.imageFrame(area).after(flip(1)))
	offset := bounds.Min.Sub(part.Min)
	e.out = fmt.Appendf(e.out, "1 %d div 1 %d div scale\n", bounds.Dx(), bounds.Dy())
	e.out = fmt.Appendf(e.out, epsImage, kind, part.Dx(), part.Dy(), offset.X, offset.Y)
	encoded := make([]byte, ascii85.MaxEncodedLen(len(packed)))
	for line := range slices.Chunk(encoded[:ascii85.Encode(encoded, packed)], 120) {
		e.out.put(" ", string(line), "\n") // the space keeps a line from passing for a comment
	}
	e.out.put("~>\ngrestore\n")
}
