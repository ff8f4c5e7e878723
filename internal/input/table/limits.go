package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/greekplot/greekplot/internal/input/diag"
)

const (
	maxRows    = 5_000_000
	maxBytes   = 2_000_000_000 // of a file, and of a workbook once unzipped
	maxColumns = 16_384        // as in a spreadsheet
	// A file larger than this is measured before any of it is kept in memory.
	largeFile = 16 << 20
)

// spool copies a long stream to a temporary file, so that one over the limits is
// refused without filling the memory. The caller calls done when it has read the copy.
func spool(stream io.Reader, name string) (copied io.Reader, size int64, done func(), err error) {
	file, err := os.CreateTemp("", "greekplot-input-")
	if err != nil {
		return stream, 0, func() {}, nil // with no folder to write in, memory must serve
	}
	// Where an open file can be removed, this leaves nothing behind even after a kill.
	removed := os.Remove(file.Name()) == nil
	done = func() {
		if file.Close(); !removed {
			os.Remove(file.Name())
		}
	}
	if err = copyWithinLimits(file, stream, name); err == nil {
		size, err = file.Seek(0, io.SeekCurrent)
	}
	return io.NewSectionReader(file, 0, size), size, done, err
}

// copyWithinLimits stops as soon as the input proves too long or is no table.
func copyWithinLimits(to io.Writer, from io.Reader, name string) error {
	buffer := make([]byte, 64<<10)
	var size int64
	var feeds, returns int
	zipped := false
	for {
		n, err := io.ReadFull(from, buffer)
		chunk := buffer[:n]
		if size == 0 {
			zipped = bytes.HasPrefix(chunk, []byte(zipMagic))
			if bytes.HasPrefix(chunk, []byte("\x00\x00\x00\x00")) {
				return diag.Errorf(diag.Pos{File: name}, "%v", errBinary)
			}
		}
		size += int64(n)
		feeds += bytes.Count(chunk, []byte{'\n'})
		returns += bytes.Count(chunk, []byte{'\r'})
		if size > maxBytes {
			return tooLarge(name)
		}
		if !zipped && max(feeds, returns) > maxRows+1 { // one more for the header
			return diag.Errorf(diag.Pos{File: name}, "%v", errTooManyRows)
		}
		if _, err := to.Write(chunk); err != nil {
			return err
		}
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading %s: %w", name, err)
		}
	}
}

var errTooManyRows = errors.New("the table is over the limit of 5 million rows; split it into several files")

func tooLarge(name string) error {
	return diag.Errorf(diag.Pos{File: name}, "the file is over the limit of 2 GB; split it into several files")
}
