package sweep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/sweep"
)

func Example() {
	call := bsm.Option{Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}
	grid, err := sweep.Plan{
		X:        sweep.Linear(sweep.Spot, 80, 120, 3),
		Series:   []sweep.Series{{Subject: sweep.Option{Base: call}}},
		Measures: []sweep.Measure{{Name: "delta"}, {Name: "cash_delta", Expr: "delta * spot"}},
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n%.2f\n", grid.Values(0, 0), grid.Values(0, 1))
	// Output:
	// [0.3346 0.6243 0.8224]
	// [26.77 62.43 98.68]
}
