package scenario

import (
	"cmp"
	"errors"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// dayKeys names one day's files.
type dayKeys struct {
	asOf, market                 yamldoc.At[string]
	curve, forwards              yamldoc.At[string]
	positions, dividends, chains yamldoc.At[[]yamldoc.At[string]]
}

func (k *dayKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("as_of", &k.asOf, yamldoc.Text(), "The day of the positions and the market (default the export's, else the one in its name)."),
		yamldoc.Key("positions", &k.positions, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Text())), "A CSV, TSV or XLSX file, or a list of them.").Required("positions.csv"),
		yamldoc.Key("market", &k.market, yamldoc.Text(), "A file with a row for each underlying, which comes before what the export states."),
		yamldoc.Key("curve", &k.curve, yamldoc.Text(), "Zero rates by tenor, or the US Treasury's par yields."),
		yamldoc.Key("dividends", &k.dividends, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Text())), "Cash dividends by ex-date: a table, or a list or folder of one download a ticker."),
		yamldoc.Key("forwards", &k.forwards, yamldoc.Text(), "Forwards by underlying and expiry, such as futures months."),
		yamldoc.Key("chains", &k.chains, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Text())), "Option chains, for the vols of positions with no vol or mark."),
	}
}

type bookKeys struct {
	today               dayKeys
	previous            yamldoc.At[*dayKeys]
	currency, sheet     yamldoc.At[string]
	history, volHistory yamldoc.At[[]yamldoc.At[string]]
	exercise            yamldoc.At[int]
	hoursLeft           yamldoc.At[float64]
	splits              yamldoc.At[[]yamldoc.At[*splitKeys]]
	stress              yamldoc.At[*stressKeys]
	limits              yamldoc.At[[]yamldoc.At[*limitKeys]]
	rate                yamldoc.At[float64]
	levels              yamldoc.At[[]float64]
	columns             yamldoc.At[*columnKeys]
	dateOrder           yamldoc.At[quantity.DateOrder]
	decimal             yamldoc.At[quantity.Decimal]
	percent, ignore     yamldoc.At[[]yamldoc.At[string]]
	skipBadRows         yamldoc.At[bool]
	archive             yamldoc.At[string]
}

func (k *bookKeys) Fields() []yamldoc.Field {
	dateOrders := []quantity.DateOrder{quantity.DayFirst, quantity.MonthFirst}
	return append(k.today.Fields(),
		yamldoc.Key("currency", &k.currency, yamldoc.Then(yamldoc.Text(), currencyCode), "The currency of the report."),
		yamldoc.Key("rate", &k.rate, yamldoc.Then(yamldoc.Quantity(quantity.Ratio), interestRate), "The interest rate, where no market row gives one."),
		yamldoc.Key("exercise", &k.exercise, yamldoc.Word("exercise", "european", "american", "listed"), "For rows that do not say; listed is American, except on indexes."),
		yamldoc.Key("stress", &k.stress, yamldoc.Object[stressKeys](), "The markets to revalue the book in."),
		yamldoc.Key("limits", &k.limits, yamldoc.List(yamldoc.Located(yamldoc.Object[limitKeys]())), "Bounds whose breach gives exit status 3."),
		yamldoc.Key("previous", &k.previous, yamldoc.Object[dayKeys](), "The day to compare with, for the P&L explain."),
		yamldoc.Key("history", &k.history, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Text())), "Daily closes, for VaR: a file, a folder, or a list of them."),
		yamldoc.Key("vol_history", &k.volHistory, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Text())), "Daily at-the-money vols, which VaR then moves too; laid out as history is."),
		yamldoc.Key("archive", &k.archive, yamldoc.Text(), "A folder that keeps each night, for the previous day, trends and a backtest of VaR."),
		yamldoc.Key("hours_left", &k.hoursLeft, yamldoc.Number(quantity.Number), "Hours to the close, for a report in which today's options still live."),
		yamldoc.Key("splits", &k.splits, yamldoc.List(yamldoc.Located(yamldoc.Object[splitKeys]())), "Stock splits, which adjust the previous book and the history."),
		yamldoc.Key("levels", &k.levels, yamldoc.NonEmpty(yamldoc.Number(quantity.Ratio)), "The confidence levels of VaR (default 99% and 97.5%)."),
		yamldoc.Key("columns", &k.columns, yamldoc.Object[columnKeys](), "The files' own headers, such as {quantity: Nominal}."),
		yamldoc.Key("date_order", &k.dateOrder, yamldoc.OneOf("date order", dateOrders, quantity.DateOrder.String), "How to read 03/04/2027: dmy or mdy."),
		yamldoc.Key("decimal", &k.decimal, decimalRule(), "How to read 1,200 in the data files: point or comma."),
		yamldoc.Key("percent", &k.percent, yamldoc.List(yamldoc.Located(yamldoc.Text())), "Columns whose plain numbers are percentages."),
		yamldoc.Key("sheet", &k.sheet, yamldoc.Text(), "The sheet to read, in a workbook with several."),
		yamldoc.Key("ignore", &k.ignore, yamldoc.List(yamldoc.Located(yamldoc.Text())), "Symbols whose rows are listed and not valued, with no change of exit status."),
		yamldoc.Key("skip_bad_rows", &k.skipBadRows, yamldoc.Flag(), "Writes the report without bad rows, names them on its first page and exits with 3."),
	)
}

