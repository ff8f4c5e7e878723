package scenario

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/figure/observed"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/terms"
)

type dataKeys struct {
	file, sheet, x, y, low, high, label, measure yamldoc.At[string]

	as      yamldoc.At[int]
	decimal yamldoc.At[quantity.Decimal]
	lookKeys
}

func (k *dataKeys) Fields() []yamldoc.Field {
	return append([]yamldoc.Field{
		yamldoc.Key("file", &k.file, yamldoc.Text(), "A CSV or XLSX file.").Required("quotes.csv"),
		yamldoc.Key("sheet", &k.sheet, yamldoc.Text(), "The sheet of a workbook that has several."),
		yamldoc.Key("decimal", &k.decimal, decimalRule(), "The file's decimal mark, where its numbers leave that open."),
		yamldoc.Key("x", &k.x, yamldoc.Text(), "The column along the axis (default: the parameter's name)."),
		yamldoc.Key("y", &k.y, yamldoc.Text(), "The column of values (default: midway from low to high, or the measure's name)."),
		yamldoc.Key("low", &k.low, yamldoc.Text(), "The column of the bars' lower ends."),
		yamldoc.Key("high", &k.high, yamldoc.Text(), "The column of the bars' upper ends."),
		yamldoc.Key("label", &k.label, labelRule(), "Its name in the legend (default: its column's)."),
		yamldoc.Key("measure", &k.measure, yamldoc.Text(), "The measure whose panel has it (default: the one that y names, or the first)."),
		yamldoc.Key("as", &k.as, yamldoc.Word("way to draw data", "points", "line"), "points (the default) or line."),
	}, k.fields()...)
}

// data reads an author's own numbers into a figure that has its axis and measures.
func (l *loader) data(spec *figure.Spec, k *dataKeys) {
	named := slices.IndexFunc(spec.Measures, func(m figure.Measure) bool { return strings.EqualFold(m.Name, cmp.Or(k.measure.Value, k.y.Value)) })
	if k.measure.OK && !l.checkPanel(spec, k.measure) {
		return
	}
	m := spec.Measures[max(named, 0)]
	data := figure.Data{Measure: m.Name, Line: k.as.Value == 1}
	if bar := cmp.Or(k.low.Pos, k.high.Pos); data.Line && bar != (diag.Pos{}) {
		l.Problems.Add(bar, "a line has no bars; remove low and high, or write as: points")
		return
	} else if k.dash.Given && !data.Line {
		l.Problems.Add(k.dash.Pos, "points have no dash; remove it, or write as: line")
		return
	}

	column := func(name yamldoc.At[string], usual string) datafile.Name {
		return datafile.Name{Text: name.Or(usual), Pos: cmp.Or(name.Pos, k.file.Pos)}
	}
	lognormal := !spec.Uses(terms.Model, int(bsm.Bachelier))
	source := observed.Source{
		File: datafile.Path{Name: l.input(k.file.Value), Pos: k.file.Pos}, Sheet: k.sheet.Value, Decimal: k.decimal.Value,
		X: column(k.x, spec.X.Def.Name), Y: column(k.y, m.Name), Low: column(k.low, ""), High: column(k.high, ""),
		Along: spec.X.Def, Range: chart.Extremes(spec.X.Values), Vols: m.Def.Percent && lognormal, Log: m.Log,
	}
	if k.low.Given && k.high.Given && !k.y.Given {
		source.Y.Text = ""
	}
	read, err := observed.Read(source)
	if problems := (diag.List{}); errors.As(err, &problems) {
		l.Problems = append(l.Problems, problems...)
		return
	} else if err != nil {
		l.Problems.Add(k.file.Pos, "the data cannot be read (%v); check its name and permissions", err)
		return
	}
	l.digest.Write([]byte(read.SHA256))
	l.Reader.Warnings = append(l.Reader.Warnings, read.Warnings...)
	data.Points = read.Points
	data.Look, data.Label = k.look(), markup.Literal(read.Name)
	if k.label.OK {
		data.Label = l.expand(k.label, spec, false)
	}
	spec.Data = append(spec.Data, data)
}
