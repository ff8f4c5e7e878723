package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 200

// separators are in order of preference. Tab leads so that a file of one column
// keeps the commas of its numbers.
const separators = "\t,;|"

// candidate is one way to read a file: with a separator, or from a sheet.
type candidate struct {
	source     source
	header     *Row // nil when there are no rows
	width      int
	recognised bool
}

func findHeader(s source, options Options) candidate {
	found, seen, isHeader := candidate{source: s}, 0, options.IsHeader
	bestScore := 0
	s.scan(new(Row), func(row *Row) bool {
		width, _ := row.Filled()
		recognised := isHeader != nil && row.badQuote == 0 && isHeader(row.Cells)
		score := width
		for i := 0; options.Likeness != nil && width > 1 && !recognised && i < len(row.Cells); i++ {
			score += options.Likeness(row.Cells[i])
		}
		// A title of one cell, such as "Spot", may be followed by the real header.
		if recognised && (!found.recognised || width > 1) || !found.recognised && width > 0 && (found.header == nil || score > bestScore) {
			found, bestScore = candidate{s, row.Clone(), width, recognised}, score
		}
		seen++
		return seen < maxTitleRows && !(recognised && width > 1)
	})
	return found
}

func chooseSeparator(data string, options Options) (candidate, error) {
	text, err := decode(data)
	if err != nil {
		return candidate{}, err
	}
	if options.XML.opens(text) {
		if text, err = inDeclaredEncoding(data, text); err != nil {
			return candidate{}, err
		}
		return readXML(text, options.XML)
	} else if isMarkup(text) {
		return candidate{}, errors.New("this is a web page or XML, not a table; save it as CSV or XLSX")
	}
	choices := separators
	first, _, _ := strings.Cut(text, "\n")
	if declared, ok := declaredSeparator(first); ok {
		choices, text = declared, text[len(first):]
	}
	var best candidate
	for i := range len(choices) {
		c := findHeader(delimited{text, choices[i]}, options)
		if c.recognised && !best.recognised || c.recognised == best.recognised && c.width > best.width {
			best = c
		}
	}
	return best, nil
}

// declaredSeparator reads Excel's "sep=;" line.
func declaredSeparator(line string) (string, bool) {
	line = strings.TrimLeft(line, `" `)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || line[4] == '"' || line[4] >= 0x80 {
		return "", false
	}
	return line[4:5], strings.Trim(line[5:], `" `+separators) == ""
}

func chooseSheet(data string, options Options) (candidate, error) {
	book, err := openWorkbook(data)
	if err != nil {
		return candidate{}, err
	}
	var all, matching []string
	var chosen candidate
	var chosenTab tab
	for _, tab := range book.tabs {
		all = append(all, tab.Name)
		named := options.Sheet != "" && strings.EqualFold(quantity.Trim(tab.Name), quantity.Trim(options.Sheet))
		if !named && tab.isHidden() {
			continue
		}
		top, err := book.readSheet(tab, maxTitleRows)
		if err != nil {
			return candidate{}, err
		}
		c := findHeader(top, options)
		matches := c.recognised || options.IsHeader == nil && c.header != nil
		if named && (matches || !options.SheetIsHint) {
			return readWhole(book, tab, options)
		}
		if matches {
			matching = append(matching, diag.Quote(tab.Name))
		}
		if matches || len(matching) == 0 && c.width > chosen.width {
			chosen, chosenTab = c, tab
		}
	}
	switch {
	case options.Sheet != "" && !options.SheetIsHint:
		return candidate{}, errors.New(diag.Unknown("sheet", options.Sheet, all))
	case len(matching) > 1:
		return candidate{}, fmt.Errorf("the sheets %s each hold such a table; choose one with `sheet`", diag.And(matching))
	case chosen.header != nil:
		return readWhole(book, chosenTab, options)
	}
	return chosen, nil
}

// readWhole finds the header again, since a sheet lists its merged cells last.
func readWhole(book *workbook, from tab, options Options) (candidate, error) {
	whole, err := book.readSheet(from, maxRows+1)
	return findHeader(whole, options), err
}
