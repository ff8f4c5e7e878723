// Package measure defines each measure once. The parser, labels, units, the
// measures command, the schema and the manual all read this table.
package measure

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/closedform"
	"github.com/greekplot/greekplot/internal/option/param"
)

// Def defines one measure. It is either a derivative of the value, of order 0
// to 3, or has a function Of.
type Def struct {
	Name       string
	Aliases    []string
	Title      string // with mathematics between $ signs, as are Symbol and Definition
	Symbol     string
	Definition string

	By       []bsm.Param // the parameters differentiated by
	Calendar int         // how many of the times in By are calendar time
	LessCost bool        // the price paid comes off

	Of         func(*param.Point) float64
	closed     closedform.Measure // Of as a closed form, if it has one
	Elasticity bool               // of the one parameter in By

	Percent  bool // shown as a percentage
	unit     string
	singular bool // it can grow without bound, though it is no derivative
	spotless bool // it needs no spot
	additive bool // a measure with Of that adds across the legs of a strategy
}

const (
	spot, strike, time = bsm.Spot, bsm.Strike, bsm.Time
	vol, rate, yield   = bsm.Vol, bsm.Rate, bsm.Yield

	priceUnits = "price units"
)

// The names of measures that other packages treat specially.
const (
	Value      = "value"
	PnL        = "pnl"
	ImpliedVol = "implied_vol"
	Boundary   = "exercise_boundary"
)

// greek names a derivative. The usual names use calendar time.
func greek(name, title, symbol string, by ...bsm.Param) Def {
	d := Def{Name: name, Title: title, Symbol: symbol, By: by}
	for _, p := range by {
		if p == time {
			d.Calendar++
		}
	}
	d.Definition = d.leibniz()
	return d
}

func elasticity(p bsm.Param, symbol string) Def {
	x := symbolOf(p)
	return Def{
		Name: "elasticity_" + p.String(), Title: "Elasticity to " + nounOf(p), Symbol: symbol,
		Definition: "$(∂V/∂" + x + ")·" + x + "/V$", By: []bsm.Param{p}, Elasticity: true, singular: true,
		unit:   "% of value per 1% change",
		Of:     func(at *param.Point) float64 { return at.Option.Elasticity(p) },
		closed: func(o *closedform.Option) closedform.Expr { return o.Elasticity(p) },
	}
}

func (d Def) alias(names ...string) Def {
	d.Aliases = names
	return d
}

func ofOption(method func(bsm.Option) float64) func(*param.Point) float64 {
	return func(at *param.Point) float64 { return method(at.Option) }
}

