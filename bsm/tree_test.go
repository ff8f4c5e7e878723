package bsm

import (
	"math"
	"slices"
	"testing"
)

func TestTheTextbookTree(t *testing.T) {
	o := Option{Type: Put, Exercise: American, Spot: 50, Strike: 50, Time: 5.0 / 12, Vol: 0.4, Rate: 0.1, Steps: 5}
	tree, err := o.Tree()
	if err != nil {
		t.Fatal(err)
	}
	g, fine := o.Greeks(), o
	fine.Steps = 50
	withDividend := o.with(Spot, 52)
	withDividend.Dividends = []Dividend{{3.5 / 12, 2.06}}
	for name, c := range map[string][3]float64{
		"value": {g.Value, 4.49, 2}, "delta": {g.Delta, -0.41, 2}, "gamma": {g.Gamma, 0.03, 2}, "theta": {g.Theta, -4.3, 1},
		"up": {tree.Up, 1.1224, 4}, "probability": {tree.Probability, 0.5073, 4}, "root": {tree.Nodes[0][0].Value, 4.49, 2},
		"a node's spot": {tree.Nodes[4][1].Spot, 39.69, 2}, "its value": {tree.Nodes[4][1].Value, 10.31, 2},
		"50 steps": {fine.Value(), 4.272, 3}, "its vega": {fine.Greeks().Vega / 100, 0.123, 3}, "its rho": {fine.Greeks().Rho / 100, -0.072, 3},
		"with a dividend": {withDividend.Value(), 4.44, 2},
	} {
		if !within(c[0], c[1], 0, 0.5*math.Pow10(-int(c[2]))) {
			t.Errorf("%s = %v, want %v", name, c[0], c[1])
		}
	}
	var exercised [][2]int
	for step, row := range tree.Nodes {
		for ups, node := range row {
			if node.Exercised {
				exercised = append(exercised, [2]int{step, ups})
			}
		}
	}
	if want := [][2]int{{3, 0}, {4, 0}, {4, 1}}; !slices.Equal(exercised, want) {
		t.Errorf("it is exercised at %v, want %v", exercised, want)
	}
}

func TestTreesConvergeWithTheirGreeks(t *testing.T) {
	dividends := []Dividend{{0.3, 2}, {0.8, 2}}
	for _, o := range []Option{
		{Yield: 0.02}, {Type: Put, Asset: Future}, {Dividends: dividends}, {Payoff: Digital},
		{Type: Put, Exercise: American}, {Exercise: American, Yield: 0.08}, {Exercise: American, Dividends: dividends}, {Type: Put, Exercise: American, Dividends: dividends},
	} {
		o.Spot, o.Strike, o.Time, o.Vol, o.Rate = 100, 100, 1, 0.3, 0.05
		exact := o.Greeks().list()
		o.Steps = 1000
		for i, got := range o.Greeks().list() {
			if !within(got, exact[i], 0.02, 1e-4) {
				t.Errorf("%s: %s = %v, want near %v", o.describe(), greekNames[i], got, exact[i])
			}
		}
	}
}

func TestOneStepHasNoGamma(t *testing.T) {
	g := Option{Spot: 100, Strike: 100, Time: 1, Vol: math.Ln2, Steps: 1}.Greeks()
	if !within(g.Value, 100.0/3, 1e-14, 0) || !within(g.Delta, 2.0/3, 1e-14, 0) || !math.IsNaN(g.Gamma) || !math.IsNaN(g.Theta) {
		t.Errorf("the Greeks are %+v", g)
	}
}
