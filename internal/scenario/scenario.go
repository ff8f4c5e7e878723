// Package scenario turns a YAML file into a checked plan, or into every reason
// why it cannot be one.
package scenario

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/market/smile"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/sweep"
)

const (
	formatVersion = 1
	maxFileSize   = 5 << 20
)

// Scenario is a file that has passed every check but those of its book's data.
type Scenario struct {
	Name, Title string
	Base        terms.List
	Style       chart.Style
	Figures     []*figure.Spec
	Report      Report
	Book        *book.Config
	// Sources has each figure's YAML, by name, if the index is to show it.
	Sources map[string]string

	Inputs   []string // every file that it names, itself included
	Digest   []byte   // of the scenario, its overrides, fonts, logo and figures' data
	Warnings diag.List
	// unused has the error of each override that names what the file lacks.
	unused  map[diag.Pos]error
	phrases map[diag.Pos]*phrase
}

// fileKeys is a scenario as it is written.
type fileKeys struct {
	version yamldoc.At[int]
	title   yamldoc.At[string]
	units   yamldoc.At[sweep.Units]
	decimal yamldoc.At[quantity.Decimal]
	base    yamldoc.At[*baseKeys]
	style   yamldoc.At[*styleKeys]
	figures yamldoc.At[[]yamldoc.At[*figureKeys]]
	report  yamldoc.At[*reportKeys]
	index   yamldoc.At[*indexKeys]
	book    yamldoc.At[*bookKeys]
}

func (k *fileKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("version", &k.version, yamldoc.Whole(formatVersion, formatVersion), "The version of the file format."),
		yamldoc.Key("title", &k.title, labelRule(), "The title of the report and the index."),
		yamldoc.Key("units", &k.units, unitsRule(), "raw (per year and per 1.00) or market (per day and per point)."),
		yamldoc.Key("decimal", &k.decimal, decimalRule(), "The decimal mark of this file, where its numbers leave that open."),
		yamldoc.Key("base", &k.base, yamldoc.Object[baseKeys](), "The option that every figure starts from."),
		yamldoc.Key("style", &k.style, yamldoc.Object[styleKeys](), "The size and look of every figure."),
		yamldoc.Key("figures", &k.figures, yamldoc.List(yamldoc.Located(yamldoc.Object[figureKeys]())), "The figures, in order."),
		yamldoc.Key("report", &k.report, yamldoc.Object[reportKeys](), "The pages and prose of report.pdf."),
		yamldoc.Key("index", &k.index, yamldoc.Object[indexKeys](), "What index.md shows."),
		yamldoc.Key("book", &k.book, yamldoc.Object[bookKeys](), "Position and market files, for a risk report."),
	}
}

// misplaced says where a key belongs that is not among valid, or returns "".
func misplaced(key string, valid []string) string {
	switch {
	case terms.Named(key) != nil && slices.Contains(valid, "base"):
		return "put it under base"
	case key == "colour" && slices.Contains(valid, "color"):
		return "write color"
	case slices.Contains([]string{"label", "quantity", "color", "dash", "width"}, key) && slices.Equal(valid, terms.Names(terms.All)):
		return "it is for one curve, so write series as a list, as in [{label: Long}, {label: Short, quantity: -1}]"
	case key == "side" && slices.Contains(valid, "quantity"):
		return "write a negative quantity for a short leg"
	}
	return ""
}

func unitsRule() yamldoc.Rule[sweep.Units] {
	return yamldoc.Then(yamldoc.Word("units", "raw", "market"), func(i int) (sweep.Units, error) { return sweep.Units(i), nil })
}

func decimalRule() yamldoc.Rule[quantity.Decimal] {
	return yamldoc.OneOf("decimal mark", []quantity.Decimal{quantity.Point, quantity.Comma}, quantity.Decimal.String)
}

// SchemaTitle is the title within the schema.
const SchemaTitle = "greekplot scenario"

// Schema returns the JSON Schema of scenario files.
func Schema() []byte {
	schema := yamldoc.Object[fileKeys]().Schema()
	schema.Dialect, schema.Title = "http://json-schema.org/draft-07/schema#", SchemaTitle
	text, _ := json.MarshalIndent(schema, "", "  ") // it holds nothing that JSON cannot
	return append(text, '\n')
}

