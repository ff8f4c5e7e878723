package sweep

import (
	"strconv"

	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/ruler"
)

// Param is something that an axis or a series varies.
type Param uint8

// The parameters of an option, of a passing day, and of a whole book.
const (
	Spot      = Param(param.Spot)
	Strike    = Param(param.Strike)
	Time      = Param(param.Time) // years to expiry
	Vol       = Param(param.Vol)
	Rate      = Param(param.Rate)
	Yield     = Param(param.Yield)
	Price     = Param(param.Price)     // the quote that implied_vol starts from
	Elapsed   = Param(param.Elapsed)   // years of calendar time that have passed
	SpotShift = Param(param.SpotShift) // relative change in every spot of a book
	VolShift  = Param(param.VolShift)  // added to every vol of a book
	Barrier   = Param(param.Barrier)
	Rebate    = Param(param.Rebate)
	Steps     = Param(param.Steps) // of a tree, rounded to a whole number; 0 for the exact value
)

// String returns the parameter's name in scenario files and expressions.
func (p Param) String() string {
	if param.ID(p) >= param.Count {
		return "Param(" + strconv.Itoa(int(p)) + ")"
	}
	return param.ID(p).Def().Name
}

// Setting gives a parameter a value.
type Setting struct {
	Param Param
	Value float64
}

// Axis is the values that one parameter takes.
type Axis struct {
	Param  Param
	Values []float64
	Log    bool // drawn on a logarithmic scale
}

// Linear returns an axis of evenly spaced points that hits both ends exactly.
func Linear(param Param, from, to float64, points int) Axis {
	return Axis{Param: param, Values: ruler.Even(from, to, points).All()}
}

// Logarithmic returns an axis of points in a constant ratio that hits both
// ends exactly. They must be positive.
func Logarithmic(param Param, from, to float64, points int) Axis {
	return Axis{Param: param, Values: ruler.Geometric(from, to, points).All(), Log: true}
}
