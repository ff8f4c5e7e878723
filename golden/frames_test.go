package golden

import (
	"bytes"
	"encoding/csv"
	"image"
	"image/draw"
	"image/gif"
	"image/png"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/reel"
	"github.com/greekplot/greekplot/internal/output/compare"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/testkit"
)

// renderFrames renders a figure f with some keys.
func renderFrames(t *testing.T, formats []run.Format, keys ...string) map[string][]byte {
	t.Helper()
	text := "base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}\nfigures:\n- name: f\n  " + strings.Join(keys, "\n  ")
	r, err := renderScenario(testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte(text)), run.Options{Formats: formats, NoReport: true})
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Warnings) > 0 {
		t.Error(r.Warnings)
	}
	return r.files
}

func framesOf(t *testing.T, page []byte) (frames []reel.Frame) {
	t.Helper()
	_, reader, err := reel.Open(page)
	if err != nil {
		t.Fatal(err)
	}
	for frame, err := reader.Read(); err == nil; frame, err = reader.Read() {
		frames = append(frames, frame)
	}
	return frames
}

const (
	spots    = "x: {param: spot, from: 50, to: 150}"
	fewSpots = "x: {param: spot, from: 50, to: 150, points: 21}"
	fewVols  = "y: {param: vol, from: 10%, to: 60%, points: 21}"
	toExpiry = "frames: {param: time, from: 1y, to: 0, points: 5}"
)

func TestOnlyTheDataMoves(t *testing.T) {
	for name, keys := range map[string][]string{
		"curves that meet at expiry": {spots, "series: {vol: [20%, 40%], type: [call, put]}", "measures: [value, gamma, theta]"},
		"a legend in a corner":       {spots, "series: {type: [call, put]}", "measures: [delta]", "style: {legend: top-left, width: 3.3in}"},
		"a remark in one frame":      {fewSpots, fewVols, "kind: heatmap", "measures: [{name: vega, label: A title that leaves no room for a remark}]", "style: {width: 3in}"},
		"contours":                   {fewSpots, fewVols, "kind: contour", "measures: [gamma]"},
		"a surface":                  {fewSpots, fewVols, "kind: surface", "measures: [gamma]"},
		"a table":                    {fewSpots, "kind: table"},
	} {
		frames := framesOf(t, renderFrames(t, []run.Format{"html"}, append(keys, toExpiry)...)["f.html"])
		if len(frames) != 5 {
			t.Fatalf("%s: %d frames", name, len(frames))
		}
		// The last frame has the least data, so all else in it must be in every other.
		var lasting []string
		for line := range strings.Lines(frames[4].Views[0].SVG) {
			if strings.HasPrefix(line, "<text") && !strings.Contains(line, "τ") && !strings.Contains(line, "Constant") && (name != "a table" || strings.Contains(line, "per ")) {
				lasting = append(lasting, line)
			}
		}
		for i, frame := range frames {
			picture := frame.Views[0].SVG
			if at := slices.IndexFunc(lasting, func(line string) bool { return !strings.Contains(picture, line) }); at >= 0 {
				t.Errorf("%s: frame %d has lost or moved %s", name, i, lasting[at])
			}
			if _, texts, _ := strings.Cut(picture, "</desc>"); strings.Count(texts, "τ") != 1 || len(lasting) < 4 {
				t.Errorf("%s: frame %d states its time %d times, among %d texts", name, i, strings.Count(texts, "τ"), len(lasting))
			}
		}
	}
}

