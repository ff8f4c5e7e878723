package archive

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// formatVersion rises when an earlier reader would misread a night. A file or a
// column that is added needs no new reader for old nights: they simply lack it.
const formatVersion = 1

// index is night.json.
type index struct {
	Version   int               `json:"version"`
	AsOf      string            `json:"as_of"`
	HoursLeft float64           `json:"hours_left,omitempty"`
	Currency  string            `json:"currency"`
	Files     map[string]string `json:"files"` // the SHA-256 of each
}

// damage is a fault in a night's files.
type damage struct {
	pos   diag.Pos
	cause string
}

func (d *damage) Error() string { return diag.Problem{Pos: d.pos, Message: d.cause}.String() }

func damaged(path string, line int, format string, args ...any) error {
	return &damage{diag.Pos{File: path, Line: line}, fmt.Sprintf(format, args...)}
}

// night is an entry that has been read, but for its positions.
type night struct {
	entry
	book.Night
	index  index
	inputs []summaryInput
}

// content reads one of a night's files, with the line ends that it was written with.
func (e entry) content(name string) ([]byte, error) {
	if info, err := os.Stat(e.file(name)); errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, damaged(e.file(name), 0, "the file is missing")
	}
	data, err := os.ReadFile(e.file(name))
	return withUnixLineEnds(data), err
}

func withUnixLineEnds(data []byte) []byte {
	if !bytes.Contains(data, []byte("\r\n")) {
		return data
	}
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
}

func checksum(data []byte) string {
	sum := sha256.Sum256(withUnixLineEnds(data))
	return hex.EncodeToString(sum[:])
}

func decodeJSON(path string, data []byte, into any) error {
	err := json.Unmarshal(data, into)
	offset := int64(0)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = mistyped.Offset, fmt.Errorf("a %s is out of place", mistyped.Value)
	}
	if err != nil {
		return damaged(path, 1+bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")), "%v", err)
	}
	return nil
}

func (e entry) readIndex() (x index, err error) {
	path := e.file(indexFile)
	data, err := e.content(indexFile)
	if err != nil {
		return x, err
	}
	// A later format may give the other fields other types, so its version is heeded first.
	switch err := decodeJSON(path, data, &x); {
	case x.Version > formatVersion:
		return x, diag.Errorf(diag.Pos{File: path}, "this night is in archive format %d, and this greekplot reads format %d; install a later greekplot", x.Version, formatVersion)
	case err != nil:
		return x, err
	case x.Version < 1:
		return x, damaged(path, 0, "it states no version")
	case x.AsOf != e.date.String():
		return x, damaged(path, 0, "it is dated %s, unlike its folder", diag.Quote(x.AsOf))
	}
	return x, nil
}

// checkReplaceable refuses a folder of a later format, and one with a night's
// files that are not ours. A damaged night may be replaced: that is how it is mended.
func (e entry) checkReplaceable() error {
	if !exists(e.file(indexFile)) {
		for _, name := range []string{positionsFile, marketFile, summaryFile} {
			if exists(e.file(name)) {
				return diag.Errorf(diag.Pos{File: e.file(name)}, "its folder has no %s, so greekplot may not have written this and will not replace it; move the folder out of the archive", indexFile)
			}
		}
	}
	_, err := e.readIndex()
	if _, damaged := errors.AsType[*damage](err); damaged {
		return nil
	}
	return err
}

// parse reads a file before it checks its sum, so that a fault has its line if it can.
func (n *night) parse(name string, read func(path string, data []byte) error) error {
	data, err := n.content(name)
	if err == nil {
		err = read(n.file(name), data)
	}
	if err == nil && checksum(data) != n.index.Files[name] {
		return damaged(n.file(name), 0, "the file has been changed or cut short since it was written")
	}
	return err
}

func (e entry) read(withFigures bool) (n *night, err error) {
	n = &night{entry: e}
	if n.index, err = e.readIndex(); err != nil {
		return nil, err
	}
	n.AsOf, n.HoursLeft, n.Currency = e.date, n.index.HoursLeft, n.index.Currency
	if err = n.parse(marketFile, n.readMarket); err == nil && withFigures {
		err = n.parse(summaryFile, n.readSummary)
	}
	return n, err
}

// snapshot reads the positions too.
func (n *night) snapshot() (*holdings.Snapshot, error) {
	s := &holdings.Snapshot{AsOf: n.AsOf, HoursLeft: n.HoursLeft, Currency: n.Currency, Quotes: append(n.Quotes[:0:0], n.Quotes...)}
	if err := n.parse(positionsFile, func(path string, data []byte) error { return readPositions(path, data, s) }); err != nil {
		return nil, err
	}
	file := func(name string, role datafile.Role, rows int) datafile.File {
		return datafile.File{Path: n.file(name), Role: role, SHA256: n.index.Files[name], Layout: datafile.Plain, Used: rows}
	}
	s.Files = []datafile.File{file(positionsFile, datafile.PositionsFile, len(s.Positions)), file(marketFile, datafile.MarketFile, len(s.Quotes))}
	if err := n.readTerms(s); err != nil {
		return nil, err
	}
	return s, nil
}