// NameOf is the name of a scenario's output folder.
func NameOf(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// loader holds what the steps of reading one file share.
type loader struct {
	yamldoc.Reader
	*Scenario
	file   *fileKeys
	folder string
	digest hash.Hash
	fonts  map[string]chart.Typeface
	fits   map[fitKey]*smile.Surface
	// fillAxes makes the axes' values, which is put off until the file is known to be good.
	fillAxes []func()
}

// Load reads a scenario file. Bad input comes back as a diag.List.
func Load(path string, overrides []yamldoc.Override) (*Scenario, error) {
	data, err := readFile(path, "scenario file", maxFileSize, diag.Pos{File: path})
	if err != nil {
		return nil, err
	}
	s, err := Parse(path, data, overrides)
	if err != nil && slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xml"}, strings.ToLower(filepath.Ext(path))) {
		return nil, diag.Errorf(diag.Pos{File: path, Line: 1, Column: 1}, `this is a data file, not a scenario; for a report on its positions, run "greekplot risk %s"`, path)
	}
	return s, err
}

// Parse reads a scenario whose own paths are relative to path.
func Parse(path string, data []byte, overrides []yamldoc.Override) (*Scenario, error) {
	text, err := table.DecodeText(data)
	if err != nil {
		return nil, diag.Errorf(diag.Pos{File: path, Line: 1, Column: 1}, "%v", err)
	}
	root, problems := yamldoc.Parse(path, text)
	if root == nil {
		return nil, problems
	}
	l := &loader{
		Reader:   yamldoc.Reader{Problems: problems, Misplaced: misplaced},
		Scenario: &Scenario{Name: NameOf(path), Inputs: []string{path}, unused: map[diag.Pos]error{}, phrases: map[diag.Pos]*phrase{}},
		folder:   filepath.Dir(path), digest: sha256.New(), fonts: map[string]chart.Typeface{}, fits: map[fitKey]*smile.Surface{},
	}
	l.digest.Write([]byte(text))
	l.applyOverrides(root, overrides)
	if err := newerVersion(root); err != nil {
		return nil, err
	}
	l.Decimal = yamldoc.DecimalMark(root)
	if stated := root.Get("decimal"); stated != nil {
		l.Decimal, l.DecimalStated = decimalRule().Read(&yamldoc.Reader{}, stated) // its fault is reported with the rest
	}

	l.file, _ = yamldoc.Object[fileKeys]().Read(&l.Reader, root)
	l.resolve(root, text)
	if err := l.Problems.Err(); err != nil {
		return nil, err
	}
	for _, fill := range l.fillAxes {
		fill()
	}
	l.Scenario.Warnings, l.Digest = l.Reader.Warnings.Sorted(), l.digest.Sum(nil)
	return l.Scenario, nil
}

func (l *loader) applyOverrides(root *yamldoc.Node, overrides []yamldoc.Override) {
	for _, o := range overrides {
		// One command may render many files, of which only some have a book or that figure.
		if first := strings.ToLower(o.Path[0]); (first == "book" || first == "figures") && len(o.Path) > 1 && root.Get(first) == nil {
			l.unused[o.Pos] = diag.Errorf(o.Pos, "no scenario has a %s section; add one or drop this setting", first)
			continue
		}
		var problems diag.List
		if err := o.Apply(root); errors.As(err, new(yamldoc.NoSuchItem)) && strings.EqualFold(o.Path[0], "figures") {
			l.unused[o.Pos] = err
		} else if errors.As(err, &problems) {
			l.Problems = append(l.Problems, problems...)
		}
		fmt.Fprintln(l.digest, o.Path, o.Value)
	}
}

// newerVersion refuses a later format outright, as its keys would only give noise.
func newerVersion(root *yamldoc.Node) error {
	if stated := root.Get("version"); stated != nil {
		if version, err := quantity.Parse(stated.Text, quantity.Number, quantity.Undecided); err == nil && version.Number > formatVersion {
			return diag.Errorf(stated.Pos, "format version %s is newer than this greekplot reads; upgrade it, or write version: %d", stated.Text, formatVersion)
		}
	}
	return nil
}

func (l *loader) resolve(root *yamldoc.Node, text string) {
	if l.file.base.Given {
		l.Base = l.file.base.Value.list
	}
	l.Style, _ = l.style(l.file.style)
	l.Title = l.expandForFile(l.file.title)
	if l.file.book.Given {
		l.Book = l.book(l.file.book.Value)
	}
	taken := map[string]diag.Pos{}
	for _, keys := range l.file.figures.Value {
		spec := l.figure(keys)
		l.claimName(spec, keys.Value.name, taken)
		l.Figures = append(l.Figures, spec)
	}
	if len(l.Figures) == 0 && l.Book == nil && len(l.Problems) == 0 {
		l.Problems.Add(root.Pos, `there is nothing to draw; write figures or a book ("greekplot init" makes a starter)`)
	}
	l.Report = l.report(l.file.report.Value)
	if l.file.index.OK && l.file.index.Value.source.Value {
		l.Sources = l.sources(text)
	}
}
