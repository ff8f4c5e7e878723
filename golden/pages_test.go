package golden

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

const (
	pagePrefix = "report-"
	pageDPI    = "96" // the gaps of the finest dashes are two pixels wide
)

// pageTolerances bound the change, out of 255, in the mean of any square of
// pixels. Poppler's versions smooth edges differently, so single pixels may vary.
var pageTolerances = []struct{ side, shade int }{
	{3, 48},  // a dash, a digit
	{16, 12}, // a tint
}

// drawPages returns a PDF file's pages as Poppler draws them.
func drawPages(t *testing.T, pdf string, flags ...string) (pages [][]byte) {
	folder := t.TempDir()
	testkit.Run(t, "pdftoppm", slices.Concat(flags, []string{"-r", pageDPI, "-png", pdf, filepath.Join(folder, "page")})...)
	paths, err := filepath.Glob(filepath.Join(folder, "*.png"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("%s has no pages: %v", pdf, err)
	}
	for _, path := range paths {
		pages = append(pages, testkit.Read(t, path))
	}
	return pages
}

func alikePages(a, b []byte) bool {
	if bytes.Equal(a, b) {
		return true
	}
	var pages [2]*image.RGBA
	for i, file := range [][]byte{a, b} {
		decoded, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			return false
		}
		pages[i] = image.NewRGBA(decoded.Bounds())
		draw.Draw(pages[i], pages[i].Rect, decoded, image.Point{}, draw.Src)
	}
	if pages[0].Rect != pages[1].Rect {
		return false
	}
	width, height := pages[0].Rect.Dx(), pages[0].Rect.Dy()
	// sums holds the total difference above and to the left of each corner.
	row := width + 1
	sums := make([]int, row*(height+1))
	for channel := range 3 {
		for y := range height {
			for x := range width {
				pixel, corner := pages[0].PixOffset(x, y)+channel, (y+1)*row+x+1
				sums[corner] = int(pages[0].Pix[pixel]) - int(pages[1].Pix[pixel]) + sums[corner-1] + sums[corner-row] - sums[corner-row-1]
				for _, limit := range pageTolerances {
					left, up := min(limit.side, x+1), min(limit.side, y+1)*row
					square := sums[corner] - sums[corner-left] - sums[corner-up] + sums[corner-up-left]
					if max(square, -square) > limit.shade*limit.side*limit.side {
						return false
					}
				}
			}
		}
	}
	return true
}

func TestPageComparisonSeesDashesAndForgivesSmoothing(t *testing.T) {
	all := shipped(t)
	report := all[slices.IndexFunc(all, func(r rendering) bool { return r.name == "textbook" })].reportFile(t)
	// Blanks of the same length leave the file's offsets right.
	solid := regexp.MustCompile(`\[[\d. ]+\] *[\d.]+ d\b`).ReplaceAllFunc(testkit.Run(t, "qpdf", "--stream-data=uncompress", report, "-"),
		func(dashes []byte) []byte { return bytes.Repeat([]byte(" "), len(dashes)) })
	second := func(pdf string, flags ...string) []byte {
		return drawPages(t, pdf, append(flags, "-f", "2", "-l", "2")...)[0]
	}
	page := second(report)
	if alikePages(page, second(testkit.Write(t, filepath.Join(t.TempDir(), "solid.pdf"), solid))) {
		t.Error("a page without its dashes passes for the same")
	}
	if smoothed := second(report, "-thinlinemode", "shape"); bytes.Equal(page, smoothed) || !alikePages(page, smoothed) {
		t.Error("other smoothing should change the page, within the tolerance")
	}
}
