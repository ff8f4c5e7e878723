package bsm_test

import (
	"fmt"

	"github.com/greekplot/greekplot/bsm"
)

func ExampleOption_Greeks() {
	index := bsm.Option{Spot: 1200, Strike: 1250, Time: 0.5, Vol: 0.2, Rate: 0.05, Yield: 0.02}
	g := index.Greeks()
	fmt.Printf("value %.2f, delta %.2f, theta %.2f a day, vega %.2f a point\n", g.Value, g.Delta, g.Theta/365, g.Vega/100)
	// Output: value 53.44, delta 0.45, theta -0.22 a day, vega 3.33 a point
}

// On an edge a result is its limit.
func ExampleOption_Greeks_atExpiry() {
	fmt.Printf("%+v\n", bsm.Option{Spot: 100, Strike: 100, Vol: 0.3}.Greeks())
	// Output: {Value:0 Delta:0.5 Gamma:+Inf Theta:-Inf Vega:0 Rho:0}
}

func ExampleDerivatives_Partial() {
	d := bsm.Option{Spot: 55, Strike: 50, Time: 1, Vol: 0.15, Rate: 0.0025}.Derivatives()
	fmt.Printf("vanna %.4f, vomma %.4f\n", d.Partial(bsm.Spot, bsm.Vol), d.Partial(bsm.Vol, bsm.Vol))
	// Output: vanna -1.1783, vomma 47.1187
}

func ExampleOption_Value_american() {
	put := bsm.Option{Type: bsm.Put, Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}
	european := put.Value()
	put.Exercise = bsm.American
	fmt.Printf("European %.4f, American %.4f\n", european, put.Value())
	// Output: European 9.3542, American 9.8701
}

func ExampleOption_Value_custom() {
	capped := bsm.Option{Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}
	long, short := capped, capped
	short.Strike = 120
	capped.Custom = func(final, strike float64) float64 { return min(max(final-strike, 0), 20) }
	fmt.Printf("capped call %.4f, call spread %.4f\n", capped.Value(), long.Value()-short.Value())
	// Output: capped call 7.3273, call spread 7.3273
}

func ExampleOption_ImpliedVol() {
	call := bsm.Option{Spot: 1200, Strike: 1250, Time: 0.5, Rate: 0.05, Yield: 0.02}
	vol, err := call.ImpliedVol(53.44)
	fmt.Printf("%.4f %v\n", vol, err)
	_, err = call.ImpliedVol(1300)
	fmt.Println(err)
	// Output:
	// 0.2000 <nil>
	// price 1300 is not below the no-arbitrage upper bound of 1188.06, so no vol gives it; write a lower price, or check the spot and strike
}

func ExampleOption_ValuesAt() {
	ladder := bsm.NewLadder([]float64{0, 100, 200})
	values := make([]float64, 3)
	bsm.Option{Type: bsm.Put, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}.ValuesAt(ladder, values)
	fmt.Printf("%.2f\n", values)
	// Output: [95.12 9.35 0.09]
}

func ExampleOption_Validate() {
	oil := bsm.Option{Asset: bsm.Future, Spot: -37.63, Strike: 10, Time: 0.1, Vol: 60}
	fmt.Println(oil.Validate())
	oil.Model = bsm.Bachelier
	fmt.Println(oil.Validate())
	// Output:
	// spot -37.63 is negative, which a lognormal price cannot be; write 0 or more, or model: bachelier
	// <nil>
}
