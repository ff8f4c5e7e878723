package scenario

import (
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/risk/book"
)

type splitKeys struct {
	underlying, date yamldoc.At[string]
	ratio            yamldoc.At[float64]
}

func (k *splitKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("underlying", &k.underlying, yamldoc.Text(), "The ticker that split.").Required("ACME"),
		yamldoc.Key("date", &k.date, yamldoc.Text(), "The first day on which the new shares traded.").Required("2026-12-18"),
		yamldoc.Key("ratio", &k.ratio, yamldoc.Number(quantity.Number), "New shares for each old one: 2, or 0.1 for a reverse split.").Required("2"),
	}
}

func (l *loader) splits(list []yamldoc.At[*splitKeys], order quantity.DateOrder) (splits []book.StockSplit) {
	for _, written := range list {
		k := written.Value
		date, err := quantity.ParseDate(k.date.Value, order)
		if err != nil && k.date.OK {
			l.Problems.Add(k.date.Pos, "%v", err)
		}
		splits = append(splits, book.StockSplit{Underlying: k.underlying.Value, Date: date, Ratio: k.ratio.Value, Pos: written.Pos})
	}
	return splits
}
