package archive

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A column writes one field of a row, and reads it back exactly.
type column[Row any] struct {
	name  string
	write func(*Row) string
	read  func(*Row, string) error
}

// positionRow has names in place of a snapshot's indexes.
type positionRow struct {
	holdings.Position
	underlying, book string
	barrier          holdings.BarrierTerms
}

// The words are the format's own, so that no renaming elsewhere can change it.
var positionColumns = []column[positionRow]{
	text("id", func(r *positionRow) *string { return &r.ID }),
	text("book", func(r *positionRow) *string { return &r.book }),
	text("underlying", func(r *positionRow) *string { return &r.underlying }),
	word("type", func(r *positionRow) *holdings.SecurityType { return &r.Type },
		[]string{holdings.Call: "call", holdings.Put: "put", holdings.Stock: "stock", holdings.Future: "future"}),
	number("strike", func(r *positionRow) *float64 { return &r.Strike }),
	date("expiry", func(r *positionRow) *quantity.Date { return &r.Expiry }),
	number("quantity", func(r *positionRow) *float64 { return &r.Quantity }),
	number("multiplier", func(r *positionRow) *float64 { return &r.Multiplier }),
	optional("price", func(r *positionRow) (*float64, *bool) { return &r.Price, &r.HasPrice }),
	optional("vol", func(r *positionRow) (*float64, *bool) { return &r.Vol, &r.HasVol }),
	word("exercise", func(r *positionRow) *bsm.Exercise { return &r.Exercise }, []string{bsm.European: "european", bsm.American: "american"}),
	word("payoff", func(r *positionRow) *bsm.Payoff { return &r.Payoff }, []string{bsm.Vanilla: "vanilla", bsm.Digital: "digital", bsm.AssetDigital: "asset_digital"}),
	word("settlement", func(r *positionRow) *holdings.Settlement { return &r.Settlement }, []string{holdings.CashSettled: "cash", holdings.PhysicallySettled: "physical"}),
}

// barrierColumns follow those in a book that has a barrier option.
var barrierColumns = []column[positionRow]{
	word("knock", func(r *positionRow) *bsm.Knock { return &r.barrier.Knock },
		[]string{bsm.DownAndOut: "down-and-out", bsm.DownAndIn: "down-and-in", bsm.UpAndOut: "up-and-out", bsm.UpAndIn: "up-and-in"}),
	number("barrier", func(r *positionRow) *float64 { return &r.barrier.Level }),
	number("rebate", func(r *positionRow) *float64 { return &r.barrier.Rebate }),
}

type quoteRow struct {
	market.Quote
	atmVol    float64
	hasATMVol bool
}

var quoteColumns = []column[quoteRow]{
	text("underlying", func(r *quoteRow) *string { return &r.Underlying }),
	number("spot", func(r *quoteRow) *float64 { return &r.Spot }),
	number("rate", func(r *quoteRow) *float64 { return &r.Rate }),
	number("yield", func(r *quoteRow) *float64 { return &r.Yield }),
	optional("vol", func(r *quoteRow) (*float64, *bool) { return &r.Vol, &r.HasVol }),
	word("asset", func(r *quoteRow) *bsm.Asset { return &r.Asset }, []string{bsm.Stock: "stock", bsm.Currency: "currency", bsm.Future: "future"}),
	word("model", func(r *quoteRow) *bsm.Model { return &r.Model }, []string{bsm.Lognormal: "bsm", bsm.Bachelier: "bachelier"}),
	text("currency", func(r *quoteRow) *string { return &r.Currency }),
	number("fx", func(r *quoteRow) *float64 { return &r.FX }),
	number("multiplier", func(r *quoteRow) *float64 { return &r.Multiplier }),
	text("proxy", func(r *quoteRow) *string { return &r.Proxy }),
	date("date", func(r *quoteRow) *quantity.Date { return &r.Date }),
	optional("atm_vol", func(r *quoteRow) (*float64, *bool) { return &r.atmVol, &r.hasATMVol }),
	optional("beta", func(r *quoteRow) (*float64, *bool) { return &r.Beta, &r.HasBeta }),
}

// text gains an apostrophe where a spreadsheet would take it for a formula, or where it starts with one.
func text[Row any](name string, field func(*Row) *string) column[Row] {
	return column[Row]{name, func(r *Row) string {
		if value := *field(r); strings.IndexAny(value, "=+-@\t\r'") == 0 {
			return "'" + value
		}
		return *field(r)
	}, func(r *Row, cell string) error {
		*field(r) = strings.Clone(strings.TrimPrefix(cell, "'"))
		return nil
	}}
}

func number[Row any](name string, field func(*Row) *float64) column[Row] {
	return column[Row]{name, func(r *Row) string { return quantity.Format(*field(r)) }, func(r *Row, cell string) (err error) {
		*field(r), err = parseNumber(cell)
		return err
	}}
}

func parseNumber(cell string) (float64, error) {
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || math.IsNaN(x-x) {
		return 0, errors.New("is not a number")
	}
	return x, nil
}

func optional[Row any](name string, field func(*Row) (*float64, *bool)) column[Row] {
	return column[Row]{name, func(r *Row) string {
		if value, has := field(r); *has {
			return quantity.Format(*value)
		}
		return ""
	}, func(r *Row, cell string) (err error) {
		value, has := field(r)
		if *has = cell != ""; *has {
			*value, err = parseNumber(cell)
		}
		return err
	}}
}

func date[Row any](name string, field func(*Row) *quantity.Date) column[Row] {
	return column[Row]{name, func(r *Row) string {
		if *field(r) == 0 {
			return ""
		}
		return field(r).String()
	}, func(r *Row, cell string) (err error) {
		if cell != "" {
			*field(r), err = parseDate(cell)
		}
		return err
	}}
}

func parseDate(text string) (quantity.Date, error) {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return 0, errors.New("is not a date")
	}
	return quantity.DateOf(day.Date()), nil
}

func word[Row any, Kind ~uint8 | ~int](name string, field func(*Row) *Kind, words []string) column[Row] {
	return column[Row]{name, func(r *Row) string { return words[*field(r)] }, func(r *Row, cell string) error {
		for kind, word := range words {
			if word == cell {
				*field(r) = Kind(kind)
				return nil
			}
		}
		return fmt.Errorf("is not one of %q", words)
	}}
}
