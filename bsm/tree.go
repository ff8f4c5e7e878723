package bsm

import (
	"math"
)

// A Tree is a Cox-Ross-Rubinstein lattice with an option's value at each node.
type Tree struct {
	Up          float64  // the factor of a move up; that of a move down is 1/Up
	Probability float64  // risk-neutral, of a move up
	Nodes       [][]Node // by step from 0, then by the number of moves up
}

// A Node is one price at one date of a [Tree].
type Node struct {
	Spot, Value float64 // the spot includes the dividends still to come
	Exercised   bool    // before expiry, because that is worth more than waiting
}

// Tree returns the lattice that values an option with Steps, whose size grows
// as their square. An error is an [*InputError].
func (o Option) Tree() (Tree, error) {
	v := o.valuation()
	switch err := v.fault(); {
	case err != nil:
		return Tree{}, err
	case o.Steps == 0:
		return Tree{}, refuse("steps", "a tree needs a number of steps; write steps: 5")
	case o.Time == 0:
		return Tree{}, refuse("time", "there is no tree at expiry; write a time above 0")
	}
	return v.lattice(o.Spot, o.Steps), nil
}

const (
	maxSteps     = 10_000
	maxTreeReach = 600 // in log price, from the root to the outermost node
)

func (v *valuation) onTree() bool { return v.Steps != 0 && v.Time > 0 }

func (v *valuation) treeFault() *InputError {
	steps := float64(v.Steps)
	switch least := math.Abs(v.carry()) * math.Sqrt(v.Time/steps); {
	case v.Steps < 0 || v.Steps > maxSteps:
		return refuse("steps", "a tree cannot have %d steps; write 1 to 10,000, or steps: none for the exact value", v.Steps)
	case v.Model != Lognormal:
		return refuse("steps", "a Cox–Ross–Rubinstein tree is lognormal; write model: bsm or steps: none")
	case v.Vol < least:
		return refuse("steps", "with steps: %d the carry outruns a vol of %g, so a move up has no probability between 0 and 1; write more steps, or a vol above %.3g", v.Steps, v.Vol, least)
	case v.Vol*math.Sqrt(v.Time*steps) > maxTreeReach:
		return refuse("steps", "%d steps at a vol of %g take prices beyond the range of numbers; write fewer", v.Steps, v.Vol)
	}
	return nil
}

// lattice rolls the payoff back, and keeps the nodes up to a step. The tree is
// of the spot net of dividends, and exercise gets the whole spot.
func (v *valuation) lattice(spot float64, kept int) Tree {
	n, sign := v.Steps, v.Type.sign()
	period := v.Time / float64(n)
	move := v.Vol * math.Sqrt(period)
	t := Tree{Up: math.Exp(move), Probability: 0.5, Nodes: make([][]Node, min(kept, n)+1)}
	if move != 0 {
		t.Probability = (math.Expm1(v.carry()*period) - math.Expm1(-move)) / (2 * math.Sinh(move))
	}
	up, down := v.discountFactor(period)*t.Probability, v.discountFactor(period)*(1-t.Probability)

	income, _ := v.escrow()
	prices := make([]float64, 2*n+1) // by height
	for i := range prices {
		prices[i] = (spot - income) * math.Exp(float64(i-n)*move)
	}
	values := make([]float64, n+1)
	for step := n; step >= 0; step-- {
		row, at := values[:step+1], prices[n-step:]
		if step == n {
			for j := range row {
				row[j] = v.payoffAt(at[2*j])
			}
		} else {
			for j, above := range values[1 : step+2] {
				row[j] = down*row[j] + up*above
			}
		}
		cum, ex := v.stillToCome(float64(step) * period)
		strike := v.Strike - ex // a put is exercised just after a dividend, and a call just before
		if v.Type == Call {
			strike = v.Strike - cum
		}
		if step <= kept {
			t.Nodes[step] = make([]Node, len(row))
			for j, held := range row {
				const rounding = 1e-13
				proceeds := sign * (at[2*j] - strike)
				node := Node{Spot: at[2*j] + cum, Value: held}
				if v.Exercise == American && proceeds > held {
					node.Value, node.Exercised = proceeds, step < n && proceeds-held > rounding*max(at[2*j], v.Strike)
				}
				t.Nodes[step][j] = node
			}
		}
		if v.Exercise == American {
			for j, held := range row {
				if proceeds := sign * (at[2*j] - strike); proceeds > held {
					row[j] = proceeds
				}
			}
		}
	}
	return t
}

// stillToCome returns what the dividends up to expiry are worth at a time, with
// and without one that goes ex just then.
func (v *valuation) stillToCome(time float64) (cum, ex float64) {
	rounding := 1e-12 * v.Time
	for _, d := range v.Dividends {
		if wait := d.Time - time; v.spans(d) && wait >= -rounding {
			worth := d.Amount * v.discountFactor(wait)
			if cum += worth; wait > rounding {
				ex += worth
			}
		}
	}
	return cum, ex
}

func (v *valuation) treeValue(spot float64) float64 { return v.lattice(spot, 0).Nodes[0][0].Value + 0 }

// treeGreeks reads delta, gamma and theta off the first two steps, as the
// textbooks do: the tree's value is piecewise linear in the spot, so its own
// second derivative would say nothing. Vega and rho are the slopes of that value.
func (v *valuation) treeGreeks(spot float64) Greeks {
	slope := func(pair []Node) float64 { return (pair[1].Value - pair[0].Value) / (pair[1].Spot - pair[0].Spot) }
	nodes, g := v.lattice(spot, 2).Nodes, undefinedGreeks()
	g.Value, g.Delta = nodes[0][0].Value, slope(nodes[1])
	if v.Steps > 1 {
		later := nodes[2]
		income, _ := v.escrow()
		g.Gamma = (slope(later[1:]) - slope(later)) / ((later[2].Spot - later[0].Spot) / 2)
		g.Theta = (later[1].Value-g.Value)/(2*v.Time/float64(v.Steps)) - v.Rate*income*g.Delta
	}
	moved := *v
	difference := func(x *float64, step float64) float64 {
		defer func(was float64) { *x = was }(*x)
		*x += step
		above := moved.treeValue(spot)
		*x -= 2 * step
		return (above - moved.treeValue(spot)) / (2 * step)
	}
	g.Vega = difference(&moved.Vol, 1e-5*v.Vol)
	if v.Vol > 0 {
		g.Rho = difference(&moved.Rate, 1e-6/max(1, v.Time))
	}
	return g.tidy()
}
