package holdings

import (
	"context"
	"math"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// Export is what a position file states beside its positions.
type Export struct {
	Path       string
	Date       Date // 0 when neither the file nor its name gives one
	DateSource DateSource
	// BaseCurrency is the one whose exchange rate is 1, or "" when the file does not tell.
	BaseCurrency   string
	Underlyings    []Underlying // held or quoted, in order of first mention
	Reconciliation Reconciliation
}

// DateSource is where an export gives its date, from the weakest to the strongest.
type DateSource uint8

const (
	NoDate DateSource = iota
	DateInFileName
	DateOfDownload // a title or footer says when the file was made, which may be after the close that it shows
	DateOfReport   // a column, an attribute or a statement's period
)

// Underlying is as much of a market row as a position file states.
type Underlying struct {
	Name       string // a plausible ticker; the index for a root such as SPXW
	Root       string // of a futures contract, as /ES is of /ESH7; else Name
	Spot       float64
	SpotSource SpotSource // NoSpot when Spot is not stated
	SpotPos    diag.Pos
	Currency   string  // "" when not stated
	FX         float64 // base currency for one unit of Currency; 0 when not stated
	IsFuture   bool
	HeldAt     diag.Pos // the first holding; its Line is 0 when the underlying is only quoted
}

// SpotSource is what an export's spot is taken from, from the weakest to the strongest.
type SpotSource uint8

const (
	NoSpot SpotSource = iota
	QuoteRow
	FuturePrice
	ShareMark
	UnderlyingPriceColumn
)

func (s SpotSource) String() string {
	return [...]string{"none", "quote row", "future's price", "share's mark", "underlying price"}[s]
}

// Reconciliation sets what was read from a file beside the file's own total. Its
// amounts are the file's, in Currency, and owe nothing to a model.
type Reconciliation struct {
	Currency   string // "" when the file names none
	HasValues  bool   // every position has a value or a mark, in a currency that can be converted
	Positions  float64
	Cash       float64
	PassedOver []PassedOver
	HasTotal   bool
	Total      float64 // of all the file's accounts
	TotalPos   diag.Pos
	// OutsideTotal is the part of the amounts above that no total covers, such as the
	// cash beside a total of positions, or an account that has no total.
	OutsideTotal float64
	Tolerance    float64 // what rounding can explain
}

// PassedOver is a holding that is not in the book.
type PassedOver struct {
	Name     string
	Reason   PassReason
	Value    float64 // when HasValue
	HasValue bool
	Pos      diag.Pos
}

// PassReason is why a holding is not in the book.
type PassReason uint8

const (
	BadRow PassReason = iota
	Ignored
	Expired
)

func (r PassReason) String() string { return [...]string{"bad row", "ignored", "expired"}[r] }

// PassedOverValue sums the stated values of the holdings that are not in the book.
func (r *Reconciliation) PassedOverValue() (sum float64) {
	for _, p := range r.PassedOver {
		sum += p.Value
	}
	return sum
}

// Difference is the part of the file's total that its rows do not explain.
func (r *Reconciliation) Difference() float64 {
	if !r.HasTotal {
		return 0
	}
	return r.Total - (r.Positions + r.Cash + r.PassedOverValue() - r.OutsideTotal)
}

// Unreconciled reports whether the rows miss the total by more than rounding.
func (r *Reconciliation) Unreconciled() bool { return math.Abs(r.Difference()) > r.Tolerance }

// Survey reads what position files state, before there is a date or a market to
// load them in. It leaves bad input for Load to report.
func Survey(ctx context.Context, paths []datafile.Path, options datafile.Options) ([]Export, error) {
	b := newBuilder(datafile.NewLoader(options), market.Empty(), 0)
	b.isSurvey = true
	for _, path := range paths {
		if err := b.readPositions(ctx, path); err != nil {
			return nil, err
		}
	}
	return b.snapshot.Exports, nil
}