// listedExercise follows the values of bsm.Exercise among the words of the exercise key.
const listedExercise = 2

func interestRate(rate quantity.Value) (float64, error) {
	return rate.Number, quantity.CheckRate("rate", rate)
}

func currencyCode(text string) (string, error) {
	code := strings.ToUpper(text)
	if len(code) != 3 || strings.Trim(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "" {
		return "", errors.New(diag.Quote(text) + " is not a currency code; write three letters, such as USD")
	}
	return code, nil
}

type columnKeys struct{ mappings []datafile.Mapping }

func (k *columnKeys) Fields() (fields []yamldoc.Field) {
	for _, column := range datafile.ColumnNames() {
		fields = append(fields, yamldoc.Each(column, yamldoc.Text(), "The header of this column.", func(header yamldoc.At[string]) {
			k.mappings = append(k.mappings, datafile.Mapping{Column: datafile.Name{Text: column, Pos: header.Pos}, Header: name(header)})
		}))
	}
	return fields
}

func name(text yamldoc.At[string]) datafile.Name {
	return datafile.Name{Text: text.Value, Pos: text.Pos}
}

func (l *loader) book(k *bookKeys) *book.Config {
	config := &book.Config{
		Source: l.day(&k.today, k.dateOrder.Value), Terms: l.termFiles(&k.today),
		Options: datafile.Options{
			Currency: k.currency.Value, Rate: k.rate.Pointer(),
			Columns: cmp.Or(k.columns.Value, &columnKeys{}).mappings, DateOrder: k.dateOrder.Value, Decimal: k.decimal.Value,
			Sheet: name(k.sheet), SkipBadRows: k.skipBadRows.Value,
		},
		Levels: numbers(k.levels),
	}
	if k.exercise.Value == listedExercise {
		config.Options.ListedExercise = true
	} else {
		config.Options.Exercise, config.Options.HasExercise = bsm.Exercise(k.exercise.Value), k.exercise.OK
	}
	for _, symbol := range k.ignore.Value {
		config.Options.Ignore = append(config.Options.Ignore, name(symbol))
	}
	for _, column := range k.percent.Value {
		config.Options.Percent = append(config.Options.Percent, name(column))
	}
	if k.previous.OK {
		config.Previous = &book.Previous{Source: l.day(k.previous.Value, k.dateOrder.Value), Terms: l.termFiles(k.previous.Value), Pos: cmp.Or(k.previous.Value.asOf.Pos, k.previous.Pos)}
	}
	for _, file := range k.history.Value {
		config.History = append(config.History, l.path(file))
	}
	for _, file := range k.volHistory.Value {
		config.VolHistory = append(config.VolHistory, l.path(file))
	}
	if k.archive.OK {
		config.Archive = new(l.path(k.archive))
	}
	if config.Source.History = config.History; config.Previous != nil {
		config.Previous.Source.History, config.Previous.Source.Section = config.History, "previous."
	}
	config.Source.HoursLeft, config.HoursLeftPos = k.hoursLeft.Value, k.hoursLeft.Pos
	config.Splits = l.splits(k.splits.Value, k.dateOrder.Value)
	config.Stress, config.Limits = l.stress(cmp.Or(k.stress.Value, &stressKeys{})), limitsOf(k.limits.Value)
	return config
}

func numbers(list yamldoc.At[[]float64]) book.Numbers {
	return book.Numbers{Values: list.Value, Pos: list.Pos}
}

func (l *loader) path(name yamldoc.At[string]) datafile.Path {
	return datafile.Path{Name: l.input(name.Value), Pos: name.Pos}
}

func (l *loader) termFiles(k *dayKeys) (files book.TermFiles) {
	if k.curve.OK {
		files.Curve = l.path(k.curve)
	}
	if k.forwards.OK {
		files.Forwards = l.path(k.forwards)
	}
	for _, file := range k.dividends.Value {
		files.Dividends = append(files.Dividends, l.path(file))
	}
	for _, file := range k.chains.Value {
		files.Chains = append(files.Chains, l.path(file))
	}
	return files
}

func (l *loader) day(k *dayKeys, order quantity.DateOrder) holdings.Source {
	var source holdings.Source
	if k.market.OK {
		source.Market = l.path(k.market)
	}
	for _, file := range k.positions.Value {
		source.Positions = append(source.Positions, l.path(file))
	}
	var err error
	if source.AsOf, err = quantity.ParseDate(k.asOf.Value, order); err != nil && k.asOf.OK {
		l.Problems.Add(k.asOf.Pos, "%v", err)
	}
	return source
}
