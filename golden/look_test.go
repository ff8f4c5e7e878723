package golden

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/testkit"
)

func TestShippedScenariosAreClean(t *testing.T) {
	for _, r := range shipped(t) {
		if r.name != "awkward" && (len(r.Warnings) > 0 || r.Attention() != nil) {
			t.Errorf("%s is not clean: %v %v", r.name, r.Warnings, r.Attention())
		}
	}
}

func TestSVGIsSmallSearchableAndDescribed(t *testing.T) {
	for _, r := range shipped(t) {
		for _, spec := range r.specs {
			name, file := r.name+"/"+spec.Name, r.files[spec.Name+".svg"]
			if spec.Kind == figure.Line && len(file) >= 100_000 {
				t.Errorf("%s is %d bytes", name, len(file))
			}
			var svg struct {
				Title string   `xml:"title"`
				Desc  string   `xml:"desc"`
				Texts []string `xml:"g>text"`
			}
			if err := xml.Unmarshal(file, &svg); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if svg.Title == "" || svg.Desc == "" || spec.Title != "" && !strings.Contains(strings.Join(svg.Texts, " "), svg.Title) {
				t.Errorf("%s has title %q, description %q and text %q", name, svg.Title, svg.Desc, svg.Texts)
			}
		}
	}
}

// blurredDifference is the greatest difference in lightness between matching
// blocks of two pictures. Blocks hide how each program smooths its edges.
func blurredDifference(t *testing.T, a, b io.Reader) (worst float64) {
	const block = 20
	var pictures [2]image.Image
	for i, file := range []io.Reader{a, b} {
		var err error
		if pictures[i], err = png.Decode(file); err != nil {
			t.Fatal(err)
		}
	}
	size, other := pictures[0].Bounds().Size(), pictures[1].Bounds().Size()
	if gap := size.Sub(other); gap.X*gap.X > 1 || gap.Y*gap.Y > 1 {
		t.Fatalf("the sizes are %v and %v", size, other)
	}
	for top := 0; top+block < size.Y; top += block {
		for left := 0; left+block < size.X; left += block {
			sum := 0.0
			for i := range block * block {
				x, y := left+i%block, top+i/block
				sum += float64(color.GrayModel.Convert(pictures[0].At(x, y)).(color.Gray).Y) - float64(color.GrayModel.Convert(pictures[1].At(x, y)).(color.Gray).Y)
			}
			worst = max(worst, math.Abs(sum)/(block*block*255))
		}
	}
	return worst
}

// Independent programs must see in the SVG and the PDF what the PNG shows.
func TestFormatsAgree(t *testing.T) {
	const tolerance = 0.13
	files := map[string][]byte{}
	for _, r := range shipped(t) {
		for name, content := range r.files {
			files[r.name+"/"+name] = content
		}
	}
	for _, name := range []string{"chapter/equation", "chapter/contours", "strategies/butterfly", "textbook/index-option", "awkward/fields", "awkward/field-surfaces", "awkward/wording"} {
		base := filepath.Join(t.TempDir(), "figure")
		for program, picture := range map[string][]byte{
			"rsvg-convert": testkit.Run(t, "rsvg-convert", "--dpi-x=150", "--dpi-y=150", testkit.Write(t, base+".svg", files[name+".svg"])),
			"pdftoppm":     testkit.Run(t, "pdftoppm", "-r", "150", "-png", testkit.Write(t, base+".pdf", files[name+".pdf"])),
		} {
			if difference := blurredDifference(t, bytes.NewReader(files[name+".png"]), bytes.NewReader(picture)); difference > tolerance {
				t.Errorf("%s through %s differs by %.3f", name, program, difference)
			}
		}
	}
	if blurredDifference(t, bytes.NewReader(files["textbook/vs-spot.png"]), bytes.NewReader(files["dividend-yield/vs-spot.png"])) <= tolerance {
		t.Error("two different figures pass for the same")
	}
}

func TestReportsAreSoundPDF(t *testing.T) {
	for _, r := range shipped(t) {
		path := r.reportFile(t)
		testkit.Run(t, "qpdf", "--check", path)
		for _, font := range strings.Split(strings.TrimSpace(string(testkit.Run(t, "pdffonts", path))), "\n")[2:] {
			if !strings.Contains(font, "yes yes ") {
				t.Errorf("%s: a font is not an embedded subset: %s", r.name, font)
			}
		}
		text := string(testkit.Run(t, "pdftotext", path, "-"))
		wanted := []string{"1 of ", "Figure 1. "}
		switch r.name {
		case "textbook":
			wanted = append(wanted, "Delta, Δ", "Gamma, Γ", "Theta, Θ", "σ = 30%", "−0.2197", "53.4364")
		case "awkward":
			wanted = append(wanted, "漢字", "😀", "<b>markup</b>", "$5 to $10")
		}
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("%s: the text lacks %q", r.name, want)
			}
		}
	}
}
