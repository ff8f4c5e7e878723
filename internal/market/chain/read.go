package chain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// reader holds what the steps of reading one file share.
type reader struct {
	*Chain
	Options
	header   *table.Header
	layout   layout
	sides    []sideReader
	title    title
	drafts   []draft
	problems diag.List
	// coin is set by the signs of a crypto exchange, and volsMarked by a % on a vol.
	coin, volsMarked bool
}

type sideReader struct {
	side
	numbers [columnCount]*table.NumberColumn
	dates   [columnCount]*table.DateColumn
}

// draft is a quote with the times of day that its Time is made from.
type draft struct {
	Quote
	expires, quoted moment
}

func isNumber(text string) bool {
	return text != "" && text[0] <= '9' && datafile.IsNumber(text)
}

func newReader(t *table.Table, options Options) *reader {
	r := &reader{Chain: &Chain{}, Options: options, header: t.Header, title: readTitle(t)}
	r.layout = readLayout(t.Header.Names, r.title.firstSide)
	for _, s := range r.layout.sides {
		r.settleByContent(&s)
		r.sides = append(r.sides, sideReader{side: s})
	}
	return r
}

// Traits is what a table's header and first rows show of it.
type Traits struct {
	BothSides bool // a row has a call and a put
	Symbols   bool // they give each option's type, strike and expiry
	Types     bool // in a column, a title or the file's name
	Expiries  bool // in a column or a title
	BidAndAsk bool
}

// Recognise looks at a table whose header was found with IsHeader.
func Recognise(t *table.Table) Traits {
	if !IsHeader(t.Header.Names) {
		return Traits{}
	}
	r := newReader(t, Options{})
	s := r.sides[0]
	return Traits{len(r.sides) == 2, s.has(symbolColumn), s.has(typeColumn) || cmp.Or(r.title.section, r.title.namedType) != nil,
		s.has(expiryColumn) || r.title.expiry != 0, s.has(bidColumn) && s.has(askColumn)}
}

// FromTable reads a table whose header was found with IsHeader.
func FromTable(t *table.Table, options Options) (*Chain, error) {
	r := newReader(t, options)
	if r.checkColumns(); len(r.problems) > 0 {
		return nil, r.problems.Err()
	}
	r.makeColumnReaders()
	file := datafile.File{Path: t.Name, Role: Role, SHA256: t.SHA256, Layout: "option chain"}
	r.drafts = make([]draft, 0, t.MaxRows()*len(r.sides))
	for row := range r.header.Rows() {
		switch before, kept := len(r.problems), len(r.drafts); {
		case r.header.IsNonData(row):
			file.NonData.Text++
			r.title.readSection(row)
		case !r.readRow(row) || len(r.problems) > before:
			file.Bad, r.drafts = file.Bad+1, r.drafts[:kept]
		case len(r.drafts) == kept:
			file.NonData.Text++
		default:
			file.Used++
		}
	}
	if r.SkipBadRows && len(r.drafts) > 0 {
		r.Skipped, r.problems = datafile.OnePerRow(r.problems.Sorted()), nil
	}
	if len(r.drafts) == 0 && len(r.problems) == 0 {
		r.problems.Add(r.header.Pos(-1), "there are no options below this header; download the chain again")
	}
	for _, step := range []func(){r.settleDates, r.settleSpots, r.settleCoinPrices, r.settleVolUnit, r.checkSides} {
		if len(r.problems) == 0 {
			step()
		}
	}
	if len(r.problems) > 0 {
		return nil, r.problems.Err()
	}
	r.Quotes = make([]Quote, len(r.drafts))
	for i := range r.drafts {
		r.Quotes[i] = r.drafts[i].Quote
	}
	r.summarise()
	file.Date = r.Chain.AsOf
	r.Files = []datafile.File{file}
	if options.Underlying == "" {
		return r.Chain, nil
	}
	if part := r.Of(options.Underlying); len(part.Quotes) > 0 {
		return part, nil
	}
	return nil, diag.Errorf(r.header.Pos(-1), "%s", diag.Unknown("underlying", options.Underlying, r.Underlyings()))
}

func (r *reader) checkColumns() {
	s, pos := r.sides[0], r.header.Pos(-1)
	if !s.has(strikeColumn) && !s.has(symbolColumn) {
		r.problems.Add(pos, "there is no strike column, nor one of option symbols; add one")
	}
	if !s.hasQuotes() {
		r.problems.Add(pos, "there are no prices or vols; add bid and ask, price or iv")
	}
	for i, h := range r.layout.headings {
		if at := s.at[h.column]; len(r.sides) == 1 && h.known && h.column >= strikeColumn && at >= 0 && i != at && strings.EqualFold(r.header.Names[at], r.header.Names[i]) {
			r.problems.Add(r.header.Pos(i), "there are two columns for %s; rename or remove one", h.bare)
		}
	}
}

func (r *reader) makeColumnReaders() {
	for i := range r.sides {
		s := &r.sides[i]
		for c := strikeColumn; c < columnCount; c++ {
			dimension := quantity.Number
			switch c {
			case timeColumn:
				dimension = quantity.Time
			case volColumn, bidVolColumn, askVolColumn, rateColumn:
				dimension = quantity.Ratio
			}
			percent := slices.ContainsFunc(r.Percent, func(name string) bool {
				m, ok := lookUp(name)
				return ok && (m.column == c || m.column == volColumn && c.isQuote())
			})
			s.numbers[c] = r.header.Numbers(s.at[c], dimension, percent)
		}
		for c := expiryColumn; c < strikeColumn; c++ {
			s.dates[c] = r.header.Dates(s.at[c])
		}
		r.coin = r.coin || s.has(indexColumn)
	}
	for _, i := range r.sides[0].cells {
		r.Columns = append(r.Columns, r.layout.headings[i].bare)
	}
	// A quote's cells line up with the call's, though a put's may be mirrored.
	if len(r.sides) == 2 {
		put := &r.sides[1]
		own := put.cells
		put.cells = nil
		for _, name := range r.Columns {
			at := slices.IndexFunc(own, func(i int) bool { return isRepeat(name, r.layout.headings[i].bare) })
			if put.cells = append(put.cells, -1); at >= 0 {
				put.cells[len(put.cells)-1] = own[at]
			}
		}
	}
}
