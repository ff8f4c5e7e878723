package canvas

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf16"
)

// Document is a set of pages with what a PDF reader needs to find its way.
type Document struct {
	Title, Author string
	Date          time.Time // a fixed one if zero, so that files repeat
	Pages         []*Page
	Bookmarks     []Bookmark
	Links         []Link
}

// Place is a height on a page; pages count from 0.
type Place struct {
	Page int
	Y    float64
}

// Bookmark is an entry of a reader's outline.
type Bookmark struct {
	Title    string
	Target   Place
	Children []Bookmark
}

// Link is an area of a page that leads to a place.
type Link struct {
	Page   int
	Area   Rect
	Target Place
}

// pdfFile numbers objects and records where each is written.
type pdfFile struct {
	out     source
	offsets []int
}

// reference is an object's number.
type reference int

func (r reference) String() string { return fmt.Sprintf("%d 0 R", int(r)) }

func (f *pdfFile) reserve() reference {
	f.offsets = append(f.offsets, 0)
	return reference(len(f.offsets))
}

func (f *pdfFile) define(id reference, format string, args ...any) reference {
	f.offsets[id-1] = len(f.out)
	f.out = fmt.Appendf(f.out, "%d 0 obj\n", int(id))
	f.out = fmt.Appendf(f.out, format, args...)
	f.out.put("\nendobj\n")
	return id
}

func (f *pdfFile) add(format string, args ...any) reference {
	return f.define(f.reserve(), format, args...)
}

func (f *pdfFile) stream(entries string, data []byte) reference {
	packed := deflate(func(write func([]byte)) { write(data) })
	return f.add("<<%s/Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream", entries, len(packed), packed)
}

func utf16Hex(text string) string {
	var hex strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		fmt.Fprintf(&hex, "%04X", unit)
	}
	return hex.String()
}

func pdfString(text string) string { return "<FEFF" + utf16Hex(text) + ">" }

// pdfWriter writes one Document.
type pdfWriter struct {
	pdfFile
	doc   Document
	pages []reference
}

// PDF returns the document as a PDF file with subset fonts.
func (d Document) PDF() []byte {
	w := &pdfWriter{doc: d}
	w.out.put("%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")
	tree, resourceID := w.reserve(), w.reserve()
	for range d.Pages {
		w.pages = append(w.pages, w.reserve())
	}
	resources := &pdfResources{file: &w.pdfFile}
	for i, page := range d.Pages {
		content := w.stream("", resources.content(page))
		w.define(w.pages[i], "<</Type/Page/Parent %v/MediaBox[0 0 %.2f %.2f]/Resources %v/Contents %v%s>>",
			tree, page.Width, page.Height, resourceID, content, w.annotations(i))
	}
	w.define(resourceID, "%s", resources.dictionary())
	w.define(tree, "<</Type/Pages/Count %d/Kids%v>>", len(w.pages), w.pages)

	outline := ""
	if len(d.Bookmarks) > 0 {
		root := w.reserve()
		outline = fmt.Sprintf("/Outlines %v", w.define(root, "<</Type/Outlines%s>>", w.outline(root, d.Bookmarks)))
	}
	catalog := w.add("<</Type/Catalog/Pages %v/Lang(en)%s>>", tree, outline)
	if d.Date.IsZero() {
		d.Date = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	date := d.Date.UTC().Format("(D:20060102150405Z)")
	info := w.add("<</Title%s/Author%s/Producer(greekplot)/CreationDate%s/ModDate%s>>", pdfString(d.Title), pdfString(d.Author), date, date)

	table := len(w.out)
	w.out = fmt.Appendf(w.out, "xref\n0 %d\n0000000000 65535 f \n", len(w.offsets)+1)
	for _, offset := range w.offsets {
		w.out = fmt.Appendf(w.out, "%010d 00000 n \n", offset)
	}
	return fmt.Appendf(w.out, "trailer\n<</Size %d/Root %v/Info %v>>\nstartxref\n%d\n%%%%EOF\n", len(w.offsets)+1, catalog, info, table)
}

func (w *pdfWriter) destination(p Place) string {
	return fmt.Sprintf("/Dest[%v/XYZ null %.2f null]", w.pages[p.Page], w.doc.Pages[p.Page].Height-p.Y)
}

func (w *pdfWriter) annotations(page int) string {
	var links []reference
	height := w.doc.Pages[page].Height
	for _, link := range w.doc.Links {
		if r := link.Area; link.Page == page {
			links = append(links, w.add("<</Type/Annot/Subtype/Link/Border[0 0 0]/Rect[%.2f %.2f %.2f %.2f]%s>>",
				r.Left, height-r.Bottom, r.Right, height-r.Top, w.destination(link.Target)))
		}
	}
	if len(links) == 0 {
		return ""
	}
	return fmt.Sprintf("/Annots%v", links)
}

// outline writes one level of bookmarks and returns its parent's entries.
func (w *pdfWriter) outline(parent reference, marks []Bookmark) string {
	if len(marks) == 0 {
		return ""
	}
	ids := make([]reference, len(marks))
	for i := range ids {
		ids[i] = w.reserve()
	}
	open := len(marks)
	for i, mark := range marks {
		entries := w.outline(ids[i], mark.Children)
		if i > 0 {
			entries += fmt.Sprintf("/Prev %v", ids[i-1])
		}
		if i+1 < len(ids) {
			entries += fmt.Sprintf("/Next %v", ids[i+1])
		}
		w.define(ids[i], "<</Title%s/Parent %v%s%s>>", pdfString(mark.Title), parent, w.destination(mark.Target), entries)
		open += len(mark.Children)
	}
	return fmt.Sprintf("/First %v/Last %v/Count %d", ids[0], ids[len(ids)-1], open)
}
