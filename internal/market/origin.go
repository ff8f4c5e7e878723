package market

import "github.com/greekplot/greekplot/internal/input/diag"

// Source is the sort of input that a number came from.
type Source uint8

const (
	Unstated Source = iota // nothing gives it, so it has its default
	FromMarketFile
	FromExport
	FromHistory
	FromSetting
	FromCurve
	FromDividends
	FromForwards
	FromChain
)

// Origin says where a number came from.
type Origin struct {
	Source Source
	Detail string // within an export, such as "quote row"
	Pos    diag.Pos
}

// Origins are those of a quote's numbers.
type Origins struct{ Spot, Rate, Yield, FX Origin }
