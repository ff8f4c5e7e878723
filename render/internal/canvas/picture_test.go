package canvas

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// jpegWith encodes quarters with one more header segment.
func jpegWith(width int, marker byte, data string) []byte {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, quarters(image.Rect(0, 0, width, 64)), nil); err != nil {
		panic(err)
	}
	return slices.Concat(file.Bytes()[:2], []byte{0xFF, marker, 0, byte(len(data) + 2)}, []byte(data), file.Bytes()[2:])
}

func exif(code int) string {
	if code%2 == 0 {
		return fmt.Sprintf("Exif\x00\x00II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00%c\x00\x00\x00", code)
	}
	return fmt.Sprintf("Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00%c\x00\x00", code)
}

// gallery draws up to nine pictures in a grid.
func gallery(pictures ...image.Image) *Page {
	return drawn(func(c draw.Canvas) {
		for i, picture := range pictures {
			c.DrawImage(geom.Rect(5, 5, 60, 60).Add(geom.Pt(vg.Length(i%3), vg.Length(i/3)).Scale(66)), picture)
		}
	})
}

func TestJPEGsAreUprightAndKeepTheirBytes(t *testing.T) {
	// The stored corners that EXIF puts at the top left and the top right.
	corners := [][2]color.NRGBA{{red, green}, {green, red}, {black, blue}, {blue, black}, {red, blue}, {blue, red}, {black, green}, {green, black}}
	var files [][]byte
	var pictures []image.Image
	for i, want := range corners {
		file := jpegWith(96+2*i, markerExif, exif(i+1))
		picture := must(DecodeImage(file))
		size := picture.Bounds().Size()
		for side, x := range []int{2, size.X - 3} {
			if got := straight(picture.At(x, 2)); (size.X == 64) != (i >= 4) || got.R/64 != want[side].R/64 || got.G/64 != want[side].G/64 {
				t.Errorf("orientation %d gives %v pixels with %v in a corner; want %v", i+1, size, got, want[side])
			}
		}
		files, pictures = append(files, file), append(pictures, picture)
	}
	page := gallery(pictures...)
	checkViews(t, page, page.Rasterize(viewDPI))
	document := pdfOf(page, page)
	for i, file := range files {
		if count := bytes.Count(document, file[bytes.Index(file, []byte("\xFF\xDB")):]); count != 1 {
			t.Errorf("the PDF holds JPEG %d %d times", i+1, count)
		}
	}
}

func TestEveryKindOfJPEGReachesAPDF(t *testing.T) {
	const markerAdobe = 0xEE
	storedAsRGB := jpegWith(96, markerAdobe, "Adobe\x00\x64\x00\x00\x00\x00\x00")
	for name, c := range map[string]struct {
		file   []byte
		listed string
	}{
		"progressive":  {must(os.ReadFile("testdata/progressive.jpg")), "rgb 3 8 jpeg"},
		"grey":         {must(os.ReadFile("testdata/grey.jpg")), "gray 1 8 jpeg"},
		"cmyk":         {must(os.ReadFile("testdata/cmyk.jpg")), "cmyk 4 8 jpeg"},
		"rgb":          {storedAsRGB, "rgb 3 8 image"},
		"damaged EXIF": {jpegWith(96, markerExif, "Exif\x00\x00MM\x00*\xff\xff\xff\xff"), "rgb 3 8 jpeg"},
	} {
		// The other pictures are as wide as the JPEG.
		page := gallery(quarters(image.Rect(0, 0, 96, 96)), must(DecodeImage(c.file)), must(DecodeImage(jpegWith(96, markerExif, exif(3)))))
		file := pdfOf(page)
		if list := strings.Join(strings.Fields(string(testkit.Run(t, "pdfimages", "-list", saved(t, "logo.pdf", file)))), " "); !strings.Contains(list, "64 "+c.listed) {
			t.Errorf("%s: the images are %s", name, list)
		}
		if off := mismatch(viewPDF(t, file, 0), page.Rasterize(viewDPI)); off > alike {
			t.Errorf("%s: the page is off by %d of 255", name, off)
		}
	}
	for _, bad := range [][]byte{nil, []byte("GIF89a"), storedAsRGB[:200], []byte("\x89PNG\r\n")} {
		if _, err := DecodeImage(bad); err == nil {
			t.Errorf("%.8q is an image", bad)
		}
	}
}

// stripes is a picture of a type that cannot be a map's key.
type stripes []color.Color

func (s stripes) ColorModel() color.Model { return color.RGBAModel }
func (s stripes) Bounds() image.Rectangle { return image.Rect(0, 0, 120, 120) }
func (s stripes) At(x, _ int) color.Color { return s[x*len(s)/120] }

func TestAnyImageType(t *testing.T) {
	misty, deep := field(0), image.NewNRGBA64(image.Rect(0, 0, 80, 80))
	for i := 30; i < 60; i++ {
		misty.Palette[i] = color.NRGBA{A: 80}
	}
	for i := range 80 * 40 {
		deep.Set(i%80, i/80, color.NRGBA{200, 0, 0, 120})
	}
	page := gallery(field(0), misty, deep, image.NewGray16(image.Rect(0, 0, 80, 80)), stripes{red, blue}, image.NewUniform(green),
		quarters(image.Rect(-40, 30, 80, 150)), field(9).SubImage(image.Rect(5, 5, 55, 55)), image.NewRGBA(image.Rectangle{}), nil)
	want := page.Rasterize(viewDPI)
	if got := want.RGBAAt(2*(66+50), 400-2*20); got != (color.RGBA{175, 175, 175, 255}) {
		t.Errorf("a see-through palette entry shows as %v", got)
	}
	// vgimg misplaces a picture that does not start at the origin.
	for _, name := range []string{"svg", "pdf"} {
		if off := mismatch(views[name](t, page), want); off > alike {
			t.Errorf("the %s is off by %d of 255", name, off)
		}
	}
}

func TestAPhotosMetadataIsNotPublished(t *testing.T) {
	picture, err := DecodeImage(append(jpegWith(48, markerExif, exif(6)+"the place"), "the place"...))
	if err != nil {
		t.Fatal(err)
	}
	page := &Page{Width: 100, Height: 100}
	page.DrawImage(vg.Rectangle{Max: vg.Point{X: 50, Y: 50}}, picture)
	file, err := Document{Pages: []*Page{page}}.PDF()
	if err != nil || bytes.Contains(file, []byte("the place")) || !bytes.Contains(file, []byte("DCTDecode")) {
		t.Errorf("the PDF has the metadata, or no JPEG; error %v", err)
	}
}
