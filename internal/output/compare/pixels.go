package compare

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
)

// shadeTolerance is the change, out of 255, that no pixel may exceed. A line
// that moves by a twentieth of a pixel exceeds it.
const shadeTolerance = 12

func alikePNG(a, b []byte) bool {
	difference, count, err := Difference(a, b)
	return err == nil && difference != nil && count == 0 && bytes.Equal(resolution(a), resolution(b))
}

// resolution returns a PNG file's record of its DPI.
func resolution(file []byte) []byte {
	const chunkLength = 9
	_, rest, _ := bytes.Cut(file[:min(len(file), 256)], []byte("pHYs"))
	return rest[:min(len(rest), chunkLength)]
}

func decode(file []byte) (*image.RGBA, error) {
	decoded, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	if pixels, ok := decoded.(*image.RGBA); ok {
		return pixels, nil
	}
	pixels := image.NewRGBA(decoded.Bounds())
	draw.Draw(pixels, pixels.Rect, decoded, image.Point{}, draw.Src)
	return pixels, nil
}

// Difference counts the pixels that differ between two PNG files, and shows
// them in red on a pale copy. The picture is nil if their sizes differ.
func Difference(a, b []byte) (picture *image.RGBA, count int, err error) {
	sizeA, errA := png.DecodeConfig(bytes.NewReader(a))
	sizeB, errB := png.DecodeConfig(bytes.NewReader(b))
	if errA == nil && errB == nil && (sizeA.Width != sizeB.Width || sizeA.Height != sizeB.Height) {
		return nil, sizeB.Width * sizeB.Height, nil
	}
	first, err := decode(a)
	if err != nil {
		return nil, 0, err
	}
	second, err := decode(b)
	if err != nil {
		return nil, 0, err
	}
	for i := 0; i < len(first.Pix); i += 4 {
		pale := 192 + first.Pix[i+1]/4
		shown := color.RGBA{pale, pale, pale, 255}
		for channel := i; channel < i+4; channel++ {
			if x, y := first.Pix[channel], second.Pix[channel]; max(x, y)-min(x, y) > shadeTolerance {
				shown = color.RGBA{255, 0, 0, 255}
				count++
				break
			}
		}
		copy(first.Pix[i:], []uint8{shown.R, shown.G, shown.B, shown.A})
	}
	return first, count, nil
}
