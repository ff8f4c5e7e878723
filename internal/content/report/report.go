// Package report describes a document of headings, prose, figures and tables,
// for package render to set on pages. It knows no finance.
package report

import (
	"strings"
	"time"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
)

// Paper is a page size, in points.
type Paper struct{ Width, Height float64 }

// The page sizes.
var (
	A4     = Paper{595.28, 841.89}
	Letter = Paper{612, 792}
)

// Report is a document to be set. Its texts are labels in the sense of package markup.
type Report struct {
	Title, Subtitle, Author, Footer string
	Logo                            []byte    // a PNG or JPEG file
	Date                            time.Time // for the file's properties
	Paper                           Paper
	Style                           chart.Style // its theme and font
	Compact                         bool        // small type and narrow margins
	Blocks                          []Block
}

// Block is one element of a report.
type Block interface{ isBlock() }

func (Heading) isBlock()   {}
func (Group) isBlock()     {}
func (Paragraph) isBlock() {}
func (Figure) isBlock()    {}
func (Table) isBlock()     {}
func (Equation) isBlock()  {}
func (TextTable) isBlock() {}
func (Contents) isBlock()  {}
func (Banner) isBlock()    {}
func (Tiles) isBlock()     {}

// Heading starts a section, and stays with what follows it.
type Heading struct {
	Text     string
	Unlisted bool // left out of the contents
}

// Group is blocks that stay on one page if they can.
type Group []Block

// Paragraph is prose.
type Paragraph struct {
	Text       string
	Note       bool // smaller and lighter
	Bullet     bool
	Leads      bool // it stays with what follows
	Introduces bool // its last line does
}

// Figure is a numbered chart or table with its caption.
type Figure struct {
	Chart    chart.Figure
	Caption  string
	Unlisted bool // left out of the contents
}

// Table is a table that runs over pages, repeating its header.
type Table struct{ chart.Table }

// Equation is the source of a formula, which is displayed and numbered.
type Equation string

// TextTable is a numbered table of words and formulas, set as in a book.
type TextTable struct {
	Title, Caption string
	Columns        []string
	Rows           [][]string
}

// Numeric reports whether a column holds only numbers, which align on the right.
func (t *TextTable) Numeric(column int) bool {
	found := false
	for _, row := range t.Rows {
		text := markup.Plain(row[column])
		if strings.Trim(text, "0123456789.,+-−–—%$€£¥() ") != "" {
			return false
		}
		found = found || strings.ContainsAny(text, "0123456789")
	}
	return found
}

// Contents marks where the linked list goes, in a report long enough for one.
type Contents struct{}

// Banner is a verdict across the page. An alarm is light on dark, so that it
// stands out in greyscale too.
type Banner struct {
	Verdict, Detail string
	Alarm           bool
}

// Tile is one headline number.
type Tile struct{ Label, Value, Note string }

// Tiles is a row of headline numbers.
type Tiles []Tile
