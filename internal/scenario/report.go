package scenario

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	_ "image/jpeg" // for logos
	_ "image/png"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// Report is how report.pdf is arranged.
type Report struct {
	Paper          report.Paper
	Author, Footer string
	Logo           []byte
	Sections       []Section
}

// Section is one of a heading, a paragraph, an equation, a table and a figure.
type Section struct {
	Heading, Text string
	Equation      report.Equation
	Table         *report.TextTable
	Figure        *figure.Spec
}

type reportKeys struct {
	page                 yamldoc.At[int]
	author, footer, logo yamldoc.At[string]
	sections             yamldoc.At[[]*sectionKeys]
}

func (k *reportKeys) Fields() []yamldoc.Field {
	paragraph := yamldoc.Then(yamldoc.Located(proseRule()), func(text yamldoc.At[string]) (*sectionKeys, error) {
		return &sectionKeys{parts: []sectionPart{{kind: textPart, At: text}}}, nil
	})
	return []yamldoc.Field{
		yamldoc.Key("page", &k.page, yamldoc.Word("page size", "a4", "letter"), "a4 or letter."),
		yamldoc.Key("author", &k.author, labelRule(), "Shown under the title."),
		yamldoc.Key("footer", &k.footer, labelRule(), "Shown at the foot of each page, in place of the title."),
		yamldoc.Key("logo", &k.logo, yamldoc.Text(), "A PNG or JPEG file for the title block."),
		yamldoc.Key("sections", &k.sections, yamldoc.List(yamldoc.ShortOrLong(paragraph, yamldoc.Object[sectionKeys]())), "Headings, paragraphs, equations, tables and figures, in order."),
	}
}

type partKind uint8

const (
	headingPart partKind = iota
	textPart
	figurePart
	equationPart
	tablePart
)

type sectionPart struct {
	kind partKind
	yamldoc.At[string]
	table *textTableKeys
}

type sectionKeys struct{ parts []sectionPart }

func (k *sectionKeys) Fields() []yamldoc.Field {
	part := func(name string, kind partKind, rule yamldoc.Rule[string], help string) yamldoc.Field {
		return yamldoc.Each(name, yamldoc.List(yamldoc.Located(rule)), help, func(values yamldoc.At[[]yamldoc.At[string]]) {
			for _, value := range values.Value {
				k.parts = append(k.parts, sectionPart{kind: kind, At: value})
			}
		})
	}
	return []yamldoc.Field{
		part("heading", headingPart, labelRule(), "Starts a section."),
		part("text", textPart, proseRule(), "Prose; a blank line starts a new paragraph."),
		part(yamldoc.FormulaKey, equationPart, equationRule(), "A formula to display and number, or a list of them."),
		yamldoc.Each("table", yamldoc.Object[textTableKeys](), "A numbered table of text and mathematics.", func(table yamldoc.At[*textTableKeys]) {
			k.parts = append(k.parts, sectionPart{tablePart, yamldoc.At[string]{Pos: table.Pos, OK: table.OK}, table.Value})
		}),
		part("figure", figurePart, yamldoc.Text(), "The name of a figure, or a list of them."),
	}
}

func (l *loader) report(k *reportKeys) Report {
	k = cmp.Or(k, &reportKeys{})
	r := Report{Paper: [...]report.Paper{report.A4, report.Letter}[k.page.Value], Author: k.author.Value, Footer: l.expandForFile(k.footer)}
	if k.logo.OK {
		r.Logo = l.logo(k.logo)
	}
	for _, section := range k.sections.Value {
		for i := 0; section != nil && i < len(section.parts); i++ {
			added := l.sections(section.parts[i])
			if len(added) > 0 && added[0].Figure != nil && slices.Contains(r.Sections, added[0]) {
				l.Problems.Add(section.parts[i].Pos, "an earlier section has this figure; keep one")
			}
			r.Sections = append(r.Sections, added...)
		}
	}
	chosen := slices.ContainsFunc(r.Sections, func(s Section) bool { return s.Figure != nil })
	for _, spec := range l.Figures {
		if section := (Section{Figure: spec}); !chosen {
			r.Sections = append(r.Sections, section)
		} else if !slices.Contains(r.Sections, section) {
			l.Reader.Warnings.Add(spec.Pos, "no section has the figure %s, so the report leaves it out; add it to report.sections", spec.Name)
		}
	}
	return r
}

