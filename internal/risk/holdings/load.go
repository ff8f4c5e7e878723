package holdings

import (
	"cmp"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// Load reads one day's positions and market. Bad input, a missing file
// included, comes back as a diag.List; any other error is the environment's.
// SkipBadRows passes over rows of positions only, never of the market.
func Load(ctx context.Context, source Source, options datafile.Options) (*Snapshot, error) {
	pipe, hasPipe := source.pipe()
	if source.AsOf != 0 && source.Market.Name != "" {
		b, err := read(ctx, source, market.Stated{}, options)
		if err != nil {
			return nil, err
		}
		if hasPipe || !b.marketFallsShort && len(b.missing.Rows) == 0 && len(b.unconverted) == 0 {
			return b.finish()
		}
	}
	if hasPipe {
		return nil, diag.Errorf(pipe.Pos, "%s is a pipe, which cannot be read once for its date and spots and again for its positions; save it as a file, or set `%sas_of` and `%[2]smarket`", pipe.Name, source.Section)
	}
	return loadAsStated(ctx, source, options)
}

// pipe finds an input that would be read twice and cannot be.
func (s Source) pipe() (datafile.Path, bool) {
	paths := s.Positions
	if s.AsOf != 0 {
		paths = append(slices.Clip(paths), s.Market)
	}
	for _, path := range paths {
		if info, err := os.Stat(path.Name); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			return path, true
		}
	}
	return datafile.Path{}, false
}

func read(ctx context.Context, source Source, stated market.Stated, options datafile.Options) (*builder, error) {
	l := datafile.NewLoader(options)
	if len(source.Positions) > math.MaxUint16 {
		l.Problems.Add(source.Positions[0].Pos, "there are over 65,535 position files; join some of them")
	}
	if err := l.Problems.Err(); err != nil {
		return nil, err
	}
	m, err := market.Read(l, source.Market, stated)
	if err != nil {
		return nil, err
	}
	b := newBuilder(l, m, source.AsOf)
	b.marketKey, b.marketFallsShort = source.Section+"market", len(l.Problems) > 0
	if b.chained, b.hasChain = make([]bool, len(m.Quotes)), source.HasChain; b.hasChain != nil {
		for i, q := range m.Quotes {
			b.chained[i] = b.hasChain(q.Underlying)
		}
	}
	for i, path := range source.Positions {
		if slices.ContainsFunc(source.Positions[:i], func(p datafile.Path) bool { return filepath.Clean(p.Name) == filepath.Clean(path.Name) }) {
			l.Problems.Add(path.Pos, "%q is listed twice, which would double its positions; list it once", path.Name)
		} else if err := b.readPositions(ctx, path); err != nil {
			return nil, err
		}
	}
	if len(l.Problems) == 0 {
		l.CheckSettingsUsed()
	}
	b.findUnconverted()
	return b, nil
}

// builder gathers the position files into a snapshot.
type builder struct {
	*datafile.Loader
	snapshot *Snapshot
	market   *market.Market
	books    map[string]int32
	ids      idStore
	missing  market.MissingQuotes
	chained  []bool                       // by quote: a chain gives its vols
	hasChain func(underlying string) bool // nil without chains

	unconverted      diag.List // foreign holdings that would be summed as they are
	mixesCurrencies  bool
	isSurvey         bool
	marketKey        string
	marketFallsShort bool // in a way that what the exports state may mend

	ignored map[string]bool // by market.TickerKey
}

func newBuilder(l *datafile.Loader, m *market.Market, asOf Date) *builder {
	return &builder{Loader: l, market: m, snapshot: &Snapshot{AsOf: asOf}, books: map[string]int32{}}
}

func (b *builder) finish() (*Snapshot, error) {
	s := b.snapshot
	// A book in one currency is at worst mislabelled; in several, its sums are wrong.
	if b.mixesCurrencies {
		b.Problems = append(b.Problems, b.unconverted...)
	} else {
		b.Warnings = append(b.Warnings, b.unconverted[:min(len(b.unconverted), 1)]...)
	}
	if len(b.Problems) > 0 || !b.Options.SkipBadRows {
		problems := slices.Concat(b.Problems, s.Skipped, b.missing.AsOneProblem(b.market, b.marketKey))
		if err := problems.Err(); err != nil {
			return nil, err
		}
	}
	s.Skipped = datafile.OnePerRow(append(s.Skipped, b.missing.Rows...).Sorted())
	s.Currency, s.Quotes = b.market.Currency, b.market.Quotes
	if b.market.File.Path != "" {
		s.Files = append(s.Files, b.market.File)
	}
	b.warnOfNoRate()
	for i := range s.Quotes {
		s.Quotes[i].Currency = cmp.Or(s.Quotes[i].Currency, s.Currency)
	}
	s.Warnings = b.Warnings.Sorted()
	return s, nil
}
