package book

import (
	"context"
	"slices"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// TermFiles name what makes a day's market more than flat. Each may be missing.
type TermFiles struct {
	Curve, Forwards   datafile.Path
	Dividends, Chains []datafile.Path
}

// A termLoader gives one day's quotes their term structures. The previous day
// borrows from today each sort of file that it does not name.
type termLoader struct {
	*datafile.Loader
	*holdings.Snapshot
	config    *Config
	attention *AttentionList
	own       TermFiles
	lender    *day // today, when this is the previous day
	jobs      int
	chains    []namedChain

	lastExpiry []holdings.Date // of the options on each quote; 0 for none
	fits       []ChainFit
}

func (b *Book) termLoader(own TermFiles, lender *day, jobs int) *termLoader {
	return &termLoader{config: &b.config, attention: &b.attention, Loader: datafile.NewLoader(b.config.Options), own: own, lender: lender, jobs: jobs}
}

// path is the day's own file, else today's.
func (t *termLoader) path(of func(TermFiles) datafile.Path) (path datafile.Path, borrowed bool) {
	if path = of(t.own); path.Name != "" || t.lender == nil {
		return path, false
	}
	return of(t.config.Terms), true
}

func curvePath(files TermFiles) datafile.Path    { return files.Curve }
func forwardsPath(files TermFiles) datafile.Path { return files.Forwards }

// prepare reads what the positions cannot be read without.
func (t *termLoader) prepare(ctx context.Context, source *holdings.Source, options *datafile.Options) error {
	curve, _ := t.path(curvePath)
	options.HasCurve = curve.Name != ""
	return t.readChains(ctx, source)
}

// attach reads the rest. Bad input comes back as a diag.List.
func (t *termLoader) attach(ctx context.Context, s *holdings.Snapshot) error {
	t.Snapshot, t.lastExpiry = s, make([]holdings.Date, len(s.Quotes))
	for i := range s.Positions {
		if p := &s.Positions[i]; p.Type.IsOption() {
			t.lastExpiry[p.Underlying] = max(t.lastExpiry[p.Underlying], p.Expiry)
		}
	}
	for _, step := range []func() error{t.attachCurves, t.attachDividends, t.attachForwards} {
		if err := step(); err != nil {
			return err
		}
	}
	if len(t.Problems) == 0 {
		if err := t.attachSmiles(ctx); err != nil {
			return err
		}
	}
	for _, warning := range t.Loader.Warnings {
		if t.lender == nil || !slices.Contains(t.lender.Warnings, warning) {
			s.Warnings = append(s.Warnings, warning)
		}
	}
	return t.Problems.Err()
}

func (t *termLoader) warn(pos diag.Pos, format string, args ...any) {
	t.Loader.Warnings.Add(pos, format, args...)
}

// record lists each file as an input, once.
func (t *termLoader) record(files ...datafile.File) {
	for _, file := range files {
		isSame := func(other datafile.File) bool { return other.Path == file.Path && other.Role == file.Role }
		if file.Path != "" && !slices.ContainsFunc(t.Files, isSame) && (t.lender == nil || !slices.ContainsFunc(t.lender.Files, isSame)) {
			t.Files = append(t.Files, file)
		}
	}
}

// todayOf is today's quote for one of the previous day's, or nil.
func (t *termLoader) todayOf(q *market.Quote) *market.Quote {
	if at := matchQuotes([]market.Quote{*q}, t.lender.Quotes)[0]; at != market.NoQuote {
		return &t.lender.Quotes[at]
	}
	return nil
}

func (t *termLoader) attachCurves() error {
	path, borrowed := t.path(curvePath)
	if path.Name == "" {
		return nil
	}
	asOf := t.AsOf
	curves, file, err := market.ReadCurves(t.Loader, path, asOf)
	if curves == nil {
		return err
	}
	t.record(file)
	seen, lacking := map[*market.Curve]bool{}, map[string]bool{}
	for i := range t.Quotes {
		q := &t.Quotes[i]
		curve := market.CurveFor(curves, q, t.Currency)
		if curve != nil {
			q.Amend().Curve, q.From.Rate = curve, market.Origin{Source: market.FromCurve, Pos: curve.Pos}
		}
		switch {
		case t.lastExpiry[i] == 0:
		case curve == nil && !lacking[q.Currency] && t.lender == nil:
			lacking[q.Currency] = true
			advice := "write currency,tenor,rate for a curve in each"
			if q.Currency == "" || q.Currency == t.Currency && q.FX != 1 {
				advice += ", and name its currency in the market file"
			}
			t.warn(q.Pos, "there is no curve in the currency of %s, so its options, and others in that currency, take a flat rate, here %.6g%%; %s", diag.Quote(q.Underlying), 100*q.Rate, advice)
		case curve != nil && !seen[curve]:
			seen[curve] = true
			t.checkCurveDate(curve, borrowed)
		}
	}
	return nil
}

// checkCurveDate lets a curve lag by a weekday in silence, as rates are published late and have holidays of their own.
func (t *termLoader) checkCurveDate(c *market.Curve, borrowed bool) {
	const lagging = "the latest curve up to %s is of %s; download it again"
	switch asOf := t.AsOf; {
	case c.Date == 0:
	case c.Date > asOf && borrowed:
		t.warn(c.Pos, "the curve starts on %s, so the previous day takes that day's rates and P&L explain shows no change in them; set `previous.curve: FILE`", c.Date)
	case c.Date > asOf:
		t.Problems.Add(c.Pos, "the earliest curve is of %s, after %s; download one that covers that day", c.Date, asOf)
	case asOf-c.Date > week:
		t.attention.Add(Stale, c.Pos, lagging, asOf, c.Date)
	case weekdaysAfter(c.Date, asOf) > 1:
		t.warn(c.Pos, lagging, asOf, c.Date)
	}
}

func (t *termLoader) attachForwards() error {
	path, borrowed := t.path(forwardsPath)
	if path.Name == "" {
		return nil
	}
	forwards, file, err := market.ReadForwards(t.Loader, path, t.Quotes, t.AsOf)
	t.record(file)
	isTodays, warned := borrowed && file.Date != t.AsOf, false
	for at := range int32(len(t.Quotes)) {
		q, listed := &t.Quotes[at], forwards[at]
		if listed == nil {
			continue
		}
		if !isTodays {
			q.Amend().Forwards = listed
			continue
		}
		now := t.todayOf(q)
		if now == nil || now.Term == nil {
			continue
		}
		// Its own marks tell more of that day than today's forwards do.
		q.Amend().Forwards = slices.DeleteFunc(slices.Clone(now.Term.Forwards), func(f market.Forward) bool {
			return f.From.Source != market.FromForwards || slices.ContainsFunc(t.Positions, func(p holdings.Position) bool {
				return p.Underlying == at && isMarkedFuture(&p) && max(p.Expiry-f.Expiry, f.Expiry-p.Expiry) < week && !q.HasCarry()
			})
		})
		if q.MoveForwards(now.Spot); !warned && len(q.Term.Forwards) > 0 {
			warned = true
			t.warn(path.Pos, "the previous day has no forwards of its own, so P&L explain takes each to have moved with its spot; set `previous.forwards: FILE`")
		}
	}
	return err
}
