package terms

import (
	"strings"

	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Unit is what a time or a ratio is counted in. The zero value states none.
type Unit struct {
	Name      string
	Dimension quantity.Dimension
	Factor    float64 // how many make a year, or 1.00
}

// The units.
var (
	Days        = Unit{"days", quantity.Time, 365}
	Weeks       = Unit{"weeks", quantity.Time, 365.0 / 7}
	Months      = Unit{"months", quantity.Time, 12}
	Years       = Unit{"years", quantity.Time, 1}
	Percent     = Unit{"percent", quantity.Ratio, 100}
	BasisPoints = Unit{"bp", quantity.Ratio, 1e4}
	Decimal     = Unit{"decimal", quantity.Ratio, 1}

	Units = []Unit{Days, Weeks, Months, Years, Percent, BasisPoints, Decimal}
)

// unitOfTime returns the unit in a time that quantity has accepted.
func unitOfTime(text string) Unit {
	text = strings.ToLower(text)
	if i := strings.IndexAny(text, "dwmy"); i >= 0 {
		return Units[strings.IndexByte("dwmy", text[i])]
	}
	return Unit{}
}

// count words a number of years in a unit of time.
func (u Unit) count(years float64, digits int) string {
	text := words.Brief(years*u.Factor, digits)
	if text == "1" {
		return "1\u00a0" + strings.TrimSuffix(u.Name, "s")
	}
	return text + "\u00a0" + u.Name
}
