package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// workbook is an open XLSX file. Its parts are read directly because excelize's
// row stream tells neither a cell's type nor its format, and ends without an
// error where a sheet is damaged; here any of those would misread a book.
type workbook struct {
	parts    map[string]*zip.File // by lower-case name
	tabs     []tab
	strings  []string
	formats  []format // by style
	from1904 bool
	// Libraries that cannot calculate store 0 for each formula and set this.
	awaitsCalculation bool
}

type tab struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

func (t tab) isHidden() bool { return t.State != "" && t.State != "visible" }

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged or cut off (%v); save or download it again", err)
}

func openWorkbook(data string) (*workbook, error) {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &workbook{parts: map[string]*zip.File{}}
	var unzipped uint64
	for _, file := range archive.File {
		// archive/zip refuses to yield more than the size declared here.
		if unzipped += min(file.UncompressedSize64, maxBytes+1); unzipped > maxBytes {
			return nil, errors.New("the workbook is over the limit of 2 GB once unzipped; split it, or save the sheet as CSV")
		}
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this is a zip archive or another kind of spreadsheet, not an XLSX workbook; save the table as .xlsx or CSV")
	}
	if err := w.readIndex(); err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

// readIndex reads all that the sheets share.
func (w *workbook) readIndex() error {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Tabs []tab `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := errors.Join(w.unmarshal("xl/workbook.xml", &index), w.unmarshal("xl/_rels/workbook.xml.rels", &links)); err != nil {
		return errors.New("its list of sheets is unreadable")
	}
	w.from1904, w.awaitsCalculation = index.Properties.From1904, index.Calculation.OnLoad
	sheetParts := map[string]string{}
	for _, link := range links.All {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		var err error
		switch path.Base(link.Type) {
		case "worksheet":
			sheetParts[link.ID] = part
		case "sharedStrings":
			err = w.readStrings(part)
		case "styles":
			err = w.readFormats(part)
		}
		if err != nil {
			return err
		}
	}
	for _, t := range index.Tabs {
		if t.part = sheetParts[t.ID]; t.part != "" {
			w.tabs = append(w.tabs, t)
		}
	}
	return nil
}

func (w *workbook) open(part string) (io.ReadCloser, error) {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return nil, fmt.Errorf("it lacks the part %q", part)
	}
	return file.Open()
}

func (w *workbook) unmarshal(part string, into any) error {
	r, err := w.open(part)
	if err != nil {
		return err
	}
	defer r.Close()
	return xml.NewDecoder(r).Decode(into)
}

func (w *workbook) walk(part string, visit func(*tag) (more bool, err error)) error {
	r, err := w.open(part)
	if err != nil {
		return err
	}
	defer r.Close()
	return scanTags(r, visit)
}

func (w *workbook) readStrings(part string) error {
	if w.parts[strings.ToLower(part)] == nil {
		return nil // a cell that needs one is refused when it is met
	}
	var text textCollector
	return w.walk(part, func(t *tag) (bool, error) {
		if text.visit(t); t.isEnd && string(t.name) == "si" {
			w.strings = append(w.strings, text.take())
		}
		return true, nil
	})
}

// textCollector joins the runs of a string or a value, without phonetic guides.
type textCollector struct {
	text     []byte
	phonetic bool
}

func (c *textCollector) visit(t *tag) {
	switch string(t.name) {
	case "rPh":
		c.phonetic = !t.isEnd
	case "t", "v":
		if t.isEnd && !c.phonetic {
			c.text = append(c.text, t.before...)
		}
	}
}

func (c *textCollector) take() string {
	text := strings.ToValidUTF8(string(c.text), "\ufffd")
	c.text = c.text[:0]
	// This is how a workbook spells the carriage return of a Windows line end.
	return strings.ReplaceAll(text, "_x000D_", "")
}
