package render_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"io"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/render"
	"github.com/greekplot/greekplot/sweep"
)

func Example() {
	call := bsm.Option{Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}
	put := call
	put.Type = bsm.Put
	grid, err := sweep.Plan{
		X:        sweep.Linear(sweep.Spot, 0, 200, 201),
		Series:   []sweep.Series{{Label: "Call", Subject: sweep.Option{Base: call}}, {Label: "Put", Subject: sweep.Option{Base: put}}},
		Measures: []sweep.Measure{{Name: "value"}, {Name: "delta"}},
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	figure, err := render.New(grid, render.Options{Title: "A call and a put", XLabel: "Stock price, $S$", Width: 576, Height: 288, DPI: 100})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := figure.WritePNG(&file); err != nil {
		log.Fatal(err)
	}
	size, _ := png.DecodeConfig(&file)
	fmt.Println(size.Width, "×", size.Height)
	// Output: 800 × 400
}

func TestHeatMapInEachFormat(t *testing.T) {
	plan := sweep.Plan{
		X: sweep.Linear(sweep.Spot, 70, 130, 40), Y: sweep.Linear(sweep.Time, 0, 1, 40),
		Series: []sweep.Series{{Subject: sweep.Option{Base: bsm.Option{Strike: 100, Vol: 0.3}}}}, Measures: []sweep.Measure{{Name: "gamma"}},
	}
	grid, err := plan.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	figure, err := render.New(grid, render.Options{Theme: "dark", Units: map[string]string{"gamma": "per unit"}})
	if err != nil {
		t.Fatal(err)
	}
	for want, write := range map[string]func(io.Writer) error{"per unit</text>": figure.WriteSVG, "/Subtype /Image": figure.WritePDF, "pHYs": figure.WritePNG} {
		var file strings.Builder
		if err := write(&file); err != nil || !strings.Contains(file.String(), want) {
			t.Errorf("a file lacks %q; error %v", want, err)
		}
	}
	outgrown := *grid
	outgrown.Plan.X = sweep.Linear(sweep.Spot, 70, 130, 41)
	for i, handBuilt := range []*sweep.Grid{nil, {}, {Plan: plan}, &outgrown} {
		if _, err := render.New(handBuilt, render.Options{}); err == nil {
			t.Errorf("hand-built grid %d is accepted", i)
		}
	}
	for _, bad := range []render.Options{{Theme: "neon"}, {Width: -5}, {DPI: 1e6}, {DPI: math.NaN()}} {
		if _, err := render.New(grid, bad); err == nil {
			t.Errorf("%+v is accepted", bad)
		}
	}
}
