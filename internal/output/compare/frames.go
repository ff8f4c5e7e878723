package compare

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/reel"
)

// A last bit may change a GIF's palette, and with it any pixel by the palette's
// error in each file. Small errors cancel over a square, as a changed tint does not.
const paletteTolerance, squareSide, squareTolerance = 48, 16, 8

func alikeGIF(a, b []byte) bool {
	sizeA, errA := gif.DecodeConfig(bytes.NewReader(a))
	sizeB, errB := gif.DecodeConfig(bytes.NewReader(b))
	if errA != nil || errB != nil || sizeA.Width != sizeB.Width || sizeA.Height != sizeB.Height {
		return false
	}
	first, errA := gif.DecodeAll(bytes.NewReader(a))
	second, errB := gif.DecodeAll(bytes.NewReader(b))
	if errA != nil || errB != nil || first.LoopCount != second.LoopCount || !slices.Equal(first.Delay, second.Delay) || !bytes.Equal(first.Disposal, second.Disposal) {
		return false
	}
	area := image.Rect(0, 0, sizeA.Width, sizeA.Height)
	shownA, shownB := image.NewRGBA(area), image.NewRGBA(area)
	for i := range first.Image {
		paint(shownA, first.Image[i])
		paint(shownB, second.Image[i])
		if !alikeFrames(shownA, shownB) {
			return false
		}
	}
	return true
}

func paint(shown *image.RGBA, changes *image.Paletted) {
	var colours [256]color.RGBA
	for i, c := range changes.Palette {
		colours[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	for y := changes.Rect.Min.Y; y < changes.Rect.Max.Y; y++ {
		for x, index := range changes.Pix[changes.PixOffset(changes.Rect.Min.X, y):][:changes.Rect.Dx()] {
			if colours[index].A > 0 {
				shown.SetRGBA(changes.Rect.Min.X+x, y, colours[index])
			}
		}
	}
}

func alikeFrames(a, b *image.RGBA) bool {
	across := a.Rect.Dx()/squareSide + 1
	sums := make([]int, 4*across*(a.Rect.Dy()/squareSide+1))
	for i, shade := range a.Pix {
		if shade == b.Pix[i] {
			continue
		}
		difference := int(shade) - int(b.Pix[i])
		if max(difference, -difference) > paletteTolerance {
			return false
		}
		sums[4*(i/a.Stride/squareSide*across+i%a.Stride/4/squareSide)+i%4] += difference
	}
	return max(slices.Max(sums), -slices.Min(sums)) <= squareTolerance*squareSide*squareSide
}

// alikeHTML compares the pages as SVG is, and then each frame's pictures and numbers.
func alikeHTML(a, b []byte) bool {
	pageA, framesA, errA := reel.Open(a)
	pageB, framesB, errB := reel.Open(b)
	if errA != nil || errB != nil || !alikeSVG(pageA, pageB) {
		return false
	}
	for {
		first, errA := framesA.Read()
		second, errB := framesB.Read()
		if errA != nil || errB != nil {
			return errA == io.EOF && errB == io.EOF
		}
		if first.Stamp != second.Stamp || !slices.EqualFunc(first.Views, second.Views, alikeViews) || !slices.EqualFunc(first.Panels, second.Panels, alikePanels) {
			return false
		}
	}
}

func alikeViews(a, b reel.View) bool {
	return alikeSVG([]byte(a.SVG), []byte(b.SVG)) && slices.EqualFunc(a.Boxes, b.Boxes, alikeNumbers)
}

func alikePanels(a, b reel.Panel) bool {
	return a.Title == b.Title && alikeAxes(a.X, b.X) && alikeAxes(a.Y, b.Y) && slices.EqualFunc(a.Curves, b.Curves, alikeCurves)
}

func alikeAxes(a, b *reel.Axis) bool {
	if a == nil || b == nil {
		return a == b
	}
	return alikeCurves(a.Curve, b.Curve) && slices.EqualFunc(a.Shares, b.Shares, func(x, y float64) bool { return math.Abs(x-y) < 1e-4 })
}

func alikeCurves(a, b reel.Curve) bool {
	return a.Name == b.Name && a.Suffix == b.Suffix && a.Money == b.Money && alikeNumbers(a.Values, b.Values)
}

// alikeNumbers allows one step of the sixth digit.
func alikeNumbers(a, b reel.Numbers) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool {
		return x == y || math.IsNaN(x) && math.IsNaN(y) || math.Abs(x-y) <= 1e-9+1.01e-5*min(math.Abs(x), math.Abs(y))
	})
}
