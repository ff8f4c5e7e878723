package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

const (
	maxXMLDepth = 100
	maxXMLCells = 100_000_000 // records × attribute names
)

// XMLShape says how to read an XML document as a table: each record is a row, and
// each of its attributes a column.
type XMLShape struct {
	Root, Record string
	Inherited    []string // attributes that a record takes from the elements round it
	Kept         []string // other elements to list in Table.Elements
	Columns      []string // the header when there are no records
}

// Element is a tag of an XML document that is not a record.
type Element struct {
	Name       string
	Line       int
	attributes []xml.Attr
}

// Attribute returns the value of the named attribute, or "".
func (e Element) Attribute(name string) string {
	if i := slices.IndexFunc(e.attributes, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return quantity.Trim(e.attributes[i].Value)
	}
	return ""
}

// Elements lists the kept elements of an XML document, in order.
func (t *Table) Elements() []Element {
	if document, ok := t.source.(*xmlRecords); ok {
		return document.kept
	}
	return nil
}

// xmlRecords yields its header as a row on line 0.
type xmlRecords struct {
	header  Row
	columns map[string]int
	rows    []Row
	kept    []Element
}

func (x *xmlRecords) scan(row *Row, yield func(*Row) bool) {
	emit := func(from *Row) bool {
		*row = Row{Line: from.Line, Cells: from.Cells, file: row.file, inXML: true}
		return yield(row)
	}
	for i, more := 0, emit(&x.header); more && i < len(x.rows); i++ {
		more = emit(&x.rows[i])
	}
}

func isMarkup(text string) bool {
	start := strings.ToLower(quantity.Trim(text[:min(len(text), 64)]))
	return strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<html") || strings.HasPrefix(start, "<!doctype")
}

// opens reports whether text is a document of this shape.
func (s *XMLShape) opens(text string) bool {
	start := quantity.Trim(text[:min(len(text), sniffedBytes)])
	return s != nil && strings.HasPrefix(start, "<") && strings.Contains(start, "<"+s.Root)
}

// inDeclaredEncoding decodes data again if it declares a code page. Unicode shows in
// the bytes, whatever is declared, since editors convert a file and keep its first line.
func inDeclaredEncoding(data, decoded string) (string, error) {
	declaration, _, _ := strings.Cut(data[:min(len(data), 200)], "?>")
	_, after, found := strings.Cut(declaration, "encoding=")
	words := strings.FieldsFunc(after, func(r rune) bool { return strings.ContainsRune(`"' `, r) })
	if !found || len(words) == 0 || strings.HasPrefix(strings.ToUpper(words[0]), "UTF") || strings.ToValidUTF8(data, "") == data {
		return decoded, nil
	}
	page, err := ianaindex.IANA.Encoding(words[0])
	if err != nil || page == nil {
		return "", fmt.Errorf("the encoding %s is not known; save the file as UTF-8", diag.Quote(words[0]))
	}
	if data, err = page.NewDecoder().String(data); err != nil {
		return "", errBinary
	}
	return decode(data)
}

func readXML(text string, shape *XMLShape) (candidate, error) {
	x := &xmlRecords{columns: map[string]int{}}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var open []Element
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			return candidate{}, fmt.Errorf("%v; download the file again", err)
		}
		switch token := token.(type) {
		case xml.Directive:
			return candidate{}, fmt.Errorf("line %d declares a document type or entities, which are not read; remove the declaration", line)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.StartElement:
			e := Element{token.Name.Local, line, token.Attr}
			if open = append(open, e); len(open) > maxXMLDepth {
				return candidate{}, fmt.Errorf("elements are nested over %d deep on line %d; download the file again", maxXMLDepth, line)
			}
			if e.Name == shape.Record {
				x.add(open, shape.Inherited)
			} else if slices.Contains(shape.Kept, e.Name) {
				x.kept = append(x.kept, e)
			}
			if len(x.rows)+len(x.kept) > maxRows {
				return candidate{}, errTooManyRows
			} else if len(x.columns) > maxColumns || len(x.rows)*len(x.columns) > maxXMLCells {
				return candidate{}, errors.New("the records have too many attributes; export fewer fields, or split the file")
			}
		}
	}
	if len(x.rows) == 0 {
		x.header.Cells = shape.Columns
	}
	return candidate{source: x, header: &x.header}, nil
}

// add makes a row of the last of the open elements.
func (x *xmlRecords) add(open []Element, inherited []string) {
	record := open[len(open)-1]
	cells := make([]string, len(x.columns))
	set := func(name, value string) {
		i, known := x.columns[name]
		if !known {
			i, cells = len(cells), append(cells, "")
			x.columns[name], x.header.Cells = i, append(x.header.Cells, name)
		}
		cells[i] = value
	}
	for _, a := range record.attributes {
		set(a.Name.Local, quantity.Trim(a.Value))
	}
	for _, name := range inherited {
		for _, e := range open {
			if value := e.Attribute(name); value != "" {
				set(name, value)
			}
		}
	}
	x.rows = append(x.rows, Row{Line: record.Line, Cells: cells})
}
