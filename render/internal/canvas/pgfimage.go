package canvas

import (
	"encoding/hex"
	"fmt"
	"image"
	"image/color"
	"slices"

	"golang.org/x/image/draw"
	"gonum.org/v1/plot/vg"
)

// An image is written into the PDF at once, as an object, so it needs no file
// beside the figure and does not stay in TeX's memory. The first line gives
// LuaTeX pdfTeX's names, and \string keeps babel from acting on < and >. Unless
// compression is off, pdfTeX puts its own filter in place of ours.
const (
	pgfImageStart = `\ifdefined\pdfextension\def\pdfobj{\pdfextension obj }\def\pdflastobj{\numexpr\pdffeedback lastobj\relax}\edef\pdfcompresslevel{\pdfvariable compresslevel}\let\pdfxform\saveboxresource\let\pdfrefxform\useboxresource\let\pdflastxform\lastsavedboxresourceindex\fi
\ifnum\ifdefined\pdfextension\outputmode\else\ifdefined\pdfoutput\pdfoutput\else0\fi\fi=0
\PackageError{greekplot}{This figure holds an image, which needs pdfLaTeX or LuaLaTeX}{Include its PDF or EPS file instead.}\else\pdfcompresslevel=0
`
	pgfSamples = `\immediate\pdfobj stream attr{/Subtype/Image/Width %d/Height %d/BitsPerComponent 8/ColorSpace%s/Filter[/ASCIIHexDecode/FlateDecode]}{%%
`
	pgfImageEnd = `\setbox0\hbox{\csname pgfsys@invoke\endcsname{q %s cm /Samples Do Q}}\wd0=%sbp
\immediate\pdfxform resources{/XObject\string<\string</Samples \the\pdflastobj\space0 R\string>\string>}0
\pgftext[left,base,at=%s]{\pdfrefxform\pdflastxform}\fi
`
)

func (g *pgf) DrawImage(area vg.Rectangle, picture image.Image) {
	frame := g.imageFrame(area)
	box := frame.around(unitSquare)
	frame.shift = frame.shift.Sub(box.Min)
	g.setOpacity("fill", 255)
	g.out.put(pgfImageStart)
	size, colours, opacities := packForTeX(picture)
	space := "/DeviceRGB"
	if opacities != nil {
		g.putSamples(size, "/DeviceGray", opacities)
		space += `/SMask \the\pdflastobj\space0 R`
	}
	g.putSamples(size, space, colours)
	g.out = fmt.Appendf(g.out, pgfImageEnd, frame.operands(), decimals(2, `bp\ht0=`, box.Size().X.Points(), box.Size().Y.Points()), pgfPoint(box.Min))
}

func (g *pgf) putSamples(size image.Point, space string, packed []byte) {
	g.out = fmt.Appendf(g.out, pgfSamples, size.X, size.Y, space)
	for line := range slices.Chunk(packed, 100) {
		g.out = append(hex.AppendEncode(g.out, line), '\n')
	}
	g.out.put("\\string>}\n")
}

// packForTeX compresses a picture's colours, and its opacities if it has gaps.
// One that TeX's memory could not hold is made coarser.
func packForTeX(picture image.Image) (size image.Point, colours, opacities []byte) {
	const mostBytes = 600_000 // each takes two of some three million free words
	bounds, gaps := picture.Bounds(), false
	colours = packSamples(picture, bounds, func(row []byte, c color.NRGBA) []byte {
		if gaps = gaps || c.A != 255; c.A == 0 {
			return append(row, 255, 255, 255) // viewers smooth it into the edge of a gap
		}
		return append(row, c.R, c.G, c.B)
	})
	if gaps {
		opacities = packSamples(picture, bounds, func(row []byte, c color.NRGBA) []byte { return append(row, c.A) })
	}
	if max(len(colours), len(opacities)) <= mostBytes {
		return bounds.Size(), colours, opacities
	}
	coarser := image.NewRGBA(image.Rect(0, 0, (2*bounds.Dx()+1)/3, (2*bounds.Dy()+1)/3))
	draw.NearestNeighbor.Scale(coarser, coarser.Rect, picture, bounds, draw.Src, nil)
	return packForTeX(coarser)
}
