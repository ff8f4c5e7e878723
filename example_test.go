package greekplot_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/greekplot/greekplot"
)

// A gonum plotter joins a scenario's figure in its data coordinates.
func ExampleScenario_Figure() {
	s, err := greekplot.Load("scenarios/textbook.yaml", "base.vol=25%")
	if err != nil {
		log.Fatal(err)
	}
	figure, err := s.Figure(context.Background(), "vs-spot")
	if err != nil {
		log.Fatal(err)
	}
	quotes, err := plotter.NewScatter(plotter.XYs{{X: 90, Y: 6.9}, {X: 100, Y: 12.4}, {X: 110, Y: 19.2}})
	if err != nil {
		log.Fatal(err)
	}
	value := figure.Plots()[0]
	value.Add(quotes)
	if err := figure.WriteSVG(io.Discard); err != nil {
		log.Fatal(err)
	}
	// It goes onto any of gonum's canvases too.
	figure.Draw(draw.New(vgimg.New(figure.Size())))
	fmt.Println(len(figure.Plots()), "panels, from", value.X.Min, "to", value.X.Max)
	// Output: 6 panels, from 0 to 200
}

func ExampleScenario_Render() {
	dir, err := os.MkdirTemp("", "reports")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	s, err := greekplot.Load("scenarios/dividend-yield.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := s.Render(context.Background(), dir, greekplot.Options{Formats: []string{"pdf"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range result.Files {
		fmt.Println(filepath.Base(path))
	}
	// Output:
	// index.md
	// report.pdf
	// vs-spot.pdf
	// vs-time.pdf
	// vs-vol.pdf
}

func ExampleProblems() {
	_, err := greekplot.Load("scenarios/textbook.yaml", "figures.vs-spot.measures=[gama]")
	if problems, ok := errors.AsType[greekplot.Problems](err); ok {
		fmt.Println(problems[0].Message)
	}
	// Output: unknown measure "gama"; did you mean "gamma"?
}