func (l *loader) sections(part sectionPart) (sections []Section) {
	if !part.OK {
		return nil
	}
	switch part.kind {
	case equationPart:
		return []Section{{Equation: report.Equation(part.Value)}}
	case tablePart:
		return []Section{{Table: l.textTable(part.table)}}
	case figurePart:
		var names []string
		for _, spec := range l.Figures {
			if strings.EqualFold(spec.Name, part.Value) {
				return []Section{{Figure: spec}}
			}
			names = append(names, spec.Name)
		}
		l.Problems.Add(part.Pos, "%s", diag.Unknown("figure", part.Value, names))
		return nil
	}
	text := l.expandForFile(part.At)
	if part.kind == headingPart {
		return []Section{{Heading: text}}
	}
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if strings.TrimSpace(paragraph) != "" {
			sections = append(sections, Section{Text: paragraph})
		}
	}
	return sections
}

func equationRule() yamldoc.Rule[string] {
	const longest = 4000
	source := yamldoc.Then(yamldoc.Prose(), func(text string) (string, error) {
		if text = markup.Equation(text); text == "" || len(text) > longest {
			return "", errors.New("an equation takes 1 to 4,000 characters; write one such as 'C - P = S - K e^{-rT}'")
		}
		return text, nil
	})
	return yamldoc.Checked(source, func(text string) ([]string, error) {
		formula, err := markup.ParseMath(text)
		return formula.Warnings, err
	})
}

type textTableKeys struct {
	title, caption yamldoc.At[string]
	columns        yamldoc.At[[]yamldoc.At[string]]
	rows           yamldoc.At[[]yamldoc.At[[]yamldoc.At[string]]]
}

func (k *textTableKeys) Fields() []yamldoc.Field {
	cells := yamldoc.NonEmpty(yamldoc.Located(labelRule()))
	return []yamldoc.Field{
		yamldoc.Key("title", &k.title, labelRule(), "Shown above the table, after its number."),
		yamldoc.Key("caption", &k.caption, proseRule(), "Shown below the table."),
		yamldoc.Key("columns", &k.columns, cells, "The heading of each column.").Required("[Greek, Call, Put]"),
		yamldoc.Key("rows", &k.rows, yamldoc.NonEmpty(yamldoc.Located(cells)), "A list of rows, each a list of cells.").Required(`[[Delta, '$N(d_1)$', '$-N(-d_1)$']]`),
	}
}

func (l *loader) textTable(k *textTableKeys) *report.TextTable {
	const mostColumns = 20
	expanded := func(cells []yamldoc.At[string]) (texts []string) {
		for _, cell := range cells {
			texts = append(texts, l.expandForFile(cell))
		}
		return texts
	}
	table := &report.TextTable{Title: l.expandForFile(k.title), Caption: l.expandForFile(k.caption), Columns: expanded(k.columns.Value)}
	if len(table.Columns) > mostColumns {
		l.Problems.Add(k.columns.Pos, "the table has more than the limit of %d columns; split it", mostColumns)
	}
	for _, row := range k.rows.Value {
		if cells := len(row.Value); cells != len(table.Columns) {
			l.Problems.Add(row.Pos, "the row's cells number %d and the columns %d; put a cell with a comma in quotes, and write '' for an empty one", cells, len(table.Columns))
		}
		table.Rows = append(table.Rows, expanded(row.Value))
	}
	return table
}

func (l *loader) logo(name yamldoc.At[string]) []byte {
	const mostPixels = 16_000_000
	data, ok := l.asset(name.Value, "logo", name.Pos)
	if !ok {
		return nil
	}
	if size, _, err := image.DecodeConfig(bytes.NewReader(data)); err == nil && size.Width*size.Height > mostPixels {
		l.Problems.Add(name.Pos, "the logo has more than the limit of 16 million pixels; name a smaller picture")
		return nil
	}
	logo, _, err := image.Decode(bytes.NewReader(data))
	if err != nil || logo.Bounds().Empty() {
		l.Problems.Add(name.Pos, "the logo is not a readable PNG or JPEG file; name one that is")
	}
	return data
}
