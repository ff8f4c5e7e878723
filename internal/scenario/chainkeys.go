package scenario

import (
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

type chainKeys struct {
	files             yamldoc.At[[]yamldoc.At[string]]
	asOf              yamldoc.At[quantity.Date]
	underlying, sheet yamldoc.At[string]
	dateOrder         yamldoc.At[quantity.DateOrder]
	decimal           yamldoc.At[quantity.Decimal]
	skipBadRows       yamldoc.At[bool]
}

func chainFilesRule() yamldoc.Rule[[]yamldoc.At[string]] {
	return yamldoc.NonEmpty(yamldoc.Located(yamldoc.Text()))
}

func isoDateRule() yamldoc.Rule[quantity.Date] {
	return yamldoc.Then(yamldoc.Text(), func(text string) (quantity.Date, error) { return quantity.ParseDate(text, quantity.UnknownOrder) })
}

func (k *chainKeys) Fields() []yamldoc.Field {
	orders := []quantity.DateOrder{quantity.DayFirst, quantity.MonthFirst}
	return []yamldoc.Field{
		yamldoc.Key("file", &k.files, chainFilesRule(), "The chain's file, or a list of its parts.").Required("chain.csv"),
		yamldoc.Key("as_of", &k.asOf, isoDateRule(), "The day of its quotes, if it does not say."),
		yamldoc.Key("underlying", &k.underlying, yamldoc.Text(), "Whose options to take, if it has several."),
		yamldoc.Key("sheet", &k.sheet, yamldoc.Text(), "The sheet to read, in a workbook with several."),
		yamldoc.Key("date_order", &k.dateOrder, yamldoc.OneOf("date order", orders, quantity.DateOrder.String), "How to read 03/04/2027."),
		yamldoc.Key("decimal", &k.decimal, decimalRule(), "How to read 1,200."),
		yamldoc.Key("skip_bad_rows", &k.skipBadRows, yamldoc.Flag(), "Leave out rows that cannot be read, with a warning."),
	}
}

// chainRule reads files, or the keys of which they are short for the first.
func chainRule() yamldoc.Rule[*chainKeys] {
	short := yamldoc.Then(yamldoc.Located(chainFilesRule()), func(files yamldoc.At[[]yamldoc.At[string]]) (*chainKeys, error) {
		return &chainKeys{files: files}, nil
	})
	rule := yamldoc.ShortOrLong(short, yamldoc.Object[chainKeys]())
	either := rule.Read
	rule.Read = func(r *yamldoc.Reader, n *yamldoc.Node) (*chainKeys, bool) {
		if n.Kind == yamldoc.Sequence {
			return short.Read(r, n)
		}
		return either(r, n)
	}
	return rule
}
