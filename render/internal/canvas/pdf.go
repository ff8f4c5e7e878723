package canvas

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"time"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// Document is a set of pages with what a PDF reader needs to find its way.
type Document struct {
	Title, Author string
	Date          time.Time // a fixed one if zero, so that files repeat
	Pages         []*Page
	Bookmarks     []Bookmark
	Links         []Link
}

// Place is a height above the foot of a page; pages count from 0.
type Place struct {
	Page int
	Y    vg.Length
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
	Area   vg.Rectangle
	Target Place
}

// PDF returns the document as a PDF file, written by fpdf. The same document
// always gives the same bytes.
func (d Document) PDF() ([]byte, error) {
	if len(d.Pages) == 0 {
		return nil, errors.New("a PDF needs at least one page")
	}
	file := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: pageSize(d.Pages[0])})
	d.describe(file)
	// A subset font has to be whole before its first use.
	var contents lister
	for _, page := range d.Pages {
		page.Replay(&contents)
	}
	fonts, images := addFonts(file, contents.Texts), newPDFImages(file, contents.photos)
	file.SetLineJoinStyle("round")
	for i, page := range d.Pages {
		file.AddPageFormat("P", pageSize(page))
		page.Replay(&pdf{file: file, height: page.Height, fonts: fonts, images: images, opacity: 255})
		d.addLinks(file, i)
	}
	d.addBookmarks(file, d.Bookmarks, 0)
	file.SetPage(len(d.Pages))

	var out bytes.Buffer
	if err := file.Output(&out); err != nil {
		return nil, fmt.Errorf("writing a PDF: %w", err)
	}
	return out.Bytes(), nil
}

func pageSize(p *Page) fpdf.SizeType {
	return fpdf.SizeType{Wd: p.Width.Points(), Ht: p.Height.Points()}
}

func (d Document) describe(file *fpdf.Fpdf) {
	if d.Date.IsZero() {
		d.Date = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	file.SetCreationDate(d.Date.UTC())
	file.SetModificationDate(d.Date.UTC())
	file.SetCatalogSort(true)
	file.SetCompression(true) // whatever default another user of fpdf has set
	file.SetProducer("greekplot", false)
	file.SetTitle(textString(d.Title), false)
	file.SetAuthor(textString(d.Author), false)
	file.SetLang("en")
}

// textString encodes text as UTF-16, which fpdf itself gets wrong above U+FFFF.
func textString(text string) string {
	if text == "" {
		return ""
	}
	encoded := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

// has reports whether a page exists, and fails the file if not.
func (d Document) has(file *fpdf.Fpdf, page int) bool {
	if page < 0 || page >= len(d.Pages) {
		file.SetErrorf("a link or bookmark names page %d of %d", page+1, len(d.Pages))
	}
	return file.Ok()
}

// depth is how far a place lies below the top of a page, as fpdf measures it.
func (p Place) depth(page *Page) float64 {
	if depth := (page.Height - p.Y).Points(); depth != -1 {
		return depth
	}
	return -1 - negligible // -1 asks fpdf for its own cursor
}

func (d Document) addLinks(file *fpdf.Fpdf, page int) {
	for _, link := range d.Links {
		if d.has(file, link.Page) && d.has(file, link.Target.Page) && link.Page == page {
			id, size := file.AddLink(), link.Area.Size()
			file.SetLink(id, link.Target.depth(d.Pages[link.Target.Page]), link.Target.Page+1)
			// Going up from the bottom puts the corners in the order that readers expect.
			file.Link(link.Area.Min.X.Points(), (d.Pages[page].Height - link.Area.Min.Y).Points(), size.X.Points(), -size.Y.Points(), id)
		}
	}
}

func (d Document) addBookmarks(file *fpdf.Fpdf, marks []Bookmark, level int) {
	for _, mark := range marks {
		if d.has(file, mark.Target.Page) {
			file.SetPage(mark.Target.Page + 1)
			// fpdf measures every bookmark on the last page, whatever the size of its own.
			file.Bookmark(textString(mark.Title), level, mark.Target.depth(d.Pages[len(d.Pages)-1]))
			d.addBookmarks(file, mark.Children, level+1)
		}
	}
}
