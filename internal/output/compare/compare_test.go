package compare

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/ascii85"
	"encoding/hex"
	"image"
	"image/png"
	"strings"
	"testing"
)

func workbook(t *testing.T, cell string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	sheet, err := archive.Create("sheet1.xml")
	if err != nil {
		t.Fatal(err)
	}
	sheet.Write([]byte("<v>" + cell + "</v>"))
	archive.Close()
	return file.String()
}

func TestAlike(t *testing.T) {
	line := func(y, dpi float64) string {
		// The top edge of a black bar, smoothed as a rasteriser would.
		picture := image.NewGray(image.Rect(0, 0, int(dpi), int(dpi)))
		for i := range picture.Pix {
			picture.Pix[i] = uint8(255 * min(max(y-float64(i/picture.Stride), 0), 1))
		}
		var file strings.Builder
		if err := png.Encode(&file, picture); err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	samples := func(first byte) []byte {
		var packed bytes.Buffer
		w := zlib.NewWriter(&packed)
		w.Write(append([]byte{first}, make([]byte, 3000)...))
		w.Close()
		return packed.Bytes()
	}
	eps := func(first byte) string {
		encoded := make([]byte, 200)
		return postScript.samplesStart + " " + string(encoded[:ascii85.Encode(encoded, samples(first))]) + "\n~>\n"
	}
	tex := func(first byte) string {
		return pgf.samplesStart + hex.EncodeToString(samples(first)) + "\n" + pgf.samplesEnd
	}
	for _, c := range []struct {
		name, a, b string
		alike      bool
	}{
		{"a.csv", "1,0.30000000000000004\n", "1,0.3\r\n", true},
		{"a.csv", "1e-17,x\n", "-2e-16,x\n", true},
		{"a.csv", "0,x\n", "-2e-16,x\n", true},
		{"a.csv", "12.3456\n", "12.3457\n", false},
		{"a.csv", "P100000000001\n", "P100000000002\n", false},
		{"a.csv", "1\n", "1\n2\n", false},
		{"a.csv", "inf\n", "\n", false},
		{"a.svg", `<path d="M1 2l3 0"/>`, `<path d="M1 2.01l3-0.01"/>`, true},
		{"a.svg", `<path d="M1 2"/>`, `<path d="M1 2.05"/>`, false},
		{"a.svg", `<text>0.30</text>`, `<text>0.31</text>`, false},
		{"a.eps", "1 2.5 lineto\n", "1 2.51 lineto\r\n", true},
		{"a.eps", "1 2.5 lineto\n", "1 2.55 lineto\n", false},
		{"a.eps", "/g3 9 0 0 glyph\n", "/g4 9 0 0 glyph\n", false},
		{"a.eps", eps(0), eps(1), true},
		{"a.eps", eps(0), eps(40), false},
		{"a.eps", eps(0), eps(0)[:30], false},
		{"a.tex", `\pgfpathqlineto{1bp}{2.5bp}`, `\pgfpathqlineto{0.99bp}{2.5bp}`, true},
		{"a.tex", `\pgfpathqlineto{1bp}{2.5bp}`, `\pgfpathqlineto{1.1bp}{2.5bp}`, false},
		{"a.tex", "\\gptext{}\n  {0.30}", "\\gptext{}\n  {0.31}", false},
		{"a.tex", `{0.30} & {1} \\`, `{0.31} & {1} \\`, false},
		{"a.tex", tex(0), tex(1), true},
		{"a.tex", tex(0), tex(40), false},
		{"a.md", "0.30", "0.3", false},
		{"a.png", line(30, 100), line(30.001, 100), true},
		{"a.png", line(30, 100), line(30.2, 100), false},
		{"a.png", line(30, 100), line(30, 101), false},
		{"a.png", line(30, 100)[:60], line(30, 100), false},
		{"a.pdf", "", "%PDF", false},
		{"a.xlsx", workbook(t, "1.00000000000001"), workbook(t, "1"), true},
		{"a.xlsx", workbook(t, "1.01"), workbook(t, "1"), false},
	} {
		if Alike(c.name, []byte(c.a), []byte(c.b)) != c.alike || Alike(c.name, []byte(c.b), []byte(c.a)) != c.alike {
			t.Errorf("%s: %.40q and %.40q: alike is not %v", c.name, c.a, c.b, c.alike)
		}
	}
}