var optionTable = []Def{
	{Name: Value, Title: "Value", Symbol: "$V$", Definition: "present value", unit: priceUnits},
	{Name: PnL, Title: "Profit and loss", Definition: "value less the value at base, or less the premiums", LessCost: true, unit: priceUnits},

	greek("delta", "Delta", "$Δ$", spot),
	greek("theta", "Theta", "$Θ$", time),
	greek("vega", "Vega", "$ν$", vol),
	greek("rho", "Rho", "$ρ$", rate),
	greek("dividend_rho", "Dividend rho", "$ε$", yield).alias("epsilon"),
	greek("dual_delta", "Dual delta", "", strike),

	greek("gamma", "Gamma", "$Γ$", spot, spot),
	greek("charm", "Charm", "", spot, time),
	greek("vanna", "Vanna", "", spot, vol),
	greek("veta", "Veta", "", vol, time),
	greek("vomma", "Vomma", "", vol, vol).alias("volga"),
	greek("vera", "Vera", "", vol, rate),
	greek("dual_gamma", "Dual gamma", "", strike, strike),

	greek("speed", "Speed", "", spot, spot, spot),
	greek("color", "Color", "", spot, spot, time),
	greek("zomma", "Zomma", "", spot, spot, vol),
	greek("ultima", "Ultima", "", vol, vol, vol),

	elasticity(spot, "$Ω$").alias("omega", "lambda"),
	elasticity(strike, ""), elasticity(time, ""), elasticity(vol, ""), elasticity(rate, ""), elasticity(yield, ""),

	{Name: "d1", Title: "$d_1$", Definition: `$\ln(F/K)/s + s/2$, with $s = σ\sqrt{τ}$`, unit: "standard deviations", singular: true, Of: ofOption(bsm.Option.D1), closed: (*closedform.Option).D1},
	{Name: "d2", Title: "$d_2$", Definition: "$d_1 - s$", unit: "standard deviations", singular: true, Of: ofOption(bsm.Option.D2), closed: (*closedform.Option).D2},
	{Name: "forward", Title: "Forward price", Symbol: "$F$", Definition: "forward price of the underlying at expiry", unit: priceUnits, Of: ofOption(bsm.Option.Forward), closed: (*closedform.Option).Forward},
	{Name: "payoff_now", Title: "Payoff", Definition: "the payoff at today's spot", unit: priceUnits, additive: true, Of: ofOption(bsm.Option.PayoffNow), closed: (*closedform.Option).PayoffNow},
	{Name: "time_value", Title: "Time value", Definition: "value less payoff_now", unit: priceUnits, additive: true,
		Of: func(at *param.Point) float64 { return at.Option.Value() - at.Option.PayoffNow() }, closed: (*closedform.Option).TimeValue},
	{Name: "prob_itm", Title: "Probability of ending in the money", Definition: "risk-neutral probability of ending in the money",
		unit: "risk-neutral probability", Of: ofOption(bsm.Option.ProbITM), closed: (*closedform.Option).ProbITM},
	{Name: "density", Title: "Risk-neutral density", Definition: "density of the final price, at the strike",
		unit: "probability per 1.00 of price", singular: true, Of: ofOption(bsm.Option.Density), closed: (*closedform.Option).Density},
	{Name: "borrowing", Title: "Borrowing", Symbol: "$SΔ - V$", Definition: "the replicating portfolio's loan", unit: priceUnits, additive: true,
		Of: func(at *param.Point) float64 {
			greeks := at.Option.Greeks()
			return at.Option.Spot*greeks.Delta - greeks.Value
		}, closed: (*closedform.Option).Borrowing},
	{Name: "pde_residual", Title: "PDE residual", Definition: "$Θ + bSΔ + ½a^2Γ - rV$, zero to rounding", unit: "per year", additive: true,
		Of: ofOption(bsm.Option.PDEResidual), closed: (*closedform.Option).PDEResidual},
	{Name: "atm_approx", Title: "At-the-money rule", Definition: `$D·F·σ\sqrt{τ}/\sqrt{2π}$`, unit: priceUnits, Of: ofOption(bsm.Option.ATMApprox), closed: (*closedform.Option).ATMApprox},
	{Name: ImpliedVol, Title: "Implied volatility", Symbol: "$σ$", Definition: "the vol at which the value is price", unit: "annualised", Percent: true, Of: (*param.Point).ImpliedVol},
	{Name: Boundary, Title: "Exercise boundary", Symbol: "$S^*$", Definition: "the spot at which an American option is first exercised at once", unit: priceUnits,
		singular: true, spotless: true, Of: (*param.Point).ExerciseBoundary},
}

// bookTable describes what a book offers; package book computes these. In the
// units, ¤ stands for the report currency.
var bookTable = []Def{
	{Name: PnL, Title: "Profit and loss", Definition: "change in the book's worth from today's market", unit: "¤"},
	{Name: "market_value", Aliases: []string{Value}, Title: "Market value", Definition: "$n·V$, with $n$ = quantity × multiplier × fx", unit: "¤"},
	{Name: "cash_delta", Title: "Cash delta", Definition: "$n·Δ·S$", unit: "¤"},
	{Name: "cash_gamma", Title: "Cash gamma", Definition: "$n·Γ·S^2/100$", unit: "¤ per 1% of spot", singular: true},
	{Name: "vega", Title: "Vega", Definition: "$n$ × vega", unit: "¤ per vol point"},
	{Name: "theta", Title: "Theta", Definition: "$n$ × theta", unit: "¤ per day", singular: true},
	{Name: "rho", Title: "Rho", Definition: "$n$ × rho", unit: "¤ per rate point"},
}

func symbolOf(p bsm.Param) string { return param.Of(p).Symbol }

func nounOf(p bsm.Param) string { return param.Of(p).ShortNoun }
