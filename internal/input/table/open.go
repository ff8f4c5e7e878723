package table

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"syscall"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Open reads the file at path. Its content, not its name, tells its format.
func Open(path string, options Options) (*Table, error) {
	asked := options.Pos
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, syscall.ENAMETOOLONG) || errors.Is(err, syscall.EINVAL) {
		return nil, diag.Errorf(asked, "there is no file %q; check its path", path)
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, diag.Errorf(asked, "%q is a folder; name a CSV, TSV or XLSX file", path)
	case !info.Mode().IsRegular():
		return Read(path, file, options)
	case info.Size() > maxBytes:
		return nil, tooLarge(path)
	case info.Size() > largeFile:
		if err := copyWithinLimits(io.Discard, io.NewSectionReader(file, 0, info.Size()), path); err != nil {
			return nil, err
		}
	}
	return read(path, file, int(info.Size()), options)
}

// Read reads a table from r, such as standard input; name is for messages.
func Read(name string, r io.Reader, options Options) (*Table, error) {
	head, err := io.ReadAll(io.LimitReader(r, largeFile))
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, err)
	}
	if len(head) < largeFile {
		return read(name, bytes.NewReader(head), len(head), options)
	}
	whole, size, done, err := spool(io.MultiReader(bytes.NewReader(head), r), name)
	defer done()
	if err != nil {
		return nil, err
	}
	return read(name, whole, int(size), options)
}

func read(name string, r io.Reader, size int, options Options) (*Table, error) {
	var content strings.Builder
	content.Grow(size)
	if err := copyWithinLimits(&content, r, name); err != nil {
		return nil, err
	}
	t := &Table{Name: name, options: options}
	var hashing sync.WaitGroup
	defer hashing.Wait()
	hashing.Go(func() { t.SHA256 = hashOf(content.String()) })
	if err := t.parse(content.String()); err != nil {
		return nil, diag.Errorf(diag.Pos{File: name}, "%v", err)
	}
	return t, nil
}

// hashOf goes piece by piece, so as not to copy the whole of data.
func hashOf(data string) string {
	hash, piece := sha256.New(), make([]byte, min(len(data), 16<<10))
	for data != "" {
		n := copy(piece, data)
		hash.Write(piece[:n])
		data = data[n:]
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (t *Table) parse(data string) error {
	var found candidate
	var err error
	switch {
	case strings.HasPrefix(data, oleMagic):
		return errors.New("this is an old .xls workbook, or one locked with a password; save it as .xlsx without a password, or as CSV")
	case strings.HasPrefix(data, zipMagic):
		found, err = chooseSheet(data, t.options)
	default:
		found, err = chooseSeparator(data, t.options)
	}
	if err != nil {
		return err
	}
	if found.header == nil {
		return errors.New("the file is empty; write a header row that names the columns")
	}
	t.source = found.source
	t.Header = t.HeaderAt(found.header)
	return nil
}
