package table

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// parts are the files in a workbook's zip archive, by partKey.
type parts map[string]*zip.File

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func openParts(data string) (parts, error) {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	p := parts{}
	var unzipped uint64
	for _, file := range archive.File {
		// archive/zip refuses to yield more than the size declared here.
		if unzipped += min(file.UncompressedSize64, maxBytes+1); unzipped > maxBytes {
			return nil, errors.New("the workbook is over the limit of 2 GB once unzipped; split it, or save the sheet as CSV")
		}
		p[partKey(file.Name)] = file
	}
	return p, nil
}

func (p parts) has(name string) bool { return p[partKey(name)] != nil }

// read streams a part's XML to use, as UTF-8.
func (p parts) read(name string, use func(io.Reader) error) error {
	if !p.has(name) {
		return fmt.Errorf("it lacks the part %q", name)
	}
	file, err := p[partKey(name)].Open()
	if err != nil {
		return err
	}
	defer file.Close()
	r := bufio.NewReader(file)
	switch start, _ := r.Peek(2); string(start) {
	case "\xff\xfe", "<\x00":
		return use(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r))
	case "\xfe\xff", "\x00<":
		return use(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(r))
	}
	return use(r)
}

func (p parts) unmarshal(name string, into any) error {
	return p.read(name, func(r io.Reader) error {
		decoder := xml.NewDecoder(r)
		// The bytes have told the encoding, whatever the declaration says.
		decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
		return decoder.Decode(into)
	})
}

func (p parts) walk(name string, visit func(*tag) (more bool, err error)) error {
	return p.read(name, func(r io.Reader) error { return scanTags(r, visit) })
}

// A relationship leads from one part to another.
type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`   // the last word of its address, such as "worksheet"
	Target string `xml:"Target,attr"` // the part's whole name
}

// relationships lists those of a part, or of the archive itself for "".
func (p parts) relationships(from string) ([]relationship, error) {
	var list struct {
		All []relationship `xml:"Relationship"`
	}
	folder, name := path.Split(from)
	err := p.unmarshal(folder+"_rels/"+name+".rels", &list)
	for i := range list.All {
		r := &list.All[i]
		if r.Type = path.Base(r.Type); !path.IsAbs(r.Target) {
			r.Target = path.Join(folder, r.Target)
		}
		if unescaped, err := url.PathUnescape(r.Target); err == nil && !p.has(r.Target) {
			r.Target = unescaped
		}
	}
	return list.All, err
}
