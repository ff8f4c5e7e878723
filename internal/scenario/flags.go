package scenario

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// A BookFlag is a key of book that the command line can set by name.
type BookFlag struct {
	Key   string // within book
	Takes FlagValue
	Usage string // with the value's name in backquotes
}

// FlagValue is what a flag takes.
type FlagValue uint8

const (
	OneValue FlagValue = iota
	OneFile            // or a folder
	FileList           // repeatable
	WordList           // repeatable, or with commas
	Pairs              // KEY=VALUE, likewise
	NoValue
)

// BookFlags are in the order of the help.
var BookFlags = []BookFlag{
	{"as_of", OneValue, "the `date` of the report (default the export's, else the one in its name)"},
	{"hours_left", OneValue, "`hours` to the close, for a report made before today's options expire"},
	{"rate", OneValue, "the interest `rate` where no market row gives one, such as 4%"},
	{"currency", OneValue, "the `code` of the report's currency (default the export's base currency)"},
	{"market", OneFile, "a `FILE` of spots, rates, yields and vols, which come before the export's"},
	{"curve", OneFile, "a `FILE` of zero rates by tenor, or the US Treasury's par yields"},
	{"dividends", FileList, "cash dividends by ex-date: a `FILE` or a folder of downloads; repeatable"},
	{"forwards", OneFile, "a `FILE` of forwards by underlying and expiry"},
	{"chains", FileList, "an option chain's `FILE`, for positions with no vol or mark; repeatable"},
	{"history", FileList, "daily closes for VaR: a `FILE` or a folder; repeatable"},
	{"vol_history", FileList, "daily at-the-money vols for VaR: a `FILE` or a folder; repeatable"},
	{"archive", OneFile, "keep each night in `DIR`, for the previous day, trends and a backtest"},
	{"previous.positions", FileList, "an earlier day's `FILE` of positions, for P&L explain; repeatable"},
	{"previous.market", OneFile, "that day's market `FILE`"},
	{"previous.curve", OneFile, "that day's curve `FILE` (default today's)"},
	{"previous.forwards", OneFile, "that day's forwards `FILE`"},
	{"previous.chains", FileList, "that day's option chain `FILE`; repeatable"},
	{"previous.as_of", OneValue, "that day's `date`"},
	{"exercise", OneValue, "the `style` of rows that do not say: european, american or listed"},
	{"ignore", WordList, "a `list` of symbols whose rows are listed and not valued"},
	{"skip_bad_rows", NoValue, "write the report without bad rows, name them, and exit with 3"},
	{"columns", Pairs, "what the files call a column, as `quantity=Nominal`; repeatable"},
	{"date_order", OneValue, "the `order` of a date such as 03/04/2027: dmy or mdy"},
	{"decimal", OneValue, "the decimal `mark` of a number such as 1,200: point or comma"},
	{"percent", WordList, "a `list` of columns whose plain numbers are percentages"},
	{"sheet", OneValue, "the `name` of the sheet to read, in a workbook with several"},
}

// Name is the flag's, without its dashes.
func (f BookFlag) Name() string {
	return strings.NewReplacer(".", "-", "_", "-").Replace(strings.TrimSuffix(f.Key, ".positions"))
}

// ForBook makes the scenario of a book that has no file. Its paths are relative to
// the working folder, its name is "risk", and its messages advise flags.
func ForBook(positions []string, overrides []yamldoc.Override) (*Scenario, error) {
	const command = "greekplot risk"
	quoted := make([]string, len(positions))
	for i, path := range positions {
		quoted[i] = strconv.QuoteToASCII(path)
	}
	files := yamldoc.Override{Path: []string{"book", "positions"}, Value: "[" + strings.Join(quoted, ", ") + "]", Pos: diag.Pos{File: command}}
	s, err := Parse(command, []byte("{title: Risk report, book: {}}"), append([]yamldoc.Override{files}, overrides...))
	if problems, ok := errors.AsType[diag.List](err); ok {
		for i := range problems {
			problems[i].Message = InTermsOfFlags(problems[i].Message)
		}
	}
	if err != nil {
		return nil, err
	}
	for _, o := range overrides {
		if err := s.unused[o.Pos]; err != nil {
			return nil, err
		}
	}
	s.Name, s.Book.Reword = "risk", InTermsOfFlags
	return s, nil
}

var advisedKey = regexp.MustCompile("(?:\\b(set) )?`([a-z_.]+)(?:: ([^`]+))?`")

// InTermsOfFlags rewords a message's advice, such as set `date_order: dmy`, for the command line.
func InTermsOfFlags(message string) string {
	return advisedKey.ReplaceAllStringFunc(message, func(advice string) string {
		parts := advisedKey.FindStringSubmatch(advice)
		verb, key, value := strings.Replace(parts[1], "set", "write ", 1), parts[2], parts[3]
		i := slices.IndexFunc(BookFlags, func(f BookFlag) bool { return f.Key == key || f.Name() == key })
		switch {
		case i < 0 && !isBookKey(key):
			return advice
		case i < 0 && value == "":
			return verb + "--set book." + key
		case i < 0:
			return verb + "--set " + shellWord("book."+key+"="+value)
		case value == "" || BookFlags[i].Takes == NoValue:
			return verb + "--" + BookFlags[i].Name()
		}
		value = strings.NewReplacer(": ", "=", ", ", ",").Replace(strings.Trim(value, "[]{}"))
		return verb + "--" + BookFlags[i].Name() + " " + shellWord(value)
	})
}

func isBookKey(key string) bool {
	first, _, _ := strings.Cut(key, ".")
	return slices.ContainsFunc(new(bookKeys).Fields(), func(f yamldoc.Field) bool { return f.Name() == first })
}

func shellWord(text string) string {
	if !strings.ContainsAny(text, " []{}()*$&;<>|'\"\\#?!") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