func TestAPageHasTheNumbersOfTheCSVFile(t *testing.T) {
	files := renderFrames(t, []run.Format{"html", run.CSV}, "x: {param: spot, from: 150, to: 50, points: 30}", "series: {type: [call, put]}", "measures: [delta]", toExpiry)
	rows, err := csv.NewReader(bytes.NewReader(files["f.csv"])).ReadAll()
	if err != nil || len(rows) != 1+5*2*30 || strings.Join(rows[0], " ") != "spot time type delta" {
		t.Fatal(len(rows), rows[0], err)
	}
	frames := framesOf(t, files["f.html"])
	for i, row := range rows[1:] {
		panel, at := frames[i/60].Panels[0], 29-i%30
		for column, got := range map[int]float64{0: frames[0].Panels[0].X.Values[at], 1: 1 - float64(i/60)/4, 3: panel.Curves[i/30%2].Values[at]} {
			want, _ := strconv.ParseFloat(row[column], 64)
			testkit.Near(t, strings.Join(row, " "), got, want, 5e-6*math.Abs(want))
		}
	}
}

func TestAGIFStartsWithTheStillAndLoops(t *testing.T) {
	files := renderFrames(t, []run.Format{run.GIF, run.PNG}, spots, fewVols, "kind: heatmap", "measures: [vanna]", "frames: {param: time, values: [1y, 1m, 1w], fps: 4, pause: 1}")
	film, err := gif.DecodeAll(bytes.NewReader(files["f.gif"]))
	if err != nil || film.LoopCount != 0 || !slices.Equal(film.Delay, []int{25, 25, 125}) || film.Image[1].Rect == film.Image[0].Rect {
		t.Fatalf("%v, delays %v, loops %d", err, film.Delay, film.LoopCount)
	}
	first, encoded := image.NewRGBA(film.Image[0].Rect), bytes.Buffer{}
	draw.Draw(first, first.Rect, film.Image[0], image.Point{}, draw.Src)
	if err := png.Encode(&encoded, first); err != nil {
		t.Fatal(err)
	}
	if _, count, err := compare.Difference(files["f.png"], encoded.Bytes()); count > 0 || err != nil {
		t.Errorf("%d pixels differ from the PNG's: %v", count, err)
	}
	still, err := gif.DecodeAll(bytes.NewReader(renderFrames(t, []run.Format{run.GIF}, fewSpots, "measures: [delta]")["f.gif"]))
	if err != nil || len(still.Image) != 1 || still.LoopCount != -1 {
		t.Errorf("a figure without frames: %v, %+v", err, still.Delay)
	}
}

func TestFortyFramesOfSixPanelsAreUnderAMegabyte(t *testing.T) {
	files := renderFrames(t, []run.Format{run.GIF, "html"}, spots, "series: {type: [call, put]}", "frames: {param: time, from: 1y, to: 0, points: 40}")
	for _, name := range []string{"f.gif", "f.html"} {
		if size := len(files[name]); size == 0 || size >= 1e6 {
			t.Errorf("%s has %d bytes", name, size)
		}
	}
}

func TestFramesAreChecked(t *testing.T) {
	for _, kind := range [][]string{{"kind: line"}, {"kind: heatmap", fewVols}} {
		render := func(frames string) map[string][]byte {
			return renderFrames(t, []run.Format{run.GIF, "html"}, append(kind, fewSpots, "measures: [delta]", "style: {width: 3in}", "subtitle: Fixed", "alt: Fixed", frames)...)
		}
		const frames = "frames: {param: time, values: [1y, 6m, 1m]}\n  base: {rate: 0.05}"
		original := render(frames)
		for change, alike := range map[[2]string]bool{
			{"0.05", "0.05000000000001"}: true, {"0.05", "0.08"}: false, {"6m", "0.5y"}: false, {", 1m]", "]"}: false, {"]", "], fps: 3"}: false,
		} {
			changed := render(strings.Replace(frames, change[0], change[1], 1))
			for _, name := range []string{"f.gif", "f.html"} {
				if compare.Alike(name, original[name], changed[name]) != alike || compare.Alike(name, original[name], changed[name][:len(changed[name])/2]) {
					t.Errorf("%s, %s with %v: alike is not %v, or half of it is", kind[0], name, change, alike)
				}
			}
		}
	}
}
