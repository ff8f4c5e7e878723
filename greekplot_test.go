package greekplot_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/greekplot/greekplot"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/render"
)

func load(t *testing.T, yaml string) *greekplot.Scenario {
	t.Helper()
	s, err := greekplot.Load(testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte("version: 1\n"+yaml)))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func figureOf(t *testing.T, s *greekplot.Scenario, name string) *render.Figure {
	t.Helper()
	figure, err := s.Figure(t.Context(), name)
	if err != nil {
		t.Fatal(err)
	}
	return figure
}

func written(t *testing.T, write func(io.Writer) error) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := write(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decoded(t *testing.T, file []byte) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

var magenta = color.NRGBA{R: 255, B: 255, A: 255}

// middleOf finds the middle of the pixels of one colour.
func middleOf(t *testing.T, picture image.Image, colour color.NRGBA) (middle image.Point) {
	t.Helper()
	count := 0
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if color.NRGBAModel.Convert(picture.At(x, y)) == colour {
				middle, count = middle.Add(image.Pt(x, y)), count+1
			}
		}
	}
	if count == 0 {
		t.Fatalf("nothing is drawn in %v", colour)
	}
	return middle.Div(count)
}

func TestAddedPlotterLandsOnItsData(t *testing.T) {
	for _, x := range []string{"from: 50, to: 150", "from: 150, to: 50", "from: 20, to: 500, scale: log"} {
		figure := figureOf(t, load(t, `
base: {strike: 100, time: 1y, vol: 30%}
figures:
  - {name: f, x: {param: spot, `+x+`}, measures: [value], annotations: [{point: 120, y: 40}]}`), "f")
		before := decoded(t, written(t, figure.WritePNG))
		mark, err := plotter.NewScatter(plotter.XYs{{X: 120, Y: 40}})
		if err != nil {
			t.Fatal(err)
		}
		mark.GlyphStyle = draw.GlyphStyle{Color: magenta, Radius: 4, Shape: draw.CircleGlyph{}}
		figure.Plots()[0].Add(mark)
		stock := vgimg.NewWith(vgimg.UseWH(figure.Size()), vgimg.UseDPI(150))
		figure.Draw(draw.New(stock))
		for name, picture := range map[string]image.Image{"our PNG": decoded(t, written(t, figure.WritePNG)), "vgimg": stock.Image()} {
			at := middleOf(t, picture, magenta)
			if under := color.GrayModel.Convert(before.At(at.X, at.Y)).(color.Gray); under.Y > 30 {
				t.Errorf("with %s, in %s the glyph at %v misses the scenario's own point", x, name, at)
			}
		}
	}
}

func TestPlotsCanBeRelabelledAndRescaled(t *testing.T) {
	figure := figureOf(t, load(t, "base: {strike: 100, time: 1y, vol: 30%}\nfigures: [{name: f, x: {param: spot, from: 50, to: 150}, measures: [delta]}]"), "f")
	p := figure.Plots()[0]
	p.Title.Text, p.X.Label.Text, p.Y.Max = "My title", "My axis", 40
	p.X.Scale, p.X.Tick.Marker = plot.InvertedScale{Normalizer: plot.LogScale{}}, plot.ConstantTicks{{Value: 100, Label: "Strike"}}
	p.Legend.Add("My key", &plotter.Line{LineStyle: plotter.DefaultLineStyle})
	svg := string(written(t, figure.WriteSVG))
	for _, want := range []string{"My title", "My axis", "40", "Strike", "My key"} {
		if !strings.Contains(svg, ">"+want+"</text>") {
			t.Errorf("the figure lacks %q", want)
		}
	}
	if again := string(written(t, figure.WriteSVG)); again != svg || p.Y.Max != 40 {
		t.Error("drawing changed the plot")
	}
}

func TestEveryKindOfFigureIsWhatRenderWrites(t *testing.T) {
	s, err := greekplot.Load("docs/gallery.yaml")
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Render(t.Context(), t.TempDir(), greekplot.Options{Formats: []string{"svg"}, NoReport: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range s.Figures() {
		figure := figureOf(t, s, name)
		if !bytes.Equal(written(t, figure.WriteSVG), testkit.Read(t, filepath.Join(result.Folder, name+".svg"))) {
			t.Errorf("%s differs from its file", name)
		}
		// Each plot also stands alone, as any gonum plot does.
		for _, p := range figure.Plots() {
			p.Draw(draw.New(vgimg.New(300, 200)))
		}
	}
}

func TestRenderGivesTheRiskSummary(t *testing.T) {
	dir := t.TempDir()
	testkit.Write(t, filepath.Join(dir, "p.csv"), []byte("underlying,type,quantity\nACME,stock,300\n"))
	testkit.Write(t, filepath.Join(dir, "m.csv"), []byte("underlying,spot,rate\nACME,50,4%\n"))
	s, err := greekplot.Load(testkit.Write(t, filepath.Join(dir, "book.yaml"),
		[]byte("version: 1\nbook: {as_of: 2026-12-18, positions: p.csv, market: m.csv, limits: [{measure: cash_delta, max: 10000}]}")))
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Render(t.Context(), dir, greekplot.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r := result.Risk; r.Positions != 1 || r.Totals["cash_delta"] != 15000 || len(r.Attention) != 1 || r.Attention[0].Reason != "breach" {
		t.Errorf("the summary is %+v", r)
	}
	if err := os.Remove(result.Files[0]); err != nil {
		t.Fatal(err)
	}
	checked, err := s.Render(t.Context(), dir, greekplot.Options{Check: true})
	if err != nil || !slices.Equal(checked.Stale, []greekplot.StaleFile{{State: "missing", Path: result.Files[0]}}) {
		t.Errorf("a check finds %+v, %v", checked, err)
	}
}

func TestBadInputIsLocated(t *testing.T) {
	path := testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte("version: 1\nbase: {vol: 30}\nfigures: [{name: f, kind: table}]"))
	_, err := greekplot.Load(path)
	if problems, _ := errors.AsType[greekplot.Problems](err); !slices.ContainsFunc(problems, func(p greekplot.Problem) bool { return p.Place() == path+":2:13" }) {
		t.Errorf("the error is %#v", err)
	}
	s, _ := greekplot.Load("scenarios/textbook.yaml")
	_, noFigure := s.Figure(t.Context(), "vs-spt")
	_, noFormat := s.Render(t.Context(), t.TempDir(), greekplot.Options{Formats: []string{"bmp"}})
	_, noKey := greekplot.Load("scenarios/textbook.yaml", "book.as_of=2026-01-01")
	_, noValue := greekplot.Load("scenarios/textbook.yaml", "title")
	_, folder := greekplot.Load("scenarios")
	for i, err := range []error{noFigure, noFormat, noKey, noValue, folder} {
		if _, ok := errors.AsType[greekplot.Problems](err); !ok {
			t.Errorf("error %d is %v", i, err)
		}
	}
}
