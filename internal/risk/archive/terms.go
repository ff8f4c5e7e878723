package archive

import (
	"cmp"
	"maps"
	"slices"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// The files of a market that is not flat. A night has only those that it needs.
const (
	curveFile     = "curve.csv"
	dividendsFile = "dividends.csv"
	forwardsFile  = "forwards.csv"
	smilesFile    = "smiles.csv"
)

// termRow is a row of any of them.
type termRow struct {
	underlying string
	market.Pillar
	market.Dividend
	contract
	vol, forward float64
	hasForward   bool
	basis        basis
}

type contract struct {
	expiry quantity.Date
	strike float64
}

type basis uint8

const (
	listed basis = iota
	projected
)

// A termTable writes one part of each quote's term structure, and reads it back.
type termTable struct {
	name    string
	role    datafile.Role
	columns []column[termRow]
	rows    func(t *market.TermStructure, held []contract) []termRow
	take    func(t *market.TermStructure, row *termRow, pos diag.Pos)
}

var (
	underlyingColumn = text("underlying", func(r *termRow) *string { return &r.underlying })
	expiryColumn     = date("expiry", func(r *termRow) *quantity.Date { return &r.expiry })
	forwardColumn    = optional("forward", func(r *termRow) (*float64, *bool) { return &r.forward, &r.hasForward })
)

var termTables = []termTable{{
	curveFile, market.CurveFile,
	[]column[termRow]{underlyingColumn, number("years", func(r *termRow) *float64 { return &r.Years }), number("rate", func(r *termRow) *float64 { return &r.Rate })},
	func(t *market.TermStructure, _ []contract) (rows []termRow) {
		for _, p := range cmp.Or(t.Curve, &market.Curve{}).Pillars {
			rows = append(rows, termRow{Pillar: p})
		}
		return rows
	},
	func(t *market.TermStructure, row *termRow, pos diag.Pos) {
		t.Curve = cmp.Or(t.Curve, &market.Curve{Pos: pos})
		t.Curve.Pillars = append(t.Curve.Pillars, row.Pillar)
	},
}, {
	dividendsFile, market.DividendsFile,
	[]column[termRow]{
		underlyingColumn, date("date", func(r *termRow) *quantity.Date { return &r.ExDate }), number("amount", func(r *termRow) *float64 { return &r.Amount }),
		word("basis", func(r *termRow) *basis { return &r.basis }, []string{listed: "listed", projected: "projected"}),
	},
	func(t *market.TermStructure, _ []contract) (rows []termRow) {
		for _, d := range t.Dividends {
			if rows = append(rows, termRow{Dividend: d}); d.Projected {
				rows[len(rows)-1].basis = projected
			}
		}
		return rows
	},
	func(t *market.TermStructure, row *termRow, pos diag.Pos) {
		t.Dividends = append(t.Dividends, market.Dividend{ExDate: row.ExDate, Amount: row.Amount, Projected: row.basis == projected, Pos: pos})
	},
}, {
	forwardsFile, market.ForwardsFile,
	[]column[termRow]{underlyingColumn, expiryColumn, forwardColumn},
	func(t *market.TermStructure, _ []contract) (rows []termRow) {
		for _, f := range t.Forwards {
			if f.From.Source == market.FromForwards { // the positions have the marks
				rows = append(rows, termRow{contract: contract{expiry: f.Expiry}, forward: f.Price, hasForward: true})
			}
		}
		return rows
	},
	func(t *market.TermStructure, row *termRow, pos diag.Pos) {
		t.Forwards = append(t.Forwards, market.Forward{Expiry: row.expiry, Price: row.forward, From: market.Origin{Source: market.FromForwards, Pos: pos}})
	},
}, {
	smilesFile, chain.Role,
	[]column[termRow]{
		underlyingColumn, expiryColumn, number("strike", func(r *termRow) *float64 { return &r.strike }),
		number("vol", func(r *termRow) *float64 { return &r.vol }), forwardColumn,
	},
	func(t *market.TermStructure, held []contract) (rows []termRow) {
		for i := 0; t.Smile != nil && i < len(held); i++ {
			row := termRow{contract: held[i]}
			row.vol, _ = t.Smile.Vol(row.expiry, row.strike)
			row.forward, row.hasForward = t.Smile.Forward(row.expiry)
			rows = append(rows, row)
		}
		return rows
	},
	func(t *market.TermStructure, row *termRow, _ diag.Pos) {
		if t.Smile == nil {
			t.Smile = keptSmile{map[contract]float64{}, map[quantity.Date]float64{}}
		}
		kept := t.Smile.(keptSmile)
		if kept.vols[row.contract] = row.vol; row.hasForward {
			kept.forwards[row.expiry] = row.forward
		}
	},
}}

// keptSmile is a night's fitted chain, at the contracts that were held.
type keptSmile struct {
	vols     map[contract]float64
	forwards map[quantity.Date]float64
}

func (s keptSmile) Vol(expiry quantity.Date, strike float64) (vol float64, ok bool) {
	vol, ok = s.vols[contract{expiry, strike}]
	return vol, ok
}

func (s keptSmile) Forward(expiry quantity.Date) (price float64, ok bool) {
	price, ok = s.forwards[expiry]
	return price, ok
}

func isTermFile(name string) bool {
	return slices.ContainsFunc(termTables, func(t termTable) bool { return t.name == name })
}

// writeTerms adds to files the term structures of what is held.
func writeTerms(s *holdings.Snapshot, files map[string][]byte) {
	held := make([]map[contract]bool, len(s.Quotes))
	for i := range s.Positions {
		p := &s.Positions[i]
		if held[p.Underlying] == nil {
			held[p.Underlying] = map[contract]bool{}
		}
		if p.Type.IsOption() && s.Quotes[p.Underlying].HasSmile() {
			held[p.Underlying][contract{p.Expiry, p.Strike}] = true
		}
	}
	for _, table := range termTables {
		var rows []termRow
		for i, q := range s.Quotes {
			if q.Term == nil || held[i] == nil {
				continue
			}
			contracts := slices.SortedFunc(maps.Keys(held[i]), func(a, b contract) int {
				return cmp.Or(cmp.Compare(a.expiry, b.expiry), cmp.Compare(a.strike, b.strike))
			})
			for _, row := range table.rows(q.Term, contracts) {
				row.underlying = q.Underlying
				rows = append(rows, row)
			}
		}
		if rows != nil {
			files[table.name] = writeTable(table.columns, len(rows), func(i int) termRow { return rows[i] })
		}
	}
}

// readTerms gives a snapshot's quotes their term structures.
func (n *night) readTerms(s *holdings.Snapshot) error {
	quotes := map[string]*market.Quote{}
	for i := range s.Quotes {
		quotes[s.Quotes[i].Underlying] = &s.Quotes[i]
	}
	for _, table := range termTables {
		file := datafile.File{Path: n.file(table.name), Role: table.role, SHA256: n.index.Files[table.name], Layout: datafile.Plain}
		if file.SHA256 == "" {
			continue
		}
		if err := n.parse(table.name, func(path string, data []byte) error {
			return readTable(path, data, table.columns, func(row *termRow, line int) error {
				q := quotes[row.underlying]
				if q == nil {
					return damaged(path, line, "%s has no row for %s", marketFile, diag.Quote(row.underlying))
				}
				table.take(q.Amend(), row, diag.Pos{File: path, Line: line})
				file.Used++
				return nil
			})
		}); err != nil {
			return err
		}
		s.Files = append(s.Files, file)
	}
	return nil
}
