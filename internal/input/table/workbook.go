package table

import (
	"encoding/xml"
	"errors"
	"fmt"
)

// workbook is an open XLSX file, whose parts are streamed. excelize cannot hold
// the documented limits: its row stream tells neither a cell's type nor its
// format, stops at row 1,048,576 and ends without an error where a sheet is
// damaged, and its other calls hold a whole sheet's XML in memory.
// excelize_test.go compares the two readers.
type workbook struct {
	parts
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
	p, err := openParts(data)
	if err != nil {
		return nil, err
	}
	w := &workbook{parts: p}
	index := w.indexPart()
	if index == "" {
		return nil, errors.New("this is a zip archive or another kind of spreadsheet, not an XLSX workbook; save the table as .xlsx or CSV")
	}
	if err := w.readIndex(index); err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

// indexPart names the part that lists the sheets, or is "" in another sort of archive.
func (w *workbook) indexPart() string {
	links, _ := w.relationships("") // without them, the usual name serves
	for _, link := range links {
		var root struct{ XMLName xml.Name }
		if link.Type == "officeDocument" && w.unmarshal(link.Target, &root) == nil && root.XMLName.Local == "workbook" {
			return link.Target
		}
	}
	if usual := "xl/workbook.xml"; w.has(usual) {
		return usual
	}
	return ""
}

// readIndex reads all that the sheets share.
func (w *workbook) readIndex(part string) error {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Tabs []tab `xml:"sheets>sheet"`
	}
	links, err := w.relationships(part)
	if err != nil || w.unmarshal(part, &index) != nil {
		return errors.New("its list of sheets is unreadable")
	}
	w.from1904, w.awaitsCalculation = index.Properties.From1904, index.Calculation.OnLoad
	sheetParts := map[string]string{}
	for _, link := range links {
		switch link.Type {
		case "worksheet":
			sheetParts[link.ID] = link.Target
		case "sharedStrings":
			err = w.readStrings(link.Target)
		case "styles":
			err = w.readFormats(link.Target)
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

func (w *workbook) readStrings(part string) error {
	if !w.has(part) {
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
