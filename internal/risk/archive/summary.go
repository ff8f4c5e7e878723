package archive

import (
	"bytes"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/riskdata"
)

// summary is what later reports need of summary.json. A null is a number that is not finite.
type summary struct {
	Totals   map[string]*float64
	Previous struct {
		AsOf string `json:"as_of"`
	}
	Limits []struct {
		Measure, Per, Underlying string
		Level                    float64
		Use                      *float64
	}
	Explain   struct{ Total *float64 }
	VaR       []struct{ Level, VaR, Shortfall float64 }
	Attention []struct{ Reason, Message string }
	Inputs    []summaryInput
}

type summaryInput struct{ Path, SHA256 string }

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

func (n *night) readSummary(path string, data []byte) error {
	var s summary
	if err := decodeJSON(path, data, &s); err != nil {
		return err
	}
	f := &book.Figures{PnL: orNaN(s.Explain.Total)}
	f.Since, _ = parseDate(s.Previous.AsOf) // 0 on a night with no previous
	for m := range f.Totals {
		f.Totals[m] = orNaN(s.Totals[book.Measure(m).String()])
	}
	for _, l := range s.Limits {
		if measure, per := slices.Index(book.MeasureNames(), l.Measure), slices.Index(book.ScopeNames(), l.Per); measure >= 0 && per >= 0 {
			f.NoteLimit(book.LimitKey{Measure: book.Measure(measure), Per: book.Scope(per), Underlying: l.Underlying, Level: l.Level}, orNaN(l.Use))
		}
	}
	for _, t := range s.VaR {
		f.VaR = append(f.VaR, book.Tail{Level: t.Level, VaR: t.VaR, Shortfall: t.Shortfall})
	}
	for _, a := range s.Attention {
		if a.Reason == string(book.Split) {
			f.Splits = append(f.Splits, a.Message)
		}
	}
	n.Figures, n.inputs = f, s.Inputs
	return nil
}

// comparedWithOtherThan reports whether n's P&L rests on a version of the night before that a rerun has replaced.
func (n *night) comparedWithOtherThan(before *night) bool {
	return slices.ContainsFunc(n.inputs, func(input summaryInput) bool {
		folder, name := path.Split(filepath.ToSlash(input.Path))
		return folder == before.AsOf.String()+"/" && input.SHA256 != before.index.Files[name]
	})
}

// writeSummary names files from the archive's folder, so that a night does not
// depend on where it was run from.
func writeSummary(risk *book.Risk, archive string) ([]byte, error) {
	var paths []string
	root, _ := filepath.Abs(archive) // on failure, Rel fails too
	for _, input := range risk.Inputs {
		paths = append(paths, input.Path)
	}
	for _, warning := range risk.Warnings {
		paths = append(paths, warning.Pos.File)
	}
	slices.Sort(paths)
	var renamings []string
	for _, path := range slices.Compact(paths) {
		full, _ := filepath.Abs(path)
		if relative, err := filepath.Rel(root, full); err == nil && path != "" {
			from, to := jsonOpening(path), jsonOpening(filepath.ToSlash(relative))
			renamings = append(renamings, `"path": `+from+`"`, `"path": `+to+`"`, from+":", to+":")
		}
	}
	var file bytes.Buffer
	err := riskdata.WriteSummary(&file, risk)
	return []byte(strings.NewReplacer(renamings...).Replace(file.String())), err
}

// jsonOpening is how a JSON string starts when it is a path, or a message about one.
func jsonOpening(path string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(path)
}
