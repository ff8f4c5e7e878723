package sweep

import (
	"math"
	"strconv"

	"github.com/greekplot/greekplot/internal/option/param"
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
	// Digits below the precision of the ends are rounding: without them a
	// point that should be 0.3, or the strike, is exactly that.
	decimals := 14 - int(math.Floor(math.Log10(max(math.Abs(from), math.Abs(to)))))
	return spaced(param, from, to, points, func(share float64) float64 {
		value := from*(1-share) + to*share
		if decimals < 0 || decimals > 22 {
			return value
		}
		return math.Round(value*math.Pow10(decimals-1))/math.Pow10(decimals-1) + 0
	})
}

// Logarithmic returns an axis of points in a constant ratio that hits both
// ends exactly. They must be positive.
func Logarithmic(param Param, from, to float64, points int) Axis {
	axis := spaced(param, from, to, points, func(share float64) float64 {
		value := math.Exp(math.Log(from)*(1-share) + math.Log(to)*share)
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 13, 64), 64)
		return rounded
	})
	axis.Log = true
	return axis
}

func spaced(param Param, from, to float64, points int, at func(share float64) float64) Axis {
	values := make([]float64, max(points, 0))
	for i := range values {
		switch i {
		case 0:
			values[i] = from
		case points - 1:
			values[i] = to
		default:
			values[i] = min(max(at(float64(i)/float64(points-1)), min(from, to)), max(from, to))
		}
	}
	return Axis{Param: param, Values: values}
}
